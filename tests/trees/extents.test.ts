// Families of premises whose labels the conclusion does not show.
import { derive, verify, type Tree } from '../../semantics';
import { ok } from '../support/helpers';

const PREMISES = {
  'a filter': ['K = {i ∈ I | S_i <: end!}', 'K ≠ ∅'],
  'a filter of a filter': ['K = {i ∈ I | S_i <: S_i}', 'K1 = {k ∈ K | S_k <: end!}', 'K1 ≠ ∅'],
  'an equation': ['K = I ∖ J', '(S_k <: end!)_{k∈K}'],
  'a later premise': ['(S_k <: end!)_{k∈K}', 'others(I, J) = K'],
};

const rulesWith = (premises: string[]) => ({
  text: `extends repaired
judgment closes: closes(S, J)  @side
judgment others: others(I, J) = K  @side
Others
  others(I, J) = I ∖ J
Closes
  ${premises.join('    ')}
  ---
  closes(⊕{l_i: S_i}_{i∈I}, J)`,
});

test.each(Object.entries(PREMISES))('the checker takes the labels from %s', (_, premises) => {
  const rules = rulesWith(premises);
  const [tree] = ok(derive('closes(+{a: end!, b: end?, c: end!}, {b})', { rules })).derivations;
  const isValid = (each: Tree, brief = false) => ok(verify(each, { rules, brief })).ok;
  expect([isValid(tree), isValid(tree, true)]).toEqual([true, true]);
  expect(isValid({ ...tree, premises: tree.premises.slice(1) })).toBe(false);
  const unclosed = { ...tree, conclusion: 'closes(+{a: end?, b: end?, c: end?}, {b})' };
  expect([isValid(unclosed), isValid(unclosed, true)]).toEqual([false, false]);
});
