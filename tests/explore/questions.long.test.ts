import { ALL_SEEN, questionSweep } from './question-sweep';

test('on many generated programs, each answer is that of a direct walk, and each schedule replays', () => {
  const seen = questionSweep(
    Number(process.env.GGV_SEED ?? 100),
    Number(process.env.GGV_COUNT ?? 75),
  );
  if (process.env.GGV_COUNT) console.log(seen);
  expect(ALL_SEEN.filter((what) => !(seen[what] > 10))).toEqual([]);
});
