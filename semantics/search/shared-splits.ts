// Memoizes the derivations of splits. The typing of a program splits one environment again and
// again, and this lets its tree share those derivations. There is no precondition, since a result
// is used again only for maps with the very same entries.
import { memoize } from '../core/memoize';
import { mapEntries } from '../core/terms/collections';
import type { NameMap } from '../core/terms/name-map';
import { asMap, type MapEntry } from '../core/terms/term';
import type { Goal, Result } from '../engine/goals';

function haveSameEntries(a: NameMap<MapEntry>, b: NameMap<MapEntry>): boolean {
  if (a === b || a === null || b === null) return a === b;
  return (
    a.value === b.value && haveSameEntries(a.left, b.left) && haveSameEntries(a.right, b.right)
  );
}

export class SharedSplits {
  private readonly byNewest = new WeakMap<MapEntry, [Goal, Result][]>();

  recall(goal: Goal): Result | undefined {
    const isSame = ([other]: [Goal, Result]): boolean =>
      other.judgment === goal.judgment &&
      other.args.every(
        (arg, i) =>
          arg.size === goal.args[i].size &&
          haveSameEntries(asMap(arg).entries, asMap(goal.args[i]).entries),
      );
    return this.bucketFor(goal)?.find(isSame)?.[1];
  }

  keep(goal: Goal, result: Result): void {
    this.bucketFor(goal)?.push([goal, result]);
  }

  private bucketFor({ judgment, args, rules }: Goal): [Goal, Result][] | undefined {
    if (!judgment.data.splits || rules || args.some(({ kind }) => kind !== 'map')) return undefined;
    const newest = mapEntries(args[0]).at(-1);
    return newest && memoize(this.byNewest, newest, () => []);
  }
}
