import type { Form, TermClass } from '../../../rules/format';
import type { Op, Term } from '../terms/term';

/**
 * - `constant`: `term`.
 * - `meta`: the metavariable in `slot`. `member`: its entry at the label `args[0]`.
 * - `node`, `set`: `op` with `args`. `row`: `op` with entries and ranges as `args`.
 * - `entry`: a label and its value. `range`: a label set and a value, with the index in `slot`.
 * - `extend`: a map, a key and a value. `plug`: a context metavariable and what fills it.
 * - `computed`: the built-in function of `form` on `args`.
 */
export type PatternKind =
  | 'constant'
  | 'meta'
  | 'member'
  | 'node'
  | 'set'
  | 'row'
  | 'entry'
  | 'range'
  | 'extend'
  | 'plug'
  | 'computed';

/** All kinds share one shape, which keeps matching monomorphic. */
export interface Pattern {
  readonly kind: PatternKind;
  readonly op: Op;
  readonly args: readonly Pattern[];
  readonly slot: number;
  readonly term: Term | undefined;
  readonly termClass: TermClass | undefined;
  readonly form: Form | undefined;
}

/** The values of a rule's metavariables. An indexed family is held as a row. */
export type Bindings = (Term | undefined)[];

export function pattern(kind: PatternKind, op: Op, details: Partial<Pattern> = {}): Pattern {
  const { args = [], slot = -1, term, termClass, form } = details;
  return { kind, op, args, slot, term, termClass, form };
}

export function constant(term: Term): Pattern {
  return pattern('constant', term.op, { term });
}

/** The pattern with an index metavariable replaced by one label. */
export function at(source: Pattern, index: number, label: Term): Pattern {
  if (source.kind === 'meta' && source.slot === index) return constant(label);
  if (source.args.length === 0) return source;
  const shadowed = source.kind === 'range' && source.slot === index;
  return pattern(source.kind, source.op, {
    ...source,
    args: source.args.map((arg, i) => (shadowed && i > 0 ? arg : at(arg, index, label))),
  });
}

export function* subpatterns(root: Pattern): Generator<Pattern> {
  yield root;
  for (const arg of root.args) yield* subpatterns(arg);
}

/** The metavariables that a pattern mentions, not counting the indices it ranges over. */
export function slotsOf(source: Pattern): number[] {
  const inner = source.args.flatMap(slotsOf);
  if (source.kind === 'range') return inner.filter((slot) => slot !== source.slot);
  return source.slot >= 0 ? [source.slot, ...inner] : inner;
}

/** The metavariables that matching gives a value to; the others must be known some other way. */
export function slotsBoundBy(source: Pattern): number[] {
  if (
    source.kind === 'set' ||
    (source.kind === 'computed' && source.form?.builtin !== 'complement')
  )
    return [];
  if (source.kind === 'meta' || source.kind === 'member') return [source.slot];
  return source.args
    .flatMap(slotsBoundBy)
    .filter((slot) => source.kind !== 'range' || slot !== source.slot);
}
