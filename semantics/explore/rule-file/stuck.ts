import { InputError } from '../../core/errors';
import { equal } from '../../core/terms/equality';
import { type Term, UNKNOWN } from '../../core/terms/term';
import { type Engine, fociOf } from '../../engine/engine';
import type { Failure } from '../../engine/goals';
import { chainOf, premiseInstance } from '../../engine/why-not';
import type { Source } from '../../language/input/source';
import { rolesOf } from '../../language/roles/calculus-roles';
import type { Reduction } from '../../language/roles/reduction';
import { Closest } from '../../search/closest';
import { FastEngine } from '../../search/engine';
import type { Explanation } from '../outcome';
import { attemptText, placesOf, quote } from './quoting';
import type { States } from './states';
import { isValue } from './values';

/** The failure of the innermost step that the rules ask for, of a term that is no value. */
function innermostFailure(
  engine: FastEngine,
  { judgment, subject }: Reduction,
  start: readonly Term[],
): Failure | undefined {
  const { prover, theory } = engine;
  const found = rolesOf(theory).valuesOf(subject.sort);
  const values = found instanceof InputError ? [] : found;
  for (let args = start; ;) {
    const inner = theory
      .rulesOf(judgment)
      .flatMap((rule) => prover.ask(judgment, args, [rule]).failure?.attempt?.cause?.goal ?? [])
      .find(
        ({ judgment: asked, args: { [subject.index]: part } }) =>
          asked === judgment &&
          part.size < args[subject.index].size &&
          !isValue(engine, values, part),
      );
    if (inner === undefined) return prover.ask(judgment, args).failure;
    args = inner.args;
  }
}

/** Why a state has no step: the innermost term that should have one, and the rule that came closest. */
export function explainStuck(
  given: Engine,
  states: States,
  source: Source,
  state: Term,
): Explanation {
  // It only explains, so it may use any shortcut.
  const engine = given instanceof FastEngine ? given : new FastEngine(given.theory);
  const { prover, theory } = engine;
  const { judgment, inputs, subject, mode, isBigStep } = states.reduction;
  const parts = states.inputsOf(state);
  const args = judgment.form.slots.map((slot) => parts[inputs.indexOf(slot)] ?? UNKNOWN);
  const failure = isBigStep
    ? prover.ask(judgment, args).failure
    : innermostFailure(engine, states.reduction, args);
  const chain = failure ? chainOf(failure) : [];
  const own = chain.filter(({ goal }) => goal.judgment === judgment);
  const last = isBigStep ? own.at(-1) : failure;
  const term = (last?.goal.args ?? args)[subject.index];
  const at = (focus: Term, reason: string, rule?: string): Explanation => ({
    message: `stuck at ${quote(focus)}: ${reason}`,
    ...(rule !== undefined && { rule }),
    places: placesOf(source, focus),
  });
  const attempt = last?.attempt;
  const asked =
    attempt?.premise?.judgment === judgment &&
    premiseInstance(theory, attempt.premise, attempt.bindings);
  const isAsked = ({ goal }: Failure): boolean =>
    inputs.every(({ index }) => asked && equal(goal.args[index], asked.args[index]));
  if (isBigStep && own.some(isAsked))
    return at(term, 'its evaluation needs its own result, so it goes on for ever');

  // A rule that only passes on the step of a value, or of what a context has in it, tells nothing.
  const passesOn = attempt?.cause?.goal.args.length === args.length;
  if (attempt && !passesOn) {
    const inner = chain.findLast((link) => link.attempt)?.attempt ?? attempt;
    const focus = fociOf(attempt.bindings).at(0) ?? term;
    return at(focus, attemptText(theory, inner), inner.rule.name);
  }
  const miss = mode === 'io' ? new Closest(prover, judgment, quote).to(term) : undefined;
  return miss
    ? at(miss.focus, miss.reason, miss.rule)
    : at(term, `no rule applies to it${inputs.length > 1 ? ` in ${quote(state)}` : ''}`);
}
