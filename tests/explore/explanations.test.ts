import { explore, run } from '../../semantics';
import { ok } from '../support/helpers';
import { quietly } from '../support/rule-text';

test.each([
  ['repaired\nE-Seq\n  (); e ⟶ e\n  @explain then {e}', '1 + ((); 2)', 'then `2`'],
  [
    'lambda\nE-Fst\n  fst (v, w) ⇝ v\n  @explain lost {w}',
    '(fst (true, false), true)',
    'lost `false`',
  ],
])('a rule inside a context explains itself with its own values: %#', (patch, program, message) => {
  for (const plain of [false, true]) {
    const options = { ...quietly(`extends ${patch}`), plain };
    const outcomes = [
      ok(run(program, options)).outcome!,
      ...ok(explore(program, options)).outcomes,
    ];
    expect(outcomes.map(({ explanations }) => explanations[0].message)).toEqual([message, message]);
  }
});
