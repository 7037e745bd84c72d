import { conform } from '../../semantics';
import { ok } from '../support/helpers';
import { refutes } from './hunting';

const LEAK = '(spawn end! (\\c:end!. close c) : DYN)';
const STATIC = 'wait (spawn end! (\\c:end!. close c))';

test('the fixtures of the mended rules pass', () => {
  expect(ok(conform({ rules: 'spawn-no-leaks' })).failures).toEqual([]);
});

test('an endpoint in the result refutes deadlock freedom, until it is blamed', () => {
  expect(refutes(LEAK, 'deadlock-freedom', 'spawn')).toBe(true);
  expect(refutes(LEAK, 'deadlock-freedom', 'spawn-no-leaks')).toBe(false);
});

test('the static statement is about programs without casts', () => {
  expect(refutes(LEAK, 'static-deadlock-freedom', 'spawn')).not.toBe(true);
  expect(refutes(STATIC, 'static-deadlock-freedom', 'spawn')).toBe(false);
});

test('it finds a planted bug: the parent runs the function itself', () => {
  const patch = 'R-Spawn\n  ⟨E[spawn S v]⟩ ⟶ (νc,d)⟨E[v c; d]⟩\n  @fresh c, d';
  expect(refutes(STATIC, 'static-deadlock-freedom', `spawn\n${patch}`)).toBe(true);
});
