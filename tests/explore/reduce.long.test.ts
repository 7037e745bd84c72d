import { sweep } from './reduction-sweep';

test('the reduced search reaches exactly the final states of the full one', () => {
  const seen = sweep(900);
  expect(seen.compared).toBeGreaterThan(850);
  expect(Object.entries(seen).filter(([, count]) => count < 5)).toEqual([]);
});
