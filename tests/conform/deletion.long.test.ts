import { FIXTURE_SETTING, paperFixtures } from '../../semantics/api/fixtures';
import { checksOf } from '../../semantics/conform/run';
import { gradualRules, namedRules } from '../../semantics/gradual-gv/reading/rule-sets';

const fixtures = paperFixtures();
const { rules } = namedRules();

/** Every judgment they derive has another derivation; only a tree that names them misses them. */
const REDUNDANT = ['M-DC', 'C-Refl'];

test.each(rules.map(({ name }) => name))('conform fails without %s', (name) => {
  const rest = gradualRules(
    'edited',
    rules.filter((rule) => rule.name !== name),
    true,
  );
  const failing = checksOf(
    fixtures.filter(({ rule }) => rule === name),
    FIXTURE_SETTING,
  ).filter(({ run }) => run(rest) !== undefined);
  expect(failing.length).toBeGreaterThan(0);
  if (!REDUNDANT.includes(name))
    expect(failing.filter((check) => !check.name.includes(': valid [')).length).toBeGreaterThan(0);
});
