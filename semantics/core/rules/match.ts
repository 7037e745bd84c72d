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
// A binder, also one in the frames of a context, is renamed apart from the names in use as it is
// matched (bound-names.ts). If its metavariable already has a value, it is renamed to that, and the
// match fails if that would capture a name. The caller's bindings are never changed. Whether a term
// is in a class, such as the values, and where a context may have its hole, are defined by rules,
// so the matcher asks an `Oracle`.
import type { TermClass } from '../../../rules/format';
import { present } from '../errors';
import { FAMILY } from '../grammar';
import { mapEntries, mapEntry, mapWithout, rowEntry } from '../terms/collections';
import { equal } from '../terms/equality';
import { renameApart } from '../terms/substitution';
import {
  ABSENT,
  complement,
  type Frame,
  labelsOf,
  node,
  type Op,
  type Term,
  UNKNOWN,
} from '../terms/term';
import { contextApart, focusIn, framesAround, isTaken, withBinderNames } from './binders';
import { type Builder, familyWith, isPartial } from './build';
import {
  admitsOp,
  type Bindings,
  familyIn,
  isConstant,
  keyOf,
  type MemberPattern,
  type MetaPattern,
  type NodePattern,
  type Pattern,
  type RowPattern,
  slotOf,
  slotsBoundBy,
  subpatterns,
} from './pattern';

/** A subterm in a position that the context rules allow. */
export interface Position {
  readonly frames: Frame | null;
  readonly focus: Term;
  /** Whether a frame binds names around the focus. */
  readonly isUnderBinder: boolean;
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
  /** For the slot of a binder that need not be apart: the names in use that it may have as well. */
  readonly mayBeNamed?: (slot: number, bindings: Bindings) => readonly Term[] | undefined;
  /** The families of binders whose members may keep one spelling. */
  readonly separate?: readonly number[];
  /** The terms may contain `_`, which matches anything and binds nothing. */
  readonly partial?: boolean;
}

export function equationsOf(patterns: readonly Pattern[], terms: readonly Term[]): Equation[] {
  return patterns.map((source, i) => [source, terms[i]]);
}

/** A given binder waits for the other equations that have its name, since they may bind that name themselves. */
function namedElsewhereLast(equations: readonly Equation[]): Equation[] {
  const waits = ([source]: Equation): boolean => {
    const own = source.kind === 'node' ? source.op.binders.map((i) => slotOf(source.args[i])) : [];
    return equations.some(
      ([other]) => other !== source && slotsBoundBy(other).some((slot) => own.includes(slot)),
    );
  };
  return equations.toSorted((a, b) => Number(waits(a)) - Number(waits(b)));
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
    for (const equation of this.options.mayBeNamed ? namedElsewhereLast(pending) : pending) {
      const choices =
        this.partsFirst(equation, pending, bindings) ?? this.choices(equation, bindings);
      if (choices === undefined) continue;
      const rest = pending.filter((other) => other !== equation);
      for (const choice of choices)
        this.advance(rest.length > 0 ? [...choice, ...rest] : choice, bindings, found);
      return found;
    }
    found.push({ bindings, pending });
    return found;
  }

  /** A given binder also waits for the parts of its own form that have its name, as in `let x = E[x] in e`. */
  private partsFirst(
    [source, term]: Equation,
    pending: readonly Equation[],
    bindings: Bindings,
  ): Equation[][] | undefined {
    const open = source.kind === 'node' && this.openBinder(source, bindings);
    if (!open) return undefined;
    const { args, op } = source;
    const parts = equationsOf(args, term.args).filter(
      ([part], i) =>
        i !== op.scope &&
        !op.binders.includes(i) &&
        slotsBoundBy(part).includes(slotOf(args[open[0]]) ?? -1) &&
        !pending.some(([other]) => subpatterns([part]).includes(other)),
    );
    return parts.length > 0 ? [[...parts, [source, term]]] : undefined;
  }

  /** The alternatives of an equation that can be met in several ways. */
  private choices([source, term]: Equation, bindings: Bindings): Equation[][] | undefined {
    const some = <T>(items: readonly T[]): readonly T[] =>
      this.options.lastEntry ? items.slice(-1) : items.toReversed();
    switch (source.kind) {
      case 'plug': {
        const { context, filler } = source;
        if (bindings[context.slot]) return undefined;
        const { apartFrom = [term] } = this.options;
        return this.oracle.positions(term, context.op).map(({ frames, focus, isUnderBinder }) => {
          const value =
            frames && isUnderBinder
              ? contextApart(context.op, frames, (name) => isTaken(name, apartFrom, bindings))
              : node(context.op, [focus], focus.span, frames);
          return [
            [context, value],
            [filler, value.args[0]],
          ];
        });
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

  /** The first binder that has no name yet and need not be apart, with the names that it may have. */
  private openBinder(
    { op, args }: NodePattern,
    bindings: Bindings,
  ): [position: number, names: readonly Term[]] | undefined {
    const { mayBeNamed } = this.options;
    for (const position of mayBeNamed ? op.binders : []) {
      const [slot] = slotsBoundBy(args[position]);
      const names = !this.builder.build(args[position], bindings) && mayBeNamed?.(slot, bindings);
      if (names) return [position, names.filter((name) => name.op === args[position].op)];
    }
    return undefined;
  }

  private binderChoices(source: NodePattern, term: Term, bindings: Bindings): Equation[][] {
    const open = this.openBinder(source, bindings);
    if (open === undefined) return [[[source, term]]];
    const [position, names] = open;
    const apart = this.renamedApart(source, term, bindings).args[position];
    return [apart, ...names].map((name) => [
      [source.args[position], name],
      [source, term],
    ]);
  }

  private renamedApart({ op, args }: NodePattern, term: Term, bindings: Bindings): Term {
    const { apartFrom = [term], separate } = this.options;
    const first = args[op.binders[0]];
    const isAlone = first.kind === 'member' && op.binders.length === 1;
    const family = isAlone && separate?.includes(first.slot) ? first.slot : -1;
    return renameApart(term, (name) => isTaken(name, apartFrom, bindings, family));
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
        const focus = focusIn(framesAround(context), term);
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
    const { ignoresHints, partial } = this.options;
    // Constructors go first, since asking whether a term is in a class may take long.
    for (let i = 0; i < args.length && !partial; i++)
      if (i !== op.hint && !admitsOp(args[i], original.args[i].op)) return false;
    let term: Term | undefined = original;
    if (op.binders.length > 0) {
      if (this.openBinder(source, bindings)) return waiting.push([source, term]) > 0;
      const names = op.binders.map((position) => this.builder.build(args[position], bindings));
      if (names.includes(undefined) && !partial) term = this.renamedApart(source, term, bindings);
      term = withBinderNames(term, names);
      if (term === undefined) return false;
    }
    for (let i = 0; i < args.length; i++) {
      const isIgnored =
        i === op.hint && (ignoresHints || term.args[i] === ABSENT || isConstant(args[i], ABSENT));
      if (!isIgnored && !this.match(args[i], term.args[i], bindings, waiting)) return false;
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
