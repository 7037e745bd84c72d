// Ctrl-C is reported once, so an inner search that kept it to itself would let the work go on.
import { conform, falsify } from '../../semantics';
import { setMonitor, Stopped } from '../../semantics/core/checkpoint';
import { pairs } from '../bench/programs.mjs';
import { problem } from '../support/helpers';

afterEach(() => setMonitor(() => undefined));

const fixture = { cite: '', program: pairs(3), outcomes: [{ kind: 'value' }] };

test.each([
  ['a hunt', () => falsify({ statement: 'dynamic-gradual-guarantee', seed: 1, inputs: 4 })],
  ['a fixture', () => conform({ fixtures: { fixtures: [fixture] } })],
])(
  '%s ends wherever it is stopped',
  (_, work: () => ReturnType<typeof conform | typeof falsify>) => {
    let stops = 0;
    for (let when = 1; when <= 30; when++) {
      let calls = 0;
      setMonitor(() => {
        if (++calls === when) throw new Stopped('it was interrupted');
      });
      const result = work();
      if (calls < when) break;
      expect([when, problem(result as never).code]).toEqual([when, 'stopped']);
      stops++;
    }
    expect(stops).toBeGreaterThan(2);
  },
);
