import { check, derive, elaborate } from '../../semantics';
import { example, exampleFiles, ok, problem } from '../support/helpers';

test.each([
  ['let c,d = new in fork (close (send 1 c)); let x,d = receive d in wait d; x', 'int'],
  [
    'let c,d = new in fork (close (select a c)); case d of {a: d. wait d; 1, b: d. close d; 2}',
    'int',
  ],
  ['(\\f. \\x. f (f x)) (\\n. n + 1) 0', 'int'],
  ['if true then (\\x:int. x) else (\\_lin x:int. x)', 'int ->_lin int'],
  [
    '\\b:bool. \\c:+{a: end!, b: end?}. \\_lin f:+{a: end!} -> int. f c',
    'bool -> +{a: end!, b: end?} -> (+{a: end!} -> int) ->_lin int',
  ],
  [
    'even n = if n == 0 then true else odd (n - 1)\nodd n = if n == 0 then false else even (n - 1)\nmain = even 4',
    'bool',
  ],
])('GV needs no more hints in %s', (program, type) => {
  expect(ok(check(program, { lang: 'gv' })).type).toBe(type);
});

test.each([
  ['let c,d = new in fork (close c); close d', /expects `end!`, but `d` has type `end\?`/],
  [
    'let c,d = new in fork (close (send true c)); let x,d = receive d in wait d; x + 1',
    /expects `int`/,
  ],
  ['let c,d = new in fork (close (select b c)); case d of {a: d. wait d}', /`b` is missing/],
  ['(\\x:int. x) ()', /expects `int`, but `\(\)` has type `unit`/],
  ['let c,d = new in (c, d)', /expects unrestricted parts/],
])('GV rejects %s', (program, message) => {
  expect(problem(check(program, { lang: 'gv' }))).toMatchObject({
    kind: 'type',
    message: expect.stringMatching(message),
  });
});

test('where it cannot tell, it asks for a hint and does not say "ill typed"', () => {
  expect(problem(check('\\x. x x', { lang: 'gv' }))).toMatchObject({
    kind: 'limit',
    code: 'not-known',
    message: expect.stringMatching(/hint is missing.*`x`/),
  });
  // Only DC is its own dual.
  expect(
    problem(check('let c,d = new in if true then (c, d)_lin else (d, c)_lin', { lang: 'ggvi' }))
      .message,
  ).toMatch(/hint is missing/);
  expect(
    ok(check('let c,d = new DC in if true then (c, d)_lin else (d, c)_lin', { lang: 'ggvi' })).type,
  ).toBe('DC *_lin DC');
});

test('a type that nothing determines is said to be a choice', () => {
  expect(ok(check('\\x. x', { lang: 'gv' })).notes).toHaveLength(1);
  expect(ok(derive('|- \\x. x : bool -> bool', { lang: 'gv' })).holds).toBe(true);
});

test.each(exampleFiles.filter((file) => !file.includes('unrestricted')))(
  'the elaboration of %s reads back, well typed',
  (file) => {
    const { program } = ok(elaborate(example(file), { file }));
    expect(ok(check(program, { lang: 'ggvi' })).type).toBe(ok(check(example(file), { file })).type);
    expect(ok(elaborate(program, { lang: 'ggvi' })).program.replace(/\s+/g, ' ')).toBe(
      program.replace(/\s+/g, ' '),
    );
  },
);
