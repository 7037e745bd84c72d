// Finds what differs between a term before a step and after it. From `f (1 + 2)` to `f 3` that is
// `1 + 2` and `3`. A state that is a tuple can change in several of its parts, and a map in some of its entries.
import { mapEntries, mapEntry } from '../../core/terms/collections';
import { equal } from '../../core/terms/equality';
import type { Span, Term } from '../../core/terms/term';

export interface Change {
  readonly from: Term;
  readonly to: Term;
  /** The arguments that lead to it. */
  readonly path: readonly number[];
  /** The place in the source of the old term, or of the nearest around it that has one. */
  readonly span: Span | undefined;
}

function differing({ op, args }: Term, other: Term): number[] {
  return [...args.keys()].filter((i) => i !== op.hint && !equal(args[i], other.args[i]));
}

function areAlike(a: Term, b: Term): boolean {
  // Two nodes from different places of the source only look alike.
  const isOther = a.span && b.span && (a.span.start !== b.span.start || a.span.end !== b.span.end);
  return a.op === b.op && a.kind === 'node' && a.id === 0 && !isOther;
}

/** The smallest subterm that holds all the difference, but never just a type, or one number for another. */
export function changeBetween(before: Term, after: Term, start: readonly number[] = []): Change {
  const path = [...start];
  let [from, to, span] = [before, after, before.span];
  while (areAlike(from, to)) {
    const [index, ...others] = differing(from, to) as (number | undefined)[];
    if (index === undefined || others.length > 0) break;
    const [old, now] = [from.args[index], to.args[index]];
    if (old.id > 0 || (old.op === now.op && old.kind !== 'node' && old.kind !== 'map')) break;
    path.push(index);
    [from, to, span] = [old, now, old.span ?? span];
  }
  return { from, to, path, span };
}

export function changeAt(before: Term, after: Term, path: readonly number[]): Change {
  let [from, to, span] = [before, after, before.span];
  for (const index of path) {
    [from, to] = [from.args[index], to.args[index]];
    span = from.span ?? span;
  }
  return { from, to, path, span };
}

/** Whether one of two places lies in the other. */
export function overlap(first: readonly number[], second: readonly number[]): boolean {
  return first.every((index, i) => i >= second.length || index === second[i]);
}

export function changesOfState(before: Term, after: Term): Change[] {
  const isTuple =
    areAlike(before, after) && before.args.every(({ op }) => !op.sorts.has(before.op.sort));
  const parts = isTuple && before.op.scope < 0 ? differing(before, after) : [];
  return parts.length > 1
    ? parts.map((i) => changeBetween(before.args[i], after.args[i], [i]))
    : [changeBetween(before, after)];
}

/** The keys of a map that have come, gone or changed, each with what it has now. */
export function changedEntries(before: Term, after: Term): [key: Term, value: Term | undefined][] {
  const changed = mapEntries(after).filter(({ name, value }) => {
    const old = mapEntry(before, name);
    return !old || !equal(old.value, value);
  });
  const gone = mapEntries(before).filter(({ name }) => !mapEntry(after, name));
  return [
    ...changed.map(({ name, value }): [Term, Term] => [name, value]),
    ...gone.map(({ name }): [Term, undefined] => [name, undefined]),
  ];
}
