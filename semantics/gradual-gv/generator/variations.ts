// Small changes to terms and programs of Gradual GV. `shrinks` and `smallerPrograms` list simpler
// ones, for shrinking a counterexample. `damaged` makes one random mutation, to find typing rules
// that accept too much. None of these need keep a term well typed.
import { partsIn, row } from '../../core/terms/collections';
import { rewrite } from '../../core/terms/rewrite';
import { substitute } from '../../core/terms/substitution';
import {
  ABSENT,
  isOnCycle,
  labelsOf,
  node,
  subterms,
  type Term,
  textOf,
  withArg,
} from '../../core/terms/term';
import type { Random } from '../../explore/random';
import { grammar } from '../reading/grammar';
import { mainOf, type ProgramSyntax } from '../reading/program';
import { soups } from '../soups';
import { withLessCommunication, withSimplerTypes } from './joint-shrinks';
import { CLOSE, DC, DYN, isSession, make, argumentSort, UN, UNIT, WAIT, withPart } from './types';

const NOTHING = make('unitValue');
const SIMPLEST = [NOTHING, UNIT, DYN, CLOSE, WAIT, DC, UN];

/** Whether `other` may stand where argument `index` of `parent` does. */
function fits(parent: Term, index: number, other: Term): boolean {
  const sort = argumentSort(parent, index);
  return (
    sort !== undefined &&
    other.op.sorts.has(sort) &&
    !parent.op.binders.includes(index) &&
    (parent.op.name !== 'cell' || other.op === parent.args[index].op)
  );
}

/** Terms that could take the place of this one and are simpler, the boldest first. */
function* simpler(term: Term): Generator<Term> {
  const { op, args } = term;
  yield* SIMPLEST.filter((each) => each !== term && each.size < term.size);
  const inner = args.flatMap((arg) => [arg, ...arg.args, ...arg.args.flatMap((part) => part.args)]);
  yield* inner;
  if (op.name === 'let') yield substitute(args[2], [[textOf(args[0]), args[1]]]);
  if (op.name === 'apply' && args[0].op.scope >= 0)
    yield substitute(args[0].args[3], [[textOf(args[0].args[1]), args[1]]]);
  // A binder's body, with a stand-in for whatever it bound.
  if (op.scope >= 0 && op.sort === 'Expression')
    yield substitute(
      args[op.scope],
      op.binders.map((position) => [textOf(args[position]), NOTHING]),
    );
  // An endpoint that is taken out of its place still has to be used up.
  if (op.sort === 'Expression')
    for (const part of inner.filter((each) => each.op.sort === 'Expression'))
      yield* ['close', 'wait'].map((ending) => make(ending, part));
  if (op.kind === 'row' && args.length > 1)
    yield* args.map((_, i) => row(op, labelsOf(term).toSpliced(i, 1), args.toSpliced(i, 1)));
}

/** Every term that differs from this one by one simplification. */
export function* shrinks(term: Term, accepts: (other: Term) => boolean): Generator<Term> {
  for (const other of simpler(term)) if (other.size < term.size && accepts(other)) yield other;
  const { hint } = term.op;
  if (hint >= 0 && term.args[hint] !== ABSENT) yield withArg(term, hint, ABSENT);
  if (isOnCycle(term)) {
    // A part of a cycle is replaced wherever it occurs, since one unfolding would be larger.
    for (const part of partsIn([term]).filter((each) => each !== term && each.op.sorts.has('Type')))
      for (const other of simpler(part)) {
        const smaller =
          other.op.sorts.has(isSession(part) ? 'Session' : 'Type') && withPart(term, part, other);
        if (smaller && smaller.size < term.size && accepts(smaller)) yield smaller;
      }
    return;
  }
  for (const [index, arg] of term.args.entries()) {
    for (const smaller of shrinks(arg, (other) => fits(term, index, other)))
      yield withArg(term, index, smaller);
  }
}

function simplerTypes(type: Term): Iterable<Term> {
  return shrinks(type, ({ op }) => op.sorts.has(isSession(type) ? 'Session' : 'Type'));
}

const LOOKALIKES = [
  ['close', 'wait', 'receive', 'fork'],
  ['send', 'apply', 'sequence'],
];

/** A term with one random change, which is most likely no longer well typed. */
export function damaged(root: Term, random: Random): Term {
  const all = [...subterms(root)];
  const { binders, parts } = soups.pieces(root);
  if (root.op.sort === 'Process' && random.chance(25))
    return soups.assemble({ binders, parts: [...parts, random.pick(parts)] });
  const change = (term: Term): Term => {
    const family = LOOKALIKES.find((names) => names.includes(term.op.name));
    if (family && random.chance(60)) return node(grammar.op(random.pick(family)), term.args);
    const index = random.below(term.args.length);
    const candidates = [...all, ...SIMPLEST].filter(
      (other) => other.size <= term.args[index].size + 2 && fits(term, index, other),
    );
    return candidates.length > 0 ? withArg(term, index, random.pick(candidates)) : term;
  };
  const sites = all.filter(
    ({ id, args, op }) =>
      id === 0 && args.length > 0 && op.kind === 'node' && op.sort !== 'Process',
  );
  const operations = sites.filter(({ op }) => LOOKALIKES[0].includes(op.name));
  const site = random.pick(operations.length > 0 && random.chance(40) ? operations : sites);
  return rewrite(root, null, (term) =>
    term === site ? change(term) : term.id > 0 ? term : { term, scopeOf: (): null => null },
  );
}

/** Every program that has one definition fewer, or one simplification in one of them. */
export function* smallerPrograms(program: ProgramSyntax): Generator<ProgramSyntax> {
  const { definitions, hasDeclarations } = program;
  const main = mainOf(program);
  const others = definitions.filter((definition) => definition !== main);
  if (hasDeclarations) yield { ...program, definitions: [main], hasDeclarations: false };
  for (const other of others)
    yield { ...program, definitions: definitions.filter((definition) => definition !== other) };
  for (const definition of [main, ...others]) {
    const sort = definition.body.op.sorts.has('Process') ? 'Process' : 'Expression';
    // Uni GV code in a typed file is known by its parameter.
    const keepsForm = ({ op }: Term): boolean =>
      op.sorts.has(sort) &&
      (!definition.unityped || program.lang !== 'ggve' || op === definition.body.op);
    const candidates = function* (whole: Term): Generator<Term> {
      if (!hasDeclarations) yield* withLessCommunication(whole);
      yield* shrinks(whole, keepsForm);
      if (!hasDeclarations) yield* withSimplerTypes(whole, simplerTypes);
    };
    for (const body of candidates(definition.body))
      yield {
        ...program,
        definitions: definitions.with(definitions.indexOf(definition), { ...definition, body }),
      };
  }
}
