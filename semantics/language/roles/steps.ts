// Infers which rule names a step. That is the rule at its root, unless that only passes on the step
// of a premise, as `E[e] ⟶ E[f]  if  e ⇝ f` does. A function that helps to build the result, as
// `wrap` does in `go(e) ⇝ wrap(e)`, takes no step.
import type { JudgmentInfo } from '../../core/grammar';
import { memoize } from '../../core/memoize';
import type { CompiledRule, Premise } from '../../core/rules/rule';

function sortsOf({ form }: JudgmentInfo): number[] {
  return form.slots.map(({ sort }) => sort.id);
}

/** Whether it takes a term to another of its sort; or is the only premise with the sorts of the conclusion, one of them twice. */
function looksLikeStep({ judgment, premises }: CompiledRule, premise: Premise): boolean {
  const [first, second, ...others] = premise.judgment.form.slots;
  if (others.length === 0 || first.sort === second.sort)
    return first.sort === premise.judgment.form.slots.at(1)?.sort && !first.sort.data.interned;
  const own = sortsOf(judgment);
  const alike = premises.filter((each) => sortsOf(each.judgment).join() === own.join());
  return new Set(own).size < own.length && alike.length === 1 && alike[0] === premise;
}

/** Whether a rule has no form of its own to take apart. */
function onlyPassesOn({ conclusion }: CompiledRule): boolean {
  return conclusion.every((arg) => (arg.kind === 'plug' ? arg.filler : arg).kind === 'meta');
}

const known = new WeakMap<Premise, boolean>();

/** Whether a step by this rule goes by the name of the rule for this premise. */
export function namesStep(rule: CompiledRule, premise: Premise): boolean {
  const { namesSteps, result } = premise.judgment.data;
  return (
    known.get(premise) ??
    memoize(
      known,
      premise,
      () =>
        namesSteps ??
        (looksLikeStep(rule, premise) && (result === undefined || onlyPassesOn(rule))),
    )
  );
}
