// One use of a rule during inference. It turns the rule's patterns into open terms (unknowns.ts): a
// metavariable that matching has bound stands for its value, and any other for an unknown, the same
// one at each occurrence. A family, such as `T_i` for `i ∈ I`, gets an unknown for each label as
// that label turns up, and `I` itself is a set of labels that can grow.
//
// After solving, `solution` reads the values back for the plan. A pattern that has no open form,
// such as a substitution or a context, throws `Unsolved`.
import { FAMILY } from '../../core/grammar';
import { memoize } from '../../core/memoize';
import {
  at,
  type Bindings,
  keyOf,
  type MemberPattern,
  type MetaPattern,
  type Pattern,
  type RowPattern,
  slotOf,
  subpatterns,
} from '../../core/rules/pattern';
import { type CompiledRule, patternsOf } from '../../core/rules/rule';
import { rowEntry } from '../../core/terms/collections';
import { labelsOf, node, type Term, UNKNOWN } from '../../core/terms/term';
import {
  compound,
  isSettled,
  type LabelSet,
  type Open,
  OpenRow,
  type TypeUnifier,
  type Unknown,
  Unsolved,
} from './unknowns';

export class RuleInstance {
  private readonly values = new Map<number, Open>();
  private readonly families = new Map<number, Map<Term, Open>>();
  private readonly sets = new Map<number, LabelSet>();

  constructor(
    private readonly unifier: TypeUnifier,
    readonly rule: CompiledRule,
    readonly bindings: Bindings = [],
  ) {}

  /** Whether nothing has been said about this metavariable yet. */
  untouched(slot: number): boolean {
    return (
      !this.bindings[slot] &&
      !this.values.has(slot) &&
      !this.families.has(slot) &&
      !this.sets.has(slot)
    );
  }

  /** Says what a pattern stands for. */
  assume(source: Pattern, value: Open): void {
    if (source.kind === 'meta' && this.untouched(source.slot)) this.values.set(source.slot, value);
    else this.unifier.equate(this.open(source), value);
  }

  open(source: Pattern): Open {
    switch (source.kind) {
      case 'constant':
        return source.term;
      case 'meta':
        return (
          this.bindings[source.slot] ??
          memoize(this.values, source.slot, () => this.unknown(source))
        );
      case 'member': {
        const label = this.label(source.label);
        const domain = this.domainOf(source.slot);
        if (domain) this.unifier.add(domain, label);
        const family = memoize(this.families, source.slot, () => new Map<Term, Open>());
        return (
          rowEntry(this.bindings[source.slot], label) ??
          memoize(family, label, () => this.unknown(source))
        );
      }
      case 'node':
        return compound(
          source.op,
          source.args.map((arg) => this.open(arg)),
        );
      case 'row':
        return this.row(source);
      case 'extend':
      case 'plug':
      case 'computed':
        throw new Unsolved();
    }
  }

  private row({ op, segments }: RowPattern): OpenRow {
    const [first] = segments;
    if (segments.length === 1 && first.kind === 'range') {
      const open = new OpenRow(op, this.labels(first.labels), (label) =>
        this.open(at(first.value, first.index, label)),
      );
      this.unifier.forEach(open.labels, (label) => open.entry(label));
      return open;
    }
    if (segments.some(({ kind }) => kind === 'range')) throw new Unsolved();
    const entries = new Map(segments.map((entry) => [this.label(keyOf(entry)), entry.value]));
    return new OpenRow(op, this.unifier.labelSet([...entries.keys()]), (label) =>
      this.open(entries.get(label) ?? first.value),
    );
  }

  label(source: Pattern): Term {
    const label = source.kind === 'constant' ? source.term : this.bindings[slotOf(source) ?? -1];
    if (label === undefined) throw new Unsolved();
    return label;
  }

  labels(source: Pattern): LabelSet {
    const slot = slotOf(source);
    if (slot === undefined) throw new Unsolved();
    return memoize(this.sets, slot, () => this.unifier.labelSet(this.bindings[slot]?.args));
  }

  /** The labels at which a family that is still unknown can have members. */
  domainOf(slot: number): LabelSet | undefined {
    const domain = this.bindings[slot] ? undefined : domainsOf(this.rule).get(slot);
    return domain && this.labels(domain);
  }

  /** The solved values of these metavariables. */
  solution(slots: readonly number[]): Bindings {
    const solved = new Array<Term | undefined>(this.rule.metavariables.length);
    for (const slot of slots) {
      const [value, family, set] = [
        this.values.get(slot),
        this.families.get(slot),
        this.sets.get(slot),
      ];
      if (value) solved[slot] = this.unifier.resolve(value);
      if (set) solved[slot] = node(this.rule.metavariables[slot].sort.op, set.labels);
      if (family)
        solved[slot] = node(
          FAMILY,
          [...family.values()].map((entry) => this.unifier.resolve(entry) ?? UNKNOWN),
          undefined,
          [...family.keys()],
        );
    }
    return solved;
  }

  /** What stands for a metavariable so far: one open term, or the members of a family. */
  opensOf(slot: number): Open[] {
    const value = this.values.get(slot);
    return value ? [value] : [...(this.families.get(slot)?.values() ?? [])];
  }

  /** The value of a metavariable, if there is nothing unknown in it by now. */
  valueSoFar(slot: number): Term | undefined {
    if (this.bindings[slot]) return this.bindings[slot];
    const parts = this.opensOf(slot).map((open) => this.unifier.resolveSoFar(open));
    if (!parts.every((part) => part !== undefined)) return undefined;
    const [family, labels] = [this.families.get(slot), this.sets.get(slot)?.labels];
    if (family) return node(FAMILY, parts, undefined, [...family.keys()]);
    return labels?.length ? node(this.rule.metavariables[slot].sort.op, [...labels]) : parts.at(0);
  }

  /** Whether a set, a family or a row in its value may yet get more labels. */
  mayGrow(slot: number): boolean {
    const isCollection = this.sets.has(slot) || this.families.has(slot);
    return !this.bindings[slot] && (isCollection || !this.opensOf(slot).every(isSettled));
  }

  /** Takes a value that the prover has found for a metavariable. */
  learn(slot: number, value: Term): void {
    const { unifier } = this;
    const set = this.sets.get(slot);
    if (value.op === FAMILY) {
      const family = memoize(this.families, slot, () => new Map<Term, Open>());
      for (const [i, label] of labelsOf(value).entries())
        unifier.equate(
          memoize(family, label, () => value.args[i]),
          value.args[i],
        );
    } else if (set) for (const label of value.args) unifier.add(set, label);
    else
      unifier.equate(
        memoize(this.values, slot, () => value),
        value,
      );
  }

  private unknown({ slot }: MetaPattern | MemberPattern): Unknown {
    return this.unifier.unknown(this.rule.metavariables[slot].sort);
  }
}

export function membersOf(sources: readonly Pattern[]): MemberPattern[] {
  return subpatterns(sources).filter((part) => part.kind === 'member');
}

const domains = new WeakMap<CompiledRule, Map<number, Pattern | undefined>>();

/** A family that fills the rows over just one set of labels has no member outside that set. */
function domainsOf(rule: CompiledRule): ReadonlyMap<number, Pattern | undefined> {
  const known = domains.get(rule);
  if (known) return known;
  const found = new Map<number, Pattern | undefined>();
  for (const segment of subpatterns(patternsOf(rule)).flatMap((part) =>
    part.kind === 'row' ? part.segments : [],
  )) {
    if (segment.kind !== 'range') continue;
    const { labels, value: entry } = segment;
    for (const { slot } of membersOf([entry])) {
      const agrees = !found.has(slot) || slotOf(found.get(slot)) === slotOf(labels);
      found.set(slot, agrees && labels.kind === 'meta' ? labels : undefined);
    }
  }
  domains.set(rule, found);
  return found;
}
