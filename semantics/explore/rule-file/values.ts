// Whether a final state is a value, where the calculus says what that is.
import { InputError } from '../../core/errors';
import type { JudgmentInfo, Slot } from '../../core/grammar';
import { partsOf } from '../../core/rules/pattern';
import type { Term } from '../../core/terms/term';
import type { Engine } from '../../engine/engine';
import { rolesOf } from '../../language/roles/calculus-roles';
import type { States } from './states';

/** An abstract machine goes on from a value, so that one in its state does not show that it has finished. */
function goesOnFromValues({ theory }: Engine, states: States, index: number): boolean {
  const { judgment, inputs } = states.reduction;
  return theory.rulesOf(judgment).some(({ conclusion }) => {
    const parts =
      inputs.length > 1
        ? inputs.map((slot) => conclusion[slot.index])
        : partsOf(conclusion[inputs[0].index]);
    const part = parts.at(index);
    return part?.kind === 'meta' && part.termClass !== undefined;
  });
}

/** The part of a state that should end as a value, and the judgments that tell. Nothing if there are no values. */
export function resultIn(
  engine: Engine,
  states: States,
  state: Term,
): { term: Term; judgments: readonly JudgmentInfo[] } | InputError | undefined {
  const { valuesOf } = rolesOf(engine.theory);
  const whole = valuesOf(states.sort);
  if (whole instanceof InputError) return whole;
  if (whole.length > 0) return { term: state, judgments: whole };
  const { inputs, subject } = states.reduction;
  const mayEnd = ({ sort, subset }: Slot): boolean => {
    const found = valuesOf(sort);
    return !subset && (found instanceof InputError || found.length > 0);
  };
  const parts = states.slotsOf(states.sort)?.filter(mayEnd) ?? [];
  const slot =
    parts.find(({ index }) => inputs.length > 1 && inputs[index] === subject) ??
    parts.find(({ sort }) => !sort.data.token);
  if (slot === undefined || goesOnFromValues(engine, states, slot.index)) return undefined;
  const judgments = valuesOf(slot.sort);
  return judgments instanceof InputError ? judgments : { term: state.args[slot.index], judgments };
}

/** Throws if that is not known. */
export function isValue(
  { prover }: Engine,
  judgments: readonly JudgmentInfo[],
  term: Term,
): boolean {
  return judgments.some((judgment) => prover.holds(judgment, [term]));
}
