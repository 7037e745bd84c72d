// Rules that reach through the congruence in ways that a normal form or a listing could miss.
import { derive, explore, verify } from '../../semantics';
import { edited, rule } from '../support/edits';
import { ok } from '../support/helpers';

test('a premise may come back to a process that is congruent to the subject', () => {
  const rules = edited(rule('R-Drop', ["P --> P'"], "P | Q --> P'"));
  // The sum steps, and the other thread stays or goes.
  expect(ok(explore('<1 + 1> | <2>', { lang: 'ggvi', rules }))).toMatchObject({
    complete: true,
    states: 3,
  });
  const [tree] = ok(derive('<1 + 1> | <2> --> <2>', { rules })).derivations;
  expect(ok(verify(tree, { rules })).ok).toBe(true);
});
