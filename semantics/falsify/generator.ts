// How a calculus generates inputs. For any calculus, the hunt draws inputs from the rules and the
// grammar. One that knows better, as by writing whole programs that run, adds rounds of its own.
import { InputError, present } from '../core/errors';
import type { JudgmentInfo } from '../core/grammar';
import type { Term } from '../core/terms/term';
import type { Engine, EngineOptions } from '../engine/engine';
import { programAt, readRuleFileProgram } from '../explore/rule-file/program';
import { States } from '../explore/rule-file/states';
import { sourceOf } from '../language/input/source';
import { rolesOf } from '../language/roles/calculus-roles';
import type { Reduction } from '../language/roles/reduction';
import { ownStatements, type RuleSet, type Stated } from '../language/rule-set';
import type { Theory } from '../language/theory';
import { FastEngine } from '../search/engine';
import type { Findings, HuntResult } from './findings';
import type { StateSorts } from './runs/operands';
import type { Runnable } from './runs/runs';
import type { Described } from './statement';
import type { Suite } from './suite';
import type { TestPlan } from './written/plan';

export type ProgramCounts = Pick<HuntResult, 'programs' | 'damaged' | 'truncated' | 'states'>;

/** The inputs that a calculus makes for itself, in one hunt. */
export interface OwnRounds {
  /** The statements that it has inputs for. */
  readonly statements: readonly Described[];
  readonly counts: ProgramCounts;
  /** Whether it builds whole trees, with the rules of contexts and of the congruence. */
  readonly firesAllRules: boolean;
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
  /** The judgments behind a run, its step first. None if the calculus has no reduction. */
  readonly dynamics: readonly JudgmentInfo[];
  stateSorts(dialect: string | undefined): StateSorts;
  /** A state, or a term that starts one, as a program. Undefined if it cannot run. */
  runnable(
    state: readonly Term[],
    dialect: string | undefined,
    engine: Engine,
  ): Runnable | undefined;
  /** The names of the rules that they apply go into `fired`. */
  rounds(suite: Suite, findings: Findings, fired: Set<string>): OwnRounds;
  /** The report's line about what was generated. */
  summary(result: HuntResult): string;
  /** What the report calls a counterexample that is a program in this language. */
  fileKind(lang: string): string;
}

export const NO_ROUNDS: OwnRounds = {
  statements: [],
  counts: { programs: 0, damaged: 0, truncated: 0, states: 0 },
  firesAllRules: false,
  covers: () => false,
  play: () => undefined,
  renew: () => undefined,
};

function sortsOfStates({ grammar }: Theory, reduction: Reduction): StateSorts {
  const [inputs, outputs] = [reduction.inputs, reduction.outputs].map((slots) =>
    slots.map(({ sort }) => sort),
  );
  const program = new States(grammar, reduction).programSlot();
  return {
    starts: [inputs, ...(program ? [[program.sort]] : [])],
    states: [inputs, ...(reduction.isBigStep ? [outputs] : [])],
  };
}

/** For a calculus that has only its rules and its grammar to draw from. */
export function drawnInputs(rules: RuleSet): InputGenerator {
  const theory = rules.theory();
  const { reduction } = rolesOf(theory);
  return {
    rules,
    theory,
    statements: ownStatements(rules),
    engine: (options) => new FastEngine(theory, options),
    dynamics: reduction instanceof InputError ? [] : [reduction.judgment],
    stateSorts: () =>
      reduction instanceof InputError
        ? { starts: [], states: [] }
        : sortsOfStates(theory, reduction),
    runnable: (state, _, engine) => {
      const program = programAt(state, engine);
      const written = (): ReturnType<Runnable['written']> => {
        const machine = present(program).machine();
        const text = machine.stateText(state.length > 1 ? machine.initial : state[0]);
        return [
          {
            text,
            machine: () => readRuleFileProgram(sourceOf(text), new FastEngine(theory)).machine(),
          },
        ];
      };
      return (
        program && {
          machine: () => program.machine(),
          vocabulary: () => program.vocabulary(),
          written,
        }
      );
    },
    rounds: () => NO_ROUNDS,
    summary: ({ seed }) => `seed ${seed}`,
    fileKind: () => 'file',
  };
}
