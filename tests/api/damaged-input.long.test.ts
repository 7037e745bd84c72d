import fs from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import * as library from '../../semantics';
import { ok, problem, ROOT } from '../support/helpers';

const { check, defineCalculus, verify } = library;
const leaf = { rule: 'S-Base', conclusion: 'int <: int' };

describe('a calculus as objects', () => {
  const numbers = {
    spellings: [],
    reserved: [],
    sorts: [{ name: 'Number', description: 'a number', stems: ['a', 'b', 'c'] }],
    forms: [{ sort: 'Number', op: 'zero', notation: 'Z' }],
    judgments: [
      { name: 'one', notation: 'even a', modes: ['i'] },
      { name: 'three', notation: 'a + b = c', modes: ['iio'] },
    ],
  };

  test.each([
    [numbers, [{ name: 'A', conclusion: 'even Z' }], /rules\[0\]\.premises is missing/],
    [
      { ...numbers, forms: [{ ...numbers.forms[0], levle: 1 }] },
      [],
      /language\.forms\[0\].*`level`/,
    ],
    ...[[], ['io'], ['x']].map((modes): [object, never[], RegExp] => [
      { ...numbers, judgments: [{ ...numbers.judgments[0], modes }] },
      [],
      /judgment one needs `modes`/,
    ]),
    [{ ...numbers, forms: [{ ...numbers.forms[0], notation: '' }] }, [], /is empty/],
    [{ ...numbers, sorts: undefined }, [], /language\.sorts is missing/],
  ])('is refused with the path: %#', (grammar, list, message) => {
    expect(problem(defineCalculus(grammar as never, list as never)).message).toMatch(message);
  });

  test.each(['one', 'three'])('has no steps by the judgment of %s slots', (name) => {
    expect(problem(ok(defineCalculus(numbers, [])).explore(name, 'Z')).code).toBe('usage');
  });

  test('gives a Left for options that throw', () => {
    const { proxy, revoke } = Proxy.revocable({}, {});
    revoke();
    const hostile = {
      get plain(): boolean {
        throw proxy;
      },
    };
    for (const options of [proxy, hostile, new Map()])
      expect(ok(defineCalculus(numbers, [])).derive('even Z', options as never)._tag).toBe('Left');
  });

  test('with any one value damaged is loaded or refused, but is no fault of ours', () => {
    const whole = fs.readFileSync(path.join(ROOT, 'tests/calculi/lambda.json'), 'utf8');
    const damaged = (index: number, value: unknown) => {
      let count = 0;
      return JSON.parse(whole, (key, old) => (key && count++ === index ? value : old));
    };
    const faults = [undefined, 'x', [], 0].flatMap((value) =>
      Array.from({ length: 250 }, (_, index) => damaged(index, value))
        .map((each) => defineCalculus(each.language, each.rules, { onWarning() {} }))
        .flatMap((result) =>
          result._tag === 'Left' && result.left.code === 'fault' ? [result.left.message] : [],
        ),
    );
    expect(faults).toEqual([]);
    ok(defineCalculus(JSON.parse(whole).language, JSON.parse(whole).rules));
  });
});

describe('no public function throws', () => {
  const anything = fc.anything({ withBigInt: true, withMap: true, withNullPrototype: true });
  const keys = [
    'rules',
    'without',
    'lang',
    'file',
    'program',
    'only',
    'figure',
    'fixtures',
    'seed',
  ];
  const options = fc.oneof(
    anything,
    fc.dictionary(fc.constantFrom(...keys), anything, { minKeys: 1 }),
  );
  beforeAll(() => void jest.spyOn(process, 'emitWarning').mockImplementation());

  test.each([
    'check',
    'elaborate',
    'run',
    'step',
    'explore',
    'derive',
    'deriveProgram',
    'verify',
    'defineCalculus',
  ])('%s, whatever it is given', (name) => {
    const property = fc.property(fc.oneof(anything, fc.constant('1')), options, (first, second) => {
      expect(library[name](first, second).left?.code).not.toBe('fault');
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
  });

  test.each(['rules', 'conform', 'falsify'])('%s, on options of the wrong type', (name) => {
    for (const given of [1, 'x', [], { rules: 1 }, { rules: [null] }, { seconds: -1 }])
      expect(problem(library[name](given)).kind).toBe('input');
  });

  test('a tree that contains itself, and a getter that throws', () => {
    const loop = { ...leaf, premises: [] as never[] };
    loop.premises.push(loop as never);
    expect(problem(verify(loop)).message).toMatch(/contains itself/);
    const options = Object.defineProperty({}, 'file', { get: () => JSON.parse('{') });
    expect(check('1', options)).toMatchObject({ left: { kind: 'limit', code: 'fault' } });
  });
});
