import {
  check,
  defineCalculus,
  derive,
  elaborate,
  rules,
  run,
  verify,
  type Options,
} from '../../semantics';
import { protocols } from '../bench/programs.mjs';
import { ggv, ok, problem } from '../support/helpers';

/** The outputs of a judgment, or undefined. Each of its trees must verify, in full and in brief. */
function outputs(judgment: string, options: Options = {}) {
  const results = [{}, { plain: true }, { brief: true }].map((more) => {
    const { holds, outputs, derivations } = ok(derive(judgment, { ...options, ...more }));
    for (const tree of derivations)
      expect(ok(verify(tree, { ...options, ...more })).faults).toBeUndefined();
    return holds ? outputs : undefined;
  });
  expect(results).toEqual([results[0], results[0], results[0]]);
  return results[0];
}

// The answers come from unfolding both types to depth 60.
test.each([
  ['(rec X. !int.X) <: !int.(rec Y. !int.!int.Y)', true],
  ['!int.(rec Y. !int.!int.Y) <: (rec X. !int.X)', true],
  ['(rec X. +{a: X, b: end!}) <: (rec X. +{a: X})', true],
  ['(rec X. +{a: X}) <: (rec X. +{a: X, b: end!})', false],
  ['(rec X. &{a: ?X.end!}) <: (rec X. &{a: ?X.end!, b: end!})', true],
  ['(rec X. &{a: !X.end!}) <: (rec X. &{a: !X.end!, b: end!})', false],
  ['(rec X. !int.X) <~ !DYN.!int.DC', true],
  ['(rec X. !int.X) <~ !DYN.!bool.DC', false],
  ['(rec X. !int.X) [= (rec X. !int.!DYN.X)', true],
  ['dual (rec X. !X.X) = rec Y. ?(rec X. !X.X).Y', true],
  ['dual (rec X. !X.X) = rec X. ?X.X', false],
  [
    '(rec X. +{a: X, b: !int.end!}) \\/ (rec X. +{a: +{a: X}, b: !int.end!}) = rec X. +{a: +{a: X}, b: !int.end!}',
    true,
  ],
  ['(rec X. +{a: X, b: end!}) \\/ (rec X. +{a: X, b: end?}) = rec X. +{a: X}', true],
  ['(rec X. !int.X) \\/ (rec X. !int.?int.X) = _', false],
  ['(μX. !int.X) |> !int.(μY. !int.Y)', true],
])('%s is %s', (judgment, holds) => {
  expect(outputs(judgment) !== undefined).toBe(holds);
});

test.each([
  ['!int.(rec Y. !int.!int.Y)', 'rec X. ?int.X'],
  ['rec Z. rec Y. +{a: Y, b: Z}', 'rec X. &{a: X, b: X}'],
  ['rec X. !int.dualof X', 'rec X. ?int.!int.X'],
  ['rec A {A: !int.B, B: ?int.A}', 'rec X. ?int.!int.X'],
  ['rec X. !int.end!', '?int.end?'],
])('%s has one short spelling, as its dual shows', (type, dual) => {
  expect(outputs(`dual ${type} = _`)).toEqual([dual]);
});

test('what was found under an assumption that fails is not remembered', () => {
  // A <: B assumes itself to find C <: D, and then fails at z. C <: D fails with it.
  const types =
    'type A = &{a: C, z: end!}\ntype B = &{a: D, z: end?}\ntype C = !int.A\ntype D = !int.B\n';
  const both = `${types}main = \\a:unit -> +{l: A, m: C, n: end!}. \\b:unit -> +{l: B, m: D, n: end!}. if true then a else b`;
  expect(ok(check(both)).type).toMatch(/-> unit -> \+\{n: end!\}$/);
});

test.each([
  ['main = \\c:rec X. X. c', 1, 11],
  ['type A = B\ntype B = A\nmain = 1', 1, 6],
  ['type S = !int.S\ntype F = int -> F\nmain = 1', 2, 6],
  ['main = \\c:rec int. !int.int. c', 1, 11],
  ['type A = dualof A\nmain = 1', 1, 6],
  ['type A = !int.F\ntype F = int -> A\nmain = 1', 1, 15],
  ['type A = !F.end!\ntype F = int * F * A\nmain = 1', 2, 6],
  ['main = \\c:rec X. !int.Y. c', 1, 23],
  ['main = \\c:rec X. int. c', 1, 18],
])('%s is bad input', (program, line, column) => {
  expect(problem(check(program))).toMatchObject({ kind: 'input', line, column });
});

test('rec and μ are still names', () => {
  const program =
    'type rec = int\ntype μX = int\nmain = let rec = 1 in (\\μ:μX. \\x:rec. μ + x) rec rec';
  expect(ok(run(program)).outcome?.values).toEqual(['2']);
});

test('a type goes by its alias in text, and reads back from JSON', () => {
  const program = 'type S = !(int -> S).S\nmain = \\c:S. c';
  expect(ggv(['check', '-'], program).stdout).toBe('S -> S\n');
  expect(
    outputs(`${ok(check(program)).type} <: (rec X. !(int -> X).X) -> rec X. !(int -> X).X`),
  ).toEqual([]);
  expect(ok(elaborate(program)).program).toBe('type S = !(int -> S).S\n\nmain =\n  \\c:S. c');
});

test('many mutually recursive states print in linear space, and read back', () => {
  const { type } = ok(check(protocols(40)));
  expect(type!.length).toBeLessThan(8000);
  expect(ok(check(`main = \\f:${type}. f`)).type).toContain(type);
});

describe('verify accepts a cycle', () => {
  const [S, R] = ['(rec X. !int.X)', '(rec X. !int.?int.X)'];
  const fault = (tree: string, options = {}) => ok(verify(tree, options)).fault?.message;
  const loop = (repeat: string) =>
    `[S-Send] ${S} <: ${S}\n [S-Base] int <: int\n [${repeat}] ${S} <: ${S}`;

  test('to an equal ancestor', () => {
    expect(['Repeat', 'Repeat-1'].map((name) => fault(loop(name)))).toEqual([undefined, undefined]);
  });

  test.each([
    [`[Repeat] ${S} <: ${R}`, /no such ancestor/],
    [loop('Repeat-0'), /no such ancestor/],
    [loop('Repeat-2'), /no such ancestor/],
    [
      `[S-Send] ${S} <: ${R}\n [S-Base] int <: int\n [Repeat-1] ${S} <: ?int.${R}`,
      /another conclusion/,
    ],
    [`[Consistent] ${S} ~ ${S}\n [Repeat] ${S} <~ ${S}\n [Repeat] ${S} <~ ${S}`, /not coinductive/],
    [
      `[T-Sub] c:${S} |- c : ${R}\n [Repeat-1] c:${S} |- c : ${R}\n [Repeat] ${R} <: ${R}`,
      /only a coinductive/,
    ],
  ])('and not in %s', (tree, message) => {
    expect(fault(tree)).toMatch(message);
  });
});

describe('under edited rules', () => {
  const withRule = (premises: string[], conclusion: string) => ({
    rules: [...ok(rules()), { name: 'Mine', figure: null, premises, conclusion }],
  });

  test('a new rule takes part in the coinduction', () => {
    const judgment = '(rec X. ?int.X) <: (rec X. ?bool.X)';
    expect([outputs(judgment), outputs(judgment, withRule([], 'int <: bool'))]).toEqual([
      undefined,
      [],
    ]);
  });

  test.each([
    [['not S <: R'], '!T.S <: ?T.R', '(rec X. !int.X) <: (rec X. ?int.X)'],
    [['dual S = !T.R'], 'dual !unit.S = R', 'dual (rec X. !unit.X) = _'],
    [['S ~ R'], '!T.S <~ ?T.R', '(rec X. !int.X) <~ (rec X. ?int.X)'],
  ])('what the solver cannot settle is not known: %s', (premises, conclusion, judgment) => {
    expect(problem(derive(judgment, withRule(premises, conclusion))).code).toBe('not-known');
  });
});

test('any calculus can have cyclic terms and a coinductive judgment', () => {
  const streams = ok(
    defineCalculus(
      {
        spellings: [],
        reserved: [],
        sorts: [
          {
            name: 'Stream',
            description: 'a stream',
            stems: ['s', 't'],
            interned: true,
            brackets: true,
            cyclic: { name: 'name', binder: 'fix', system: 'system' },
          },
          { name: 'Word', description: 'a word', stems: ['w'], token: 'word' },
          {
            name: 'Streams',
            description: 'streams',
            stems: ['ss'],
            row: { of: 'Stream', label: 'Word', separators: [','] },
          },
        ],
        forms: [
          { sort: 'Stream', op: 'up', notation: '+s' },
          { sort: 'Stream', op: 'down', notation: '-s' },
          { sort: 'Stream', op: 'name', notation: 'w', placeholder: true },
          { sort: 'Stream', op: 'fix', notation: 'fix w. s', placeholder: true },
          { sort: 'Stream', op: 'system', notation: 'fix w ss', placeholder: true },
        ],
        judgments: [{ name: 'flip', notation: 'flip s = t', modes: ['io'], coinductive: true }],
      },
      [
        { name: 'Up', figure: null, premises: ['flip s = t'], conclusion: 'flip +s = -t' },
        { name: 'Down', figure: null, premises: ['flip s = t'], conclusion: 'flip -s = +t' },
      ],
    ),
  );
  const { outputs, derivations } = ok(streams.derive('flip +fix a. -+a = _'));
  expect(outputs).toEqual(['fix X. -+X']);
  expect(ok(streams.verify(derivations[0])).ok).toBe(true);
});
