import type { TermClass } from '../../../rules/format';
import { mapEntries, mapWithout, rowEntry } from '../terms/collections';
import { equal } from '../terms/equality';
import { lookup } from '../terms/name-map';
import { renameApart, renameBinder, wouldCapture } from '../terms/substitution';
import {
  ABSENT,
  asMap,
  complement,
  framesIn,
  labelsOf,
  node,
  textOf,
  UNKNOWN,
  withArg,
  type Frame,
  type Op,
  type Term,
} from '../terms/term';
import { FAMILY, type Builder } from './build';
import type { Bindings, Pattern } from './pattern';

/** A subterm in a position that the context rules allow. */
export interface Position {
  readonly frames: Frame | null;
  readonly focus: Term;
}

/** The two questions that matching cannot answer by looking. */
export interface Oracle {
  belongs(termClass: TermClass, term: Term): boolean;
  positions(term: Term, context: Op): readonly Position[];
}

export type Equation = readonly [Pattern, Term];

/** Bindings so far, and the equations that wait for more of them. */
export interface Progress {
  readonly bindings: Bindings;
  readonly pending: readonly Equation[];
}

export interface MatchOptions {
  /** Bound names that clash are renamed as their binders are matched. */
  readonly clashes?: (name: string) => boolean;
  /** Try every entry where a map or row is split at an unnamed one, not just the last. */
  readonly exhaustive?: boolean;
  /** Leave a binder unmatched until something else says what its names are. */
  readonly lateBinders?: boolean;
  /** The terms may contain `_`, which matches anything and binds nothing. */
  readonly partial?: boolean;
}

function containsUnknown(term: Term): boolean {
  return term === UNKNOWN || (term.size < 64 && term.args.some(containsUnknown));
}

/** Matches patterns against terms, up to the names of bound variables. */
export class Matcher {
  constructor(
    private readonly builder: Builder,
    private readonly oracle: Oracle,
    private readonly options: MatchOptions = {},
  ) {}

  /** Every way to satisfy all the equations. `bindings` is left as it is. */
  solutions(equations: readonly Equation[], bindings: Bindings): Bindings[] {
    const found: Bindings[] = [];
    for (const progress of this.advance(equations, bindings))
      if (progress.pending.length === 0) found.push(progress.bindings);
    return found;
  }

  /** Every way to satisfy as many of the equations as can be decided. */
  advance(equations: readonly Equation[], start: Bindings, found: Progress[] = []): Progress[] {
    const bindings = start.slice();
    let pending = equations;
    for (let progressed = true; progressed && pending.length > 0;) {
      const waiting: Equation[] = [];
      for (let i = 0; i < pending.length; i++)
        if (!this.match(pending[i][0], pending[i][1], bindings, waiting)) return found;
      progressed =
        waiting.length !== pending.length ||
        waiting.some(([source], i) => source !== pending[i][0]);
      pending = waiting;
      if (pending.length === 1 && pending[0][0].kind === 'plug') break;
    }
    for (const equation of pending) {
      const choices = this.choices(equation, bindings);
      if (choices === undefined) continue;
      const rest = pending.filter((other) => other !== equation);
      for (const choice of choices)
        this.advance(rest.length > 0 ? [...choice, ...rest] : choice, bindings, found);
      return found;
    }
    found.push({ bindings, pending });
    return found;
  }

  /** The alternatives of an equation that can be met in several ways. */
  private choices([source, term]: Equation, bindings: Bindings): Equation[][] | undefined {
    const { kind, args } = source;
    if (kind === 'plug' && bindings[args[0].slot] === undefined) {
      return this.oracle.positions(term, args[0].op).map(({ frames, focus }) => [
        [args[1], focus],
        [args[0], node(args[0].op, [focus], focus.span, frames)],
      ]);
    }
    const some = <T>(items: readonly T[]): readonly T[] =>
      this.options.exhaustive ? [...items].reverse() : items.slice(-1);
    if (kind === 'extend') {
      const base = this.builder.build(args[0], bindings);
      const candidates = mapEntries(term).filter(
        ({ name }) => !base || !lookup(asMap(base).entries, textOf(name)),
      );
      return some(candidates).map(({ name, value }) => [
        [{ ...args[1], op: name.op }, name],
        [args[2], value],
        [args[0], mapWithout(term, name)],
      ]);
    }
    const open =
      kind === 'row'
        ? args.find(
            (segment) => segment.kind === 'entry' && !this.builder.build(segment.args[0], bindings),
          )
        : undefined;
    return (
      open &&
      some(labelsOf(term)).map((label) => [
        [open.args[0], label],
        [source, term],
      ])
    );
  }

  /** False on a mismatch. What cannot be decided yet goes to `waiting`. */
  private match(source: Pattern, term: Term, bindings: Bindings, waiting: Equation[]): boolean {
    if (term === UNKNOWN && this.options.partial) return true;
    switch (source.kind) {
      case 'constant':
        if (this.options.partial && containsUnknown(term)) return source.op === term.op;
        return source.term !== undefined && equal(source.term, term);
      case 'meta': {
        const known = bindings[source.slot];
        if (this.options.partial && containsUnknown(term)) return true;
        if (known?.kind === 'context') break;
        if (known !== undefined) return equal(known, term);
        bindings[source.slot] = term;
        return this.admits(source, term);
      }
      case 'member': {
        const label = this.builder.build(source.args[0], bindings);
        const family = bindings[source.slot];
        if (label === undefined || rowEntry(family, label) !== undefined) break;
        bindings[source.slot] = node(FAMILY, [...(family?.args ?? []), term], undefined, [
          ...(family ? labelsOf(family) : []),
          label,
        ]);
        return this.admits(source, term);
      }
      case 'node':
        return source.op === term.op && this.matchNode(source, term, bindings, waiting);
      case 'row':
        return source.op === term.op && this.matchRow(source, term, bindings, waiting);
      case 'extend': {
        const key = this.builder.build(source.args[1], bindings);
        if (key === undefined) break;
        const entry = lookup(asMap(term).entries, textOf(key));
        if (entry === undefined || !this.match(source.args[2], entry.value, bindings, waiting))
          return false;
        return this.match(source.args[0], mapWithout(term, key), bindings, waiting);
      }
      case 'plug': {
        const context = bindings[source.args[0].slot];
        if (context === undefined) break;
        const focus = focusIn(framesIn(context), term);
        return focus !== undefined && this.match(source.args[1], focus, bindings, waiting);
      }
      case 'computed':
        if (source.form?.builtin === 'complement')
          return this.match(source.args[0], complement(term), bindings, waiting);
    }
    const built = source.kind === 'plug' ? undefined : this.builder.build(source, bindings);
    if (built !== undefined) return equal(built, term);
    waiting.push([source, term]);
    return true;
  }

  private admits(source: Pattern, term: Term): boolean {
    // A context that is matched as a term is one by the premise that the compiler adds.
    if (source.op !== term.op && source.op.kind !== 'context' && !term.op.sorts.has(source.op.sort))
      return false;
    return source.termClass === undefined || this.oracle.belongs(source.termClass, term);
  }

  private matchNode(
    source: Pattern,
    original: Term,
    bindings: Bindings,
    waiting: Equation[],
  ): boolean {
    const { binders, hint } = source.op;
    let term = original;
    if (binders.length > 0) {
      const names = binders.map((position) => this.builder.build(source.args[position], bindings));
      if (names.includes(undefined) && this.options.lateBinders)
        return waiting.push([source, term]) > 0;
      if (names.includes(undefined) && this.options.clashes)
        term = renameApart(term, this.options.clashes);
      const renamed = withBinderNames(term, names);
      if (renamed === undefined) return false;
      term = renamed;
    }
    for (let i = 0; i < source.args.length; i++) {
      const ignored =
        i === hint &&
        (term.args[i] === ABSENT || source.args[i].term === ABSENT || this.options.exhaustive);
      if (!ignored && !this.match(source.args[i], term.args[i], bindings, waiting)) return false;
    }
    return true;
  }

  private matchRow(source: Pattern, term: Term, bindings: Bindings, waiting: Equation[]): boolean {
    const segments = source.args.map((segment) => this.builder.entriesOf(segment, bindings));
    const open = source.args.filter((_, i) => segments[i] === undefined);
    const entries = segments.flatMap((segment) => segment ?? []);
    const rest = labelsOf(term).filter((label) => !entries.some(([known]) => known === label));
    if (open.length > 1 || (open.length === 1 && open[0].args[0].kind !== 'meta'))
      return waiting.push([source, term]) > 0;
    if (open.length === 1) {
      const [labels] = open[0].args;
      if (open[0].kind === 'entry' && rest.length !== 1) return false;
      bindings[labels.slot] = open[0].kind === 'entry' ? rest[0] : node(labels.op, rest);
      entries.push(...(this.builder.entriesOf(open[0], bindings) ?? []));
    } else if (rest.length > 0) return false;
    return (
      entries.length === term.args.length &&
      entries.every(([label, part]) => {
        const entry = rowEntry(term, label);
        return entry !== undefined && this.match(part, entry, bindings, waiting);
      })
    );
  }
}

/** The same binder with the given names where there are any, or undefined if that would capture. */
function withBinderNames(original: Term, names: (Term | undefined)[]): Term | undefined {
  const wanted = (term: Term, i: number): boolean =>
    names[i] === undefined || textOf(names[i]) === textOf(term.args[term.op.binders[i]]);
  if (names.every((_, i) => wanted(original, i))) return original;
  // Step aside first: the names may be each other's.
  let term = renameApart(original, (name) =>
    names.some((other) => other && textOf(other) === name),
  );
  for (const [i, name] of names.entries()) {
    if (name === undefined) continue;
    if (wouldCapture(term, term.op.binders[i], textOf(name))) return undefined;
    term = renameBinder(term, term.op.binders[i], textOf(name));
  }
  return term;
}

/** What fills the hole, if `term` is the context around something. */
function focusIn(innermost: Frame | null, term: Term): Term | undefined {
  const frames: Frame[] = [];
  for (let frame = innermost; frame !== null; frame = frame.outer) frames.push(frame);
  let focus = term;
  for (const { node: around, index } of frames.reverse()) {
    const filler = focus.args[index];
    if (focus.op !== around.op || !equal(withArg(around, index, filler), focus)) return undefined;
    focus = filler;
  }
  return focus;
}
