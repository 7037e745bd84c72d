import { defineCalculus, explore, run, type Options } from '../../semantics';
import { Grammar } from '../../semantics/core/grammar';
import { Execution } from '../../semantics/explore/execution';
import { print } from '../../semantics/language/notation/layout';
import { readTerm } from '../../semantics/language/notation/read';
import { resolveNames } from '../../semantics/language/notation/scope';
import { Theory } from '../../semantics/language/theory';
import { FastEngine } from '../../semantics/search/engine';
import { gvEdits, lambdaByValue } from '../support/edits';
import { ok } from '../support/helpers';

const church = (power: number) =>
  `let ten = \\f. \\x. ${'f ('.repeat(9)}f x${')'.repeat(9)} in ${'ten ('.repeat(power)}\\x. x + 1${')'.repeat(power)} 0`;

test.each([undefined, 'rightToLeft'] as const)(
  'a run takes the steps of the plain search: %s',
  (edit) => {
    const options: Options = { lang: 'uni', rules: edit && gvEdits[edit] };
    const [fast, plain] = [false, true].map((plain) =>
      ok(run(church(1), { ...options, plain, trace: true })),
    );
    expect(fast.trace).toEqual(plain.trace);
    expect(fast.outcome?.values).toEqual([expect.stringMatching(/^10 : int/)]);
  },
);

test('a run and a search agree on a long computation', () => {
  const options = { lang: 'uni' as const };
  const { steps, outcome } = ok(run(church(3), options));
  expect(outcome?.values).toEqual([expect.stringMatching(/^1000 : int/)]);
  expect(ok(explore(church(3), options))).toMatchObject({
    states: steps + 1,
    outcomes: [{ state: outcome?.state }],
  });
});

test('a step that drops the last use of a reference lets its cell be collected', () => {
  const process = '(nu a)(<(\\x. 1 + 1) a + 1> | a |-> locked p)';
  const rulesOf = (seed: number) =>
    ok(run(process, { lang: 'ggvi', seed, trace: true })).trace!.map(({ rule }) => rule);
  const places = Array.from({ length: 40 }, (_, seed) => rulesOf(seed).indexOf('R-Collect'));
  expect([...new Set(places)].sort()).toEqual([1, 2, 3]);
});

test('a run outlasts the places of its parts', () => {
  const program =
    'go : int -> int\ngo n = if n == 0 then 0 else let c,d = new end! in fork (close c); wait d; 1 + go (n - 1)\nmain = go 200';
  expect(ok(run(program)).outcome).toMatchObject({ kind: 'value', state: '<200>' });
});

describe('a calculus with no processes', () => {
  const { language, rules } = lambdaByValue;
  const not = '(\\y:bool. if y then false else true)';
  const twice = '(\\x:bool -> bool. \\y:bool. x (x y))';
  const term = `${not} (${twice} (${twice} (${twice} ${not})) true)`;

  test('is explored as by the plain search', () => {
    const lambda = ok(defineCalculus(language, rules));
    const [fast, plain] = [false, true].map((plain) => ok(lambda.explore('step', term, { plain })));
    expect(fast).toEqual(plain);
    expect(fast.finals).toMatchObject([{ term: 'false' }]);
  });

  test('runs at any depth', () => {
    const grammar = new Grammar(language);
    const engine = new FastEngine(new Theory(grammar, rules));
    const deep = `${`${not} (`.repeat(2001)}true${')'.repeat(2001)}`;
    const start = resolveNames(grammar, readTerm(grammar, deep, ['Term']));
    const execution = new Execution(engine, grammar.judgment('step'), start, 0).advance();
    expect([execution.steps, print(execution.term)]).toEqual([4002, 'false']);
  });
});
