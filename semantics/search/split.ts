import type { Attempt } from '../kernel/plain/goals';
import type { CompiledRule, Premise } from '../kernel/rules/compile';
import { slotsOf, type Bindings } from '../kernel/rules/pattern';
import type { JudgmentInfo } from '../kernel/syntax/grammar';
import { emptyMap, extendMap, mapWithout } from '../kernel/terms/collections';
import { lookup, type NameMap } from '../kernel/terms/name-map';
import { asMap, textOf, type MapEntry, type Term } from '../kernel/terms/term';
import type { Marks } from './marks';

interface Placements {
  readonly both: boolean;
  readonly left: boolean;
  readonly right: boolean;
}

export type Split = { readonly halves: [Term, Term] } | { readonly entry: Attempt['entry'] };

/**
 * Splits a map by where its names are used. The rules of the judgment say where an entry may go:
 * they are asked once for each value, on a map of that one entry.
 */
export class Splitter {
  private readonly placements = new WeakMap<Term, Placements>();
  private readonly users = new Map<Premise, number[][]>();
  private splitsEmpty: boolean | undefined;

  constructor(
    private readonly marks: Marks,
    private readonly holds: (judgment: JudgmentInfo, args: Term[]) => boolean,
  ) {}

  split(rule: CompiledRule, premise: Premise, whole: Term, bindings: Bindings): Split {
    const empty = emptyMap(whole.op);
    this.splitsEmpty ??= this.holds(premise.judgment, [empty, empty, empty]);
    if (!this.splitsEmpty) return { entry: undefined };
    const halves: [Term, Term] = [whole, whole];
    const users = this.usersOf(rule, premise);
    const undecided: MapEntry[] = [];
    this.isShared(asMap(whole).entries, premise.judgment, empty, undecided);
    for (const entry of undecided) {
      const [left, right] = users.map((slots) =>
        slots.map((slot) => lookup(bindings[slot]?.free ?? null, textOf(entry.name))).find(Boolean),
      );
      const may = this.placementsOf(entry, premise.judgment, empty);
      if (!right && may.left) halves[1] = mapWithout(halves[1], entry.name);
      else if (!left && may.right) halves[0] = mapWithout(halves[0], entry.name);
      else if (!may.both) return { entry: { ...entry, uses: left && right ? [left, right] : [] } };
    }
    return { halves };
  }

  /** Collects the entries that need deciding. A subtree that has none is marked, and says so. */
  private isShared(
    map: NameMap<MapEntry>,
    judgment: JudgmentInfo,
    empty: Term,
    undecided: MapEntry[],
  ): boolean {
    const bit = this.marks.bitOf(judgment);
    if (map === null || this.marks.get(map, bit)) return true;
    const { both, left, right } = this.placementsOf(map.value, judgment, empty);
    const before = this.isShared(map.left, judgment, empty, undecided);
    const own = both && !left && !right;
    if (!own) undecided.push(map.value);
    const after = this.isShared(map.right, judgment, empty, undecided);
    return this.marks.set(map, bit, before && own && after);
  }

  private placementsOf({ name, value }: MapEntry, judgment: JudgmentInfo, empty: Term): Placements {
    let known = this.placements.get(value);
    if (known === undefined) {
      const one = extendMap(empty, name, value) ?? empty;
      const may = (left: Term, right: Term): boolean => this.holds(judgment, [one, left, right]);
      known = { both: may(one, one), left: may(one, empty), right: may(empty, one) };
      this.placements.set(value, known);
    }
    return known;
  }

  /** For each half, the metavariables that stand next to it in the other premises. */
  private usersOf(rule: CompiledRule, split: Premise): number[][] {
    let users = this.users.get(split);
    if (users === undefined) {
      users = split.args
        .slice(1)
        .map((half) =>
          rule.premises
            .filter(
              (premise) => premise !== split && premise.args.flatMap(slotsOf).includes(half.slot),
            )
            .flatMap((premise) =>
              premise.args.filter((arg) => arg.op.kind !== 'map').flatMap(slotsOf),
            ),
        );
      this.users.set(split, users);
    }
    return users;
  }
}
