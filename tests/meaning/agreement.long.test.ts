import { disagreementIn, emptyTally } from './agreement';

const first = Number(process.env.GGV_SEED ?? 1000);
const seconds = Number(process.env.GGV_SECONDS ?? 30);

test(
  'in many random calculi, both searches agree with a brute-force enumeration',
  () => {
    const tally = emptyTally();
    const end = Date.now() + 1000 * seconds;
    for (let seed = first; Date.now() < end; seed++)
      expect(disagreementIn(seed, tally)).toBeUndefined();
    expect(tally.yes).toBeGreaterThan(0);
    if (process.env.GGV_SECONDS) console.log(tally);
  },
  1000 * (seconds + 120),
);
