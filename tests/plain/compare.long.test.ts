// A larger slice of `npm run compare`.
import { expectAgreement, expectGroupAgrees } from './agreement';
import { Comparison, Tally } from './compare';
import { mutantContestants } from './contestants';

test.each([
  ['edits', 1],
  ['pi-calculus', 1],
])('the shortcuts agree with the plain search: %s', expectGroupAgrees);

test('so they do under mutants of the rules', () => {
  const tally = new Tally();
  for (const [i, make] of mutantContestants().entries()) {
    const contestant = i % 120 === 0 ? make() : undefined;
    if (contestant) new Comparison(contestant, tally).round(i);
  }
  expectAgreement(tally);
});
