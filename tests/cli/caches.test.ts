import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { Caches, thisNode } from '../../semantics/cli/caches';
import { ENV, ROOT, scratch } from '../support/helpers';

const { folder } = scratch();
const FILES = ['ggv.cjs', 'cli.cjs', 'run-code.cache', 'readings.cache'];
const built = (name: string) => path.join(ROOT, 'dist', name);

/** Runs a copy of the command in which one file has been changed. */
function withChanged(
  name: string,
  change: (content: Buffer) => Buffer | string,
  ...words: string[]
) {
  for (const each of FILES) fs.copyFileSync(built(each), path.join(folder, each));
  fs.writeFileSync(path.join(folder, name), change(fs.readFileSync(built(name))));
  const options = { input: 'if true then 1 + 2 else 0', encoding: 'utf8', env: ENV } as const;
  return spawnSync(process.execPath, [path.join(folder, 'ggv.cjs'), ...words], options).stdout;
}

test('the code cache is read by the Node that wrote it, and by no other', () => {
  const caches = new Caches(fs.readFileSync(built('cli.cjs')));
  expect(caches.read(built('code.cache'), thisNode)).toBeDefined();
  const otherArchitecture = () => thisNode().replace(`"${process.arch}"`, '"other"');
  expect(caches.read(built('code.cache'), otherArchitecture)).toBeUndefined();
});

describe.each(['run-code.cache', 'readings.cache'])('%s makes no difference', (name) => {
  test.each<[string, (content: Buffer) => Buffer]>([
    ['cut short', (content) => content.subarray(0, content.length >> 1)],
    [
      'damaged',
      (content) =>
        Buffer.from(content.map((byte, i) => (i > 99 && i % 53 === 0 ? byte ^ 1 : byte))),
    ],
  ])('when it is %s', (_, change) => {
    expect(withChanged(name, change, 'run', '-')).toBe('after 2 steps: value 3\n');
  });
});

test('an edit of the bundle takes effect, also one that keeps its length', () => {
  const edit = (content: Buffer) =>
    content.toString().replace('type-check a program', 'TYPE-CHECK a program');
  expect(withChanged('cli.cjs', edit, '--help')).toContain('TYPE-CHECK a program');
});
