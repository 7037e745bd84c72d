// The expected behaviour is that of `>` in a POSIX shell: open(2) with O_CREAT and O_TRUNC.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { writeWhole } from '../../semantics/cli/output-file';
import { BIN, ENV, scratch } from '../support/helpers';

const { folder } = scratch();
// Permissions do not bind root, so the command runs as nobody, from a copy that nobody can read.
const user = process.getuid?.() === 0 ? { uid: 65534, gid: 65534 } : undefined;
const onPosix = process.platform === 'win32' ? describe.skip : describe;

onPosix('-o', () => {
  let here: string;
  const at = (name: string) => path.join(here, name);
  const read = (name: string) => fs.readFileSync(at(name), 'utf8');
  const modeOf = (name: string) => fs.statSync(at(name)).mode & 0o777;
  const own = (file: string) => user && fs.chownSync(file, user.uid, user.gid);
  const make = (name: string, mode: number) => {
    fs.writeFileSync(at(name), 'before');
    fs.chmodSync(at(name), mode);
    own(at(name));
  };
  const writeTo = (name: string, program = '1 + 2', env = {}) =>
    spawnSync(path.join(folder, 'node'), [path.join(folder, 'ggv.cjs'), 'check', '-', '-o', name], {
      cwd: here,
      input: program,
      encoding: 'utf8',
      env: { ...ENV, ...env },
      ...user,
    });

  beforeAll(() => {
    fs.chmodSync(folder, 0o755);
    (user ? fs.copyFileSync : fs.symlinkSync)(process.execPath, path.join(folder, 'node'));
    for (const name of ['ggv.cjs', 'cli.cjs', 'readings.cache'])
      fs.copyFileSync(path.join(path.dirname(BIN), name), path.join(folder, name));
  });
  beforeEach(() => own((here = fs.mkdtempSync(path.join(folder, 'out')))));
  afterEach(() => {
    fs.chmodSync(here, 0o755);
    expect(fs.readdirSync(here).filter((name) => name.endsWith('.tmp'))).toEqual([]);
  });

  test('refuses a read-only file', () => {
    make('out', 0o444);
    expect(writeTo('out')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('permission is denied'),
    });
    expect([read('out'), modeOf('out')]).toEqual(['before', 0o444]);
  });

  test.each([0o664, 0o600, 0o777])('keeps the mode %d', (mode) => {
    make('out', mode);
    expect([writeTo('out').status, read('out'), modeOf('out')]).toEqual([0, 'int\n', mode]);
  });

  test('gives a new file the usual mode', () => {
    fs.writeFileSync(at('usual'), '');
    expect([writeTo('out').status, modeOf('out')]).toEqual([0, modeOf('usual')]);
  });

  test.each([true, false])('writes through links, to a file that exists: %s', (exists) => {
    if (exists) make('target', 0o644);
    fs.symlinkSync('target', at('middle'));
    fs.symlinkSync('middle', at('out'));
    expect([writeTo('out').status, read('target')]).toEqual([0, 'int\n']);
    expect(fs.readlinkSync(at('out'))).toBe('middle');
  });

  test('refuses a link to itself', () => {
    fs.symlinkSync('out', at('out'));
    expect([writeTo('out').status, fs.readlinkSync(at('out'))]).toEqual([2, 'out']);
  });

  test('keeps hard links together', () => {
    make('out', 0o644);
    fs.linkSync(at('out'), at('other'));
    expect([writeTo('out').status, read('other')]).toEqual([0, 'int\n']);
  });

  test("keeps the owner of somebody else's file", () => {
    fs.writeFileSync(at('out'), 'before');
    fs.chmodSync(at('out'), 0o666);
    const { uid } = fs.statSync(at('out'));
    expect([writeTo('out').status, read('out'), fs.statSync(at('out')).uid]).toEqual([
      0,
      'int\n',
      uid,
    ]);
  });

  test('in a read-only folder writes a writable file, and makes no new one', () => {
    make('out', 0o644);
    fs.chmodSync(here, 0o555);
    expect([writeTo('out', '1 + true').status, read('out')]).toEqual([1, 'before']);
    expect([writeTo('out').status, read('out')]).toEqual([0, 'int\n']);
    expect(writeTo('new').status).toBe(2);
    expect([writeTo('out', 'true', { TMPDIR: at('none') }).status, read('out')]).toEqual([
      0,
      'bool\n',
    ]);
  });

  // An access control list and other extended attributes go with the inode.
  test('keeps the inode', () => {
    make('out', 0o660);
    const { ino } = fs.statSync(at('out'));
    expect([writeTo('out').status, read('out'), fs.statSync(at('out')).ino]).toEqual([
      0,
      'int\n',
      ino,
    ]);
  });

  test('keeps the draft, and names it, if the disk fills up while it is copied', () => {
    make('out', 0o644);
    const { writeFileSync } = fs;
    const full = Object.assign(new Error(), { errno: -28, code: 'ENOSPC' });
    const spy = jest
      .spyOn(fs, 'writeFileSync')
      .mockImplementationOnce(writeFileSync)
      .mockImplementationOnce(() => {
        throw full;
      });
    expect(() => writeWhole(at('out'), ['result'])).toThrow(
      /the disk is full; the whole result is in .*\.tmp$/,
    );
    spy.mockRestore();
    const [draft] = fs.readdirSync(here).filter((name) => name.endsWith('.tmp'));
    expect(read(draft)).toBe('result');
    fs.rmSync(at(draft));
  });

  test('writes to a device, and refuses a folder', () => {
    expect(['/dev/null', '.', 'new/'].map((name) => writeTo(name).status)).toEqual([0, 2, 2]);
  });
});
