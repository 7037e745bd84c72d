interface Table<K, V> {
  get(key: K): V | undefined;
  has(key: K): boolean;
  set(key: K, value: V): unknown;
}

/** What the table has under this key, made on first use. */
export function memoize<K, V>(table: Table<K, V>, key: K, create: () => V): V {
  const known = table.get(key);
  if (known !== undefined || table.has(key)) return known as V;
  const value = create();
  table.set(key, value);
  return value;
}

export function lazy<T>(compute: () => T): () => T {
  let known: [T] | undefined;
  return () => (known ??= [compute()])[0];
}

/** Like `map`, but each result is made when it is asked for. */
export function* lazily<T, U>(
  items: Iterable<T>,
  change: (item: T, index: number) => U,
): Generator<U> {
  let index = 0;
  for (const item of items) yield change(item, index++);
}
