import type { Session } from '../session';
import { ELIDED, type Term, textOf } from '../core/terms/term';
import { fociOf } from '../engine/engine';
import { type Step, stepsOf } from '../explore/space';
import { blamesIn } from '../gradual-gv/incidents';
import { isThread } from '../gradual-gv/outcome';
import { soups } from '../gradual-gv/soups';
import type { SourceNames } from '../gradual-gv/source-names';
import { type Typeface, UNICODE } from '../language/notation/printer';
import { showTerm } from '../render/style';
import { soupsOf } from '../search/engine';
import { restrict } from '../search/normal-form/soup';
import { code } from './code';
import { element } from './dom';

/** A state as the stepper shows it. */
export interface StateView {
  /** The restrictions around its parts. */
  readonly scope: string;
  readonly cards: readonly HTMLElement[];
  /** What tells a step from the others of its rule. */
  readonly describe: (step: Step) => string;
}

interface Card {
  readonly kind: string;
  readonly title: string;
  readonly term: Term;
  readonly isNarrow: boolean;
}

const KINDS = new Map([
  ['thread', 'thread'],
  ['cell', 'cell'],
  ['locked', 'locked cell'],
  ['divisionByZero', 'division by zero'],
]);
const LONGEST_TARGET = 60;

/** The parts must stay the objects that they are, so that their redexes can be found. */
function cardsOf(
  tokens: RegExp,
  cards: readonly Card[],
  redexes: readonly Term[],
  typeface?: Typeface,
): HTMLElement[] {
  return cards.map(({ kind, title, term, isNarrow }) => {
    const options = { width: isNarrow ? 46 : 84, hints: false, typeface: typeface ?? UNICODE };
    const text = code(
      tokens,
      (locate) => showTerm(term, { ascii: false }, { ...options, locate }),
      new Set(redexes),
    );
    return element('article', { class: `card ${kind}` }, element('h4', {}, title), text);
  });
}

/** A configuration of Gradual GV, with a card for each thread and cell. */
export function threadsView(
  session: Session,
  term: Term,
  tokens: RegExp,
  names: SourceNames,
): StateView {
  const named = names.withChannels(term);
  const { binders, parts } = soups.pieces(named);
  const threads = soups.pieces(term).parts.filter(isThread);
  const cards = parts.map((part, i): Card => {
    const kind = KINDS.get(part.op.name) ?? (blamesIn([part]).length > 0 ? 'blame' : 'process');
    return isThread(part)
      ? {
          kind,
          title: `thread ${parts.slice(0, i + 1).filter(isThread).length}`,
          term: part.args[0],
          isNarrow: threads.length > 1,
        }
      : { kind, title: kind, term: part, isNarrow: true };
  });
  const { found } = stepsOf(session.engine, session.machine.system, named);
  return {
    scope: binders.map((binder) => `(ν${binder.names.map(textOf).join(',')})`).join(' '),
    cards: cardsOf(
      tokens,
      cards,
      found.flatMap(({ bindings }) => fociOf(bindings)),
      { ...UNICODE, shorthand: (part) => names.aliases.nameOf(part) },
    ),
    describe({ consumed = [] }): string {
      const involved = consumed.filter(isThread).map((part) => threads.indexOf(part) + 1);
      return involved.length === 0
        ? 'a cell'
        : `thread${involved.length > 1 ? 's' : ''} ${involved.join(' and ')}`;
    },
  };
}

/** A state of any calculus, with a card for each process if it has several. */
export function termView(session: Session, term: Term, tokens: RegExp): StateView {
  const { engine, machine } = session;
  const line = (part: Term): string =>
    showTerm(part, { ascii: false }, { width: Infinity, hints: false });
  const own = soupsOf(engine);
  const whole = own?.distinct(term) ?? term;
  const { binders, parts } = own?.pieces(whole) ?? { binders: [], parts: [whole] };
  const cards = parts.map((part, i): Card => ({
    kind: 'term',
    title: parts.length > 1 ? `process ${i + 1}` : 'state',
    term: part,
    isNarrow: parts.length > 1,
  }));
  const { found } = stepsOf(engine, machine.system, whole);
  const redexes = found.flatMap(({ bindings, consumed = [] }) =>
    fociOf(bindings).length > 0 ? fociOf(bindings) : consumed,
  );
  return {
    scope: binders.map((binder) => line(restrict(binder, ELIDED))).join(' '),
    cards: cardsOf(tokens, cards, redexes),
    describe({ label, outputs: [target] }): string {
      const text = target.size > 10 * LONGEST_TARGET ? '…' : line(machine.shown(target));
      return `${label ? `(${line(label)}) ` : ''}⟶ ${text.length > LONGEST_TARGET ? `${text.slice(0, LONGEST_TARGET)}…` : text}`;
    },
  };
}
