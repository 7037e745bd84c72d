// Turns a pattern into a filter: a cheaper test that looks only at constructors, at classes such as
// the values, and at interned terms such as types. It is blind to names, so its outcome can be
// shared among many terms (summaries.ts). For `(λx:T. e) v`, the filter asks for an application of
// an abstraction to a value.
//
// Whatever matches the pattern and meets the given premises passes the filter, under any rules. The
// converse holds only if the prefilter is `exact`, which it is not if, say, the pattern has a
// context or repeats a metavariable that is not interned. The matcher must then confirm what
// passes.
//
// As it passes a term, a filter keeps the interned subterms that the rule compares or has premises
// about. It also decides a premise such as `v ≠ λx. e`, which only rules out a form.
import type { Grammar, SortInfo } from '../../core/grammar';
import type { Oracle } from '../../core/rules/match';
import {
  admitsOp,
  type Bindings,
  isConstant,
  type MetaPattern,
  type Pattern,
  type RowPattern,
  slotOf,
  slotsOf,
  subpatterns,
  takesAll,
} from '../../core/rules/pattern';
import { type CompiledRule, patternsIn, type Premise } from '../../core/rules/rule';
import { equal } from '../../core/terms/equality';
import { ABSENT, type Op, type Term } from '../../core/terms/term';

/** The part of a pattern that constructors, classes and interned terms decide. It is blind to names. */
export type Filter =
  | { readonly kind: 'any' }
  | {
      readonly kind: 'meta';
      readonly source: MetaPattern;
      /** Whether it makes a difference which interned term it is. */
      readonly keeps: boolean;
      readonly except: readonly Filter[];
    }
  | { readonly kind: 'constant'; readonly term: Term }
  | NodeFilter;

/** Arguments past the end of `args` may be anything. */
export interface NodeFilter {
  readonly kind: 'node';
  readonly op: Op;
  readonly args: readonly Filter[];
}

const ANY: Filter = { kind: 'any' };

/** Whether every row matches `{l_i: x_i. e_i}_{i∈I}`, given that its metavariables are its own. */
export function asksNothing({ segments: [segment, ...more] }: RowPattern): boolean {
  return (
    more.length === 0 &&
    segment.kind === 'range' &&
    subpatterns([segment.value]).every(
      (part) =>
        part.kind === 'meta' ||
        (part.kind === 'member' && !part.termClass) ||
        (part.kind === 'node' && part.op.scope >= 0),
    )
  );
}

export class Prefilter {
  readonly filter: Filter;
  /** The slots that passing the filter fills. */
  readonly kept = new Set<number>();
  /** The premises that the filter decides. */
  readonly settled = new Set<Premise>();
  /** Whether whatever passes also matches, if what it keeps is interned. */
  exact = true;
  private readonly slots: number[];

  /** `matters` says which interned terms to keep, beside those that the pattern repeats. */
  constructor(
    private readonly grammar: Grammar,
    private readonly rule: CompiledRule | undefined,
    source: Pattern,
    private readonly premises: readonly Premise[] = [],
    private readonly matters: (slot: number) => boolean = () => false,
  ) {
    this.slots = slotsOf(source);
    this.filter = this.filterFor(source, undefined);
  }

  private repeats(slot: number): boolean {
    return this.slots.indexOf(slot) !== this.slots.lastIndexOf(slot);
  }

  private roughly(filter: Filter): Filter {
    this.exact = false;
    return filter;
  }

  private filterFor(source: Pattern, sort: SortInfo | undefined): Filter {
    switch (source.kind) {
      case 'constant':
        return this.constant(source.term);
      case 'meta':
        return this.meta(source, sort);
      case 'node': {
        const { op } = source;
        const slots = this.grammar.formOf(op)?.slots;
        const args = source.args.map((arg, i) => {
          if (i !== op.hint) return this.filterFor(arg, slots?.[i].sort);
          return isConstant(arg, ABSENT) ? ANY : this.roughly(ANY);
        });
        return { kind: 'node', op, args };
      }
      case 'row': {
        const filter: Filter = { kind: 'node', op: source.op, args: [] };
        const free = asksNothing(source) && !slotsOf(source).some((slot) => this.repeats(slot));
        return free ? filter : this.roughly(filter);
      }
      case 'member':
      case 'extend':
      case 'plug':
      case 'computed':
        return this.roughly(ANY);
    }
  }

  private constant(term: Term): Filter {
    const { op, kind, args } = term;
    if (term.id > 0 || kind === 'integer' || kind === 'atom') return { kind: 'constant', term };
    if (kind !== 'node' || op.scope >= 0) return this.roughly({ kind: 'node', op, args: [] });
    return {
      kind: 'node',
      op,
      args: args.map((arg, i) => (i === op.hint ? ANY : this.constant(arg))),
    };
  }

  private meta(source: MetaPattern, sort: SortInfo | undefined): Filter {
    const { slot, op } = source;
    if (op.kind === 'context') return this.roughly(ANY);
    const repeats = this.repeats(slot);
    const keeps =
      this.grammar.sort(op.sort).data.interned === true && (repeats || this.matters(slot));
    if (keeps) this.kept.add(slot);
    else if (repeats) this.exact = false;
    const except = keeps ? [] : this.premises.flatMap((premise) => this.exception(premise, slot));
    return !keeps && except.length === 0 && sort && takesAll(source, sort)
      ? ANY
      : { kind: 'meta', source, keeps, except };
  }

  /** What a premise such as `v ≠ λx. e` rules out, if its right side shares nothing with the rule. */
  private exception(premise: Premise, slot: number): Filter[] {
    const { kind, judgment, args } = premise;
    if (
      !this.rule ||
      kind !== 'holds' ||
      judgment.data.builtin !== 'unequal' ||
      slotOf(args[0]) !== slot
    )
      return [];
    const { conclusion, premises } = this.rule;
    const bound = [
      ...conclusion,
      ...premises.flatMap((other) =>
        other.judgment.data.builtin === 'unequal' ? other.args[0] : patternsIn(other),
      ),
    ].flatMap(slotsOf);
    if (slotsOf(args[1]).some((other) => bound.includes(other))) return [];
    const { filter, exact, kept } = new Prefilter(this.grammar, undefined, args[1]);
    if (!exact || kept.size > 0) return [];
    this.settled.add(premise);
    return [filter];
  }
}

/** Whether a term passes. What the filter keeps goes into `kept`; one that is not interned is not compared. */
export function passes(
  filter: Filter,
  term: Term,
  kept: Bindings,
  oracle: Pick<Oracle, 'belongs'>,
): boolean {
  switch (filter.kind) {
    case 'any':
      return true;
    case 'constant':
      return equal(filter.term, term);
    case 'node':
      return (
        filter.op === term.op &&
        filter.args.every((arg, i) => passes(arg, term.args[i], kept, oracle))
      );
    case 'meta': {
      const { source, keeps, except } = filter;
      if (
        !admitsOp(source, term.op) ||
        (source.termClass && !oracle.belongs(source.termClass, term))
      )
        return false;
      if (!keeps) return !except.some((other) => passes(other, term, [], oracle));
      const earlier = kept[source.slot];
      if (earlier === undefined || term.id === 0) kept[source.slot] = term;
      return earlier === undefined || earlier === term || earlier.id === 0 || term.id === 0;
    }
  }
}

/** The filter and all those inside it. */
export function filtersIn(filter: Filter): Filter[] {
  const inner = filter.kind === 'node' ? filter.args : filter.kind === 'meta' ? filter.except : [];
  return [filter, ...inner.flatMap(filtersIn)];
}
