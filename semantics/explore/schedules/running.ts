// Runs a machine along a path, and keeps what is needed to say how it ended.
import { lazy } from '../../core/memoize';
import { Execution, type Taken } from '../execution';
import type { Incident, Machine, NumberOf } from '../machine';
import type { Outcome } from '../outcome';
import { Threads } from '../story/threads';
import { misfit, Replay } from './replay';
import { lengthOf, type Course, scheduleText } from './schedule';

interface RunningOptions {
  readonly observe?: (taken: Taken) => void;
  /** The path comes from a schedule, so all its steps must be there. */
  readonly isGiven?: boolean;
  readonly maxSteps?: number;
  /** The run is to be told as a story, whose numbers the outcome must use too. */
  readonly isTold?: boolean;
}

/** A run in progress. */
export class Running {
  readonly execution: Execution;
  private readonly incidents: Incident[] = [];
  private readonly threads: Threads | undefined;
  private readonly ending = lazy(() =>
    this.machine.outcomeOf(this.execution.term, this.incidents, this.numberOf()),
  );

  constructor(
    private readonly machine: Machine,
    private readonly path: Course,
    private readonly options: RunningOptions = {},
  ) {
    const { engine, system, initial, isConstant } = machine;
    this.threads = options.isTold ? Threads.of(machine) : undefined;
    const chooser = 'seed' in path ? path.seed : new Replay(path.choices, isConstant);
    this.execution = new Execution(engine, system, initial, chooser, {
      wantsAll: options.observe !== undefined || this.threads !== undefined,
      observe: (taken): void => {
        if (taken.rule.data.explain) this.incidents.push(taken);
        this.threads?.follow(taken);
        options.observe?.(taken);
      },
    });
  }

  /** To the end of the path, or of the run. */
  advance(limit = this.options.maxSteps ?? Infinity): this {
    const length = lengthOf(this.path);
    const { steps, finished } = this.execution.advance(Math.min(limit, length));
    if (this.options.isGiven && finished && steps < length) throw misfit(steps + 1);
    return this;
  }

  /** Whether it has taken all the steps of a schedule, and could go on. */
  get isAtEndOfSchedule(): boolean {
    const { steps, finished } = this.execution;
    return this.options.isGiven === true && !finished && steps === lengthOf(this.path);
  }

  /** Of the steps so far. */
  get schedule(): string {
    return scheduleText(this.machine, this.pathSoFar);
  }

  /** Undefined unless the run is known to have finished. */
  outcome(): Outcome | undefined {
    const { finished, incompleteness } = this.execution;
    return finished && !incompleteness ? this.ending() : undefined;
  }

  numberOf(): NumberOf | undefined {
    return this.threads?.numbersIn(this.execution.term);
  }

  /** Gives the steps so far once more, and holds none of this run's terms. */
  replayer(): () => Generator<Taken> {
    return stepsAlong.bind(undefined, this.machine, this.pathSoFar);
  }

  private get pathSoFar(): Course {
    const { path } = this;
    const { steps } = this.execution;
    return 'seed' in path ? { ...path, steps } : { choices: path.choices.slice(0, steps) };
  }
}

/** The steps of a path as they are wanted, so that a long trace is never held. */
export function* stepsAlong(machine: Machine, path: Course): Generator<Taken> {
  const taken: Taken[] = [];
  const running = new Running(machine, path, {
    observe: (step) => taken.push(step),
    isGiven: true,
  });
  for (let count = 1; count <= lengthOf(path); count++) {
    running.advance(count);
    yield* taken.splice(0);
  }
}
