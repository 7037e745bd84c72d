// Gives integers to the holes that comparisons are about, so that all of those hold. Each hole starts at
// a small random number. While some `a < b` fails, b is raised, or a is lowered if b cannot be.
import type { Random } from '../../explore/random';
import { type Hole, resolved, type Sketch } from './sketch';

/** `left + gap ≤ right` */
export interface Inequality {
  readonly left: Sketch;
  readonly right: Sketch;
  readonly gap: bigint;
}

const PASSES = 40;

/** Undefined if it finds none. */
export function integersMeeting(
  comparisons: readonly Inequality[],
  random: Random,
): Map<Hole, bigint> | undefined {
  const values = new Map<Hole, bigint>();
  const valueOf = (side: Sketch): bigint => {
    if (side.is !== 'hole')
      return side.is === 'whole' && side.term.kind === 'integer' ? side.term.value : 0n;
    const value = values.get(side) ?? BigInt(random.below(8) - 1);
    values.set(side, value);
    return value;
  };
  for (let pass = 0; pass < PASSES; pass++) {
    let isMet = true;
    for (const comparison of comparisons) {
      const [left, right] = [comparison.left, comparison.right].map(resolved);
      const excess = valueOf(left) + comparison.gap - valueOf(right);
      if (excess <= 0n) continue;
      isMet = false;
      // Room between two numbers lets a third fall there.
      const room = BigInt(pass < PASSES / 2 ? random.below(2) : 0);
      if (right.is === 'hole' && (left.is !== 'hole' || pass < PASSES / 4 || random.chance(50)))
        values.set(right, valueOf(right) + excess + room);
      else if (left.is === 'hole') values.set(left, valueOf(left) - excess - room);
      else return undefined;
    }
    if (isMet) return values;
  }
  return undefined;
}
