// Runs a program along one path, which a seed or a list of choices picks. A run is over a soup where the
// rules allow that (soup-run.ts), and otherwise over whole terms (term-run.ts).
import { checkpoint } from '../core/checkpoint';
import { limits } from '../core/errors';
import type { JudgmentInfo } from '../core/grammar';
import type { CompiledRule } from '../core/rules/rule';
import type { Term } from '../core/terms/term';
import type { Engine } from '../engine/engine';
import type { Incompleteness } from '../engine/goals';
import { partFocusing, redexesOf, termFocusing } from '../search/engine';
import { CompiledRun } from './compiled-run';
import { compiledSteps } from './compiled-steps';
import { withoutDormantRules } from './dormant-rules';
import { Random } from './random';
import type { Chooser, Detail, Run } from './run';
import { Replay, SoupReplay } from './schedules/replay';
import { SoupRun } from './soup-run';
import { stepsOf, type TransitionSystem } from './space';
import { TermRun } from './term-run';

/** One step of a schedule. */
export interface Taken extends Detail {
  readonly rule: CompiledRule;
  readonly before: () => Term;
  readonly after: () => Term;
}

/** Is told of every step, or of those whose rules explain themselves. Each costs a copy of the list of parts. */
export interface Observer {
  readonly wantsAll: boolean;
  readonly observe: (taken: Taken) => void;
}

/** The count of steps is brought up to date at least so often. */
const MOST_AT_ONCE = 10_000;

function runOf(engine: Engine, system: TransitionSystem, start: Term, chooser: Chooser): Run {
  const isReplay = chooser instanceof Replay;
  if (isReplay && chooser.namesParts) return new SoupReplay(engine, system, chooser, start);
  const redexes = system.stepsFrom || isReplay ? undefined : redexesOf(engine, system.step);
  if (redexes === undefined) {
    const focusing = system.stepsFrom ? undefined : termFocusing(engine, system.step);
    const steps = !focusing?.focus(start) && compiledSteps(engine, system);
    return steps
      ? new CompiledRun(engine, system, steps, start)
      : new TermRun(engine, system, focusing, start);
  }
  const soup = redexes.soups.flatten(start, (name) => engine.isDeclared(name));
  return new SoupRun(redexes, partFocusing(redexes), soup);
}

/** One run of a configuration. */
export class Execution {
  steps = 0;
  finished = false;
  /** Set if it ended in a state from which the rules may allow a step that was not found. */
  incompleteness: Incompleteness | undefined;
  private readonly chooser: Chooser;
  private run: Run;
  private waking: ReadonlySet<CompiledRule> = new Set();
  private readonly system: TransitionSystem;

  constructor(
    private readonly engine: Engine,
    steps: JudgmentInfo | TransitionSystem,
    start: Term,
    path: number | Replay,
    private readonly observer?: Observer,
  ) {
    this.chooser = typeof path === 'number' ? new Random(path) : path;
    this.system = 'step' in steps ? steps : { step: steps };
    this.run = this.runFrom(start);
  }

  get term(): Term {
    return this.run.snapshot()();
  }

  /** Runs until nothing is enabled, or until `limit` steps have been taken in all. */
  advance(limit = limits.steps): this {
    const { chooser, observer } = this;
    while (!this.finished) {
      const { run, waking } = this;
      checkpoint(4);
      const rule = run.choose(
        chooser,
        observer?.wantsAll || waking.size > 0
          ? 0
          : Math.max(0, Math.min(limit - this.steps, MOST_AT_ONCE)),
        this.count,
      );
      if (rule === undefined) this.finish();
      else if (this.steps >= limit) break;
      else {
        if (observer && (observer.wantsAll || rule.data.explain)) {
          const before = run.snapshot();
          observer.observe({ rule, before, ...run.takeInDetail(), after: run.snapshot() });
        } else run.take();
        this.count(1);
        if (waking.size > 0 && waking.has(rule)) this.run = this.runFrom(this.term);
      }
    }
    return this;
  }

  private runFrom(start: Term): Run {
    const { system, chooser } = this;
    // Choices come from a search, and count the steps as it does.
    const forEver = chooser instanceof Replay;
    const { engine, waking } = withoutDormantRules(this.engine, system, start, forEver);
    this.waking = waking;
    return runOf(engine, system, start, chooser);
  }

  private readonly count = (steps: number): void => {
    this.chooser.advance(steps);
    this.steps += steps;
  };

  private finish(): void {
    if (this.run.mayHaveMissed)
      this.incompleteness = stepsOf(this.engine, this.system, this.term).incompleteness;
    this.finished = true;
  }
}
