import { equal } from './equality';
import type { Term } from './term';

/** The hash alone would not do: that of a long chain soon stops changing, and that of a cycle sees only a few levels. */
function bucketOf({ hash, size, kind, op, args }: Term): number {
  let bucket = hash + size;
  if (kind === 'node')
    for (let i = 0; i < args.length; i++)
      if (i !== op.hint) bucket = Math.imul(bucket, 0x9e3779b1) + args[i].id;
  return bucket & 0x3fffffff;
}

interface Entry<V> {
  readonly key: Term;
  readonly value: V;
  readonly next: Entry<V> | undefined;
}

/** A map whose keys are terms, up to equality. */
export class TermMap<V> {
  readonly values: V[] = [];
  private readonly buckets = new Map<number, Entry<V>>();

  get(term: Term): V | undefined {
    let entry = this.buckets.get(bucketOf(term));
    while (entry && !equal(entry.key, term)) entry = entry.next;
    return entry?.value;
  }

  /** False if it already has the term. */
  add(term: Term, value: V): boolean {
    if (this.get(term) !== undefined) return false;
    const bucket = bucketOf(term);
    this.buckets.set(bucket, { key: term, value, next: this.buckets.get(bucket) });
    this.values.push(value);
    return true;
  }
}
