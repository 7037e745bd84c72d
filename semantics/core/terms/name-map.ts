// A persistent map from names, used for the free names of every term and for environments. It is a
// treap: a search tree by key, and a heap by priority. The priority is a hash of the key, so maps
// with similar keys have similar shapes, and an update or a union shares most of its nodes with its
// arguments. The empty map is `null`.

/** Bits in which search memoizes facts about a node. They hold only for `marksOwner`. */
export interface Marked {
  marks: number;
  marksOwner: number;
}

export interface NameNode<V> extends Marked {
  readonly key: string;
  readonly priority: number;
  readonly value: V;
  readonly left: NameMap<V>;
  readonly right: NameMap<V>;
}
export type NameMap<V> = NameNode<V> | null;

export function hashText(text: string): number {
  let hash = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  hash = Math.imul(hash ^ (hash >>> 15), 0x85ebca6b);
  return (hash ^ (hash >>> 13)) >> 2;
}

function rebuilt<V>(
  node: NameNode<V>,
  left: NameMap<V>,
  right: NameMap<V>,
  value = node.value,
): NameNode<V> {
  if (left === node.left && right === node.right && value === node.value) return node;
  return { key: node.key, priority: node.priority, value, left, right, marks: 0, marksOwner: 0 };
}

export function singleton<V>(key: string, value: V): NameNode<V> {
  return { key, priority: hashText(key), value, left: null, right: null, marks: 0, marksOwner: 0 };
}

export function lookup<V>(map: NameMap<V>, key: string): V | undefined {
  while (map !== null) {
    if (key === map.key) return map.value;
    map = key < map.key ? map.left : map.right;
  }
  return undefined;
}

function below<V>(map: NameMap<V>, key: string): NameMap<V> {
  if (map === null) return null;
  if (map.key === key) return map.left;
  return map.key < key ? rebuilt(map, map.left, below(map.right, key)) : below(map.left, key);
}

function above<V>(map: NameMap<V>, key: string): NameMap<V> {
  if (map === null) return null;
  if (map.key === key) return map.right;
  return map.key > key ? rebuilt(map, above(map.left, key), map.right) : above(map.right, key);
}

/** Where both have a key, the first map's value is kept. */
export function union<V>(first: NameMap<V>, second: NameMap<V>): NameMap<V> {
  if (first === null) return second;
  if (second === null || first === second) return first;
  const { key } = first.priority >= second.priority ? first : second;
  const left = union(below(first, key), below(second, key));
  const right = union(above(first, key), above(second, key));
  return key === first.key
    ? rebuilt(first, left, right)
    : rebuilt(second, left, right, lookup(first, key));
}

export function insert<V>(map: NameMap<V>, key: string, value: V): NameNode<V> {
  if (map === null) return singleton(key, value);
  if (key === map.key) return rebuilt(map, map.left, map.right, value);
  if (key < map.key) {
    const left = insert(map.left, key, value);
    return left.priority < map.priority
      ? rebuilt(map, left, map.right)
      : rebuilt(left, left.left, rebuilt(map, left.right, map.right));
  }
  const right = insert(map.right, key, value);
  return right.priority < map.priority
    ? rebuilt(map, map.left, right)
    : rebuilt(right, rebuilt(map, map.left, right.left), right.right);
}

export function remove<V>(map: NameMap<V>, key: string): NameMap<V> {
  if (map === null) return null;
  if (key === map.key) return union(map.left, map.right);
  return key < map.key
    ? rebuilt(map, remove(map.left, key), map.right)
    : rebuilt(map, map.left, remove(map.right, key));
}

/** The nodes in key order, leaving out the subtrees whose root is to be skipped. */
export function nodes<V>(
  map: NameMap<V>,
  skipped?: (node: NameNode<V>) => boolean,
  into: NameNode<V>[] = [],
): NameNode<V>[] {
  if (map === null || skipped?.(map)) return into;
  nodes(map.left, skipped, into);
  into.push(map);
  return nodes(map.right, skipped, into);
}

export function values<V>(map: NameMap<V>): V[] {
  return nodes(map).map((node) => node.value);
}

/** Visits the keys of `first` that `second` lacks. Subtrees that they share cost nothing. */
export function eachMissing<V>(
  first: NameMap<V>,
  second: NameMap<V>,
  visit: (key: string) => void,
): void {
  if (first === null) return;
  let twin = second;
  while (twin !== null && twin.key !== first.key)
    twin = first.key < twin.key ? twin.left : twin.right;
  if (twin === first) return;
  if (twin === null) visit(first.key);
  eachMissing(first.left, second, visit);
  eachMissing(first.right, second, visit);
}
