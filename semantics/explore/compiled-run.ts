// A run whose steps compiled code finds (search/compiler), in a state that is kept open at their place
// (search/refocusing/spine.ts). It takes the same steps as term-run.ts, to which it leaves any that it
// cannot settle itself.
import { present } from '../core/errors';
import { lazy } from '../core/memoize';
import type { CompiledRule } from '../core/rules/rule';
import { type Term, textOf } from '../core/terms/term';
import type { Engine } from '../engine/engine';
import type { Found } from '../search/compiler/found';
import { numberOf } from '../search/compiler/name-counter';
import { Spine } from '../search/refocusing/spine';
import { type CompiledSteps, inOrder } from './compiled-steps';
import { type Chooser, type Detail, NO_DETAIL, type Run } from './run';
import type { TransitionSystem } from './space';
import { TermRun } from './term-run';

/** For so many steps, a new name is the first that is free, as it is in the plain search. */
const SHORT_RUN = 1_000;

export class CompiledRun implements Run {
  private spine: Spine;
  private chosen: Found | TermRun | undefined;

  constructor(
    private readonly engine: Engine,
    private readonly system: TransitionSystem,
    private readonly steps: CompiledSteps,
    start: Term,
  ) {
    this.spine = this.spineOf(start);
  }

  get mayHaveMissed(): boolean {
    return this.chosen instanceof TermRun && this.chosen.mayHaveMissed;
  }

  snapshot(): () => Term {
    const inputs = this.spine.snapshot();
    return lazy(() => this.steps.layout.stateOf(inputs()));
  }

  choose(chooser: Chooser, most = 0, onSteps?: (count: number) => void): CompiledRule | undefined {
    const found = this.hurried(most, onSteps);
    this.chosen = undefined;
    if (found === null) return undefined;
    // Two answers that differ only in their new names count as one, which only the whole search tells.
    if (found !== undefined && (found.next === null || !this.steps.executor.made)) {
      const all = found.next && inOrder(this.steps, found);
      const chosen = (this.chosen = all ? all[chooser.peek(all.length)] : found);
      if (!this.spine.explains(chosen)) return this.spine.ruleOf(chosen);
    }
    this.chosen = new TermRun(this.engine, this.system, undefined, this.snapshot()());
    return this.chosen.choose(chooser);
  }

  take(): void {
    if (this.chosen instanceof TermRun) this.takeInDetail();
    else this.spine.take(present(this.chosen));
  }

  takeInDetail(): Detail {
    const { chosen } = this;
    if (!(chosen instanceof TermRun)) {
      this.take();
      return NO_DETAIL;
    }
    const detail = chosen.takeInDetail();
    this.spine = this.spineOf(chosen.snapshot()());
    return detail;
  }

  private hurried(most: number, onSteps?: (count: number) => void): Found | null | undefined {
    const { spine } = this;
    const { taken } = spine;
    if (taken >= SHORT_RUN && !spine.counter) spine.countNames(this.highestReserved());
    try {
      return spine.steps(spine.counter ? most : Math.min(most, SHORT_RUN - 1 - taken));
    } finally {
      if (spine.taken > taken) onSteps?.(spine.taken - taken);
    }
  }

  private highestReserved(): number {
    const declared = [...this.engine.prover.options.tables.values()].flatMap((table) => [
      ...table.keys(),
    ]);
    const reserved = this.system.reserved?.map(textOf) ?? [];
    return [...declared, ...reserved].reduce(
      (highest, name) => Math.max(highest, numberOf(name)),
      0,
    );
  }

  private spineOf(state: Term): Spine {
    const { executor, stepping, procedure, layout, reserved } = this.steps;
    return new Spine(executor, stepping, procedure, layout.inputsOf(state), reserved);
  }
}
