// Rule sets that say the same in other words, in calculi where answers can be spelled in many ways.
import { spawn } from 'node:child_process';
import { type ComparedRules, diff } from '../../semantics';
import { BIN, ok } from '../support/helpers';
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

test('Ctrl-C reports what was found', async () => {
  const child = spawn(process.execPath, [BIN, 'diff', 'printed', 'repaired', '--json']);
  let stdout = '';
  child.stdout.on('data', (chunk) => (stdout += chunk));
  const timer = setTimeout(() => child.kill('SIGINT'), 3000);
  const status = await new Promise((resolve) => child.on('close', resolve));
  clearTimeout(timer);
  const { ok: isUnshown, rules } = JSON.parse(stdout);
  expect([status, rules.length]).toEqual([isUnshown ? 3 : 1, 19]);
});
