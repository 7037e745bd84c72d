// Expected values are worked out from the rules in tests/calculi and rules/examples.
import {
  check,
  conform,
  derive,
  deriveProgram,
  elaborate,
  explore,
  run,
  step,
  verify,
} from '../../semantics';
import { calculus, ok, problem } from '../support/helpers';

const [imp, bigStep, systemF, ccs, logic, references, numerals] = [
  'imp',
  'big-step',
  'system-f',
  'ccs',
  'logic',
  'references',
  'numerals',
].map((name) => ({ rules: calculus(name) }));
const [lambda, pi] = [{ rules: 'lambda' }, { rules: 'pi' }] as const;
const own = (text: string) => ({ rules: { text } });

describe.each([false, true])('with plain %s', (plain) => {
  test.each([
    [lambda, '(\\x:bool. (x, x)) true', 1, 'value', ['(true, true)'], '(true, true)'],
    [lambda, 'fst ((\\x:bool. x) true)', 1, 'stuck', [], 'fst true'],
    [systemF, '(ΛX. \\x:X. x) [Y -> Y]', 1, 'value', ['\\x:Y -> Y. x'], '\\x:Y -> Y. x'],
    [imp, 'x := 2; while x do (x := x - 1)', 9, 'normal-form', [], '<skip, x:0>'],
    [imp, '⟨y := y * y, y:3⟩', 1, 'normal-form', [], '<skip, y:9>'],
    [references, 'let r = ref 1 in !r + 1', 4, 'value', ['2'], '<2; l:1>'],
    [references, '⟨!cell; cell:3⟩', 1, 'value', ['3'], '<3; cell:3>'],
    [bigStep, '(\\x. x + x) 2', 1, 'value', ['4'], '4'],
    [bigStep, '1 + (\\x. x)', 0, 'stuck', [], '1 + (\\x. x)'],
    [numerals, 'iszero 0', 1, 'value', ['true'], 'true'],
    [numerals, 'succ (pred (succ 0))', 1, 'value', ['succ 0'], 'succ 0'],
  ])('run %#', (options, program, steps, kind, values, state) => {
    expect(ok(run(program, { ...options, plain }))).toMatchObject({
      steps,
      outcome: { kind, values, state },
    });
  });

  test.each([
    [lambda, '(fst (true, true), snd (true, true))', 3, 2, '1'],
    [pi, 'a<u>.0 | a<w>.0 | a(y).y<y>.0', 3, 2, '2'],
    [bigStep, '(1 or 2) + (1 or 2)', 4, 3, '3'],
    // Two labels between one pair of states are two transitions.
    [ccs, 'a!.0 + b!.0', 2, 2, '2'],
    [ccs, 'a!.0 | a?.0', 4, 5, '3'],
    [{ rules: calculus('ccs-congruence') }, 'a!.0 | b!.0 | a?.0', 8, 14, '8'],
  ])('explore %#', (options, program, states, transitions, interleavings) => {
    expect(ok(explore(program, { ...options, plain }))).toMatchObject({
      complete: true,
      states,
      transitions,
      interleavings,
    });
  });
});

test('steps, traces and loops have their labels', () => {
  expect(
    ok(step('a!.0 | a?.0', ccs)).reductions.map(({ rule, label, target }) => [rule, label, target]),
  ).toEqual([
    ['Act', 'a!', '0 | a?.0'],
    ['Act', 'a?', 'a!.0 | 0'],
    ['Com-L', 'tau', '0 | 0'],
  ]);
  expect(ok(run('a!.b?.0', { ...ccs, trace: true })).trace?.map(({ label }) => label)).toEqual([
    'a!',
    'b?',
  ]);
  expect(ok(explore('a!.loop b?', ccs)).loops).toMatchObject([
    { trace: ['Act'], cycle: ['Loop'], labels: ['a!', 'b?'] },
  ]);
});

test('a big step that comes back to a deep goal has no derivation', () => {
  const omega = '(\\x. x x) (\\x. x x)';
  const { outcome } = ok(run(`${'1 + ('.repeat(40)}${omega}${')'.repeat(40)}`, bigStep));
  expect(outcome).toMatchObject({
    kind: 'stuck',
    explanations: [{ message: expect.stringContaining('for ever') }],
  });
});

test('seeds pick among the steps, and limits hold', () => {
  const endings = [0, 1, 2, 3, 4, 5].map(
    (seed) => ok(run('1 or 2', { ...bigStep, seed })).outcome?.values[0],
  );
  expect(new Set(endings)).toEqual(new Set(['1', '2']));
  const endless = 'x := 1; while 1 do (x := x + 1)';
  expect(ok(run(endless, { ...imp, maxSteps: 7 }))).toMatchObject({ complete: false, steps: 7 });
  expect(ok(explore(endless, { ...imp, maxStates: 5 }))).toMatchObject({
    complete: false,
    states: 5,
  });
  expect(ok(explore('a<u>.0', { ...pi, reduce: true })).reduced).toBe(true);
});

test.each([
  [lambda, '(true, snd false)', 'E-Snd', 8],
  [systemF, '(\\x:X. x) ((\\x:X. x) [X])', 'E-TBeta', 12],
  [references, '1 + !2', 'Read', 5],
])('a stuck term is placed, with the closest rule %#', (options, program, rule, column) => {
  expect(ok(run(program, options)).outcome?.explanations).toMatchObject([
    { rule, places: [{ column }] },
  ]);
});

test('check and deriveProgram use the typing judgment', () => {
  expect(ok(check('ΛX. \\x:X. x', systemF)).type).toBe('forall X. X -> X');
  expect(ok(deriveProgram('(true, false)', lambda)).derivations[0].rule).toBe('T-Pair');
  expect(problem(check('(\\x:bool. x) (true, true)', lambda))).toMatchObject({
    kind: 'type',
    rule: 'T-App',
    column: 14,
  });
  expect(problem(check('\\x:bool. y', lambda))).toMatchObject({ rule: 'T-Var', column: 10 });
});

test.each([false, true])('trees verify, with brief %s', (brief) => {
  const typed = '(ΛX. \\g:X -> X. \\x:X. g (g x)) [forall Y. Y -> Y] (\\x:forall Y. Y -> Y. x)';
  const steps = (program: string, options: object) =>
    ok(step(program, { ...options, brief })).reductions.map(
      ({ derivation }) => [derivation, options] as const,
    );
  const trees = [
    [ok(deriveProgram(typed, { ...systemF, brief })).derivations[0], systemF] as const,
    [ok(derive('p & q ⊩ p & p', { ...logic, brief })).derivations[0], logic] as const,
    ...steps(typed, systemF),
    ...steps('((nu u)a<u>.0) | b<b>.0 | a(y).y<y>.0', pi),
    ...steps('⟨x := x + 1; skip, x:1⟩', imp),
    ...steps('(a!.0 | a?.0) ∖ a', ccs),
    ...steps('(\\x. x + 1) 2', bigStep),
    ...steps('⟨ref 1; l:3⟩', references),
  ];
  expect(trees.map(([tree, options]) => ok(verify(tree, { ...options, brief })).ok)).toEqual(
    Array(8).fill(true),
  );
  expect(ok(verify('[E-Fst] fst (true, false) ~> false', { ...lambda, brief })).ok).toBe(false);
});

describe('the reduction', () => {
  const two = (mark: string) =>
    own(
      `syntax\n  e ::= a | b | c\njudgment one: e --> e'\njudgment two: e ~> e' ${mark}\nA\n  a --> b\nB\n  a ~> c`,
    );

  test('is the marked one, where two look alike', () => {
    expect(problem(run('a', two(''))).message).toMatch(/`one` or `two`/);
    expect(ok(run('a', two('@reduction'))).outcome?.state).toBe('c');
  });

  test('may be missing', () => {
    expect(problem(step('p', logic))).toMatchObject({
      code: 'usage',
      message: expect.stringContaining('no reduction'),
    });
  });
});

test('what only Gradual GV has is a usage error', () => {
  const refused = [
    elaborate('true', lambda),
    run('true', { ...lambda, lang: 'gv' }),
    deriveProgram('true', { ...lambda, only: 'main' }),
    verify('[T-True] |- true : bool', { ...lambda, program: 'true' }),
    check('0', pi),
  ];
  expect(refused.map((result) => problem<unknown>(result).code)).toEqual(Array(5).fill('usage'));
});

test.each([lambda, pi, { rules: 'blame-calculus' as const }, { rules: 'shift-reset' as const }])(
  'the fixtures of $rules pass, and use every rule',
  (options) => {
    expect(ok(conform(options))).toMatchObject({ failed: 0, unusedRules: [] });
  },
);

test("a user's fixtures pass and fail", () => {
  const failed = (options: object, claims: object) =>
    ok(conform({ ...options, fixtures: { fixtures: [{ cite: 'Mine', ...claims }] } })).failed;
  const sent = (label: string) => ({ program: 'a!.0', trace: [{ step: '->', label, to: '0' }] });
  const ends = (state: string) => ({
    program: 'x := 1',
    outcomes: [{ kind: 'normal-form', state }],
  });
  const typed = (type: string) => ({ program: 'ΛX. \\x:X. x', type });
  expect([failed(ccs, sent('a!')), failed(ccs, sent('a?'))]).toEqual([0, 1]);
  expect([failed(imp, ends('⟨skip, x:1⟩')), failed(imp, ends('⟨skip, x:2⟩'))]).toEqual([0, 1]);
  expect([failed(systemF, typed('∀Y. Y → Y')), failed(systemF, typed('∀Y. Y → X'))]).toEqual([
    0, 1,
  ]);
});

test('a patch that adds forms checks, elaborates and runs', () => {
  const options = { rules: calculus('options') };
  const program = '(try x = ((some 1 : DYN) : option int) then x + 1 else 0, none[colour] ?? red)';
  expect(ok(check(program, options)).type).toBe('int * colour');
  const internal = ok(elaborate(program, options)).program;
  expect(ok(run(internal, { ...options, lang: 'ggvi' })).outcome?.values).toEqual(['(2, red)']);
  expect(
    ok(run('<abort>', { ...options, lang: 'ggvi' })).outcome?.explanations.at(-1)?.message,
  ).toContain('R-Abort has put `aborted` in the place of a thread');
});
