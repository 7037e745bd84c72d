// Notices when constraints come back, as those about cyclic terms do. The solver can then equate
// the new unknowns with the earlier ones, which closes the cycle, instead of unfolding for ever. A
// single constraint is recognised by its known arguments. A cluster of waiting constraints, linked
// by shared unknowns, is recognised by a text in which the unknowns are numbered in order of
// discovery.
import type { JudgmentInfo } from '../../core/grammar';
import { memoize } from '../../core/memoize';
import { deref, type Open, Unknown } from './unknowns';

/** A judgment that waits until more is known of its arguments. */
export interface Stalled {
  readonly judgment: JudgmentInfo;
  readonly args: readonly Open[];
  done: boolean;
}

/** Unknowns that waiting constraints connect, and all that is asked of them. */
export interface Cluster {
  readonly unknowns: readonly Unknown[];
  readonly constraints: readonly Stalled[];
  /** The unknowns of an earlier cluster of which just the same was asked. */
  readonly earlier: readonly Unknown[] | undefined;
}

export class Repetitions {
  private readonly numbers = new Map<Open, number>();
  private readonly applied = new Map<string, readonly Open[]>();
  private readonly waiting = new Map<Unknown, Stalled[]>();
  private readonly clusters = new Map<string, readonly Unknown[]>();

  get clusterCount(): number {
    return this.clusters.size;
  }

  waitsOn(unknown: Unknown, constraint: Stalled): void {
    memoize(this.waiting, unknown, () => []).push(constraint);
  }

  /** The arguments with which the one rule of this judgment was applied to the same inputs before, or with `eitherWay` to the same outputs. */
  earlierUse(
    { name, data }: JudgmentInfo,
    args: readonly Open[],
    eitherWay: boolean,
  ): readonly Open[] | undefined {
    for (const side of eitherWay ? 'io' : 'i') {
      const known = args.filter((_, i) => data.modes[0][i] === side);
      if (known.length === 0 || known.some((arg) => arg instanceof Unknown)) continue;
      const earlier = memoize(
        this.applied,
        `${name} ${side} ${known.map((arg) => this.numberOf(arg)).join()}`,
        () => args,
      );
      if (earlier !== args) return earlier;
    }
    return undefined;
  }

  clusterOf(start: Unknown): Cluster {
    const places = new Map([[start, 0]]);
    const constraints = new Set<Stalled>();
    const text = ({ judgment, args }: Stalled, unknown: (open: Unknown) => string): string =>
      `${judgment.name} ${args
        .map(deref)
        .map((arg) => (arg instanceof Unknown ? unknown(arg) : this.numberOf(arg)))
        .join()}`;
    for (const [unknown] of places) {
      const outline = (constraint: Stalled): string =>
        text(constraint, (other) => (other === unknown ? '!' : '?'));
      const live = (this.waiting.get(unknown) ?? []).filter(({ done }) => !done);
      for (const constraint of live.sort((a, b) => outline(a).localeCompare(outline(b), 'en'))) {
        constraints.add(constraint);
        for (const arg of constraint.args.map(deref))
          if (arg instanceof Unknown) memoize(places, arg, () => places.size);
      }
    }
    const lines = [...constraints].map((constraint) =>
      text(constraint, (open) => `?${places.get(open) ?? ''}${open.sort.name}`),
    );
    const unknowns = [...places.keys()];
    const first = memoize(this.clusters, [...new Set(lines)].sort().join(';'), () => unknowns);
    return {
      unknowns,
      constraints: [...constraints],
      earlier: first === unknowns ? undefined : first,
    };
  }

  private numberOf(open: Open): number {
    return memoize(this.numbers, open, () => this.numbers.size);
  }
}
