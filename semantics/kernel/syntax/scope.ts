import { InputError, present } from '../errors';
import { mapEach, mapEntries } from '../terms/collections';
import { insert, lookup, type NameMap } from '../terms/name-map';
import { rewrite } from '../terms/rewrite';
import { leaf, subterms, textOf, type Op, type Term } from '../terms/term';
import type { Grammar } from './grammar';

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

/**
 * Gives each name the sort of its binder. A free name has the sort that its position demands,
 * or else the one that `known` gives, or else the one its spelling suggests.
 */
export function resolveNames(
  grammar: Grammar,
  root: Term,
  known: NameSorts = () => undefined,
): Term {
  const demanded = new Map<string, Op>();
  for (const term of subterms(root))
    for (const { name, op } of [...keysIn(grammar, term), ...fixedSlots(grammar, term)])
      demanded.set(textOf(name), op);
  const habits = grammar.language.freeNames ?? [];
  const resolve = (name: Term, scope: NameMap<Op>): Term => {
    const habit = (): Op | undefined => {
      const sort = habits.find(({ matching }) =>
        new RegExp(matching, 'u').test(textOf(name)),
      )?.sort;
      return sort === undefined ? undefined : grammar.sort(sort).op;
    };
    const op =
      lookup(scope, textOf(name)) ??
      demanded.get(textOf(name)) ??
      known(textOf(name)) ??
      habit() ??
      name.op;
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
        const wrong = fixedSlots(grammar, term).find(({ name, op }) => name.op !== op);
        if (wrong === undefined) return term;
        const [is, needed] = [wrong.name.op, wrong.op].map(
          (op) => grammar.sort(op.sort).data.description,
        );
        throw new InputError(
          'name',
          `\`${textOf(wrong.name)}\` is ${is}, but ${needed} is needed here`,
          wrong.name.span,
        );
      },
    );
  return resolved(root, null);
}
