import { falsify } from '../../semantics';
import { ggv, ok } from '../support/helpers';

const hunt = (...args: string[]) => ggv(['falsify', '--json', '--seed', '1', ...args]);

test('a slice of the long run: the corrected statements survive, and none vacuously', () => {
  const { status, json } = hunt('--inputs', '24');
  expect(json().results.filter(({ holds, met }) => holds === false || met === 0)).toEqual([]);
  expect(status).toBe(0);
});

test('a counterexample is shrunk, and its seed finds it again', () => {
  const options = {
    statement: 'theorem-4',
    without: ['error-wrapped-function'],
    inputs: 500,
    seed: 3,
  };
  const [first, second] = [0, 1].map(() => ok(falsify(options)).results[0]);
  expect(first.counterexample!.length).toBeLessThan(150);
  expect(second.tried).toBe(first.tried);
});
