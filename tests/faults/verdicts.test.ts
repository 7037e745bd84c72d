// Verdicts that must be right under the paper's own rules.
import path from 'node:path';
import { check, derive, verify, type Options } from '../../semantics';
import { ggv, ok, problem } from '../support/helpers';

const tree = (name: string) => path.join(__dirname, 'trees', `${name}.tree`);

/** Whether a judgment is derivable. Each of its trees must verify. */
function holds(judgment: string, options: Options = {}) {
  const { holds, derivations } = ok(derive(judgment, options));
  for (const each of derivations) expect(ok(verify(each, options)).fault).toBeUndefined();
  return holds;
}

describe('verify', () => {
  test.each([
    ['variable-as-subject', [], 1],
    ['false-hint', [], 1],
    ['cast-in-static-gv', ['--lang', 'gv'], 2],
    ['cast-in-static-gv', ['--lang', 'ggvi'], 0],
    ['renamed-premise', [], 0],
    ['renamed-binder', [], 0],
    ['figure-2-pair', ['--lang', 'ggvi'], 0],
  ])('%s %j has status %i', (name, flags, status) => {
    expect(ggv(['verify', tree(name), ...flags]).status).toBe(status);
  });

  const identity = (hint: string, type: string) =>
    `[TI-Abs] |- \\x${hint}. x : ${type} -> ${type}\n    [TI-Name] x:${type} |- x : ${type}\n      [M-Env] un(.)\n    [M-EnvAtMost] un:>(.)`;
  const subsumed = (outer: string, inner: string) =>
    `[T-Sub] |- \\x${outer}. x : bool -o bool\n  ${identity(inner, 'bool')}\n  [S-Fun] bool -> bool <: bool -o bool\n    [S-Base] bool <: bool\n    [S-Base] bool <: bool\n    [MO-UnLin] un <: lin`;

  test.each([
    [':int', '', false],
    [':int', ':bool', false],
    ['', ':int', false],
    [':bool', '', true],
    ['', ':bool', true],
  ])('a hint %j that a premise restates as %j', (outer, inner, right) => {
    expect(ok(verify(subsumed(outer, inner))).ok).toBe(right);
  });

  test.each([
    // A premise may call a variable by a name that would otherwise be an endpoint's, and the reverse.
    ['[Safe-Abs] \\x. x safe for p\n  [Safe-Name] c safe for p', true],
    [
      '[Err-Res] (nu c,d)(<close c> | <wait c>) error\n  [Err-Shared] <close x> | <wait x> error\n    [Subj-Close] subj(close x) = x\n    [Subj-Wait] subj(wait x) = x',
      true,
    ],
    ['[Blames-Res] (nu c,d)(blame p {c}) blames p\n  [Blames-Only] blame p {k} blames p', true],
    [
      '[Safe-Case] case c of {a: x. x, b: x. 1} safe for p\n  [Safe-Name] c safe for p\n  [Safe-Const] 1 safe for p\n  [Safe-Name] y safe for p',
      true,
    ],
    // A renaming must not merge two names, nor capture a free one.
    ['[C-Res] (nu c,d)(<c>|<d>) === (nu c,d)(<d>|<c>)\n  [C-Comm] <k>|<k> === <k>|<k>', false],
    ['[C-Res] (nu c,d)(<c>|<k>) === (nu c,d)(<k>|<c>)\n  [C-Comm] <k>|<k> === <k>|<k>', false],
    [
      '[R-Res] (nu c,d)<(\\z. z) c> --> (nu c,d)<d>\n  [R-Expr] <(\\z. z) k> --> <k>\n    [E-Beta] (\\z. z) k --> k',
      false,
    ],
    ['[C-Extrude] (nu c,d)<c> | <c> === (nu c,d)(<c> | <c>)', false],
    // A variable is no value, whatever a premise calls it.
    ['[Safe-Abs] \\x. x safe for p\n  [Safe-Unit] () safe for p', false],
    ['[R-Expr] <(\\y. y) x> --> <x>\n  [E-Beta] (\\y. y) x --> x', false],
  ])('%s', (text, right) => {
    expect(ok(verify(text)).ok).toBe(right);
  });
});

describe('derive', () => {
  const extraBranch = 'c:&{a: +{l:end!, m:end!}} |- case c of {a: x. x; b: y. y}';
  const branches = (first: string, second: string) => `{${first}; ${second}}`;
  const [a, b] = ['a: x. close (x : DC =p=> end!)', 'b: y. wait (y : DC =q=> end?)'];
  const inserted = (cases: string) =>
    `c:&{a: DC, b: DC} |- case c of {a: x. close x; b: y. wait y} ~> case c of ${cases} : unit`;
  const embedded = (label: string, fresh: string) =>
    `${label}: y. let x = y : DC =${fresh}=> DYN in x`;
  const embedding = (cases: string) =>
    `embed case z of {a: x. x; b: x. x} = case z : DYN =p=> &{a: DC, b: DC} of ${cases}`;

  test.each([
    ['(nu c,d)<c> | <c> === (nu k,d)(<k> | <c>)', true],
    ['(nu c,d)<c> | <c> === (nu c,d)(<c> | <c>)', false],
    [`${extraBranch} : +{l:end!}`, true],
    [`${extraBranch} : int`, false],
    [inserted(branches(a, b)), true],
    [inserted(branches(b, a)), true],
    [inserted(branches(b.replace('=q=', '=p='), a)), false],
    [inserted(branches(b.replace('=q=', '=~q='), a)), false],
    [embedding(branches(embedded('b', 'q'), embedded('a', 'r'))), true],
    [embedding(branches(embedded('b', 'q'), embedded('a', 'q'))), false],
    ['agree({c,d}, wait d, close c)', true],
    ['agree({c,d}, wait d, wait c)', false],
  ])('%s is %s', (judgment, expected) => {
    expect(holds(judgment)).toBe(expected);
  });

  test('a residual that the goal does not suggest is "not known", with status 3', () => {
    // It holds with the residual !unit.+{l: end!}, which occurs nowhere in the goal.
    const goal = 'c:&{a: +{l:end!, m:end!}} |- case c of {a: x. x; b: y. send () y} : +{l:end!}';
    expect(problem(derive(goal))).toMatchObject({ kind: 'limit', code: 'not-known' });
    expect(ggv(['derive', goal])).toMatchObject({
      status: 3,
      stderr: expect.stringMatching(/not known.*Match-Case.*verify/s),
    });
  });

  test('an ill-typed program with a branch that its type lacks is still ill typed', () => {
    expect(problem(check('\\c:&{a: end!}. case c of {a: x. wait x; b: y. close y}')).kind).toBe(
      'type',
    );
  });
});

test.each(['l', 'l1', 'other'])(
  'the label that inference invents is not the %s of the program',
  (label) => {
    const side = (end: string) => `if true then h else \\c. ${end} (select ${label} c)`;
    expect(ok(check(`\\h. (${side('close')}, ${side('wait')})`, { lang: 'gv' })).ok).toBe(true);
  },
);
