// What the form of a rule says about how it recurs.
import { memoize } from '../core/memoize';
import { slotOf, subpatterns } from '../core/rules/pattern';
import { type CompiledRule, inputsOf } from '../core/rules/rule';

/** Whether the rule retypes any subject at all. */
export function isSubsumption(rule: CompiledRule): boolean {
  return (
    rule.judgment.data.subsumption !== undefined &&
    rule.conclusion.length > 2 &&
    rule.conclusion.every((arg) => arg.kind === 'meta') &&
    rule.premises.some((premise) => premise.judgment === rule.judgment)
  );
}

const recurring = new WeakMap<CompiledRule, boolean>();

/** Whether a recursive rule takes from a row or a map an entry that nothing else names. */
export function recursOverEntries(rule: CompiledRule): boolean {
  return (
    recurring.get(rule) ??
    memoize(recurring, rule, () => {
      const { conclusion, judgment, premises } = rule;
      const parts = subpatterns(inputsOf(conclusion, judgment.data.modes[0]));
      const keys = parts.flatMap((part) =>
        part.kind === 'extend'
          ? [part.key]
          : part.kind === 'row'
            ? part.segments.flatMap((segment) => (segment.kind === 'entry' ? segment.label : []))
            : [],
      );
      const named = parts.filter((part) => !keys.includes(part)).map(slotOf);
      return (
        premises.some((premise) => premise.judgment === judgment) &&
        keys.some((key) => key.kind === 'meta' && !named.includes(key.slot))
      );
    })
  );
}
