import {
  check,
  derive,
  elaborate,
  explore,
  rules,
  run,
  step,
  verify,
  type Rule,
} from '../../semantics';
import { ggv, ok, problem, scratch } from '../support/helpers';

const { write } = scratch();
const standard = ok(rules());
const without = (...names: string[]) => standard.filter(({ name }) => !names.includes(name));
const editing = (name: string, change: Partial<Rule>) =>
  standard.map((rule) => (rule.name === name ? { ...rule, ...change } : rule));

test('rules are plain data, and come back as they went out', () => {
  expect(JSON.parse(JSON.stringify(standard))).toEqual(standard);
  expect(ok(rules({ rules: standard }))).toEqual(standard);
  expect(JSON.stringify(standard)).toMatch(/^[ -~]*$/);
});

test('without a rule, each command answers differently', () => {
  expect(problem(check('1 + 2', { rules: without('T-Binary') })).kind).toBe('type');
  expect(problem(elaborate('(1 : DYN)', { rules: without('CI-Cast') })).code).toBe('rule');
  const options = { rules: without('E-Beta') };
  expect(ok(run('(\\x:int. x) 1', options)).outcome?.kind).toBe('stuck');
  expect(ok(step('(\\x:int. x) 1', options)).reductions).toEqual([]);
  expect(ok(explore('(\\x:int. x) 1', options))).toMatchObject({ states: 1 });
  expect(ok(derive('(\\x. x) 1 --> 1', options)).holds).toBe(false);
  expect(ok(verify('[E-Beta] (\\x. x) 1 --> 1', options)).ok).toBe(false);
  expect(ok(rules(options))).toHaveLength(standard.length - 1);
});

test('with an edited rule, each command follows the edit', () => {
  const swapped = { rules: editing('E-IfTrue', { conclusion: 'if true then e else f --> f' }) };
  expect(ok(run('if true then 1 else 2', swapped)).outcome?.values).toEqual(['2']);
  expect(ok(step('if true then 1 else 2', swapped)).reductions[0].target).toBe('<2>');
  expect(ok(explore('if true then 1 else 2', swapped)).outcomes[0].values).toEqual(['2']);
  expect(ok(derive('if true then 1 else 2 --> _', swapped)).outputs).toEqual(['2']);
  const retyped = { rules: editing('Const-True', { conclusion: 'typeof(true) = int' }) };
  expect(ok(check('true + 1', retyped)).type).toBe('int');
  expect(ok(elaborate('(true : DYN)', retyped)).program).toBe('true : int =l1=> DYN');
});

test('inference sees a side condition that a family only implies', () => {
  const implicit = {
    rules: editing('S-Case', { premises: ['(S_i <: R_i)_{i in I}'] }),
    lang: 'ggvi' as const,
  };
  const process =
    '(nu c,d)(<let x,y = (c, d)_lin in fork (close (select b x)); case y of {b: z. wait z}>)';
  expect(ok(check(process, implicit)).type).toBe('process');
});

test('contexts and values are rules too', () => {
  const anyOrder = { rules: editing('Ctx-PairR', { conclusion: 'context((e, E)_m)' }) };
  expect(ok(explore('(1 + 1, 2 + 2)', anyOrder))).toMatchObject({ states: 4, interleavings: '2' });
  const byName = {
    rules: [
      ...without('Ctx-AppR', 'E-Beta'),
      { name: 'E-Name', figure: null, premises: [], conclusion: '(\\_m x. e) f --> e[f/x]' },
    ],
  };
  expect(ok(run('(\\x:int. 1) (1 / 0)', byName)).outcome?.values).toEqual(['1']);
});

test('so is the congruence', () => {
  const process = '<1> | <2 + 3>';
  expect(ok(step(process, { lang: 'ggvi' })).reductions).toHaveLength(1);
  for (const name of ['C-Comm', 'R-Par', 'R-Struct'])
    expect(ok(step(process, { lang: 'ggvi', rules: without(name) })).reductions).toEqual([]);
  expect(ok(derive('<1> | <()> === <1>', { rules: without('C-Unit') })).holds).toBe(false);
});

test('a rule file goes through the command line', () => {
  const file = write(
    'rules.json',
    ggv(['rules', '--json']).stdout.replace('--> arith(N1 op N2)', '--> arith(N2 op N1)'),
  );
  expect(ggv(['run', '-', '--rules', file], '5 - 3').stdout).toContain('value -2');
});
