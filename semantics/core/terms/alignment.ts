// Walks two terms side by side, to find what one has in the place of a part of the other.
import { checkpoint } from '../checkpoint';
import { present } from '../errors';
import { memoize } from '../memoize';
import { mapEntries, mapEntry, rowEntry } from './collections';
import { equal } from './equality';
import { insert, lookup, type NameMap } from './name-map';
import { complement, isInfinite, type Term, textOf, UNKNOWN } from './term';

/** The argument of `other` that stands where `term` has this one. Rows go by label. */
export function facing(term: Term, index: number, other: Term): Term | undefined {
  if (term.op !== other.op) return undefined;
  return term.kind === 'row' ? rowEntry(other, term.labels[index]) : other.args.at(index);
}

/** What tells a name or a label from all others. A label and its complement have one key. */
export function atomKey(atom: Term): string {
  return atom.kind === 'name' ? atom.text : `${atom.op.id} ${textOf(atom).replace(/^~/, '')}`;
}

/** For some names or labels, by key, what stands in their place. */
export type Alignment = ReadonlyMap<string, Term>;

/** Two terms in one place, and for each name that is bound around the first, what the second calls it. */
type Pair = readonly [ours: Term, theirs: Term, bound: NameMap<Term>];

/** A member of a set, or the key of a map or a row, whose place shows only once its counterpart is known. */
interface Unplaced {
  readonly name: Term;
  readonly value?: Term;
  readonly among: Term;
  readonly bound: NameMap<Term>;
}

function entriesOf(collection: Term): { name: Term; value?: Term }[] {
  if (collection.kind === 'map') return mapEntries(collection);
  return collection.kind === 'row'
    ? collection.labels.map((name, i) => ({ name, value: collection.args[i] }))
    : collection.args.map((name) => ({ name }));
}

function valueAt(collection: Term, key: Term): Term | undefined {
  return collection.kind === 'row' ? rowEntry(collection, key) : mapEntry(collection, key)?.value;
}

/**
 * Each way to pair the `open` names and labels of `ours` with what `theirs` has in their places.
 * If renaming them makes the terms equal, that renaming extends one of the results. Either side
 * may have `_` for an unknown part, and a name that only faces such parts stays unpaired.
 */
export function alignments(
  ours: readonly Term[],
  theirs: readonly Term[],
  open: readonly Term[],
): Generator<Alignment> {
  const keys = new Set(open.map(atomKey));
  const hasLabels = open.some(({ kind }) => kind !== 'name');
  const isOpen = (atom: Term, bound: NameMap<Term>): boolean =>
    keys.has(atomKey(atom)) && !lookup(bound, atomKey(atom));

  function* extend(
    pairs: Map<string, Term>,
    stack: Pair[],
    later: Unplaced[],
  ): Generator<Alignment> {
    for (;;) {
      for (let pair = stack.pop(); pair; pair = stack.pop())
        if (!visit(pair, pairs, stack, later)) return;
      const known = later.findIndex(({ name }) => pairs.has(atomKey(name)));
      if (later.length === 0) return yield* [pairs];
      const [{ name, value, among, bound }] = later.splice(Math.max(known, 0), 1);
      const places = (key: Term): Pair[] => {
        const other = value && valueAt(among, key);
        return [[name, key, bound], ...(other ? [[value, other, bound] as const] : [])];
      };
      if (known >= 0) {
        stack.push(...places(present(pairs.get(atomKey(name)))));
        continue;
      }
      const used = new Set([...pairs.values()].map(atomKey));
      const members = entriesOf(among).map((entry) => entry.name);
      const free = members.filter((key) => key.op === name.op && !used.has(atomKey(key)));
      for (const key of free.sort((a, b) => Number(equal(b, name)) - Number(equal(a, name))))
        yield* extend(new Map(pairs), places(key), [...later]);
      return;
    }
  }

  function visit(
    [a, b, bound]: Pair,
    pairs: Map<string, Term>,
    stack: Pair[],
    later: Unplaced[],
  ): boolean {
    checkpoint();
    if (a === UNKNOWN || b === UNKNOWN) return true;
    if (a.id > 0 && a.kind !== 'atom' && (!hasLabels || isInfinite(a))) return true;
    if (a.op !== b.op) return false;
    if (a.free === null && !hasLabels) return a.args.length > 0 || equal(a, b);
    if (a.kind === 'name' || a.kind === 'atom') {
      if (!isOpen(a, bound)) return lookup(bound, atomKey(a)) !== undefined || equal(a, b);
      const counterpart = a.kind === 'atom' && a.text.startsWith('~') ? complement(b) : b;
      return equal(
        memoize(pairs, atomKey(a), () => counterpart),
        counterpart,
      );
    }
    if (a.kind === 'set' || a.kind === 'map' || a.kind === 'row') {
      for (const { name, value } of entriesOf(a)) {
        const key = (value && lookup(bound, atomKey(name))) ?? name;
        const other = value && key !== UNKNOWN && valueAt(b, key);
        if ((name.kind === 'name' || name.kind === 'atom') && isOpen(name, bound))
          later.push({ name, value, among: b, bound });
        else if (other) stack.push([value, other, bound]);
      }
      return true;
    }
    const { binders, scope, hint } = a.op;
    const inside = binders.reduce((names, i) => insert(names, textOf(a.args[i]), b.args[i]), bound);
    a.args.forEach((arg, i) => {
      const opposite = i === hint || binders.includes(i) ? undefined : facing(a, i, b);
      if (opposite) stack.push([arg, opposite, i === scope ? inside : bound]);
    });
    return true;
  }

  return extend(
    new Map(),
    ours.map((term, i) => [term, theirs[i], null]),
    [],
  );
}
