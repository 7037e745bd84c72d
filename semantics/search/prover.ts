// The prover with shortcuts. It extends the plain search (engine/prover.ts), and these shortcuts
// have no precondition:
// - Rules are indexed by constructor, and tried only where `Classes.fits` allows.
// - Results are memoized: those of goals about interned terms, and those of the judgments in
//   `memoized`. A result is kept only if it is complete and depends on nothing but its goal.
// - A goal that is smaller than the one it serves is not looked for among the open goals. Every loop
//   has a goal that is not, and is caught there.
//
// A rule that recurs over the entries of a row or a map takes them in one order only, if the order
// is known not to matter (engine/entrywise.ts, or the metatheory is assumed). Otherwise it tries
// every order, but past `MOST_ORDERED` entries it takes one and the result is marked incomplete.
//
// The other shortcuts have files of their own, which state their preconditions.
import type { TermClass } from '../../rules/format';
import { type LimitError, limits } from '../core/errors';
import type { JudgmentInfo } from '../core/grammar';
import { memoize } from '../core/memoize';
import { namingFor } from '../core/rules/binders';
import { Matcher } from '../core/rules/match';
import type { CompiledRule } from '../core/rules/rule';
import { equal } from '../core/terms/equality';
import { values } from '../core/terms/name-map';
import { type Term, UNKNOWN } from '../core/terms/term';
import type { Asking, Goal, Result } from '../engine/goals';
import { typeSlots } from '../engine/premise-order';
import type { Application, Branch, PremiseRunner } from '../engine/premises';
import { Prover, type ProverOptions } from '../engine/prover';
import type { Theory } from '../language/theory';
import { Classes } from './classes';
import { ClosedGoals } from './closed-goals';
import { Executor } from './compiler/executor';
import { inferPremise } from './inference/infer';
import { Positions } from './positions';
import { FastPremiseRunner, MemoizingInstantiator } from './premises';
import { recursOverEntries } from './recursion';
import { RuleIndex, withoutSubsumed } from './rule-index';
import { SharedSplits } from './shared-splits';

export interface FastOptions extends ProverOptions {
  /** Judgments whose results are kept on their subject, for callers who ask about similar terms. */
  readonly memoized?: readonly string[];
  /** Whether the rules behind a judgment are ones for which its usual guesses are known to be best. */
  readonly assumesMetatheory?: (judgment: JudgmentInfo) => boolean;
  /** No slow path is blamed on such a rule. */
  readonly isBuiltIn?: (rule: CompiledRule) => boolean;
  /** How many goals of a judgment are interpreted before it is compiled. */
  readonly warmUp?: number;
  readonly onSlowPath: (obstacle: Obstacle, instead: string) => void;
}

/** Why the precondition of a shortcut fails. With a rule, `why` continues a sentence about it. */
export interface Obstacle {
  readonly rule?: CompiledRule;
  readonly why: string;
}

export function obstacleText({ rule, why }: Obstacle): string {
  return rule ? `rule ${rule.name} ${why}` : why;
}

/** What is kept for one judgment in one mode. */
interface Table {
  readonly index: RuleIndex;
  readonly memo: Map<number | string, Result>;
  readonly bySubject: WeakMap<Term, [Goal, Result][]> | undefined;
}

/** A rule that recurs over the entries of a row or map tries every order of at most so many. */
const MOST_ORDERED = 5;
/** The interpreter is worth a note once it has taken so many goals. */
const NOTICEABLE_GOALS = 20_000;
/** Or once it has been handed so many whole questions. */
const NOTICEABLE_QUESTIONS = 16;

export class FastProver extends Prover {
  override runner: PremiseRunner = new FastPremiseRunner(this, new MemoizingInstantiator(this));
  readonly classes = new Classes(this, (termClass, term) => this.isMember(termClass, term));
  override goalBudget = limits.proofGoals;
  private readonly tables = new Map<number, Table>();
  private readonly positionTables = new Map<JudgmentInfo, Positions>();
  private readonly closedGoals = new ClosedGoals(this);
  private readonly splits: SharedSplits | undefined;
  readonly executor: Executor | undefined;
  private givenUp: Obstacle | undefined;
  private interpretedGoals = 0;
  private handedBack = 0;
  private readonly matchers = new Map<CompiledRule, Matcher>();

  constructor(
    theory: Theory,
    override readonly options: FastOptions,
  ) {
    super(theory, options);
    this.splits = options.trees ? new SharedSplits() : undefined;
    this.executor = Executor.for(this);
  }

  override belongs(termClass: TermClass, term: Term): boolean {
    return this.classes.belongs(termClass, term);
  }

  /** The rules that could conclude something about these inputs, in the usual mode. */
  candidates(judgment: JudgmentInfo, args: readonly Term[]): readonly CompiledRule[] {
    const { index } = this.tableOf(judgment, judgment.data.modes[0]);
    return args[index.position] === UNKNOWN ? index.rules : index.candidates(args);
  }

  positionsFor(judgment: JudgmentInfo): Positions {
    return memoize(this.positionTables, judgment, () => new Positions(this, judgment));
  }

  override matcherFor(
    rule: CompiledRule,
    inputs?: readonly Term[],
    goal?: readonly Term[],
    open?: readonly Term[],
  ): Matcher {
    const shared = !inputs || (!this.theory.opensBinders(rule) && !recursOverEntries(rule));
    const known = shared ? this.matchers.get(rule) : undefined;
    if (known) return known;
    const lastEntry =
      this.isEntrywise(rule.judgment) || (!shared && this.takesOneOrder(rule, inputs));
    // Spreading the options here would take a tenth of the time of a big step.
    const { apartFrom, mayBeNamed, separate } = namingFor(
      rule,
      shared ? undefined : inputs,
      goal,
      open,
    );
    const options = { apartFrom, mayBeNamed, separate, lastEntry };
    const matcher = new Matcher(this.theory.builder, this.positionsFor(rule.judgment), options);
    if (shared) this.matchers.set(rule, matcher);
    return matcher;
  }

  /** One rule is interpreted for one goal. Only many of those are worth a note. */
  onInterpreted(obstacle: Obstacle, withAllBelow: boolean): void {
    if (obstacle.rule && this.options.isBuiltIn?.(obstacle.rule)) return;
    if (withAllBelow) this.onGivenUp(obstacle);
    if (++this.interpretedGoals === NOTICEABLE_GOALS)
      this.options.onSlowPath(obstacle, 'it is interpreted');
  }

  /** Compiled code has given up one question. */
  onHandedBack(obstacle: Obstacle): void {
    if (
      obstacle.rule &&
      !this.options.isBuiltIn?.(obstacle.rule) &&
      ++this.handedBack === NOTICEABLE_QUESTIONS
    )
      this.options.onSlowPath(obstacle, 'the rules are interpreted');
  }

  /** A whole judgment is interpreted from now on. */
  onGivenUp(obstacle: Obstacle): void {
    this.givenUp ??= obstacle;
  }

  override spend(goals: number): void {
    super.spend(goals);
    if (this.givenUp && goals === 1 && ++this.interpretedGoals === NOTICEABLE_GOALS)
      this.options.onSlowPath(this.givenUp, 'the rules are interpreted');
  }

  assumesMetatheory(judgment: JudgmentInfo): boolean {
    return this.options.assumesMetatheory?.(judgment) === true;
  }

  /** Whether only one order of the entries is tried. `apply` notes when that may lose answers. */
  private takesOneOrder(rule: CompiledRule, inputs: readonly Term[]): boolean {
    const entries = (term: Term): number =>
      term.kind === 'map'
        ? values(term.entries).length
        : term.kind === 'row'
          ? term.args.length
          : 0;
    return (
      recursOverEntries(rule) &&
      (this.assumesMetatheory(rule.judgment) ||
        inputs
          .flatMap((input) => [input, ...input.args])
          .some((term) => entries(term) > MOST_ORDERED))
    );
  }

  protected override apply(rule: CompiledRule, goal: Goal): Application {
    const application = super.apply(rule, goal);
    if (
      this.takesOneOrder(rule, goal.args) &&
      !this.isEntrywise(rule.judgment) &&
      !this.assumesMetatheory(rule.judgment)
    )
      application.note({
        kind: 'gap',
        message: `rule ${rule.name} can take the entries in any order, and only one was tried`,
        remedy: 'the plain search tries them all',
      });
    return application;
  }

  protected override derive(goal: Goal): Asking<Result> {
    if (!goal.rules && this.isClosed(goal.judgment))
      return this.closedGoals.solve(goal, super.derive(goal));
    return goal.plan || goal.isSmaller
      ? this.tryRules(goal, this.rulesFor(goal))
      : super.derive(goal);
  }

  protected override rulesFor({
    judgment,
    mode,
    args,
    rules,
    plan,
  }: Goal): readonly CompiledRule[] {
    return plan ? [plan.rule] : (rules ?? this.tableOf(judgment, mode).index.candidates(args));
  }

  protected override assumedSlots(rule: CompiledRule): readonly number[] {
    return typeSlots(rule);
  }

  override isGuided(judgment: JudgmentInfo): boolean {
    return judgment.data.subsumption !== undefined || super.isGuided(judgment);
  }

  protected override exhausted(): LimitError {
    return this.limitReached(`${this.goalBudget} goals`);
  }

  protected override matchConclusion(rule: CompiledRule, goal: Goal): Branch[] {
    const { mode, args } = goal;
    for (let i = 0; i < args.length; i++)
      if (mode[i] === 'i' && !this.classes.fits(rule.conclusion[i], args[i])) return [];
    return super.matchConclusion(rule, goal);
  }

  protected override recall(goal: Goal): Result | undefined {
    const { judgment, mode, plan, rules } = goal;
    if (judgment.data.subsumption && !plan && !rules) return inferPremise(this, goal);
    const key = memoKey(goal);
    if (key === undefined && this.options.memoized === undefined)
      return this.splits?.recall(goal) ?? (plan || rules ? undefined : this.executor?.solve(goal));
    const { memo, bySubject } = this.tableOf(judgment, mode);
    if (key !== undefined) return memo.get(key);
    for (const [other, result] of (rules ? undefined : bySubject?.get(subjectOf(goal))) ?? [])
      if (other.plan?.type === plan?.type && other.args.every((arg, i) => equal(arg, goal.args[i])))
        return result;
    return undefined;
  }

  protected override keep(goal: Goal, result: Result, unrepeatable: number): void {
    if (result.incompleteness || unrepeatable !== this.unrepeatable) return;
    const key = memoKey(goal);
    if (key === undefined && this.options.memoized === undefined)
      return this.splits?.keep(goal, result);
    const { memo, bySubject } = this.tableOf(goal.judgment, goal.mode);
    if (key !== undefined) memo.set(key, result);
    // A plan that fails says nothing about other plans.
    else if (bySubject && !goal.rules && (!goal.plan || result.answers.length > 0))
      memoize(bySubject, subjectOf(goal), () => []).push([goal, result]);
  }

  /** Most terms fit no rule of a class, and need no search. */
  private isMember(termClass: TermClass, term: Term): boolean {
    const judgment = this.theory.grammar.judgment(termClass.judgment);
    const mayFit = ({ conclusion: [source] }: CompiledRule): boolean =>
      source.kind === 'meta' || this.classes.fits(source, term);
    return this.candidates(judgment, [term]).some(mayFit) && super.belongs(termClass, term);
  }

  private tableOf(judgment: JudgmentInfo, mode: string): Table {
    const key = 64 * judgment.op.id + judgment.data.modes.indexOf(mode);
    let table = this.tables.get(key);
    if (table === undefined) {
      const all = this.theory.rulesOf(judgment);
      // Two rules for one form would make inference guess.
      const rules = judgment.data.subsumption ? withoutSubsumed(all) : all;
      table = {
        index: new RuleIndex(rules, mode),

        memo: new Map(),
        bySubject: this.options.memoized?.includes(judgment.name) ? new WeakMap() : undefined,
      };
      this.tables.set(key, table);
    }
    return table;
  }
}

function subjectOf({ args }: Goal): Term {
  return args.find((arg) => arg.id === 0 && arg.kind !== 'map') ?? args[0];
}

/** Goals about interned terms alone are memoized, by the ids of those terms. */
function memoKey({ args, plan, rules }: Goal): number | string | undefined {
  if (plan || rules) return undefined;
  let key = 0;
  let fits = true;
  for (let i = 0; i < args.length; i++) {
    const { id } = args[i];
    if (id === 0) return undefined;
    fits &&= id < 2 ** 17 && i < 3;
    key = key * 2 ** 17 + id;
  }
  return fits ? key : args.map(({ id }) => id).join();
}
