import { files } from '../../spec-fixtures';
import { programs } from '../../spec-fixtures/programs';
import { ofRuleFiles } from '../../spec-fixtures/rule-files';
import { builtInSource } from '../api/rule-files';
import { InputError, present } from '../core/errors';
import type { RuleSet } from '../language/rule-set';
import { decodeFixtures, type Fixture } from './fixtures';

function decoded(json: unknown, name: string): Fixture[] {
  return decodeFixtures(json, name, (file) =>
    present(programs.get(file.replace(/^.*programs\//, '')), file),
  );
}

/** The fixtures in spec-fixtures/, which the build carries inside the package. */
export function paperFixtures(): Fixture[] {
  return Object.entries(files).flatMap(([name, json]) => decoded(json, name));
}

/** Those of the built-in rule files that a rule set is or extends, or else the paper's. */
export function usualFixtures({ file, isOwnCalculus }: RuleSet): Fixture[] {
  const builtIn = (file?.sources ?? []).filter(
    ({ name, text }) => builtInSource(name)?.text === text,
  );
  if (builtIn.length > 0)
    return builtIn.flatMap(({ name }) => decoded(ofRuleFiles.get(name), name));
  if (isOwnCalculus)
    throw new InputError(
      'usage',
      "the paper's fixtures are not about this calculus; name a folder or a file with your own",
    );
  return paperFixtures();
}
