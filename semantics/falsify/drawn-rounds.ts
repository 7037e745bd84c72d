// Inputs from the rules and the grammar, for some parts of a statement. There are five sources:
//
//   derivations   random ones, of the hypotheses (drawing/derivations.ts)
//   enumeration   all terms, the smallest first (drawing/enumeration.ts)
//   mutation      small changes to inputs that met the hypotheses, above all to those that fired a rare
//                 pair of rules (drawing/mutation.ts, sources/coverage.ts)
//   regrowing     the same inputs, with one part derived anew (written/reworking.ts)
//   sequels       the terms that those inputs have led to
//
// A round has one derivation, and then the others catch up (sources/source.ts). Their effort is counted in
// rules and not by the clock, so that a seed gives the same hunt on any machine.
import { until } from '../core/checkpoint';
import { lazy } from '../core/memoize';
import type { Bindings } from '../core/rules/pattern';
import type { Term } from '../core/terms/term';
import type { Engine } from '../engine/engine';
import { Random } from '../explore/random';
import { confirm } from '../trees/certificates/own-trees';
import { Enumeration } from './drawing/enumeration';
import { type Placed, sizeOf } from './drawing/sites';
import type { Findings } from './findings';
import type { InputGenerator } from './generator';
import { sharingRuns } from './runs/run-steps';
import { Corpus } from './sources/corpus';
import { Coverage } from './sources/coverage';
import { InputSource } from './sources/source';
import {
  Doubt,
  type DrawnStatement,
  isRefutation,
  type Refutation,
  type Verdict,
} from './statement';
import type { Drawer } from './written/drawn';
import { smallerInputs } from './written/reworking';
import { termsIn } from './written/trial';

/** Rules of a user's own may well not end, and no small input needs more goals than this. */
const MOST_GOALS = 20_000;
/** Caches grow with every input, so the engine is replaced now and then. */
const INPUTS_PER_ENGINE = 2000;
/** Roughly in microseconds. */
const EFFORT = { input: 40, node: 2, firing: 0.3, try: 20, limit: 5000 };
/** A derivation that took so many tries has mostly given up, and left its input to chance. */
const FLOUNDERING = 600;

/** Small inputs come first, and stay frequent. */
export function sizeIn(round: number, random: Random): number {
  const largest = Math.min(24, 2 + Math.floor(Math.sqrt(round)));
  return 1 + random.below(random.chance(30) ? largest : Math.min(largest, 8));
}

export class DrawnRounds {
  drawn = 0;
  milliseconds = 0;
  private rounds = 0;
  private readonly random: Random;
  private readonly coverage: Coverage;
  private readonly sources: readonly InputSource[];
  private readonly corpus: Corpus;
  /** The terms of the last instance that held. */
  private computed: readonly Term[] = [];
  private engine: Engine | undefined;

  constructor(
    private readonly drawer: Drawer,
    readonly statement: DrawnStatement,
    private readonly findings: Findings,
    private readonly generator: InputGenerator,
    fired: Set<string>,
    seed: number,
  ) {
    this.random = new Random(seed);
    const { plans } = statement;
    const [plan] = plans;
    const listed = lazy(() =>
      new Enumeration(drawer.choices, drawer.integersFor(plan.part.rule)).of(plan.inputs),
    );
    this.coverage = new Coverage(fired);
    const corpus = (this.corpus = new Corpus(drawer, plan, this.coverage));
    this.sources = [
      new InputSource('derivation', 2, (random) =>
        drawer.inputsFor(
          random.pick(plans),
          random,
          sizeIn(1 + this.rounds + this.drawn / 4, random),
        ),
      ),
      new InputSource('enumeration', 1, () => listed().next().value ?? undefined),
      new InputSource('mutation', 4, (random) => corpus.mutant(random)),
      new InputSource('regrowing', 2, (random) => corpus.withNewPart(random)),
      new InputSource('sequel', 1, () => corpus.nextSequel()),
    ];
  }

  /** A statement with no input is settled at once. */
  get isOpen(): boolean {
    const { statement, findings, drawn } = this;
    return (
      (statement.plans[0].inputs.length > 0 || drawn === 0) && findings.open([statement]).length > 0
    );
  }

  play(): void {
    const [first, ...others] = this.sources;
    const start = performance.now();
    if (this.isOpen) this.draw(first);
    for (const source of this.rounds++ > 0 ? others : [])
      while (this.isOpen && source.clock < first.clock)
        if (!this.draw(source)) source.clock = first.clock;
    this.milliseconds += performance.now() - start;
  }

  private draw(source: InputSource): boolean {
    const { coverage, drawer, corpus, random } = this;
    const [{ firings, pairs }, { tries }] = [coverage, drawer];
    const inputs = source.next(random);
    if (inputs === undefined) return false;
    const verdict = corpus.admits(inputs) ? this.judge(inputs) : undefined;
    if (isRefutation(verdict)) this.findings.of(this.statement).foundBy = source.name;
    if (verdict === true) corpus.keep(inputs, this.computed, random);
    const effort =
      EFFORT.input +
      EFFORT.node * sizeOf(inputs) +
      EFFORT.firing * (coverage.firings - firings) +
      EFFORT.try * (drawer.tries - tries) +
      (verdict instanceof Doubt ? EFFORT.limit : 0);
    source.charge(
      effort,
      coverage.pairs - pairs,
      verdict === true && drawer.tries - tries < FLOUNDERING,
    );
    return true;
  }

  private judge(inputs: readonly Placed[]): Verdict {
    const { coverage, statement, findings } = this;
    if (this.drawn++ % INPUTS_PER_ENGINE === 0) this.engine = undefined;
    coverage.startInput();
    const verdict = findings.judge(statement, () => this.test(inputs));
    if (isRefutation(verdict)) until(Infinity, () => this.report(inputs, verdict));
    return verdict;
  }

  private currentEngine(): Engine {
    this.engine ??= this.generator.engine({ onFire: this.coverage.onFire });
    this.engine.prover.goalBudget = this.engine.tracer.goalBudget = MOST_GOALS;
    return this.engine;
  }

  private *test(inputs: readonly Placed[]): Iterable<Verdict> {
    const engine = this.currentEngine();
    const runsOf = sharingRuns((state, dialect) => this.generator.runnable(state, dialect, engine));
    const onHolds = (bindings: Bindings): void => void (this.computed = termsIn(bindings));
    for (const plan of this.statement.plans)
      yield* this.drawer.verdicts(engine, plan, inputs, { runsOf, onHolds });
  }

  private report(inputs: readonly Placed[], refutation: Refutation): void {
    const { drawer, findings, statement } = this;
    const [, smallest] = findings.shrink(
      [inputs, refutation],
      (terms) => smallerInputs(drawer, statement.plans[0], terms),
      (terms) => this.test(terms),
    );
    confirm(this.currentEngine(), smallest.holding ?? []);
    findings.record(statement, smallest);
  }
}
