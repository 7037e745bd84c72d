import { derive, verify } from '../../semantics';
import { namedRules, theoryFor } from '../../semantics/gradual-gv/reading/rule-sets';
import { outline } from '../../semantics/search/inference/outline';
import { calculus, ok } from '../support/helpers';

const options = { rules: calculus('typing-helpers'), lang: 'ggvi' } as const;

function answer(goal: string) {
  const result = derive(goal, options);
  if (result._tag === 'Right') return result.right.holds ? 'yes' : 'no';
  return result.left.kind === 'limit' ? 'not known' : result.left.message;
}

test.each([
  ['c:!int.end!, d:?int.end? |- link c d', undefined],
  ['c:!int.!bool.end!, d:end? |- buffer c [1 :: true :: nil] d', undefined],
  ['c:!end!.end!, d:end?, a:end!, b:end? |- buffer c [a :: nil] d | <wait b>', undefined],
  [
    '|- (nu c,d)(nu a,b)(link c a | <close (send 1 d)> | <let x,b = receive b in wait b; x + 1>)',
    undefined,
  ],
  ['c:!int.!bool.end! |- flush [1 :: nil] c : _', '!bool.end!'],
  ['c:!int.!bool.end! |- close (flush [true :: nil] (flush [1 :: nil] c)) : _', 'unit'],
  ['|- peek ((1, true)) : _', 'bool'],
  ['|- let y = peek ((1, (2, "s"))) in peek (y) : _', 'string'],
  ['|- (\\x. peek (x) + 1) (true, 2) : _', 'int'],
  ['x:int |- closed ((1, true)) : _', 'int * bool'],
  ['x:bool, y:int |- typeof x : _', 'bool'],
  ['x:int |- blurred (x) : _', 'DYN'],
  ['x:vec 2 |- twin (twin (x)) : _', 'vec 8'],
  ['x:vec 2, y:vec 3 |- (twin (x), twin (y)) : _', 'vec 4 * vec 6'],
  ['|- fits (1) : int', undefined],
  ['|- fits (1) + 1 : _', 'int'],
  ['|- inlined (x, true, (x, 1)) : _', 'bool * int'],
])('%s is derived', (goal, type) => {
  const { holds, outputs, derivations } = ok(derive(goal, options));
  expect([holds, type && outputs]).toEqual([true, type && [type]]);
  expect(ok(verify(derivations[0], options)).ok).toBe(true);
});

test.each([
  'c:!int.end!, d:!int.end? |- link c d',
  'c:!int.end!, d:end? |- buffer c [true :: nil] d',
  '|- peek ((1, true)) + (1 + true) : _',
  'x:vec 2 |- twin (x) : vec 5',
])('%s is refuted', (goal) => {
  expect(answer(goal)).toBe('no');
});

test.each(['x:int |- blurred (x) : int', 'x:int |- closed (x) : _', 'c:end! |- peek ((1, 2)) : _'])(
  '%s is not derived',
  (goal) => {
    expect(['no', 'not known']).toContain(answer(goal));
  },
);

test.each(['repaired', 'printed'] as const)('no premise of the %s rules is deferred', (name) => {
  const theory = theoryFor(namedRules(name), undefined);
  const rules = ['internalTyping', 'processTyping'].flatMap((judgment) =>
    theory.rulesOf(theory.grammar.judgment(judgment)),
  );
  expect(rules.filter((rule) => outline(rule).deferred.length > 0).map(({ name }) => name)).toEqual(
    [],
  );
});

describe('an order that is not transitive', () => {
  const text = `extends repaired
syntax
  T ::= ... | vec N
S-Vec
  N + 1 --> N'
  ---
  vec N <: vec N'
M-Vec
  un(vec N)
`;
  const under = (goal: string) => derive(goal, { rules: { text }, lang: 'ggvi' });

  test('may need two subsumptions in a row', () => {
    expect(ok(under('x:vec 1, y:vec 2 |- x : vec 3')).holds).toBe(true);
  });

  test('leaves no doubt about other types', () => {
    expect(ok(under('|- 1 + true : _')).holds).toBe(false);
  });
});

test('a form may have its only typing through a rule that fits every term', () => {
  const text = `extends repaired
syntax
  e ::= ... | answer
judgment means: e means f
  @out f
Answer
  answer means 42
TI-Means
  e means f   Γ ⊢_i f : T
  ---
  Γ ⊢_i e : T
`;
  expect(ok(derive('|- answer + 1 : int', { rules: { text }, lang: 'ggvi' })).holds).toBe(true);
});
