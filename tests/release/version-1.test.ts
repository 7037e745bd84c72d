// The folder version-1 was written by a build of 0779e2f. Add to it, but never regenerate it.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import * as library from '../../semantics';
import { BIN, ENV, ok } from '../support/helpers';

const folder = path.join(__dirname, 'version-1');
const stored = (file: string) => JSON.parse(fs.readFileSync(path.join(folder, file), 'utf8'));

/** A later release may add fields, reword its prose, and add rules. */
function promised(value: unknown, field = ''): unknown {
  if (['message', 'reason'].includes(field)) return expect.any(String);
  if (field === 'notes') return expect.any(Array);
  if (field === 'unusedRules' || field === 'unfiredRules')
    return expect.arrayContaining(value as string[]);
  if (Array.isArray(value)) return value.map((item) => promised(item));
  if (typeof value !== 'object' || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, promised(part, key)]));
}

test.each(stored('commands.json').map((row) => [row.words.join(' '), row]))(
  'ggv %s --json',
  (_, { words, status, output }) => {
    const now = spawnSync(process.execPath, [BIN, ...words, '--json'], {
      cwd: folder,
      encoding: 'utf8',
      env: ENV,
    });
    expect(JSON.parse(now.stdout)).toMatchObject(promised(output) as object);
    expect(now.status).toBe(status);
  },
);

test('the rule file opens whole, and each of its rules still has that name', () => {
  const rules = stored('rules.json');
  expect(ok(library.rules({ rules }))).toEqual(rules);
  expect(ok(library.rules()).map(({ name }) => name)).toEqual(
    expect.arrayContaining(rules.map(({ name }) => name)),
  );
});

test('its printed C-ExtrudeRef, which has no avoidsCapture, still captures nothing', () => {
  const axiom = stored('printed-extrusion.json')[0];
  const withAxiom = (rule) => ({
    lang: 'ggvi' as const,
    rules: stored('rules.json').map((each) => (each.name === rule.name ? rule : each)),
  });
  // The bound a is locked and the free one is not, so nothing can step.
  const program = '((nu a)(a |-> locked p | <\\x. a>)) | <a : DYN =q=> int>';
  expect(ok(library.step(program, withAxiom(axiom)))).toMatchObject({
    complete: true,
    reductions: [],
  });
  const unmarked = ok(library.step(program, withAxiom({ ...axiom, avoidsCapture: false })));
  expect(unmarked.complete).toBe(false);
});

test.each(stored('calculus-calls.json'))('a custom calculus: $method %#', (call) => {
  const { language, rules } = stored('calculus.json');
  const calculus = ok(library.defineCalculus(language, rules));
  expect(ok(calculus[call.method](...call.args))).toMatchObject(promised(call.result) as object);
});

test('the library has its exports', () => {
  const names =
    'FORMAT_VERSION check conform defineCalculus derive deriveProgram elaborate explore falsify rules run step verify';
  expect(Object.keys(library)).toEqual(expect.arrayContaining(names.split(' ')));
});
