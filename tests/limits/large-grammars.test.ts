import { endOf, refusalOf } from '../support/rule-text';

const range = (count: number) => Array.from({ length: count }, (_, i) => i);
const word = (i: number) =>
  `s${[...String(i)].map((digit) => 'abcdefghij'[Number(digit)]).join('')}`;

const withForms = (count: number) =>
  `syntax\n  e ::= z\n${range(count - 1)
    .map((i) => `    | ${i % 2 ? `e k${word(i)} e` : `k${word(i)}(e, e)`}`)
    .join('\n')}
judgment step: e --> e'\nLast\n  k${word(count - 2)}(e1, e2) --> e2`;

const withSorts = (count: number) =>
  `syntax\n${range(count)
    .map((i) => `  ${word(i)} ::= ${i + 1 < count ? word(i + 1) : 'z'} | k${word(i)} ${word(i)}`)
    .join('\n')}
judgment step: sa --> sa'\nDrop\n  ksa sa --> sa`;

test('as many forms as are allowed load', () =>
  expect(endOf(withForms(5000), `k${word(4998)}(z, z ksb z)`)).toBe('normal-form z ksb z'));

test('100 nested sorts load', () => expect(endOf(withSorts(100), 'ksa z')).toBe('normal-form z'));

test.each([
  [withForms(5002), 5002, '5000 forms'],
  [withSorts(501), 502, '500 productions'],
])('more are refused at the first that is too many (%#)', (text, line, limit) =>
  expect(refusalOf(text)).toMatchObject({ line, message: expect.stringContaining(limit) }),
);
