import { memoize } from '../memoize';
import { equal } from './equality';
import type { Term } from './term';

/** The hash alone would not do: that of a long chain of one constructor soon stops changing. */
function bucketOf({ hash, size }: Term): number {
  return (hash + size) | 0;
}

/** A map whose keys are terms, up to equality. */
export class TermMap<V> {
  readonly values: V[] = [];
  private readonly buckets = new Map<number, [Term, V][]>();

  get(term: Term): V | undefined {
    return this.buckets.get(bucketOf(term))?.find(([other]) => equal(other, term))?.[1];
  }

  /** False if it already has the term. */
  add(term: Term, value: V): boolean {
    if (this.get(term) !== undefined) return false;
    memoize(this.buckets, bucketOf(term), () => []).push([term, value]);
    this.values.push(value);
    return true;
  }
}
