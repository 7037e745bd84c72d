// Statements as data. Each expected verdict follows from the rules by hand.
import fs from 'node:fs';
import path from 'node:path';
import { derive, falsify } from '../../semantics';
import { calculusOf } from '../../semantics/api/calculi';
import { ruleSetFrom } from '../../semantics/api/rule-files';
import { descriptionOf } from '../../semantics/falsify/statement';
import { codedStatements } from '../../semantics/gradual-gv/statements';
import { sourceOf } from '../../semantics/language/input/source';
import { ggv, ok, scratch } from '../support/helpers';

const { write } = scratch();
const file = (name: string) => ({ text: fs.readFileSync(path.join(__dirname, name), 'utf8') });

/** The finding for one statement, whose hypotheses stand before `/`. */
function finding(base: string, statement: string, inputs = 60) {
  const text = `${base}\nstatement it\n  ${statement.replace(' / ', '\n  ---\n  ')}`;
  return ok(falsify({ rules: { text }, statement: 'it', seed: 1, inputs })).results[0];
}

describe('the lambda calculus', () => {
  test('has no counterexample, and most inputs meet the hypotheses', () => {
    const { results, unfiredRules } = ok(falsify({ rules: 'lambda', seed: 1, inputs: 200 }));
    expect(results.map(({ holds, met }) => [holds, met > 100])).toEqual([
      [true, true],
      [true, true],
    ]);
    expect(unfiredRules).toEqual([]);
  });

  test.each([
    ['argument-unchecked', 'preservation'],
    ['branches-differ', 'preservation'],
    // By the convention on bound names, it takes no step where the name occurs.
    ['no-substitution', 'progress'],
    ['escaping-name', 'preservation'],
    ['wrong-projection', 'preservation'],
    ['missing-frame', 'progress'],
  ])('with the bug %s, fails %s on a small term', (bug, statement) => {
    const rules = file(`planted/${bug}.rules`);
    const [{ holds, bindings }] = ok(falsify({ rules, statement, seed: 1, inputs: 300 })).results;
    const { Γ = '', e, T, f } = bindings!;
    expect([holds, e.length < 45]).toEqual([false, true]);
    const derivable = (judgment: string) => ok(derive(judgment, { rules })).holds;
    const broken = f ? [`${Γ} |- ${f} : ${T}`] : [`value(${e})`, `${e} --> _`];
    expect([`${Γ} |- ${e} : ${T}`, ...broken].map(derivable)).toEqual([
      true,
      ...broken.map(() => false),
    ]);
  });

  test.each([
    ['for all e / value(e) or not value(e)', true],
    ['for all v / not v --> f', true],
    ['for all e / value(e) or e --> f', false],
    ['|- e : T   |- e : U / T = U', true],
    ['e --> f1   e --> f2 / f1 = f2', true],
    ['e --> f / fn(f) subset fn(e)', true],
    ['e --> f / fn(e) subset fn(f)', false],
    ['for all E   e ~> f / E[e] --> E[f]', true],
    ['for all x, U   Gamma |- e : T / Gamma, x:U |- e : T', true],
    ['Gamma, x:U |- e : T / Gamma |- e : T', false],
    ['Gamma, x:U |- e : T   Gamma |- v : U / Gamma |- e[v/x] : T', true],
    ['|- v : T -> U / v = \\x:T. e', true],
    ['for all T / |- e : T', true],
    ['for all T / T ≠ U', true],
    ['for all T / U ≠ T', true],
    ['for all T / not T = U', true],
    ['for all e / x ∉ fn(e)', true],
    ['for all Gamma / x:U ∉ Gamma', true],
    ['|- e : T   T ≠ U / T = bool', false],
    ['|- e : T   x ∉ fn(e) / T = bool', false],
    // Inside a pattern, and for a narrower range, it still means "for none".
    ['T ≠ U1 -> U2   T ≠ U3 * U4 / T = bool', true],
    ['|- e : T   e ≠ v / e --> f', true],
  ])('%s: %s', (statement, holds) => {
    const found = finding('extends lambda', statement, 120);
    expect([found.holds, found.met > 0]).toEqual([holds, true]);
  });

  test('an existential that is not found is not known, and no counterexample', () => {
    const text = 'extends lambda\nstatement it\n  for all T\n  ---\n  e ~> e  and  |- e : T';
    const { status, stdout } = ggv([
      'falsify',
      'it',
      '--rules',
      write('a.rules', text),
      '--inputs',
      '2',
    ]);
    expect([status, stdout]).toEqual([3, expect.stringMatching(/not known: no e was found/)]);
  });
});

test.each([
  ['wrong-instance', 'polymorphic', 'preservation'],
  ['unbalanced', 'red-black', 'keeps'],
  ['subtrees-swapped', 'red-black', 'keeps'],
])('the bug %s is found, and none in %s', (bug, base, statement) => {
  const status = (name: string, inputs: number) =>
    ggv([
      'falsify',
      statement,
      '--rules',
      path.join(__dirname, `planted/${name}.rules`),
      '--seed',
      '1',
      '--inputs',
      String(inputs),
    ]).status;
  expect([status(bug, 3000), status(base, 40)]).toEqual([1, 0]);
});

test('rows, families and a big step', () => {
  const { results } = ok(
    falsify({ rules: file('../language/records.rules'), seed: 1, inputs: 100 }),
  );
  expect(
    Object.fromEntries(results.slice(1).map(({ statement, holds }) => [statement, holds])),
  ).toEqual({
    exact: false,
    trans: true,
    sym: false,
    lub: true,
    glb: null,
    determ: true,
    closed: true,
  });
});

test('a step is followed up to the congruence', () => {
  const found = finding('extends pi', "P --> P' / P | 0 --> P' | 0", 30);
  expect([found.holds, found.met > 10]).toEqual([true, true]);
  expect(finding('extends pi', 'P --> Q1   P --> Q2 / Q1 === Q2', 400).holds).toBe(false);
});

test('a rule that does not end leaves its input undecided', () => {
  const base =
    'syntax\n  e, f ::= z | s e\njudgment halts: e halts\nMore\n  s e halts\n  ---\n  e halts';
  expect(finding(base, 'for all e / e halts', 1)).toMatchObject({ holds: null, undecided: 1 });
});

describe('a patch of Gradual GV', () => {
  const patch = 'extends repaired\nJoin-DynL\n  DYN \\/ T = DYN';

  test('the join commutes, until one side is changed', () => {
    const statement = 'T \\/ U = V / U \\/ T = V';
    expect(finding('extends repaired', statement, 10)).toMatchObject({
      holds: true,
      exhaustiveTo: 2,
    });
    expect(finding(patch, statement, 10)).toMatchObject({
      holds: false,
      bindings: { T: expect.any(String) },
    });
  });

  test('the least type that inference gives refutes no claim about some type', () => {
    // By T-Sub the function has the linear type too.
    const found = finding('extends repaired', 'Gamma |- v : T -> U / Gamma |- v : V and lin(V)', 6);
    expect([found.holds, found.met > 0]).toEqual([null, true]);
  });

  test('a hypothesis about one expression is met', () => {
    const found = finding('extends repaired', 'x:T |-_e (x, x) : U / T = int', 20);
    expect(found.holds).toBe(false);
  });

  test("new types are drawn, for the paper's statements too", () => {
    const text = 'extends repaired\nsyntax\n  T ::= ... | list T';
    const [found] = ok(
      falsify({ rules: { text }, statement: 'reflexivity', seed: 1, inputs: 200 }),
    ).results;
    expect(found).toMatchObject({
      holds: false,
      bindings: { T: expect.stringMatching(/^list \S+$/) },
    });
    expect(found.exhaustiveTo).toBeUndefined();
  });

  test("a statement replaces the paper's, and can be removed", () => {
    const named = (text: string) =>
      calculusOf(ruleSetFrom(sourceOf(text)))
        .inputs()
        .statements.map(descriptionOf)
        .filter(({ name }) => name === 'lemma-14');
    expect(named('extends repaired\nstatement lemma-14\n  @says mine\n  int <: int')).toMatchObject(
      [{ says: 'mine' }],
    );
    expect(named('extends repaired\nextends statements\nremove lemma-14')).toEqual([]);
  });
});

test('of the numbered statements, only those about derivations are code', () => {
  expect(
    codedStatements
      .map(({ name }) => name)
      .filter((name) => /\d/.test(name))
      .sort(),
  ).toEqual(['lemma-7', 'lemma-8', 'proposition-2', 'theorem-9']);
});
