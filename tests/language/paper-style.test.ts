// Rules as papers lay them out and spell them. Each must read as the rule that is meant, or be
// refused at its place with its cause.
import { check, explore, rules } from '../../semantics';
import { calculus, ok } from '../support/helpers';
import { endOf, holds, quietly, refusalOf, warningsOf } from '../support/rule-text';

const SYNTAX = `syntax
  variable x, y ::= <name>
  number n ::= <integer>
  type T, U ::= int | T → U
  term e, f ::= x | n | e f | e - f | λx:T. e  @binds x in e | (e)
  environment Γ ::= · | Γ, x:T
judgment step: e --> f
judgment typing: Γ ⊢ e : T

`;
const FIRST_LINE = SYNTAX.split('\n').length;

const read = (text: string) =>
  ok(rules(quietly(SYNTAX + text))).map(({ name, premises, conclusion }) => [
    name,
    ...premises,
    conclusion,
  ]);

describe('one rule in many layouts', () => {
  test.each([
    'Left\n  e --> f    e != f\n  ---\n  e n --> f n',
    'Left\n  e --> f  e != f\n  ---\n  e n --> f n',
    'Left\n  e --> f, e != f\n  ---\n  e n --> f n',
    'Left\n  e --> f\n  --- e != f\n  e n --> f n',
    'Left\n  e --> f\n  --- (e != f)\n  e n --> f n',
    '[Left]\n  e --> f\n  ---\n  e n --> f n   if e != f',
    'e --> f    e != f\n--------- Left\ne n --> f n',
    'e --> f    e != f\n───────── [Left]\ne n --> f n',
    'e --> f\n--------- (Left)  where e != f\ne n --> f n',
    'e --> f    e != f\n--------- :: Left\ne n --> f n',
    'e --> f\n--------- Left (e != f)\ne n --> f n',
    'e --> f\n--------- Left, e != f\ne n --> f n',
    '       e --> f\n(Left) --------- (e != f)\n       e n --> f n',
    'e --> f\n--------- if e != f\n(Left) e n --> f n',
    'e --> f\n--------- e != f\ne n --> f n   (Left)',
    '(Left)  e n --> f n   if e --> f and e != f',
    '(Left)  e --> f, e != f ⇒ e n --> f n',
  ])('%j', (text) => {
    expect(read(text)).toEqual([['Left', 'e --> f', 'e != f', 'e n --> f n']]);
    expect(warningsOf(SYNTAX + text)).toEqual([]);
  });

  test('premises with commas of their own may stand a comma apart', () =>
    expect(read('A\n  Γ ⊢ e f : T   if Γ, x:T ⊢ e : T, Γ, y:T ⊢ f : U')[0].slice(1, -1)).toEqual([
      'Gamma, x:T |- e : T',
      'Gamma, y:T |- f : U',
    ]));

  test('a name may follow its axiom, or have several words', () =>
    expect(read('n e --> n    (Drop)\n(Drop Two) n e f --> n').map(([name]) => name)).toEqual([
      'Drop',
      'Drop-Two',
    ]));
});

test.each([
  ['Minus\n  --- n1 > n2\n  n1 - n2 --> arith(n1 - n2)', '7-3', '4'],
  ['Minus\n  --- n1 > n2\n  n1 - n2 --> arith(n1 - n2)', '3-7', '3 - 7'],
  ['Minus\n  n_1 - n_{2} --> arith(n₁ - n2)', '(7) - ((3))', '4'],
  ['Swap\n  n e_l e_r --> e_r e_l', '0 a b', 'b a'],
  ...['e[f/x]', 'e{f/x}', '[f/x]e', 'e[x := f]', 'e[x ↦ f]', '[x ↦ f]e'].map((spelling) => [
    `Beta\n  (λx:T. e) f --> ${spelling}`,
    '(λa:int. a b a) 1',
    '1 b 1',
  ]),
])('under %j, %s ends as %s', (rule, program, end) =>
  expect(endOf(SYNTAX + rule, program)).toBe(`normal-form ${end}`),
);

test('a map can be applied, and has a domain', () => {
  const text = `${SYNTAX}Var\n  Γ ⊢ x : Γ(x)\nFree\n  x ∉ dom(Γ)\n  ---\n  Γ ⊢ x : int → int`;
  const goals = [
    'a:int ⊢ a : int',
    'a:int ⊢ b : int → int',
    'a:int ⊢ a : int → int',
    'a:int ⊢ b : int',
  ];
  expect(goals.map((goal) => holds(text, goal))).toEqual([true, true, false, false]);
});

test.each([
  [
    'A\n  n e --> n\n\n  n f --> n\n  ---\n  n e f --> n',
    /still part of `A`, despite the empty line/,
  ],
  ['A\n  e --> f\n  --- (B)\n  e n --> f n', /`B` beside its bar is ignored/],
  ['A (if n > 0)\n  n e --> n', /this is no premise/],
  ['A (n > 0)\n  n e --> n', /this is no premise/],
  ['A ------- n > 0\n  n e --> n', /the rest of this line is not read/],
  ['------- if n > 0\n(A)  n e --> n\n(B)  n e f --> n', /bar of no rule/],
  ['syntax\n  e ::= ... | ¬ e', /with a space, `¬ e` binds more loosely/],
  ['A\n  --- the usual one\n  n e --> n', /taken for a comment/],
])('%j gets a warning', (text, warning) =>
  expect(warningsOf(SYNTAX + text)).toEqual([expect.stringMatching(warning)]),
);

test.each([
  ['A\n  Γ \\vdash n : int', 1, 5, /⊢|\|-/],
  ['A\n  n e --> n  % drops e', 1, 14, /comment starts with `--`/],
  ['A\n  n e --> n  // drops e', 1, 14, /comment starts with `--`/],
  ['A\n  Γ ⊢ n ; int', 1, 9, /expected .*`:`.*nearest judgment is `.*e : T`/],
  ['A\n  (λx T. e) f --> e', 1, 7, /expected `:`/],
  ['A\n  e --> f\n  --- e is fine\n  e n --> f n', 2, 9, /`is`/],
  ['A\n  n e --> n   if n > zero', 1, 22, /`zero`/],
  ['syntax\n  l ::= <label>\n  T ::= ... | {l_i: T_j}_{i∈I}', 2, 15, /one index/],
  ['A\n  n e --> f', 1, 3, /f in its conclusion is unbound.*@declarative/],
])('%j is refused with its cause', (text, line, column, message) =>
  expect(refusalOf(SYNTAX + text)).toMatchObject({
    line: FIRST_LINE + line,
    column,
    message: expect.stringMatching(message),
  }),
);

test('an environment whose keys are no names can be looked into', () => {
  const text =
    'syntax\n  k ::= p | q\n  T ::= int\n  Γ ::= · | Γ, k:T\njudgment typing: Γ ⊢ k : T\nVar\n  k:T ∈ Γ\n  ---\n  Γ ⊢ k : T';
  expect(['·, p:int ⊢ p : int', '·, p:int ⊢ q : _'].map((goal) => holds(text, goal))).toEqual([
    true,
    false,
  ]);
});

test('a judgment with no name goes by its notation', () => {
  const text = "syntax\n  t ::= z | s t\njudgment t → t'\nDrop\n  s t → t";
  expect(ok(rules(quietly(text)))[0].judgment).toBe("t → t'");
  expect(endOf(text, 's (s z)')).toBe('normal-form z');
});

describe('calculi in the style of their papers', () => {
  test('System F<: has an environment with two kinds of entry', () => {
    const { text } = calculus('fsub');
    expect(ok(check('(λX<:Top. λx:X. x) [Top → Top]', quietly(text))).type).toBe(
      '(Top -> Top) -> Top -> Top',
    );
    expect(endOf(text, '(λX<:Top. λx:X. x) [Top]')).toBe('value \\x:Top. x');
    const goals = [
      'X<:Top ∈ ∅, X<:Top, y:X',
      'y:X ∈ ∅, y:X, Y<:X',
      'y:Top ∈ ∅, y:X',
      'Y<:Top ∈ ∅, X<:Top',
    ];
    expect(goals.map((goal) => holds(text, goal))).toEqual([true, true, false, false]);
  });

  test('a CEK machine drops the continuation that it is in', () =>
    expect(endOf(calculus('cek').text, '⟨(succ (callcc (λk.(succ (k 1))))), ∅, mt⟩')).toBe(
      'normal-form <mt, 2>',
    ));

  test('an ambient enters another and is opened', () => {
    const { outcomes } = ok(explore('a[in b.0] | b[open a.0]', quietly(calculus('ambients').text)));
    expect(outcomes).toMatchObject([{ state: 'b[0]', trace: ['Red-In', 'Red-Open'] }]);
  });
});
