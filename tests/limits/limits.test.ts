import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { rules } from '../../semantics';
import { BIN, ggv, ok, ROOT, scratch } from '../support/helpers';

const { write } = scratch();
const repeat = (count: number, part: (i: number) => string) =>
  Array.from({ length: count }, (_, i) => part(i)).join('');
const workload = path.join(ROOT, 'tests/bench/workloads/pairs-200.ggv');
// A third of the usual stack, so this depth is as hard as 10,000 and costs a third of the time.
const DEEP = 3_400;
const shallow = (args: string[], input?: string) =>
  spawnSync(process.execPath, ['--stack-size=328', BIN, ...args], { input, encoding: 'utf8' });

test.each([
  ['lets', `let x = 0 in ${repeat(DEEP, () => 'let x = x + 1 in\n')}x`, 'int'],
  ['parentheses', `${'('.repeat(DEEP)}1${')'.repeat(DEEP)}`, 'int'],
  ['pairs', `let p = ${'(1, '.repeat(DEEP)}1${')'.repeat(DEEP)} in 1`, 'int'],
  ['sums', `0${' + 1'.repeat(DEEP)}`, 'int'],
  ['a protocol', `let f = \\c:${'!int.'.repeat(DEEP)}end!. (c : DC) in 1`, 'int'],
])('deep %s overflow no stack', (_, program, type) => {
  const file = write('deep.ggv', program);
  const internal = shallow(['elaborate', file]).stdout;
  expect(shallow(['check', '-', '--lang', 'ggvi'], internal).stdout).toBe(`${type}\n`);
  expect(shallow(['run', file]).status).toBe(0);
});

test.each([
  ['nesting', ['check', write('nested.ggv', '('.repeat(200_000))], /nested more than 50000 deep/],
  ['file size', ['check', write('large.ggv', Buffer.alloc(17 << 20, ' '))], /larger than 16 MiB/],
  [
    'tree size',
    ['derive', write('tall.ggv', `${'();'.repeat(3000)}1`)],
    /tree is more than 1000 deep/,
  ],
  [
    'steps',
    ['run', write('loop.ggv', 'f : int -> int\nf n = f (n + 1)\nmain = f 0'), '--max-steps', '100'],
    /step limit was reached after 100 steps/,
  ],
  [
    'states',
    ['explore', workload, '--max-states', '100'],
    /incomplete: the limit of 100 states.*--reduce/,
  ],
])('past the limit on %s the status is 3', (_, args, message) => {
  const { status, stdout, stderr } = ggv(args);
  expect([status, stdout + stderr]).toEqual([3, expect.stringMatching(message)]);
});

test('type names that double thirty times', () => {
  const types = `type T0 = int\n${repeat(30, (i) => `type T${i + 1} = T${i} * T${i}\n`)}`;
  expect(
    ggv(
      ['run', '-'],
      `${types}f : T30 -> DYN\nf x = x\nmain = let g = (f : DYN) in let h = (g : T30 -> T30) in 1`,
    ).stdout,
  ).toMatch(/value 1/);
  expect(ggv(['check', '-'], `${types}main = \\x:T30. x`)).toMatchObject({
    status: 3,
    stderr: expect.stringMatching(/too large to print/),
  });
});

test.each([
  ['T * T <~ U', 'T <~ U', ['check', write('app.ggv', '(\\x:int. x) true')]],
  ['(e, e) --> f', 'e --> f', ['run', write('sum.ggv', '1 + 1')]],
])('a rule that loops on %s ends with its name', (premise, conclusion, args) => {
  const file = write(
    'loop.json',
    JSON.stringify([...ok(rules()), { name: 'Again', premises: [premise], conclusion }]),
  );
  expect(ggv([...args, '--rules', file])).toMatchObject({
    status: 3,
    stderr: expect.stringContaining('Again'),
  });
});

test('no text in a rule file is run', () => {
  const code = "'); process.exit(42); ('${process.exit(42)}*/";
  const named = ok(rules()).map((rule) =>
    rule.name === 'E-Binary'
      ? { ...rule, name: code.replaceAll(' ', ''), explain: code, source: code }
      : rule,
  );
  expect(
    ggv(['run', '-', '--rules', write('named.json', JSON.stringify(named))], '1 + 1').status,
  ).toBe(0);
  expect(
    ggv(
      [
        'run',
        '-',
        '--rules',
        write('code.json', JSON.stringify([{ name: 'A', conclusion: code }])),
      ],
      '1',
    ).status,
  ).toBe(2);
});
