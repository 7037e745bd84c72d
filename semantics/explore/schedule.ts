// Runs a program along one path. The same seed gives the same path. A run is over a soup where the
// rules allow that (soup-run.ts), and otherwise over whole terms (term-run.ts).
import { checkpoint } from '../core/checkpoint';
import { limits } from '../core/errors';
import type { JudgmentInfo } from '../core/grammar';
import type { CompiledRule } from '../core/rules/rule';
import type { Term } from '../core/terms/term';
import type { Engine } from '../engine/engine';
import type { Incompleteness } from '../engine/goals';
import { partFocusing, redexesOf, termFocusing } from '../search/engine';
import { Random } from './random';
import type { Detail, Run } from './run';
import { SoupRun } from './soup-run';
import { stepsOf, type TransitionSystem } from './space';
import { TermRun } from './term-run';

/** One step of a schedule. */
export interface Taken extends Detail {
  readonly rule: CompiledRule;
  readonly before: () => Term;
  readonly after: () => Term;
}

/** Is told of the steps that it wants. Each of those costs a copy of the list of parts. */
export interface Observer {
  readonly wants: (rule: CompiledRule) => boolean;
  readonly observe: (taken: Taken) => void;
}

function runOf(engine: Engine, system: TransitionSystem, start: Term): Run {
  if (system.stepsFrom) return new TermRun(engine, system, undefined, start);
  const redexes = redexesOf(engine, system.step);
  if (redexes === undefined)
    return new TermRun(engine, system, termFocusing(engine, system.step), start);
  const soup = redexes.soups.flatten(start, (name) => engine.isDeclared(name));
  return new SoupRun(redexes, partFocusing(redexes), soup);
}

/** One run of a configuration, in which a seeded choice picks among the enabled steps. */
export class Schedule {
  steps = 0;
  finished = false;
  /** Set if it ended in a state from which the rules may allow a step that was not found. */
  incompleteness: Incompleteness | undefined;
  private readonly random: Random;
  private readonly run: Run;
  private readonly system: TransitionSystem;

  constructor(
    private readonly engine: Engine,
    steps: JudgmentInfo | TransitionSystem,
    start: Term,
    seed: number,
    private readonly observer?: Observer,
  ) {
    this.random = new Random(seed);
    this.system = 'step' in steps ? steps : { step: steps };
    this.run = runOf(engine, this.system, start);
  }

  get parts(): readonly Term[] {
    return this.run.parts;
  }

  get term(): Term {
    return this.run.snapshot()();
  }

  /** Runs until nothing is enabled, or until `limit` steps have been taken in all. */
  advance(limit = limits.steps): this {
    const { run, random, observer } = this;
    while (!this.finished) {
      checkpoint(4);
      const rule = run.choose(random);
      if (rule === undefined) this.finish();
      else if (this.steps >= limit) break;
      else {
        if (observer?.wants(rule)) {
          const before = run.snapshot();
          observer.observe({ rule, before, ...run.takeInDetail(), after: run.snapshot() });
        } else run.take();
        random.advance();
        this.steps++;
      }
    }
    return this;
  }

  private finish(): void {
    if (this.run.mayHaveMissed)
      this.incompleteness = stepsOf(this.engine, this.system, this.term).incompleteness;
    this.finished = true;
  }
}
