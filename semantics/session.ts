// What the library, the command line and the page all do with a text, for any calculus: check it,
// derive its typing, take its steps, run it and explore it. A session has one engine, so the slow
// paths that it notes are those of this text. api/results.ts turns what it gives into the JSON of each
// command.
import type { Calculus } from './calculus';
import { InputError, limits } from './core/errors';
import type { Term } from './core/terms/term';
import type { Answered } from './engine/answered';
import type { Engine } from './engine/engine';
import type { Incompleteness } from './engine/goals';
import { Exploration, type ExploreOptions } from './explore/exploration';
import type { Machine } from './explore/machine';
import type { Explanation } from './explore/outcome';
import type { Elaboration, Program, TypingTrees } from './explore/program';
import type { Taken } from './explore/execution';
import { sameSteps } from './explore/chain';
import type { Condition } from './explore/questions/condition';
import { Inquiry, type InquiryOptions } from './explore/questions/inquiry';
import type { Question } from './explore/questions/question';
import { readCondition } from './explore/questions/reading';
import { Running, stepsAlong } from './explore/schedules/running';
import { isPlain, readSchedule } from './explore/schedules/schedule';
import { distinctSteps, type Step } from './explore/space';
import { type Source, sourceOf } from './language/input/source';
import type { Typeface } from './language/notation/printer';
import { redexesOf, type SearchOptions, soupsOf } from './search/engine';
import { checkSize, isTooLarge } from './search/normal-form/reordering';
import { namesOf } from './search/normal-form/soup';

export interface SessionOptions extends Pick<SearchOptions, 'plain'> {
  /** Set where a result is only to be read, so that its terms need not read back. */
  readonly typeface?: Typeface;
  /** In place of a new one. */
  readonly engine?: Engine;
}

export interface RunOptions {
  readonly seed?: number;
  readonly schedule?: string;
  readonly trace?: boolean;
  readonly maxSteps?: number;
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
    this.engine = options.engine ?? calculus.engine({ plain: options.plain });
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
    { seed, schedule, maxSteps, trace: isTold }: RunOptions,
    observe?: (taken: Taken) => void,
  ): Running {
    const { machine } = this;
    if (schedule === undefined)
      return new Running(
        machine,
        { seed: seed ?? 0, steps: maxSteps ?? limits.steps },
        { observe, isTold },
      );
    if (seed !== undefined)
      throw new InputError('usage', 'a schedule and a seed both pick the steps; give only one');
    const path = readSchedule(schedule, machine);
    const options = { observe, isTold, isGiven: true, maxSteps };
    if (path.isPlain === isPlain(machine)) return new Running(machine, path, options);
    // Only the search that made a schedule can read it. If the plain one was asked for, it follows.
    const maker = new Session(this.calculus, this.source, {
      typeface: this.options.typeface,
      plain: path.isPlain,
    });
    if (path.isPlain) return new Running(maker.machine, path, options);
    const steps = sameSteps(machine, stepsAlong(maker.machine, path));
    return new Running(machine, { choices: Array.from(steps, ([, choice]) => choice) }, options);
  }

  explore(options: ExploreOptions): Exploration {
    return new Exploration(this.machine, options);
  }

  condition(text: string): Condition {
    return readCondition(sourceOf(text, '<condition>'), this.machine, this.program.vocabulary());
  }

  ask(question: Question, options: InquiryOptions): Inquiry {
    return new Inquiry(this.machine, question, this.condition(question.text), options);
  }

  /** The steps of a schedule, each with its derivation. */
  stepsAlong(schedule: string): Step[] {
    const replayed = this.run({ schedule }).advance().replayer();
    return Array.from(sameSteps(this.machine, replayed()), ([step]) => step);
  }

  private refuse(request: string, lacking: string): never {
    throw new InputError(
      'usage',
      `${request}; the calculus \`${this.calculus.rules.name}\` has no ${lacking}`,
    );
  }
}
