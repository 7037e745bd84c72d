// The hunt for counterexamples: random testing, a round at a time. In each round the calculus plays
// its own inputs, if it has any, and each other part of a statement gets one input that is drawn
// from the rules. A statement leaves the hunt with its first counterexample, which is shrunk. Each
// round has seeds of its own, so its inputs do not depend on which statements are still open.
import type { Rule } from '../../rules/format';
import type { Engine } from '../engine/engine';
import { Random } from '../explore/random';
import { DrawnRounds } from './drawn-rounds';
import { Findings, type HuntResult } from './findings';
import type { InputGenerator, OwnRounds } from './generator';
import { descriptionOf } from './statement';
import { Suite } from './suite';

export interface FalsifyOptions {
  /** One statement, such as `theorem-2`; all of them if absent. */
  statement?: string;
  seed?: number;
  /** How long to hunt in all: 20 by default, or as long as `inputs` takes. */
  seconds?: number;
  /** Stop after so many rounds, each with one generated program, or one drawn input for each part. */
  inputs?: number;
  /** Test the paper's wording where it has a correction. The default under the printed rules. */
  asPrinted?: boolean;
}

/** Caches grow with every input, so the engines are replaced now and then. */
const ROUNDS_PER_ENGINE = 100;
/** Rules of a user's own may well not end, and no small input needs more goals than this. */
const MOST_GOALS = 20_000;

export class Hunt {
  rounds = 0;
  private readonly seed: number;
  private readonly asPrinted: boolean;
  private readonly deadline: number;
  private readonly random: Random;
  private readonly fired = new Set<string>();
  private readonly findings: Findings;
  private readonly own: OwnRounds;
  private readonly drawn: DrawnRounds;
  private engine: Engine | undefined;

  constructor(
    private readonly generator: InputGenerator,
    private readonly options: FalsifyOptions,
  ) {
    const { rules, theory, statements } = generator;
    const { statement, seconds = options.inputs === undefined ? 20 : Infinity } = options;
    this.seed = options.seed ?? Math.floor(Math.random() * 1e6);
    this.asPrinted = options.asPrinted ?? rules.name === 'printed';
    this.random = new Random(this.seed);
    this.deadline = Date.now() + 1000 * seconds;
    const suite = new Suite(rules, theory, statements, {
      name: statement,
      asPrinted: this.asPrinted,
    });
    const findings = (this.findings = new Findings(suite.described, this.seed, this.deadline));
    const own = (this.own = generator.rounds(suite, findings, this.fired));
    const left = suite.chosen.flatMap(({ statement: each, plans }) =>
      plans.filter((plan) => !own.covers(plan)).map((plan) => ({ ...descriptionOf(each), plan })),
    );
    this.drawn = new DrawnRounds(suite.drawer, left, findings);
  }

  get done(): boolean {
    // A statement with no input is settled at once.
    const endless = this.drawn.statements.filter(
      ({ plan }) => plan.inputs.length > 0 || this.rounds === 0,
    );
    return (
      this.findings.open([...this.own.statements, ...endless]).length === 0 ||
      Date.now() >= this.deadline ||
      this.rounds >= (this.options.inputs ?? Infinity)
    );
  }

  /** Whether some statement has a counterexample. */
  get refuted(): boolean {
    return this.findings.all().some(({ holds }) => holds === false);
  }

  round(): void {
    const round = ++this.rounds;
    if (round % ROUNDS_PER_ENGINE === 0) {
      this.own.renew();
      this.engine = undefined;
    }
    const seeds = [this.random.below(2 ** 31), this.random.below(2 ** 31)] as const;
    this.own.play(round, seeds);
    if (this.drawn.statements.length > 0)
      this.drawn.play(round, seeds[0] + 1, (this.engine ??= this.boundedEngine()));
  }

  result(): HuntResult {
    const { rules } = this.generator;
    const { drawn } = this.drawn;
    const isFrame = ({ judgment }: Rule): boolean =>
      !this.own.firesContextRules &&
      rules.grammar.language.sorts.some(({ context }) => context && context.judgment === judgment);
    return {
      results: this.findings.all(),
      seed: this.seed,
      asPrinted: this.asPrinted,
      ...this.own.counts,
      ...(drawn > 0 && { drawn }),
      unfiredRules: rules.rules
        .filter((rule) => !this.fired.has(rule.name) && !isFrame(rule))
        .map(({ name }) => name),
    };
  }

  private boundedEngine(): Engine {
    const engine = this.generator.engine({ onApply: ({ name }) => this.fired.add(name) });
    engine.prover.goalBudget = MOST_GOALS;
    return engine;
  }
}

export function hunt(generator: InputGenerator, options: FalsifyOptions): HuntResult {
  const running = new Hunt(generator, options);
  while (!running.done) running.round();
  return running.result();
}
