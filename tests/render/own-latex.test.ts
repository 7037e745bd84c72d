import { ggv, scratch } from '../support/helpers';

const { write } = scratch();

function typeset(latex: string, ...flags: string[]) {
  const text = `symbol ⊞ [+] ${latex}\nsyntax\n  e ::= z | e ⊞ e | box e  @latex ${latex} #e\njudgment fine: e ok\nA\n  box z ⊞ z ok`;
  return ggv(['rules', '--rules', write('own.rules', text), '--format', 'latex', ...flags]);
}

test('LaTeX that only sets mathematics is used', () => {
  const { stdout, stderr } = typeset('\\mathbf{B}');
  expect([stdout.match(/\\mathbf\{B\}/g)!.length > 2, stderr]).toEqual([true, '']);
});

test.each([
  '\\input{notes}',
  '\\def\\x{notes}',
  '^^5cinput{notes}',
  '}notes{',
  '$notes$',
  '\\csname{notes}',
])('%s is left out, with a warning', (latex) => {
  const { status, stdout, stderr } = typeset(latex);
  expect([status, stdout.includes('notes')]).toEqual([0, false]);
  expect(stderr).toContain('--trust-latex');
});

test('--trust-latex uses it', () =>
  expect(typeset('\\mymacro', '--trust-latex')).toMatchObject({
    stdout: expect.stringContaining('\\mymacro'),
    stderr: '',
  }));

test('the LaTeX of Gradual GV needs no trust', () => {
  for (const flags of [[], ['--grammar']])
    expect(ggv(['rules', '--format', 'latex', ...flags]).stderr).toBe('');
});
