// A slice of `npm run compare`.
import { Theory } from '../../semantics/language/theory';
import { FastEngine } from '../../semantics/search/engine';
import { definition, patched } from '../support/edits';
import { expectGroupAgrees } from './agreement';
import { Comparison, Tally } from './compare';
import { fixedContestants } from './contestants';

test.each([
  ['paper', 4],
  ['lambda calculus', 30],
  ['imperative language', 30],
])('the shortcuts agree with the plain search: %s', expectGroupAgrees);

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
