import { decodeRules } from '../../kernel/input/rule-objects';
import { RuleError } from '../../kernel/rules/compile';
import { grammar, RuleSet } from './rule-set';

export function ruleSetFromJson(json: unknown, name: string): RuleSet {
  const rules = decodeRules(json);
  const stray = rules.find(({ dialects }) =>
    dialects?.some((dialect) => !grammar.dialects.includes(dialect)),
  );
  if (stray)
    throw new RuleError(stray.name, `its dialects must be among ${grammar.dialects.join(', ')}`);
  return new RuleSet(name, rules).validated();
}
