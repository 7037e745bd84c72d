import { check, derive, elaborate, run, step } from '../../semantics';
import { example, ok, problem } from '../support/helpers';

const OPEN = 'let c,d = new end! in\n';

test.each([
  [`${OPEN}fork (close c);\nclose c; wait d`, /`c`.* is used twice/, [3, 7], [[2, 13]]],
  [`${OPEN}wait d`, /`c`.* is never used/, [1, 5], []],
  [`${OPEN}let _ = c in wait d`, /`_` discards/, [2, 5], []],
  [`${OPEN}let c = 1 in wait d; c`, /`c`.* is never used/, [1, 5], [[2, 5]]],
  [
    `${OPEN}fork (wait d); if true then close c else ()`,
    /not used in every branch/,
    [1, 5],
    [
      [2, 35],
      [2, 42],
    ],
  ],
  [
    `${OPEN}fork (wait d); (\\u:unit. close c) ()`,
    /captured by an unrestricted function/,
    [2, 32],
    [[1, 5]],
  ],
  [
    `${OPEN}let c = c in let c = c in close c; close c; wait d`,
    /`c`.* is used twice/,
    [2, 42],
    [[2, 33]],
  ],
  ['(\\x:int. x)\n  true', /expects `int`, but `true` has type `bool`/, [2, 3], []],
  ['let count = 1 in\n\tcuont', /`cuont` is not in scope; did you mean `count`/, [2, 2], []],
  ['f : int -> bool\nf x = x\nmain = f 1', /`x` has type `int`/, [2, 7], []],
  [
    'f : int -o int\nf x = x\nmain = f 1',
    /top-level name must have an unrestricted type/,
    [2, 1],
    [],
  ],
  ['new end!', /linear type `end! \*_lin end\?`/, [1, 1], []],
])('%s', (program, message, place, related) => {
  const found = problem(check(program));
  expect(found).toMatchObject({ kind: 'type', message: expect.stringMatching(message) });
  expect([found.line, found.column]).toEqual(place);
  expect(found.related?.map(({ line, column }) => [line, column])).toEqual(related);
});

test('a type error names the rule and the premise', () => {
  expect(problem(check('close 1'))).toMatchObject({
    rule: 'T-Close',
    premise: 'T ~ end!',
    sourceLine: 'close 1',
    column: 7,
  });
});

test('check uses Fig. 11, and the other commands Fig. 12', () => {
  const program = `${OPEN}fork (close c); wait d`;
  expect(problem(check(program, { rules: 'printed' })).rule).toBe('T-Close');
  expect(ok(run(program, { rules: 'printed' })).outcome?.kind).toBe('value');
  expect(problem(run('1 + true')).rule).toBe('CI-Binary');
  expect(ok(run('1 + true', { lang: 'ggvi' })).outcome?.kind).toBe('stuck');
});

test('blame gives the line of each cast, the types that met and the side at fault', () => {
  const [blame] = ok(run(example('compute-wrong-arity.ggv'))).outcome!.explanations;
  expect(blame.message).toMatch(/`!DYN.DC` was used as `\?DYN.DC`/);
  expect(
    blame.places.map(({ label, line, message }) => [label, line, message.split('at fault is ')[1]]),
  ).toEqual([
    ['~l2', 8, 'the context around it'],
    ['l7', 17, 'the expression inside it'],
  ]);
});

test.each([
  ['used-twice.ggvi', /used twice/],
  ['never-used.ggvi', /never used/],
  ['deadlock.ggv', /thread 1 waits on `d` in `wait d`; its other end `c` is held by thread 2/],
])('the outcome of %s is explained', (file, message) => {
  expect(ok(run(example(file), { file })).outcome?.explanations[0].message).toMatch(message);
});

test('a failed judgment shows how far it got', () => {
  const { holds, whyNot } = ok(derive('int -> !int.end! <: int -> !int.end?'));
  expect(holds).toBe(false);
  expect(whyNot).toMatchObject({
    rule: 'S-Send',
    premise: "S <: S'",
    tree: {
      rule: 'S-Fun',
      premises: [
        { rule: 'S-Base' },
        { rule: 'S-Send', premises: [{}, { rule: '?', conclusion: 'end! <: end?' }] },
      ],
    },
  });
});

test.each([
  ['<1 2>', 'E-Beta', /needs `\\_m x:T. e` where there is `1`/],
  ['<(1, 2) : int *_lin int =p=> int *_lin int>', 'E-CastPair', /m to be both `un` and `lin`/],
  ['<select a (c : +{b: end!} =p=> +{b: DC})>', 'E-CastSelect', /needs `k in J`/],
  ['(nu c,d)(<close c> | <d>)', 'R-Close', /wait d/],
])('step says which rule comes closest for %s', (process, rule, message) => {
  expect(ok(step(process, { lang: 'ggvi', rules: 'printed' })).blocked).toMatchObject([
    { rule, message: expect.stringMatching(message) },
  ]);
});

test('labels are numbered as their arrows are printed, skipping none', () => {
  const { program } = ok(elaborate('main = let y = (1 : DYN) in f (y : int) + f 2\nf x = x'));
  expect([...new Set(program.match(/l\d+/g))]).toEqual(['l1', 'l2', 'l3', 'l4', 'l5', 'l6']);
  expect(ok(elaborate('(1 : int => DYN =l1=> int) : int ⇒ DYN', { lang: 'ggvi' })).program).toBe(
    '1 : int =l2=> DYN =l1=> int =l3=> DYN',
  );
});

test('elaboration keeps the names that shadow', () => {
  expect(ok(elaborate('let x = 1 in let x = x + 1 in \\x:int. x')).program).toBe(
    'let x = 1 in let x = x + 1 in \\x:int. x',
  );
});
