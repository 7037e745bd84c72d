import { run } from '../../semantics';
import { problem } from '../support/helpers';
import { quietly } from '../support/rule-text';
import { steppingSweep } from './stepping-sweep';

test('under generated small-step rules, compiled code takes the steps of the plain search', () => {
  const count = Number(process.env.GGV_CALCULI ?? 24);
  const { steps, searches } = steppingSweep(Number(process.env.GGV_SEED ?? 100), count);
  expect(steps).toBeGreaterThan(10 * count);
  expect(searches).toBeGreaterThan(count / 2);
});

test('a big step with no end of results reaches a limit', () => {
  const text =
    'syntax\n  e, f ::= z | s(e) | any\njudgment big: e ⇓ f\nZero\n  any ⇓ z\nMore\n  any ⇓ e\n  ---\n  any ⇓ s(e)';
  expect(problem(run('any', quietly(text))).message).toMatch(/reached its limit/);
});
