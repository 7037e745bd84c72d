// Whether a final state is a value, where the calculus says what that is.
import type { JudgmentInfo, SortInfo } from '../../core/grammar';
import { partsOf } from '../../core/rules/pattern';
import type { Term } from '../../core/terms/term';
import type { Engine } from '../../engine/engine';
import { hasSign } from '../../language/roles/inference';
import type { States } from './states';

const NAMES = /^(?:is-?)?(?:val(?:ue)?s?|answer|result|final|terminal|done)$/i;

/** The judgments that say a term of this sort is finished: by their name or word, or as the class of `v`. */
export function valueJudgments({ grammar }: Engine, sort: SortInfo): JudgmentInfo[] {
  const { classes = [] } = grammar.language;
  const ofV = classes.filter(({ stems }) => stems.some((stem) => /^v$/i.test(stem)));
  // A class that has no name of its own is called `value`, which then says nothing.
  const others =
    ofV.length > 0
      ? classes.filter((each) => !ofV.includes(each) && each.judgment === 'value')
      : [];
  const isAmong = (some: typeof classes, name: string): boolean =>
    some.some(({ judgment }) => judgment === name);
  return [...grammar.judgments.values()].filter((judgment) => {
    const {
      name,
      form: { slots },
    } = judgment;
    const isNamed = (NAMES.test(name) || hasSign(judgment, NAMES)) && !isAmong(others, name);
    return (
      slots.length === 1 && sort.within.has(slots[0].sort.name) && (isNamed || isAmong(ofV, name))
    );
  });
}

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
): { term: Term; judgments: JudgmentInfo[] } | undefined {
  const whole = valueJudgments(engine, states.sort);
  if (whole.length > 0) return { term: state, judgments: whole };
  const slot = states
    .slotsOf(states.sort)
    ?.find(({ sort }) => valueJudgments(engine, sort).length > 0);
  return slot && !goesOnFromValues(engine, states, slot.index)
    ? { term: state.args[slot.index], judgments: valueJudgments(engine, slot.sort) }
    : undefined;
}

/** Throws if that is not known. */
export function isValue(
  { prover }: Engine,
  judgments: readonly JudgmentInfo[],
  term: Term,
): boolean {
  return judgments.some((judgment) => prover.holds(judgment, [term]));
}
