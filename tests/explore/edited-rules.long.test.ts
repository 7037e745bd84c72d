import { explore, step, verify } from '../../semantics';
import { example, ok } from '../support/helpers';

test.each(['never-used.ggvi', 'soc-blame.ggvi', 'deadlock.ggv', 'used-twice.ggvi'])(
  'applying the congruence literally gives the counts of the normal form: %s',
  (file) => {
    const [slow, fast] = [true, false].map((plain) => ok(explore(example(file), { file, plain })));
    expect([slow.states, slow.transitions, slow.interleavings]).toEqual([
      fast.states,
      fast.transitions,
      fast.interleavings,
    ]);
    const [{ derivation }] = ok(step(example(file), { file, plain: true })).reductions;
    expect(ok(verify(derivation, {})).ok).toBe(true);
  },
);
