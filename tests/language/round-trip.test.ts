// What is printed reads back: a slice of the sweep over random calculi, and exact texts for terms,
// rules and trees that precedence and indentation alone would get wrong.
import { derive, rules, verify } from '../../semantics';
import { ruleSetFrom } from '../../semantics/api/rule-files';
import { sourceOf } from '../../semantics/language/input/source';
import { listenForWarnings } from '../../semantics/language/input/warnings';
import { readTerm } from '../../semantics/language/notation/read';
import { latexTerm } from '../../semantics/render/latex-terms';
import { wholeText } from '../../semantics/render/rule-text';
import { showTerm } from '../../semantics/render/style';
import { calculus, ggv, ok, problem, scratch } from '../support/helpers';
import { emptyTally, roundTripFault } from './round-trip-sweep';

const { write } = scratch();
const load = (text: string) => ruleSetFrom(sourceOf(text, 'test.rules'));
const syntax = (forms: string, more = '') =>
  `syntax\n  x ::= <name>\n  l ::= <label>\n  n ::= <integer>\n  s ::= <string>\n  Γ ::= · | Γ, x:e\n  e, f ::= ${forms}\n${more}`;
const termOf = (forms: string, text: string) => readTerm(load(syntax(forms)).grammar, text, ['e']);
const printed = (text: string, ascii: boolean) => wholeText(load(text), { ascii, colour: false });

function warningsOf(text: string) {
  const heard: string[] = [];
  const restore = listenForWarnings(({ message }) => heard.push(message));
  try {
    load(text);
  } finally {
    restore();
  }
  return heard;
}

test('what is printed reads back, in random calculi', () => {
  const tally = emptyTally();
  for (let seed = 1; seed <= 10; seed++) expect(roundTripFault(seed, tally)).toBeUndefined();
  expect(tally.terms).toBeGreaterThan(100);
  expect(tally.trees).toBeGreaterThan(2);
});

// In the first a type swallows a comma of its judgment; in the second `<-` and `-1` look like a comment.
test.each([30217, 30316])('what is printed reads back, in calculus %i', (seed) => {
  expect(roundTripFault(seed, emptyTally())).toBeUndefined();
});

describe('a term', () => {
  const DANGLING = 'x | if e then f | if e then f1 else f2';

  // Each text has the brackets that it needs, and no others.
  test.each([
    ['x | n | e - f | e f', 'g (-1)'],
    ['x | n | e - f | e f', 'g 1 - -1'],
    ['x | n | e + f | e f', 'g -1'],
    ['x | e - n | e n', 'g (-1)'],
    [DANGLING, 'if a then (if b then p) else q'],
    [DANGLING, 'if a then if b then p else q'],
    ['x | e f | e ! | ! e', 'a (! b)'],
    ['x | e f | e ∘ f', '(f o) g'],
    ['x | e , f | [e, f]', '[(a , b), c]'],
    ['x | e , f | {l: e, ...}', '{p: (a , b), q: c}'],
    ['x | e "|" f | "|"e"|"', '|a | b|'],
    ['x | e ⟶ f', 'a ⟶ b'],
    ['x | e × f | e * f', 'a × b * c'],
    ['x | e Γ', 'a ·'],
    ['x | Γ e', '· a'],
    ['x | Γ ⊢ e', '⊢ a'],
    ['l | true | {l: e, ...}', '{true: true}'],
  ])('of `%s` prints as `%s`', (forms, text) => {
    const ascii = !/[·⊢]/.test(text);
    expect(showTerm(termOf(forms, text), { ascii })).toBe(text);
  });

  test('has the same brackets in LaTeX', () => {
    expect(latexTerm(termOf('x | n | e - f | e f', 'g (-1)')).replace(/\\,| /g, '')).toBe(
      'g({-}1)',
    );
  });

  test('keeps its brackets when it is large, and when it is printed again', () => {
    const text = `g${' (-1) 2'.repeat(400)}`;
    const term = termOf('x | n | e - f | e f', text);
    for (let i = 0; i < 2; i++)
      expect(showTerm(term, { ascii: true }, { width: Infinity })).toBe(text);
  });

  test('is not wrapped inside a sign', () => {
    const text = showTerm(termOf('x | e".."f', 'a..b'), { ascii: true }, { width: 1 });
    expect(text).toBe('a..b');
  });

  test.each([
    ['x | n | e - f | e f', 'Arg\n  e (n1 - n2) --> e arith(n1 - n2)', 'g (1 - 2)', 'g (-1)'],
    [
      `${DANGLING} | go e`,
      'Go\n  go e --> e',
      'go (if a then (if b then p) else q)',
      'if a then (if b then p) else q',
    ],
  ])('of `%s` that a run makes has brackets', (forms, rule, program, result) => {
    const file = write('run.rules', syntax(forms, `judgment step: e --> f\n${rule}`));
    expect(ggv(['run', '-', '--rules', file], program).stdout).toBe(
      `after 1 step: normal form ${result}\n`,
    );
  });
});

describe('a grammar', () => {
  test('has a keyword as a keyword, where a label could stand', () => {
    const text = syntax('l | true | e & f', 'judgment valid: valid e\nTrue\n  valid true');
    const holds = (goal: string) => ok(derive(goal, { rules: { text } })).holds;
    expect(['valid true', 'valid truth'].map(holds)).toEqual([true, false]);
    expect(termOf('l | e f | if e then f', 'if a b then c').op.name).toBe('`if e then f`');
  });

  test('with a map at the end of a form loads', () => {
    const text = syntax('x | e Γ', 'judgment step: e ⟶ f\nA\n  e ⟶ e');
    expect(ok(rules({ rules: { text } }))).toMatchObject([{ name: 'A', conclusion: 'e --> e' }]);
  });

  test('that is left recursive through another sort is refused at the form', () => {
    const text = syntax('x | T !', '  T ::= nat | e ?');
    expect(problem(rules({ rules: { text } }))).toMatchObject({ line: 8, column: 15 });
  });

  test.each([
    ['x | l', 'at 3:3, the grammar is ambiguous'],
    ['x | e × f | e * f', 'at 7:16, `×` cannot be written `*`'],
  ])('with `%s` gets a warning', (forms, start) => {
    expect(warningsOf(syntax(forms))).toEqual([expect.stringContaining(start)]);
  });

  test.each(['extends lambda', 'extends pi', 'extends multi-shot', calculus('system-f').text])(
    'that is not ambiguous gets none (%#)',
    (text) => expect(warningsOf(text)).toEqual([]),
  );
});

describe('`rules`', () => {
  test.each(['"a → b"', '"a   b ∉ λ"', '“a → b”'])('leaves the string %s as it is', (string) => {
    const text = syntax('s | arrow', `judgment step: e ⟶ f\nArrow\n  arrow ⟶ ${string}`);
    expect(printed(text, true).split('\n').at(-1)).toBe(`  arrow --> ${string}`);
  });

  test('makes no comment of two signs', () => {
    const text = syntax('n', 'judgment good: Γ ⊢ e\nA\n  Γ⊢-1');
    expect(printed(text, true).split('\n').at(-1)).toBe('  Gamma|- -1');
  });

  test('respells a metavariable in attributes too', () => {
    const text = `syntax\n  α ::= <name>\n  e ::= α | new\njudgment step: e ⟶ e'\nNew\n  new ⟶ α\n  @fresh α`;
    expect(load(printed(text, true)).rules).toMatchObject([
      { conclusion: 'new --> alpha', fresh: ['alpha'] },
    ]);
  });

  test('extends the rules that new syntax would make it misread', () => {
    expect(printed('extends repaired\nsyntax\n  e ::= ... | (e)', false)).toBe(
      'extends repaired\n\nsyntax\n  e ::= ... | (e)',
    );
  });

  test('keeps declarations that would have another precedence in ASCII', () => {
    const text = syntax('x | e ⊞ f | e + f', 'symbol ⊞ * \\boxplus');
    expect(printed(text, true)).toContain('e ⊞ f');
  });
});

describe('a tree', () => {
  const [A, B] = ['A'.repeat(56), 'B'.repeat(45)];
  const options = {
    rules: {
      text: syntax(
        'x | e [T]',
        '  X ::= <name>\n  T ::= X | top\njudgment good: good e\nAx\n  good e\nApp\n  good e\n  ---\n  good e [T]',
      ),
    },
  };

  test.each([
    [`[App] good f [${A}]\n│     [${B}]\n└ [Ax] good f [${A}]`, 2],
    [`[App] good f [${A}]\n|     [Ax] [top]\n\` [Ax] good f [${A}]\n        [Ax]`, 2],
    [`[Ax] good f [${A}]\n      [${B}]`, 1],
    ['[App] good f [top]\n    [Ax] good f', 2],
    ['[App] good f [top]\n|-- [Ax] good f', 2],
    ['[App] good f [top]\n`-- [Ax] good f', 2],
    ['[Ax] good f -- a note\n    [top] -- another', 1],
    ['[App] good f [top]\n│ -- [Ax] good g\n└ [Ax] good f', 2],
  ])('%j is right', (text, nodes) => {
    expect(ok(verify(text, options))).toMatchObject({ ok: true, nodes });
  });

  test.each(['-- ', '  -- ', '--', '-- └ ', '└ -- '])('has no node after %j', (prefix) => {
    const text = `[R-Expr] <1 + 1> --> <2>\n${prefix}[E-Binary] 1 + 1 --> 2`;
    expect(ok(verify(text, { lang: 'ggvi' })).fault).toMatchObject({ rule: 'R-Expr', path: [] });
    expect(ok(verify(text.replace(`\n${prefix}`, '\n  '), { lang: 'ggvi' })).ok).toBe(true);
  });

  const [root, leaf] = ['[App] good f [top]\n  [see D1]', 'D1:\n[Ax] good f'];

  test.each([
    [`${root}\n\n${leaf}\n\n${leaf}`, 7, 'the heading `D1:` is given twice'],
    [`${root}\n\nD2:\n${leaf}`, 4, 'no tree follows `D2:`'],
    [`${root}\n\n${leaf}\n\nD2:`, 7, 'no tree follows `D2:`'],
    [`${root} good g\n\n${leaf}`, 2, 'nothing may follow `[see D1]` on its line'],
    [`${root}\n    [Ax] good g\n\n${leaf}`, 3, 'nothing may stand under `[see D1]`'],
    [`${root}\n    good g\n\n${leaf}`, 3, 'expected a line of the form `[Rule] conclusion`'],
    ['[Ax] good f\n-- top-level names: f', 2, 'no tree follows `-- top-level names: f`'],
  ])('%j drops nothing in silence', (text, line, message) => {
    expect(problem(verify(text, options))).toMatchObject({ line, message });
  });

  test('may number its headings as the tree before it did', () => {
    const text = `${root}\n\n${leaf}\n\n${root}\n\n${leaf}`;
    expect(ok(verify(text, options))).toMatchObject({ ok: true, nodes: 4 });
  });
});
