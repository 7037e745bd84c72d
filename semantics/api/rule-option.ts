import { InputError } from '../core/errors';
import { namedRules, repairsLeftOut } from '../gradual-gv/reading/rule-sets';
import { sourceOf } from '../language/input/source';
import { suggestion } from '../language/input/suggestion';
import { warn } from '../language/input/warnings';
import type { RuleSet } from '../language/rule-set';
import { checkOptionsApply } from './calculus-options';
import { argument, type ComparedRules, type Options, RulesCodec, type RuleText } from './options';
import { builtInFile, RULE_SETS, ruleSetFrom, ruleSetFromJson } from './rule-files';

const validated = new WeakMap<object, { json: string; rules: RuleSet }>();

function fromText({ text, file = '<rules>', files = {} }: RuleText): RuleSet {
  return ruleSetFrom(sourceOf(text, file), (name) =>
    Object.hasOwn(files, name) ? sourceOf(files[name], name) : undefined,
  );
}

export function ruleSetOf(options: Options & { program?: string }): RuleSet {
  const rules = rulesNamed(options);
  checkOptionsApply(rules, options, (option) => `\`${option}\``);
  return rules;
}

/** An argument of `diff`, which `name` says which it is. */
export function comparedRules(rules: ComparedRules, name: string): RuleSet {
  argument(RulesCodec, rules, name);
  const without = typeof rules === 'string' ? repairsLeftOut(rules) : undefined;
  return rulesNamed(without ? { without } : ({ rules } as Options));
}

function rulesNamed({ rules = 'repaired', without = [] }: Options): RuleSet {
  if (rules !== 'repaired' && without.length > 0)
    warn('`without` has no effect, since it leaves a repair out of `repaired` only');
  if (rules === 'printed' || rules === 'repaired') return namedRules(rules, without);
  if (typeof rules === 'string') {
    const found = builtInFile(rules);
    if (found) return found;
    throw new InputError(
      'usage',
      `there is no rule set \`${rules}\`${suggestion(rules, RULE_SETS)}`,
    );
  }
  // The caller may have edited the list since it was last seen.
  const json = JSON.stringify(rules);
  const known = validated.get(rules);
  const ruleSet =
    known?.json === json
      ? known.rules
      : 'text' in rules
        ? fromText(rules)
        : ruleSetFromJson(JSON.parse(json), 'custom');
  validated.set(rules, { json, rules: ruleSet });
  return ruleSet;
}
