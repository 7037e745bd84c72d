import { derive, explore } from '../../semantics';
import { ggv, ok, problem, scratch } from '../support/helpers';

/** Each form of session types as a rule writes it, with `#` for the rest of the session. */
const FORMS = [
  'delay N. #',
  'note str. #',
  'mark l. #',
  'among I. #',
  'codes ints. #',
  'flag const. #',
  'clock Ck. #',
  'table types. #',
  'fields Fs. #',
  'boxed Bx. #',
  'kinds Ks. #',
  'owner x. #',
  'when (e). #',
];

const rules = {
  text: `extends repaired
syntax
  ints ::= {N, ...}
  Ks ::= {T, ...}
  Fs ::= {l: T, ...}
  Ck ::= never | at N | later Ck
  Bx ::= box S
  S ::= ... | ${FORMS.map((form) => form.replace('#', 'S') + (form.startsWith('owner') ? ' @binds nothing' : '')).join(' | ')}
${FORMS.map(
  (form, i) => `S-${i}
  S <: R
  ---
  ${form.replace('#', 'S')} <: ${form.replace('#', 'R')}
D-${i}
  dual ${form.replace('#', 'S')} = ${form.replace('#', 'dualof S')}`,
).join('\n')}
`,
  file: 'forms.rules',
};

const holds = (goal: string, plain = false) => ok(derive(goal, { rules, plain })).holds;

describe.each([
  ['delay 1', 'delay 1', 'delay 2'],
  ['note "a"', 'note "a"', 'note "b"'],
  ['mark a', 'mark a', 'mark b'],
  ['among {a, b}', 'among {b, a}', 'among {a}'],
  ['codes {1, 2}', 'codes {2, 1}', 'codes {1, 3}'],
  ['flag true', 'flag true', 'flag false'],
  ['clock later (at 1)', 'clock later (at 1)', 'clock later (at 2)'],
  ['table {a: int, b: X}', 'table {b: X, a: int}', 'table {a: bool, b: X}'],
  ['fields {a: int, b: X}', 'fields {b: X, a: int}', 'fields {a: bool, b: X}'],
  ['boxed box X', 'boxed box X', 'boxed box !int.X'],
  ['kinds {int, rec Y. !int.Y}', 'kinds {rec Y. !int.!int.Y, int}', 'kinds {int}'],
])('a cycle through `%s`', (form, same, other) => {
  const type = `rec X. ${form}. X`;

  test.each([false, true])('is its unfolding and no other type (plain: %s)', (plain) => {
    expect(holds(`${type} <: rec X. ${same}. ${form}. X`, plain)).toBe(true);
    expect(holds(`${type} <: rec X. ${form}. ${other}. X`, plain)).toBe(false);
  });

  test('has a dual, which prints and reads back', () => {
    const start = `rec X. !int. ${form}. X`;
    const [dual] = ok(derive(`dual (${start}) = _`, { rules })).outputs;
    expect(holds(`${dual} <: ?int. ${form.replace('X', `(${start})`)}. (${dual})`)).toBe(true);
    expect(holds(`dual (${dual}) = ${start}`)).toBe(true);
  });
});

test.each([
  ['rec X. owner y. X', 8],
  ['rec X. when (1 + 2). X', 8],
  ['rec X. !(owner y. end!). X', 8],
  ['rec X. kinds {X}. end!', 8],
])('%s is refused where it is written', (type, column) => {
  expect(problem(derive(`${type} <: end!`, { rules }))).toMatchObject({
    code: 'declaration',
    message: expect.stringContaining('a recursive definition cannot hold'),
    column,
  });
});

test('a form with a name may stand outside a cycle', () => {
  expect(holds('rec Z. owner y. rec X. !int.X <: owner y. rec X. !int.!int.X')).toBe(true);
});

test('an integer from a type is the integer of an expression', () => {
  const text = `${rules.text}syntax
  e ::= ... | pick (S)
E-Held
  pick (delay N. S) --> N
E-One
  pick (S) --> 1
`;
  const options = { rules: { text }, lang: 'ggvi' } as const;
  // Both rules lead to the state <1>.
  expect(ok(explore('<pick (rec X. delay 1. X)>', options))).toMatchObject({
    states: 2,
    transitions: 1,
  });
});

describe('the command', () => {
  const { write } = scratch();

  test.each([
    ['delay 1. delay 1. P', 0],
    ['delay 2. P', 2],
  ])("compares `type P = %s` in a tree with the program's", (type, status) => {
    const tree = write('p.tree', `type P = ${type}\n[T-Const] |- 1 : int`);
    const program = write('p.ggv', 'type P = delay 1. P\nmain = 1');
    const flags = ['--brief', '--program', program, '--rules', write('p.rules', rules.text)];
    expect(ggv(['verify', tree, ...flags]).status).toBe(status);
  });
});
