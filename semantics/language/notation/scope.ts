// A grammar may have several sorts of names that are spelled alike, such as variables and
// locations, which the parser cannot tell apart. This pass gives each name its sort afterwards, and
// rejects a name that stands where its sort cannot.
import { checkpoint } from '../../core/checkpoint';
import { InputError, present } from '../../core/errors';
import type { Grammar } from '../../core/grammar';
import { memoize } from '../../core/memoize';
import { directParts, mapEach, mapEntries } from '../../core/terms/collections';
import { insert, lookup, type NameMap } from '../../core/terms/name-map';
import { rewrite } from '../../core/terms/rewrite';
import { leaf, type Op, type Term, textOf } from '../../core/terms/term';

/** The sort of each free name that the caller knows about. */
export type NameSorts = (name: string) => Op | undefined;

/** The positions of `term` that take one sort of name only, binders aside. */
function fixedSlots(grammar: Grammar, term: Term): { name: Term; op: Op }[] {
  const slots = grammar.formOf(term.op)?.slots ?? [];
  return slots
    .filter(
      ({ sort, index }) =>
        sort.op.kind === 'name' &&
        !term.op.binders.includes(index) &&
        term.args[index].kind === 'name',
    )
    .map(({ sort, index }) => ({ name: term.args[index], op: sort.op }));
}

/** The keys of a map that takes one sort of name only, as a heap does its locations. */
function keysIn(grammar: Grammar, term: Term): { name: Term; op: Op }[] {
  if (term.kind !== 'map') return [];
  const { op } = grammar.sort(present(grammar.sort(term.op.sort).data.map).key);
  return op.kind === 'name' ? mapEntries(term).map(({ name }) => ({ name, op })) : [];
}

/** The sort of each free name that stands where only one sort can. */
function sortsDemanded(grammar: Grammar, root: Term): Map<string, Op> {
  const demanded = new Map<string, Op>();
  const stack: [Term, bound: NameMap<true>][] = [[root, null]];
  for (let next = stack.pop(); next; next = stack.pop()) {
    const [term, outer] = next;
    const { op, args } = term;
    checkpoint();
    const inner = op.binders.reduce((names, i) => insert(names, textOf(args[i]), true), outer);
    const boundAt = (index: number): NameMap<true> => (index === op.scope ? inner : outer);
    for (const { name, op: sort } of [...keysIn(grammar, term), ...fixedSlots(grammar, term)])
      if (!lookup(boundAt(args.indexOf(name)), textOf(name))) demanded.set(textOf(name), sort);
    const parts = term.id > 0 ? [] : directParts(term);
    for (let i = parts.length - 1; i >= 0; i--) stack.push([parts[i], boundAt(i)]);
  }
  return demanded;
}

/** Whether some position could take names of both sorts. */
function areKin(first: Op, second: Op): boolean {
  return [...first.sorts].some((sort) => second.sorts.has(sort));
}

function misplaced(grammar: Grammar, name: Term, is: Op, needed: Op): InputError {
  const [actual, wanted] = [is, needed].map((op) => grammar.sort(op.sort).data.description);
  const advice = areKin(is, needed) ? '' : '; give the two different names';
  return new InputError(
    'name',
    `\`${textOf(name)}\` is ${actual}, but ${wanted} is needed here${advice}`,
    name.span,
  );
}

/**
 * Gives each name the sort of its binder. A free name has the sort that its position demands,
 * or else the one that `known` gives, or else the one its spelling suggests.
 */
export function resolveNames(
  grammar: Grammar,
  root: Term,
  known: NameSorts = () => undefined,
): Term {
  const demanded = sortsDemanded(grammar, root);
  const conventions = grammar.language.freeNames ?? [];
  // A set of free names goes by spelling, and so cannot hold two of one spelling.
  const listsFreeNames = grammar.language.forms.some(({ builtin }) => builtin === 'freeNames');
  const free = new Map<string, Op>();
  const resolve = (name: Term, scope: NameMap<Op>): Term => {
    const bySpelling = (): Op | undefined => {
      const sort = conventions.find(({ matching }) =>
        new RegExp(matching, 'u').test(textOf(name)),
      )?.sort;
      return sort === undefined ? undefined : grammar.sort(sort).op;
    };
    const given = lookup(scope, textOf(name)) ?? demanded.get(textOf(name));
    if (given && !areKin(given, name.op)) throw misplaced(grammar, name, given, name.op);
    const suggested = given ?? known(textOf(name)) ?? bySpelling() ?? name.op;
    const op = areKin(suggested, name.op) ? suggested : name.op;
    if (!given && listsFreeNames) {
      const earlier = memoize(free, textOf(name), () => op);
      if (!areKin(earlier, op)) throw misplaced(grammar, name, earlier, op);
    }
    return op === name.op ? name : leaf(op, textOf(name), name.span);
  };

  const resolved = (start: Term, outer: NameMap<Op>): Term =>
    rewrite<NameMap<Op>>(
      start,
      outer,
      (term, scope) => {
        const { op, args } = term;
        if (op.kind === 'name') return resolve(term, scope);
        if (op.kind === 'map')
          return mapEach(term, ({ name, value }) => [resolve(name, scope), resolved(value, scope)]);
        if (term.id > 0) return term;
        const inner = op.binders.reduce(
          (names, i) => insert(names, textOf(args[i]), args[i].op),
          scope,
        );
        return {
          term,
          scopeOf: (index) => (index === op.scope || op.binders.includes(index) ? inner : scope),
        };
      },
      (term) => {
        const wrong = grammar
          .formOf(term.op)
          ?.slots.find(
            ({ sort, index }) =>
              term.args[index].kind === 'name' && !term.args[index].op.sorts.has(sort.name),
          );
        if (wrong === undefined) return term;
        const name = term.args[wrong.index];
        throw misplaced(grammar, name, name.op, wrong.sort.op);
      },
    );
  return resolved(root, null);
}
