// How a calculus generates inputs. For any calculus, the hunt draws inputs from the rules and the
// grammar. One that knows better, as by writing whole programs that run, adds rounds of its own.
import type { Engine, EngineOptions } from '../engine/engine';
import { ownStatements, type RuleSet, type Stated } from '../language/rule-set';
import type { Theory } from '../language/theory';
import { FastEngine } from '../search/engine';
import type { Findings, HuntResult } from './findings';
import type { Described } from './statement';
import type { Suite } from './suite';
import type { TestPlan } from './written/plan';

export type ProgramCounts = Pick<HuntResult, 'programs' | 'damaged' | 'truncated' | 'states'>;

/** The inputs that a calculus makes for itself, in one hunt. */
export interface OwnRounds {
  /** The statements that it has inputs for. */
  readonly statements: readonly Described[];
  readonly counts: ProgramCounts;
  /** Whether it applies the rules of contexts, which search walks through without applying them. */
  readonly firesContextRules: boolean;
  /** Whether a part of a statement needs no drawn inputs beside its own. */
  covers(plan: TestPlan): boolean;
  play(round: number, seeds: readonly [number, number]): void;
  /** Drops its engines, whose caches grow with every input. */
  renew(): void;
}

export interface InputGenerator {
  readonly rules: RuleSet;
  /** The rules that inputs are drawn from, and tested under. */
  readonly theory: Theory;
  /** In the order of the report. One that is not `Stated` is code, which only its own rounds can test. */
  readonly statements: readonly (Stated | Described)[];
  engine(options: EngineOptions): Engine;
  /** The names of the rules that they apply go into `fired`. */
  rounds(suite: Suite, findings: Findings, fired: Set<string>): OwnRounds;
  /** The report's line about what was generated. */
  summary(result: HuntResult): string;
  /** What the report calls a counterexample that is a program in this language. */
  fileKind(lang: string): string;
}

const NO_ROUNDS: OwnRounds = {
  statements: [],
  counts: { programs: 0, damaged: 0, truncated: 0, states: 0 },
  firesContextRules: false,
  covers: () => false,
  play: () => undefined,
  renew: () => undefined,
};

/** For a calculus that has only its rules and its grammar to draw from. */
export function drawnInputs(rules: RuleSet): InputGenerator {
  const theory = rules.theory();
  return {
    rules,
    theory,
    statements: ownStatements(rules),
    engine: (options) => new FastEngine(theory, options),
    rounds: () => NO_ROUNDS,
    summary: ({ seed }) => `seed ${seed}`,
    fileKind: () => 'file',
  };
}
