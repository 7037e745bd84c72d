// The terms that hold any number of parts: rows `{l: T, ...}`, which have an entry for each label,
// sets, and finite maps from names, such as environments. Build them here and not with `node`: a
// row is then sorted by label unless its sort keeps order, a set has no member twice, and a map has
// no name twice.
import { memoize } from '../memoize';
import { equal } from './equality';
import { insert, lookup, remove, values } from './name-map';
import {
  asMap,
  type Frame,
  labelsOf,
  type MapEntry,
  node,
  type Op,
  type Span,
  type Term,
  textOf,
  withArg,
} from './term';

function byText(a: Term, b: Term): number {
  return textOf(a) < textOf(b) ? -1 : textOf(a) > textOf(b) ? 1 : 0;
}

export function row(op: Op, labels: readonly Term[], entries: readonly Term[], span?: Span): Term {
  if (op.keepsOrder) return node(op, entries, span, labels);
  const order = [...labels.keys()].sort((i, j) => byText(labels[i], labels[j]));
  return node(
    op,
    order.map((i) => entries[i]),
    span,
    order.map((i) => labels[i]),
  );
}

export function rowEntry(term: Term | undefined, label: Term): Term | undefined {
  return term?.args[labelsOf(term).indexOf(label)];
}

export function setHas(members: readonly Term[], item: Term): boolean {
  return members.some((member) => equal(member, item));
}

/** A set, which keeps the order of first mention. */
export function set(op: Op, items: readonly Term[], span?: Span): Term {
  const alike = new Map<string | number, Term[]>();
  const isNew = (item: Term): boolean => {
    const earlier = memoize(alike, item.kind === 'name' ? item.text : item.hash, () => []);
    return !setHas(earlier, item) && earlier.push(item) > 0;
  };
  return node(op, items.length < 2 ? items : items.filter(isNew), span);
}

const NO_PARTS: readonly Term[] = [];

let extensions = 0;

export function emptyMap(op: Op): Term {
  return node(op, [], undefined, { entries: null, open: 0, hash: op.id, size: 1 });
}

function entrySize(value: Term): number {
  return value.id > 0 ? 3 : 2 + value.size;
}

/** Undefined if the map already has the name. */
export function extendMap(map: Term, name: Term, value: Term): Term | undefined {
  return mapEntry(map, name) ? undefined : updateMap(map, name, value);
}

/** The map with this entry as its last, in place of any that it has for the name. */
export function updateMap(map: Term, name: Term, value: Term): Term {
  const old = mapEntry(map, name)?.value;
  const { entries, open, hash, size } = asMap(map);
  return node(map.op, NO_PARTS, undefined, {
    entries: insert(entries, textOf(name), { name, value, order: extensions++ }),
    open: open + Number(value.free !== null) - Number(old !== undefined && old.free !== null),
    hash: (hash + value.hash - (old ? old.hash : -1)) & 0x1fffffff,
    size: size + entrySize(value) - (old ? entrySize(old) : 0),
  });
}

export function mapWithout(map: Term, name: Term): Term {
  const entry = mapEntry(map, name);
  return entry ? mapWithoutAll(map, [entry]) : map;
}

/** The map less some of its own entries. */
export function mapWithoutAll(map: Term, lost: readonly MapEntry[]): Term {
  if (lost.length === 0) return map;
  let { entries, open, hash, size } = asMap(map);
  for (const { name, value } of lost) {
    entries = remove(entries, textOf(name));
    open -= Number(value.free !== null);
    hash = (hash - value.hash - 1) & 0x1fffffff;
    size -= entrySize(value);
  }
  return node(map.op, [], undefined, { entries, open, hash, size });
}

/** The map with each entry changed. Of two that end up with one name, the first is kept. */
export function mapEach(
  map: Term,
  change: (entry: MapEntry) => readonly [name: Term, value: Term],
): Term {
  return mapEntries(map).reduce(
    (result, entry) => extendMap(result, ...change(entry)) ?? result,
    emptyMap(map.op),
  );
}

/** Whether a name is free in a term. The keys of a map are free in it. */
export function mentions(term: Term, name: string): boolean {
  if (term.kind === 'name') return term.text === name;
  return (
    (term.kind === 'map' && term.open === 0
      ? lookup(term.entries, name)
      : lookup(term.free, name)) !== undefined
  );
}

export function mapEntry(map: Term, name: Term): MapEntry | undefined {
  return lookup(asMap(map).entries, textOf(name));
}

export function mapEntries(map: Term): MapEntry[] {
  return values(asMap(map).entries).sort((a, b) => a.order - b.order);
}

/** Its arguments; of a map, the keys and the values. */
export function directParts(term: Term): readonly Term[] {
  return term.kind === 'map'
    ? values(term.entries).flatMap(({ name, value }) => [name, value])
    : term.args;
}

export function plug(innermost: Frame | null, filler: Term): Term {
  let term = filler;
  for (let frame = innermost; frame !== null; frame = frame.outer)
    term = withArg(frame.node, frame.index, term);
  return term;
}

/** Everything inside some terms, labels and interned terms included, the outermost first. */
export function partsIn(terms: readonly Term[]): Term[] {
  const found = new Set(terms);
  for (const term of found) {
    const entries = term.kind === 'map' ? mapEntries(term).map(({ value }) => value) : [];
    for (const part of [...term.args, ...entries, ...(term.kind === 'row' ? term.labels : [])])
      found.add(part);
  }
  return [...found];
}
