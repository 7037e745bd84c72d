// The rule sets of Gradual GV that are not text: the printed one, and the repaired ones.
import { printed, repaired } from '../../../rules';
import { statementsText } from '../../../rules/files';
import type { Rule } from '../../../rules/format';
import { repairs } from '../../../rules/repairs';
import { InputError } from '../../core/errors';
import { lazy } from '../../core/memoize';
import { sourceOf } from '../../language/input/source';
import { suggestion } from '../../language/input/suggestion';
import type { BuiltIns } from '../../language/loader';
import { RuleSet } from '../../language/rule-set';
import type { Theory } from '../../language/theory';
import { grammar } from './grammar';
import { dialectOf, type Lang } from './languages';

/** The names by which `extends` knows the grammar alone, and the paper's statements. */
const GRAMMAR = 'grammar';
export const STATEMENTS = 'statements';

/** These rules in the grammar of Gradual GV. `labelled` says that each rule's `judgment` is right. */
export function gradualRules(name: string, rules: readonly Rule[], labelled = false): RuleSet {
  return new RuleSet(name, grammar, rules, { grammarName: GRAMMAR, labelled });
}

/** The rules in force for a language; without one, all of them. */
export function theoryFor(rules: RuleSet, lang: Lang | undefined): Theory {
  return rules.theory(lang && dialectOf(lang));
}

export const REPAIRS = repairs.map(({ name }) => name);

const builtIn = new Map<string, RuleSet>();

/** `printed`, or `repaired` less some of its repairs. */
export function namedRules(
  name: 'printed' | 'repaired' = 'repaired',
  without: readonly string[] = [],
): RuleSet {
  const unknown = without.find((repair) => !REPAIRS.includes(repair));
  if (unknown !== undefined)
    throw new InputError(
      'usage',
      `there is no repair \`${unknown}\`${suggestion(unknown, REPAIRS) || `; the repairs are ${REPAIRS.join(', ')}`}`,
    );
  const title =
    name === 'printed' || without.length === 0 ? name : `repaired without ${without.join(', ')}`;
  const rules =
    builtIn.get(title) ??
    gradualRules(title, name === 'printed' ? printed : repaired(without), true);
  builtIn.set(title, rules);
  return rules;
}

/** The repairs that a name such as `repaired without pair-cast, case-cast` lists. */
export function repairsLeftOut(name: string): string[] | undefined {
  const [base, keyword, ...without] = name.split(/[\s,]+/).filter(Boolean);
  return base === 'repaired' && keyword === 'without' && without.length > 0 ? without : undefined;
}

export function isBuiltIn(rules: RuleSet): boolean {
  return builtIn.get(rules.name) === rules;
}

/** The findings that a built-in rule set has on purpose, for being as printed. */
export function errataIn(rules: RuleSet): Map<string, string> {
  return new Map(
    repairs.flatMap(({ name, mends }): [string, string][] =>
      mends && isBuiltIn(rules) ? [[mends, `the paper has it so, see the erratum ${name}`]] : [],
    ),
  );
}

function textOfRule({ premises, conclusion }: Rule): string {
  return [...premises, conclusion].map((line) => grammar.ascii(line).replace(/\s/g, '')).join('\n');
}

const byText = lazy(
  () =>
    new Map(
      printed
        .filter(({ escapes, avoidsCapture }) => escapes ?? avoidsCapture)
        .map((rule) => [textOfRule(rule), rule]),
    ),
);

export const gradualBuiltIns: BuiltIns = {
  names: ['repaired', 'printed'],
  twinOf: (rule) => byText().get(textOfRule(rule)),
  ruleSet([name, keyword, ...without]) {
    if (keyword !== undefined)
      return name === 'repaired' && keyword === 'without' ? namedRules(name, without) : undefined;
    if (name === GRAMMAR) return gradualRules(name, [], true);
    return name === 'printed' || name === 'repaired' ? namedRules(name) : undefined;
  },
  source: (name) => (name === STATEMENTS ? sourceOf(statementsText, name) : undefined),
  withGrammar: (name, rules) => gradualRules(name, rules),
};
