import { Schedule, type Taken } from '../explore/schedule';
import { type Configuration, configure } from '../gradual-gv/configuration';
import { engineFor, type SearchOptions } from '../gradual-gv/engines';
import { Exploration, type ExploreOptions } from '../gradual-gv/exploration';
import { type Explanation, type Incident } from '../gradual-gv/incidents';
import { dynamics, type Outcome, outcomeOf } from '../gradual-gv/outcome';
import { type Program, readProgram } from '../gradual-gv/reading/program';
import type { Lang, RuleSet } from '../gradual-gv/reading/rule-set';
import { blockedThreads, reductionsOf } from '../gradual-gv/reductions';
import { soups } from '../gradual-gv/soups';
import { SourceNames } from '../gradual-gv/source-names';
import {
  checkProgram,
  elaborateProgram,
  FailedTyping,
  type Typed,
  typeProgram,
} from '../gradual-gv/typing';
import { InputError, limits } from '../kernel/errors';
import type { Source } from '../kernel/input/source';
import { suggestion } from '../kernel/input/suggestion';
import type { Answered } from '../kernel/plain/answered';
import type { Consequence, Engine } from '../kernel/plain/engine';
import type { Doubt } from '../kernel/plain/goals';
import { partialTree } from '../kernel/plain/why-not';
import { lazy } from '../kernel/remembered';
import type { Term } from '../kernel/terms/term';
import { textOf } from '../kernel/terms/term';
import { redexesOf } from '../search/engine';
import { checkSize, isTooLarge } from '../search/normal-form/reordering';
import { namesOf } from '../search/normal-form/soup';

export type SessionOptions = SearchOptions & Pick<Configuration, 'typeface'>;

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

function checkHasTree({ definitions, lang }: Program, name: string): void {
  const names = definitions.map((definition) => textOf(definition.name));
  if (!names.includes(name))
    throw new InputError(
      'usage',
      `there is no definition \`${name}\`${suggestion(name, names) || `; there ${names.length > 1 ? 'are' : 'is'} ${names.slice(0, 20).join(', ')}`}`,
    );
  if (lang === 'ggve' && definitions[names.indexOf(name)].unityped)
    throw new InputError(
      'usage',
      `\`${name}\` is Uni GV code, which has no typing of its own; \`elaborate\` shows its embedding`,
    );
}

/** One program under one set of rules. Its methods throw what `problemOf` explains. */
export class Session {
  readonly engine: Engine;
  readonly program: Program;
  private configured: Configuration | undefined;

  constructor(
    readonly source: Source,
    readonly lang: Lang,
    readonly rules: RuleSet,
    private readonly options: SessionOptions = {},
  ) {
    this.engine = engineFor(rules, lang, options);
    this.program = readProgram(source, lang, this.engine);
  }

  get configuration(): Configuration {
    return (this.configured ??= configure(this.program, this.engine, this.options.typeface));
  }

  check(): Typed {
    return checkProgram(this.program, this.engine);
  }

  elaborate(): Program {
    return elaborateProgram(this.program, this.engine);
  }

  /** The typing of the program or of one of its definitions, or how far it got. */
  derive(only?: string): Answered & { error?: FailedTyping } {
    if (only !== undefined) checkHasTree(this.program, only);
    try {
      const typed = typeProgram(this.program, this.engine, true);
      const chosen = [...typed.titles.keys()].filter(
        (i) => only === undefined || typed.titles[i] === only,
      );
      const trees = chosen.map((i) => typed.trees[i]);
      const type = only === undefined ? typed.type : trees[0].conclusion.args.at(2);
      return {
        outputs: [type ? [type] : []],
        trees,
        titles: chosen.map((i) => typed.titles[i]),
        whyNot: undefined,
        notes: [...this.engine.slowPaths],
      };
    } catch (error) {
      if (!(error instanceof FailedTyping)) throw error;
      return {
        outputs: [],
        trees: [],
        whyNot: partialTree(
          this.engine.calculus,
          error.failure,
          new SourceNames(this.program).quoteSource,
        ),
        notes: [...this.engine.slowPaths],
        error,
      };
    }
  }

  step(term: Term = this.configuration.initial): {
    reductions: readonly Consequence[];
    blocked: Explanation[];
    doubt: Doubt | undefined;
  } {
    const { found, doubt } = reductionsOf(this.engine, term);
    return { reductions: found, blocked: blockedThreads(this.configuration, term, found), doubt };
  }

  /** The steps of the program, which are refused at once if there is one and it can have no tree. */
  stepForTrees(): ReturnType<Session['step']> {
    const { initial } = this.configuration;
    const soup = soups.flatten(initial);
    const redexes = isTooLarge(soup) ? redexesOf(this.engine, dynamics.step) : undefined;
    if (redexes?.find(soup).some((redex) => redexes.fire(redex, namesOf(soup)))) checkSize(soup);
    return this.step(initial);
  }

  /** The slow paths taken so far, and why the result is incomplete if it is. */
  notes(doubt?: Doubt): string[] {
    return [...this.engine.slowPaths, ...(doubt ? [`incomplete: ${doubt.message}`] : [])];
  }

  run(
    { seed = 0, maxSteps = limits.steps }: RunOptions,
    observe?: (taken: Taken) => void,
  ): Running {
    const { configuration } = this;
    const incidents: Incident[] = [];
    const schedule = new Schedule(this.engine, dynamics.step, configuration.initial, seed, {
      wants: (rule): boolean => observe !== undefined || Boolean(rule.data.explain),
      observe: (taken): void => {
        if (taken.rule.data.explain) incidents.push(taken);
        observe?.(taken);
      },
    });
    const ending = lazy(() => outcomeOf(configuration, schedule.term, incidents));
    return {
      schedule,
      limit: maxSteps,
      outcome: () => (schedule.finished && !schedule.doubt ? ending() : undefined),
    };
  }

  explore(options: ExploreOptions): Exploration {
    return new Exploration(this.configuration, this.rules, options);
  }
}
