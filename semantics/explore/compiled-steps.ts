// What a run or a search needs to take the steps of a transition system straight from compiled code.
//
// Precondition: the steps have no labels, and their judgment is compiled (search/compiler/procedures.ts).
import { textOf } from '../core/terms/term';
import type { Engine } from '../engine/engine';
import type { Applied } from '../engine/goals';
import type { Executor } from '../search/compiler/executor';
import { answersOf, type Found } from '../search/compiler/found';
import { isInPlace } from '../search/compiler/in-place';
import type { Naming } from '../search/compiler/name-supply';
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

/** The steps in the order of the rules as written, which is that of the plain search. */
export function inOrder({ executor, procedure }: CompiledSteps, found: Found | null): Found[] {
  const all = answersOf(found);
  if (all.length < 2 || !isInPlace(all[0].rule)) return all;
  const rules = executor.procedures.theory.rulesOf(procedure.judgment);
  const rank = (start: Found): number => {
    let step: Applied = start;
    while (isInPlace(step.rule) && !step.rule.original && step.inner) step = step.inner;
    return rules.indexOf(step.rule);
  };
  return all.sort((a, b) => rank(a) - rank(b));
}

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
    executor?.procedures.forSteps(judgment, layout.mode);
  if (!layout || !executor || !procedure) return undefined;
  const names = new Set(reserved.map(textOf));
  const stepping = {
    judgment: procedure.judgment,
    mode: layout.mode,
    successors: layout.successors,
  };
  return {
    executor,
    procedure,
    stepping,
    layout,
    reserved: { isHidden: (name) => names.has(name) },
  };
}
