// A run keeps its states in whatever form is quickest, and only up to the congruence. A certificate
// needs each step to start from just the term at which the last one ended, so the run is followed
// once more, by the steps that the rules derive from those terms. One search follows the schedule of
// the other in the same way.
import type { Derivation } from '../core/derivation';
import { present } from '../core/errors';
import { lazily } from '../core/memoize';
import { equal } from '../core/terms/equality';
import type { Taken } from './execution';
import type { Machine } from './machine';
import { type Choice, type Step, stepsOf } from './space';

export function* sameSteps(
  { engine, system, initial, isConstant }: Machine,
  run: Iterable<Taken>,
): Generator<[Step, Choice]> {
  const keyOf = engine.stateKeys([system.step], isConstant);
  let state = initial;
  for (const { rule, after, label } of run) {
    const reached = keyOf(after());
    const isAlike = (step: Step): number =>
      Number(step.rule === rule) +
      Number(step.label?.hash === label?.hash) +
      Number(!!step.label && !!label && equal(step.label, label));
    const { found } = stepsOf(engine, system, state);
    const step = present(
      found
        .toSorted((a, b) => isAlike(b) - isAlike(a))
        .find(({ outputs }) => keyOf(outputs[0]) === reached),
      'the same step again',
    );
    yield [step, { parts: [], index: found.indexOf(step) }];
    [state] = step.outputs;
  }
}

export function chainOfSteps(machine: Machine, run: Iterable<Taken>): Generator<Derivation> {
  return lazily(sameSteps(machine, run), ([step]) => step.derivation());
}
