import type { Rule } from '../../rules/format';
import { lazy } from '../core/memoize';
import type { Engine } from '../engine/engine';
import { Random } from '../explore/random';
import { fastEngineFor } from '../gradual-gv/engines';
import { Facts } from '../gradual-gv/hunt/facts';
import { ProgramRounds } from '../gradual-gv/hunt/program-rounds';
import { TypeRounds } from '../gradual-gv/hunt/type-rounds';
import type { RuleSet } from '../language/rule-set';
import { DrawnRounds } from './drawn-rounds';
import { type Finding, Findings } from './findings';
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

export interface FalsifyResult {
  results: Finding[];
  seed: number;
  asPrinted: boolean;
  /** Well-typed programs generated; damaged copies of them; those checked only at their nearest states. */
  programs: number;
  damaged: number;
  truncated: number;
  states: number;
  /** Inputs that were drawn from the rules and the grammar, if any were. */
  drawn?: number;
  unfiredRules: string[];
}

/** Caches grow with every input, so the engines are replaced now and then. */
const ROUNDS_PER_ENGINE = 100;
/** Rules of a user's own may well not end, and no small input needs more goals than this. */
const MOST_GOALS = 20_000;

/** The hunt, a round at a time: one generated program, some tuples of types, and drawn inputs. */
export class Hunt {
  rounds = 0;
  private readonly seed: number;
  private readonly asPrinted: boolean;
  private readonly deadline: number;
  private readonly random: Random;
  private readonly fired = new Set<string>();
  private readonly suite: Suite;
  private readonly findings: Findings;
  private readonly types: TypeRounds;
  private readonly programs: ProgramRounds;
  private readonly drawn: DrawnRounds;
  private engines = this.newEngines();

  constructor(
    private readonly rules: RuleSet,
    private readonly options: FalsifyOptions,
  ) {
    const { statement, seconds = options.inputs === undefined ? 20 : Infinity } = options;
    this.seed = options.seed ?? Math.floor(Math.random() * 1e6);
    this.asPrinted = options.asPrinted ?? rules.name === 'printed';
    this.random = new Random(this.seed);
    this.deadline = Date.now() + 1000 * seconds;
    const suite = (this.suite = new Suite(rules, statement, this.asPrinted));
    const findings = (this.findings = new Findings(suite.described, this.seed, this.deadline));
    this.types = new TypeRounds(suite.ofTypes, findings);
    this.programs = new ProgramRounds(suite, findings, this.asPrinted);
    this.drawn = new DrawnRounds(suite, findings);
  }

  get done(): boolean {
    const { ofTypes, ofPrograms, drawn } = this.suite;
    // A statement with no input is settled at once.
    const endless = drawn.filter(({ plan }) => plan.inputs.length > 0 || this.rounds === 0);
    return (
      this.findings.open([...ofTypes, ...ofPrograms, ...endless]).length === 0 ||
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
    if (round % ROUNDS_PER_ENGINE === 0) this.engines = this.newEngines();
    const { suite, findings, engines } = this;
    // Each round has a generator of its own, so that its inputs do not depend on what is still open.
    const [forTypes, forPrograms] = [0, 1].map(() => this.random.below(2 ** 31));
    const hasPrograms = findings.open(suite.ofPrograms).length > 0;
    // Small types soon run out of surprises, and programs do not.
    const hasTypes = !hasPrograms || round < 100 || round % (round < 10_000 ? 4 : 32) === 0;
    if (hasTypes && suite.ofTypes.length > 0)
      this.types.play(round, new Random(forTypes), engines.facts());
    if (hasPrograms) this.programs.play(round, new Random(forPrograms), engines.facts());
    if (suite.drawn.length > 0) this.drawn.play(round, forTypes + 1, engines.bounded());
  }

  result(): FalsifyResult {
    const { rules } = this;
    const { drawn } = this.drawn;
    // Search walks through contexts without applying their rules. Only `trees-check` does that.
    const isFrame = ({ judgment }: Rule): boolean =>
      rules.isOwnCalculus &&
      rules.grammar.language.sorts.some(({ context }) => context && context.judgment === judgment);
    return {
      results: this.findings.all(),
      seed: this.seed,
      asPrinted: this.asPrinted,
      ...this.programs.counts,
      ...(drawn > 0 && { drawn }),
      unfiredRules: rules.rules
        .filter((rule) => !this.fired.has(rule.name) && !isFrame(rule))
        .map(({ name }) => name),
    };
  }

  private newEngines(): { facts: () => Facts; bounded: () => Engine } {
    return {
      facts: lazy(() => new Facts(this.rules, this.fired)),
      bounded: lazy(() => {
        const engine = fastEngineFor(this.rules, 'ggvi', {
          onApply: ({ name }) => this.fired.add(name),
        });
        engine.prover.goalBudget = MOST_GOALS;
        return engine;
      }),
    };
  }
}

export function hunt(rules: RuleSet, options: FalsifyOptions): FalsifyResult {
  const running = new Hunt(rules, options);
  while (!running.done) running.round();
  return running.result();
}
