// The runs of one term, for the premises that speak of them. Each thing is searched for once, and only so far:
// where the search is cut short, a few random runs go deeper, and nothing is concluded from what was not found.
import { lazy, memoize } from '../../core/memoize';
import type { Term } from '../../core/terms/term';
import { type Ending, endingAt, endingsOf } from '../../explore/endings';
import type { Taken } from '../../explore/execution';
import { Exploration } from '../../explore/exploration';
import type { Machine } from '../../explore/machine';
import type { Program } from '../../explore/program';
import { Inquiry } from '../../explore/questions/inquiry';
import type { QuestionKind } from '../../explore/questions/question';
import { readCondition } from '../../explore/questions/reading';
import { Running } from '../../explore/schedules/running';
import { type Course, readSchedule } from '../../explore/schedules/schedule';
import { sourceOf } from '../../language/input/source';

/** A text that `run` takes. */
export interface ProgramSource {
  readonly text: string;
  readonly lang?: string;
}

/** A term that can run, and the programs that may start as it does, the most familiar first. */
export interface Runnable extends Pick<Program, 'machine' | 'vocabulary'> {
  written(): Iterable<ProgramSource & { readonly machine: () => Machine }>;
}

/** A run up to some state. */
export interface Way {
  readonly program: Runnable;
  readonly state: Term;
  readonly course: () => Course;
}

export type WayToEnd = Way & { readonly ending: Omit<Ending, 'choices'> };

export interface Sample<T> {
  readonly found: readonly T[];
  /** Why there may be others. */
  readonly gap: string | undefined;
}

/** How many states are listed, searched for endings, and searched for one that is known to be there. */
const [MOST_VISITED, MOST_SEARCHED, MOST_TRACED] = [300, 2000, 10_000];
const [RANDOM_RUNS, LONGEST_RUN] = [3, 300];

export class Runs {
  /** How many states have been looked at, and whether there are more. */
  readonly counts = { states: 0, isTruncated: false };
  private readonly answers = new Map<string, Sample<Way> & { holds: boolean | null }>();

  constructor(readonly program: Runnable) {}

  /** The nearest ones, and those along the random runs. */
  readonly states = lazy((): Sample<Way> => {
    const { program } = this;
    const { search } = new Exploration(program.machine(), { maxStates: MOST_VISITED });
    const gap = search.advance().shortfall;
    const near = Array.from({ length: search.states }, (_, number) => ({
      program,
      state: search.visit(number).term(),
      course: () => ({ choices: search.choicesThrough([number]) }),
    }));
    const depth = search.pathTo(search.states - 1).length - 1;
    const far = gap ? this.randomRuns().flatMap(({ ways }) => ways.slice(depth)) : [];
    this.count(near.length + far.length, gap !== undefined);
    return { found: [...near, ...far], gap };
  });

  readonly endings = lazy((): Sample<WayToEnd> => {
    const { program } = this;
    const { found, isComplete, states } = endingsOf(program.machine(), MOST_SEARCHED);
    this.count(states, !isComplete);
    const near = found.map((ending) => ({
      program,
      ending,
      state: ending.state,
      course: () => ({ choices: ending.choices() }),
    }));
    if (isComplete) return { found: near, gap: undefined };
    const far = this.randomRuns().flatMap(({ ways, isFinished }) =>
      isFinished
        ? ways
            .slice(-1)
            .map((way) => ({ ...way, ending: endingAt(program.machine(), way.state, () => []) }))
        : [],
    );
    return {
      found: [...near, ...far],
      gap: `not every run was followed, in ${MOST_SEARCHED} states`,
    };
  });

  /** To a state that was found otherwise. */
  wayTo(state: Term): Way | undefined {
    const { program } = this;
    const machine = program.machine();
    const keyOf = machine.engine.stateKeys([machine.system.step], machine.isConstant);
    const wanted = keyOf(state);
    const { search } = new Exploration(machine, { maxStates: MOST_TRACED });
    for (let number = 0; number < search.states; search.advance(1), number++)
      if (keyOf(search.visit(number).term()) === wanted)
        return { program, state, course: () => ({ choices: search.choicesThrough([number]) }) };
    return undefined;
  }

  /** As `explore` answers it, with the witness if there is one. `where` names the text in an error. */
  answer(kind: QuestionKind, text: string, where: string): Sample<Way> & { holds: boolean | null } {
    return memoize(this.answers, `${kind} ${text}`, () => {
      const { program } = this;
      const machine = program.machine();
      const condition = readCondition(sourceOf(text, where), machine, program.vocabulary());
      const inquiry = new Inquiry(machine, { kind, text }, condition, { maxStates: MOST_SEARCHED });
      const { holds, witness, notes } = inquiry.advance().result();
      const course = (): Course => readSchedule(witness?.schedule ?? '', machine);
      const state =
        inquiry.run &&
        inquiry.exploration.search.visit(inquiry.run.path[inquiry.run.path.length - 1]).term();
      return {
        holds,
        found: state ? [{ program, state, course }] : [],
        gap: holds === null ? notes.at(-1)?.replace(/^incomplete: /, '') : undefined,
      };
    });
  }

  private count(states: number, isTruncated: boolean): void {
    if (states > this.counts.states) Object.assign(this.counts, { states, isTruncated });
  }

  private readonly randomRuns = lazy(() =>
    Array.from({ length: RANDOM_RUNS }, (_, seed) => {
      const { program } = this;
      const ways: Way[] = [];
      const observe = ({ after }: Taken): void => {
        const course = { seed, steps: ways.length + 1 };
        ways.push({ program, state: after(), course: () => course });
      };
      const running = new Running(program.machine(), { seed, steps: LONGEST_RUN }, { observe });
      const { finished, incompleteness } = running.advance().execution;
      return { ways, isFinished: finished && !incompleteness };
    }),
  );
}
