import { limits } from '../core/errors';
import { lazy } from '../core/memoize';
import type { Term } from '../core/terms/term';
import type { Answered } from '../engine/answered';
import type { Engine } from '../engine/engine';
import type { Incompleteness } from '../engine/goals';
import { Exploration, type ExploreOptions } from '../explore/exploration';
import type { Incident, Machine } from '../explore/machine';
import type { Explanation, Outcome } from '../explore/outcome';
import { Schedule, type Taken } from '../explore/schedule';
import { distinctSteps, type Step } from '../explore/space';
import type { SearchOptions } from '../gradual-gv/engines';
import type { ProgramSyntax } from '../gradual-gv/reading/program';
import type { IllTyped } from '../language/input/problem';
import type { Source } from '../language/input/source';
import type { Typeface } from '../language/notation/printer';
import type { RuleSet } from '../language/rule-set';
import { redexesOf, soupsOf } from '../search/engine';
import { checkSize, isTooLarge } from '../search/normal-form/reordering';
import { namesOf } from '../search/normal-form/soup';

export interface SessionOptions extends SearchOptions {
  /** Set where a result is only to be read, so that its terms need not read back. */
  readonly typeface?: Typeface;
}

export interface RunOptions {
  readonly seed?: number;
  readonly maxSteps?: number;
}

/** A run in progress. */
export interface Running {
  readonly schedule: Schedule;
  readonly limit: number;
  /** Undefined unless the run is known to have finished. */
  outcome(): Outcome | undefined;
}

export interface Reductions {
  readonly reductions: readonly Step[];
  readonly blocked: Explanation[];
  readonly incompleteness: Incompleteness | undefined;
}

/** One program under one set of rules, of any calculus. Its methods throw what `problemOf` explains. */
export abstract class BaseSession {
  abstract readonly engine: Engine;
  /** Only Gradual GV has programs with declarations. */
  abstract readonly program?: ProgramSyntax;
  abstract readonly machine: Machine;

  constructor(
    readonly source: Source,
    readonly rules: RuleSet,
    protected readonly options: SessionOptions,
  ) {}

  /** The program whose steps are taken, if it has declarations. */
  get running(): ProgramSyntax | undefined {
    return undefined;
  }

  /** Its type as `check` reports it, with remarks that start with their place. `byAlias` is for people. */
  abstract verdict(byAlias: boolean): { type: string | null; remarks: string[] };

  abstract elaborate(): ProgramSyntax;

  /** The typing of the program or of one of its definitions, or how far it got. */
  abstract derive(only?: string): Answered & { error?: IllTyped };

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
    const schedule = new Schedule(this.engine, machine.system, machine.initial, seed, {
      wants: (rule): boolean => observe !== undefined || Boolean(rule.data.explain),
      observe: (taken): void => {
        if (taken.rule.data.explain) incidents.push(taken);
        observe?.(taken);
      },
    });
    const ending = lazy(() => machine.outcomeOf(schedule.term, incidents));
    return {
      schedule,
      limit: maxSteps,
      outcome: () => (schedule.finished && !schedule.incompleteness ? ending() : undefined),
    };
  }

  explore(options: ExploreOptions): Exploration {
    return new Exploration(this.machine, options);
  }
}
