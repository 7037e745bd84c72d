// A generated program under test. Many statements ask the same things of it: its elaboration, the
// states that it reaches, which of them are well typed, and the typings of their parts. Each is
// worked out once, when it is first asked for.
//
// States are found breadth first, up to the congruence, and only the nearest MOST_STATES are kept.
// The typings of parts are collected while the engine types the whole, so they cost no second
// search. Random choices are seeded from the program itself: a counterexample then fails again when
// it is shrunk.
import { hasCode } from '../../core/errors';
import { lazy } from '../../core/memoize';
import { type Term, textOf } from '../../core/terms/term';
import type { Consequence } from '../../engine/engine';
import { Random } from '../../explore/random';
import { type RunsOf, sharingRuns } from '../../falsify/runs/run-steps';
import type { Runs, Way } from '../../falsify/runs/runs';
import type { Refutation } from '../../falsify/statement';
import { confirm } from '../../trees/certificates/own-trees';
import { type Configuration, configure } from '../configuration';
import { DYN } from '../generator/types';
import { dynamics } from '../outcome';
import { mainOf, type ProgramSyntax } from '../reading/program';
import { checkProgram, typeProgram } from '../typing';
import { claimTerm, environmentOf, type Facts } from './facts';
import { runnableAt, unlessRefused } from './runnable';

/** A program with more states than this is checked at its nearest ones. */
export const MOST_STATES = 300;

/** Those may all come before the forms of a patch have met, so under a rule file whole runs are followed first. */
const RUNS = 3;
const LONGEST_RUN = 200;

export interface State {
  readonly term: Term;
  /** How many steps it took to get there. */
  readonly depth: number;
  readonly steps: { readonly step: Consequence; readonly target: State }[];
  expanded: boolean;
  /** Whether it is well typed, or null if inference cannot tell. */
  typed?: boolean | null;
}

/** Environment, expression and type. */
export type TypingInstance = readonly Term[];

/** Expands the states of one random run. */
function followRun(start: State, expand: (state: State) => void, random: Random): void {
  for (let state = start, length = 0; length < LONGEST_RUN; length++) {
    if (!state.expanded) expand(state);
    if (state.steps.length === 0) return;
    state = random.pick(state.steps).target;
  }
}

export class Subject {
  /** The same for the same program, so that a counterexample can be shrunk and replayed. */
  random: Random;
  private explored: readonly State[] = [];
  /** The threads of the well-typed states seen so far, each with its environment. */
  readonly threads = new Map<Term, Term>();
  private truncated = false;
  private readonly searched = new Set<Runs>();
  private readonly internal: TypingInstance[] = [];

  constructor(
    readonly program: ProgramSyntax,
    readonly facts: Facts,
  ) {
    this.random = new Random(mainOf(program).body.hash);
  }

  /** Starts the random choices again, so that no statement depends on those before it. */
  rewound(): this {
    this.random = new Random(mainOf(this.program).body.hash);
    return this;
  }

  /** Undefined if the rules do not translate it. */
  readonly configuration = lazy((): Configuration | undefined =>
    unlessRefused(() => configure(this.program, this.facts.engine)),
  );

  /** The top-level names. */
  readonly environment = lazy((): Term => {
    const { definitions, hasDeclarations } = this.program;
    return environmentOf(
      definitions.flatMap(({ name, signature, unityped }) =>
        hasDeclarations && textOf(name) !== 'main' && (signature ?? unityped)
          ? [[name, signature ?? DYN] as const]
          : [],
      ),
    );
  });

  /** The external typings of its parts, the whole last, as far as the rules derive any. */
  readonly externalTypings = lazy((): TypingInstance[] =>
    this.program.lang === 'ggve'
      ? this.facts.collect(['externalTyping'], () =>
          unlessRefused(() => typeProgram(this.program, this.facts.engine)),
        )
      : [],
  );

  /** Whether it is an external program that `check` accepts. */
  readonly passesCheck = lazy(
    (): boolean =>
      this.program.lang === 'ggve' &&
      unlessRefused(() => checkProgram(this.program, this.facts.engine)) !== undefined,
  );

  /** The states that it reaches. An ill-typed program has just its first. */
  readonly states = lazy((): State[] => {
    const { engine } = this.facts;
    const initial = this.configuration()?.initial;
    if (initial === undefined) return [];
    const states: State[] = [{ term: initial, depth: 0, steps: [], expanded: false }];
    this.explored = states;
    if (!this.isTyped(states[0])) return states;
    const seen = new Map([[engine.key(initial), states[0]]]);
    const expand = (state: State): void => {
      for (const step of engine.consequences(dynamics.step, state.term).found) {
        const key = engine.key(step.outputs[0]);
        const target = seen.get(key) ?? {
          term: step.outputs[0],
          depth: state.depth + 1,
          steps: [],
          expanded: false,
        };
        if (!seen.has(key)) states.push(target);
        seen.set(key, target);
        state.steps.push({ step, target });
      }
      state.expanded = true;
    };
    const goesDeep = this.facts.rules.file !== undefined;
    const random = new Random(initial.hash);
    for (let runs = 0; goesDeep && runs < RUNS && states.length < MOST_STATES; runs++)
      followRun(states[0], expand, random);
    for (const state of states) {
      if (state.expanded) continue;
      if ((this.truncated = states.length >= MOST_STATES)) break;
      expand(state);
    }
    return states;
  });

  /** Internal typings of the parts of its states. */
  readonly internalTypings = lazy((): TypingInstance[] => {
    for (const state of this.states()) this.isTyped(state);
    return this.internal;
  });

  /** Whether a state is well typed; undefined if inference cannot tell. */
  isTyped(state: State): boolean | undefined {
    if (state.typed !== undefined) return state.typed ?? undefined;
    state.typed = null;
    try {
      const derived = this.facts.collect(
        ['internalTyping', 'processTyping'],
        () => (state.typed = this.facts.holds('processTyping', this.environment(), state.term)),
      );
      for (const args of derived) {
        if (args.length > 2) this.internal.push(args);
        else if (args[1].op.name === 'thread') this.threads.set(args[1], args[0]);
      }
    } catch (error) {
      if (!hasCode(error, 'not-known')) throw error;
    }
    return state.typed ?? undefined;
  }

  /** The runs of its start, and of other terms with its definitions. */
  readonly runsOf: RunsOf = (...start) => {
    const runs = this.sharedRuns(...start);
    if (runs) this.searched.add(runs);
    return runs;
  };

  private readonly sharedRuns = sharingRuns((state, dialect) => {
    const configuration = this.configuration();
    return runnableAt(
      state,
      dialect,
      this.facts,
      configuration && { program: this.program, configuration },
    );
  });

  /** Of the largest search that a statement has asked for. */
  counts(): Runs['counts'] {
    const own = { states: this.explored.length, isTruncated: this.truncated };
    return [own, ...Array.from(this.searched, ({ counts }) => counts)].sort(
      (a, b) => b.states - a.states,
    )[0];
  }

  /** A run to one of its states. */
  wayTo(term: Term): Way | undefined {
    const initial = this.configuration()?.initial;
    return initial && this.runsOf([initial], undefined)?.wayTo(term);
  }

  /** Has the kernel confirm the judgments of a counterexample, and the program's type. */
  confirm({ holding = [] }: Refutation): void {
    const [start] = this.states() as (State | undefined)[];
    const typing =
      start && this.isTyped(start)
        ? [claimTerm(['processTyping', this.environment(), start.term])]
        : [];
    confirm(this.facts.engine, [...holding, ...typing]);
  }

  /** Some of the items; all of them if they are few. */
  sample<T>(items: readonly T[], count: number): readonly T[] {
    const random = new Random(items.length + mainOf(this.program).body.hash);
    return items.length <= count ? items : Array.from({ length: count }, () => random.pick(items));
  }
}
