// Walks two terms side by side, to find what one has in the place of a part of the other.
import { mentions, rowEntry } from './collections';
import { values } from './name-map';
import { textOf, type Term } from './term';

/** The argument of `other` that stands where `term` has this one. Rows go by label. */
export function facing(term: Term, index: number, other: Term): Term | undefined {
  if (term.op !== other.op) return undefined;
  return term.kind === 'row' ? rowEntry(other, term.labels[index]) : other.args.at(index);
}

/** The names that stand in `other` where `name` is first free in `term`; in a set, any member. */
export function counterparts(name: Term, term: Term, other: Term): Term[] {
  const text = textOf(name);
  const stack = [[term, other]];
  let inCollection: Term[] = [];
  for (let pair = stack.pop(); pair; pair = stack.pop()) {
    const [ours, theirs] = pair;
    const { binders, scope } = ours.op;
    if (!mentions(ours, text) || ours.op !== theirs.op) continue;
    if (ours.kind === 'name') return [theirs];
    if (ours.kind === 'set' || ours.kind === 'map') {
      inCollection = values(theirs.free).filter(({ op }) => op === name.op);
      continue;
    }
    const shadowed = binders.some((position) => textOf(ours.args[position]) === text);
    ours.args.forEach((arg, i) => {
      const opposite = facing(ours, i, theirs);
      if (opposite && !binders.includes(i) && !(shadowed && i === scope))
        stack.push([arg, opposite]);
    });
  }
  return inCollection;
}
