import { spawn, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { definitions, ring } from '../bench/programs.mjs';
import { BIN, ggv, ROOT, scratch } from '../support/helpers';

const { folder, write } = scratch();
const repeat = (count: number, part: (i: number) => string, separator = '') =>
  Array.from({ length: count }, (_, i) => part(i)).join(separator);
const workload = path.join(ROOT, 'tests/bench/workloads/pairs-200.ggv');
const counter = write('count.ggv', 'f : int -> int\nf n = f (n + 1)\nmain = f 0');
const growing = write('grow.ggv', 'f : int -> int\nf n = 1 + f (n + 1)\nmain = f 0');
const longTrees = write('definitions.ggv', definitions(200));
const slowToType = write(
  'linear.ggv',
  `${repeat(8000, (i) => `let c${i},d${i} = new end! in\n`)}fork (${repeat(8000, (i) => `close c${i}`, '; ')});\n${repeat(8000, (i) => `wait d${i}`, '; ')}`,
);
// Every thread looks like every other, and no symmetry joins them, so each is tried as the first.
const tangle = write(
  'tangle.ggvi',
  `${repeat(3000, (i) => `(nu c${i},d${i})`)}(${repeat(3000, (i) => `<wait c${i}; (d${(i + 1) % 3000}, c${({ 0: 12, 10: 2 }[i] ?? i + 2) % 3000})>`, ' | ')})`,
);

/** Presses Ctrl-C after each of the delays, or once a tree is out. Unless it `reads`, they count from the first output. */
async function interrupted(args: string[], when: number[] | 'tree' = [2500], reads = true) {
  const delays = when === 'tree' ? [] : when;
  const child = spawn(process.execPath, [BIN, ...args]);
  const text = { stdout: '', stderr: '' };
  if (reads) child.stdout.on('data', (chunk) => (text.stdout += chunk));
  child.stderr.on('data', (chunk) => (text.stderr += chunk));
  if (when === 'tree')
    child.stdout.on(
      'data',
      () => !child.killed && text.stdout.includes('premises') && child.kill('SIGINT'),
    );
  if (!reads) await new Promise((resolve) => child.stdout.once('readable', resolve));
  const timers = delays.map((delay) => setTimeout(() => child.kill('SIGINT'), delay));
  timers.push(setTimeout(() => child.kill('SIGKILL'), (delays.at(-1) ?? 20_000) + 20_000));
  const [status, signal] = await new Promise<unknown[]>((resolve) =>
    child.on(reads ? 'close' : 'exit', (...ending) => resolve(ending)),
  );
  timers.forEach(clearTimeout);
  child.stdout.destroy();
  return { status, signal, ...text };
}

test('Ctrl-C stops a search, which prints what it has found', async () => {
  const { status, stdout } = await interrupted(['explore', workload, '--json'], [6000]);
  expect([status, JSON.parse(stdout)]).toMatchObject([
    3,
    {
      complete: false,
      interleavings: null,
      notes: [expect.stringMatching(/interrupted.*--reduce/)],
    },
  ]);
});

test.each([
  ['running', ['run', counter, '--max-steps', '1000000000'], /it was interrupted after \d+ steps/],
  ['typing', ['check', slowToType], /limit: it was interrupted/],
  ['finding a canonical form', ['explore', tangle], /limit: it was interrupted/],
  ['hunting', ['falsify', '--seconds', '100'], /stopped early: it was interrupted/],
])('Ctrl-C is heard while %s', async (_, args, message) => {
  const { status, stdout, stderr } = await interrupted(args);
  expect([status, stdout + stderr]).toEqual([3, expect.stringMatching(message)]);
});

test('JSON that is cut short is still JSON, with the trees so far and the reason', async () => {
  const { status, stdout } = await interrupted(['derive', longTrees, '--json'], 'tree');
  const { derivations, error } = JSON.parse(stdout);
  expect([status, error]).toMatchObject([3, { kind: 'limit', code: 'stopped' }]);
  expect(derivations.length).toBeGreaterThan(0);
});

test.each(['text', 'json'])('a %s file that is cut short is left as it was', async (format) => {
  const file = write('kept.txt', 'before');
  expect(await interrupted(['derive', longTrees, '--format', format, '-o', file])).toMatchObject({
    status: 3,
  });
  expect(fs.readFileSync(file, 'utf8')).toBe('before');
  expect(fs.readdirSync(folder).filter((name) => name.endsWith('.tmp'))).toEqual([]);
});

test.each([
  ['layout', 'explore', 'svg'],
  ['draft', 'explore', 'svg'],
  ['draft', 'explore', 'dot'],
  ['draft', 'run', 'latex'],
  ['draft', 'derive', 'svg'],
  ['draft', 'check', 'text'],
  ['draft', 'elaborate', 'json'],
])('Ctrl-C at the %s of %s as %s leaves the file as it was', (PRESS_AT, command, format) => {
  const file = write('kept.txt', 'before');
  const program = write('small.ggv', definitions(8));
  const preload = ['--require', path.join(__dirname, 'press-ctrl-c.cjs')];
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    [...preload, BIN, command, program, '--format', format, '-o', file],
    { encoding: 'utf8', env: { ...process.env, PRESS_AT }, timeout: 30_000, killSignal: 'SIGKILL' },
  );
  expect([status, stdout + stderr]).toEqual([3, expect.stringContaining('it was interrupted')]);
  expect(fs.readFileSync(file, 'utf8')).toBe('before');
  expect(fs.readdirSync(folder).filter((name) => name.endsWith('.tmp'))).toEqual([]);
});

test('a second Ctrl-C ends a command that cannot stop, as when nobody reads its output', async () => {
  expect(await interrupted(['derive', longTrees], [4000, 4500], false)).toMatchObject({
    signal: 'SIGINT',
  });
});

const withHeap = (megabytes: number, args: string[]) =>
  spawnSync(process.execPath, [`--max-old-space-size=${megabytes}`, BIN, ...args], {
    encoding: 'utf8',
  });

test.each([
  ['a search', ['explore', counter]],
  ['a run', ['run', growing]],
  [
    'reading',
    [
      'check',
      write(
        'long.ggv',
        repeat(200_000, (i) => `d${i} : int\nd${i} = ${i}\n`),
      ),
    ],
  ],
  ['typing', ['check', slowToType]],
  [
    'building a tree',
    [
      'derive',
      write(
        'wide.ggv',
        `${repeat(300, (i) => `let c${i},d${i} = new end! in\n`)}${repeat(300, (i) => `fork (close c${i}); wait d${i}`, '; ')}`,
      ),
    ],
  ],
])('%s stops cleanly as memory runs short', (_, args) => {
  const { status, stdout, stderr } = withHeap(96, args);
  expect([status, stdout + stderr]).toEqual([3, expect.stringContaining('memory ran short')]);
});

test.each([
  ['NODE_OPTIONS', [], '--max_old_space_size=96'],
  ['a flag that overrides NODE_OPTIONS', ['--max-old-space-size=96'], '--max-old-space-size=4096'],
  ['a value in quotes', [], '--max-old-space-size="64"'],
  ['a flag with one dash', ['-max-old-space-size=64'], ''],
  ['a large young generation', ['--max-heap-size=280', '--max-semi-space-size=64'], ''],
  ['a flag for the whole heap', ['--max-heap-size=160'], ''],
])('a search stops cleanly when the heap is limited by %s', (_, flags, NODE_OPTIONS) => {
  const { status, stdout } = spawnSync(process.execPath, [...flags, BIN, 'explore', counter], {
    encoding: 'utf8',
    env: { ...process.env, NODE_OPTIONS },
  });
  expect([status, stdout]).toEqual([3, expect.stringContaining('memory ran short')]);
});

test.each(['run', 'explore'])('%s refuses to print a value that doubles forty times', (command) => {
  const file = write('double.ggv', 'f n x = if n == 0 then x else f (n - 1) (x, x)\nmain = f 40 1');
  expect(withHeap(96, [command, file])).toMatchObject({
    status: 3,
    stderr: expect.stringContaining('too large to print'),
  });
});

test('a trace is not held in memory', () => {
  const file = path.join(folder, 'trace.txt');
  expect(
    withHeap(48, ['run', counter, '--trace', '--max-steps', '300000', '-o', file]).status,
  ).toBe(3);
  expect(fs.readFileSync(file, 'utf8')).toMatch(/\n300000\. E-[^]*step limit was reached/);
});

test('a loop runs in constant memory, and long trees are written in little', () => {
  expect(withHeap(32, ['run', counter, '--max-steps', '2000000']).stdout).toContain('step limit');
  const file = path.join(folder, 'trees.txt');
  expect(withHeap(64, ['derive', write('sixty.ggv', definitions(60)), '-o', file]).status).toBe(0);
  expect(fs.statSync(file).size).toBeGreaterThan(40e6);
});

test.each([
  [['step', write('large-ring.ggvi', ring(1000))], /no tree is built for more than 500/],
  [['derive', write('many.ggv', definitions(300))], /302 trees are too large to print/],
])('a limit that can be known at the start is refused before any output: %#', (args, message) => {
  expect(ggv(args)).toMatchObject({
    status: 3,
    stdout: '',
    stderr: expect.stringMatching(message),
  });
});
