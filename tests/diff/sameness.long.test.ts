// Rule sets that say the same in other words, in calculi where answers can be spelled in many ways.
import { type ComparedRules, diff } from '../../semantics';
import { ok } from '../support/helpers';
import { witnessesIn } from './witnesses';

const ALLOCATOR = `syntax
  name x, y ::= <name>
  term e, f ::= x | new | (e, f)
judgment step: e ⟶ f
Left
  e ⟶ e'
  ---
  (e, f) ⟶ (e', f)
`;

test.each<[string, ComparedRules, ComparedRules]>([
  [
    'another spelling of a fresh name',
    { text: `${ALLOCATOR}New\n  new ⟶ x\n  @fresh x` },
    { text: `${ALLOCATOR}New\n  y = y\n  ---\n  new ⟶ y\n  @fresh y` },
  ],
  ['a congruent result', 'pi', { text: 'extends pi\nR-Comm\n  x<z>.P | x(y).Q ⟶ Q[z/y] | P | 0' }],
  [
    'a type that subsumption gives anyway',
    'repaired',
    {
      text: 'extends repaired\nTI-Loose\n  @judgment internalTyping\n  un(Γ)\n  ---\n  Γ ⊢ ((), ()) : unit ×_lin unit',
    },
  ],
])('%s is no difference', (_, first, second) => {
  const result = ok(diff(first, second, { seed: 1, inputs: 60 }));
  expect(result.rules).toHaveLength(1);
  expect(witnessesIn(result)).toEqual([]);
  expect(result.tried).toBeGreaterThan(result.undecided);
});
