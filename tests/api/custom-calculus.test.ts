import fs from 'node:fs';
import path from 'node:path';
import { defineCalculus, type Language, type Rule } from '../../semantics';
import { ok, problem, ROOT } from '../support/helpers';

const rule = (name: string, premises: string[], conclusion: string): Rule => ({
  name,
  figure: null,
  premises,
  conclusion,
});

// Peano arithmetic with a coin, reduced in any order.
const peano: Language = {
  spellings: [{ unicode: '⟶', ascii: '-->', latex: '' }],
  reserved: [],
  sorts: [{ name: 'Number', description: 'a number', stems: ['a', 'b', 'c'], brackets: true }],
  forms: [
    { sort: 'Number', op: 'zero', notation: 'Z' },
    { sort: 'Number', op: 'coin', notation: 'coin' },
    { sort: 'Number', op: 'spin', notation: 'spin' },
    { sort: 'Number', op: 'successor', notation: 'S a', level: 2, operands: { a: 2 } },
    { sort: 'Number', op: 'plus', notation: 'a + b', level: 1, operands: { a: 1, b: 2 } },
  ],
  judgments: [
    { name: 'step', notation: 'a ⟶ b', modes: ['io'] },
    { name: 'double', notation: 'double a = b', modes: ['io'] },
  ],
};
const rules = [
  rule('Heads', [], 'coin ⟶ Z'),
  rule('Tails', [], 'coin ⟶ S Z'),
  rule('Spin', [], 'spin ⟶ spin'),
  rule('AddZero', [], 'Z + b ⟶ b'),
  rule('AddMore', [], 'S a + b ⟶ S (a + b)'),
  rule('Under', ['a ⟶ b'], 'S a ⟶ S b'),
  rule('Left', ['a ⟶ c'], 'a + b ⟶ c + b'),
  rule('Right', ['b ⟶ c'], 'a + b ⟶ a + c'),
  rule('Double0', [], 'double Z = Z'),
  rule('Double1', ['double a = b'], 'double S a = S S b'),
];

describe('a calculus that has nothing to do with sessions', () => {
  const calculus = ok(defineCalculus(peano, rules));

  test('derives, and its trees verify', () => {
    const { outputs, derivations } = ok(calculus.derive('double S S Z = _'));
    expect(outputs).toEqual(['S S S S Z']);
    expect(ok(calculus.verify(derivations[0])).ok).toBe(true);
    expect(ok(calculus.verify({ ...derivations[0], conclusion: 'double S S Z = S Z' })).ok).toBe(
      false,
    );
    expect(ok(calculus.derive('double S coin = _')).whyNot?.premise).toBe('double a = b');
  });

  test('explores', () => {
    // Z + coin becomes coin, Z + Z or Z + S Z; coin becomes Z or S Z; each sum becomes one of them.
    const result = ok(calculus.explore('step', 'Z + coin'));
    expect(result).toMatchObject({ states: 6, transitions: 7, interleavings: '4' });
    expect(result.finals.map(({ term }) => term).sort()).toEqual(['S Z', 'Z']);
    expect(ok(calculus.explore('step', 'S spin'))).toMatchObject({
      states: 1,
      interleavings: 'infinite',
      finals: [],
    });
  });

  test.each([
    [
      'an unbound metavariable',
      rule('Bad', [], 'coin ⟶ b'),
      /rule Bad: the metavariable b .* unbound/,
    ],
    [
      'an unknown judgment',
      rule('Bad', ['triple a = b'], 'S a ⟶ b'),
      /rule Bad: cannot read `triple a = b`/,
    ],
    [
      'a mode that cannot run',
      rule('Bad', ['double c = a'], 'S a ⟶ a'),
      /rule Bad: the premise `double c = a` cannot run/,
    ],
    ['a name used twice', rule('Heads', [], 'coin ⟶ Z'), /rule Heads: two rules/],
  ])('reports %s at load', (_, bad, message) => {
    expect(problem(defineCalculus(peano, [...rules, bad])).message).toMatch(message);
  });
});

test("a sort may have fields of the user's own", () => {
  const sorts = [{ ...peano.sorts[0], letters: 'x', topLevel: 'yes' }];
  const onWarning = jest.fn();
  ok(defineCalculus({ ...peano, sorts }, rules, { onWarning }));
  expect(onWarning).toHaveBeenCalled();
});

test.each(['', ' ', 'triple Z'])('%j is no judgment', (text) => {
  expect(problem(ok(defineCalculus(peano, rules)).derive(text)).code).toBe('no-judgment');
});

test.each(['core', 'language', 'engine', 'search', 'trees', 'explore'])(
  '%s has no word of GV',
  (name) => {
    const folder = path.join(ROOT, 'semantics', name);
    const files = fs
      .readdirSync(folder, { recursive: true, encoding: 'utf8' })
      // The table of signs spells λ and ★, and gives them no meaning. One JSON format has all outcomes.
      .filter((file) => file.endsWith('.ts') && !/(conventions|outcome)\.ts$/.test(file));
    const words =
      /\b(GV|session|channel|endpoint|blame|cast|send|receive|fork|thread|lambda|gradual|dynamic|dual|multiplicity|DYN|lin)s?\b/i;
    const textOf = (file: string) => {
      const text = fs.readFileSync(path.join(folder, file), 'utf8');
      // Stories, answers and replays speak of the threads of any calculus.
      return /^(story|questions|schedules)/.test(file) ? text.replace(/thread/gi, '') : text;
    };
    expect(files.length).toBeGreaterThan(5);
    expect(files.filter((file) => words.test(textOf(file)))).toEqual([]);
  },
);
