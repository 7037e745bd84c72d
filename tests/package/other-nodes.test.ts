// The packed tarball, and this folder's build with its code cache, on other versions of Node.
import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { BIN, examplePath, scratch } from '../support/helpers';
import { installInto, packInto, sh } from '../support/package';

const VERSIONS = ['20.19.5', '22', '24'];
const { folder, write } = scratch();
const installed = path.join(folder, 'node_modules/ggv/dist/ggv.cjs');
const prefixOf = (version: string) => path.join(folder, `node-${version}`);

beforeAll(() => {
  installInto(folder, packInto(folder));
  const channel = ['--override-channels', '--channel', 'conda-forge'];
  for (const version of VERSIONS) {
    const create = ['create', '--yes', '--prefix', prefixOf(version), `nodejs=${version}`];
    sh(folder, 'micromamba', ...create, ...channel);
  }
}, 400_000);

describe.each(VERSIONS)('on Node %s', (version) => {
  const node = (...args: string[]) =>
    spawnSync(path.join(prefixOf(version), 'bin/node'), args, {
      cwd: folder,
      encoding: 'utf8',
    });
  const saying = (text: string) => ({ status: 0, stdout: expect.stringContaining(text) });

  test('that is the version', () => {
    expect(node('--version').stdout).toMatch(new RegExp(`^v${version}\\b`));
  });

  test.each([
    ['the tarball', installed],
    ['a build made by another Node', BIN],
  ])('%s runs', (_, ggv) => {
    const program = examplePath('compute-gradual.ggv');
    expect(node(ggv, 'explore', program)).toMatchObject(saying('value -3'));
    expect(node(ggv, 'explore', examplePath('soc.ggvi'), '--format', 'svg')).toMatchObject(
      saying('<svg'),
    );
    expect(node(ggv, 'conform', '--rules', 'lambda')).toMatchObject(saying(' 0 failed'));
  });

  test('the tarball conforms to the paper, and its library loads', () => {
    expect(node(installed, 'conform')).toMatchObject(saying(' 0 failed'));
    const use = "import('ggv').then(({ check }) => console.log(check('1 + 2').right.type))";
    expect(node('-e', use)).toMatchObject(saying('int'));
  });

  test('an endless search stops before the heap is full', () => {
    const counter = write('counter.ggv', 'up : int -> int\nup n = up (n + 1)\nmain = up 0');
    expect(node('--max-old-space-size=96', installed, 'explore', counter)).toMatchObject({
      status: 3,
      stdout: expect.stringContaining('memory'),
    });
  });
});
