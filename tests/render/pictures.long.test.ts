import { dotString, dotTooltip } from '../../semantics/render/escapes';
import { latexText } from '../../semantics/render/latex-terms';
import { AWKWARD, AWKWARD_PROGRAM, examplePath, ggv } from '../support/helpers';

const unescape = (xml: string) =>
  xml
    .replace(/&#(\d+);|&(\w+);/g, (_, code, name) =>
      code ? String.fromCharCode(code) : { lt: '<', gt: '>', amp: '&', quot: '"' }[name],
    )
    .replaceAll('\u00a0', ' ');
const texts = (svg: string) =>
  [...svg.matchAll(/<text[^>]*>([^<]*)<\/text>/g)].map((match) => unescape(match[1]));

test.each(['derive', 'step', 'explore', 'run'])(
  'the SVG of %s keeps strings and names as text',
  (command) => {
    const program = command === 'step' ? `(${JSON.stringify(AWKWARD)}, 1 + 1)` : AWKWARD_PROGRAM;
    const { status, stdout } = ggv([command, '-', '--format', 'svg'], program);
    expect(status).toBe(0);
    expect(stdout).not.toMatch(/<\/script|<b>/);
    expect(texts(stdout).join('\n')).toContain(JSON.stringify(AWKWARD).slice(0, 50));
  },
);

test.each([
  ['derive', 'svg'],
  ['step', 'svg'],
  ['run', 'svg'],
  ['explore', 'svg'],
  ['explore', 'dot'],
])('%s as %s shows what XML forbids as escapes', (command, format) => {
  const string = '"\\uffff \\ufffe \\u0000 \\u001b \\ud800 \\u0085"';
  const program = `let c,d = new !string.end! in fork (close (send ${string} c)); let s,d = receive d in wait d; s`;
  const { status, stdout } = ggv([command, '-', '--format', format], program);
  expect([status, stdout.match(/(?![\n\t])[\p{Cc}\ufffd-\uffff]/gu)]).toEqual([0, null]);
  expect(stdout).toContain('\\uffff');
});

test('LaTeX text escapes each special character', () => {
  expect(latexText('a_b%c&d\\e#{$}~^é★☃')).toBe(
    'a\\_b\\%c\\&d\\textbackslash{}e\\#\\{\\$\\}\\textasciitilde{}\\textasciicircum{}é\\ensuremath{\\star}{[}U+2603{]}',
  );
});

test('a graph has an edge for each transition, named by rule, and marks final states by shape and word', () => {
  const { stdout } = ggv(['explore', examplePath('race.ggvi'), '--format', 'dot']);
  expect(stdout.match(/^ {2}s\d+ -> s\d+ .*label=" [ER]-\w+"/gm)).toHaveLength(71);
  expect(stdout.match(/label="blame ~p [qr]".*shape=octagon/g)).toHaveLength(2);
});

test('folding joins a chain of forced steps', () => {
  const { stdout } = ggv(['explore', examplePath('deadlock.ggv'), '--format', 'dot', '--fold']);
  expect(stdout.match(/^ {2}s\d+ -> .*/gm)).toEqual([
    expect.stringContaining('tooltip="R-New E-PairDest R-New E-PairDest R-Fork E-Seq"'),
  ]);
});

test('a sequence chart has a lane for each thread, an arrow for each message, and the blame', () => {
  const { status, stdout } = ggv([
    'run',
    examplePath('compute-wrong-arity.ggv'),
    '--format',
    'svg',
  ]);
  expect(status).toBe(1);
  expect(texts(stdout).slice(0, 6)).toEqual([
    'thread 1',
    'thread 2',
    'fork',
    'select neg',
    'send 3',
    'blame ~l2 l7',
  ]);
});

test.each(['derive', 'step', 'explore', 'elaborate'])(
  '%s --ascii prints ASCII within 100 columns',
  (command) => {
    const { stdout } = ggv(
      [command, '-', '--ascii'],
      'let c,d = new !int.!int.!int.end! in fork (close (send 1 (send 2 (send 3 (c : DC))))); let x,d = receive (d : DYN) in wait d',
    );
    expect(stdout).toMatch(/^([ -~]{0,100}\n)+$/);
  },
);

const dotStrings = (dot: string) => dot.match(/"(?:[^"\\]|\\[^])*"/g) ?? [];
const longestIn = (dot: string) => Math.max(...dotStrings(dot).map((s) => Buffer.byteLength(s)));

test.each([
  ['&', '&amp;', '&amp;amp;'],
  ['\\', '\\\\', '\\\\\\\\'],
  ['"', '\\"', '\\"'],
  ['\0', '\\\\u0000', '\\\\\\\\u0000'],
  ['😀', '😀', '😀'],
])('a long DOT string of %j is joined from pieces of whole characters', (sign, once, twice) => {
  for (const [write, escaped] of [
    [dotString, once],
    [dotTooltip, twice],
  ] as const) {
    const dot = write(`a${sign.repeat(20_000)}`);
    const pieces = dotStrings(dot);
    expect(pieces.join(' + ')).toBe(dot);
    expect(longestIn(dot)).toBeLessThan(16_384);
    expect(pieces.map((piece) => piece.replaceAll(escaped, '').length)).toEqual(
      pieces.map((_, i) => (i === 0 ? 3 : 2)),
    );
    expect(dot.split(escaped)).toHaveLength(20_001);
  }
});

test.each([
  ['a long chain', 'f : int -> int\nf x = if x == 0 then 0 else f (x - 1)\nmain = f 600'],
  ['a string of ampersands', `("${'&'.repeat(20_000)}", 1 + 1)`],
  ['a string of emoji', `("${'😀'.repeat(20_000)}", 1 + 1)`],
  ['the same, one place on', `("a${'😀'.repeat(20_000)}", 1 + 1)`],
])('the graph of %s has no string that Graphviz 2.43 refuses', (_, program) => {
  const args = ['explore', '-', '--fold', '--show', 'terms', '--format', 'dot'];
  const { status, stdout } = ggv(args, program);
  expect([status, stdout.match(/\\ud83d/)]).toEqual([0, null]);
  expect(longestIn(stdout)).toBeLessThan(16_384);
});
