// The folder 2e9afe3 was written by a build of that commit. Add to it, but never regenerate it.
// Of a hunt it keeps only verdicts, since the inputs that are generated may change.
import path from 'node:path';
import * as library from '../../semantics';
import { ok } from '../support/helpers';
import { promised, release, testCommands } from './promises';

const pinned = release('2e9afe3');
const { text, stored, command } = pinned;
const names = stored('names.json');
const ruleFiles = stored('rule-files.json');

// One object for each file, so that the library loads it once.
const ruleTexts = new Map<string, library.RuleText>(
  ruleFiles.map(({ file, extends: others = [] }) => {
    const files = others.map((name) => [name, text(path.join(path.dirname(file), name))]);
    return [file, { text: text(file), file, files: Object.fromEntries(files) }];
  }),
);

/** In stored arguments, `$text`, `$json` and `$rules` stand for a file read in that way. */
function withFiles(args: unknown[]) {
  return JSON.parse(JSON.stringify(args), (_, value) => {
    if (value?.$text) return text(value.$text);
    if (value?.$json) return stored(value.$json);
    return value?.$rules ? ruleTexts.get(value.$rules) : value;
  });
}

describe('rule files', () => {
  // Most rules are in several files, so a file lists its own by their place in this list.
  const objects = stored('rule-objects.json');

  test.each(ruleFiles)('$file opens whole', ({ file, whole, rules, removes = [] }) => {
    const now = ok(library.rules({ rules: ruleTexts.get(file) }));
    const then = rules.map((index) => objects[index]);
    const named = (name: string) => now.find((rule) => rule.name === name);
    // What a patch extends may gain rules.
    expect(whole ? now : then.map(({ name }) => named(name))).toMatchObject(then);
    expect(removes.filter(named)).toEqual([]);
  });

  test.each(Object.keys(names.rules))('%s has its rules by name', (rules: library.RuleSetName) => {
    expect(ok(library.rules({ rules })).map(({ name }) => name)).toEqual(
      expect.arrayContaining(names.rules[rules]),
    );
  });
});

describe('the library', () => {
  test('has its exports', () => {
    const now = Object.entries(library).map(([name, value]) => [name, typeof value]);
    expect(Object.fromEntries(now)).toMatchObject(names.exports);
    expect(library.FORMAT_VERSION).toBeGreaterThanOrEqual(1);
  });

  test.each(
    stored('calls.json').map((row) => [
      row.call,
      JSON.stringify(row.args).slice(1, -1).slice(0, 120),
      row,
    ]),
  )('%s(%s)', (_, __, { call, args, result }) => {
    expect(library[call](...withFiles(args))).toMatchObject(promised(result) as object);
  });

  test.each(stored('calculus-calls.json'))('$file: $method %#', (call) => {
    const { language, rules } = stored(call.file);
    const calculus = ok(library.defineCalculus(language, rules, call.shared));
    expect(ok(calculus[call.method](...call.args))).toMatchObject(promised(call.result) as object);
  });
});

describe('the command line', () => {
  testCommands(pinned);

  test('lists its statements', () => {
    const { statements } = JSON.parse(command('falsify', '--list', '--json').stdout);
    expect(statements.map(({ name }) => name)).toEqual(expect.arrayContaining(names.statements));
  });

  test.each(stored('flags.json').map((row) => [['ggv', ...row.words].join(' '), row]))(
    '%s offers its flags and their choices',
    (_, { words, flags }) => {
      const entries = command(...words, '--help').stdout.split(/\n(?= {2}-)|\n\n/);
      const offered = entries
        .filter((entry) => entry.startsWith('  -'))
        .flatMap((entry) => {
          const spellings =
            entry
              .trim()
              .split('  ')[0]
              .match(/--?[\w-]+/g) ?? [];
          return spellings.map((flag) => [flag, entry.match(/[\w-]+/g)]);
        });
      const expected = Object.entries<string[]>(flags).map(([flag, choices]) => [
        flag,
        expect.arrayContaining(choices),
      ]);
      expect(Object.fromEntries(offered)).toMatchObject(Object.fromEntries(expected));
    },
  );
});
