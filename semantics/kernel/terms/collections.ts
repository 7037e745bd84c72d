import { insert, lookup, remove, values } from './name-map';
import {
  asMap,
  labelsOf,
  node,
  textOf,
  withArg,
  type Frame,
  type MapEntry,
  type Op,
  type Span,
  type Term,
} from './term';

function spelling(term: Term): string | bigint {
  return term.kind === 'integer' ? term.value : textOf(term);
}

function byText(a: Term, b: Term): number {
  return textOf(a) < textOf(b) ? -1 : textOf(a) > textOf(b) ? 1 : 0;
}

export function row(op: Op, labels: readonly Term[], entries: readonly Term[], span?: Span): Term {
  if (op.keepsOrder) return node(op, entries, span, labels);
  const sorted = [...labels].sort(byText);
  return node(
    op,
    sorted.map((label) => entries[labels.indexOf(label)]),
    span,
    sorted,
  );
}

export function rowEntry(term: Term | undefined, label: Term): Term | undefined {
  return term?.args[labelsOf(term).indexOf(label)];
}

export function setHas(members: readonly Term[], item: Term): boolean {
  return members.some((member) => spelling(member) === spelling(item));
}

/** A set of names or labels, which keeps the order of first mention. */
export function set(op: Op, items: readonly Term[], span?: Span): Term {
  const distinct =
    items.length < 2 ? items : [...new Map(items.map((item) => [spelling(item), item])).values()];
  return node(op, distinct, span);
}

let extensions = 0;

export function emptyMap(op: Op): Term {
  return node(op, []);
}

/** Undefined if the map already has the name. */
export function extendMap(map: Term, name: Term, value: Term): Term | undefined {
  if (lookup(asMap(map).entries, textOf(name))) return undefined;
  return node(
    map.op,
    [],
    undefined,
    insert(asMap(map).entries, textOf(name), { name, value, order: extensions++ }),
  );
}

export function mapWithout(map: Term, name: Term): Term {
  return node(map.op, [], undefined, remove(asMap(map).entries, textOf(name)));
}

export function mapEntries(map: Term): MapEntry[] {
  return values(asMap(map).entries).sort((a, b) => a.order - b.order);
}

/** Whether a name is free in a term, or is a key if the term is a map. */
export function mentions(term: Term, name: string): boolean {
  return (term.kind === 'map' ? lookup(term.entries, name) : lookup(term.free, name)) !== undefined;
}

export function plug(innermost: Frame | null, filler: Term): Term {
  let term = filler;
  for (let frame = innermost; frame !== null; frame = frame.outer)
    term = withArg(frame.node, frame.index, term);
  return term;
}
