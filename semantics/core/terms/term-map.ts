import { memoize } from '../memoize';
import { equal } from './equality';
import type { Term } from './term';

/** A map whose keys are terms, up to equality. */
export class TermMap<V> {
  readonly values: V[] = [];
  private readonly buckets = new Map<number, [Term, V][]>();

  get(term: Term): V | undefined {
    return this.buckets.get(term.hash)?.find(([other]) => equal(other, term))?.[1];
  }

  /** False if it already has the term. */
  add(term: Term, value: V): boolean {
    if (this.get(term) !== undefined) return false;
    memoize(this.buckets, term.hash, () => []).push([term, value]);
    this.values.push(value);
    return true;
  }
}
