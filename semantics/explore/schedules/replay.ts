// Takes the steps that a list of choices says. Over whole terms any run can do that, with a `Replay`
// to pick for it. The choices of a soup name its parts, and have a run of their own.
import { InputError, present } from '../../core/errors';
import type { CompiledRule } from '../../core/rules/rule';
import type { Term } from '../../core/terms/term';
import type { Engine } from '../../engine/engine';
import { partFocusing, redexesOf } from '../../search/engine';
import type { Soup } from '../../search/normal-form/soup';
import type { Chooser, Detail, Run } from '../run';
import { SoupSteps } from '../soup-steps';
import { type Choice, type Followed, judgmentsOf, stepsOf, type TransitionSystem } from '../space';

export function misfit(step: number): InputError {
  return new InputError(
    'schedule',
    `the schedule does not fit: the program cannot take its step ${step}`,
  );
}

export class Replay implements Chooser {
  taken = 0;
  private wasAsked = false;

  constructor(
    readonly choices: readonly Choice[],
    readonly isConstant: (name: string) => boolean,
  ) {}

  get namesParts(): boolean {
    return this.choices.length > 0 && this.choices[0].parts.length > 0;
  }

  /** Undefined past the end. */
  get next(): Choice | undefined {
    this.wasAsked = true;
    return this.choices.at(this.taken);
  }

  peek(bound: number): number {
    const { index = 0 } = this.next ?? {};
    if (index >= bound) throw misfit(this.taken + 1);
    return index;
  }

  advance(times: number): void {
    for (let left = times; left > 0; left--, this.wasAsked = false)
      // A run does not ask where there is only one step.
      if (this.choices[this.taken++].index > 0 && !this.wasAsked) throw misfit(this.taken);
  }
}

export class SoupReplay implements Run {
  mayHaveMissed = false;
  private readonly steps: SoupSteps;
  private soup: Soup;
  private chosen: Followed<Soup> | undefined;

  constructor(
    private readonly engine: Engine,
    private readonly system: TransitionSystem,
    private readonly replay: Replay,
    start: Term,
  ) {
    const [redexes, errors] = judgmentsOf(system).map((judgment) => redexesOf(engine, judgment));
    if (redexes === undefined) throw misfit(1);
    this.steps = new SoupSteps(redexes, partFocusing(redexes, errors), replay.isConstant);
    this.soup = this.steps.soupOf(start);
  }

  snapshot(): () => Term {
    const { soup } = this;
    return () => this.steps.termOf(soup);
  }

  choose(): CompiledRule | undefined {
    const { next, taken } = this.replay;
    if (next === undefined) {
      const { found, incompleteness } = stepsOf(this.engine, this.system, this.snapshot()());
      this.mayHaveMissed = incompleteness !== undefined;
      return found.at(0)?.rule;
    }
    this.chosen = this.steps.take(this.soup, next);
    if (this.chosen === undefined) throw misfit(taken + 1);
    return this.chosen.rule;
  }

  take(): void {
    this.soup = present(this.chosen).to;
  }

  takeInDetail(): Detail {
    const { bindings, values, consumed, produced } = present(this.chosen);
    this.take();
    return { bindings, values, consumed, produced };
  }
}
