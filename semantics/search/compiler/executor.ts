// Runs compiled procedures (procedures.ts) for one prover, and is what their code calls `run`.
//
// Compiled code is a plain depth-first search, with no table of open goals and no notion of a result
// that may be incomplete. Where either is needed it gives up, and the interpreter takes the goal. A
// procedure that gives up often is not tried again.
//
// Compiled code does not say why a goal fails. If that is asked, the interpreter tries its rules.
import type { TermClass } from '../../../rules/format';
import { checkpoint } from '../../core/checkpoint';
import type { JudgmentInfo } from '../../core/grammar';
import { lazy, memoize } from '../../core/memoize';
import type { Equation, Position } from '../../core/rules/match';
import type { Bindings } from '../../core/rules/pattern';
import { argumentsIn, type CompiledRule, inputsOf, outputsOf } from '../../core/rules/rule';
import { type Op, type Term, textOf, UNKNOWN } from '../../core/terms/term';
import {
  type Answer,
  type Attempt,
  type Failure,
  type Goal,
  goalOf,
  type Result,
} from '../../engine/goals';
import { isSameAnswer } from '../../engine/new-names';
import type { FastProver, Obstacle } from '../prover';
import { callDirect, callOnHeap, callTraced, COMES_BACK } from './calls';
import { canMakeCode } from './code';
import { answersOf, Found, withAnswer } from './found';
import { MAY_BE_ANY } from './name-plan';
import { NameSupply, type Naming } from './name-supply';
import { type Procedure, Procedures } from './procedures';
import { Substitutions } from './substitutions';

class GivenUp extends Error {
  constructor(readonly obstacle: Obstacle) {
    super(obstacle.why);
  }
}

/** So many goals run between two checkpoints, and a direct one counts as this share of a goal. */
const [FUEL, SHARE] = [500, 0.2];
/** How often compiled code and the interpreter may call each other in turn, and how many calls that is worth. */
const [DEEPEST_NESTING, NESTING_COST] = [40, 5];
/** How often a procedure may give up, and how many failures in a chain are each run again. */
const PATIENCE = 16;

export class Executor {
  fuel = FUEL;
  readonly substitutions = new Substitutions();
  readonly procedures: Procedures;
  private naming: Naming | undefined = undefined;
  private fuelBefore = FUEL;
  private inputs: readonly Term[] = [];
  private supply: NameSupply | undefined = undefined;
  private depth = 0;
  private nesting = 0;
  private explaining = 0;
  private readonly uses = new Map<object, number>();
  private readonly setbacks = new Map<object, number>();
  /** The supply of the last question, if it made any name. */
  made: NameSupply | undefined = undefined;

  private constructor(private readonly prover: FastProver) {
    this.procedures = Procedures.for(prover);
  }

  /** Compiled code would not tell `onApply` of its rules, nor look in the tables of `memoized`. */
  static for(prover: FastProver): Executor | undefined {
    const { onApply, memoized } = prover.options;
    return onApply || memoized || !canMakeCode() ? undefined : new Executor(prover);
  }

  /** How many goals have been tried since `startAfresh`, or some large number. */
  get goalsOfStep(): number {
    return this.fuelBefore - this.fuel;
  }

  get names(): NameSupply {
    const { inputs, naming, prover, substitutions } = this;
    return (this.supply ??= new NameSupply(
      inputs,
      naming,
      prover.runner.instantiator,
      substitutions,
    ));
  }

  /** Undefined if the interpreter must take the goal. */
  solve(goal: Goal): Result | undefined {
    const { judgment, mode, args } = goal;
    if (this.prover.horizon < Infinity) return undefined;
    const procedure = this.isWarm(judgment) ? this.procedures.of(judgment, mode) : undefined;
    if (procedure === undefined) return undefined;
    const { slots } = judgment.form;
    for (let i = 0; i < args.length; i++)
      if (mode[i] === 'i' && !args[i].op.sorts.has(slots[i].sort.name)) return undefined;
    const inputs = inputsOf(args, mode);
    const found = this.call(procedure, inputs);
    if (found === undefined) return undefined;
    const answers = this.answersIn(found, mode, inputs);
    return {
      answers,
      failure: found ? undefined : this.failureOf(goal),
      incompleteness: undefined,
    };
  }

  /** Counts one more use of a judgment or a rule, and says whether it is time to compile it. */
  isWarm(subject: object, worth = 1): boolean {
    const { warmUp = 0 } = this.prover.options;
    const uses = warmUp > 0 ? (this.uses.get(subject) ?? 0) : 0;
    if (uses < warmUp) this.uses.set(subject, uses + worth);
    return uses >= warmUp;
  }

  /** Undefined if it gives up. */
  call(procedure: Procedure, inputs: readonly Term[], naming?: Naming): Found | null | undefined {
    const work = this.prover.options.trees ? callTraced : callDirect;
    return this.attempt(procedure, inputs, work, naming);
  }

  /** Runs compiled code as one question. Undefined if it gives up. */
  attempt<T extends object>(
    subject: T,
    inputs: readonly Term[],
    work: (subject: T, run: Executor, depth: number, inputs: readonly Term[]) => Found | null,
    naming?: Naming,
  ): Found | null | undefined {
    const { prover, setbacks, nesting, depth, supply, inputs: outer, naming: outerNaming } = this;
    const setback = setbacks.size > 0 ? (setbacks.get(subject) ?? 0) : 0;
    if (setback > PATIENCE || nesting >= DEEPEST_NESTING || this.explaining > PATIENCE)
      return undefined;
    const isQuestion = nesting === 0 && prover.renewBudget();
    const { unrepeatable } = prover;
    this.nesting++;
    this.inputs = inputs;
    this.supply = undefined;
    this.naming = naming;
    try {
      const found = work(subject, this, depth + NESTING_COST, inputs);
      if (unrepeatable !== prover.unrepeatable) return undefined;
      if (isQuestion && setback > 0) setbacks.set(subject, setback - 1 / PATIENCE);
      this.made = this.supplyInUse();
      return found;
    } catch (error) {
      // The callers would only give up in turn, each after doing the work again.
      if (!(error instanceof GivenUp) || nesting > 0) throw error;
      setbacks.set(subject, setback + 1);
      if (setback + 1 > PATIENCE) prover.onGivenUp(error.obstacle);
      prover.onHandedBack(error.obstacle);
      return undefined;
    } finally {
      this.nesting = nesting;
      this.depth = depth;
      this.inputs = outer;
      this.supply = supply;
      this.naming = outerNaming;
    }
  }

  /** Within `attempt`: the next step of a run is a question of its own, about what the inputs now are. */
  startAfresh(): void {
    this.supply = undefined;
    this.fuelBefore = this.fuel;
  }

  noteSlowPath(obstacle: Obstacle, instead: string): void {
    this.prover.options.onSlowPath(obstacle, instead);
  }

  fired(rule: CompiledRule): void {
    this.prover.options.onFire?.(rule);
  }

  giveUp(obstacle: Obstacle): never {
    throw new GivenUp(obstacle);
  }

  refuel(): void {
    this.fuelBefore = Math.min(this.goalsOfStep, FUEL) + FUEL;
    this.fuel = FUEL;
    checkpoint(4 * FUEL);
    this.prover.spend(FUEL * SHARE);
  }

  belongs(depth: number, termClass: TermClass, term: Term): boolean {
    this.depth = depth;
    return this.prover.classes.belongs(termClass, term);
  }

  positions(
    depth: number,
    { judgment }: CompiledRule,
    term: Term,
    context: Op,
  ): readonly Position[] {
    this.depth = depth;
    return this.prover.positionsFor(judgment).positions(term, context);
  }

  solutions(
    depth: number,
    rule: CompiledRule,
    inputs: Term[],
    equation: Equation,
    bindings: Bindings,
  ): Bindings[] {
    this.depth = depth;
    return this.prover.matcherFor(rule, inputs).solutions([equation], bindings);
  }

  lookup({ name }: JudgmentInfo, key: Term): Term | undefined {
    return this.prover.options.tables.get(name)?.get(textOf(key));
  }

  /** The interpreter's answers to a goal, or those by one rule. */
  interpret(
    depth: number,
    asked: Pick<Procedure, 'judgment' | 'mode'> & Partial<Procedure>,
    inputs: readonly Term[],
    rule?: CompiledRule,
  ): Found | null {
    const { prover } = this;
    const { judgment, mode } = asked;
    const { unrepeatable } = prover;
    if (rule)
      prover.onInterpreted(
        { rule, why: asked.obstacles?.get(rule) ?? '' },
        this.nesting === DEEPEST_NESTING,
      );
    this.depth = depth;
    const args = argumentsIn(
      mode,
      inputs,
      Array.from(mode, () => UNKNOWN),
    );
    const { answers, incompleteness } = prover.solve(
      goalOf(judgment, mode, args, rule && alone(rule)),
    );
    if (incompleteness) this.giveUp({ why: incompleteness.message });
    if (unrepeatable !== prover.unrepeatable)
      this.giveUp({
        rule,
        why: rule ? COMES_BACK : `a goal of ${judgment.name} leads back to itself`,
      });
    let found: Found | null = null;
    for (const each of answers) {
      if (each.made?.some(({ novelty }) => novelty === 'any'))
        this.giveUp({ rule: each.rule, why: MAY_BE_ANY });
      const {
        args: all,
        tree,
        bindings,
      } = each.made && mode.includes('o') ? this.names.adopted(each) : each;
      found = withAnswer(found, Found.of(each, outputsOf(all, mode), { tree, bindings }));
    }
    return found;
  }

  onHeap(root: Procedure, inputs: readonly Term[]): Found | null {
    const { prover } = this;
    if (prover.options.trees) this.giveUp({ why: 'a tree is very deep' });
    return callOnHeap(this, prover, root, inputs);
  }

  /** Counts a goal of the deep form, which is as slow as several direct ones. */
  countDeepGoal(): void {
    if ((this.fuel -= 1 / SHARE) < 0) this.refuel();
  }

  private supplyInUse(): NameSupply | undefined {
    return this.supply?.count ? this.supply : undefined;
  }

  private answersIn(found: Found | null, mode: string, inputs: readonly Term[]): Answer[] {
    const { made, prover } = this;
    const answers: Answer[] = [];
    for (const each of answersOf(found)) {
      const { rule, inner, bindings, extras } = each;
      const outputs = outputsOf([...mode], mode).map((_, i) => each.output(i));
      const answer = {
        args: argumentsIn(mode, inputs, outputs),
        rule,
        bindings,
        tree: extras?.tree,
        inner,
      };
      const tidied = made ? made.tidied(answer) : answer;
      if (
        !made ||
        !answers.some((other) => isSameAnswer(other, tidied, mode, prover.options.tables))
      )
        answers.push(tidied);
    }
    return answers;
  }

  private failureOf(goal: Goal): Failure {
    const { prover } = this;
    const level = this.explaining + 1;
    const attempt = lazy(() => {
      const { explaining } = this;
      this.explaining = level;
      try {
        const rules = prover.theory.rulesOf(goal.judgment);
        return prover.solve(goalOf(goal.judgment, goal.mode, goal.args, rules)).failure?.attempt;
      } finally {
        this.explaining = explaining;
      }
    });
    return new UnexplainedFailure(goal, attempt);
  }
}

class UnexplainedFailure implements Failure {
  constructor(
    readonly goal: Goal,
    private readonly explain: () => Attempt | undefined,
  ) {}

  get attempt(): Attempt | undefined {
    return this.explain();
  }
}

const singletons = new WeakMap<CompiledRule, readonly CompiledRule[]>();

/** Always the same list, so that the interpreter knows the goal if it comes again. */
function alone(rule: CompiledRule): readonly CompiledRule[] {
  return memoize(singletons, rule, () => [rule]);
}
