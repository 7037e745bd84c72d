// Patterns, which are the terms of a rule once it is compiled, and the questions that can be asked
// of one without a term. match.ts matches patterns, and build.ts instantiates them.
//
// The metavariables of a rule are numbered. The number is called a slot, and is an index into
// `Bindings`, the array of their values. In `(λx:T. e) v ⇝ e[v/x]` the left side is a `node`
// pattern, with `meta` patterns at its leaves. The right side is a `computed` pattern, which can be
// built and compared but not taken apart, so matching it binds nothing. The exception is the
// complement of a label, which is its own inverse.
import type { Form, TermClass } from '../../../rules/format';
import type { SortInfo } from '../grammar';
import { equal } from '../terms/equality';
import { ABSENT, type Op, type Term } from '../terms/term';

/** A metavariable. `op` is that of its sort, and `slot` its place in the bindings. */
export interface MetaPattern {
  readonly kind: 'meta';
  readonly op: Op;
  readonly slot: number;
  readonly termClass: TermClass | undefined;
}

/** `S_i`: what the family of metavariables in `slot` has at a label. */
export interface MemberPattern extends Omit<MetaPattern, 'kind'> {
  readonly kind: 'member';
  readonly label: Pattern;
}

export interface NodePattern {
  readonly kind: 'node';
  readonly op: Op;
  readonly args: readonly Pattern[];
}

/** `{l: x}` or `{l_i: x_i}_{i∈I}`, where `index` is the slot of `i`. */
export type Segment =
  | { readonly kind: 'entry'; readonly label: Pattern; readonly value: Pattern }
  | {
      readonly kind: 'range';
      readonly index: number;
      readonly labels: Pattern;
      readonly value: Pattern;
    };

export interface RowPattern {
  readonly kind: 'row';
  readonly op: Op;
  readonly segments: readonly Segment[];
}

/** `Γ, x:T` */
export interface ExtendPattern {
  readonly kind: 'extend';
  readonly op: Op;
  readonly map: Pattern;
  readonly key: Pattern;
  readonly value: Pattern;
}

/** `E[e]` */
export interface PlugPattern {
  readonly kind: 'plug';
  readonly op: Op;
  readonly context: MetaPattern;
  readonly filler: Pattern;
  /** The hole may be of several sorts, so not every filler fits every context. */
  readonly hasSeveralHoles?: boolean;
}

/** A built-in function of `args`; `set` lists them as the members of a set. */
export interface ComputedPattern {
  readonly kind: 'computed';
  readonly op: Op;
  readonly builtin:
    | 'set'
    | 'substitute'
    | 'complement'
    | 'union'
    | 'intersection'
    | 'difference'
    | 'update'
    | 'freeNames'
    | 'domain'
    | 'arithmetic';
  readonly args: readonly Pattern[];
  readonly form?: Form;
  /** The sort of the place where it stands. A result of another sort is undefined. */
  readonly place?: string;
}

export type Pattern =
  | { readonly kind: 'constant'; readonly op: Op; readonly term: Term }
  | MetaPattern
  | MemberPattern
  | NodePattern
  | RowPattern
  | ExtendPattern
  | PlugPattern
  | ComputedPattern;

/** The values of a rule's metavariables, by slot. A family is held as a row. */
export type Bindings = (Term | undefined)[];

export function withValue(bindings: Bindings, slot: number, value: Term): Bindings {
  const extended = bindings.slice();
  extended[slot] = value;
  return extended;
}

export function constant(term: Term): Pattern {
  return { kind: 'constant', op: term.op, term };
}

export function isConstant(source: Pattern, term: Term): boolean {
  return source.kind === 'constant' && source.term === term;
}

/** The slot of a pattern that is just a metavariable. */
export function slotOf(source: Pattern | undefined): number | undefined {
  return source?.kind === 'meta' ? source.slot : undefined;
}

/** The label of an entry, or the labels of a range. */
export function keyOf(segment: Segment): Pattern {
  return segment.kind === 'entry' ? segment.label : segment.labels;
}

/** For a range like `{l_i: S_i}_{i∈I}`, whose entries are just the members of a family: `S_i`. */
export function familyIn(segment: Segment): MemberPattern | undefined {
  const { value } = segment;
  return segment.kind === 'range' &&
    value.kind === 'member' &&
    slotOf(value.label) === segment.index
    ? value
    : undefined;
}

export function partsOf(source: Pattern): readonly Pattern[] {
  switch (source.kind) {
    case 'constant':
    case 'meta':
      return [];
    case 'member':
      return [source.label];
    case 'node':
    case 'computed':
      return source.args;
    case 'row':
      return source.segments.flatMap((segment) => [keyOf(segment), segment.value]);
    case 'extend':
      return [source.map, source.key, source.value];
    case 'plug':
      return [source.context, source.filler];
  }
}

export function subpatterns(roots: readonly Pattern[]): Pattern[] {
  const found: Pattern[] = [];
  const visit = (source: Pattern): void => {
    found.push(source);
    partsOf(source).forEach(visit);
  };
  roots.forEach(visit);
  return found;
}

/** The pattern with one metavariable, such as an index, replaced by a term. */
export function at(source: Pattern, slot: number, term: Term): Pattern {
  const inner = (part: Pattern): Pattern => at(part, slot, term);
  switch (source.kind) {
    case 'constant':
      return source;
    case 'meta':
      return source.slot === slot ? constant(term) : source;
    case 'member':
      return { ...source, label: inner(source.label) };
    case 'node':
    case 'computed':
      return { ...source, args: source.args.map(inner) };
    case 'row':
      return {
        ...source,
        segments: source.segments.map((segment) =>
          segment.kind === 'entry'
            ? { ...segment, label: inner(segment.label), value: inner(segment.value) }
            : {
                ...segment,
                labels: inner(segment.labels),
                value: segment.index === slot ? segment.value : inner(segment.value),
              },
        ),
      };
    case 'extend':
      return {
        ...source,
        map: inner(source.map),
        key: inner(source.key),
        value: inner(source.value),
      };
    case 'plug':
      return { ...source, filler: inner(source.filler) };
  }
}

function withoutIndices({ segments }: RowPattern, slots: (part: Pattern) => number[]): number[] {
  return segments.flatMap((segment) =>
    [keyOf(segment), segment.value]
      .flatMap(slots)
      .filter((slot) => segment.kind === 'entry' || slot !== segment.index),
  );
}

/** The metavariables that a pattern mentions, not counting the indices it ranges over. */
export function slotsOf(source: Pattern): number[] {
  if (source.kind === 'row') return withoutIndices(source, slotsOf);
  const slots = source.kind === 'meta' || source.kind === 'member' ? [source.slot] : [];
  for (const part of partsOf(source)) slots.push(...slotsOf(part));
  return slots;
}

/** The metavariables that matching gives a value to; the others must be known some other way. */
export function slotsBoundBy(source: Pattern): number[] {
  if (source.kind === 'meta' || source.kind === 'member') return [source.slot];
  if (source.kind === 'computed' && source.builtin !== 'complement') return [];
  return source.kind === 'row'
    ? withoutIndices(source, slotsBoundBy)
    : partsOf(source).flatMap(slotsBoundBy);
}

/** The metavariables that stand for the names which a pattern binds. */
export function bindersIn(sources: readonly Pattern[]): Pattern[] {
  return subpatterns(sources).flatMap((part) =>
    part.kind === 'node' ? part.op.binders.map((position) => part.args[position]) : [],
  );
}

/** Whether a term with this constructor could match, going by the root of the pattern alone. */
export function admitsOp(source: Pattern, op: Op): boolean {
  switch (source.kind) {
    case 'constant':
    case 'node':
    case 'row':
    case 'extend':
      return source.op === op;
    case 'meta':
    case 'member':
      // A context that is matched as a term is one by the premise that the compiler adds.
      return source.op === op || source.op.kind === 'context' || op.sorts.has(source.op.sort);
    case 'plug':
    case 'computed':
      return true;
  }
}

/** Whether it is a metavariable that takes every term of a sort. */
export function takesAll(source: Pattern, sort: SortInfo): source is MetaPattern {
  return source.kind === 'meta' && !source.termClass && sort.within.has(source.op.sort);
}

/** False only if no term matches both patterns. */
export function mayOverlap(a: Pattern, b: Pattern): boolean {
  if (a.kind === 'constant' && b.kind === 'constant')
    return equal(a.term, b.term) || a.term === ABSENT || b.term === ABSENT;
  if (a.kind === 'node' && b.kind === 'node')
    return a.op === b.op && a.args.every((arg, i) => i === a.op.hint || mayOverlap(arg, b.args[i]));
  const isOpen = ({ kind }: Pattern): boolean => kind !== 'constant' && kind !== 'node';
  return isOpen(a) ? isOpen(b) || admitsOp(a, b.op) : admitsOp(b, a.op);
}

/** Whether two patterns of one rule are written alike. */
export function isSamePattern(a: Pattern, b: Pattern): boolean {
  const head = (source: Pattern): unknown =>
    'slot' in source ? source.slot : source.kind === 'computed' ? source.builtin : source.kind;
  if (a.kind === 'constant' && b.kind === 'constant') return equal(a.term, b.term);
  const [ours, theirs] = [a, b].map(partsOf);
  return (
    a.op === b.op &&
    head(a) === head(b) &&
    ours.length === theirs.length &&
    ours.every((part, i) => isSamePattern(part, theirs[i]))
  );
}
