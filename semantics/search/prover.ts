import { LimitError, limits } from '../kernel/errors';
import type { Answer, Asking, Attempt, Goal, Result } from '../kernel/plain/goals';
import { FAMILY } from '../kernel/rules/build';
import type { Calculus } from '../kernel/rules/calculus';
import type { CompiledRule } from '../kernel/rules/compile';
import type { Tables } from '../kernel/rules/conditions';
import { Matcher, type Equation } from '../kernel/rules/match';
import type { Bindings } from '../kernel/rules/pattern';
import type { Step } from '../kernel/rules/premise-order';
import type { JudgmentInfo } from '../kernel/syntax/grammar';
import { mentions, rowEntry } from '../kernel/terms/collections';
import { equal } from '../kernel/terms/equality';
import { node, UNKNOWN, type Span, type Term } from '../kernel/terms/term';
import { Marks } from './marks';
import { PremiseRunner, type Branch } from './premises';
import { programOf, RuleIndex } from './programs';
import { Classes, Positions } from './shapes';

export interface ProverOptions {
  /** Answers come with derivation trees. */
  readonly trees?: boolean;
  readonly tables?: Tables;
  /** Judgments whose results are kept on their subject, for callers who ask about similar terms. */
  readonly remember?: readonly string[];
  /** Told of each rule that is applied, class and side derivations included. */
  readonly onApply?: (rule: CompiledRule, args: readonly Term[]) => void;
}

/** What is kept for one judgment in one mode. */
interface Table {
  readonly index: RuleIndex;
  readonly programs: Map<CompiledRule, readonly Step[]>;
  readonly memo: Map<number | string, Result>;
  readonly bySubject: WeakMap<Term, [Goal, Result][]> | undefined;
  readonly positions: Positions;
  readonly matcher: Matcher;
}

/** How many searches may be open inside each other, each on the JavaScript stack. */
const DEEPEST_SEARCH = 150;

/** Finds every answer to a goal by running the rules in the goal's mode. */
export class Prover {
  readonly classes: Classes;
  readonly runner: PremiseRunner;
  private readonly tables = new Map<number, Table>();
  private readonly positions = new Map<JudgmentInfo, Positions>();
  private searches = 0;
  private lastRule = '';

  constructor(
    readonly calculus: Calculus,
    readonly options: ProverOptions = {},
  ) {
    this.runner = new PremiseRunner(this);
    this.classes = new Classes(new Marks(), (termClass, term) =>
      this.isMember(calculus.grammar.judgment(termClass.judgment), term),
    );
  }

  /** Whether a judgment holds with every argument given. */
  holds(judgment: JudgmentInfo, args: readonly Term[]): boolean {
    return this.ask(judgment, args).answers.length > 0;
  }

  /** The answers that agree with `args`, in which an output may be `_`. */
  ask(judgment: JudgmentInfo, args: readonly Term[], rules?: readonly CompiledRule[]): Result {
    const { modes, guided } = judgment.data;
    const usable = modes.filter((mode) =>
      args.every((arg, i) => arg !== UNKNOWN || mode[i] === 'o'),
    );
    const mode = usable.find((candidate) => !candidate.includes('o')) ?? usable.at(0) ?? modes[0];
    const result = this.solve({
      judgment,
      mode,
      args: args.map((arg, i) => (mode[i] === 'i' || guided ? arg : UNKNOWN)),
      plan: undefined,
      rules,
    });
    const answers = result.answers.filter((answer) =>
      args.every((arg, i) => mode[i] === 'i' || arg === UNKNOWN || equal(arg, answer.args[i])),
    );
    return { answers, failure: result.failure };
  }

  solve(goal: Goal): Result {
    return this.recall(goal) ?? this.run(this.tryRules(goal));
  }

  /** Drives a computation, keeping its open goals on the heap. */
  run<T>(root: Asking<T>): T {
    const stack: Asking<unknown>[] = [root];
    try {
      if (++this.searches > DEEPEST_SEARCH) throw this.endless();
      let step: IteratorResult<Goal, unknown> = root.next();
      for (let goals = 0, asked = 0; ;) {
        let result = step.done ? (step.value as Result) : this.recall(step.value);
        if (
          this.options.trees &&
          (++asked > 4 * limits.treeNodes || stack.length > limits.treeDepth)
        )
          throw this.tooLarge();
        if (step.done) stack.pop();
        else if (result === undefined) {
          if (stack.length > limits.proofDepth || ++goals > limits.proofGoals) throw this.endless();
          const task = this.tryRules(step.value);
          stack.push(task);
          step = task.next();
          continue;
        }
        if (stack.length === 0) return step.value as T;
        result ??= { answers: [], failure: undefined };
        step = stack[stack.length - 1].next(result);
      }
    } finally {
      this.searches--;
    }
  }

  /** The rules that could conclude something about these inputs, in the usual mode. */
  candidates(judgment: JudgmentInfo, args: readonly Term[]): readonly CompiledRule[] {
    const { index } = this.tableOf(judgment, judgment.data.modes[0]);
    return args[index.position] === UNKNOWN
      ? this.calculus.rulesOf(judgment)
      : index.candidates(args);
  }

  positionsFor(judgment: JudgmentInfo): Positions {
    const positions =
      this.positions.get(judgment) ?? new Positions(this.calculus, this.classes, judgment);
    this.positions.set(judgment, positions);
    return positions;
  }

  /** The matcher for a rule's conclusion; it keeps bound names apart from those in `inputs`. */
  matcherFor(rule: CompiledRule, inputs?: readonly Term[]): Matcher {
    const { positions, matcher } = this.tableOf(rule.judgment, rule.judgment.data.modes[0]);
    if (!rule.opensBinders || inputs === undefined) return matcher;
    return new Matcher(this.calculus.builder, positions, {
      clashes: (name) => inputs.some((input) => mentions(input, name)),
    });
  }

  /** Most terms fit no rule of a class, and need no search. */
  private isMember(judgment: JudgmentInfo, term: Term): boolean {
    const fitting = this.candidates(judgment, [term]).some((rule) =>
      this.classes.fits(rule.conclusion[0], term),
    );
    return (
      fitting &&
      this.solve({ judgment, mode: 'i', args: [term], plan: undefined, rules: undefined }).answers
        .length > 0
    );
  }

  private tooLarge(): LimitError {
    return new LimitError(
      'too-large',
      `the tree is more than ${limits.treeDepth} deep or has more than ${limits.treeNodes} nodes; the search was last in rule ${this.lastRule}`,
    );
  }

  private endless(): LimitError {
    return new LimitError(
      'endless',
      `the proof search does not end: it was last in rule ${this.lastRule}`,
    );
  }

  private tableOf(judgment: JudgmentInfo, mode: string): Table {
    const key = 64 * judgment.op.id + judgment.data.modes.indexOf(mode);
    let table = this.tables.get(key);
    if (table === undefined) {
      const positions = this.positionsFor(judgment);
      const index = new RuleIndex(this.calculus.rulesOf(judgment), mode);
      const bySubject = this.options.remember?.includes(judgment.name)
        ? new WeakMap<Term, [Goal, Result][]>()
        : undefined;
      table = {
        index,
        positions,
        bySubject,
        programs: new Map(),
        memo: new Map(),
        matcher: new Matcher(this.calculus.builder, positions),
      };
      this.tables.set(key, table);
    }
    return table;
  }

  private recall(goal: Goal): Result | undefined {
    const key = memoKey(goal);
    if (key === undefined && this.options.remember === undefined) return undefined;
    const { memo, bySubject } = this.tableOf(goal.judgment, goal.mode);
    if (key !== undefined) return memo.get(key);
    for (const [{ args, plan }, result] of (goal.rules
      ? undefined
      : bySubject?.get(subjectOf(goal))) ?? []) {
      if (plan?.type === goal.plan?.type && args.every((arg, i) => equal(arg, goal.args[i])))
        return result;
    }
    return undefined;
  }

  private remember(goal: Goal, result: Result, { memo, bySubject }: Table): Result {
    const key = memoKey(goal);
    const { plan, rules } = goal;
    if (key !== undefined) memo.set(key, result);
    // A plan that fails says nothing about other plans.
    else if (bySubject && !rules && (!plan || result.answers.length > 0)) {
      const known = bySubject.get(subjectOf(goal)) ?? [];
      if (known.push([goal, result]) === 1) bySubject.set(subjectOf(goal), known);
    }
    return result;
  }

  private *tryRules(goal: Goal): Asking<Result> {
    const table = this.tableOf(goal.judgment, goal.mode);
    const rules = goal.plan ? [goal.plan.rule] : (goal.rules ?? table.index.candidates(goal.args));
    const answers: Answer[] = [];
    let attempt: Attempt | undefined;
    for (let i = 0; i < rules.length && (answers.length === 0 || goal.mode.includes('o')); i++) {
      const rule = rules[i];
      const start = this.matchConclusion(rule, goal, table);
      if (start.length === 0) continue;
      const steps = this.programOf(rule, goal.mode, table);
      const run =
        steps.length === 0
          ? { branches: start, attempt: undefined }
          : yield* this.runner.runSteps(rule, steps, start, goal.args, goal.plan);
      const failed = this.collect(rule, goal, run.branches, answers) ?? run.attempt;
      if (failed && (attempt === undefined || failed.progress > attempt.progress)) attempt = failed;
    }
    return this.remember(
      goal,
      { answers, failure: answers.length > 0 ? undefined : { goal, attempt } },
      table,
    );
  }

  private programOf(rule: CompiledRule, mode: string, { programs }: Table): readonly Step[] {
    this.lastRule = rule.name;
    let steps = programs.get(rule);
    if (steps === undefined) programs.set(rule, (steps = programOf(this.calculus, rule, mode)));
    return steps;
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
      else if (!answers.some((other) => other.args.every((arg, i) => equal(arg, answer.args[i]))))
        answers.push(answer);
    }
    return failed;
  }

  private matchConclusion(
    rule: CompiledRule,
    { judgment, mode, args, plan }: Goal,
    table: Table,
  ): Branch[] {
    const equations: Equation[] = [];
    for (let i = 0; i < args.length; i++) {
      if (mode[i] !== 'i') continue;
      if (!this.classes.fits(rule.conclusion[i], args[i])) return [];
      equations.push([rule.conclusion[i], args[i]]);
    }
    let found = this.matcherFor(rule, args).solutions(
      equations,
      plan?.preset ?? new Array<undefined>(rule.metavariables.length),
    );
    if (judgment.data.guided) {
      const guide = new Matcher(this.calculus.builder, table.positions, { partial: true });
      const known = rule.conclusion.map((source, i): Equation => [
        source,
        mode[i] === 'i' ? UNKNOWN : args[i],
      ]);
      found = found.flatMap((bindings) => guide.solutions(known, bindings));
    }
    return found.map((bindings) => ({
      bindings: rule.chosen.length === 0 ? bindings : this.withChoices(rule, bindings),
      trees: NO_TREES,
      inner: undefined,
    }));
  }

  private withChoices(rule: CompiledRule, bindings: Bindings): Bindings {
    const isFamily = (slot: number): boolean => rule.metavariables[slot].range !== undefined;
    for (const [slot, value] of rule.chosen) if (!isFamily(slot)) bindings[slot] ??= value;
    for (const [slot, value] of rule.chosen) {
      const { range } = rule.metavariables[slot];
      const labels = range && this.calculus.builder.build(range, bindings)?.args;
      if (labels)
        bindings[slot] = node(
          FAMILY,
          labels.map((label) => rowEntry(bindings[slot], label) ?? value),
          undefined,
          labels,
        );
    }
    return bindings;
  }

  private conclude(
    rule: CompiledRule,
    { judgment, mode, args }: Goal,
    { bindings, trees }: Branch,
  ): Answer | undefined {
    let span: Span | undefined;
    for (const arg of args) span ??= arg.span;
    const all = args.slice();
    for (let i = 0; i < all.length; i++) {
      const built =
        mode[i] === 'i' ? all[i] : this.calculus.builder.build(rule.conclusion[i], bindings, span);
      if (built === undefined) return undefined;
      all[i] = built;
    }
    this.options.onApply?.(rule, all);
    const tree = this.options.trees
      ? { rule: rule.name, conclusion: node(judgment.op, all), premises: trees.flat() }
      : undefined;
    return { args: all, rule, bindings, tree };
  }
}

const NO_TREES: Branch['trees'] = [];

function subjectOf({ args }: Goal): Term {
  return args.find((arg) => arg.id === 0 && arg.kind !== 'map') ?? args[0];
}

/** Goals about interned terms alone are remembered. */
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
