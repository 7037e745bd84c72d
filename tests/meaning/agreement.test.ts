import { disagreementIn, emptyTally } from './agreement';

test('in random calculi, both searches agree with a brute-force enumeration', () => {
  const tally = emptyTally();
  for (let seed = 12; seed < 22; seed++) expect(disagreementIn(seed, tally)).toBeUndefined();
  // The comparison says little unless most questions are settled, some each way.
  expect(Math.min(tally.yes, tally.no)).toBeGreaterThan(10 * tally.notKnown + 250);
  expect(tally).toMatchObject({ refused: 0, unsettled: 0 });
  expect(Math.min(tally.runs, tally.hypothesesMet)).toBeGreaterThan(0);
});
