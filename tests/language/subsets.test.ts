// Subsets and contexts beyond `v` and `E`, and rules that search cannot run.
import { check, derive, run, verify } from '../../semantics';
import { ok, problem } from '../support/helpers';
import { endOf, holds, quietly, warningsOf } from '../support/rule-text';

const calculusWith = (productions: string, rules: string) =>
  `syntax\n  x ::= <name>\n  l ::= <label>\n${productions}\njudgment step: e --> e'\n${rules}`;
const NUMBERS = '  e ::= z | s e | p e | ⟨e, e⟩';
const PRED = 'Pred\n  E[p (s e)] --> E[e]';

test('a frame is one level deep', () => {
  const text = calculusWith(`${NUMBERS}\n  E ::= s [] | ⟨[], e⟩`, PRED);
  const goals = [
    's (p (s z)) --> s z',
    '⟨p (s z), z⟩ --> ⟨z, z⟩',
    'p (s z) --> _',
    's (s (p (s z))) --> _',
  ];
  expect(goals.map((goal) => holds(text, goal))).toEqual([true, true, false, false]);
});

test('contexts may be made of frames', () => {
  const text = calculusWith(`${NUMBERS}\n  F ::= s [] | ⟨[], e⟩\n  E ::= [] | F[E]`, PRED);
  expect(endOf(text, 's ⟨s (p (s z)), p (s z)⟩')).toBe('normal-form s <s z, p (s z)>');
});

test('contexts of two sorts refer to each other', () => {
  const text = calculusWith(
    '  e ::= z | s e | p e | run c\n  c ::= skip | ret e | c; c\n  E ::= [] | s E | run C\n  C ::= ret E | C; c',
    PRED,
  );
  const goals = [
    's (run (ret (p (s z)); skip)) --> s (run (ret z; skip))',
    'run (skip; ret (p (s z))) --> _',
  ];
  expect(goals.map((goal) => holds(text, goal))).toEqual([true, false]);
});

test('a judgment can be about a context', () => {
  const text = calculusWith(
    `${NUMBERS}\n  E ::= [] | s E | p E`,
    'judgment positive: E positive\nP-Hole\n  [] positive\nP-Succ\n  E positive\n  ---\n  s E positive\nDrop\n  E positive\n  ---\n  E[⟨e1, e2⟩] --> E[e1]',
  );
  expect(
    ['s (s ⟨z, z⟩) --> s (s z)', 's (p ⟨z, z⟩) --> _'].map((goal) => holds(text, goal)),
  ).toEqual([true, false]);
});

test('a form can hold a context, whose hole is its own', () => {
  const text = calculusWith(
    '  e ::= z | s e | here | cont(E) | throw e e\n  E ::= [] | s E | throw E e',
    'Here\n  E[here] --> E[cont(E)]\nThrow\n  E1[throw cont(E) e] --> E[e]',
  );
  expect(holds(text, 's here --> s cont(s [])')).toBe(true);
  expect(holds(text, 's (s (throw cont(s []) z)) --> s z')).toBe(true);
});

test('a row of values is a value, and its indices need no production', () => {
  const text = calculusWith(
    '  e ::= z | p e | {l = e, ...} | e.l\n  v ::= z | {l = v, ...}',
    'Project\n  j ∈ I\n  ---\n  {l_i = v_i}_{i∈I}.l_j --> v_j',
  );
  expect(endOf(text, '{a = z, b = {c = z}}.b')).toBe('value {c = z}');
  expect(endOf(text, '{a = z, b = p z}.a')).toBe('stuck {a = z, b = p z}.a');
});

test('a form that takes a subset takes nothing else', () => {
  const text = calculusWith(
    '  e ::= z | p e | box v | wrap e\n  v ::= z | box v',
    'Wrap\n  wrap e --> box e',
  );
  expect(['wrap z --> box z', 'wrap (p z) --> _'].map((goal) => holds(text, goal))).toEqual([
    true,
    false,
  ]);
  expect(problem(run('box (p z)', quietly(text)))).toMatchObject({ code: 'syntax', column: 6 });
});

test('a subset may nest forms', () => {
  const text = calculusWith('  e ::= z | s e\n  even v ::= z | s (s v)', '');
  expect(['even(s (s z))', 'even(s z)'].map((goal) => holds(text, goal))).toEqual([true, false]);
});

test('two sorts of list are spelled alike', () => {
  const text = `syntax
  T ::= o
  e ::= z
  Ts ::= nil | T, Ts
  es ::= nil | e, es
judgment typed: es : Ts
Nil
  nil : nil
Cons
  es : Ts
  ---
  z, es : o, Ts`;
  expect(ok(derive('z, z, nil : _', quietly(text))).outputs).toEqual(['o, o, nil']);
});

test.each([
  ['a context', 'e ::= n | e + e\n  E ::= [] | E + e | v + E', 'E[n1 + n2] --> E[n1]'],
  ['a rule', 'e ::= n | e + e | box v', 'v1 + v2 --> v1'],
])('numbers are a subset of the terms if %s needs that', (_, productions, rule) =>
  expect(
    endOf(calculusWith(`  n ::= <integer>\n  v ::= n\n  ${productions}`, `A\n  ${rule}`), '1 + 2'),
  ).toBe('value 1'),
);

describe('subsumption', () => {
  const text = `syntax
  T, U ::= top | unit
  e ::= u | bad
judgment typing: ⊢ e : T
judgment subtype: T <: U
Top
  T <: top
Unit
  ⊢ u : unit
Sub
  ⊢ e : T    T <: U
  ---
  ⊢ e : U`;

  test('loads with a warning, unless it is marked', () => {
    expect(warningsOf(text)).toEqual([expect.stringMatching(/search cannot run rule Sub/)]);
    expect(warningsOf(`${text}\n  @declarative`)).toEqual([]);
  });

  test('serves verify', () => {
    const tree = (type: string) =>
      `[Sub] ⊢ u : ${type}\n  [Unit] ⊢ u : unit\n  [Top] unit <: ${type}`;
    expect(['top', 'unit'].map((type) => ok(verify(tree(type), quietly(text))).ok)).toEqual([
      true,
      false,
    ]);
  });

  test.each([false, true])(
    'never makes search say no to what it derives, with plain %s',
    (plain) => {
      const options = { ...quietly(text), plain };
      expect(ok(check('u', options)).type).toBe('unit');
      expect(problem(derive('⊢ u : top', options)).code).toBe('not-known');
      expect(ok(derive('top <: unit', options)).holds).toBe(false);
    },
  );
});
