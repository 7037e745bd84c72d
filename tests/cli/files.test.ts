import { check, explore } from '../../semantics';
import { decodeSource } from '../../semantics/language/input/source';
import { example, ggv, ok, problem, scratch } from '../support/helpers';

const { write } = scratch();
const clean = example('compute-wrong-arity.ggv');
const utf16 = (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le');
const decoded = (content: string | Buffer) => decodeSource(Buffer.from(content), 'file').text;

const variants: [string, (text: string) => string | Buffer][] = [
  ['a byte-order mark', (text) => `\ufeff${text}`],
  ['UTF-16', utf16],
  ['UTF-16, big-endian', (text) => utf16(text).swap16()],
  ['CRLF', (text) => text.replaceAll('\n', '\r\n')],
  ['CR', (text) => text.replaceAll('\n', '\r')],
  ['tabs', (text) => text.replace(/^ +/gm, '\t')],
  ['no final newline', (text) => text.trimEnd()],
  ['non-breaking spaces', (text) => text.replace(/(?<!\w) /g, '\u00a0')],
];
const programVariants: typeof variants = [
  [
    'Windows-1252 in a comment',
    (text) => Buffer.from(text.replace('operands', 'op\xe9randes \x93x\x94'), 'latin1'),
  ],
  ['typographic minus', (text) => text.replaceAll('-', '−')],
  ['an indented listing', (text) => text.replace(/^/gm, '    ')],
  ['a ligature', (text) => text.replace('serveOp n', 'ﬁle n').replaceAll('serveOp', 'file')],
  ['Greek and subscripts', (text) => text.replaceAll('serveOp', 'σ₂').replaceAll(/\bv\b/g, 'ℓ₂')],
  [
    'primes of both kinds',
    (text) =>
      text
        .replace('let y,c', 'let y′,c')
        .replace(/y$/m, (last, at) => (at > 500 ? "y'" : last))
        .replace(/^ {2}y$/m, "  y'"),
  ],
  [
    'composed and decomposed accents',
    (text) => text.replace('dynServer c', 'cafe\u0301 c').replaceAll('dynServer', 'caf\u00e9'),
  ],
];

test.each([...variants, ...programVariants])(
  'a program with %s gives the same result, and the same lines',
  (_, vary) => {
    const { states, outcomes } = ok(explore(decoded(vary(clean))));
    expect([
      states,
      outcomes[0].blames,
      outcomes[0].explanations[0].places.map(({ line }) => line),
    ]).toEqual([ok(explore(clean)).states, [['~l2', 'l7']], [8, 17]]);
  },
);

test.each([
  ...variants,
  ['typographic quotes', (text: string) => text.replace(/"([^"]*)"/g, '“$1”')] as const,
])('JSON with %s verifies', (name, vary) => {
  const tree = JSON.stringify(
    { rule: 'S-Base', conclusion: 'int <: int', premises: [] },
    undefined,
    2,
  );
  expect(ggv(['verify', write(`${name}.json`, vary(`${tree}\n`))]).status).toBe(0);
});

test.each([
  [Buffer.from('"caf\xe9 \x80"', 'latin1'), '"caf\\u00e9 \\u20ac"'],
  ['“a − b’s”', '"a \\u2212 b\\u2019s"'],
])('the text of a string is kept: %s', (content, value) => {
  expect(ok(explore(decoded(content))).outcomes[0].values).toEqual([value]);
});

test('a column counts characters as they are seen', () => {
  expect(problem(check('let e\u0301𝑥 = 1 in\u00a0é𝑥 + true'))).toMatchObject({
    line: 1,
    column: 20,
  });
});

test('a path may have spaces, and its extension picks the language', () => {
  expect(ggv(['check', write('my program.ugv', '1')]).stdout).toBe('DYN\n');
  expect(ggv(['check', write('my program.txt', '1')]).stdout).toBe('int\n');
  expect(ggv(['check', '-', '--lang', 'uni'], '1').stdout).toBe('DYN\n');
});

test.each(['constructor', '__proto__', 'toString', 'type', 'value'])(
  '%s is an ordinary name',
  (name) => {
    const program = `type T${name} = +{${name}: end!}\n${name} : T${name} -> unit\n${name} ${name} = close (select ${name} ${name})\nmain = let c,d = new T${name} in fork (${name} c); case d of {${name}: ${name}. wait ${name}; 1}`;
    if (name === 'type')
      expect(ok(explore('let type = 1 in type')).outcomes[0].values).toEqual(['1']);
    else expect(ok(explore(program)).outcomes[0].values).toEqual(['1']);
  },
);
