import { checkRules } from '../../semantics';
import { calculus, ggv, ok, scratch } from '../support/helpers';
import { quietly } from '../support/rule-text';

const { write } = scratch();

const SYNTAX = `syntax
  n ::= <integer>
  e ::= a | b | box e
judgment size: size(e) = n
judgment fine: e ok
Size-A
  size(a) = 1
Size-Box
  size(box e) = arith(size(e) + 1)
`;
const WHOLE = `${SYNTAX}Size-B\n  size(b) = 1\n`;

const findingsOf = (text: string) => ok(checkRules(quietly(text)));
const faultsOf = (text: string) =>
  findingsOf(text)
    .findings.filter(({ kind }) => kind !== 'shortcut-off')
    .map(({ kind, rules, form }) => [kind, form ?? rules.join()]);

test.each([
  ['nothing', WHOLE, []],
  ['a form that a function lacks', SYNTAX, [['missing-case', 'b']]],
  [
    'a last case for anything',
    `${WHOLE}Else\n  e != box e1\n  ---\n  size(e) = 0`,
    [
      ['overlap', 'Size-A,Else'],
      ['overlap', 'Size-B,Else'],
    ],
  ],
  ['no overlap where the results agree', `${WHOLE}Again\n  size(box a) = 2`, []],
  [
    'no overlap where the conditions differ',
    `${SYNTAX}Else\n  e != a    e != box e1\n  ---\n  size(e) = 0`,
    [],
  ],
  [
    'a contradiction',
    `${WHOLE}Never\n  e1 = e2    e1 != e2\n  ---\n  box e1 ok`,
    [['dead-rule', 'Never']],
  ],
  [
    'a premise with no rule',
    `${WHOLE}A\n  a ok\nB\n  box a ok\n  ---\n  b ok`,
    [['dead-rule', 'B']],
  ],
  ['a rule with no base case', `${WHOLE}Box\n  e ok\n  ---\n  box e ok`, [['dead-rule', 'Box']]],
  [
    'no dead rule in a coinductive cycle',
    `${WHOLE.replace('e ok', 'e ok @coinductive')}Loop\n  a ok\n  ---\n  a ok`,
    [],
  ],
])('finds %s', (_, text, faults) => {
  expect(faultsOf(text)).toEqual(faults);
  expect(findingsOf(text).ok).toBe(faults.length === 0);
});

test.each([
  ['n >= 10', 'n <= 10', [['overlap', 'A,B']]],
  ['n > 10', 'n <= 10', []],
  ['n > 5    n < 3', 'n > 3    n < 5', [['dead-rule', 'A']]],
  [
    'n < n',
    '1 > 2',
    [
      ['dead-rule', 'A'],
      ['dead-rule', 'B'],
    ],
  ],
])('of the integer conditions `%s` and `%s`', (first, second, faults) =>
  expect(
    faultsOf(
      `syntax\n  n ::= <integer>\njudgment sign: sign(n) = n'\nA\n  ${first}\n  ---\n  sign(n) = 1\nB\n  ${second}\n  ---\n  sign(n) = 0`,
    ),
  ).toEqual(faults),
);

test('a finding has its place, and does not count if it is meant', () => {
  expect(findingsOf(SYNTAX).findings[0]).toMatchObject({ judgment: 'size', line: 3, column: 13 });
  const meant = (reason: string) =>
    findingsOf(SYNTAX.replace('| b |', `| b @meant ${reason}\n    |`));
  expect(meant('it has none')).toMatchObject({ ok: true, findings: [{ meant: 'it has none' }] });
  expect([meant('size: none').ok, meant('fine: none').ok]).toEqual([true, false]);
});

test('a patch is told of each judgment that its new form lacks, and of the shortcuts that it loses', () => {
  const text = calculus('access-points').text.replace(/CI-NewAP[^]*?(?=CI-Accept)/, '');
  const { findings } = findingsOf(text);
  const lacking = findings.filter(({ form }) => form === 'newap S').map(({ judgment }) => judgment);
  expect(lacking).toContain('castInsertion');
  expect(lacking).not.toContain('externalTyping');
  expect(findings).toContainEqual(
    expect.objectContaining({
      kind: 'shortcut-off',
      message: expect.stringContaining('subsumption'),
    }),
  );
});

test('the status is 1 for a fault', () => {
  const statuses = [SYNTAX, WHOLE].map(
    (text) => ggv(['rules', '--check', '--rules', write('a.rules', text)]).status,
  );
  expect(statuses).toEqual([1, 0]);
});
