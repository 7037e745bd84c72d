// Tests one part of a statement, by running its plan (see plan.ts) as a depth-first search with
// backtracking. A supplier gives the terms for each draw, and the engine answers each judgment,
// unless the supplier already knows the answer. Each way of meeting the hypotheses gets a verdict:
//
//   true           some alternative of the conclusion holds
//   a doubt        none was found to hold, but the search was incomplete, or only some values of an
//                  existential were tried
//   a refutation   none holds
//
// So a statement is refuted only where the search for its conclusion left nothing out. A search
// also counts as incomplete if it met a limit, or if it went on with one answer that stands for
// many, as under subsumption or a congruence, where the choice could matter. A hypothesis that has no
// end of answers gives those with short derivations.
import { LimitError, present } from '../../core/errors';
import { namingFor } from '../../core/rules/binders';
import { equationsOf, Matcher } from '../../core/rules/match';
import { type Bindings, slotsOf } from '../../core/rules/pattern';
import type { Premise } from '../../core/rules/rule';
import type { Term } from '../../core/terms/term';
import type { Engine } from '../../engine/engine';
import {
  candidates,
  canGenerate,
  constantsOf,
  labelSetsIn,
  otherLabelSets,
} from '../../engine/generate';
import type { Goal, Incompleteness, Result } from '../../engine/goals';
import type { Spelled } from '../../engine/new-names';
import { Application, type Branch, branchOf, PremiseRunner } from '../../engine/premises';
import type { Prover } from '../../engine/prover';
import { lengthOf } from '../../explore/schedules/schedule';
import { claimOf } from '../../language/rules/run-premises';
import type { Evidence } from '../runs/claims';
import { RunSteps, type RunsOf } from '../runs/run-steps';
import type { Way } from '../runs/runs';
import type { Doubt, Verdict } from '../statement';
import { allAnswers, someAnswers } from './asking';
import { Explainer, type Shortfall } from './explanation';
import type { Ask, Draw, Input, PlanStep, TestPlan } from './plan';

export type Answers = readonly (readonly Term[])[];

/** Where the inputs of a trial come from. Each answer has a term for each input of the draw. */
export interface Supplier {
  inputs(draw: Draw, bindings: Bindings): Iterable<readonly Term[]>;
  /** For a metavariable that only the conclusion has, and that nothing computes. */
  witnesses(draw: Draw, bindings: Bindings): Iterable<readonly Term[]>;
  /** The instances of a hypothesis that it has in mind for these inputs, which need not be all. */
  recall?(goal: Goal, premise: Premise): Answers | undefined;
  /** Whether it knows that a goal with no outputs holds. */
  confirms?(goal: Goal): boolean;
  /** Told of each goal that goes to the engine. */
  charge?(goal: Goal): void;
  /** The run of a program that leads to these terms. */
  wayTo?(terms: readonly Term[]): Way | undefined;
  readonly runsOf?: RunsOf;
  /** Told of each instance that holds, with what its conclusion has computed. */
  onHolds?(bindings: Bindings): void;
}

/** A statement is no rule of any judgment, so it may take a map apart at any entry. */
class StatementRunner extends PremiseRunner {
  protected override matcherFor({ rule, inputs }: Application, made: Branch['made'] = []): Matcher {
    const inUse = [...inputs, ...made.map(({ name }) => name)];
    return new Matcher(this.prover.theory.builder, this.prover, namingFor(rule, inUse));
  }
}

export function termsIn(bindings: Bindings): Term[] {
  return bindings.flatMap((term) => (term && term.kind !== 'context' ? term : []));
}

/** How the search for one alternative went. */
interface Search {
  incompleteness?: Incompleteness;
  /** The draw for which only some candidates could be tried. */
  sampled?: Draw;
  shortfall?: Shortfall & { depth: number };
  /** A run that speaks against it. */
  evidence?: Evidence;
}

export class Trial {
  private readonly prover: Prover;
  private readonly runner: StatementRunner;
  private readonly explainer: Explainer;
  /** For the hypotheses whose search met a limit before it had any answer. */
  private readonly doubts: Doubt[] = [];
  private limit: string | undefined;
  /** The run by which the hypotheses were last met. */
  private evidence: Evidence | undefined;

  constructor(
    private readonly engine: Engine,
    private readonly plan: TestPlan,
    private readonly supplier: Supplier,
  ) {
    const prover = (this.prover = engine.prover);
    this.runner = new StatementRunner(prover, prover.runner.instantiator);
    this.explainer = new Explainer(engine.theory, plan.part);
  }

  /** One for each way in which the inputs meet the hypotheses. */
  *verdicts(): Generator<Verdict> {
    const { hypotheses, presupposed, part } = this.plan;
    const start = part.rule.metavariables.map(() => undefined);
    for (const bindings of this.solutions(hypotheses, 0, start))
      if (this.engine.theory.builder.buildAll(presupposed, bindings)) yield this.verdict(bindings);
    yield* this.doubts;
  }

  private verdict(bindings: Bindings): Verdict {
    const searches: Search[] = [];
    for (const steps of this.plan.conclusions) {
      const search: Search = {};
      for (const all of this.solutions(steps, 0, bindings, search)) {
        this.supplier.onHolds?.(all);
        return true;
      }
      searches.push(search);
    }
    const gap = searches.find(({ incompleteness }) => incompleteness)?.incompleteness;
    if (gap) return this.explainer.doubt('conclusion', bindings, gap.message);
    const sampled = searches.find((search) => search.sampled)?.sampled;
    if (sampled) return this.explainer.noWitness(bindings, sampled);
    const shortfalls = searches.flatMap(({ shortfall }) => shortfall ?? []);
    const shown = searches.find(({ evidence }) => evidence)?.evidence;
    // A run of no steps is from the state at which that of a hypothesis has ended.
    const way =
      shown && (!this.evidence || lengthOf(shown.way.course()) > 0)
        ? shown.way
        : this.evidence?.way;
    return {
      ...this.explainer.refutation(bindings, shortfalls, (shown ?? this.evidence)?.remark?.()),
      way: () => way ?? this.supplier.wayTo?.(termsIn(bindings)),
    };
  }

  /** With `search`, the steps are those of a conclusion. */
  private *solutions(
    steps: readonly PlanStep[],
    depth: number,
    bindings: Bindings,
    search?: Search,
  ): Generator<Bindings> {
    if (depth === steps.length) {
      yield bindings;
      return;
    }
    const step = steps[depth];
    let found = false;
    for (const next of step.kind === 'draw'
      ? this.drawn(step, bindings, search)
      : claimOf(step.premise)
        ? this.ran(step, bindings, steps.slice(depth + 1), search)
        : this.asked(step, bindings, steps.slice(depth + 1), search)) {
      found = true;
      yield* this.solutions(steps, depth + 1, next, search);
    }
    if (!search || found || !step.premise) return;
    // After a draw, what failed for one candidate says little.
    const draw = steps.slice(0, depth).find((each) => each.kind === 'draw');
    if (depth > (search.shortfall?.depth ?? -1))
      search.shortfall = {
        depth,
        bindings: draw ? undefined : bindings,
        held: steps.slice(0, depth).flatMap((each) => (each.kind === 'draw' ? [] : each.premise)),
        failed: step.premise,
      };
  }

  private *drawn(draw: Draw, bindings: Bindings, search?: Search): Generator<Bindings> {
    const all = search && this.everyValue(draw.inputs, bindings);
    if (search && !all) search.sampled ??= draw;
    const patterns = draw.inputs.map(({ pattern }) => pattern);
    for (const terms of all ?? this.supplier[search ? 'witnesses' : 'inputs'](draw, bindings))
      yield* new Matcher(
        this.engine.theory.builder,
        this.prover,
        namingFor(this.plan.part.rule, [...terms, ...termsIn(bindings)]),
      ).solutions(equationsOf(patterns, terms), bindings);
  }

  /** All that the inputs can be, if they can be listed as a rule's would be. */
  private everyValue(inputs: readonly Input[], bindings: Bindings): Term[][] | undefined {
    const { theory, grammar } = this.engine;
    const atHand = labelSetsIn(bindings);
    let tuples: Term[][] = [[]];
    for (const { pattern, sort } of inputs) {
      const termClass = pattern.kind === 'meta' ? pattern.termClass : undefined;
      const values =
        termClass && canGenerate(theory, termClass)
          ? candidates(
              theory,
              termClass,
              [...atHand, ...otherLabelSets(grammar, atHand)].filter(({ length }) => length > 0),
            )
          : constantsOf(grammar, sort);
      if (values === undefined) return undefined;
      tuples = tuples.flatMap((tuple) => values.map((value) => [...tuple, value]));
    }
    return tuples;
  }

  private *ran(
    { premise }: Ask,
    bindings: Bindings,
    later: readonly PlanStep[],
    search?: Search,
  ): Generator<Bindings> {
    const steps = new RunSteps(this.engine, this.plan.part.rule, present(this.supplier.runsOf));
    const { solutions, gap, against } = steps.solve(
      premise,
      present(claimOf(premise)),
      bindings,
      later.flatMap((step) => step.premise ?? []),
    );
    if (search && gap) search.incompleteness ??= { kind: 'gap', message: gap };
    else if (gap && solutions.length === 0)
      this.doubts.push(this.explainer.doubt('hypothesis', bindings, gap));
    const labelled = ({ way, remark }: Evidence): Evidence => ({
      way,
      remark: remark && ((): string => `the run for \`${premise.source as string}\` ${remark()}`),
    });
    if (search) search.evidence ??= against && labelled(against);
    const outer = this.evidence;
    for (const [next, evidence] of solutions) {
      if (!search)
        this.evidence =
          evidence && (!outer || lengthOf(evidence.way.course()) > 0) ? labelled(evidence) : outer;
      yield next;
    }
    this.evidence = outer;
  }

  private asked(
    ask: Ask,
    bindings: Bindings,
    later: readonly PlanStep[],
    search?: Search,
  ): Bindings[] {
    const application = new Application(this.plan.part.rule, termsIn(bindings));
    application.premisesAre = search ? 'claims' : 'hypotheses';
    const task = this.runner.follow(application, [ask], [branchOf(bindings)]);
    const choiceMatters = !this.ignoresRepresentative(ask, later);
    this.limit = undefined;
    let next = task.next();
    const hypothesis = search || ask.premise.kind !== 'holds' ? undefined : ask.premise;
    while (!next.done) next = task.next(this.answer(next.value, choiceMatters, hypothesis));
    if (search) search.incompleteness ??= application.incompleteness;
    else if (next.value.length === 0) this.noteLimit(bindings);
    return next.value.map((branch) => branch.bindings);
  }

  private noteLimit(bindings: Bindings): void {
    if (this.limit) this.doubts.push(this.explainer.doubt('hypothesis', bindings, this.limit));
  }

  /** Under subsumption or a congruence, one answer stands for many. True if any would do as well. */
  private ignoresRepresentative({ premise, mode }: Ask, later: readonly PlanStep[]): boolean {
    const isClosed = (each: Premise): boolean =>
      claimOf(each) !== undefined || this.prover.isClosed(each.judgment);
    if (!premise.judgment.data.subsumption && !isClosed(premise)) return true;
    const outputs = premise.args.filter((_, i) => mode[i] === 'o');
    const slots = outputs.flatMap(slotsOf);
    return (
      outputs.every((arg) => arg.kind === 'meta' && !arg.termClass) &&
      later.every(
        ({ premise: other }) =>
          !other?.args.flatMap(slotsOf).some((slot) => slots.includes(slot)) ||
          (isClosed(premise) && isClosed(other) && other.args.every(({ kind }) => kind === 'meta')),
      )
    );
  }

  private answer(goal: Goal, choiceMatters: boolean, hypothesis: Premise | undefined): Result {
    const known = this.supplier.confirms?.(goal)
      ? [goal.args]
      : hypothesis && this.supplier.recall?.(goal, hypothesis);
    const result = (found: readonly Spelled[], incompleteness?: Incompleteness): Result => ({
      answers: found as Result['answers'],
      failure: undefined,
      incompleteness,
    });
    if (known) return result(known.map((args) => ({ args })));
    this.supplier.charge?.(goal);
    try {
      const ask = hypothesis && goal.mode.includes('o') ? someAnswers : allAnswers;
      const { answers, incompleteness } = ask(this.engine, goal);
      const standsForOthers = choiceMatters && answers.length > 0;
      const message = `an answer of ${goal.judgment.name} stands for others`;
      return result(
        answers.map(({ args, made }) => ({ args, made })),
        incompleteness ?? (standsForOthers ? { kind: 'gap', message } : undefined),
      );
    } catch (error) {
      if (!(error instanceof LimitError) || error.code === 'stopped') throw error;
      return result([], { kind: 'gap', message: (this.limit = error.message) });
    }
  }
}
