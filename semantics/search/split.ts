// Solves a premise that splits a map in two, as linear typing does with its environment, without
// trying all the exponentially many ways. The rules are asked where an entry may go when it is
// alone in a map: left, right, both or neither. A half must then keep each name that is free in the
// terms that it types. If that still leaves a choice, the entry goes to as few halves as it can,
// unless some rule accepts such an entry unused, in which case every choice is tried.
//
// Precondition: the splitting judgment holds of empty maps and goes entry by entry
// (engine/entrywise.ts), and the typing rules demand that every free name of a term is in its map
// (relevance.ts). `examine` checks this once for each premise. Where it fails, `split` returns
// undefined and the prover tries every split.
import { LimitError, limits, present } from '../core/errors';
import type { JudgmentInfo } from '../core/grammar';
import { memoize } from '../core/memoize';
import { type Bindings, slotOf, slotsOf } from '../core/rules/pattern';
import type { CompiledRule, Premise } from '../core/rules/rule';
import { emptyMap, extendMap, mapWithoutAll } from '../core/terms/collections';
import { lookup, type NameMap } from '../core/terms/name-map';
import { asMap, type MapEntry, type Op, type Term, textOf } from '../core/terms/term';
import { firstNotEntrywise } from '../engine/entrywise';
import type { Attempt } from '../engine/goals';
import type { Marks } from './marks';
import type { FastProver } from './prover';
import { isTyping, Relevance } from './relevance';

/** Whether an entry stays in the left half, and in the right. */
type Placement = readonly [left: boolean, right: boolean];

const PLACEMENTS: readonly Placement[] = [
  [true, false],
  [false, true],
  [true, true],
  [false, false],
];

export type Split =
  { readonly ways: readonly (readonly Term[])[] } | { readonly entry: Attempt['entry'] };

function useIn(users: readonly Term[], { name }: MapEntry): Term | undefined {
  for (const { free } of users) {
    const use = lookup(free, textOf(name));
    if (use) return use;
  }
  return undefined;
}

export class Splitter {
  private readonly placements = new Map<Op, WeakMap<Term, readonly Placement[]>>();
  private readonly uses = new Map<
    Premise,
    { users: number[][]; relevance: Relevance } | undefined
  >();
  private readonly relevance = new Map<JudgmentInfo, Relevance>();

  constructor(
    private readonly prover: FastProver,
    private readonly marks: Marks,
  ) {}

  /** Undefined where the precondition fails. */
  split(rule: CompiledRule, premise: Premise, whole: Term, bindings: Bindings): Split | undefined {
    const use =
      this.uses.get(premise) ?? memoize(this.uses, premise, () => this.examine(rule, premise));
    if (use === undefined) return undefined;
    const undecided: MapEntry[] = [];
    this.isShared(asMap(whole).entries, premise.judgment, undecided);
    // For each way, the entries that each half loses.
    let ways: MapEntry[][][] = [[[], []]];
    const [leftUsers, rightUsers] = use.users.map((slots) =>
      slots.flatMap((slot) => bindings[slot] ?? []),
    );
    for (const entry of undecided) {
      const left = useIn(leftUsers, entry);
      const right = useIn(rightUsers, entry);
      let possible = this.placementsOf(entry, premise.judgment).filter(
        (keeps) => (keeps[0] || !left) && (keeps[1] || !right),
      );
      if (possible.length === 0)
        return { entry: { ...entry, uses: left && right ? [left, right] : [] } };
      if (possible.length > 1 && !use.relevance.absorbs(entry)) {
        // It is no use in a half that does not mention it.
        const kept = (keeps: Placement): number => Number(keeps[0]) + Number(keeps[1]);
        possible = possible.toSorted((a, b) => kept(a) - kept(b)).slice(0, 1);
      }
      if (possible.length > 1)
        ways = ways.flatMap((lost) => possible.map(() => lost.map((entries) => entries.slice())));
      for (let i = 0; i < ways.length; i++)
        for (let side = 0; side < 2; side++)
          if (!possible[i % possible.length][side]) ways[i][side].push(entry);
      if (ways.length > limits.splits)
        throw new LimitError(
          'too-large',
          `rule ${rule.name} can split its environment in more than ${limits.splits} ways`,
        );
    }
    return { ways: ways.map((lost) => lost.map((entries) => mapWithoutAll(whole, entries))) };
  }

  private examine(
    rule: CompiledRule,
    split: Premise,
  ): { users: number[][]; relevance: Relevance } | undefined {
    const { prover } = this;
    const { judgment } = split;
    const empty = emptyMap(judgment.form.slots[0].sort.op);
    if (!prover.holds(judgment, [empty, empty, empty])) return undefined;
    const relevance = memoize(
      this.relevance,
      rule.judgment,
      () => new Relevance(prover, rule.judgment),
    );
    if (!prover.isEntrywise(judgment)) {
      prover.options.onSlowPath(
        {
          rule: firstNotEntrywise(prover.theory, judgment),
          why: `keeps ${judgment.name} from going entry by entry`,
        },
        'every split is tried',
      );
      return undefined;
    }
    if (relevance.obstacle) {
      prover.options.onSlowPath(
        { rule: relevance.obstacle, why: 'leaves a part of its subject unchecked' },
        'every split is tried',
      );
      return undefined;
    }
    // For each half, the metavariables that stand next to it in the other premises.
    const users = split.args
      .slice(1)
      .map((half) =>
        rule.premises
          .filter(
            ({ kind, judgment, args }) =>
              kind !== 'fails' &&
              isTyping(prover.theory.grammar, judgment) &&
              slotsOf(args[0]).includes(slotOf(half) ?? -1),
          )
          .flatMap(({ args }) => slotsOf(args[1])),
      );
    return { users, relevance };
  }

  /** Whether every entry must go to both halves. The others are added to `undecided`. */
  private isShared(map: NameMap<MapEntry>, judgment: JudgmentInfo, undecided: MapEntry[]): boolean {
    const bit = this.marks.bitOf(judgment);
    if (map === null || this.marks.get(map, bit)) return true;
    const possible = this.placementsOf(map.value, judgment);
    const before = this.isShared(map.left, judgment, undecided);
    const own = possible.length === 1 && possible[0].every(Boolean);
    if (!own) undecided.push(map.value);
    const after = this.isShared(map.right, judgment, undecided);
    return this.marks.set(map, bit, before && own && after);
  }

  /** The rules are asked once for each sort of name and each value, on a map of that one entry. */
  private placementsOf({ name, value }: MapEntry, judgment: JudgmentInfo): readonly Placement[] {
    return memoize(
      memoize(this.placements, name.op, () => new WeakMap()),
      value,
      () => {
        const empty = emptyMap(judgment.form.slots[0].sort.op);
        const one = present(extendMap(empty, name, value));
        return PLACEMENTS.filter((keeps) =>
          this.prover.holds(judgment, [one, ...keeps.map((kept) => (kept ? one : empty))]),
        );
      },
    );
  }
}
