import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { BIN, ENV, scratch } from '../support/helpers';

const { folder, write } = scratch();
write('a.ggv', '1 + 2');
const ggv = (...args: string[]) =>
  spawnSync(process.execPath, [BIN, ...args], { cwd: folder, encoding: 'utf8', env: ENV });

test.each([
  ['step', ['--output', 'step', 'check', 'a.ggv']],
  ['run', ['--ascii', '-o', 'run', 'check', 'a.ggv']],
  ['view', ['-oview', 'check', 'a.ggv']],
  ['rules', ['check', '--output=rules', 'a.ggv']],
  ['-x y', ['check', 'a.ggv', '-o', '-x y']],
  ['--json', ['check', 'a.ggv', '-o', '--json']],
])('the value %j of an option is only that', (file, args) => {
  expect(ggv(...args)).toMatchObject({ status: 0, stdout: '', stderr: '' });
  expect(fs.readFileSync(path.join(folder, file), 'utf8')).toBe('int\n');
});

test.each([
  [['check', 'missing', '-o', '--json'], false],
  [['check', '--', '--format=json'], false],
  [['derive', 'x --format json'], false],
  [['check', 'missing', '--format=json'], true],
  [['--format', 'json', 'check', 'missing'], true],
  [['check', '--json', 'a.ggv', '--rules'], true],
  [['check', '--unknown', '--json'], true],
])('the error of %j is JSON: %s', (args, isJson) => {
  const { status, stdout, stderr } = ggv(...args);
  expect([status, stdout.startsWith('{'), stderr === '']).toEqual([2, isJson, isJson]);
});

test('a judgment may start with a minus sign', () => {
  expect(ggv('--ascii', 'derive', '-1 + 3 --> _').stdout).toContain('-1 + 3 --> 2');
});
