// A slice of `npm run compare`.
import { Theory } from '../../semantics/language/theory';
import { FastEngine } from '../../semantics/search/engine';
import { definition, patched } from '../support/edits';
import { Comparison, Tally } from './compare';
import { fixedContestants, mutantContestants } from './contestants';

function expectAgreement(tally: Tally) {
  expect(tally.disagreements).toEqual([]);
  const { derivable, successors, runSteps, states, trees, undecided, derive, step } = tally;
  expect(Math.min(derivable, successors, runSteps, states, trees)).toBeGreaterThan(5);
  expect(undecided).toBeLessThan(derive + step);
}

test.each([
  ['paper', 4],
  ['edits', 1],
  ['pi-calculus', 1],
  ['lambda calculus', 30],
  ['imperative language', 30],
])('the shortcuts agree with the plain search: %s', (group, rounds) => {
  const tally = new Tally();
  for (const [i, contestant] of fixedContestants[group]().entries())
    for (let k = 0; k < rounds; k++) new Comparison(contestant, tally).round(100 * i + k);
  expectAgreement(tally);
});

test('so they do under mutants of the rules', () => {
  const tally = new Tally();
  for (const [i, make] of mutantContestants().entries()) {
    const contestant = i % 120 === 0 ? make() : undefined;
    if (contestant) new Comparison(contestant, tally).round(i);
  }
  expectAgreement(tally);
});

test('the comparison notices an engine that runs other rules', () => {
  const tally = new Tally();
  const { rules } = definition('lambda');
  const [honest] = fixedContestants['lambda calculus']();
  const other = new Theory(honest.theory.grammar, patched(rules, 'Argument'));
  const engine = (plain: boolean) => (plain ? honest.engine(true) : new FastEngine(other));
  for (let seed = 0; seed < 40; seed++) new Comparison({ ...honest, engine }, tally).round(seed);
  for (const command of ['derive', 'step', 'run', 'explore'])
    expect(tally.disagreements.join('\n')).toContain(`: ${command} `);
});
