import { emptyTally, roundTripFault } from './round-trip-sweep';

const first = Number(process.env.GGV_SEED ?? 1000);
const seconds = Number(process.env.GGV_SECONDS ?? 15);

test(
  'what is printed reads back, in random calculi',
  () => {
    const tally = emptyTally();
    const end = Date.now() + 1000 * seconds;
    for (let seed = first; Date.now() < end; seed++)
      expect(roundTripFault(seed, tally)).toBeUndefined();
    expect(tally.terms).toBeGreaterThan(0);
    if (process.env.GGV_SECONDS) console.log(tally);
  },
  1000 * (seconds + 60),
);
