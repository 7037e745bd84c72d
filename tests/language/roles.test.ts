import { check, describeGrammar, run } from '../../semantics';
import { ggv, ok, problem } from '../support/helpers';
import { endOf, quietly } from '../support/rule-text';

const grammarOf = (text: string) => ok(describeGrammar(quietly(text)));
const rolesOf = (text: string, name: string) =>
  grammarOf(text).judgments.find((each) => each.name === name)!.attributes;

test.each(['v', 'e', 'w', 'value'])(
  'steps are small, whether a term is called %s or not',
  (name) => {
    const text = `syntax\n  ${name} ::= z | s ${name}\njudgment step: ${name} --> ${name}'\nDrop\n  s ${name} --> ${name}`;
    expect(ok(run('s (s z)', quietly(text))).steps).toBe(2);
  },
);

test.each(['v', 'u', 'nf'])(
  'the subset that the contexts mention is the values, if it is called %s',
  (name) => {
    const text = `syntax
  e ::= z | bad | s e | ⟨e, e⟩
  ${name} ::= z | ⟨${name}, ${name}⟩
  E ::= [] | ⟨E, e⟩ | ⟨${name}, E⟩
judgment step: e --> e'
Drop
  E[s e] --> E[e]`;
    expect([endOf(text, '⟨s z, s z⟩'), endOf(text, 's bad')]).toEqual([
      'value <z, z>',
      'stuck bad',
    ]);
  },
);

test('a counter beside the program is not its value', () => {
  const text = `syntax
  n ::= <integer>
  e ::= n | e + e
  value v ::= n
judgment step: ⟨n, e⟩ --> ⟨n', e'⟩
Add
  ⟨n, n1 + n2⟩ --> ⟨arith(n + 1), arith(n1 + n2)⟩`;
  expect(ok(run('<7, 2 + 3>', quietly(text))).outcome!.values).toEqual(['5']);
  expect(ok(run('<7, (1 + 2) + 3>', quietly(text))).outcome!.kind).toBe('stuck');
});

test('two subsets that could be the values need the attribute', () => {
  const text = (mark: string) =>
    `syntax\n  e ::= a | b | c | go\n  u ::= a | c\n  w ${mark} ::= b | c\njudgment step: e --> e'\nGo\n  go --> a`;
  expect(grammarOf(text('')).roles).toContainEqual(expect.stringMatching(/`u` or `w`.*@values/));
  expect(endOf(text('@values'), 'go')).toBe('stuck a');
});

test('a sort that the terms include can be marked as the values', () => {
  const text =
    "syntax\n  v @values ::= z\n  e ::= v | s e | bad\njudgment step: e --> e'\nDrop\n  s e --> e";
  expect([endOf(text, 's z'), endOf(text, 's bad')]).toEqual(['value z', 'stuck bad']);
});

test('big steps are told by their rules, and can be overruled', () => {
  const text = (mark: string) =>
    `syntax\n  e ::= z | id e\njudgment step: e --> e' ${mark}\nZ\n  z --> z\nId\n  e --> e'\n  ---\n  id e --> e'`;
  expect(rolesOf(text(''), 'step')).toEqual(["@out e'", '@big-step']);
  expect(rolesOf(text('@small-step'), 'step')).toEqual(["@out e'", '@small-step']);
});

test('a step is named after its rule and not its helper, unless the helper is marked', () => {
  const nameWith = (mark: string) =>
    ok(
      run('go a', {
        ...quietly(
          `syntax\n  e ::= a | go e | box e\njudgment step: e --> e'\njudgment wrap: wrap(e) = e' ${mark}\nWrap\n  wrap(e) = box e\nGo\n  go e --> wrap(e)`,
        ),
        trace: true,
      }),
    ).trace!.map(({ rule }) => rule);
  expect([nameWith(''), nameWith('@names-steps')]).toEqual([['Go'], ['Wrap']]);
});

test('two judgments that could be the typing need the attribute', () => {
  const text = (mark: string) =>
    `syntax\n  e ::= a\n  T ::= one | two\njudgment first: ⊢ e : T\njudgment second: ⊢ e : T ! ${mark}\nA\n  ⊢ a : one\nB\n  ⊢ a : two !`;
  expect(problem(check('a', quietly(text('')))).message).toMatch(
    /`first` or `second`; mark one `@typing`/,
  );
  expect(ok(check('a', quietly(text('@typing')))).type).toBe('two');
});

describe('rules --grammar', () => {
  test('gives the binders, the precedence and the modes of Gradual GV', () => {
    const { productions, judgments } = ok(describeGrammar());
    const form = (notation: string) =>
      productions.flatMap(({ forms }) => forms).find((each) => each.notation === notation)!
        .attributes;
    expect(form('let x,y = e in f')).toContain('@binds x, y in f');
    expect([form('e f'), form('T ->_m U')]).toEqual([
      expect.arrayContaining(['@left']),
      expect.arrayContaining(['@right']),
    ]);
    expect(judgments).toContainEqual({
      name: 'processStep',
      notation: 'P --> Q',
      attributes: ['@out Q', '@small-step'],
    });
  });

  test('of a patch has its new forms, and no others', () => {
    const notations = (result: ReturnType<typeof grammarOf>) =>
      result.productions.flatMap(({ forms }) => forms.map(({ notation }) => notation));
    const before = notations(ok(describeGrammar()));
    const after = notations(grammarOf('extends repaired\nsyntax\n  e ::= ... | twice e'));
    expect(after.filter((each) => each !== 'twice e')).toEqual(before);
    expect(after).toHaveLength(before.length + 1);
  });

  test('takes --ascii, and no other choice of what to print', () => {
    expect(ggv(['rules', '--grammar', '--ascii']).stdout).toMatch(/^syntax\n[ -~\n]*$/);
    expect(ggv(['rules', '--grammar', '--figure', '1']).status).toBe(2);
  });
});
