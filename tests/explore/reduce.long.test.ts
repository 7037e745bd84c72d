import { patchSweep } from './patch-sweep';
import { sweep } from './reduction-sweep';

test('the reduced search reaches exactly the final states of the full one', () => {
  const seen = sweep(900);
  expect(seen.compared).toBeGreaterThan(850);
  expect(Object.entries(seen).filter(([, count]) => count < 5)).toEqual([]);
});

test('so it does under generated patches, whose rules change the outcomes', () => {
  const seen = patchSweep(Number(process.env.GGV_PATCHES ?? 120));
  expect(Object.entries(seen).filter(([, count]) => count < 10)).toEqual([]);
});
