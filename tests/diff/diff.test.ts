import fs from 'node:fs';
import path from 'node:path';
import { type ComparedRules, diff } from '../../semantics';
import { ok, problem, ROOT } from '../support/helpers';
import { unconvincing, witnessesIn } from './witnesses';

const read = (file: string) => fs.readFileSync(path.join(ROOT, file), 'utf8');
const patch = (text: string, base = 'lambda') => ({ text: `extends ${base}\n${text}` });
const compared = (first: ComparedRules, second: ComparedRules, inputs = 60) =>
  ok(diff(first, second, { seed: 1, inputs, onWarning: () => undefined }));

const WRONG_SND = 'E-Snd\n  snd (v, w) ⇝ v\n';
const SAME_APP = "T-App\n  Γ ⊢ f : T'    Γ ⊢ e : T → U    T = T'\n  ---\n  Γ ⊢ e f : U\n";

test.each([
  ['argument-unchecked', 'changed', 'T-App', 'typability'],
  ['missing-frame', 'removed', 'context-6', 'outcomes'],
  ['wrong-projection', 'changed', 'E-Snd', 'outcomes'],
])('%s has a program and a judgment that show it', (file, change, name, differs) => {
  const planted = { text: read(`tests/falsify/planted/${file}.rules`) };
  const result = compared('lambda', planted);
  expect(result).toMatchObject({
    ok: false,
    rules: [{ change, name, witnesses: [{ differs, illTyped: false }, { command: 'derive' }] }],
  });
  expect(unconvincing(result, 'lambda', planted)).toEqual([]);
});

test('a witness is shrunk to a pair of two different constants', () => {
  const [{ text }] = witnessesIn(compared('lambda', patch(WRONG_SND)));
  expect(['snd (true, false)', 'snd (false, true)']).toContain(text);
});

test('other names, another order of premises and ASCII are no difference', () => {
  const text = read('rules/examples/lambda.rules')
    .replace('Γ ⊢ e : T → U    Γ ⊢ f : T', 'Γ ⊢ f : T    Γ ⊢ e : T → U')
    .replace(/\be\b/g, 't')
    .replace('term t', 'expression t')
    .replaceAll('T-', 'Ty-')
    .replaceAll('→', '->');
  expect(compared('lambda', { text })).toMatchObject({ ok: true, rules: [], syntax: [], tried: 0 });
});

test.each([
  ['a reworded rule', SAME_APP],
  ['a redundant rule', 'E-Again\n  fst (true, w) ⇝ true'],
  [
    'a helper',
    'judgment first: first(e) = f\nFirst\n  first((v, w)) = v\nE-Fst\n  fst e ⇝ first(e)',
  ],
])('%s has no witness', (_, text) => {
  const result = compared('lambda', patch(text), 24);
  expect(witnessesIn(result)).toEqual([]);
  expect(result.tried - result.undecided).toBeGreaterThan(5);
});

test('a reworded rule is not blamed for a change beside it', () => {
  const { rules } = compared('lambda', patch(SAME_APP + WRONG_SND), 40);
  expect(rules.map(({ name, witnesses }) => [name, witnesses.length])).toEqual([
    ['T-App', 0],
    ['E-Snd', 2],
  ]);
});

test('a text that one set cannot read is said apart', () => {
  const swap = patch('syntax\n  term e ::= ... | #e\nT-Hash\n  Γ ⊢ #e : bool');
  expect(compared('lambda', swap)).toMatchObject({
    syntax: [{ change: 'added', kind: 'form' }],
    rules: [{ change: 'added', witnesses: [{ differs: 'reading' }, { differs: 'reading' }] }],
  });
});

test('unrelated calculi are called that', () => {
  expect(compared('lambda', 'pi')).toMatchObject({ ok: false, related: false });
});

test('bad arguments are problems', () => {
  expect(problem(diff('lambda', 7 as never)).message).toMatch(/second argument/);
  expect(problem(diff('repaired without pair', 'printed')).message).toMatch(/no repair `pair`/);
  expect(problem(diff('pi', 'pi', { seconds: -1 })).code).toBe('usage');
});
