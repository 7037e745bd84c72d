// `e[v/x]` is undefined if `v` would land where its sort cannot stand, as 1 would in `a := 2`, or if
// a map would get a key twice. Most grammars have no such place, and then no term is looked at.
import { checkpoint } from '../checkpoint';
import { present } from '../errors';
import type { Grammar } from '../grammar';
import { memoize } from '../memoize';
import { mapEntries, mapEntry, mentions } from '../terms/collections';
import { type Op, type Term, textOf } from '../terms/term';

/** Stands among the sorts of places for the key of a map, which needs a closer look in any case. */
const KEY = '';

const places = new WeakMap<Grammar, Map<string, readonly string[]>>();

/** The sort of each argument of a term; of a map, that of its values. */
function sortsUnder(grammar: Grammar, op: Op): (index: number) => string | undefined {
  const { row, set, map } = grammar.sorts.get(op.sort)?.data ?? {};
  const slots = grammar.formOf(op)?.slots;
  return (index) => (op.kind === 'node' ? slots?.[index].sort.name : (row ?? set ?? map)?.of);
}

/** The sorts of the places inside a term of the sort `outer` in which such a name can be free. */
export function placesFor(grammar: Grammar, outer: Op, name: Op): readonly string[] {
  const known = memoize(places, grammar, () => new Map<string, readonly string[]>());
  return memoize(known, `${outer.id} ${name.id}`, () => {
    const inside = [...grammar.sortsInside(grammar.sort(outer.sort))];
    const sorts = inside.flatMap((sort) => {
      const { row, set, map } = sort.data;
      const slots = grammar
        .constructorsOf(sort)
        .flatMap(({ op, slots }) => slots.filter(({ index }) => !op?.binders.includes(index)));
      return [...slots.map((slot) => slot.sort.name), (row ?? set ?? map)?.of ?? []].flat();
    });
    const isKey = inside.some(({ data }) => data.map && name.sorts.has(data.map.key));
    return [...new Set(sorts.filter((sort) => name.sorts.has(sort))), ...(isKey ? [KEY] : [])];
  });
}

/** Whether `root[value/name]` is a term. `sorts` are the places for that name. */
export function canSubstitute(
  grammar: Grammar,
  sorts: readonly string[],
  root: Term,
  value: Term,
  name: string,
): boolean {
  if (sorts.every((sort) => value.op.sorts.has(sort))) return true;
  const isIt = (term: Term): boolean => term.kind === 'name' && term.text === name;
  const binds = ({ op, args }: Term, text: string): boolean =>
    op.binders.some((position) => textOf(args[position]) === text);
  // With each term goes whether the name `value`, if it is one, is bound there and so is another.
  const stack: [Term, boolean][] = [[root, false]];
  for (let top = stack.pop(); top; top = stack.pop()) {
    const [term, isHidden] = top;
    if (!mentions(term, name)) continue;
    checkpoint();
    const entries = term.kind === 'map' ? mapEntries(term) : undefined;
    if (entries?.some((entry) => isIt(entry.name))) {
      const { key } = present(grammar.sort(term.op.sort).data.map);
      if (value.kind !== 'name' || !value.op.sorts.has(key)) return false;
      if (!isHidden && value.text !== name && mapEntry(term, value)) return false;
    }
    const sortAt = sortsUnder(grammar, term.op);
    for (const [i, part] of (entries?.map((entry) => entry.value) ?? term.args).entries()) {
      const isScope = i === term.op.scope;
      if (term.op.binders.includes(i) || (isScope && binds(term, name))) continue;
      if (isIt(part) && !value.op.sorts.has(sortAt(i) ?? '')) return false;
      stack.push([part, isHidden || (isScope && value.kind === 'name' && binds(term, value.text))]);
    }
  }
  return true;
}
