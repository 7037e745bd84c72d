import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { text as readAll } from 'node:stream/consumers';
import { check } from '../../semantics';
import { commands } from '../../semantics/cli/commands';
import { BIN, examplePath, ggv, problem, scratch } from '../support/helpers';

const { folder, write } = scratch();

test.each([
  ['', 'ggve', /empty/, 1, 1],
  ['-- only a comment\n', 'ggve', /empty/, 1, 1],
  ['1 +\n  (2 * (3 + 4)', 'ggve', /this `\(` is not closed/, 2, 3],
  ['case c of {a: x. x', 'ggve', /this `\{` is not closed/, 1, 11],
  ['1 + "abc\n', 'ggve', /string is not closed/, 1, 5],
  ['1 + )', 'ggve', /expected an expression, but found `\)`/, 1, 5],
  ['let x = 1', 'ggve', /expected `in`/, 1, 10],
  ['new +{a: end!, a: end?}', 'ggve', /label `a` occurs twice/, 1, 16],
  ['new &{}', 'ggve', /at least one label/, 1, 6],
  ['case c of {}', 'ggve', /at least one label/, 1, 11],
  ['let x,x = (1, 2) in x', 'ggve', /`x` is bound twice/, 1, 7],
  ['(nu c,c)<()>', 'ggvi', /`c` is bound twice/, 1, 7],
  ['(nu c,d)(c |-> locked p)', 'ggvi', /`c` is an endpoint, but a reference is needed/, 1, 10],
  [
    'type Compute = end!\nmain = new Compte',
    'ggve',
    /unknown type `Compte`; did you mean `Compute`/,
    2,
    12,
  ],
  ['type A = int * B\ntype B = int -> A\nmain = 1', 'ggve', /defined in terms of itself/, 1, 6],
  ['type A = int\nmain = new A', 'ggve', /`A` is not a session type/, 2, 12],
  ['f : int\nmain = 1', 'ggve', /signature but no definition/, 1, 1],
  ['f = 1\nf = 2\nmain = f', 'ggve', /defined twice/, 2, 1],
  ['f = f\nmain = f', 'ggve', /needs a signature/, 1, 1],
  ['2 + (1 : int =p=> DYN)', 'ggve', /a cast is not part of the external language/, 1, 6],
  ['\\x:DYN. x', 'gv', /`DYN` is not part of static GV/, 1, 4],
  ['f x = \\y:int. y\nmain = f', 'ggve', /`f` is Uni GV code/, 1, 7],
  ['\\_. _', 'ggve', /expected an expression/, 1, 5],
] as const)('%j', (text, lang, message, line, column) => {
  expect(problem(check(text, { lang }))).toMatchObject({
    kind: 'input',
    message: expect.stringMatching(message),
    line,
    column,
  });
});

test.each([
  [['check', 'no such file.ggv'], /no such file/],
  [['check', folder], /is a folder/],
  [['check', write('binary.ggv', Buffer.from([0x89, 0x50, 0, 1]))], /binary data/],
  [['run', write('no-main.ggv', 'f = 1')], /no `main/],
  [['explor', 'x'], /Did you mean explore/],
  [['explore', 'x', '--redcue'], /Did you mean --reduce/],
  [['explore', 'x', '--max-states', 'many'], /whole number/],
  [['check', 'x', '--lang', 'ml'], /Allowed choices/],
  [['check', '-', '--without', 'pair-cats'], /did you mean `pair-cast`/],
  [['check', '-', '--rules', 'repared'], /takes `repaired`/],
  [['falsify', 'theorem-13'], /no statement/],
  [['diff', 'lambda'], /missing required argument/],
  [['diff', 'lambda', 'lamda'], /did you mean `lambda`/],
  [['diff', 'repaired', 'repaired without nothing'], /no repair `nothing`/],
  [['diff', 'lambda', 'pi', '--rules', 'pi'], /as arguments/],
  [['diff', '-', '-'], /only one of the two/],
  [['derive', 'int <: '], /<judgment>.*expected a type|expected a type/],
  [['derive', '_ <: int'], /it is an input/],
  [
    ['rules', '--rules', write('cut.json', '[\n {"name": "A",, }]')],
    /not valid JSON: unexpected `,`/,
  ],
  [
    [
      'rules',
      '--rules',
      write('shape.json', '[{"name": "A", "conclusion": "un(unit)", "premises": [1]}]'),
    ],
    /rules\[0\]\.premises\[0\] should be string/,
  ],
  [
    [
      'rules',
      '--rules',
      write('newer.json', '[{"name": "A", "conclusion": "un(unit)", "version": 99}]'),
    ],
    /format version 99/,
  ],
  [
    ['verify', write('tree.json', '{"rule": "A", "conclusion": "", "premises": [{"rule": "B"}]}')],
    /tree\.premises\[0\]\.conclusion is missing/,
  ],
  [['verify', write('tree.txt', '[S-Base] int <: (int')], /cannot read the conclusion/],
])('ggv %j', (args, message) => {
  const plain = ggv(args, '1');
  expect([plain.status, plain.stdout]).toEqual([2, '']);
  expect(plain.stderr).toMatch(message);
  expect(plain.stderr).not.toMatch(/^\s+at /m);
  const { status, json } = ggv([...args, '--json'], '1');
  expect([status, json()]).toMatchObject([
    2,
    { ok: false, error: { kind: 'input', message: expect.stringMatching(message) } },
  ]);
});

test('a closed pipe is no error', async () => {
  const child = spawn(process.execPath, [BIN, 'rules', '--json']);
  child.stdout.destroy();
  const [stderr, [status]] = await Promise.all([readAll(child.stderr), once(child, 'close')]);
  expect([status, stderr]).toEqual([0, '']);
});

test('a file written with -o is whole or untouched', () => {
  const target = write('out.ggvi', 'before');
  expect(ggv(['elaborate', '-', '-o', target], '1 + true').status).toBe(1);
  expect(fs.readFileSync(target, 'utf8')).toBe('before');
  expect(ggv(['elaborate', '-', '-o', target], '1 + 1')).toMatchObject({ status: 0, stdout: '' });
  expect(fs.readFileSync(target, 'utf8')).toBe('1 + 1\n');
  expect(ggv(['elaborate', '-', '-o', path.join(folder, 'missing', 'out')], '1').status).toBe(2);
  expect(fs.readdirSync(folder).filter((name) => name.endsWith('.tmp'))).toEqual([]);
});

test('help has an example for each command, and a pipe gets no colour', () => {
  const { status, stdout } = ggv(['--help']);
  expect(status).toBe(0);
  for (const { name } of commands) expect(stdout).toContain(`ggv ${name} `);
  expect(ggv(['explore', '--help']).stdout).toMatch(/--reduce[^]*Example:\n {2}ggv explore/);
  expect(ggv(['explore', examplePath('race.ggvi')]).stdout).not.toContain('\u001b');
});
