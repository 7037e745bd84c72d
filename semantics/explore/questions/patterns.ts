// Matches the pattern of a condition against a state, by backtracking.
//
// A search identifies states up to renaming and the congruence, so no match may depend on either:
//
// - a name that is free in the program stands for itself; any other for some bound or new name, the
//   same at each occurrence, and different names for different ones;
// - processes match as soups, with their parts in any order and without units;
// - unordered arguments, and those that an axiom reorders, match in any order; hints are ignored.
//
// `a<_>.0 | a(_)._` is in `(νb)(b(y).0 | 0 | b<u>.0)`, with b for a, unless a is free in the program.
import { checkpoint } from '../../core/checkpoint';
import { directParts, mapEntries } from '../../core/terms/collections';
import { equal } from '../../core/terms/equality';
import { insert, lookup, type NameMap } from '../../core/terms/name-map';
import { ELIDED, isInfinite, type Term, textOf, UNKNOWN } from '../../core/terms/term';
import { isLabel } from '../../language/notation/label-names';
import type { Binder, Soup, Soups } from '../../search/normal-form/soup';
import { reordered, type Symmetries } from '../../search/normal-form/symmetries';

/** A name of the pattern with the one that it has matched. */
type Pair = readonly [pattern: string, term: string];

/** What holds at one place of a match. */
interface Scope {
  /** Binders that the match has passed, the innermost first. */
  readonly bound: readonly Pair[];
  /** Names that are bound around the whole match. */
  readonly around: NameMap<true>;
  /** Cyclic terms whose match is under way. */
  readonly assumed: readonly (readonly [Term, Term])[];
}

/** The names that are free in the pattern, as far as they are settled. */
type Chosen = readonly Pair[];
type Then = (chosen: Chosen) => boolean;
type Step = (chosen: Chosen, then: Then) => boolean;

function allOf(steps: readonly Step[], chosen: Chosen, then: Then, from = 0): boolean {
  return from === steps.length
    ? then(chosen)
    : steps[from](chosen, (next) => allOf(steps, next, then, from + 1));
}

/** Gives each pattern a different item. */
function assigned<P, T>(
  patterns: readonly P[],
  items: readonly T[],
  step: (pattern: P, item: T) => Step,
): Step {
  return (chosen, then) =>
    patterns.length === 0
      ? then(chosen)
      : items.some((item, i) =>
          step(patterns[0], item)(chosen, (next) =>
            assigned(patterns.slice(1), items.toSpliced(i, 1), step)(next, then),
          ),
        );
}

function entriesOf(term: Term): (readonly Term[])[] {
  if (term.kind === 'map') return mapEntries(term).map(({ name, value }) => [name, value]);
  return term.args.map((arg, i) => (term.kind === 'row' ? [term.labels[i], arg] : [arg]));
}

function permutations<T>(items: readonly T[]): T[][] {
  if (items.length < 2) return [[...items]];
  return items.flatMap((item, i) =>
    permutations(items.toSpliced(i, 1)).map((rest) => [item, ...rest]),
  );
}

const FAILS: Step = () => false;
const HOLDS: Step = (chosen, then) => then(chosen);

export class PatternMatcher {
  constructor(
    private readonly isConstant: (name: string) => boolean,
    private readonly soups: Soups | undefined,
    private readonly symmetries: Symmetries,
  ) {}

  isComposite(term: Term): boolean {
    const { soups } = this;
    return soups !== undefined && (term.op === soups.parallel || soups.isRestriction(term));
  }

  soupOf(term: Term): Soup | undefined {
    return this.soups?.flatten(term, this.isConstant);
  }

  matches(pattern: Term, term: Term): boolean {
    return this.step(pattern, term, { bound: [], around: null, assumed: [] })([], () => true);
  }

  /** Whether a term or something in it matches. A process or a map may have more than the pattern. */
  isIn(pattern: Term, root: Term): boolean {
    const stack: [Term, NameMap<true>][] = [[root, null]];
    const seen = new Set<Term>();
    for (let next = stack.pop(); next; next = stack.pop()) {
      const [term, around] = next;
      checkpoint();
      if (term.id > 0 && seen.size === seen.add(term).size) continue;
      if (this.step(pattern, term, { bound: [], around, assumed: [] }, true)([], () => true))
        return true;
      for (const [part, names] of this.partsOf(term))
        stack.push([part, names.reduce((all, name) => insert(all, textOf(name), true), around)]);
    }
    return false;
  }

  /** Each with the names that are bound in it. */
  private partsOf(term: Term): [Term, readonly Term[]][] {
    const { op } = term;
    if (this.soups && this.isComposite(term)) {
      const { binders, parts } = this.soups.flatten(term, this.isConstant);
      const live = parts.length > 0 ? parts : [this.soups.unit];
      return [...live, ...binders.flatMap((binder) => this.annotationsOf(binder))].map((part) => [
        part,
        [],
      ]);
    }
    const names = op.binders.map((position) => term.args[position]);
    return [...directParts(term), ...(term.kind === 'row' ? term.labels : [])].flatMap(
      (part, i): [Term, Term[]][] =>
        i === op.hint || op.binders.includes(i) ? [] : [[part, i === op.scope ? names : []]],
    );
  }

  private annotationsOf({ op, args }: Binder): Term[] {
    return this.soups?.annotationsOf(op).map(({ index }) => args[index]) ?? [];
  }

  private step(pattern: Term, term: Term, scope: Scope, mayHaveMore = false): Step {
    if (pattern.op === UNKNOWN.op || (pattern === term && term.id > 0)) return HOLDS;
    if (this.isComposite(pattern) || (this.isComposite(term) && !mayHaveMore))
      return this.ofProcesses(pattern, term, scope, mayHaveMore);
    if (pattern.kind === 'name')
      return term.kind === 'name' ? this.ofNames(pattern.text, term.text, scope) : FAILS;
    if (pattern.op !== term.op) return FAILS;
    if (pattern.kind === 'atom' && isOpenLabel(pattern))
      return pattern.text === '' || textOf(term).startsWith('~') ? HOLDS : FAILS;
    if (pattern.kind === 'atom' || pattern.kind === 'integer')
      return equal(pattern, term) ? HOLDS : FAILS;
    if (scope.assumed.some(([a, b]) => a === pattern && b === term)) return HOLDS;
    const inner = isInfinite(pattern)
      ? { ...scope, assumed: [...scope.assumed, [pattern, term] as const] }
      : scope;
    return pattern.kind === 'node'
      ? (chosen, then): boolean =>
          this.ordersOf(term).some((each) => this.ofArguments(pattern, each, inner)(chosen, then))
      : this.ofCollections(pattern, term, inner, mayHaveMore);
  }

  private ordersOf(term: Term): Term[] {
    const { unordered } = term.op;
    const variants = this.symmetries.all.length > 0 ? this.symmetries.variantsOf(term) : [];
    const own = [term, ...variants.slice(1).map(({ order }) => reordered(term, order))];
    if (unordered.length === 0) return own;
    return permutations(unordered).flatMap((places) => {
      const order = [...term.args.keys()].map((i) => places[unordered.indexOf(i)] ?? i);
      return own.map((each) => reordered(each, order));
    });
  }

  private ofArguments({ op, args }: Term, term: Term, scope: Scope): Step {
    const pairs = op.binders.map((i): Pair => [textOf(args[i]), textOf(term.args[i])]);
    const inner = { ...scope, bound: [...pairs, ...scope.bound] };
    const steps = args.map((arg, i): Step =>
      i === op.hint || op.binders.includes(i)
        ? HOLDS
        : (chosen, then) =>
            this.step(arg, term.args[i], i === op.scope ? inner : scope)(chosen, then),
    );
    return (chosen, then) => allOf(steps, chosen, then);
  }

  private ofCollections(pattern: Term, term: Term, scope: Scope, mayHaveMore: boolean): Step {
    const [written, entries] = [entriesOf(pattern), entriesOf(term)];
    const wanted = written.filter(([key]) => key !== ELIDED);
    const isOpen =
      wanted.length < written.length || (mayHaveMore && term.kind === 'map' && wanted.length > 0);
    if (!isOpen && wanted.length !== entries.length) return FAILS;
    return assigned(
      wanted,
      entries,
      (parts, entry) => (chosen, then) =>
        allOf(
          parts.map((part, i) => this.step(part, entry[i], scope)),
          chosen,
          then,
        ),
    );
  }

  private ofNames(pattern: string, name: string, { bound, around }: Scope): Step {
    const [own, other] = [pattern, name].map((text, side) =>
      bound.find((pair) => pair[side] === text),
    );
    if (own || other) return own === other ? HOLDS : FAILS;
    const isConstant = this.isConstant(name) && !lookup(around, name);
    if (this.isConstant(pattern) || isConstant)
      return isConstant && pattern === name ? HOLDS : FAILS;
    return (chosen, then) => {
      const earlier = chosen.find(([a, b]) => a === pattern || b === name);
      return earlier
        ? earlier[0] === pattern && earlier[1] === name && then(chosen)
        : then([...chosen, [pattern, name]]);
    };
  }

  /** Restricted names match as free ones do, but each must have a restriction of the same kind. */
  private ofProcesses(pattern: Term, term: Term, scope: Scope, mayHaveMore: boolean): Step {
    const { soups } = this;
    if (!soups || !term.op.sorts.has(soups.sort.name)) return FAILS;
    return (chosen, then) => {
      const [wanted, found] = [pattern, term].map((each, side): Soup => {
        const names = [...scope.bound, ...chosen].map((pair) => pair[side]);
        return soups.flatten(each, (name) => this.isConstant(name) || names.includes(name));
      });
      const parts = wanted.parts.filter((part) => part !== UNKNOWN);
      if (
        !mayHaveMore &&
        parts.length === wanted.parts.length &&
        parts.length !== found.parts.length
      )
        return false;
      const steps = [
        assigned(parts, found.parts, (part, item) => this.step(part, item, scope)),
        assigned(wanted.binders, found.binders, (binder, item) =>
          this.ofBinders(binder, item, scope),
        ),
      ];
      return allOf(steps, chosen, then);
    };
  }

  private ofBinders(pattern: Binder, binder: Binder, scope: Scope): Step {
    if (pattern.op !== binder.op) return FAILS;
    const annotations = this.annotationsOf(binder);
    const steps = [
      assigned(pattern.names, binder.names, (name, item) => this.step(name, item, scope)),
      ...this.annotationsOf(pattern).map((each, i) => this.step(each, annotations[i], scope)),
    ];
    return (chosen, then) => allOf(steps, chosen, then);
  }
}

/** A label that is left out, or `~_`. */
export function isOpenLabel(term: Term): boolean {
  return term.kind === 'atom' && ['', '~_'].includes(term.text) && isLabel(term);
}
