import fs from 'node:fs';
import path from 'node:path';
import { derive, rules, run, step, verify } from '../../semantics';
import { calculusOf } from '../../semantics/api/calculi';
import { rulesResult, statementsResult } from '../../semantics/api/results';
import { builtInFile, ruleSetFrom } from '../../semantics/api/rule-files';
import { namedRules } from '../../semantics/gradual-gv/reading/rule-sets';
import { statementsOf } from '../../semantics/gradual-gv/statements/written';
import { sourceOf } from '../../semantics/language/input/source';
import type { RuleSet } from '../../semantics/language/rule-set';
import { wholeText } from '../../semantics/render/rule-text';
import { statedText } from '../../semantics/render/statements';
import { calculus, ggv, ok, problem, ROOT, scratch } from '../support/helpers';

const { write } = scratch();
const read = (text: string) => ruleSetFrom(sourceOf(text, 'test.rules'));
const style = (ascii: boolean) => ({ ascii, colour: false });
const contents = (ruleSet: RuleSet) => [
  rulesResult(ruleSet, ruleSet.rules),
  statementsResult(calculusOf(ruleSet).statements()),
];
const holds = (judgment: string, text: string) => ok(derive(judgment, { rules: { text } })).holds;

describe('what ggv prints reads back whole', () => {
  const records = fs.readFileSync(path.join(__dirname, 'records.rules'), 'utf8');
  test.each<[string, () => RuleSet, boolean]>([
    ['repaired', () => namedRules(), false],
    ['printed', () => namedRules('printed'), true],
    ['multi-shot', () => builtInFile('multi-shot')!, true],
    ['lambda', () => builtInFile('lambda')!, true],
    ['pi', () => builtInFile('pi')!, false],
    ['records', () => read(records), false],
  ])('%s', (_, load, ascii) => {
    expect(contents(read(wholeText(load(), style(ascii))))).toEqual(contents(load()));
  });

  test.each(['a--b', '--x', '---', '1', '{x}', '"q"', 'a"b', 'remove', '@a'])(
    'a rule called %s, also in a tree',
    (name) => {
      const list = [{ name, figure: 1, premises: [], conclusion: 'int <: int' }];
      const file = write('named.json', JSON.stringify(list));
      const text = ggv(['rules', '--rules', file]).stdout;
      expect(ok(rules({ rules: { text } }))).toMatchObject(list);
      expect(ok(verify(`[${name}] int <: int`, { rules: list })).ok).toBe(true);
    },
  );

  test("the paper's statements", () => {
    const paper = statementsOf(namedRules());
    const again = read(statedText(namedRules(), paper, style(true)));
    expect(statementsResult(statementsOf(again))).toEqual(statementsResult(paper));
  });
});

describe('a patch', () => {
  const text = `extends repaired
remove Join-DCL

Join-DynL
  DYN \\/ T = DYN

statement join-commutes
  T \\/ U = V
  ---
  U \\/ T = V
`;

  test('replaces a rule in its place, removes another, and leaves the rest', () => {
    const expected = ok(rules())
      .filter(({ name }) => name !== 'Join-DCL')
      .map((rule) =>
        rule.name === 'Join-DynL' ? { ...rule, conclusion: 'DYN \\/ T = DYN' } : rule,
      );
    expect(ok(rules({ rules: { text } }))).toEqual(expected);
  });

  test('extends files from its own folder, as text or as JSON', () => {
    write('base.json', fs.readFileSync(path.join(ROOT, 'tests/release/version-1/rules.json')));
    write('middle.rules', text.replace('repaired', 'base.json'));
    const top = write('top.rules', 'extends middle\nJoin-DynR\n  T ∨ ★ = ★');
    const joins = ['DYN \\/ int = DYN', 'int \\/ DYN = DYN', 'DC \\/ end! = end!'];
    expect(joins.map((join) => ggv(['derive', join, '--rules', top]).status)).toEqual([0, 0, 1]);
  });

  test('adds a sort, a form and a judgment', () => {
    const added = `extends repaired
syntax
  level L ::= low | high
  T ::= ... | secret L T
judgment visible: T visible
Visible-Base
  B visible
Visible-Low
  T visible
  ───
  secret low T visible`;
    const types = ['secret low int', 'secret low (secret high int)'];
    expect(types.map((type) => holds(`${type} visible`, added))).toEqual([true, false]);
  });
});

describe('the defaults of a grammar', () => {
  const text = `syntax
  x, y ::= <name>
  n ::= <integer>
  e, f ::= x | n | e + f | e * f | e - f | e -> f | e f | fun x. e  @binds x in e | not e
judgment
  same: e ~ f
  step: e --> f
Same
  e ~ e
Beta
  (fun x. e) f --> e[f/x]`;

  test.each([
    ['1 + 2 * 3', '1 + (2 * 3)', true],
    ['1 - 2 - 3', '(1 - 2) - 3', true],
    ['1 - 2 - 3', '1 - (2 - 3)', false],
    ['a -> b -> c', 'a -> (b -> c)', true],
    ['a b c + 1', '((a b) c) + 1', true],
    ['not a + b', '(not a) + b', true],
    ['fun a. a + 1', 'fun b. (b + 1)', true],
    ['fun a. b', 'fun b. b', false],
  ])('%s and %s are one term: %s', (first, second, same) => {
    expect(holds(`${first} ~ ${second}`, text)).toBe(same);
  });

  test('substitution captures nothing', () => {
    const results = ['fun c. b', 'fun b. b'];
    expect(results.map((to) => holds(`(fun a. fun b. a) b --> ${to}`, text))).toEqual([
      true,
      false,
    ]);
  });

  test('values and contexts come from their productions', () => {
    const stepped = ok(run('fst ((\\x:bool. x) true, snd (true, false))', { rules: 'lambda' }));
    expect(stepped).toMatchObject({ steps: 3, outcome: { kind: 'value', values: ['true'] } });
  });
});

describe('names that are bound in several parts', () => {
  const text = `syntax
  x, y ::= <name>
  T ::= nat | T -> T
  e, f ::= x | e f | rec x = e in f  @binds x in e, f
    | fun x (y: T1): T2 = e in f  @binds x in e  @binds y in e  @binds x in f
    | case e of x. f1 or y. f2  @binds x in f1  @binds y in f2
judgment
  same: e ~ f
  step: e --> f
Same
  e ~ e
Unfold
  rec x = e in f --> f[rec x = e in e/x]
Fun
  fun x (y: T1): T2 = e in f --> rec x = x in f`;

  test.each([
    ['rec a = a c in a', 'rec b = b c in b', true],
    ['rec a = a in a', 'rec b = a in b', false],
    ['rec a = a in a', 'rec b = b in a', false],
    ['fun g (a: nat): nat = g a in g a', 'fun h (b: nat): nat = h b in h a', true],
    ['fun g (a: nat): nat = g a in g a', 'fun h (b: nat): nat = h b in h b', false],
    ['fun g (a: nat): nat = g in g', 'fun g (a: nat -> nat): nat = g in g', false],
    ['case a of a. a or b. a b', 'case a of c. c or d. a d', true],
    ['case a of a. a or b. a b', 'case a of c. c or d. c d', false],
  ])('%s and %s are one term: %s', (first, second, same) => {
    expect(holds(`${first} ~ ${second}`, text)).toBe(same);
  });

  test.each([
    ['rec a = b in rec b = a b in b', 'rec c = (rec a = b in b) c in c'],
    [
      'rec a = b in fun g (b: nat): nat = a b in a',
      'fun g (c: nat): nat = (rec a = b in b) c in rec a = b in b',
    ],
  ])('%s steps without capture, and prints as it reads', (from, to) => {
    const [{ target }] = ok(step(from, { rules: { text } })).reductions;
    expect(holds(`${target} ~ ${to}`, text)).toBe(true);
  });
});

test('a map is overwritten by an update, and an extension says why it cannot be', () => {
  const text = (result: string) =>
    `syntax\n  x ::= <name>\n  n ::= <integer>\n  s ::= · | s, x:n\njudgment put: s put x n => s'\nPut\n  s put x n => ${result}`;
  const puts = ['a:1 put a 2 => a:2', 'a:1 put b 2 => a:1, b:2', 'a:1 put a 2 => a:1'];
  expect(puts.map((put) => holds(put, text('s[x |-> n]')))).toEqual([true, true, false]);
  const failed = ok(derive('a:1 put a 2 => _', { rules: { text: text('s, x:n') } }));
  expect(JSON.stringify(failed)).toContain('has that name already');
});

test.each(['ΛA. \\A:A. \\y:A. y', '\\a:X. Λa. a', 'a [a]'])(
  'one spelling for two sorts of name is refused: %s',
  (term) => {
    const refusal = problem(run(term, { rules: calculus('system-f') }));
    expect(refusal.message).toMatch(/give the two different names/);
  },
);

test.each([
  ['extends lambda\nextends repaired', 1, 9, /a calculus of its own/],
  ['extends repaired\nextends lambda', 2, 9, /a calculus of its own/],
  ['syntax\n  e ::= z | s e\njudgment even: even(e)\nA\n  even(s s e)', 5, 10, /parentheses/],
  [
    'syntax\n  x ::= <name>\n  e ::= x | rec x = e1 by e2 in e3 @binds x in e1, e3',
    3,
    43,
    /`e2` stands between/,
  ],
  ['extends repared', 1, 9, /did you mean `repaired`/],
  ['extends repaired\nremove Join-DynL, Join-DynX', 2, 19, /no rule `Join-DynX`/],
  ['extends repaired\nA\n  int <: )', 3, 10, /rule A/],
  ['extends repaired\nA\n  T <: U\n  ---', 4, 3, /conclusion is needed/],
  ['extends repaired\nA\n  T <: T\nA\n  T <: T', 4, 1, /has a rule `A` already/],
  ['extends repaired\nA\n  T <: T\n  @frsh c', 4, 3, /did you mean `@fresh`/],
  ['extends repaired\nA\n  T \\/ U = V', 3, 3, /V in its conclusion is unbound/],
  ['extends repaired\nstatment a\n  T <: T', 2, 1, /did you mean `statement`/],
  ['extends repaired\nstatement a\n  T <: T', 2, 11, /for all T/],
  ['extends repaired\nstatement a\n  T <: U\n  ---\n  U <:: T', 5, 7, /statement a/],
  ['extends repaired\nstatement a\n  int <: int\nalso\n  unit <: unit', 4, 1, /indented/],
  ['syntax\n  x ::= <word>', 2, 9, /kinds of token/],
  ['syntax\n  x ::= <name>\n  e ::= x | fun x. e @binds y in e', 3, 29, /`y`/],
  ['A\n  T <: T', 1, 1, /needs `extends repaired`/],
  ['extends repaired\nA\n  ${process.exit(1)} <: T', 3, 3, /rule A/],
])('%j is refused at %i:%i', (text, line, column, message) => {
  expect(problem(rules({ rules: { text, file: 'my.rules' } }))).toMatchObject({
    file: 'my.rules',
    line,
    column,
    message: expect.stringMatching(message),
  });
});

test('an error in an extended file names that file, and a circle is refused', () => {
  const files = {
    'a.rules': 'extends repaired\nremove Nothing',
    'b.rules': 'extends c.rules',
    'c.rules': 'extends b.rules',
  };
  const refusal = (text: string) => problem(rules({ rules: { text, files } }));
  expect(refusal('extends a.rules')).toMatchObject({ file: 'a.rules', line: 2, column: 8 });
  expect(refusal('extends b.rules').message).toMatch(/extends itself/);
});
