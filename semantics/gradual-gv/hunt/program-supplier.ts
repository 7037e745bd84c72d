// Supplies a trial (see falsify/written/trial.ts) with inputs for a statement about expressions or
// processes. They come from one generated program, the subject: its typings, those of its parts,
// and the states that it reaches. Further inputs are made by changing those at hand a little (see
// generator/relatives.ts). For preservation, "if `P ⟶ Q` and `Γ ⊢ P` then `Γ ⊢ Q`", P ranges over
// the program's states.
//
// The subject has already worked out its typings and steps, so `recall` and `confirms` answer such
// goals without a second search. Other goals about typing or the congruence are charged to a budget
// by the size of their terms, and drawing stops when that is spent.
import { present } from '../../core/errors';
import { memoize } from '../../core/memoize';
import { isPartial } from '../../core/rules/build';
import type { Bindings } from '../../core/rules/pattern';
import type { Premise } from '../../core/rules/rule';
import { equal } from '../../core/terms/equality';
import { complement, type Term, UNKNOWN } from '../../core/terms/term';
import { Rearranger } from '../../engine/congruence/rearranging';
import type { Consequence } from '../../engine/engine';
import type { Goal } from '../../engine/goals';
import type { RunsOf } from '../../falsify/runs/run-steps';
import type { Way } from '../../falsify/runs/runs';
import type { Drawer } from '../../falsify/written/drawn';
import {
  type Draw,
  hasTypingForm,
  type Input,
  speaksOfRuns,
  type TestPlan,
} from '../../falsify/written/plan';
import { type Answers, type Supplier, termsIn } from '../../falsify/written/trial';
import { Relatives } from '../generator/relatives';
import { dynamics } from '../outcome';
import { isBlameLabel, labelsInOrder } from '../reading/labels';
import { mainOf } from '../reading/program';
import { soups } from '../soups';
import { lessPrecise } from './blurring';
import type { State, Subject, TypingInstance } from './subject';

/** How many parts of a program are drawn besides the wholes, and how many beside each of those. */
const PARTS = 40;
const PARTNERS = 150;
/** No one instance may use up more than this part of the budget. */
const SHARE = 1 / 6;

interface Reached {
  readonly state: State;
  readonly step?: Consequence;
}

export function isProgramInput({ sort }: Input): boolean {
  return sort.name === 'Expression' || sort.name === 'Process';
}

const reached = new WeakMap<Subject, Map<Term, Reached>>();

/** The states, and the results of their steps, each of which is congruent to a state. */
function reachedIn(subject: Subject): Map<Term, Reached> {
  return memoize(reached, subject, () => {
    const states = subject.states();
    return new Map<Term, Reached>([
      ...states.map((state) => [state.term, { state }] as const),
      ...states.flatMap(({ steps }) =>
        steps.map(({ step, target }) => [step.outputs[0], { state: target, step }] as const),
      ),
    ]);
  });
}

function labelsNear(term: Term | undefined, depth: number): Term[] {
  if (!term || depth < 0) return [];
  if (isBlameLabel(term)) return [term];
  return term.id > 0 ? [] : term.args.flatMap((arg) => labelsNear(arg, depth - 1));
}

export class ProgramSupplier implements Supplier {
  private spent = 0;
  private allowed = Infinity;
  private readonly relatives: Relatives;
  /** The instance that each hypothesis was last drawn from, which needs no second proof. */
  private readonly lastDrawn = new Map<Premise, TypingInstance | undefined>();
  private hasRun = false;
  readonly runsOf: RunsOf;

  /** Typing and the congruence take the time, so they are asked about terms of size `budget` in all. */
  constructor(
    private readonly drawer: Drawer,
    private readonly plan: TestPlan,
    private readonly subject: Subject,
    private readonly budget: number,
  ) {
    this.relatives = new Relatives(drawer, subject.random);
    this.runsOf = subject.runsOf;
  }

  *inputs(draw: Draw, bindings: Bindings): Generator<Term[]> {
    const { inputs, premise } = draw;
    const atHand = termsIn(bindings);
    const main = inputs.find(isProgramInput);
    const isFirst = main === this.plan.inputs.find(isProgramInput);
    // A second typing comes from the program too, and anything else from what is at hand.
    const isFromProgram = main && (isFirst || (premise && hasTypingForm(premise)));
    if (!isFromProgram || (!isFirst && inputs.length === 1))
      yield* this.completions(inputs, [], atHand);
    if (!isFromProgram) return;
    const [judgment, instances] = this.instancesFor(
      main,
      premise?.judgment.name,
      isFirst ? PARTS : PARTNERS,
    );
    for (const instance of instances) {
      if (this.spent > (isFirst ? this.budget : this.allowed)) return;
      if (isFirst) this.allowed = this.spent + SHARE * this.budget;
      if (premise?.judgment.name === judgment)
        this.lastDrawn.set(premise, instance.length > 2 ? instance : undefined);
      const chosen = inputs.map((input) =>
        input === main ? instance[1] : input.sort.name === 'Environment' ? instance[0] : undefined,
      );
      yield* this.completions(inputs, chosen, atHand);
    }
  }

  *witnesses(draw: Draw, bindings: Bindings): Generator<readonly Term[]> {
    const { inputs } = draw;
    const atHand = termsIn(bindings);
    if (inputs.length === 1)
      for (const term of isProgramInput(inputs[0])
        ? this.near(inputs[0], atHand)
        : this.relatives.witnesses(inputs[0], atHand))
        yield [term];
    yield* this.drawer.witnesses(this.plan, draw, bindings);
  }

  recall({ judgment, args }: Goal, premise: Premise): Answers | undefined {
    const instance = this.lastDrawn.get(premise);
    const agrees = (arg: Term, i: number): boolean =>
      isPartial(arg) || equal(arg, present(instance)[i]);
    if (instance && args.slice(0, 2).every(agrees)) return args.every(agrees) ? [instance] : [];
    const state = judgment === dynamics.step ? this.reached(args[0])?.state : undefined;
    if (state?.term !== args[0] || args[1] !== UNKNOWN) return undefined;
    return state.steps.map(({ step }) => [state.term, ...step.outputs]);
  }

  confirms({ judgment, args }: Goal): boolean {
    const state = judgment.name === 'processTyping' ? this.reached(args[1])?.state : undefined;
    return (
      state !== undefined &&
      equal(args[0], this.subject.environment()) &&
      this.subject.isTyped(state) === true
    );
  }

  charge(goal: Goal): void {
    // Runs take far longer than the typings of their starts.
    if (speaksOfRuns(this.plan)) return;
    if (hasTypingForm(goal) || goal.judgment.name === 'congruent')
      this.spent += Math.max(4, goal.args[1].size);
  }

  wayTo(terms: readonly Term[]): Way | undefined {
    if (!this.hasRun) return undefined;
    const states = terms.flatMap((term) => {
      const isThread = ({ term: process }: State): boolean =>
        soups.pieces(process).parts.some(({ args }) => args[0] === term);
      return this.reached(term)?.state ?? this.subject.states().find(isThread) ?? [];
    });
    const last = states.sort((a, b) => b.depth - a.depth).at(0);
    return last && this.subject.wayTo(last.term);
  }

  private reached(term: Term): Reached | undefined {
    return this.hasRun ? reachedIn(this.subject).get(term) : undefined;
  }

  /** Fills the inputs that are not chosen with relatives of the others. */
  private *completions(
    inputs: readonly Input[],
    chosen: readonly (Term | undefined)[],
    atHand: readonly Term[],
  ): Generator<Term[]> {
    const open = inputs.findIndex((_, i) => chosen[i] === undefined);
    const known = chosen.flatMap((term) => term ?? []);
    if (open < 0) yield known;
    for (const term of open < 0 ? [] : this.near(inputs[open], [...atHand, ...known])) {
      if (this.spent > this.allowed) return;
      yield* this.completions(
        inputs,
        inputs.map((_, i) => (i === open ? term : chosen[i])),
        atHand,
      );
    }
  }

  private near(input: Input, atHand: readonly Term[]): Term[] {
    const { subject } = this;
    const last = atHand.findLast(({ op }) => op.sorts.has(input.sort.name));
    if (input.sort.name === 'Blame') return this.labels(atHand);
    if (!last || !isProgramInput(input)) return this.relatives.of(input, atHand);
    if (input.sort.name === 'Process') return [this.rearranged(last)];
    return input.dialect === 'ggve' ? [last, ...lessPrecise(subject, last)] : [last];
  }

  /** A step copies or drops all labels but those that it mentions. */
  private labels(atHand: readonly Term[]): Term[] {
    const step = this.reached(atHand.findLast(({ op }) => op.sort === 'Process') ?? UNKNOWN)?.step;
    const found = step
      ? step.bindings.flatMap((value) =>
          value?.kind === 'context' ? labelsNear(value.args[0], 2) : labelsNear(value, 0),
        )
      : this.subject.sample(labelsInOrder(atHand), 3);
    return [...new Set(found.flatMap((label) => [label, complement(label)]))];
  }

  /** A process that the axioms, as they stand, make congruent to this one. */
  private rearranged(term: Term): Term {
    const { facts, random } = this.subject;
    const { congruence, prover } = facts.engine;
    const rearranger = new Rearranger(present(congruence)().proofs, prover, true);
    let current = term;
    for (let steps = 1 + random.below(3); steps > 0; steps--) {
      const neighbours = rearranger.neighbours(current);
      if (neighbours.length > 0) current = random.pick(neighbours).to;
    }
    return current;
  }

  /** Environments with terms, and the judgment of which the longer ones are instances. */
  private instancesFor(
    { sort, dialect }: Input,
    asked: string | undefined,
    count: number,
  ): [string, TypingInstance[]] {
    const { subject } = this;
    const { program, random, facts } = subject;
    const environment = subject.environment();
    const some = (all: readonly TypingInstance[]): TypingInstance[] =>
      random.shuffled(all).slice(0, count);
    const bodies = program.definitions.map(({ body }) => [environment, body]);
    if (dialect === 'uni') return ['', program.lang === 'uni' ? bodies : []];
    if (dialect === 'ggve') {
      if (program.lang !== 'ggve') return ['', []];
      const whole = [environment, mainOf(program).body];
      if (speaksOfRuns(this.plan)) return ['', [whole]];
      if (asked !== 'checkExpr')
        return ['externalTyping', random.shuffled([whole, ...some(subject.externalTypings())])];
      const calls = facts.collect([asked], () => facts.holds(asked, ...whole));
      return [asked, [...calls.slice(-1), ...some(calls)]];
    }
    if (speaksOfRuns(this.plan)) {
      const configuration = subject.configuration();
      const start =
        configuration &&
        (sort.name === 'Process' ? configuration.initial : mainOf(configuration.program).body);
      return ['', start?.op.sorts.has(sort.name) ? [[environment, start]] : []];
    }
    this.hasRun = true;
    if (sort.name === 'Process') {
      const states = subject
        .states()
        .filter((state) => !asked?.endsWith('Typing') || subject.isTyped(state));
      return ['', random.shuffled(states).map(({ term }) => [environment, term])];
    }
    const all = subject.internalTypings();
    const isThread = new Set([...subject.threads.keys()].map(({ args }) => args[0]));
    const threads = new Map(all.filter(([, e]) => isThread.has(e)).map((each) => [each[1], each]));
    return ['internalTyping', random.shuffled([...threads.values(), ...some(all)])];
  }
}
