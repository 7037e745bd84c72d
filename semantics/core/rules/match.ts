// Matches the patterns of a rule against terms, up to the names of bound variables. Only the
// patterns have metavariables, so this is matching and not unification. Against `(λy:bool. y) true`
// the pattern `(λx:T. e) v` gives x = `y`, T = `bool`, e = `y` and v = `true`.
//
// The work is a list of equations, each a pattern with a term. First, all that leaves no choice is
// matched, again and again until nothing changes. An equation that cannot be decided yet is put
// off: `e[v/x]`, for one, can only be built and compared once its metavariables are known. Then the
// matcher branches on the first equation that has alternatives: where the hole of `E[e]` is, which
// entry of a map or row is meant, or what a bound name is called. So there may be several
// solutions; `E[e]` matches `fst x` with e = `fst x` and with e = `x`. Equations that still wait
// are handed back, for the caller to resume when it knows more.
//
// If the metavariable of a binder already has a value, the term's binder is renamed to it, and the
// match fails if that would capture a name. The caller's bindings are never changed. Whether a term
// is in a class, such as the values, and where a context may have its hole, are defined by rules,
// so the matcher asks an `Oracle`.
import type { TermClass } from '../../../rules/format';
import { present } from '../errors';
import { FAMILY } from '../grammar';
import { counterparts } from '../terms/alignment';
import { mapEntries, mapEntry, mapWithout, mentions, rowEntry } from '../terms/collections';
import { equal } from '../terms/equality';
import { renameApart, renameBinder, wouldCapture } from '../terms/substitution';
import {
  ABSENT,
  complement,
  type Frame,
  framesIn,
  labelsOf,
  node,
  type Op,
  type Term,
  textOf,
  UNKNOWN,
  withArg,
} from '../terms/term';
import { type Builder, familyWith, isPartial } from './build';
import {
  admitsOp,
  type Bindings,
  constant,
  familyIn,
  isConstant,
  keyOf,
  type MemberPattern,
  type MetaPattern,
  type NodePattern,
  type Pattern,
  type RowPattern,
} from './pattern';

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
  /** Bound names are renamed as their binders are matched, apart from these and from each other. */
  readonly apartFrom?: readonly Term[];
  /** Where a map or row is split at an unnamed entry, take the last one only. */
  readonly lastEntry?: boolean;
  readonly ignoresHints?: boolean;
  /** Leave a binder unmatched until something else says what its names are. */
  readonly lateBinders?: boolean;
  /** The terms may contain `_`, which matches anything and binds nothing. */
  readonly partial?: boolean;
}

export function equationsOf(patterns: readonly Pattern[], terms: readonly Term[]): Equation[] {
  return patterns.map((source, i) => [source, terms[i]]);
}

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
    const some = <T>(items: readonly T[]): readonly T[] =>
      this.options.lastEntry ? items.slice(-1) : items.toReversed();
    switch (source.kind) {
      case 'plug': {
        const { context, filler } = source;
        if (bindings[context.slot]) return undefined;
        return this.oracle.positions(term, context.op).map(({ frames, focus }) => [
          [filler, focus],
          [context, node(context.op, [focus], focus.span, frames)],
        ]);
      }
      case 'extend': {
        const base = this.builder.build(source.map, bindings);
        const entries = mapEntries(term).filter(({ name }) => !base || !mapEntry(base, name));
        return some(entries).map(({ name, value }) => [
          [source.key, name],
          [source.value, value],
          [source.map, mapWithout(term, name)],
        ]);
      }
      case 'row': {
        const open = source.segments.find(
          (segment) => segment.kind === 'entry' && !this.builder.build(segment.label, bindings),
        );
        return (
          open &&
          some(labelsOf(term)).map((label) => [
            [keyOf(open), label],
            [source, term],
          ])
        );
      }
      case 'node':
        return this.binderChoices(source, term, bindings);
      case 'constant':
      case 'meta':
      case 'member':
      case 'computed':
        return undefined;
    }
  }

  /** What a bound name may be called, going by what stands in its place in the known scope. */
  private binderChoices(
    source: NodePattern,
    term: Term,
    bindings: Bindings,
  ): Equation[][] | undefined {
    const { binders, scope } = source.op;
    const known = present(this.builder.build(source.args[scope], bindings, undefined, true));
    for (const position of binders) {
      if (this.builder.build(source.args[position], bindings)) continue;
      const names = counterparts(term.args[position], term.args[scope], known);
      const decided = !isPartial(known) && mentions(term.args[scope], textOf(term.args[position]));
      if (names.length > 0 || decided)
        return names.map((name) => [
          [source.args[position], name],
          [source, term],
        ]);
    }
    return undefined;
  }

  /** False on a mismatch. What cannot be decided yet goes to `waiting`. */
  private match(source: Pattern, term: Term, bindings: Bindings, waiting: Equation[]): boolean {
    if (this.options.partial && isPartial(term) && source.kind !== 'node' && source.kind !== 'row')
      return term === UNKNOWN || admitsOp(source, term.op);
    if (term === UNKNOWN && this.options.partial) return true;
    switch (source.kind) {
      case 'constant':
        return equal(source.term, term);
      case 'meta': {
        const known = bindings[source.slot];
        if (known?.kind === 'context') break;
        if (known !== undefined) return equal(known, term);
        bindings[source.slot] = term;
        return this.admits(source, term);
      }
      case 'member': {
        const label = this.builder.build(source.label, bindings);
        const family = bindings[source.slot];
        if (label === undefined || rowEntry(family, label) !== undefined) break;
        bindings[source.slot] = familyWith(family, label, term);
        return this.admits(source, term);
      }
      case 'node':
        return source.op === term.op && this.matchNode(source, term, bindings, waiting);
      case 'row':
        return source.op === term.op && this.matchRow(source, term, bindings, waiting);
      case 'extend': {
        const key = this.builder.build(source.key, bindings);
        if (key === undefined) break;
        const entry = mapEntry(term, key);
        return (
          entry?.name.op === key.op &&
          this.match(source.value, entry.value, bindings, waiting) &&
          this.match(source.map, mapWithout(term, key), bindings, waiting)
        );
      }
      case 'plug': {
        const context = bindings[source.context.slot];
        if (context === undefined) return waiting.push([source, term]) > 0;
        const focus = focusIn(framesIn(context), term);
        return focus !== undefined && this.match(source.filler, focus, bindings, waiting);
      }
      case 'computed':
        if (source.builtin === 'complement')
          return this.match(source.args[0], complement(term), bindings, waiting);
    }
    const built = this.builder.build(source, bindings);
    return built === undefined ? waiting.push([source, term]) > 0 : equal(built, term);
  }

  private admits(source: MetaPattern | MemberPattern, term: Term): boolean {
    return (
      admitsOp(source, term.op) &&
      (!source.termClass || this.oracle.belongs(source.termClass, term))
    );
  }

  private matchNode(
    source: NodePattern,
    original: Term,
    bindings: Bindings,
    waiting: Equation[],
  ): boolean {
    const { args, op } = source;
    const { apartFrom, lateBinders, ignoresHints, partial } = this.options;
    // Constructors go first, since asking whether a term is in a class may take long.
    for (let i = 0; i < args.length && !partial; i++)
      if (i !== op.hint && !admitsOp(args[i], original.args[i].op)) return false;
    let term = original;
    let unnamed: readonly number[] = NONE;
    if (op.binders.length > 0) {
      const names = op.binders.map((position) => this.builder.build(args[position], bindings));
      if (names.includes(undefined) && apartFrom)
        term = renameApart(term, (name) => isTaken(name, apartFrom, bindings));
      const renamed = withBinderNames(term, names);
      if (renamed === undefined) return false;
      term = renamed;
      if (lateBinders && names.includes(undefined)) {
        unnamed = op.binders.filter((_, i) => names[i] === undefined);
        const occurs = (position: number): boolean =>
          mentions(renamed.args[op.scope], textOf(renamed.args[position]));
        const named = args.map((arg, i) =>
          op.binders.includes(i) || arg.kind === 'constant' ? arg : constant(renamed.args[i]),
        );
        if (unnamed.some(occurs) || named.every((arg, i) => arg === args[i]))
          return waiting.push([source, original]) > 0;
        // The name of a binder that nothing refers to makes no difference to the rest.
        waiting.push([{ ...source, args: named }, renamed]);
      }
    }
    for (let i = 0; i < args.length; i++) {
      const ignored =
        i === op.hint
          ? ignoresHints || term.args[i] === ABSENT || isConstant(args[i], ABSENT)
          : unnamed.includes(i);
      if (!ignored && !this.match(args[i], term.args[i], bindings, waiting)) return false;
    }
    return true;
  }

  private matchRow(
    source: RowPattern,
    term: Term,
    bindings: Bindings,
    waiting: Equation[],
  ): boolean {
    const segments = source.segments.map((segment) => this.builder.entriesOf(segment, bindings));
    const open = source.segments.filter((_, i) => segments[i] === undefined);
    const entries = segments.flatMap((segment) => segment ?? []);
    const known = new Set(entries.map(([label]) => label));
    const rest = labelsOf(term).filter((label) => !known.has(label));
    let taken = 0;
    if (open.length > 0) {
      const key = keyOf(open[0]);
      if (open.length > 1 || key.kind !== 'meta') return waiting.push([source, term]) > 0;
      if (open[0].kind === 'entry' && rest.length !== 1) return false;
      bindings[key.slot] = open[0].kind === 'entry' ? rest[0] : node(key.op, rest);
      const family = familyIn(open[0]);
      if (
        family &&
        bindings[family.slot] === undefined &&
        rest.length > 0 &&
        !this.options.partial
      ) {
        // A whole family at once, which is linear in a long row.
        const members = term.args.filter((_, i) => !known.has(labelsOf(term)[i]));
        if (!members.every((member) => this.admits(family, member))) return false;
        bindings[family.slot] = node(FAMILY, members, undefined, rest);
        taken = rest.length;
      } else
        for (const entry of present(this.builder.entriesOf(open[0], bindings))) entries.push(entry);
    } else if (rest.length > 0) return false;
    return (
      taken + entries.length === term.args.length &&
      entries.every(([label, part]) => {
        const entry = rowEntry(term, label);
        return entry !== undefined && this.match(part, entry, bindings, waiting);
      })
    );
  }
}

const NONE: readonly number[] = [];

/** Whether a name is free in one of the terms, or is the value of a metavariable. */
export function isTaken(name: string, terms: readonly Term[], bindings: Bindings): boolean {
  return (
    terms.some((term) => mentions(term, name)) ||
    bindings.some((value) => value?.kind === 'name' && value.text === name)
  );
}

/** The same binder with the given names where there are any, or undefined if that would capture. */
function withBinderNames(original: Term, names: (Term | undefined)[]): Term | undefined {
  const wanted = (term: Term, i: number): boolean =>
    names[i] === undefined || textOf(names[i]) === textOf(term.args[term.op.binders[i]]);
  if (names.every((_, i) => wanted(original, i))) return original;
  // Rename apart first, since one binder may have the name that another is to get.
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
