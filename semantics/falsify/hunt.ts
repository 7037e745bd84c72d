// The hunt for counterexamples: random testing, a round at a time. In each round the calculus plays
// its own inputs, if it has any, and each other part of a statement gets some that are drawn from the
// rules. A statement leaves the hunt with its first counterexample, which is shrunk. Each has
// seeds of its own, so its inputs do not depend on which statements are still open.
import { until } from '../core/checkpoint';
import type { JudgmentInfo } from '../core/grammar';
import type { CompiledRule } from '../core/rules/rule';
import type { Engine } from '../engine/engine';
import { Random } from '../explore/random';
import { DrawnRounds } from './drawn-rounds';
import { Findings, type HuntResult } from './findings';
import { type InputGenerator, NO_ROUNDS, type OwnRounds } from './generator';
import { descriptionOf } from './statement';
import { Suite } from './suite';
import { byInputs } from './written/plan';

export interface FalsifyOptions {
  /** One statement, such as `theorem-2`; all of them if absent. */
  statement?: string;
  seed?: number;
  /** How long to hunt in all: 20 by default, or as long as `inputs` takes. */
  seconds?: number;
  /** Stop after so many rounds, each with one generated program, or a few drawn inputs for each part. */
  inputs?: number;
  /** Test the paper's wording where it has a correction. The default under the printed rules. */
  asPrinted?: boolean;
}

/** Caches grow with every input, so the engines are replaced now and then. */
const ROUNDS_PER_ENGINE = 100;
/** Past so many, the rules that a statement does not depend on would bury those that it does. */
const MOST_UNRELATED = 20;
const DRAWN_SHARE = 0.5;

/** Search walks through contexts and the congruence without applying their rules. */
function unappliedRules({
  theory,
  grammar,
  congruence,
}: Engine): Record<'frames' | 'structural', string[]> {
  const roles = congruence?.().roles;
  const namesOf = (judgment: JudgmentInfo, except: readonly CompiledRule[] = []): string[] =>
    theory.rulesOf(judgment).flatMap((rule) => (except.includes(rule) ? [] : rule.name));
  return {
    frames: grammar.language.sorts.flatMap(({ context }) =>
      context ? namesOf(grammar.judgment(context.judgment)) : [],
    ),
    structural: roles
      ? [
          ...namesOf(roles.congruence),
          ...roles.allClosures().flatMap(({ judgment, cores }) => namesOf(judgment, cores)),
        ]
      : [],
  };
}

export class Hunt {
  rounds = 0;
  private ownMilliseconds = 0;
  /** One statement alone takes its inputs in a fixed order, so that its seed gives the same counterexample. */
  private readonly isShared: boolean;
  private readonly seed: number;
  private readonly asPrinted: boolean;
  private readonly deadline: number;
  private readonly random: Random;
  private readonly fired = new Set<string>();
  private readonly findings: Findings;
  private readonly related: ReadonlySet<string> | undefined;
  private readonly own: OwnRounds;
  private readonly drawn: readonly DrawnRounds[];

  constructor(
    private readonly generator: InputGenerator,
    private readonly options: FalsifyOptions,
  ) {
    const { rules } = generator;
    const { statement, seconds = options.inputs === undefined ? 20 : Infinity } = options;
    this.seed = options.seed ?? Math.floor(Math.random() * 1e6);
    this.asPrinted = options.asPrinted ?? rules.name === 'printed';
    this.random = new Random(this.seed);
    this.deadline = Date.now() + 1000 * seconds;
    const suite = new Suite(generator, {
      name: statement,
      asPrinted: this.asPrinted,
    });
    const findings = (this.findings = new Findings(suite.described, this.seed, this.deadline));
    const own = (this.own = generator.rounds(suite, findings, this.fired));
    this.isShared = suite.chosen.length > 1;
    this.related = statement === undefined ? undefined : suite.rulesBehind();
    for (const judgment of suite.closures)
      for (const { name } of generator.theory.rulesOf(judgment)) this.fired.add(name);
    const left = suite.chosen.flatMap(({ statement: each, plans }) =>
      byInputs(plans.filter((plan) => !own.covers(plan))).map((alike) => ({
        ...descriptionOf(each),
        plans: alike,
      })),
    );
    this.drawn = left.map(
      (each) => new DrawnRounds(suite.drawer, each, findings, generator, this.fired, this.seed),
    );
  }

  get done(): boolean {
    return (
      (this.findings.open(this.own.statements).length === 0 &&
        !this.drawn.some(({ isOpen }) => isOpen)) ||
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
    if (round % ROUNDS_PER_ENGINE === 0) this.own.renew();
    const seeds = [this.random.below(2 ** 31), this.random.below(2 ** 31)] as const;
    until(this.deadline, () => {
      const start = performance.now();
      this.own.play(round, seeds);
      this.ownMilliseconds += performance.now() - start;
      const open = this.drawn.filter(({ isOpen }) => isOpen);
      for (const part of open)
        (this.options.inputs === undefined && this.isShared ? this.behind(open) : part)?.play();
    });
  }

  /** Against the clock, slow inputs must not hold the others to their pace, nor crowd out the calculus' own. */
  private behind(open: readonly DrawnRounds[]): DrawnRounds | undefined {
    const spent = open.reduce((sum, { milliseconds }) => sum + milliseconds, 0);
    const hasOwn = this.findings.open(this.own.statements).length > 0;
    if (hasOwn && spent > DRAWN_SHARE * this.ownMilliseconds) return undefined;
    return open
      .filter(({ isOpen }) => isOpen)
      .sort((a, b) => a.milliseconds - b.milliseconds)
      .at(0);
  }

  result(): HuntResult {
    const { rules } = this.generator;
    const drawn = this.drawn.reduce((sum, part) => sum + part.drawn, 0);
    const { frames, structural } = unappliedRules(this.generator.engine({}));
    const unfired = rules.rules.map(({ name }) => name).filter((name) => !this.fired.has(name));
    const silent = this.own.firesAllRules ? [] : [...frames, ...structural];
    const telling = unfired.filter((name) => !silent.includes(name));
    const related = telling.filter((name) => this.related?.has(name) ?? true);
    return {
      results: this.findings.all(),
      seed: this.seed,
      asPrinted: this.asPrinted,
      ...this.own.counts,
      ...(drawn > 0 && { drawn }),
      unfiredRules: unfired.filter((name) => this.own !== NO_ROUNDS || !frames.includes(name)),
      untestedRules: telling.length - related.length > MOST_UNRELATED ? related : telling,
    };
  }
}

export function hunt(generator: InputGenerator, options: FalsifyOptions): HuntResult {
  const running = new Hunt(generator, options);
  while (!running.done) running.round();
  return running.result();
}
