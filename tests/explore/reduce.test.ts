import { explore } from '../../semantics';
import { example, ok } from '../support/helpers';
import { patchSweep } from './patch-sweep';
import { sweep } from './reduction-sweep';

test('the reduced search reaches exactly the final states of the full one', () => {
  expect(sweep(60).smaller).toBeGreaterThan(5);
});

test('a deadlock is found', () => {
  expect(ok(explore(example('deadlock.ggv'), { reduce: true }))).toMatchObject({
    reduced: true,
    outcomes: [{ kind: 'deadlock' }],
  });
});

test('it needs neither the repaired rules nor a well-typed program', () => {
  for (const [text, options] of [
    [example('twins.ggv'), { rules: 'printed' }],
    [example('twins.ggv'), { rules: 'multi-shot' }],
    ['(nu c,d)(<send (1 + 1) c> | <(1 + 1) + true> | <receive d>)', { lang: 'ggvi' }],
  ] as const) {
    const [full, reduced] = [false, true].map((reduce) =>
      ok(explore(text, { ...options, reduce })),
    );
    expect(reduced).toMatchObject({ reduced: true, notes: [] });
    expect(reduced.states).toBeLessThan(full.states);
    expect(reduced.outcomes.map(({ kind }) => kind).sort()).toEqual(
      full.outcomes.map(({ kind }) => kind).sort(),
    );
  }
});

test('both sides of a race are followed, and a race elsewhere waits for it', () => {
  const race = (a: string) => `${a}<u>.0 | ${a}(x).x<${a}>.0 | ${a}(y).0`;
  // Each race goes one of two ways: 3 * 3 states in full, and 1 + 2 + 4 one after the other.
  for (const text of [
    `${race('a')} | ${race('b')}`.replace('b<u>', 'b<w>'),
    `(nu a)(${race('a')}) | (nu b)(${race('b')})`.replace('b<u>', 'b<w>'),
  ]) {
    const [full, reduced] = [false, true].map((reduce) =>
      ok(explore(text, { rules: 'pi', reduce })),
    );
    expect([full.states, full.outcomes.length, reduced.states, reduced.outcomes.length]).toEqual([
      9, 4, 7, 4,
    ]);
  }
});

test('an error is found though another thread loops', () => {
  const text =
    'spin : unit -> unit\nspin u = spin u\nmain = (nu c,d)(<spin ()> | <close ((\\x. x) c)> | <close d>)';
  expect(ok(explore(text, { lang: 'ggvi' })).errorStates).toBeGreaterThan(0);
  expect(ok(explore(text, { lang: 'ggvi', reduce: true })).errorStates).toBeGreaterThan(0);
});

test('a loop that was searched in full does not say that a step is left out', () => {
  const text = '<(\\x. x x) (\\x. x x)> | (nu c,d)(<(\\y. close y) c> | <(\\y. close y) d>)';
  const [full, reduced] = [false, true].map(
    (reduce) => ok(explore(text, { lang: 'ggvi', reduce })).loops?.[0].explanations,
  );
  expect(reduced).toEqual(full);
});

test('under generated patches it reaches the same final states, and an error if there is one', () => {
  const seen = patchSweep(12);
  expect(seen.smaller).toBeGreaterThan(5);
});

test.each([
  [{ rules: 'lambda' }, 'true', /has no processes/],
  [{ plain: true }, '1 + 1', /plain search/],
] as const)('with %j it searches in full and says so', (options, text, note) => {
  expect(ok(explore(text, { ...options, reduce: true }))).toMatchObject({
    reduced: false,
    notes: [expect.stringMatching(note)],
  });
});
