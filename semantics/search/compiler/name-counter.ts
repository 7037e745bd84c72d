// New names for a long run. To find the lowest number that a state does not use is to list its free
// names, which takes longer than most steps. So the numbers after each stem just go up, from above
// those in the state at first. They stay unused, since a run gets its new names from nowhere else.
import { memoize } from '../../core/memoize';

export function stemOf(name: string): string {
  return name.replace(/[0-9']+$/, '');
}

/** 0 for a name with no number after its stem. */
export function numberOf(name: string): number {
  return Number(name.slice(stemOf(name).length)) || 0;
}

/** A name with a larger number is never reached. */
const FARTHEST = 1e12;

export class NameCounter {
  private readonly byStem = new Map<string, { readonly stem: string; last: number }>();

  constructor(inUse: Iterable<string>) {
    for (const name of inUse) {
      const counter = this.counterFor(name);
      if (numberOf(name) < FARTHEST) counter.last = Math.max(counter.last, numberOf(name));
    }
  }

  next(base: string): string {
    const counter = this.byStem.get(base) ?? this.counterFor(base);
    return counter.stem + ++counter.last;
  }

  private counterFor(name: string): { readonly stem: string; last: number } {
    const stem = stemOf(name);
    return memoize(this.byStem, stem, () => ({ stem, last: 0 }));
  }
}
