// First-order unification for type inference. An open term is a term that may contain unknowns,
// each of which is assigned at most once, and only a value of its sort. Nothing is ever undone: a
// conflict is noted and solving goes on. There is no occurs check, so a solution may be cyclic, and
// `resolve` accepts that only where the grammar has cyclic terms.
//
// A row maps labels to types, as the type of a record does. The labels of an open row are a set
// that only grows, and each new label is passed on to the sets that must include it.
//
// Work that an assignment or a new label causes is queued, and `propagate` runs it. Each task costs
// a unit of fuel, and `Unsolved` is thrown when none is left, so an endless regress comes to an
// end.
import type { Grammar, SortInfo } from '../../core/grammar';
import { memoize } from '../../core/memoize';
import { partsIn, row, rowEntry } from '../../core/terms/collections';
import { equal } from '../../core/terms/equality';
import { RecursiveEquations } from '../../core/terms/recursive-equations';
import { isTerm, labelsOf, node, type Op, type Term } from '../../core/terms/term';
import { type Task, trampoline } from '../../core/trampoline';

/** A term that may contain unknowns. */
export type Open = Term | Unknown | Compound | OpenRow;

export class Unknown {
  value: Open | undefined;
  readonly waiting: (() => void)[] = [];
  constructor(readonly sort: SortInfo) {}
}

class Compound {
  constructor(
    readonly op: Op,
    readonly args: readonly Open[],
  ) {}
}

/** A set of labels that only grows, and tells its listeners as it does. */
export class LabelSet {
  readonly listeners: ((label: Term) => void)[] = [];
  readonly supersets: LabelSet[] = [];
  constructor(
    readonly labels: Term[],
    readonly closed: boolean,
  ) {}
}

export class OpenRow {
  private readonly entries = new Map<Term, Open>();
  constructor(
    readonly op: Op,
    readonly labels: LabelSet,
    private readonly make: (label: Term) => Open,
  ) {}

  entry(label: Term): Open {
    const entry = this.entries.get(label) ?? this.make(label);
    this.entries.set(label, entry);
    return entry;
  }
}

export function deref(open: Open): Open {
  let current = open;
  while (current instanceof Unknown && current.value !== undefined) current = current.value;
  return current;
}

/** Whether nothing in it is left to decide. */
export function isSettled(start: Open): boolean {
  for (const open of partsOf([start]))
    if (open instanceof Unknown || (open instanceof OpenRow && !open.labels.closed)) return false;
  return true;
}

/** The unknowns in it that have no value yet. */
export function unknownsIn(start: Open): Unknown[] {
  return [...partsOf([start])].filter((open) => open instanceof Unknown);
}

export function opsIn(opens: readonly Open[]): Set<Op> {
  const parts = [...partsOf(opens)].filter(
    (open): open is Exclude<Open, Unknown> => !(open instanceof Unknown),
  );
  return new Set([...parts, ...partsIn(parts.filter(isTerm))].map(({ op }) => op));
}

function* partsOf(starts: readonly Open[]): Generator<Open> {
  const reached = new Set(starts.map(deref));
  for (const open of reached) {
    yield open;
    if (open instanceof Unknown || isTerm(open)) continue;
    const parts =
      open instanceof Compound ? open.args : open.labels.labels.map((label) => open.entry(label));
    for (const part of parts) reached.add(deref(part));
  }
}

export function compound(op: Op, args: readonly Open[]): Open {
  const parts = args.map(deref);
  return parts.every((part) => isTerm(part)) ? node(op, parts) : new Compound(op, parts);
}

/** One walk over an open term. A part that is met again before it is done gets a variable. */
interface Visit {
  readonly equations: RecursiveEquations | undefined;
  readonly variables: Map<Open, Term>;
  readonly terms: Map<Open, Term | undefined>;
}

/** Thrown when solving goes on for longer than a finite solution needs, or meets a form it cannot solve. */
export class Unsolved extends Error {}

export class TypeUnifier {
  readonly unknowns: Unknown[] = [];
  readonly labelSets: LabelSet[] = [];
  conflicted = false;
  private queue: (() => void)[] = [];
  private readonly resolved = new Map<Open, Term | undefined>();
  /** Equations that have been taken apart. One between cyclic terms would come back. */
  private readonly equated = new Map<Open, Set<Open>>();

  constructor(
    private readonly grammar: Grammar,
    public fuel: number,
  ) {}

  unknown(sort: SortInfo): Unknown {
    const unknown = new Unknown(sort);
    this.unknowns.push(unknown);
    return unknown;
  }

  labelSet(labels?: readonly Term[]): LabelSet {
    const set = new LabelSet([...(labels ?? [])], labels !== undefined);
    if (!set.closed) this.labelSets.push(set);
    return set;
  }

  later(task: () => void): void {
    this.queue.push(task);
  }

  propagate(): void {
    while (this.queue.length > 0) {
      const tasks = this.queue;
      this.queue = [];
      if ((this.fuel -= tasks.length) < 0) throw new Unsolved();
      for (const task of tasks) task();
    }
  }

  add(set: LabelSet, label: Term): void {
    if (set.labels.includes(label)) return;
    if (set.closed) this.conflicted = true;
    else {
      set.labels.push(label);
      for (const listener of set.listeners) this.later(() => listener(label));
    }
  }

  /** Calls the listener for each label that the set has or comes to have. */
  forEach(set: LabelSet, listener: (label: Term) => void): void {
    set.listeners.push(listener);
    for (const label of set.labels) this.later(() => listener(label));
  }

  include(subset: LabelSet, superset: LabelSet): void {
    subset.supersets.push(superset);
    this.forEach(subset, (label) => this.add(superset, label));
  }

  equate(first: Open, second: Open): void {
    const [a, b] = [deref(first), deref(second)];
    if (a === b) return;
    if (a instanceof Unknown && (!(b instanceof Unknown) || b.sort.within.has(a.sort.name)))
      this.assign(a, b);
    else if (b instanceof Unknown) this.assign(b, a);
    else if (a instanceof Unknown || a.op !== b.op) this.conflicted = true;
    else if (isTerm(a) && isTerm(b)) this.conflicted ||= !equal(a, b);
    else if (!memoize(this.equated, a, () => new Set()).has(b)) this.equateParts(a, b);
  }

  private equateParts(a: Exclude<Open, Unknown>, b: Exclude<Open, Unknown>): void {
    this.equated.get(a)?.add(b);
    if (a instanceof OpenRow || b instanceof OpenRow) {
      const [left, right] = [this.asRow(a), this.asRow(b)];
      this.include(left.labels, right.labels);
      this.include(right.labels, left.labels);
      this.forEach(left.labels, (label) =>
        right.labels.closed && !right.labels.labels.includes(label)
          ? undefined
          : this.equate(left.entry(label), right.entry(label)),
      );
    } else a.args.forEach((arg, i) => this.later(() => this.equate(arg, b.args[i])));
  }

  /** The term that an open one has become; undefined if it is not yet complete, or has a cycle that the grammar does not allow. */
  resolve(open: Open): Term | undefined {
    const known = deref(open);
    if (isTerm(known)) return known;
    if (this.resolved.has(known)) return this.resolved.get(known);
    const { recursion } = this.grammar;
    const visit: Visit = {
      equations: recursion && new RecursiveEquations(recursion.variable),
      variables: new Map(),
      terms: new Map(),
    };
    trampoline(this.resolving(known, visit));
    for (const [part, name] of visit.variables) {
      const term = visit.terms.get(part);
      if (term) visit.equations?.define(name, term);
    }
    for (const [part, term] of visit.terms)
      this.resolved.set(part, term && visit.equations ? visit.equations.close(term) : term);
    if (visit.equations?.obstacle) throw new Unsolved();
    return this.resolved.get(known);
  }

  /** The same while solving goes on. A row may still grow, so nothing is remembered. */
  resolveSoFar(open: Open): Term | undefined {
    const term = this.resolve(open);
    this.resolved.clear();
    return term;
  }

  private *resolving(start: Open, visit: Visit): Task<Term | undefined> {
    const open = deref(start);
    if (isTerm(open) || open instanceof Unknown) return isTerm(open) ? open : undefined;
    if (this.resolved.has(open)) return this.resolved.get(open);
    const { equations, variables, terms } = visit;
    if (terms.has(open))
      return terms.get(open) ?? (equations && memoize(variables, open, () => equations.variable()));
    terms.set(open, undefined);
    const parts: Term[] = [];
    for (const part of open instanceof Compound
      ? open.args
      : open.labels.labels.map((label) => open.entry(label))) {
      const term = yield this.resolving(part, visit);
      if (term === undefined) return undefined;
      parts.push(term);
    }
    const term =
      open instanceof Compound ? node(open.op, parts) : row(open.op, open.labels.labels, parts);
    terms.set(open, term);
    return term;
  }

  private asRow(open: Term | Compound | OpenRow): OpenRow {
    if (open instanceof OpenRow) return open;
    const of = this.grammar.sort(this.grammar.sort(open.op.sort).data.row?.of ?? '');
    const term = isTerm(open) ? open : undefined;
    return new OpenRow(
      open.op,
      this.labelSet(term ? labelsOf(term) : []),
      (label) => rowEntry(term, label) ?? this.unknown(of),
    );
  }

  private assign(unknown: Unknown, value: Open): void {
    const sorts = value instanceof Unknown ? value.sort.within : value.op.sorts;
    if (!sorts.has(unknown.sort.name)) this.conflicted = true;
    else {
      unknown.value = value;
      for (const wake of unknown.waiting.splice(0)) this.later(wake);
    }
  }
}
