import fs from 'node:fs';
import path from 'node:path';
import { check, elaborate, run } from '../../semantics';
import { ggv, ok, problem } from '../support/helpers';

const file = (name: string) => path.join(__dirname, name);
const stored = (name: string) => fs.readFileSync(file(`programs/${name}.ggv`), 'utf8');

/** The text that a message points at. */
function marked({
  sourceLine,
  column,
  length,
}: {
  sourceLine?: string;
  column?: number;
  length?: number;
}) {
  return sourceLine!.slice(column! - 1, column! - 1 + length!);
}

test.each([
  ['close-for-wait', 'c', /^`close` expects `end!`, but `c` has type `end\?`\n.*wants `wait c`$/],
  [
    'deep-mismatch',
    'c',
    /`Atm2`.*`Atm`\n.*\?int > ok > withdraw > \?int > cash > the value sent: `int` against `bool`/,
  ],
  [
    'ends-swapped',
    's',
    /`Compute`.*`dualof Compute`\n.*`\+\{add: .*` against `&\{add: .*\n.*swapped/,
  ],
  ['misspelt-label', 'nge', /did you mean `neg`\?/],
  ['missing-branch', 'c', /^the branch `add` is missing/],
  ['send-swapped', 'v', /`v` is not an endpoint.*\nthe value comes first: write `send v c`/],
  ['curried-closure', 'c', /write `-o` in the signature: `finish : end! -> int -o unit`$/],
])('%s', (name, place, message) => {
  // Fig. 11 and Fig. 12 fail alike.
  for (const found of [problem(check(stored(name))), problem(elaborate(stored(name)))]) {
    expect(found).toMatchObject({
      message: expect.stringMatching(message),
      rule: expect.any(String),
      premise: expect.any(String),
    });
    expect([marked(found), found.message.includes('c1')]).toEqual([place, false]);
  }
});

test.each([
  ['1 2', /not a function/],
  ['\\c:?int.end!. let n,c = receive c in (n, c)', /write `\(n, c\)_lin`/],
  ['\\c:end!. \\_lin c:end!. close c', /`c`.* is never used\nthe inner `c` hides it/],
])('%s', (program, message) => {
  expect(problem(check(program)).message).toMatch(message);
});

test('a channel is called what the let that took it from new called it', () => {
  const program = 'let d,c = new end! in close d; wait c';
  expect(ok(run(program)).outcome?.explanations[0].message).toMatch(
    /waits on `d` in `close d`; its other end `c`/,
  );
  expect(ggv(['run', '-', '--trace'], program).stdout).toContain('(νd,c)⟨close d; wait c⟩');
});

test.each([
  [stored('untyped-writer'), ['"x"', 'c']],
  ['((1 : DYN) : bool)', ['1 : DYN', '(1 : DYN) : bool']],
  ['let a = (1 : DYN) in let b = (true : DYN) in a + b', ['true : DYN', 'b']],
  ['let a = (1 : DYN) in let b = (true : DYN) in b + a', ['true : DYN', 'b']],
])('blame points at the casts that failed, each at its own place: %#', (program, places) => {
  expect(ok(run(program)).outcome?.explanations[0].places.map(marked)).toEqual(places);
});

test('a string is shown as it was written, but for --ascii and in JSON', () => {
  const shown = (...flags: string[]) => ggv(['run', '-', ...flags], '"café"');
  expect(shown().stdout).toContain('value "café"');
  expect(shown('--ascii').stdout).toContain('"caf\\u00e9"');
  expect(shown('--json').json().outcome.values).toEqual(['"caf\\u00e9"']);
});

test('a tree as on paper is right in brief, and otherwise points to that', () => {
  const tree = file('trees/as-on-paper.tree');
  expect(ggv(['verify', '--brief', tree]).status).toBe(0);
  expect(ggv(['verify', tree])).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('`--brief`'),
  });
});

test.each([
  ['\\c:end_!. \\_lin d:end_{?}. close c; wait d', '\\c:end!. \\_lin d:end?. close c; wait d'],
  ['λ_{lin} x. x', '\\_lin x. x'],
  ['λlin x:int. x', '\\_lin x:int. x'],
  ['λf:int →lin int ×lin int →un int. f', '\\f:int ->_lin int *_lin int -> int. f'],
  ['((1, 2)un, 3)lin', '((1, 2), 3)_lin'],
  ['1 : int ⇒ℓ1 ★ ⇒ℓ2 int', '1 : int =ℓ1=> DYN =ℓ2=> int'],
  ['blame p q ∅', 'blame p q {}'],
  ['let (x,y) = (1, 2) in x', 'let x,y = (1, 2) in x'],
])('%s reads as the paper prints it', (printed, ours) => {
  const read = (text: string) => ok(elaborate(text, { lang: 'ggvi' })).program;
  expect(read(printed)).toBe(read(ours));
});

test.each([
  ['let un = 3 in ((\\p. \\x. x) (1, 2)un : int)', '3'],
  ['lin = 4\nmain = ((\\p. \\x. x) (1, 2) lin : int)', '4'],
  ['type lin = int\nf : int ->lin -> int\nf x y = y\nmain = f 1 5', '5'],
])('a program that uses un or lin as a name keeps its meaning: %s', (program, value) => {
  expect(ok(run(program)).outcome?.values).toEqual([value]);
});

test.each([
  ['let f x = x in f 1', 'let f = \\x. ... in'],
  ['let rec f n = f n in f 1', 'at the top level'],
  ['if x = 1 then 2 else 3', '`==`'],
  ['fork close (send 1 c)', 'needs brackets'],
  ['send 1+2 c', 'needs brackets'],
  ['(fun x -> x) 1', '`\\x. e`'],
  ['\\c:!int.end. c', '`end!`'],
  ['Name = !int.end!\nmain = 1', '`type Name = ...`'],
  ['Name = int\nf : Name\nf = 1', '`type Name = ...`'],
  ['\\c:&{a: end!, b: end!}. case c of {\n  a: c. close c\n  b: c. close c }', 'separated by `;`'],
  ...['(* no *) 1', '/* no */ 1', '{- no -} 1'].map((text) => [text, 'starts with `--`']),
  ['1 != 2', 'if a == b then false else true'],
  ['true && false', 'if a then b else false'],
  ['(nu c,d)(<close c> | <wait d>)', '`.ggvi`'],
])('the error for %s shows our spelling', (program, advice) => {
  expect(problem(check(program))).toMatchObject({
    kind: 'input',
    message: expect.stringContaining(advice),
  });
});

test('what stands in a string or a comment gets no syntax hint', () => {
  expect(problem(check('("a && b" -- c != d\n ,)')).message).not.toContain('\n');
});
