import { steppingSweep } from './stepping-sweep';

test('under generated small-step rules, compiled code takes the steps of the plain search', () => {
  const count = Number(process.env.GGV_CALCULI ?? 24);
  const { steps, searches } = steppingSweep(Number(process.env.GGV_SEED ?? 100), count);
  expect(steps).toBeGreaterThan(10 * count);
  expect(searches).toBeGreaterThan(count / 2);
});
