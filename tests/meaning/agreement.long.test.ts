import { disagreementIn, emptyTally } from './agreement';

const first = Number(process.env.GGV_SEED ?? 1000);
const seconds = Number(process.env.GGV_SECONDS ?? 0);
/** Without a duration, so that the same calculi are tried on any machine. */
const CALCULI = 40;

test(
  'in many random calculi, both searches agree with a brute-force enumeration',
  () => {
    const tally = emptyTally();
    const end = Date.now() + 1000 * seconds;
    for (let seed = first; seconds > 0 ? Date.now() < end : seed < first + CALCULI; seed++)
      expect(disagreementIn(seed, tally)).toBeUndefined();
    expect(tally.yes).toBeGreaterThan(0);
    if (seconds > 0) console.log(tally);
  },
  1000 * (seconds + 170),
);
