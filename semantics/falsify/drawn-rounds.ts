// Inputs from the rules and the grammar, for some parts of a statement. There are five sources:
//
//   derivations   random ones, of the hypotheses (drawing/derivations.ts)
//   enumeration   all terms, the smallest first (drawing/enumeration.ts)
//   mutation      small changes to inputs that met the hypotheses, above all to those that fired a rare
//                 pair of rules (drawing/mutation.ts, coverage.ts)
//   regrowing     the same inputs, with one part derived anew (written/reworking.ts)
//   sequels       the terms that those inputs have led to
//
// A round has one derivation, and then the others catch up. Each has a share of the effort, which grows with
// the new pairs that it has lately fired, and with how many of its inputs meet the hypotheses. Effort is
// counted in rules and not by the clock, so that a seed gives the same hunt on any machine.
import { until } from '../core/checkpoint';
import { lazy } from '../core/memoize';
import type { Bindings } from '../core/rules/pattern';
import { directParts } from '../core/terms/collections';
import { hashText } from '../core/terms/name-map';
import type { Term } from '../core/terms/term';
import type { Engine } from '../engine/engine';
import { Random } from '../explore/random';
import { confirm } from '../trees/certificates/own-trees';
import { Coverage } from './coverage';
import { Enumeration } from './drawing/enumeration';
import { Mutator } from './drawing/mutation';
import { type Placed, sizeOf } from './drawing/sites';
import { TermSource } from './drawing/terms';
import type { Findings } from './findings';
import type { InputGenerator } from './generator';
import { sharingRuns } from './runs/run-steps';
import {
  Doubt,
  type DrawnStatement,
  isRefutation,
  type Refutation,
  type Verdict,
} from './statement';
import type { Drawer } from './written/drawn';
import { regrown, smallerInputs } from './written/reworking';
import { termsIn } from './written/trial';

/** Rules of a user's own may well not end, and no small input needs more goals than this. */
const MOST_GOALS = 20_000;
/** Caches grow with every input, so the engine is replaced now and then. */
const INPUTS_PER_ENGINE = 2000;
/** Roughly in microseconds. */
const EFFORT = { input: 40, node: 2, firing: 0.3, try: 12, limit: 5000 };
/** The effort after which what a source has done counts half. */
const HALF_LIFE = 200_000;
/** How many of the latest inputs that met the hypotheses are kept, and how large a kept one may be. */
const [MOST_RECENT, LARGEST_KEPT] = [64, 80];
const MOST_REMEMBERED = 1_000_000;

/** Small inputs come first, and stay frequent. */
export function sizeIn(round: number, random: Random): number {
  const largest = Math.min(24, 2 + Math.floor(Math.sqrt(round)));
  return 1 + random.below(random.chance(30) ? largest : Math.min(largest, 8));
}

/** Unlike the hash of a term, it tells names apart. */
function digest(seed: number, term: Term): number {
  if (term.kind === 'name') return Math.imul(seed, 31) + hashText(term.text);
  const own = Math.imul(seed ^ (seed >>> 15), 0x2f0b4c47) + term.hash;
  return term.id > 0 ? own : directParts(term).reduce(digest, own);
}

class Source {
  /** Its effort so far, each part divided by the weight that it then had. */
  clock = 0;
  private finds = 0;
  private inputs = 1;
  private useful = 1;

  /** `next` gives undefined if it has nothing for now. */
  constructor(
    readonly name: string,
    private readonly weight: number,
    readonly next: (random: Random, round: number) => readonly Placed[] | undefined,
  ) {}

  charge(effort: number, finds: number, isUseful: boolean): void {
    const left = 0.5 ** (effort / HALF_LIFE);
    this.finds = left * this.finds + finds;
    this.inputs = left * this.inputs + 1;
    this.useful = left * this.useful + Number(isUseful);
    const weight =
      this.weight *
      (0.15 + Math.sqrt(this.useful / this.inputs)) *
      Math.min(4, Math.sqrt(1 + this.finds / 4));
    this.clock += effort / weight;
  }
}

export class DrawnRounds {
  drawn = 0;
  private readonly coverage: Coverage;
  private readonly sources: readonly Source[];
  private readonly recent: (readonly Placed[])[] = [];
  private readonly sequels: Placed[][] = [];
  private readonly tested = new Set<number>();
  /** The terms of the last instance that held. */
  private computed: readonly Term[] = [];
  private engine: Engine | undefined;

  constructor(
    private readonly drawer: Drawer,
    readonly statement: DrawnStatement,
    private readonly findings: Findings,
    private readonly generator: InputGenerator,
    fired: Set<string>,
  ) {
    const { plans } = statement;
    const [plan] = plans;
    const listed = lazy(() =>
      new Enumeration(drawer.choices, drawer.integersFor(plan.part.rule)).of(plan.inputs),
    );
    this.coverage = new Coverage(fired);
    this.sources = [
      new Source('derivation', 2, (random, round) =>
        drawer.inputsFor(random.pick(plans), random, sizeIn(round + this.drawn / 4, random)),
      ),
      new Source('enumeration', 1, () => listed().next().value ?? undefined),
      new Source('mutation', 4, (random) => this.changed(random, false)),
      new Source('regrowing', 2, (random) => this.changed(random, true)),
      new Source('sequel', 1, () => this.sequels.pop()),
    ];
  }

  /** A statement with no input is settled at once. */
  get isOpen(): boolean {
    const { statement, findings, drawn } = this;
    return (
      (statement.plans[0].inputs.length > 0 || drawn === 0) && findings.open([statement]).length > 0
    );
  }

  play(round: number, random: Random): void {
    const [first, ...others] = this.sources;
    if (this.isOpen) this.draw(first, random, round);
    for (const source of round > 1 ? others : [])
      while (this.isOpen && source.clock < first.clock)
        if (!this.draw(source, random, round)) source.clock = first.clock;
  }

  private draw(source: Source, random: Random, round: number): boolean {
    const { coverage, drawer, tested } = this;
    const [{ firings, pairs }, { tries }] = [coverage, drawer];
    const inputs = source.next(random, round);
    if (inputs === undefined) return false;
    if (tested.size === MOST_REMEMBERED) tested.clear();
    const key = inputs.map(({ term }) => term).reduce(digest, 0) >> 1;
    const isNew = tested.size < tested.add(key).size;
    const verdict = isNew ? this.judge(inputs) : undefined;
    if (isRefutation(verdict)) this.findings.of(this.statement).foundBy = source.name;
    if (verdict === true && sizeOf(inputs) <= LARGEST_KEPT) this.keep(inputs, random);
    const effort =
      EFFORT.input +
      EFFORT.node * sizeOf(inputs) +
      EFFORT.firing * (coverage.firings - firings) +
      EFFORT.try * (drawer.tries - tries) +
      (verdict instanceof Doubt ? EFFORT.limit : 0);
    source.charge(effort, coverage.pairs - pairs, verdict === true);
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

  private keep(inputs: readonly Placed[], random: Random): void {
    const { recent } = this;
    this.coverage.keep(inputs, random);
    const sequel = random.chance(30) && this.sequelTo(inputs, random);
    if (sequel) this.sequels[Math.min(this.sequels.length, random.below(MOST_RECENT))] = sequel;
    recent[recent.length < MOST_RECENT ? recent.length : random.below(MOST_RECENT)] = inputs;
  }

  /** What an input has led to, such as its reduct or a tree with one more key, takes its place. */
  private sequelTo(inputs: readonly Placed[], random: Random): Placed[] | undefined {
    const sequels = inputs.flatMap((input, i) =>
      this.computed
        .filter(
          (term) =>
            term.size > 1 &&
            term.op.sorts.has(input.sort.name) &&
            !inputs.some((each) => each.term === term),
        )
        .map((term) => [i, term] as const),
    );
    if (sequels.length === 0) return undefined;
    const [index, term] = random.pick(sequels);
    const terms = this.termSource(random);
    // A number or a name that was used before would mostly do nothing new.
    return inputs.map((input, i) => ({
      ...input,
      term: i === index ? term : input.sort.data.token ? terms.term(input.sort, 1) : input.term,
    }));
  }

  private termSource(random: Random): TermSource {
    const { drawer, statement } = this;
    return new TermSource(drawer.choices, random, drawer.integersFor(statement.plans[0].part.rule));
  }

  private changed(random: Random, byDerivation: boolean): readonly Placed[] | undefined {
    const { drawer, coverage, recent } = this;
    const [plan] = this.statement.plans;
    if (recent.length === 0) return undefined;
    const inputs = (random.chance(80) && coverage.rareInput(random)) || random.pick(recent);
    const mutator = new Mutator(drawer.choices, this.termSource(random));
    if (byDerivation)
      return (
        regrown(
          drawer,
          plan,
          inputs,
          mutator.siteIn(inputs, ({ sort }) => inputs.some((input) => input.sort === sort)),
          random,
        ) ?? inputs
      );
    const once = mutator.mutated(inputs, random.pick(recent));
    return random.chance(25) ? mutator.mutated(once, inputs) : once;
  }
}
