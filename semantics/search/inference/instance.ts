import { FAMILY } from '../../kernel/rules/build';
import { patternsOf, type CompiledRule } from '../../kernel/rules/compile';
import { at, subpatterns, type Bindings, type Pattern } from '../../kernel/rules/pattern';
import { rowEntry } from '../../kernel/terms/collections';
import { node, UNKNOWN, type Term } from '../../kernel/terms/term';
import { compound, OpenRow, type LabelSet, type Open, type Store, type Unknown } from './unknowns';

/** One use of a rule, in which the metavariables that matching left unbound are unknowns. */
export class Instance {
  readonly values = new Map<number, Open>();
  private readonly families = new Map<number, Map<Term, Open>>();
  private readonly sets = new Map<number, LabelSet>();

  constructor(
    private readonly store: Store,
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

  open(source: Pattern): Open {
    const { kind, slot, args, op } = source;
    if (kind === 'constant') return source.term ?? UNKNOWN;
    if (kind === 'meta')
      return this.bindings[slot] ?? remembered(this.values, slot, () => this.unknown(slot));
    if (kind === 'member') {
      const label = this.label(args[0]);
      const domain = this.domainOf(slot);
      if (domain) this.store.add(domain, label);
      return (
        rowEntry(this.bindings[slot], label) ??
        remembered(
          remembered(this.families, slot, () => new Map<Term, Open>()),
          label,
          () => this.unknown(slot),
        )
      );
    }
    if (kind !== 'row')
      return compound(
        op,
        args.map((arg) => this.open(arg)),
      );
    const [segment] = args;
    if (args.length === 1 && segment.kind === 'range') {
      const open = new OpenRow(op, this.labels(segment.args[0]), (label) =>
        this.open(at(segment.args[1], segment.slot, label)),
      );
      this.store.forEach(open.labels, (label) => open.entry(label));
      return open;
    }
    const entries = new Map(args.map((entry) => [this.label(entry.args[0]), entry.args[1]]));
    return new OpenRow(op, this.store.labelSet([...entries.keys()]), (label) =>
      this.open(entries.get(label) ?? segment.args[1]),
    );
  }

  label(source: Pattern): Term {
    return source.term ?? this.bindings[source.slot] ?? UNKNOWN;
  }

  labels({ slot }: Pattern): LabelSet {
    return remembered(this.sets, slot, () => this.store.labelSet(this.bindings[slot]?.args));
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
      if (value) solved[slot] = this.store.resolve(value);
      if (set) solved[slot] = node(this.rule.metavariables[slot].sort.op, set.labels);
      if (family)
        solved[slot] = node(
          FAMILY,
          [...family.values()].map((entry) => this.store.resolve(entry) ?? UNKNOWN),
          undefined,
          [...family.keys()],
        );
    }
    return solved;
  }

  private unknown(slot: number): Unknown {
    return this.store.unknown(this.rule.metavariables[slot].sort);
  }
}

export function membersOf(sources: readonly Pattern[]): Pattern[] {
  return sources
    .flatMap((source) => [...subpatterns(source)])
    .filter(({ kind }) => kind === 'member');
}

const domains = new WeakMap<CompiledRule, Map<number, Pattern | undefined>>();

/** A family that fills the rows over just one set of labels has no member outside that set. */
function domainsOf(rule: CompiledRule): ReadonlyMap<number, Pattern | undefined> {
  const known = domains.get(rule);
  if (known) return known;
  const found = new Map<number, Pattern | undefined>();
  for (const { kind, args } of patternsOf(rule).flatMap((source) => [...subpatterns(source)])) {
    if (kind !== 'range') continue;
    const [labels, entry] = args;
    for (const { slot } of membersOf([entry])) {
      const agrees = !found.has(slot) || found.get(slot)?.slot === labels.slot;
      found.set(slot, agrees && labels.kind === 'meta' ? labels : undefined);
    }
  }
  domains.set(rule, found);
  return found;
}

export function remembered<K, V>(map: Map<K, V>, key: K, create: () => V): V {
  const value = map.get(key) ?? create();
  map.set(key, value);
  return value;
}
