// Rules that reach through the congruence in ways that a normal form or a listing could miss.
import { defineCalculus, derive, explore, step, verify, type Rule } from '../../semantics';
import { definition, edited, gvEdits, patched, rule } from '../support/edits';
import { ok, problem } from '../support/helpers';

const axioms = (...conclusions: string[]) =>
  edited(...conclusions.map((conclusion, i) => rule(`X${i}`, [], conclusion)));

describe.each([false, true])('plain: %s', (plain) => {
  const under = (rules?: Rule[]) => ({ lang: 'ggvi' as const, rules, plain });
  const holds = (judgment: string, rules?: Rule[]) => {
    const result = derive(judgment, under(rules));
    if (result._tag === 'Left') return result.left.code;
    for (const tree of result.right.derivations)
      expect(ok(verify(tree, under(rules))).fault).toBeUndefined();
    return result.right.holds;
  };

  // Each holds by way of P ≡ P | ⟨()⟩.
  test.each([
    ['<1> === <3>', ['<1> | <2> === <()>', '<2> | <3> === <()>']],
    ['<1> --> <1>', ['(nu c,d)(<close c> | <wait d>) === <()>']],
    ['<1> --> <1>', ['(nu a)(a |-> locked p) === <()>']],
    ['<2> --> <2> | <1>', ['<0 + 1> === <()>']],
    ['divzero {} --> divzero {}', ['<(); e> === <e>']],
    ['<2> --> <2> | <7> | <1>', ['<1> | <1> === <()>', '<1> --> <7>']],
    ['<2> --> <2> | <7>', ['<true> === <()>', '<true> | <true> --> <7>']],
    ['<5> --> <5> | <7>', ['<()> | <5> === <1> | <5>', '<1> --> <7>']],
  ])('%s is never denied under %j', (judgment, added) => {
    expect([true, 'not-known']).toContain(holds(judgment, axioms(...added)));
  });

  test('nor is a search complete that leaves such a step out', () => {
    const rules = axioms('(nu c,d)(<close c> | <wait d>) === <()>');
    expect(ok(explore('<1>', under(rules))).complete).toBe(false);
    expect(ok(step('<1>', under(rules))).complete).toBe(false);
  });

  test('an axiom that shrinks one term in two ways relates the results', () => {
    const { language, rules } = definition('pi');
    const cancel = rule('Cancel', [], '!P | (Q + R) == 0');
    const pi = ok(defineCalculus(language, patched(rules, cancel), { plain }));
    // Both are what remains of !0 | !a<a>.0 | (0 + 0).
    const result = pi.derive('!0 == !a<a>.0');
    expect([true, 'not-known']).toContain(
      result._tag === 'Left' ? result.left.code : result.right.holds,
    );
  });

  test('a name that leaves its binder may have any new spelling', () => {
    const source = '(nu c,d)(<close c; (c, k)> | <wait d; d>)';
    expect(holds(`${source} --> <(); (m, k)> | <(); n>`)).toBe(true);
    expect(holds(`${source} --> <(); c> | <(); (d, k)>`)).toBe(true);
    expect(holds(`${source} --> <(); (k, k)> | <(); n>`)).toBe(false);
    expect(holds(`${source} --> <(); (n, k)> | <(); n>`)).toBe(false);
  });

  test('so may a fresh label in the step of a process', () => {
    const other = '<2 : int =r=> DYN>';
    const to = (label: string) => `<- 1> | ${other} --> ${other} | <1 : int =${label}=> DYN>`;
    expect(['q', 'l1', 'r', '~q'].map((label) => holds(to(label), gvEdits.freshLabel))).toEqual([
      true,
      true,
      false,
      false,
    ]);
  });

  test('a rule may step both sides of a composition at once', () => {
    // The square of two independent steps, and its diagonal.
    expect(ok(explore('<1 + 1> | <2 + 2>', under(gvEdits.inParallel)))).toMatchObject({
      complete: true,
      states: 4,
      transitions: 5,
      interleavings: '3',
    });
    expect(holds('<1 + 1> | <2 + 2> | <3 + 3> --> <6> | <4> | <2>', gvEdits.inParallel)).toBe(true);
  });

  test('R-Par may have a side condition', () => {
    const states = (program: string) => ok(explore(program, under(gvEdits.guardedPar)));
    expect(states('<1 + 1> | <1 2>')).toMatchObject({ complete: true, states: 1 });
    expect(states('<1 + 1> | <2 + 2>')).toMatchObject({ complete: true, states: 4 });
  });
});

test('an axiom that both shrinks and unfolds a thread leaves congruent states one', () => {
  expect(ok(explore('<1>', { lang: 'ggvi', rules: gvEdits.emptySequence }))).toMatchObject({
    complete: false,
    states: 1,
    transitions: 1,
  });
});

test('a listing that is too long names its cause', () => {
  const threads = Array.from({ length: 8 }, (_, i) => `<${i}>`).join(' | ');
  expect(problem(step(threads, { lang: 'ggvi', rules: gvEdits.inParallel })).message).toMatch(
    /cannot finish.*rule R-Both/,
  );
});
