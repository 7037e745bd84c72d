import { spawn, spawnSync } from 'node:child_process';
import path from 'node:path';
import { BIN, ENV, ROOT, scratch } from '../support/helpers';

const { write } = scratch();
const bench = (file: string) => path.join(ROOT, 'tests/bench', file);
const node = (...args: string[]) =>
  spawnSync(process.execPath, args, { encoding: 'utf8', env: ENV });
const BIG_STEP = ['--rules', bench('peers/big-step.rules')];

test('a big step 100,000 calls deep fits a heap of 400 MB', () => {
  const { stdout } = node(
    '--max-old-space-size=400',
    BIN,
    'run',
    bench('workloads/deep-sum.lam'),
    ...BIG_STEP,
  );
  expect(stdout).toContain('5000050000');
});

test('where no code may be generated, the rules are interpreted', () => {
  const ggv = (...args: string[]) =>
    node('--disallow-code-generation-from-strings', BIN, ...args).stdout;
  expect(ggv('run', write('sum.lam', '(\\x. x + 1) 2'), ...BIG_STEP)).toContain('value 3');
  expect(ggv('explore', write('sum.ggv', '(\\x:int. x + 1) 2'))).toContain('value 3');
});

test('a slow path is announced on standard error while the command runs', async () => {
  const rules = write('any.rules', 'extends repaired\nR-Any\n  ⟨true⟩ | P ⟶ P\n');
  const child = spawn(
    process.execPath,
    [BIN, 'run', bench('workloads/church-5.ugv'), '--rules', rules],
    { env: ENV },
  );
  let [output, error] = ['', ''];
  child.stdout.on('data', (chunk) => (output += chunk));
  await new Promise<void>((resolve) => {
    child.stderr.on('data', (chunk) => (error += chunk).includes('slow path') && resolve());
    child.on('exit', () => resolve());
  });
  child.kill('SIGKILL');
  expect([output, error]).toEqual(['', expect.stringMatching(/note: slow path: rule R-Any/)]);
});

test('a library session lets go of a patch that has recursive types', () => {
  const script = `
    const { check } = require(${JSON.stringify(ROOT)});
    const program = 'type S = !(box int).S\\nmain = \\\\c:unit -> S. ()';
    const heapAfter = (from, to) => {
      for (let i = from; i < to; i++) {
        const text = 'extends repaired\\nsyntax\\n  T ::= ... | box T\\nM-Box' + i + '\\n  un(box T)';
        if (!check(program, { rules: { text } }).right.ok) throw new Error('ill typed');
      }
      gc();
      return process.memoryUsage().heapUsed;
    };
    const before = heapAfter(0, 60);
    console.log((heapAfter(60, 160) - before) / 100);`;
  const { stdout, stderr } = node('--expose-gc', '-e', script);
  expect([stderr, stdout]).toEqual(['', expect.stringMatching(/\d/)]);
  expect(Number(stdout)).toBeLessThan(15_000);
});
