import { insert, lookup, remove, values } from './name-map';
import { node, Term, withArg, type Frame, type MapEntry, type Op, type Span } from './term';

function byText(a: Term, b: Term): number {
  return a.text < b.text ? -1 : a.text > b.text ? 1 : 0;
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
  return term?.args[term.labels.indexOf(label)];
}

export function setHas(members: readonly Term[], item: Term): boolean {
  return members.some((member) => member.text === item.text);
}

/** A set of names or labels, which keeps the order of first mention. */
export function set(op: Op, items: readonly Term[], span?: Span): Term {
  const distinct =
    items.length < 2 ? items : [...new Map(items.map((item) => [item.text, item])).values()];
  return node(op, distinct, span);
}

let extensions = 0;

export function emptyMap(op: Op): Term {
  return new Term(op, [], null, undefined);
}

/** Undefined if the map already has the name. */
export function extendMap(map: Term, name: Term, value: Term): Term | undefined {
  if (lookup(map.entries, name.text)) return undefined;
  return new Term(
    map.op,
    [],
    insert(map.entries, name.text, { name, value, order: extensions++ }),
    undefined,
  );
}

export function mapWithout(map: Term, name: Term): Term {
  return new Term(map.op, [], remove(map.entries, name.text), undefined);
}

export function mapEntries(map: Term): MapEntry[] {
  return values(map.entries).sort((a, b) => a.order - b.order);
}

/** Whether a name is free in a term, or is a key if the term is a map. */
export function mentions(term: Term, name: string): boolean {
  return (
    (term.op.kind === 'map' ? lookup(term.entries, name) : lookup(term.free, name)) !== undefined
  );
}

export function plug(innermost: Frame | null, filler: Term): Term {
  let term = filler;
  for (let frame = innermost; frame !== null; frame = frame.outer)
    term = withArg(frame.node, frame.index, term);
  return term;
}
