import { Comparison, Tally } from './compare';
import { fixedContestants } from './contestants';

export function expectAgreement(tally: Tally) {
  expect(tally.disagreements).toEqual([]);
  const { derivable, successors, runSteps, states, trees, undecided, derive, step } = tally;
  expect(Math.min(derivable, successors, runSteps, states, trees)).toBeGreaterThan(5);
  expect(undecided).toBeLessThan(derive + step);
}

export function expectGroupAgrees(group: string, rounds: number) {
  const tally = new Tally();
  for (const [i, contestant] of fixedContestants[group]().entries())
    for (let k = 0; k < rounds; k++) new Comparison(contestant, tally).round(100 * i + k);
  expectAgreement(tally);
}
