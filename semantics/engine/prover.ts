// The plain search: a depth-first, goal-directed proof search that tries every rule on every goal.
// A goal is a judgment with a mode, which marks each argument as an input (`i`) or an output (`o`).
// To try a rule, the prover matches its conclusion against the inputs, runs its premises
// (premises.ts) and builds the outputs. A goal with no outputs ends at its first derivation.
//
// Recursion is handled as in tabled resolution, but a goal's table lasts only while the goal is
// open, that is, being solved. If an open goal comes up again, it gets the answers found so far,
// and the rules that led back to it are run again until they add none. With `a ⟶ b`, `b ⟶ c` and
//
//     More: x ⟶* z  if  x ⟶* y and y ⟶ z          Refl: x ⟶* x
//
// the goal `a ⟶* _` goes as follows. More asks for `a ⟶* _` again and gets nothing, and Refl gives
// `a`. Then More alone is run again. It adds `b`, next time `c`, and then nothing, which ends it.
//
// Every answer is derivable. The answers are all there are, up to the congruence and the choice of
// fresh names, unless the result has an `incompleteness`. A search that passes a limit throws.
//
// The work on a goal is a generator that yields subgoals and is resumed with their results, so
// that `run` can keep a deep derivation off the JavaScript stack. Two kinds of goal are handed on:
// those of the structural congruence or of a judgment closed under it (congruence/congruence.ts),
// and coinductive goals (coinduction.ts). The protected methods are where
// search/prover.ts adds its shortcuts.
import type { TermClass } from '../../rules/format';
import { checkpoint } from '../core/checkpoint';
import type { Derivation } from '../core/derivation';
import { LimitError, limits, present } from '../core/errors';
import type { JudgmentInfo, SortInfo } from '../core/grammar';
import { memoize } from '../core/memoize';
import { namingFor } from '../core/rules/binders';
import { brokenConvention } from '../core/rules/bound-names';
import type { Tables } from '../core/rules/conditions';
import {
  type Equation,
  equationsOf,
  Matcher,
  type Oracle,
  type Position,
} from '../core/rules/match';
import { admitsOp, type Bindings, slotOf } from '../core/rules/pattern';
import type { CompiledRule } from '../core/rules/rule';
import { hashWith } from '../core/terms/cell';
import { node, type Op, type Span, type Term, UNKNOWN } from '../core/terms/term';
import { print } from '../language/notation/layout';
import type { Theory } from '../language/theory';
import { coinduce, type HostSearch, isCoinductiveGoal, unsolvedCycle } from './coinduction';
import type { Congruence } from './congruence/congruence';
import { positionsOf } from './contexts';
import { isEntrywise } from './entrywise';
import {
  type Answer,
  type Asking,
  type Attempt,
  type Goal,
  goalOf,
  graver,
  type Incompleteness,
  isSameGoal,
  notKnown,
  type Result,
} from './goals';
import { Instantiator } from './instantiator';
import { isSameAnswer, newNamesOf, spelledAs } from './new-names';
import { type Instruction, instructionsFor } from './premise-order';
import { Application, type Branch, branchOf, PremiseRunner } from './premises';

export interface ProverOptions {
  /** Answers come with derivation trees. */
  readonly trees?: boolean;
  readonly tables: Tables;
  /** Absent if the grammar declares no structure. */
  readonly congruence?: () => Congruence;
  /** Told of each rule that is applied, class and side derivations included. */
  readonly onApply?: (rule: CompiledRule, args: readonly Term[]) => void;
  /** The same without the arguments, which compiled code can tell too. */
  readonly onFire?: (rule: CompiledRule) => void;
}

/** A goal that is being solved. If it comes up again meanwhile, it gives the answers it has so far. */
interface OpenGoal {
  readonly goal: Goal;
  readonly hash: number;
  readonly answers: Answer[];
  readonly negations: number;
  repeats: number;
  /** The rules that led back to it. */
  readonly recurring: CompiledRule[];
}

/** How many searches may be open inside each other, each on the JavaScript stack. */
const DEEPEST_SEARCH = 300;
/** So many open goals are scanned one by one. The rest are found by hash. */
const SHALLOW = 32;
const COMPARISONS_OF_A_GOAL = 8;

const BEYOND_HORIZON: Result = {
  answers: [],
  failure: undefined,
  incompleteness: { kind: 'gap', message: 'only short derivations were sought' },
};

export class Prover implements Oracle {
  runner: PremiseRunner = new PremiseRunner(this, new Instantiator(this));
  /** Grows whenever a result depends on more than its goal, so that it must not be kept. */
  unrepeatable = 0;
  /** How many goals may be tried for one question. */
  goalBudget: number = limits.plainGoals;
  /** No goal is tried below so many open ones. That gives some answers of a goal that has no end of them. */
  horizon = Infinity;
  private goalsLeft = 0;
  private searches = 0;
  private lastRule = '';
  private readonly open: OpenGoal[] = [];
  private readonly coinductive: Goal[] = [];
  /** The open goals past the first few, by hash, so that a deep search is not quadratic. */
  private readonly deep = new Map<number, OpenGoal[]>();
  private readonly orders = new Map<CompiledRule, Map<string, readonly Instruction[]>>();
  private readonly guided = new Map<JudgmentInfo, boolean>();
  private readonly entrywise = new Map<JudgmentInfo, boolean>();

  constructor(
    readonly theory: Theory,
    readonly options: ProverOptions,
  ) {}

  /** Whether a judgment holds with every argument given. Throws if that is not known. */
  holds(judgment: JudgmentInfo, args: readonly Term[]): boolean {
    const { answers, incompleteness } = this.ask(judgment, args);
    if (answers.length === 0 && incompleteness) throw notKnown(incompleteness);
    return answers.length > 0;
  }

  /** The answers that agree with `args`, in which an output may be `_`. */
  ask(judgment: JudgmentInfo, args: readonly Term[], rules?: readonly CompiledRule[]): Result {
    const { modes } = judgment.data;
    const usable = modes.filter((mode) =>
      args.every((arg, i) => arg !== UNKNOWN || mode[i] === 'o'),
    );
    const mode = usable.find((candidate) => !candidate.includes('o')) ?? usable.at(0) ?? modes[0];
    if (!mode.includes('o')) return this.solve(goalOf(judgment, mode, args, rules));
    const asked = args.map((arg, i) =>
      mode[i] === 'i' || this.isGuided(judgment) ? arg : UNKNOWN,
    );
    const { answers, failure, incompleteness } = this.solve(goalOf(judgment, mode, asked, rules));
    const { tables } = this.options;
    const agreeing = answers.flatMap((answer) => spelledAs(answer, mode, args, tables) ?? []);
    return { answers: agreeing, failure, incompleteness };
  }

  solve(goal: Goal): Result {
    return this.recall?.(goal) ?? this.run(this.task(goal));
  }

  /** Drives a computation, keeping its open goals on the heap. */
  run<T>(root: Asking<T>): T {
    const stack: Asking<unknown>[] = [root];
    const { open, coinductive, runner } = this;
    const [opened, solving, negations] = [open.length, coinductive.length, runner.negations];
    this.renewBudget();
    try {
      if (++this.searches > DEEPEST_SEARCH)
        throw this.limitReached(`${DEEPEST_SEARCH} searches inside each other`);
      let next: IteratorResult<Goal, unknown> = root.next();
      for (let asked = 0; ;) {
        if (
          this.options.trees &&
          (++asked > 4 * limits.treeNodes || stack.length > limits.treeDepth)
        )
          throw this.tooLarge();
        checkpoint(4);
        if (next.done) stack.pop();
        if (stack.length === 0) return next.value as T;
        const result: Result | undefined = next.done
          ? (next.value as Result)
          : stack.length > this.horizon
            ? BEYOND_HORIZON
            : this.recall?.(next.value);
        if (result) next = stack[stack.length - 1].next(result);
        else {
          if (stack.length > limits.proofDepth) throw this.tooDeep(limits.proofDepth);
          this.spend(1);
          const task = this.task(next.value as Goal);
          stack.push(task);
          next = task.next();
        }
      }
    } finally {
      // A search that was cut short leaves its goals open.
      this.searches--;
      while (open.length > opened) this.closeLast();
      if (stack.length > 0) [coinductive.length, runner.negations] = [solving, negations];
    }
  }

  /** Starts to count the goals of a question. False if one is under way. */
  renewBudget(): boolean {
    if (this.searches === 0) this.goalsLeft = this.goalBudget;
    return this.searches === 0;
  }

  spend(goals: number): void {
    if ((this.goalsLeft -= goals) < 0) throw this.exhausted();
  }

  tooDeep(depth: number, rule?: CompiledRule): LimitError {
    return this.limitReached(`${depth} goals inside each other`, rule?.name);
  }

  belongs(termClass: TermClass, term: Term): boolean {
    return this.holds(this.theory.grammar.judgment(termClass.judgment), [term]);
  }

  positions(root: Term, context: Op): readonly Position[] {
    return positionsOf(this, root, this.theory.contextRules(context));
  }

  /** Whether the rules of a judgment are told what the caller knows of its outputs. */
  isGuided(judgment: JudgmentInfo): boolean {
    return (
      this.guided.get(judgment) ??
      memoize(
        this.guided,
        judgment,
        () =>
          judgment.data.guided === true ||
          this.isClosed(judgment) ||
          this.theory.rulesOf(judgment).some(({ chosen }) => chosen.length > 0),
      )
    );
  }

  /** Whether a judgment is the congruence, or is closed under it. */
  isClosed(judgment: JudgmentInfo): boolean {
    const roles = this.congruenceFor(judgment.form.slots)?.roles;
    return (
      roles !== undefined &&
      (judgment === roles.congruence || roles.closureOf(judgment) !== undefined)
    );
  }

  get isInsideClosedGoal(): boolean {
    return this.open.some(({ goal }) => !goal.rules && this.isClosed(goal.judgment));
  }

  /** The congruence, if any of these has the sort that it is about. It is not loaded otherwise. */
  congruenceFor(sorted: readonly { readonly sort: SortInfo }[]): Congruence | undefined {
    const { structured } = this.theory;
    return sorted.some(({ sort }) => sort === structured) ? this.options.congruence?.() : undefined;
  }

  /** The tree of an answer that a prover without trees gave to this goal. */
  retrace(goal: Goal, { args }: Pick<Answer, 'args'>): Derivation {
    for (const answer of this.solve(goal).answers) {
      const same = spelledAs(answer, goal.mode, args, this.options.tables);
      if (same?.tree) return same.tree;
    }
    throw new Error('expected the same answer again');
  }

  /** The matcher for a rule's patterns. For the other arguments, see `namingFor`. */
  matcherFor(
    rule: CompiledRule,
    inputs?: readonly Term[],
    goal?: readonly Term[],
    open?: readonly Term[],
  ): Matcher {
    return new Matcher(this.theory.builder, this, {
      ...namingFor(rule, inputs, goal, open),
      lastEntry: this.isEntrywise(rule.judgment),
    });
  }

  isEntrywise(judgment: JudgmentInfo): boolean {
    return memoize(this.entrywise, judgment, () => isEntrywise(this.theory, judgment));
  }

  /** The result of a goal, where it needs no search. */
  protected recall?(goal: Goal): Result | undefined;

  private task(goal: Goal): Asking<Result> {
    if (!isCoinductiveGoal(this.theory, goal)) return this.derive(goal);
    const host: HostSearch = {
      once: (each) => this.tryRules(each, this.rulesFor(each)),
      recall: (each) => this.recall?.(each),
      keep: (each, result) => this.keep?.(each, result, this.unrepeatable),
      solving: this.coinductive,
    };
    return coinduce(this, host, goal);
  }

  protected derive(goal: Goal): Asking<Result> {
    return this.untilNoNewAnswers(goal);
  }

  protected rulesFor({ judgment, rules }: Goal): readonly CompiledRule[] {
    return rules ?? this.theory.rulesOf(judgment);
  }

  /** The slots that have values before a rule starts. */
  protected assumedSlots?(rule: CompiledRule): readonly number[];

  /** Offered each result to memoize, with the value that `unrepeatable` had when work on it began. */
  protected keep?(goal: Goal, result: Result, unrepeatable: number): void;

  protected exhausted(): LimitError {
    return new LimitError(
      'too-large',
      `the plain search cannot finish within ${this.goalBudget} goals: it was last in rule ${this.lastRule}`,
    );
  }

  protected limitReached(limit: string, rule = this.lastRule): LimitError {
    const where = rule ? `: it was last in rule ${rule}` : '';
    return new LimitError('endless', `the proof search reached its limit of ${limit}${where}`);
  }

  private tooLarge(): LimitError {
    return new LimitError(
      'too-large',
      `the tree is more than ${limits.treeDepth} deep or has more than ${limits.treeNodes} nodes; the search was last in rule ${this.lastRule}`,
    );
  }

  /** A goal may be among its own premises, so the rules that led back to it run again. */
  protected *untilNoNewAnswers(goal: Goal): Asking<Result> {
    const hash = goal.args.reduce(hashWith, goal.judgment.op.id);
    const earlier = this.openLike(goal, hash);
    if (earlier) return this.repeated(earlier);
    const closed = !goal.rules && this.isClosed(goal.judgment);
    for (const other of closed ? this.open : []) {
      const transfer = this.options.congruence?.().transfer(other.goal, goal);
      if (transfer) return this.repeated(other, transfer);
    }

    const self: OpenGoal = {
      goal,
      hash,
      answers: [],
      negations: this.runner.negations,
      repeats: 0,
      recurring: [],
    };
    if (this.open.push(self) > SHALLOW) memoize(this.deep, hash, () => []).push(self);
    const round = (rules: readonly CompiledRule[]): Asking<Result> =>
      closed ? this.tryArrangements(goal, self) : this.tryRules(goal, rules, self);
    let result = yield* round(this.rulesFor(goal));
    for (
      let known = 0;
      self.repeats > 0 && goal.mode.includes('o') && self.answers.length > known;
    ) {
      known = self.answers.length;
      if (known > this.horizon) {
        result = { ...result, incompleteness: BEYOND_HORIZON.incompleteness };
        break;
      }
      if (known > limits.repeatedAnswers)
        throw this.limitReached(`${limits.repeatedAnswers} answers to a goal that needs itself`);
      const again = yield* round(self.recurring);
      result = { ...again, incompleteness: graver(result.incompleteness, again.incompleteness) };
    }
    this.closeLast();
    // Its own repetitions are settled now.
    this.unrepeatable -= self.repeats;
    return result;
  }

  private openLike(goal: Goal, hash: number): OpenGoal | undefined {
    const { open } = this;
    const isSame = (other: OpenGoal): boolean =>
      other.hash === hash && isSameGoal(other.goal, goal);
    if (open.length <= SHALLOW) return open.find(isSame);
    return open.slice(0, SHALLOW).find(isSame) ?? this.deep.get(hash)?.find(isSame);
  }

  private closeLast(): void {
    const { hash } = present(this.open.pop());
    // A key that is deleted and set again and again makes a large Map slow, so keys go only together.
    if (this.open.length > SHALLOW) present(this.deep.get(hash)).pop();
    else if (this.open.length === SHALLOW) this.deep.clear();
  }

  private *tryArrangements(goal: Goal, { answers }: OpenGoal): Asking<Result> {
    const result = yield* present(this.options.congruence)().answers(
      goal,
      this.options.trees === true,
    );
    answers.splice(0, answers.length, ...result.answers);
    return result;
  }

  private repeated(earlier: OpenGoal, transfer = (answer: Answer): Answer => answer): Result {
    earlier.repeats++;
    this.unrepeatable++;
    const incompleteness: Incompleteness | undefined =
      earlier.negations < this.runner.negations
        ? {
            kind: 'gap',
            message: `\`${print(node(earlier.goal.judgment.op, earlier.goal.args))}\` depends on its own negation`,
            remedy: 'the rules give it no meaning',
          }
        : unsolvedCycle(earlier.goal);
    return { answers: earlier.answers.map(transfer), failure: undefined, incompleteness };
  }

  protected *tryRules(goal: Goal, rules: readonly CompiledRule[], self?: OpenGoal): Asking<Result> {
    const { unrepeatable } = this;
    const computes = goal.mode.includes('o');
    const answers = self?.answers ?? [];
    let attempt: Attempt | undefined;
    let incompleteness: Incompleteness | undefined;
    for (let i = 0; i < rules.length && (computes || answers.length === 0); i++) {
      const rule = rules[i];
      let branches = this.matchConclusion(rule, goal);
      if (branches.length === 0) continue;
      this.lastRule = rule.name;
      const repeats = self?.repeats;
      const instructions = this.instructionsFor(rule, goal.mode);
      const application = this.apply(rule, goal);
      if (instructions.length > 0)
        branches = yield* this.runner.follow(application, instructions, branches);
      if (self && self.repeats !== repeats && !self.recurring.includes(rule))
        self.recurring.push(rule);
      // Each answer is compared with those of the rounds before, which is most of the work if they have no end.
      if (self && self.repeats > 0)
        this.spend((branches.length * answers.length) / COMPARISONS_OF_A_GOAL);
      const failed = this.collect(rule, goal, branches, answers) ?? application.attempt;
      if (failed && (attempt === undefined || failed.progress > attempt.progress)) attempt = failed;
      incompleteness = graver(incompleteness, application.incompleteness);
    }
    const result =
      answers.length > 0
        ? { answers, failure: undefined, incompleteness: computes ? incompleteness : undefined }
        : { answers, failure: { goal, attempt }, incompleteness };
    this.keep?.(goal, result, unrepeatable);
    return result;
  }

  protected apply(rule: CompiledRule, { args, plan }: Goal): Application {
    const application = new Application(rule, args, plan);
    application.isGoal = true;
    const congruence = this.congruenceFor(rule.metavariables);
    application.note(congruence?.nonInvariance(rule));
    application.lifts = congruence?.liftedBy(rule);
    return application;
  }

  private instructionsFor(rule: CompiledRule, mode: string): readonly Instruction[] {
    return (
      this.orders.get(rule)?.get(mode) ??
      memoize(
        memoize(this.orders, rule, () => new Map<string, readonly Instruction[]>()),
        mode,
        () => instructionsFor(this.theory, rule, mode, this.assumedSlots?.(rule)),
      )
    );
  }

  protected matchConclusion(rule: CompiledRule, { judgment, mode, args, plan }: Goal): Branch[] {
    const equations: Equation[] = [];
    for (let i = 0; i < args.length; i++) {
      if (mode[i] !== 'i') continue;
      if (!admitsOp(rule.conclusion[i], args[i].op)) return [];
      equations.push([rule.conclusion[i], args[i]]);
    }
    const start = plan?.preset ?? new Array<undefined>(rule.metavariables.length);
    let found: Bindings[] = [];
    for (const { bindings, pending } of this.matcherFor(rule, args, args).advance(equations, start))
      if (pending.length === 0 || this.instructionsFor(rule, mode).at(0)?.kind === 'give up')
        found.push(bindings);
    if (mode.includes('o') && (judgment.data.guided || rule.chosen.length > 0)) {
      const guide = new Matcher(this.theory.builder, this, { partial: true });
      const known = equationsOf(rule.conclusion, args).filter((_, i) => mode[i] === 'o');
      found = found.flatMap((each) => guide.advance(known, each).map(({ bindings }) => bindings));
    }
    return found.map(branchOf);
  }

  /** Adds the new answers. Returns an attempt if the premises held but the result is undefined. */
  private collect(
    rule: CompiledRule,
    goal: Goal,
    branches: readonly Branch[],
    answers: Answer[],
  ): Attempt | undefined {
    let failed: Attempt | undefined;
    for (const branch of branches) {
      const answer = this.conclude(rule, goal, branch);
      if (answer === undefined)
        failed = {
          rule,
          bindings: branch.bindings,
          proved: branch.trees.flat(),
          progress: Infinity,
        };
      else if (
        !answers.some((other) => isSameAnswer(other, answer, goal.mode, this.options.tables))
      )
        answers.push(answer);
    }
    return failed;
  }

  private conclude(
    rule: CompiledRule,
    { judgment, mode, args }: Goal,
    branch: Branch,
  ): Answer | undefined {
    const { bindings, trees, inner } = branch;
    let span: Span | undefined;
    for (const arg of args) span ??= arg.span;
    const all = args.slice();
    for (let i = 0; i < all.length; i++) {
      const built =
        mode[i] === 'i' ? all[i] : this.theory.builder.build(rule.conclusion[i], bindings, span);
      if (built === undefined) return undefined;
      // The result of a function call takes the source position of the term that this rule is about.
      const placed =
        mode[i] === 'o' &&
        span &&
        built.kind === 'node' &&
        built.id === 0 &&
        isCalled(rule, i, bindings);
      all[i] = placed ? node(built.op, built.args, span) : built;
    }
    if (brokenConvention(rule, bindings, all)) return undefined;
    this.options.onApply?.(rule, all);
    this.options.onFire?.(rule);
    const tree = this.options.trees
      ? { rule: rule.name, conclusion: node(judgment.op, all), premises: trees.flat() }
      : undefined;
    return { args: all, rule, bindings, tree, inner, made: newNamesOf(rule, branch, all, mode) };
  }
}

/** Whether an argument of the conclusion is a new term from a call, whose result is named `#n`. */
function isCalled(
  { conclusion, metavariables }: CompiledRule,
  index: number,
  bindings: Bindings,
): boolean {
  const slot = slotOf(conclusion[index]);
  return (
    slot !== undefined &&
    metavariables[slot].name.startsWith('#') &&
    bindings.indexOf(bindings[slot]) === bindings.lastIndexOf(bindings[slot])
  );
}
