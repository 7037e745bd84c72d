import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { paperFixtures } from '../../semantics/api/fixtures';
import { latexDocument } from '../../semantics/render/latex';
import { MATH_SIGNS } from '../../semantics/render/latex-signs';
import { latexText } from '../../semantics/render/latex-terms';
import {
  AWKWARD_PROGRAM,
  calculusPath,
  exampleFiles,
  examplePath,
  ggv,
  scratch,
} from '../support/helpers';

const { folder, write } = scratch();

/** Compiles a document, and returns the text of its pages. Nothing may stick out of the page. */
function compile(latex: string) {
  write('page.tex', latex);
  const { status, stdout } = spawnSync(
    'pdflatex',
    ['-interaction=nonstopmode', '-halt-on-error', '-no-shell-escape', 'page.tex'],
    { cwd: folder, encoding: 'utf8' },
  );
  expect([status, stdout.match(/^!.*/m)?.[0]]).toEqual([0, undefined]);
  const overfull = [
    ...fs
      .readFileSync(path.join(folder, 'page.log'), 'latin1')
      .matchAll(/Overfull \\hbox \((\d+)/g),
  ].map((match) => Number(match[1]));
  // The margin is 2 cm, or 57 points.
  expect(overfull.filter((points) => points > 28)).toEqual([]);
  return spawnSync('pdftotext', ['page.pdf', '-'], { cwd: folder, encoding: 'utf8' }).stdout;
}

const standalone = (args: string[], input?: string) =>
  ggv([...args, '--format', 'latex', '--standalone'], input).stdout;

test.each(Array.from({ length: 14 }, (_, i) => i + 1))('Fig. %i', (figure) => {
  const text = compile(standalone(['rules', '--figure', String(figure)]))
    .toUpperCase()
    .replace(/\s/g, '');
  for (const { name } of ggv(['rules', '--figure', String(figure), '--json']).json())
    expect(text).toContain(name.toUpperCase());
  expect(text.length).toBeGreaterThan(40);
});

test.each(['printed', 'repaired'])('all the %s rules', (rules) => {
  expect(compile(standalone(['rules', '--rules', rules]))).toContain('CheckExpr');
});

test("the paper's statements, and a calculus with its grammar", () => {
  const text = compile(standalone(['rules', '--statements']));
  for (const { name } of ggv(['rules', '--statements', '--json']).json())
    expect(text).toContain(name);
  expect(compile(standalone(['rules', '--rules', 'tests/language/records.rules']))).toMatch(
    /::= top \| int[^]*determ/,
  );
});

test.each(exampleFiles)('the typing, the first steps and a run of %s', (file) => {
  const rules = file === 'erratum-unrestricted-pair.ggv' ? 'printed' : 'repaired';
  for (const command of ['derive', 'step', 'run'])
    expect(
      compile(standalone([command, examplePath(file), '--rules', rules, '--max-steps', '200']))
        .length,
    ).toBeGreaterThan(10);
});

test.each(exampleFiles.filter((file) => /^(compute|soc|end-to-end|video)/.test(file)))(
  'the brief trees of %s',
  (file) => {
    const pages = (command: string) =>
      compile(standalone([command, examplePath(file), '--brief'])).split('\f').length - 1;
    expect(pages('derive')).toBeLessThanOrEqual(file === 'compute-gradual.ggv' ? 3 : 6);
    expect(pages('step')).toBe(1);
  },
);

test("the paper's example judgments, as fragments in a document of the user's", () => {
  const examples = paperFixtures().filter(({ rule }) => rule === undefined);
  const fragments = examples.flatMap(({ holds = [], lang = 'ggve' }) =>
    holds.map((judgment) => ggv(['derive', judgment, '--lang', lang, '--format', 'latex']).stdout),
  );
  const preamble =
    '\\documentclass{article}\\usepackage[margin=2cm]{geometry}\\usepackage{amsmath,amssymb,mathpartir}\\begin{document}\\small';
  expect(fragments.filter((fragment) => !fragment.includes('\\inferrule'))).toEqual([]);
  compile(`${preamble}\n${fragments.join('\n')}\n\\end{document}`);
});

test('strings and names stay text', () => {
  for (const command of ['derive', 'explore']) {
    const text = compile(
      standalone(
        [command, '-'],
        AWKWARD_PROGRAM.replaceAll('s,d', 'αé₂,d').replace('; s}', '; αé₂}'),
      ),
    );
    expect(text).toContain('</script><b>');
    expect(text).toMatch(/% & &amp; \$ #/);
  }
});

test.each([
  ['lambda', `${'(\\g:bool -> bool. \\x:bool. g (g x)) ('.repeat(3)}\\y:bool. y)))`, true],
  ['pi', '((nu c)a<c>.c(z).z<z>.0) | a(y).y<hello>.0 | !b(x).0', false],
  [calculusPath('system-f'), '(ΛX. \\x:X. x) [∀Y. Y → Y] (ΛX. \\x:X. x)', true],
  [calculusPath('imp'), 'x := 2; while x do (x := x - 1)', false],
  [calculusPath('ccs'), '(a!.0 | a?.b_1!.0) ∖ a', false],
  [calculusPath('big-step'), '(\\x. x + x) (1 or 2)', false],
  [calculusPath('options'), 'try x = some red then 1 else none[int] ?? 2', true],
])('the rules, steps and runs of %s', (rules, program, isTyped) => {
  const commands = ['step', 'run', 'explore', ...(isTyped ? ['derive'] : [])];
  for (const args of [['rules'], ...commands.map((command) => [command, '-'])])
    expect(compile(standalone([...args, '--rules', rules], program)).length).toBeGreaterThan(10);
});

test('signs that mean something to TeX stay signs', () => {
  const formula = '(#p % $q ^ ~r) & (⟦¬p⟧ ⅋ ◇q ☃ (r _ p))';
  const text = compile(
    standalone(['derive', `${formula} ⊩ ${formula}`, '--rules', calculusPath('logic')]),
  );
  for (const sign of ['#', '%', '$', '&', 'U+2603']) expect(text).toContain(sign);
  expect(new Set(text.match(/U\+\w+/g))).toEqual(new Set(['U+2603', 'U+214B']));
});

test('every sign that has a name compiles', () => {
  const signs = [...MATH_SIGNS.keys()].map(latexText).join(' ');
  expect(compile(latexDocument([signs], true))).not.toContain('U+');
});

test.each(['repaired', 'pi', 'blame-calculus', calculusPath('fsub')])(
  'the grammar of %s',
  (rules) =>
    expect(compile(standalone(['rules', '--grammar', '--rules', rules]))).toMatch(
      /small-step[^]*reduction:/,
    ),
);

test.each(['blame-calculus', 'shift-reset'])('the rules of %s', (rules) =>
  expect(compile(standalone(['rules', '--rules', rules])).replace(/\s/g, '')).toMatch(/beta/i),
);
