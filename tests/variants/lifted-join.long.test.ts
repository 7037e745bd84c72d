import { conform } from '../../semantics';
import { lessPrecise } from '../../semantics/gradual-gv/hunt/blurring';
import { mainOf } from '../../semantics/gradual-gv/reading/program';
import { print } from '../../semantics/language/notation/layout';
import { ok } from '../support/helpers';
import { subjectOf, verdictsOn } from '../support/subjects';

/** How the first witness ends, or else whether any less precise version was judged. */
function verdict(text: string, rules: string) {
  let met = false;
  for (const each of verdictsOn('dynamic-gradual-guarantee', text, rules)) {
    if (typeof each === 'object' && 'message' in each)
      return each.message.replace(/.*` ends in /, '');
    met ||= each === true;
  }
  return met ? 'holds' : 'no evidence';
}

test('the fixtures of both rule files pass', () => {
  const { failures, table } = ok(conform({ rules: 'lazy-endpoints' }));
  expect(failures).toEqual([]);
  expect(table.map(({ cite }) => cite)).toEqual(
    expect.arrayContaining(['Section 4.4', 'Lazy endpoints']),
  );
});

describe('the dynamic guarantee', () => {
  const JOINS = 'if true then x else (x 0; \\y:int. ())';

  test('fails by the join of Fig. 10, and not by the lifted one', () => {
    const text = `(\\x:int -o unit. ${JOINS}) (\\_lin y:int. ()) 1`;
    expect([verdict(text, 'repaired'), verdict(text, 'lifted-join')]).toEqual(['blame', 'holds']);
  });

  test.each([
    'let c,d = new end! in let c = (c : end!) in fork (wait d); close c',
    'let c,d = new end! in fork (wait d); close c',
  ])('fails by a blurred `new`, unless casts on endpoints are lazy: %s', (text) => {
    expect([verdict(text, 'lifted-join'), verdict(text, 'lazy-endpoints')]).toEqual([
      'deadlock',
      'holds',
    ]);
  });

  // Only the less precise versions of `(1 : int) + 1` have this redex.
  const REDEX = '(N : int =p=> DYN) : DYN =q=> int';

  test.each([
    ['the value `1`', `Wrong\n  ${REDEX} --> 0`],
    ['a division by zero', `Wrong\n  ${REDEX} --> N / 0`],
    ['a run-time error', `Wrong\n  <E[${REDEX}]> error`],
    ['a stuck state', 'remove R-Collapse'],
    ['a loop that it cannot leave', `remove R-Collapse\nWrong\n  ${REDEX} --> ${REDEX}`],
  ])('fails if some run ends in %s', (ending, patch) => {
    expect(verdict('(1 : int) + 1', `repaired\n${patch}`)).toBe(ending);
  });

  const COIN = 'repaired\nCoin\n  if true then e else f --> f';

  test.each([
    ['two values', 'if true then (1 : int) else 2'],
    ['a value or a failure', 'if true then (1 : int) else 1 / 0'],
    // Blurred, it gets past the blame and ends in 2.
    ['a value or a blame', 'if true then 1 else (let x = ((true : DYN) : int) in 2)'],
  ])('allows for a precise program that ends in %s', (_, text) => {
    expect(verdict(text, COIN)).toBe('holds');
  });

  test('fails if such a program loses its value', () => {
    const text = 'if true then (1 : int) + 1 else 1 / 0';
    expect(verdict(text, `${COIN}\nremove R-Collapse`)).toBe('the value `2`');
  });

  test('compares values without their casts and cells', () => {
    expect(verdict('((((1 : int), \\x:int. x) : int *_lin (int -o int)) : DYN)', 'repaired')).toBe(
      'holds',
    );
  });

  test('takes a search that is cut off for no witness', () => {
    const counts = 'f : int -> int\nf n = f (n + 1)\nmain = if true then (1 : int) else f 0';
    expect(verdict(counts, COIN)).toBe('holds');
  });
});

test('every annotation is blurred, and the precision rules relate the results', () => {
  const subject = subjectOf(
    '(\\n:int. let c,d = new end! in fork (wait d); (\\x:end!. close (x : end!)) c) 1',
    'repaired',
  );
  const { body } = mainOf(subject.program);
  const versions = lessPrecise(subject, body);
  const texts = versions.map((version) => print(version).replace(/\s+/g, ' '));
  for (const change of ['\\n:DYN.', 'new DC', '\\x:DC.', '\\x:DYN.', '(x : DC)'])
    expect(texts).toContainEqual(expect.stringContaining(change));
  expect(texts.at(-1)).not.toMatch(/int|unit|end!/);
  const isAsPrecise = (a, b) => subject.facts.holds('termPrecision', a, b);
  expect(versions.filter((each) => !isAsPrecise(body, each))).toEqual([]);
  expect(isAsPrecise(versions.at(-1), body)).toBe(false);
});
