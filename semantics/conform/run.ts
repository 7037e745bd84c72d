// Turns fixtures into checks, one for each claim, and tallies them by what they cite.
import { Stopped } from '../core/checkpoint';
import { present } from '../core/errors';
import { questionIn } from '../explore/questions/question';
import { problemOf } from '../language/input/problem';
import type { RuleSet } from '../language/rule-set';
import { ClaimTester } from './claims';
import { type Claims, type Fixture, type FixtureSetting, joinedLines } from './fixtures';

export interface ConformResult {
  passed: number;
  failed: number;
  /** The counts for each figure or section that a fixture cites. */
  table: { cite: string; passed: number; failed: number }[];
  failures: { cite: string; name: string; message: string }[];
  /** The rules that no fixture used. */
  unusedRules: string[];
}

/** One claim of a fixture. `run` returns what is wrong, and tells `use` of each rule it needs. */
export interface Check {
  readonly fixture: Fixture;
  readonly name: string;
  readonly run: (rules: RuleSet, use?: (rule: string) => void) => string | undefined;
}

/** Enough for every fixture to decide; with more, rules without a normal form take minutes. */
const ARRANGEMENTS = 1500;

type Test = [name: string, test: (tester: ClaimTester) => string | undefined];

function testsOf({
  holds = [],
  fails = [],
  validTrees = [],
  invalidTrees = [],
  type,
  elaborates,
  trace,
  outcomes,
  questions = [],
  replays = [],
}: Claims): Test[] {
  const tests: (Test | false | undefined)[] = [
    ...holds.map((text): Test => [text, (tester) => tester.judgment(text, true)]),
    ...fails.map((text): Test => [`not ${text}`, (tester) => tester.judgment(text, false)]),
    ...validTrees
      .map(joinedLines)
      .map((text): Test => [`valid ${text.split('\n')[0]}`, (tester) => tester.tree(text, true)]),
    ...invalidTrees
      .map(joinedLines)
      .map((text): Test => [
        `invalid ${text.split('\n')[0]}`,
        (tester) => tester.tree(text, false),
      ]),
    type !== undefined && [
      type === null ? 'is ill typed' : `has type ${type}`,
      (tester) => tester.type(type),
    ],
    elaborates !== undefined && ['elaborates', (tester) => tester.elaborates(elaborates)],
    trace && ['follows its trace', (tester) => tester.trace(trace)],
    outcomes && [
      `ends in ${outcomes.map(({ kind }) => kind).join(' or ')}`,
      (tester) => tester.runs.outcomes(outcomes),
    ],
    ...questions.map((expected): Test => {
      const question = present(questionIn(expected));
      return [
        `${question.kind} ${question.text}: ${expected.holds ? 'yes' : 'no'}`,
        (tester) => tester.runs.answer(question, expected),
      ];
    }),
    ...replays.map((expected): Test => [
      `replays ${expected.schedule}`,
      (tester) => tester.runs.replay(expected),
    ]),
  ];
  return tests.filter((test) => typeof test === 'object');
}

function checkOf(
  setting: FixtureSetting,
  fixture: Fixture,
  [claim, test]: Test,
  own?: RuleSet,
): Check {
  const { name, rule, erratum, lang, program = '' } = fixture;
  return {
    fixture,
    name: `${name ?? rule ?? erratum ?? 'example'}: ${claim}${own ? ` (under ${own.name})` : ''}`,
    run(given, report = (): void => undefined): string | undefined {
      const [rules, use] = own ? [own, (): void => undefined] : [given, report];
      try {
        const calculus = setting.calculusOf(rules, lang);
        const engine = calculus.engine({
          onApply: (applied) => use(applied.name),
          arrangements: ARRANGEMENTS,
        });
        return test(new ClaimTester(calculus, engine, joinedLines(program), use));
      } catch (error) {
        if (error instanceof Stopped) throw error;
        return problemOf(error).message;
      }
    },
  };
}

/** What a fixture says `asPrinted` is tested on the built-in rules, with and without the rest repaired. */
export function checksOf(fixtures: readonly Fixture[], setting: FixtureSetting): Check[] {
  return fixtures.flatMap((fixture) => {
    const unrepaired = fixture.asPrinted ? setting.unrepaired(fixture.erratum) : [];
    return [
      ...testsOf(fixture).map((test) => checkOf(setting, fixture, test)),
      ...unrepaired.flatMap((rules) =>
        testsOf(fixture.asPrinted ?? {}).map((test) => checkOf(setting, fixture, test, rules)),
      ),
    ];
  });
}

export function runFixtures(
  fixtures: readonly Fixture[],
  rules: RuleSet,
  setting: FixtureSetting,
): ConformResult {
  const used = new Set<string>();
  const rows = new Map<string, ConformResult['table'][number]>();
  const failures: ConformResult['failures'] = [];
  const checks = checksOf(fixtures, setting);
  for (const {
    fixture: { cite },
    name,
    run,
  } of checks) {
    const row = rows.get(cite) ?? { cite, passed: 0, failed: 0 };
    const message = run(rules, (rule) => used.add(rule));
    row[message === undefined ? 'passed' : 'failed']++;
    rows.set(cite, row);
    if (message !== undefined) failures.push({ cite, name, message });
  }
  const rank = (cite: string): string =>
    `${cite.startsWith('Fig') ? 0 : cite.startsWith('Section') ? 1 : 2}${cite.replace(/\d+/g, (digits) => digits.padStart(4, '0'))}`;
  const table = [...rows.values()].sort((a, b) => (rank(a.cite) < rank(b.cite) ? -1 : 1));
  return {
    passed: checks.length - failures.length,
    failed: failures.length,
    table,
    failures,
    unusedRules: rules.rules.map(({ name }) => name).filter((name) => !used.has(name)),
  };
}
