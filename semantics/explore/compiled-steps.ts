// What a run or a search needs to take the steps of a transition system straight from compiled code.
//
// Precondition: the steps have no labels, and their judgment is compiled (search/compiler/procedures.ts).
import { textOf } from '../core/terms/term';
import type { Engine } from '../engine/engine';
import type { Executor, Naming } from '../search/compiler/executor';
import type { Procedure } from '../search/compiler/procedures';
import { FastEngine } from '../search/engine';
import type { Stepping } from '../search/refocusing/congruence-frames';
import type { StateLayout, TransitionSystem } from './space';

export interface CompiledSteps {
  readonly executor: Executor;
  readonly procedure: Procedure;
  readonly stepping: Stepping;
  readonly layout: StateLayout;
  readonly reserved: Naming;
}

const ONE_TERM: StateLayout = {
  mode: 'io',
  successors: [0],
  inputsOf: (state) => [state],
  stateOf: ([state]) => state,
};

export function compiledSteps(engine: Engine, system: TransitionSystem): CompiledSteps | undefined {
  const {
    step: judgment,
    stepsFrom,
    layout = stepsFrom ? undefined : ONE_TERM,
    reserved = [],
  } = system;
  const executor = engine instanceof FastEngine ? engine.prover.executor : undefined;
  const procedure =
    layout &&
    judgment.data.modes.includes(layout.mode) &&
    executor?.procedures.of(judgment, layout.mode);
  if (!layout || !executor || !procedure) return undefined;
  const names = new Set(reserved.map(textOf));
  const stepping = { judgment, mode: layout.mode, successors: layout.successors };
  return {
    executor,
    procedure,
    stepping,
    layout,
    reserved: { isHidden: (name) => names.has(name) },
  };
}
