// Instantiates a pattern: puts the value of each metavariable in its place, and carries out the
// built-in operations, such as substitution, filling a context and the union of sets. It is the
// converse of match.ts. With `x`, `e` and `v` bound to `y`, `y` and `true`, the pattern `e[v/x]`
// builds `true`.
//
// The result is undefined if a metavariable has no value yet, or if an operation has no result, as
// when `Γ, x:T` would list `x` twice or a term would stand where its sort cannot. The matcher relies on this to ask whether a pattern is known
// yet. A partial build puts `_` in such places instead.
//
// An indexed metavariable such as `T_i` stands for a family, which has one term for each label.
import { FAMILY, type Grammar } from '../grammar';
import {
  extendMap,
  mapEntries,
  plug,
  row,
  rowEntry,
  set,
  setHas,
  updateMap,
} from '../terms/collections';
import { equal } from '../terms/equality';
import { values } from '../terms/name-map';
import { mapTerm } from '../terms/rewrite';
import { substitute } from '../terms/substitution';
import {
  ABSENT,
  complement,
  type Frame,
  labelsOf,
  node,
  type Op,
  type Span,
  type Term,
  textOf,
  UNKNOWN,
} from '../terms/term';
import { arithmetic } from './arithmetic';
import { framesAround } from './binders';
import {
  at,
  type Bindings,
  type ComputedPattern,
  constant,
  familyIn,
  keyOf,
  partsOf,
  type Pattern,
  type PlugPattern,
  type RowPattern,
  type Segment,
} from './pattern';
import { canSubstitute, placesFor } from './substitutable';

export function familyWith(family: Term | undefined, label: Term, member: Term): Term {
  const [members, labels] = family ? [family.args, labelsOf(family)] : [[], []];
  return node(FAMILY, [...members, member], undefined, [...labels, label]);
}

const partials = new WeakSet<Term>([UNKNOWN]);

/** Whether a term is `_`, or was built with a `_` in it. */
export function isPartial(term: Term): boolean {
  return partials.has(term);
}

/** The term with `_` in place of `gap`, as a partial matcher takes it. */
export function asPartial(root: Term, gap: Term): Term {
  return mapTerm(root, (term) => {
    if (term.args.some(isPartial)) partials.add(term);
    return term === gap ? UNKNOWN : term;
  });
}

export function fitsPlace({ place }: ComputedPattern, result: Term): boolean {
  return place === undefined || result.op.sorts.has(place);
}

/** There is no such term, as there is none that lists a key twice. */
export function bindsTwice({ binders }: Op, args: readonly Term[]): boolean {
  return (
    binders.length > 1 && binders.some((i) => binders.some((k) => k < i && equal(args[i], args[k])))
  );
}

export class Builder {
  constructor(private readonly grammar: Grammar) {}

  /** New nodes get `span`. With `partial`, what cannot be built becomes `_`. */
  build(source: Pattern, bindings: Bindings, span?: Span, partial = false): Term | undefined {
    const term = this.construct(source, bindings, span, partial);
    if (!partial) return term;
    if (term?.args.some(isPartial)) partials.add(term);
    return term ?? UNKNOWN;
  }

  buildAll(
    sources: readonly Pattern[],
    bindings: Bindings,
    span?: Span,
    partial = false,
  ): Term[] | undefined {
    const terms = new Array<Term>(sources.length);
    for (let i = 0; i < sources.length; i++) {
      const term = this.build(sources[i], bindings, span, partial);
      if (term === undefined) return undefined;
      terms[i] = term;
    }
    return terms;
  }

  /** The entries that a segment of a row pattern stands for, if its labels are known. */
  entriesOf(segment: Segment, bindings: Bindings): [label: Term, entry: Pattern][] | undefined {
    const key = this.build(keyOf(segment), bindings);
    if (key === undefined || segment.kind === 'entry') return key && [[key, segment.value]];
    return key.args.map((label) => [label, at(segment.value, segment.index, label)]);
  }

  private construct(
    source: Pattern,
    bindings: Bindings,
    span: Span | undefined,
    partial: boolean,
  ): Term | undefined {
    switch (source.kind) {
      case 'constant':
        return source.term;
      case 'meta': {
        const value = bindings[source.slot];
        return value?.kind === 'context'
          ? plug(value.frames, this.grammar.holeOf(value.op, value.frames))
          : value;
      }
      case 'member': {
        const label = this.build(source.label, bindings);
        return label && rowEntry(bindings[source.slot], label);
      }
      case 'node': {
        const { op } = source;
        const hintless = op.hint >= 0 && !partial && !this.build(source.args[op.hint], bindings);
        const args = this.buildAll(
          hintless ? source.args.with(op.hint, constant(ABSENT)) : source.args,
          bindings,
          span,
          partial,
        );
        return args && (partial || !bindsTwice(op, args)) ? node(op, args, span) : undefined;
      }
      case 'plug': {
        const context = bindings[source.context.slot];
        const filler = this.build(source.filler, bindings, context?.span ?? span, partial);
        const frames = context && framesAround(context);
        const fits =
          filler && (!source.hasSeveralHoles || partial || this.fitsHole(source, frames, filler));
        const whole = frames !== undefined && fits ? plug(frames, filler) : undefined;
        if (whole && filler && isPartial(filler)) partials.add(whole);
        return whole;
      }
      case 'row':
        return this.row(source, bindings, span, partial);
      case 'extend': {
        const parts = this.buildAll(partsOf(source), bindings);
        return parts && extendMap(parts[0], parts[1], parts[2]);
      }
      case 'computed': {
        const args = this.buildAll(source.args, bindings, span);
        const result = args && this.compute(source, args);
        return result && fitsPlace(source, result) ? result : undefined;
      }
    }
  }

  private fitsHole(
    { context }: PlugPattern,
    frames: Frame | null | undefined,
    { op }: Term,
  ): boolean {
    return op.sorts.has(this.grammar.holeOf(context.op, frames ?? null).op.sort);
  }

  private row(
    source: RowPattern,
    bindings: Bindings,
    span: Span | undefined,
    partial: boolean,
  ): Term | undefined {
    const whole =
      source.segments.length === 1 ? this.wholeFamily(source.segments[0], bindings) : undefined;
    if (whole) return row(source.op, labelsOf(whole), whole.args, span);
    const labels: Term[] = [];
    const entries: Term[] = [];
    for (const segment of source.segments) {
      const parts = this.entriesOf(segment, bindings);
      if (parts === undefined) return undefined;
      for (const [label, part] of parts) {
        const entry = this.build(part, bindings, span, partial);
        if (entry === undefined || labels.includes(label)) return undefined;
        labels.push(label);
        entries.push(entry);
      }
    }
    return labels.length > 0 ? row(source.op, labels, entries, span) : undefined;
  }

  /** The family that a range lists, if it lists all of it in the order in which it was matched. */
  private wholeFamily(segment: Segment, bindings: Bindings): Term | undefined {
    const member = familyIn(segment);
    const family = member && bindings[member.slot];
    return family && labelsOf(family) === this.build(keyOf(segment), bindings)?.args
      ? family
      : undefined;
  }

  private compute({ builtin, op, form }: ComputedPattern, args: Term[]): Term | undefined {
    const [first, second, third] = args;
    switch (builtin) {
      case 'set':
        return set(op, args);
      case 'substitute': {
        const places = placesFor(this.grammar, op, third.op);
        return canSubstitute(this.grammar, places, first, second, textOf(third))
          ? substitute(first, [[textOf(third), second]])
          : undefined;
      }
      case 'complement':
        return complement(first);
      case 'union':
        return set(op, [...first.args, ...second.args]);
      case 'intersection':
        return node(
          op,
          first.args.filter((item) => setHas(second.args, item)),
        );
      case 'difference':
        return node(
          op,
          first.args.filter((item) => !setHas(second.args, item)),
        );
      case 'update':
        return updateMap(first, second, third);
      case 'freeNames':
        return node(
          op,
          values(first.free).filter((name) => form?.collects?.includes(name.op.sort) ?? true),
        );
      case 'domain':
        return set(
          op,
          mapEntries(first).map(({ name }) => name),
        );
      case 'arithmetic':
        return arithmetic(this.grammar, first, second, third);
    }
  }
}
