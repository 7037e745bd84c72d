import { printed } from '../../../rules';
import type { Rule } from '../../../rules/format';
import { decodeRules } from '../../kernel/input/rule-objects';
import { RuleError } from '../../kernel/rules/compile';
import { grammar, RuleSet } from './rule-set';

/** A file written before `avoidsCapture` existed means it for the axiom that the paper prints without a side condition. */
function withConvention(rule: Rule): Rule {
  const text = (each: Rule): string =>
    [...each.premises, each.conclusion].map((line) => grammar.ascii(line)).join('\n');
  const isPrinted = printed.some((other) => other.avoidsCapture && text(other) === text(rule));
  return isPrinted ? { avoidsCapture: true, ...rule } : rule;
}

export function ruleSetFromJson(json: unknown, name: string): RuleSet {
  const rules = decodeRules(json).map(withConvention);
  const stray = rules.find(({ dialects }) =>
    dialects?.some((dialect) => !grammar.dialects.includes(dialect)),
  );
  if (stray)
    throw new RuleError(stray.name, `its dialects must be among ${grammar.dialects.join(', ')}`);
  return new RuleSet(name, rules).validated();
}
