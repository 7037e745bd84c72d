import { repairs } from '../../rules/repairs';
import { conform } from '../../semantics';
import { calculusOf } from '../../semantics/api/calculi';
import { FIXTURE_SETTING, paperFixtures } from '../../semantics/api/fixtures';
import { checksOf } from '../../semantics/conform/run';
import { descriptionOf } from '../../semantics/falsify/statement';
import { namedRules } from '../../semantics/gradual-gv/reading/rule-sets';
import { ggv, ok, problem, scratch } from '../support/helpers';

const fixtures = paperFixtures();
const rules = namedRules();
const { folder, write } = scratch();

test.each(
  checksOf(fixtures, FIXTURE_SETTING).map(
    (check) => [check.fixture.cite, check.name, check] as const,
  ),
)('%s, %s', (_, __, { run }) => {
  expect(run(rules)).toBeUndefined();
});

test('each rule has a fixture that uses it, and a near miss if it has premises', () => {
  const lacking = rules.rules.filter(({ name, premises }) => {
    const own = fixtures.filter(({ rule }) => rule === name);
    const used = new Set<string>();
    for (const { run } of checksOf(
      own.map((fixture) => ({ ...fixture, fails: [] })),
      FIXTURE_SETTING,
    ))
      run(rules, (rule) => used.add(rule));
    return (
      !used.has(name) ||
      (premises.length > 0 &&
        !own.some(({ fails = [], invalidTrees = [] }) => fails.length + invalidTrees.length > 0))
    );
  });
  expect(lacking.map(({ name }) => name)).toEqual([]);
});

test('each repair has a witness that tells the rule sets apart, and each corrected statement one too', () => {
  const witnessed = fixtures.filter(({ asPrinted }) => asPrinted).map(({ erratum }) => erratum);
  expect(witnessed.toSorted()).toEqual(repairs.map(({ name }) => name).sort());
  for (const { name } of repairs) {
    expect(
      checksOf(
        fixtures.filter(({ erratum }) => erratum === name),
        FIXTURE_SETTING,
      ).some(({ run }) => run(namedRules('repaired', [name]))),
    ).toBe(true);
  }
  for (const { correction } of calculusOf(namedRules()).inputs().statements.map(descriptionOf))
    if (correction) expect(fixtures.map(({ erratum }) => erratum)).toContain(correction.erratum);
});

test("it runs a folder of the user's own fixtures", () => {
  write('sum.ggv', '1 + 2');
  write(
    'mine.json',
    JSON.stringify({
      fixtures: [
        {
          cite: 'mine',
          holds: ['int <: int', 'int <: bool'],
          file: 'sum.ggv',
          trace: [{ step: '->', to: '3' }],
          outcomes: [{ kind: 'value', values: ['4'] }],
        },
      ],
    }),
  );
  const { status, json } = ggv(['conform', folder, '--json']);
  expect([status, json().passed, json().failed]).toEqual([1, 2, 2]);
  expect(json().unusedRules).toContain('E-Wrap');
});

test('one step is exactly one, and a near miss must be readable', () => {
  const failed = (fixture: object) =>
    ok(conform({ fixtures: { fixtures: [{ cite: '', ...fixture }] } })).failed;
  expect(
    ['→', '→+'].map((step) => failed({ program: '1 + 1 + 1', trace: [{ step, to: '3' }] })),
  ).toEqual([1, 0]);
  expect(failed({ program: '3', trace: [{ step: '→+', to: '3' }] })).toBe(1);
  expect(failed({ fails: ['int <: '] })).toBe(1);
  expect(problem(conform({ fixtures: { fixtures: [{ cite: '', hold: [] }] } })).message).toMatch(
    /unknown field `hold`; did you mean `holds`/,
  );
});
