import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import type { Either } from 'fp-ts/lib/Either.js';
import type { Problem } from '../../semantics';

export const ROOT = path.resolve(__dirname, '../..');
export const BIN = path.join(ROOT, 'dist/ggv.cjs');

export function ok<T>(result: Either<Problem, T>): T {
  if (result._tag === 'Left') throw new Error(JSON.stringify(result.left));
  return result.right;
}

export function problem<T>(result: Either<Problem, T>): Problem {
  if (result._tag === 'Right')
    throw new Error(`expected a problem, got ${JSON.stringify(result.right).slice(0, 200)}`);
  if (result.left.code === 'fault') throw new Error(result.left.message);
  return result.left;
}

export function examplePath(file: string) {
  return path.join(ROOT, 'spec-fixtures/programs', file);
}

export function example(file: string) {
  return fs.readFileSync(examplePath(file), 'utf8').replaceAll('\r\n', '\n');
}

export const exampleFiles = fs.readdirSync(examplePath('')).filter((file) => !file.endsWith('.ts'));

// Node reads extra certificates at every start, which takes longer than most commands do.
export const ENV = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

export function ggv(args: string[], input?: string | Buffer) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [BIN, ...args], {
    input,
    encoding: 'utf8',
    maxBuffer: 1 << 28,
    cwd: ROOT,
    env: ENV,
    // Jest cannot interrupt a test that waits like this.
    timeout: 150_000,
    killSignal: 'SIGKILL',
  });
  return { status, stdout, stderr, json: () => JSON.parse(stdout) };
}

/** A folder that is removed after the tests of the calling file. */
export function scratch() {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'ggv test '));
  afterAll(() => fs.rmSync(folder, { recursive: true, force: true }));
  const write = (name: string, content: string | Buffer) => {
    fs.writeFileSync(path.join(folder, name), content);
    return path.join(folder, name);
  };
  return { folder, write };
}

/** A string that each output format gives a meaning to, as a literal of the language. */
export const AWKWARD = '</script><b>"q" \\ _ % & &amp; $ # {x} ~ ^ \\N';
export const AWKWARD_PROGRAM = `let a_b',d = new +{x_y: !string.end!} in
fork (close (send ${JSON.stringify(AWKWARD)} (select x_y a_b')));
case d of {x_y: d. let s,d = receive d in wait d; s}`;

export function calculusPath(name: string) {
  return path.join(ROOT, 'tests/calculi', `${name}.rules`);
}

/** A rule file of tests/calculi, as the library takes it. */
export function calculus(name: string) {
  return { text: fs.readFileSync(calculusPath(name), 'utf8'), file: name };
}

/** A schedule says which search made it, so those of the plain and the fast one differ. */
export const withoutSchedules = (result: object) =>
  JSON.parse(JSON.stringify(result, (key, value) => (key === 'schedule' ? undefined : value)));
