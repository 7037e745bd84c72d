// What the library, the command line and the page all do with a text, for any calculus: check it,
// derive its typing, take its steps, run it and explore it. A session has one engine, so the slow
// paths that it notes are those of this text. results.ts turns what it gives into the JSON of each
// command.
import type { Calculus } from '../calculus';
import { InputError, limits } from '../core/errors';
import { lazy } from '../core/memoize';
import type { Term } from '../core/terms/term';
import type { Answered } from '../engine/answered';
import type { Engine } from '../engine/engine';
import type { Incompleteness } from '../engine/goals';
import { Exploration, type ExploreOptions } from '../explore/exploration';
import type { Incident, Machine } from '../explore/machine';
import type { Explanation, Outcome } from '../explore/outcome';
import type { Elaboration, Program, TypingTrees } from '../explore/program';
import { Execution, type Taken } from '../explore/execution';
import { distinctSteps, type Step } from '../explore/space';
import type { Source } from '../language/input/source';
import type { Typeface } from '../language/notation/printer';
import { redexesOf, type SearchOptions, soupsOf } from '../search/engine';
import { checkSize, isTooLarge } from '../search/normal-form/reordering';
import { namesOf } from '../search/normal-form/soup';

export interface SessionOptions extends Pick<SearchOptions, 'plain'> {
  /** Set where a result is only to be read, so that its terms need not read back. */
  readonly typeface?: Typeface;
}

export interface RunOptions {
  readonly seed?: number;
  readonly maxSteps?: number;
}

/** A run in progress. */
export interface Running {
  readonly execution: Execution;
  readonly limit: number;
  /** Undefined unless the run is known to have finished. */
  outcome(): Outcome | undefined;
}

export interface Reductions {
  readonly reductions: readonly Step[];
  readonly blocked: Explanation[];
  readonly incompleteness: Incompleteness | undefined;
}

/** One text under one calculus: a program, or a judgment. Its methods throw what `problemOf` explains. */
export class Session {
  readonly engine: Engine;
  private read: Program | undefined;

  constructor(
    readonly calculus: Calculus,
    readonly source: Source,
    private readonly options: SessionOptions = {},
  ) {
    this.engine = calculus.engine({ plain: options.plain });
  }

  /** The text as a program. It is read when it is first needed. */
  get program(): Program {
    return (this.read ??= this.calculus.read(this.source, this.engine, this.options.typeface));
  }

  /** Reads the program now, so that an error in it comes before any other. */
  opened(): this {
    void this.program;
    return this;
  }

  get machine(): Machine {
    return this.program.machine();
  }

  /** Derives the text as a judgment. */
  answer(): Answered {
    const { calculus, engine, source } = this;
    return calculus.answer(calculus.notation.readGoal(source.text, engine), engine);
  }

  /** The typing of the program or of one of its definitions, or how far it got. */
  derive(only?: string): TypingTrees {
    const { program } = this;
    if (only === undefined) return program.derive();
    return (
      program.deriveDefinition?.(only) ?? this.refuse('--only is for Gradual GV', 'definitions')
    );
  }

  elaborate(): Elaboration {
    return (
      this.program.elaborate?.() ??
      this.refuse('elaborate inserts the casts of Gradual GV', 'internal language')
    );
  }

  step(term: Term = this.machine.initial): Reductions {
    const { found, incompleteness } = distinctSteps(this.engine, this.machine.system, term);
    return { reductions: found, blocked: this.machine.blocked(term, found), incompleteness };
  }

  /** The steps of the program, which are refused at once if there is one and it can have no tree. */
  stepForTrees(): Reductions {
    const { engine, machine } = this;
    const { initial, system } = machine;
    const soup = soupsOf(engine)?.flatten(initial);
    const redexes = soup && !system.stepsFrom && isTooLarge(soup) && redexesOf(engine, system.step);
    if (redexes && redexes.find(soup).some((redex) => redexes.fire(redex, namesOf(soup))))
      checkSize(soup);
    return this.step(initial);
  }

  /** The slow paths taken so far, and why the result is incomplete if it is. */
  notes(incompleteness?: Incompleteness): string[] {
    return [
      ...this.engine.slowPaths,
      ...(incompleteness ? [`incomplete: ${incompleteness.message}`] : []),
    ];
  }

  run(
    { seed = 0, maxSteps = limits.steps }: RunOptions,
    observe?: (taken: Taken) => void,
  ): Running {
    const { machine } = this;
    const incidents: Incident[] = [];
    const execution = new Execution(this.engine, machine.system, machine.initial, seed, {
      wantsAll: observe !== undefined,
      observe: (taken): void => {
        if (taken.rule.data.explain) incidents.push(taken);
        observe?.(taken);
      },
    });
    const ending = lazy(() => machine.outcomeOf(execution.term, incidents));
    return {
      execution,
      limit: maxSteps,
      outcome: () => (execution.finished && !execution.incompleteness ? ending() : undefined),
    };
  }

  /** The first steps of a run once more, as they are wanted, so that a long trace is never held. */
  *replayed(options: RunOptions, steps: number): Generator<Taken> {
    const taken: Taken[] = [];
    const { execution } = this.run(options, (step) => taken.push(step));
    for (let count = 1; count <= steps; count++) {
      execution.advance(count);
      yield* taken.splice(0);
    }
  }

  explore(options: ExploreOptions): Exploration {
    return new Exploration(this.machine, options);
  }

  private refuse(request: string, lacking: string): never {
    throw new InputError(
      'usage',
      `${request}; the calculus \`${this.calculus.rules.name}\` has no ${lacking}`,
    );
  }
}
