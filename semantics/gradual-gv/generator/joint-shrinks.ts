// Shrinks a program in several places at once. To take out a `send` alone leaves a program that is ill
// typed, so no single change of variations.ts gets from
//
//     let c,d = new !int.end! in fork (close (send 1 c)); let x,d = receive d in close d
//
// to `let c,d = new end! in fork (close c); close d`. Nothing here need keep a term well typed.
import { partsIn } from '../../core/terms/collections';
import { substitute } from '../../core/terms/substitution';
import { isOnCycle, leaf, type Term, textOf, withArgs } from '../../core/terms/term';
import { grammar } from '../reading/grammar';
import { isFromPatch, make } from './types';

type Change = (term: Term) => Term;

const NOTHING = make('unitValue');
/** Stands for the ends of a channel that is being taken out. No program can spell it. */
const GONE = leaf(grammar.sort('Variable').op, '#gone');

function isGone(term: Term): boolean {
  return term.kind === 'name' && term.text === textOf(GONE);
}

/** From the leaves up, and inside types too. */
function everywhere(term: Term, change: Change): Term {
  const args = term.args.map((arg) => everywhere(arg, change));
  return change(withArgs(term, args));
}

/** The body of a binder, with these terms for its names. */
function opened({ op, args }: Term, ...values: Term[]): Term {
  return substitute(
    args[op.scope],
    op.binders.map((position, i) => [textOf(args[position]), values[i]]),
  );
}

function isReception({ op, args }: Term): boolean {
  return op.name === 'letPair' && args[2].op.name === 'receive';
}

function withoutMessage(term: Term): Term {
  const { op, args } = term;
  if (['output', 'input', 'send'].includes(op.name)) return args[1];
  return isReception(term) ? opened(term, NOTHING, args[2].args[0]) : term;
}

function withoutChoice(term: Term): Term {
  const { op, args } = term;
  if (['internalChoice', 'externalChoice'].includes(op.name)) return args[0].args[0];
  if (op.name === 'case') return opened(args[1].args[0], args[0]);
  return op.name === 'select' ? args[1] : term;
}

/** What is left of an operation on the channel that is gone. A new name for one of its ends goes too. */
function withoutUse(term: Term): Term {
  const { op, args } = term;
  const onwards = (body: Term): Term => everywhere(body, withoutUse);
  if (isReception(term) && isGone(args[2].args[0])) return onwards(withoutMessage(term));
  if (!args.some(isGone)) return term;
  if (op.name === 'case') return onwards(withoutChoice(term));
  if (op.name === 'let' && isGone(args[1])) return onwards(opened(term, GONE));
  if (op.name === 'apply' && args[0].op.scope >= 0) return onwards(opened(args[0], GONE));
  if (['close', 'wait'].includes(op.name)) return NOTHING;
  return ['send', 'select', 'ascribe', 'cast'].includes(op.name) ? GONE : term;
}

function withoutChannel({ args: [name] }: Term): Change {
  return (term) =>
    term.op.name === 'letPair' && term.args[0] === name
      ? everywhere(opened(term, GONE, GONE), withoutUse)
      : term;
}

function* smallerBy(root: Term, changes: readonly Change[]): Generator<Term> {
  if (partsIn([root]).some(isOnCycle)) return;
  for (const change of changes) {
    const smaller = everywhere(root, change);
    if (smaller.size < root.size && !partsIn([smaller]).some(isGone)) yield smaller;
  }
}

/** The term without one of its channels, without any messages, and without any choices. */
export function withLessCommunication(root: Term): Iterable<Term> {
  const openings = partsIn([root]).filter(
    ({ op, args }) => op.name === 'letPair' && ['new', 'typedNew'].includes(args[2].op.name),
  );
  return smallerBy(root, [...openings.map(withoutChannel), withoutMessage, withoutChoice]);
}

/** The rules of a patch may ask that two annotations be the same, so a type is simplified wherever it stands. */
export function withSimplerTypes(
  root: Term,
  simpler: (type: Term) => Iterable<Term>,
): Iterable<Term> {
  const parts = partsIn([root]);
  const types = parts.some(isFromPatch) ? parts.filter(({ op }) => op.sorts.has('Type')) : [];
  const changes = types.flatMap((type): Change[] =>
    [...simpler(type)].map((other) => (term) => (term === type ? other : term)),
  );
  return smallerBy(root, changes);
}
