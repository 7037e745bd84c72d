// The fixtures that come with ggv, and what the words of any fixture stand for.
import { files } from '../../spec-fixtures';
import { programs } from '../../spec-fixtures/programs';
import { ofRuleFiles } from '../../spec-fixtures/rule-files';
import { decodeFixtures, type Fixture, type FixtureSetting } from '../conform/fixtures';
import { InputError, present } from '../core/errors';
import { langNamed, langOf, LANGS } from '../gradual-gv/reading/languages';
import { namedRules, REPAIRS } from '../gradual-gv/reading/rule-sets';
import type { RuleSet } from '../language/rule-set';
import { calculusOf } from './calculi';
import { builtInSource } from './rule-files';

export const FIXTURE_SETTING: FixtureSetting = {
  langs: LANGS,
  langOf,
  repairs: REPAIRS,
  unrepaired: (erratum) => [
    namedRules('printed'),
    ...REPAIRS.filter((name) => name === erratum).map((name) => namedRules('repaired', [name])),
  ],
  calculusOf: (rules, lang) => calculusOf(rules, langNamed(lang)),
};

function decoded(json: unknown, name: string): Fixture[] {
  return decodeFixtures(FIXTURE_SETTING, json, name, (file) =>
    present(programs.get(file.replace(/^.*programs\//, '')), file),
  );
}

/** The fixtures in spec-fixtures/, which the build carries inside the package. */
export function paperFixtures(): Fixture[] {
  return Object.entries(files).flatMap(([name, json]) => decoded(json, name));
}

export function ruleFileFixtures(name: string): Fixture[] {
  return decoded(ofRuleFiles.get(name), name);
}

/** Those of the built-in rule files that a rule set is or extends, or else those of its calculus. */
export function usualFixtures(rules: RuleSet): Fixture[] {
  const builtIn = (rules.file?.sources ?? []).filter(
    ({ name, text }) => ofRuleFiles.has(name) && builtInSource(name)?.text === text,
  );
  const names =
    builtIn.length > 0 ? builtIn.map(({ name }) => name) : calculusOf(rules).fixtureSets;
  if (names.length === 0)
    throw new InputError(
      'usage',
      "the paper's fixtures are not about this calculus; name a folder or a file with your own",
    );
  return names.flatMap((name) => (name === 'paper' ? paperFixtures() : ruleFileFixtures(name)));
}
