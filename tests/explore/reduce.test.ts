import { explore } from '../../semantics';
import { example, ok } from '../support/helpers';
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

test.each([
  ['other rules', example('twins.ggv'), { rules: 'printed' }, /rules are not the repaired ones/],
  [
    'an ill-typed term',
    '(nu c,d)(<send 1 c> | <1 + true> | <receive d>)',
    { lang: 'ggvi' },
    /not known to be well typed/,
  ],
] as const)('with %s it searches in full and says so', (_, text, options, note) => {
  const result = ok(explore(text, { ...options, reduce: true }));
  expect(result).toMatchObject({
    reduced: false,
    states: ok(explore(text, options)).states,
    notes: [expect.stringMatching(note)],
  });
});
