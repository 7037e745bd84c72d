// Classifies terms by what the rules can tell of them, with a bottom-up tree automaton whose
// transitions are built on demand. A term's summary says which classes, such as the values, it is
// in, which rules may apply to it, and which of its arguments are live: in evaluation position,
// with a possible redex inside. In the λ-calculus `(λx:bool. x) true` and `(λy:bool. y y) false`
// share one summary, by which Beta applies at the root.
//
// An opening is an argument position of a constructor that some filter (prefilter.ts) or frame
// looks at. The role of a term in an opening is a number for all that can be seen of it from there:
// which filters it passes, what they keep, and whether it is live. Each constructor has a decision
// tree that branches on the role in each of its openings and has a summary at each leaf. So the
// rules are asked only about the first term that reaches a leaf, and a term remembers its own
// summary.
//
// Precondition for sharing a summary: the roles settle which classes the term is in and which
// frames it fits. `isDecided` checks that, and otherwise the rules are asked about each such term.
import type { TermClass } from '../../../rules/format';
import { present } from '../../core/errors';
import { fillFromLeaves } from '../../core/leaves-up';
import { memoize } from '../../core/memoize';
import { admitsOp, type Bindings } from '../../core/rules/pattern';
import type { CompiledRule } from '../../core/rules/rule';
import { equal } from '../../core/terms/equality';
import type { Op, Term } from '../../core/terms/term';
import type { Theory } from '../../language/theory';
import type { FastProver } from '../prover';
import { certainly, Contraction, type Guard, guardOf } from './contraction';
import { type Filter, filtersIn, passes, Prefilter } from './prefilter';
import { type RedexPattern, redexPatternOf } from './redex-patterns';
import type { Survey } from './sites';

/** What the rules can tell of a term, short of its names and of what they only pass along. */
export class Summary {
  /** Its role in each opening where it has stood. */
  readonly roles: number[] = [];
  /** A bit for each class that it is in. */
  classes = 0;
  /** Whether a rule may apply to it, or in a context position inside it. */
  live = false;
  /** The one argument that is live, if no rule applies to the term itself. */
  onward: Opening | undefined = undefined;
  /** The one rule that may apply here or inside, if it is a contraction. */
  contraction: Contraction | undefined = undefined;

  /** If more than one step may be taken here or inside: each rule that may apply to the term itself, with its guard. */
  rivals: readonly (readonly [RedexPattern, Guard | undefined])[] | undefined = undefined;

  /** The rules that may apply to the term itself, and the arguments that are live. */
  rules: readonly CompiledRule[] = [];
  inside: readonly number[] = [];
  /** Whether one of the rules that may apply, here or inside, must see every frame. */
  showsAll = false;

  constructor(readonly owner: Summaries) {}
}

/** An argument of a constructor that some pattern looks at. */
export interface Opening {
  readonly id: number;
  readonly index: number;
  readonly filters: readonly Filter[];
  /** Whether a frame has its hole here. */
  readonly isHole: boolean;
  /** A role is a number for what the filters find. */
  readonly roles: Map<string, number>;
}

/** A node of a decision tree, which branches on the role of the next argument. */
class Decision {
  readonly next: Decision[] = [];
  summary: Summary | undefined = undefined;
}

interface Tree {
  readonly openings: readonly Opening[];
  readonly constants: readonly Term[];
  readonly root: Decision;
}

/** A smaller term is searched quickly enough from the root. */
export const NOTICEABLE_SIZE = 64;
export const FROM_THE_ROOT = 'each step searches its context from the top';
export const TAKES_RUNNING = 'can take a whole process that is still running';
/** Deeper terms are summarised from the leaves up. */
const DEEPEST = 200;
/** Only so many classes get a bit in `Summary.classes`. */
const MOST_CLASSES = 30;

function isInterned(kept: Bindings): boolean {
  return kept.every((value) => value?.id !== 0);
}

export class Summaries {
  private readonly trees: Tree[] = [];
  private readonly byId: Summary[] = [];
  private readonly classes: TermClass[] = [];
  /** The patterns that decide classes and frames, each with whether its filter does. */
  private readonly deciders: (readonly [Filter, isExact: () => boolean])[] = [];
  private readonly filters = new Map<Op, Filter[]>();
  private readonly holes = new Map<Op, number[]>();
  private openings = 0;
  /** The argument of a holder, as the rules see it that take it whole; and those that do, by its role there. */
  private readonly root: Opening;
  private readonly takers: (readonly CompiledRule[])[] = [];

  constructor(
    private readonly theory: Theory,
    private readonly patterns: readonly RedexPattern[],
    private readonly survey: Survey,
  ) {
    const { grammar } = theory;
    const filters = survey.wholes.map(
      ({ source }) => new Prefilter(grammar, undefined, source).filter,
    );
    filters.forEach((filter) => this.register(filter));
    this.root = { id: this.openings++, index: 0, filters, isHole: false, roles: new Map() };
    for (const { prefilter } of patterns) this.register(prefilter.filter);
    for (const { pattern, index } of theory.contextRules(present(survey.context)).frames) {
      const anything = {
        ...pattern.args[index],
        op: present(grammar.formOf(pattern.op)).slots[index].sort.op,
      };
      const { filter, exact } = new Prefilter(grammar, undefined, {
        ...pattern,
        args: pattern.args.with(index, anything),
      });
      memoize(this.holes, pattern.op, () => []).push(index);
      this.deciders.push([filter, () => exact]);
      this.register(filter);
    }
  }

  /** The prover is asked whatever is not yet known. No answer that is shared depends on its tables. */
  of(term: Term, prover: FastProver): Summary {
    return this.known(term) ?? this.summarise(term, prover, 0);
  }

  /** Whether a term that has been summarised is in a class. */
  membership(termClass: TermClass, term: Term): boolean | undefined {
    const summary = this.known(term);
    const bit = summary ? this.classes.indexOf(termClass) : -1;
    return summary && bit >= 0 && bit < MOST_CLASSES
      ? (summary.classes & (1 << bit)) !== 0
      : undefined;
  }

  roleOf(opening: Opening, term: Term, summary: Summary, prover: FastProver): number {
    return summary.roles[opening.id] ?? this.findRole(opening, term, summary, prover);
  }

  /** The summary of a term that is all that its part holds. If a rule may take that whole, it is a new one. */
  atRoot(term: Term, summary: Summary, prover: FastProver): Summary {
    const { root, survey } = this;
    if (root.filters.length === 0) return summary;
    const takers = (this.takers[this.roleOf(root, term, summary, prover)] ??= survey.wholes
      .filter((_, i) => passes(root.filters[i], term, [], prover))
      .map(({ rule }) => rule));
    if (takers.length === 0) return summary;
    if (summary.onward && term.size >= NOTICEABLE_SIZE)
      prover.options.onSlowPath({ rule: takers[0], why: TAKES_RUNNING }, FROM_THE_ROOT);
    return Object.assign(new Summary(this), {
      rules: [...summary.rules, ...takers],
      inside: summary.inside,
    });
  }

  private known(term: Term): Summary | undefined {
    if (term.id > 0) return this.byId[term.id];
    const summary = term.summary as Summary | undefined;
    return summary?.owner === this ? summary : undefined;
  }

  private summarise(term: Term, prover: FastProver, depth: number): Summary {
    if (term.id > 0) return (this.byId[term.id] = this.describe(term, prover, false));
    if (depth === DEEPEST) this.summariseInside(term, prover);
    const { openings, constants, root } = this.treeOf(term.op);
    let decision = root;
    for (let k = 0; k < openings.length; k++) {
      const arg = term.args[openings[k].index];
      const role = this.roleOf(
        openings[k],
        arg,
        this.known(arg) ?? this.summarise(arg, prover, depth + 1),
        prover,
      );
      decision = decision.next[role] ??= new Decision();
    }
    if (constants.length > 0)
      decision = decision.next[1 + constants.findIndex((each) => equal(each, term))] ??=
        new Decision();
    if (decision.summary) return (term.summary = decision.summary);
    const exact = this.isDecided(term, prover);
    const summary = this.describe(term, prover, exact);
    if (exact) decision.summary = summary;
    return (term.summary = summary);
  }

  private summariseInside(root: Term, prover: FastProver): void {
    const waitingParts = ({ op, args }: Term): Term[] =>
      this.treeOf(op)
        .openings.map(({ index }) => args[index])
        .filter((arg) => arg.id === 0 && !this.known(arg));
    fillFromLeaves(root, waitingParts, (term) => this.of(term, prover));
  }

  private findRole(
    { id, filters, isHole, roles }: Opening,
    term: Term,
    summary: Summary,
    prover: FastProver,
  ): number {
    const found = filters.map((filter) => {
      const kept: Bindings = [];
      return passes(filter, term, kept, prover) && kept.map((value) => value?.id).join();
    });
    const key = `${isHole && summary.live} ${found.join(' ')}`;
    return (summary.roles[id] = memoize(roles, key, () => roles.size));
  }

  /** Whether the roles of its arguments settle which classes a term is in and which frames it fits. */
  private isDecided(term: Term, prover: FastProver): boolean {
    return (
      !this.theory.grammar.sorts.get(term.op.sort)?.data.interned &&
      this.deciders.every(([filter, isExact]) => {
        const kept: Bindings = [];
        return !passes(filter, term, kept, prover) || (isExact() && isInterned(kept));
      })
    );
  }

  /** Asks the rules about one term. Unless the result is `shared`, it holds for that term alone. */
  private describe(term: Term, prover: FastProver, shared: boolean): Summary {
    const summary = new Summary(this);
    this.classes.slice(0, MOST_CLASSES).forEach((termClass, bit) => {
      if (term.op.sorts.has(termClass.sort) && prover.belongs(termClass, term))
        summary.classes |= 1 << bit;
    });
    const near = this.patterns.filter(({ source }) => admitsOp(source, term.op));
    const attempts = near.map((pattern) => this.attempt(pattern, term, prover));
    const here = attempts.flat();
    const inside = this.holes.has(term.op)
      ? prover
          .positionsFor(this.patterns[0].outer.judgment)
          .openParts(term, present(this.survey.context))
          .filter((index) => this.of(term.args[index], prover).live)
      : [];
    summary.rules = near.filter((_, i) => attempts[i].length > 0).map(({ outer }) => outer);
    summary.inside = inside;
    summary.showsAll =
      summary.rules.some((rule) => this.survey.opening.has(rule)) ||
      inside.some((index) => this.of(term.args[index], prover).showsAll);
    summary.live = here.length + inside.length > 0;
    if (here.length > 0 && here.length + inside.length > 1 && term.id === 0)
      summary.rivals = near.flatMap((pattern, i) =>
        attempts[i].map((each) => [pattern, each] as const),
      );
    if (here.length + inside.length !== 1 || term.id > 0) return summary;
    if (here.length > 0) summary.contraction = here[0] instanceof Contraction ? here[0] : undefined;
    // A name that is free in the hole must be free in the whole.
    else if (shared && inside[0] !== term.op.scope)
      summary.onward = this.treeOf(term.op).openings.find(({ index }) => index === inside[0]);
    return summary;
  }

  /** Nothing if the rule cannot apply; otherwise its guard, if it has one. */
  private attempt(pattern: RedexPattern, term: Term, prover: FastProver): (Guard | undefined)[] {
    const { rule, prefilter, stages } = pattern;
    const kept: Bindings = rule.metavariables.map(() => undefined);
    if (!passes(prefilter.filter, term, kept, prover)) return [];
    const branches = isInterned(kept)
      ? certainly(prover, rule, stages().early, kept, [])
      : undefined;
    if (branches?.length === 0) return [];
    if (branches?.length !== 1 || (branches[0].inner ?? branches[0].made)) return [undefined];
    return [guardOf(pattern, branches[0].bindings)];
  }

  private register(root: Filter): void {
    for (const filter of filtersIn(root)) {
      if (filter.kind === 'node') memoize(this.filters, filter.op, () => []).push(filter);
      else if (filter.kind === 'constant')
        memoize(this.filters, filter.term.op, () => []).push(filter);
      else if (filter.kind === 'meta' && filter.source.termClass)
        this.registerClass(filter.source.termClass);
    }
  }

  private registerClass(termClass: TermClass): void {
    const { theory } = this;
    if (this.classes.includes(termClass) || theory.grammar.sort(termClass.sort).data.interned)
      return;
    this.classes.push(termClass);
    for (const rule of theory.classRules(termClass)) {
      const { prefilter, stages } = redexPatternOf(theory, rule, 0, 'i');
      this.deciders.push([prefilter.filter, () => prefilter.exact && stages().late.length === 0]);
      this.register(prefilter.filter);
    }
  }

  private treeOf(op: Op): Tree {
    return (this.trees[op.id] ??= this.newTree(op));
  }

  private newTree(op: Op): Tree {
    const all = this.filters.get(op) ?? [];
    const rows = all.flatMap((filter) => (filter.kind === 'node' ? [filter.args] : []));
    const openings = Array.from(
      { length: Math.max(0, ...rows.map(({ length }) => length)) },
      (_, index) => ({
        index,
        filters: rows
          .flatMap((args) => args.slice(index, index + 1))
          .filter(({ kind }) => kind !== 'any'),
        isHole: this.holes.get(op)?.includes(index) === true,
      }),
    )
      .filter(({ filters, isHole }) => isHole || filters.length > 0)
      .map(({ index, filters, isHole }) => ({
        id: this.openings++,
        index,
        filters,
        isHole,
        roles: new Map(),
      }));
    const constants = all.flatMap((filter) => (filter.kind === 'constant' ? [filter.term] : []));
    return { openings, constants, root: new Decision() };
  }
}
