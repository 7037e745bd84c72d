import { deriveProgram, verify } from '../../semantics';
import { nodesOf } from '../../semantics/core/derivation';
import { example, examplePath, ggv, ok, problem } from '../support/helpers';

const faults = (tree: string, brief = true) =>
  (ok(verify(tree, { brief })).faults ?? []).map(({ path, message }) => [path.join('.'), message]);

test.each([
  [
    'shared names need no repeating',
    '[T-Binary] x:int, y:bool |- x + 1 : int\n [T-Name] x:int |- x : int\n [T-Const] y:bool |- 1 : int',
  ],
  [
    'a premise that is not trivial may be left out too',
    '[TA-App] f:DYN |- f 1 : DYN\n [T-Name] f:DYN |- f : DYN\n [T-Const] |- 1 : int',
  ],
  ['a bound name may be renamed', '[T-Abs] |- \\x:int. x : int -> int\n [T-Name] y:int |- y : int'],
  ['also one that is not used', '[T-Abs] |- \\x:int. 1 : int -> int\n [T-Const] y:int |- 1 : int'],
  [
    'a linear name may be bound again',
    '[T-Let] c:!int.end! |- let c = ... in close c : unit\n [TA-Send] c:!int.end! |- send 1 c : end!\n  [T-Const] |- 1 : int\n  [T-Name] c:!int.end! |- c : !int.end!\n [T-Close] c:end! |- close c : unit\n  [T-Name] c:end! |- c : end!',
  ],
  [
    'an extra branch may have any type',
    '[TA-Case] c:&{a: end!} |- case c of {a: x. close x; b: y. wait y} : unit\n [T-Name] c:&{a: end!} |- c : &{a: end!}\n [T-Close] x:end! |- close x : unit\n  [T-Name] x:end! |- x : end!\n [T-Wait] y:end? |- wait y : unit\n  [T-Name] y:end? |- y : end?',
  ],
  [
    'a bound name may hide a shared one',
    '[T-Abs] x:int |- \\x:bool. \\x:unit. x : bool -> unit -> unit\n [T-Abs] x:bool |- \\x:unit. x : unit -> unit\n  [T-Name] x:unit |- x : unit',
  ],
  ['a chain of the congruence is one line', '[C-Trans] <1> | (<2> | <3>) === <3> | (<2> | <1>)'],
  [
    'so is a chain of rules that carry a step',
    '[R-Res] (nu c,d)(<(); c> | <d>) --> (nu c,d)(<c> | <d>)\n [R-Expr] <(); c> --> <c>\n  [E-Seq] (); c --> c',
  ],
  [
    'declarations stand in front',
    'type S = !int.end!\nf : S -> unit\n[TA-App] c:S |- f c : unit\n [T-Name] |- f : S -> unit\n [T-Name] c:S |- c : !int.end!',
  ],
])('%s', (_, tree) => {
  expect(faults(tree)).toEqual([]);
});

test.each([
  ['[T-Const] c:end! |- 1 : int', '', /drops `c`/],
  [
    '[T-Binary] c:end! |- 1 + 2 : int\n [T-Const] |- 1 : int\n [T-Const] |- 2 : int',
    '',
    /drops `c`/,
  ],
  ['[T-Abs] |- \\c:end!. 1 : end! -> int\n [T-Const] |- 1 : int', '', /drops `c:end!`/],
  [
    '[T-Let] c:end! |- let c = 1 in c : int\n [T-Const] |- 1 : int\n [T-Name] c:int |- c : int',
    '',
    /drops `c`/,
  ],
  ['c : end!\n[T-Const] |- 1 : int', '', /drops `c`/],
  [
    '[T-PairCons] c:end! |- (c, c)_lin : end! *_lin end!\n [T-Name] c:end! |- c : end!\n [T-Name] c:end! |- c : end!',
    '',
    /Gamma o Delta.*does not hold/,
  ],
  [
    '[T-Abs] c:end! |- \\x:int. c : int -> end!\n [T-Name] c:end! |- c : end!',
    '',
    /m:>\(Gamma\).*does not hold/,
  ],
  [
    '[T-Negate] |- -x : int\n [T-Name] x:int |- x : int',
    '',
    /has `x:int`, but the rule gives it no such name/,
  ],
  ['[T-Negate] x:bool |- -x : int\n [T-Name] x:int |- x : int', '', /gives it `x:bool`/],
  [
    '[T-Negate] |- -true : int\n [T-Const] |- true : bool',
    '',
    /`bool ~ int`.*left out, does not hold/,
  ],
  [
    '[T-Abs] x:int |- \\x:bool. x : bool -> int\n [T-Name] x:int |- x : int',
    '',
    /gives it `x1:bool`/,
  ],
  ['[T-Negate] |- -(1) : int', '', /is missing/],
  ['[T-Abs] |- \\x:int. ... : int -> int', '', /no premise shows/],
  [
    '[T-Close] c:end? |- close c : unit\n [T-Name] c:end? |- c : end?\n [Consistent] end? ~ end!',
    '1',
    /does not hold/,
  ],
  ['[C-Trans] <1> | <2> === <1> | <3>', '', /not congruent/],
  [
    '[R-Res] (nu c,d)(<(); c> | <d>) --> (nu c,d)(<c> | <1>)\n [R-Expr] <(); c> --> <c>\n  [E-Seq] (); c --> c',
    '',
    /does not match/,
  ],
])('%s is wrong', (tree, path, message) => {
  expect(faults(tree)).toEqual([[path, expect.stringMatching(message)]]);
});

test('no linear name can be taken out of an environment of a real tree', () => {
  let tried = 0;
  for (const tree of ok(deriveProgram(example('compute-gradual.ggv'), { brief: true })).derivations)
    for (const node of nodesOf(tree)) {
      const { conclusion } = node;
      node.conclusion = conclusion.replace(/(?:^|, )c:[^,|]* \|-/, ' |-');
      if (node.conclusion !== conclusion)
        expect([conclusion, ok(verify(tree, { brief: true })).ok]).toEqual([conclusion, false]);
      tried += Number(node.conclusion !== conclusion);
      node.conclusion = conclusion;
    }
  expect(tried).toBeGreaterThan(25);
});

test('every wrong node is reported, in every tree, also past one that cannot be read', () => {
  const trees =
    '[S-Send] !int.end! <: !bool.end?\n [S-Base] bool <: int\n [S-Close] end! <: end?\n\n[S-Base] int <: <\n\n[S-Unt] unit <: unit';
  for (const brief of [false, true])
    expect(
      ok(verify(trees, { brief })).faults?.map(({ tree, path, line }) => [tree, path, line]),
    ).toEqual([
      [0, [0], 2],
      [0, [1], 3],
      [1, [], 5],
      [2, [], 7],
    ]);
});

test("with a program, the signatures are the program's", () => {
  const options = { brief: true, program: 'foo : int\nfoo = 1\nmain = foo' };
  expect(ok(verify('[T-Name] |- foo : int', options)).ok).toBe(true);
  for (const tree of ['foo : bool\n[T-Name] |- foo : bool', 'bar : int\n[T-Name] |- bar : int'])
    expect(problem(verify(tree, options))).toMatchObject({ line: 1, column: 1 });
});

describe('the declarations of a tree are checked against the program', () => {
  const program =
    'type P = !int.P\nf : int -> int\nf x = x + 1\nh y = y\nk y = y\nmain = let u = h 1 in f 1';
  const check = (declarations: string, lang: 'ggve' | 'ggvi' | 'gv') =>
    verify(
      `${declarations}\n[T-Const] |- 1 : int`.replace('[T-', lang === 'ggve' ? '[T-' : '[TI-'),
      {
        brief: true,
        program,
        lang,
      },
    );

  test.each([
    ['main : int', 'ggve'],
    ['h : DYN', 'ggve'],
    ['type P = !int.!int.P', 'ggve'],
    ['type Own = int\nmain : Own', 'ggve'],
    ['main : int\nh : int -> int', 'ggvi'],
    ['k : bool -> bool', 'gv'],
  ] as const)('%j is true in %s', (declarations, lang) => {
    expect(ok(check(declarations, lang)).ok).toBe(true);
  });

  test.each([
    ['main : bool', 'ggve', 1],
    ['main : DYN', 'ggve', 1],
    ['h : int -> int', 'ggve', 1],
    ['main : int\ntype P = ?int.P', 'ggve', 2],
    ['type Own = bool\nmain : Own', 'ggve', 2],
    ['h : int -> int\nmain : bool', 'ggvi', 2],
    ['h : bool -> bool\nmain : int', 'gv', 1],
    ['k : int -> bool', 'gv', 1],
  ] as const)('%j is false in %s', (declarations, lang, line) => {
    expect(problem(check(declarations, lang))).toMatchObject({
      code: 'tree',
      message: expect.stringMatching(/^the program /),
      line,
    });
  });
});

test('a bad declaration has its place', () => {
  expect(
    problem(verify('type S = end!\nf : T\n[T-Const] |- 1 : int', { brief: true })),
  ).toMatchObject({ line: 2, column: 5 });
});

describe('the command', () => {
  const program = examplePath('compute-gradual.ggv');

  test("shows the paper's gradual server in at most 250 lines, which verify reads", () => {
    for (const flags of [[], ['--ascii']]) {
      const { stdout } = ggv(['derive', '--brief', program, ...flags]);
      expect(stdout.split('\n').length).toBeLessThanOrEqual(250);
      expect(stdout).not.toMatch(/\[(Split|M)-|\bc1\b/);
      expect(stdout.match(/add: \?int/g)).toHaveLength(1);
      expect(ggv(['verify', '--brief', '-'], stdout).status).toBe(0);
      expect(ggv(['verify', '-'], stdout).stderr).toContain('`--brief`');
    }
  });

  test('picks one definition', () => {
    const { derivations, outputs } = ggv(['derive', program, '--only', 'serveOp', '--json']).json();
    expect([derivations.length, outputs]).toEqual([1, ['int -> DYN -> DC -> unit']]);
    expect(ggv(['derive', program, '--only', 'serveop'])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('did you mean `serveOp`'),
    });
  });

  test('has a step among many threads checked without listing their arrangements', () => {
    const threads = Array.from({ length: 12 }, (_, i) => (i === 7 ? '<1 + 1>' : `<${i}>`)).join(
      ' | ',
    );
    const { stdout } = ggv(['step', '--brief', '--lang', 'ggvi', '-'], threads);
    expect(stdout.match(/\[C-/g)).toHaveLength(2);
    expect(ggv(['verify', '--brief', '-'], stdout).status).toBe(0);
  });
});
