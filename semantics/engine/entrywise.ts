// Recognises a judgment that goes through a map entry by entry, each with no regard to the others.
// Its rules are axioms about constants, such as the empty map, or else take one entry off, test it
// alone, and recur on the rest. Every order of the entries then gives the same answers, so one
// order is enough.
import type { JudgmentInfo } from '../core/grammar';
import { partsOf, type Pattern, slotOf, slotsOf } from '../core/rules/pattern';
import { type CompiledRule, patternsIn } from '../core/rules/rule';
import type { Theory } from '../language/theory';

function treatsOneEntry({ judgment, conclusion, premises }: CompiledRule): boolean {
  if (conclusion.every(({ kind }) => kind === 'constant')) return premises.length === 0;
  const [recursive, ...more] = premises.filter((premise) => premise.judgment === judgment);
  if (recursive?.kind !== 'holds' || more.length > 0 || conclusion[0].kind !== 'extend')
    return false;
  const rests = recursive.args.map(slotOf);
  const key = slotOf(partsOf(conclusion[0])[1]);
  const ofEntry = (source: Pattern): boolean =>
    slotsOf(source).every((slot) => !rests.includes(slot));
  const addsEntry = (source: Pattern, rest: number | undefined): boolean => {
    const [base, added, value] = partsOf(source);
    if (source.kind === 'extend')
      return slotOf(base) === rest && slotOf(added) === key && ofEntry(value);
    if (source.kind === 'computed')
      return source.builtin === 'union' && slotOf(base) === rest && ofEntry(added);
    return slotOf(source) === rest;
  };
  return (
    key !== undefined &&
    !rests.includes(undefined) &&
    new Set(rests).size === rests.length &&
    conclusion.every((source, i) => addsEntry(source, rests[i])) &&
    premises.every((premise) => premise === recursive || patternsIn(premise).every(ofEntry))
  );
}

export function isEntrywise(theory: Theory, judgment: JudgmentInfo): boolean {
  return judgment.form.slots[0]?.sort.op.kind === 'map' && !firstNotEntrywise(theory, judgment);
}

export function firstNotEntrywise(
  theory: Theory,
  judgment: JudgmentInfo,
): CompiledRule | undefined {
  return theory.rulesOf(judgment).find((rule) => !treatsOneEntry(rule));
}
