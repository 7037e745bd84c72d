import { deriveProgram, elaborate } from '../../semantics';
import { ok } from '../support/helpers';
import { faultsOf } from './brief-faults';

const brief = true;

test.each([
  'let x = 1 in let x = x + 1 in let x = (x, "a rather long string, to make the line wide") in x',
  'f : int -> int\nf f = let f = f + 1000000000000000000000000000000000000000000000000000000 in f\nmain = f 1',
  'g : int -> int\ng later = later + 100000000000000000000000000000000000000000000000000000000\nlater = 1\nmain = g later',
  '\\c:&{z: end!, a: end?}. case c of {z: c. let _ = (1, 2222222222) in close c; a: c. let _ = (3, 4444444444) in wait c}',
])('shadowing survives elision: %s', (program) => {
  const { derivations } = ok(deriveProgram(program, { brief }));
  expect(JSON.stringify(derivations)).toContain('...');
  expect(JSON.stringify(derivations)).not.toMatch(/\b(x|f|c|later)\d/);
  expect(faultsOf(derivations)).toEqual([]);
  const internal = ok(deriveProgram(ok(elaborate(program)).program, { brief, lang: 'ggvi' }));
  expect(faultsOf(internal.derivations)).toEqual([]);
});
