// The lifted join against its definition, and the findings of the manual.
import { check, falsify } from '../../semantics';
import { FIXTURE_SETTING, usualFixtures } from '../../semantics/api/fixtures';
import { builtInFile, ruleSetFrom } from '../../semantics/api/rule-files';
import { checksOf } from '../../semantics/conform/run';
import type { Term } from '../../semantics/core/terms/term';
import {
  blurredOnce,
  choice,
  CLOSE,
  DYN,
  INT,
  isStatic,
  LABELS,
  LIN,
  make,
  typesOfSize,
  UN,
  WAIT,
} from '../../semantics/gradual-gv/generator/types';
import { Facts } from '../../semantics/gradual-gv/hunt/facts';
import { namedRules } from '../../semantics/gradual-gv/reading/rule-sets';
import { sourceOf } from '../../semantics/language/input/source';
import { print } from '../../semantics/language/notation/layout';
import { ok } from '../support/helpers';

const lazy = builtInFile('lazy-endpoints')!;
const [lifted, figure] = [lazy, namedRules()].map((rules) => new Facts(rules, new Set()));

const hunt = (statement: string, rules: string, inputs: number) =>
  ok(falsify({ statement, rules: { text: `extends ${rules}` }, inputs, seed: 1 })).results[0];

test('each new rule has a fixture that fails without it', () => {
  const fixtures = usualFixtures(lazy);
  const missed = lazy.rules
    .filter((rule) => !namedRules().rules.includes(rule))
    .filter(({ name }) => {
      const rest = ruleSetFrom(sourceOf(`extends lazy-endpoints\nremove ${name}`));
      return checksOf(
        fixtures.filter(({ rule }) => rule === name),
        FIXTURE_SETTING,
      ).every(({ run }) => !run(rest));
    });
  expect(missed.map(({ name }) => name)).toEqual([]);
});

const pairsOf = <T>(items: readonly T[]) => items.flatMap((a) => items.map((b) => [a, b]));

/** Static types among which joins differ, or drop a label. */
const FAMILIES = {
  choices: ['internalChoice', 'externalChoice'].flatMap((op) => [
    ...[CLOSE, WAIT].map((end) => choice(op, LABELS.slice(0, 1), [end])),
    ...pairsOf([CLOSE, WAIT]).map((ends) => choice(op, LABELS.slice(0, 2), ends)),
  ]),
  functions: pairsOf([make('function', INT, UN, INT), make('function', INT, LIN, INT)]).flatMap(
    ([from, to]) => [UN, LIN].map((m) => make('function', from, m, to)),
  ),
};

describe.each(['join', 'meet'])('the lifted %s', (operation) => {
  test.each(Object.entries(FAMILIES))('is that of Fig. 10 on static %s', (_, types) => {
    for (const pair of pairsOf(types))
      expect(lifted.result(operation, ...pair)).toBe(figure.result(operation, ...pair));
  });

  test.each(Object.entries(FAMILIES))('is one type, and monotone, on blurred %s', (_, types) => {
    const all = new Set([...types, ...types.flatMap((type) => blurredOnce(type))]);
    const wrong = pairsOf([...all]).flatMap(([T, U]) => {
      const results = new Set(lifted.answers([operation, T, U]).map((args) => args[2]));
      const [V] = results;
      const follows = (other: Term | undefined) => other && figure.holds('naiveSubtype', V, other);
      const isRight =
        results.size === 0 ||
        (results.size === 1 &&
          blurredOnce(T).every((other) => follows(lifted.result(operation, other, U))) &&
          blurredOnce(U).every((other) => follows(lifted.result(operation, T, other))));
      return isRight ? [] : `${print(T)} and ${print(U)}`;
    });
    expect(wrong).toEqual([]);
  });

  test('with DYN keeps just the static types that have nothing beyond them', () => {
    const upTo = (size: number) =>
      Array.from({ length: size }, (_, i) => typesOfSize(i + 1).filter(isStatic)).flat();
    const others = upTo(4);
    // Beyond a choice with two labels may lie only types with a third, which are not enumerated.
    const types = upTo(3).filter((T) => !/a: .*b: /.test(print(T)));
    const wrong = types.filter((T) => {
      const isBeyond = (U: Term) =>
        U !== T &&
        U.op === T.op &&
        figure.holds('subtype', ...(operation === 'join' ? [T, U] : [U, T]));
      return lifted.result(operation, T, DYN) !== (others.some(isBeyond) ? DYN : T);
    });
    expect(wrong.map((T) => print(T))).toEqual([]);
  });
});

test.each(['narrowing', 'negative-narrowing', 'join-is-lub', 'lemma-14'])(
  'falsify refutes %s',
  (statement) => {
    expect(hunt(statement, 'lifted-join', 300).holds).toBe(false);
  },
);

test.each([
  'static-guarantee',
  'join-monotone',
  'minimal-types',
  'join-with-dynamic',
  'join-commutes',
  'lemma-15',
  'lemma-16',
  'lemma-18',
])('falsify finds nothing against %s', (statement) => {
  const { holds, met } = hunt(statement, 'lifted-join', 30);
  expect([holds, met > 10]).toEqual([true, true]);
});

test('the static guarantee needs the rules for choices', () => {
  const keepsLabels = 'lifted-join\nSettled-Static\n  settled(K, J)';
  expect(hunt('static-guarantee', keepsLabels, 300)).toMatchObject({
    holds: false,
    explanation: expect.stringMatching(/\{.*DC.*\}` does not hold$|DC/),
  });
});

test('the dynamic guarantee fails by deadlock, until endpoints are lazy', () => {
  const { witness, explanation } = hunt('dynamic-gradual-guarantee', 'lifted-join', 300);
  expect(explanation).toMatch(/` ends in deadlock$/);
  expect(check(witness!, { rules: 'lifted-join' })._tag).toBe('Right');
  const { holds, met } = hunt('dynamic-gradual-guarantee', 'lazy-endpoints', 30);
  expect([holds, met > 5]).toEqual([null, true]);
});
