// Whether comparisons of integers contradict each other. Each says `a - b ≤ k` of two metavariables
// or constants, and such a system has no solution just if it has a cycle of negative weight
// (Bellman-Ford). So `n > 5` and `n < 3` give `0 - n ≤ -6` and `n - 0 ≤ 2`, which add up to `0 ≤ -4`.
import type { Pattern } from '../core/rules/pattern';
import type { Premise } from '../core/rules/rule';

/** The slot of a metavariable, or -1 for zero, and what is added to it. */
type Sum = readonly [slot: number, offset: bigint];

function sumOf(source: Pattern): Sum | undefined {
  if (source.kind === 'meta') return [source.slot, 0n];
  return source.kind === 'constant' && source.term.kind === 'integer'
    ? [-1, source.term.value]
    : undefined;
}

export function comparisonsAmong(premises: readonly Premise[]): Premise[] {
  return premises.filter(
    ({ kind, judgment: { data }, args }) =>
      kind === 'holds' &&
      (data.builtin === 'less' || data.builtin === 'atMost') &&
      args.every(sumOf),
  );
}

export function haveNoSolution(comparisons: readonly Premise[]): boolean {
  const edges = comparisons.flatMap(({ judgment, args }) => {
    const [below, above] = args.map(sumOf);
    const gap = judgment.data.builtin === 'less' ? 1n : 0n;
    return below && above
      ? { from: above[0], to: below[0], weight: above[1] - below[1] - gap }
      : [];
  });
  const distances = new Map<number, bigint>();
  for (let round = 0; round <= edges.length + 1; round++) {
    let hasChanged = false;
    for (const { from, to, weight } of edges) {
      const distance = (distances.get(from) ?? 0n) + weight;
      if (distance >= (distances.get(to) ?? 0n)) continue;
      distances.set(to, distance);
      hasChanged = true;
    }
    if (!hasChanged) return false;
  }
  return true;
}
