// A run keeps its states in whatever form is quickest, and only up to the congruence. A certificate
// needs each step to start from just the term at which the last one ended, so the run is followed
// once more, by the steps that the rules derive from those terms.
import type { Derivation } from '../core/derivation';
import { present } from '../core/errors';
import type { Machine } from './machine';
import type { Taken } from './execution';
import { type Step, stepsOf } from './space';

export function* chainOfSteps(
  { engine, system, initial, isConstant }: Machine,
  run: Iterable<Taken>,
): Generator<Derivation> {
  const keyOf = engine.stateKeys([system.step], isConstant);
  let state = initial;
  for (const { rule, after, label } of run) {
    const reached = keyOf(after());
    const isAlike = (step: Step): number =>
      Number(step.rule === rule) + Number(step.label?.hash === label?.hash);
    const steps = stepsOf(engine, system, state).found.toSorted((a, b) => isAlike(b) - isAlike(a));
    const step = present(
      steps.find(({ outputs }) => keyOf(outputs[0]) === reached),
      'the same step again',
    );
    yield step.derivation();
    [state] = step.outputs;
  }
}
