import fs from 'node:fs';
import path from 'node:path';
import { derive, explore, run, verify } from '../../semantics';
import { INTERVAL, setMonitor } from '../../semantics/core/checkpoint';
import { ok, problem, ROOT, withoutSchedules } from '../support/helpers';
import { endOf, quietly } from '../support/rule-text';
import { steppingSweep } from './stepping-sweep';

const read = (file: string) => fs.readFileSync(path.join(ROOT, 'tests', `${file}.rules`), 'utf8');
const [bigStep, cek, imp, smallStep, contexts] = [
  'bench/peers/big-step',
  'bench/peers/cek',
  'bench/peers/imp',
  'calculi/small-step',
  'calculi/contexts',
].map(read);

const sum = (n: number) => `(\\s. s s ${n}) (\\s. \\k. ifz k then 0 else k + s s (k - 1))`;
const triangle = (n: number) => String((n * (n + 1)) / 2);

/** How much work something does, in the units that checkpoints count. */
function workOf(work: () => unknown): number {
  let units = 0;
  setMonitor(() => (units += INTERVAL));
  work();
  setMonitor(() => undefined);
  return units;
}

test.each([
  ['big steps', bigStep, sum(4), 'value 10'],
  ['congruence rules', smallStep, sum(4), 'value 10'],
  ['contexts beside a heap', contexts, '(\\r. (r := !r + 1) + !r) (ref 2)', 'value 6'],
  ['a machine', cek, `<${sum(4)}, ., halt>`, 'normal-form <halt, 10>'],
  ['two judgments', imp, 'i := 2; while i do (i := i - 1)', 'normal-form <skip, i:0>'],
])('%s end as in the plain search, and the kernel accepts the run', (_, rules, program, end) => {
  expect(endOf(rules, program)).toBe(end);
});

test('no text of a rule file gets into the generated code', () => {
  const text = `syntax
  zebra x ::= <name>
  yak e, f ::= x | quokka | wombat(e) | emu x. e  @binds x in e
judgment koala: e ⟶ f
Dingo
  wombat(quokka) ⟶ emu x. quokka
  @explain numbat
Possum
  e ⟶ f
  ---
  wombat(e) ⟶ wombat(f)`;
  const Original = Function;
  const sources: string[] = [];
  const spy = jest.spyOn(globalThis, 'Function').mockImplementation((...parts) => {
    sources.push(parts.join());
    return new Original(...parts);
  });
  ok(run('wombat(wombat(quokka))', { ...quietly(text), certificate: true }));
  spy.mockRestore();
  expect(sources.join()).toMatch(/function/);
  expect(sources.join()).not.toMatch(/zebra|yak|quokka|wombat|emu|koala|Dingo|Possum|numbat/);
});

describe('a big step', () => {
  test('may be far deeper than the stack', () => {
    expect(ok(run(sum(20_000), quietly(bigStep))).outcome?.values).toEqual([triangle(20_000)]);
  });

  test('checks the result of a last premise, however deep', () => {
    const text = `syntax
  n, m ::= <integer>
  e, f ::= n | up(n) | down(n) | stop
  value v ::= n
judgment e ⇓ f
(Up)  up(n) ⇓ v  if n > 0, up(arith(n - 1)) ⇓ v

(Top)  up(0) ⇓ 7

(Twice)  up(0) ⇓ stop

(Also)  up(0) ⇓ 8`;
    const { outputs } = ok(derive('up(3) ⇓ _', quietly(text)));
    const { outcomes } = ok(explore('up(2000)', quietly(text)));
    expect([outputs, outcomes.flatMap(({ values }) => values)]).toEqual([
      ['7', '8'],
      ['7', '8'],
    ]);
  });

  test('keeps the names of a closure with two binders apart', () => {
    const text = `syntax
  x, y ::= <name>
  n, m ::= <integer>
  e, f ::= x | n | e f | e + f | e - f | ifz e then f1 else f2 | rec y x. e  @binds y, x in e
  result v, w ::= n | clo(rec y x. e, ρ)  @binds y, x in e
  ρ ::= · | ρ, x:v
judgment ρ ⊢ e ⇓ v
(Num)  ρ ⊢ n ⇓ n

(Var)  ρ ⊢ x ⇓ ρ(x)

(Rec)  ρ ⊢ rec y x. e ⇓ clo(rec y x. e, ρ)

(Add)  ρ ⊢ e + f ⇓ arith(n + m)  if ρ ⊢ e ⇓ n, ρ ⊢ f ⇓ m

(Sub)  ρ ⊢ e - f ⇓ arith(n - m)  if ρ ⊢ e ⇓ n, ρ ⊢ f ⇓ m

(Zero)  ρ ⊢ ifz e then f1 else f2 ⇓ v  if ρ ⊢ e ⇓ 0, ρ ⊢ f1 ⇓ v

(Else)  ρ ⊢ ifz e then f1 else f2 ⇓ v  if ρ ⊢ e ⇓ n, n ≠ 0, ρ ⊢ f2 ⇓ v

App
  ρ ⊢ e ⇓ clo(rec y x. e', ρ')    ρ ⊢ f ⇓ w
  ρ', y:clo(rec y x. e', ρ'), x:w ⊢ e' ⇓ v
  ---
  ρ ⊢ e f ⇓ v`;
    const program = (n: number) =>
      `(rec k1 k2. (rec k k1. ifz k1 then k2 else k1 + k (k1 - 1)) ${n}) 1000`;
    expect(endOf(text, program(3))).toBe('value 1006');
    expect(ok(run(program(1000), quietly(text))).outcome?.values).toEqual(['501500']);
  });

  test('evaluates a condition once for both rules that need it', () => {
    const nested = `${'ifz '.repeat(60)}1${' then 1 else 0'.repeat(60)}`;
    expect(ok(run(nested, quietly(bigStep))).outcome?.values).toEqual(['1']);
  });

  test('that needs its own result is stuck', () => {
    const { outcome } = ok(run('1 + (\\x. x x) (\\x. x x)', quietly(bigStep)));
    expect(outcome?.explanations[0].message).toMatch(/needs its own result/);
  });

  test('that is stuck deep inside says where', () => {
    const { outcome } = ok(run(sum(700).replace('then 0', 'then 0 0'), quietly(bigStep)));
    expect(outcome?.explanations[0].message).toMatch(/stuck at `0 0`/);
  });

  test('has a tree that the kernel accepts', () => {
    const options = quietly(bigStep);
    const { certificate } = ok(derive(`${sum(30)} ⇓ _`, { ...options, certificate: true }));
    expect(ok(verify(certificate!, options)).ok).toBe(true);
  });
});

test('a limit that is reached is not worded as divergence', () => {
  const text = 'syntax\n  e, f ::= z | s(e)\njudgment up: e ⇓ f\nUp\n  s(e) ⇓ f\n  ---\n  e ⇓ f';
  const { code, message } = problem(run('z', quietly(text)));
  expect([code, message]).toEqual([
    'endless',
    expect.stringMatching(/reached its limit of \d+ .* rule Up/),
  ]);
  expect(message).not.toMatch(/does not end|for ever|diverge/);
});

test('a goal that needs itself is left to the interpreter, which finds all its answers', () => {
  const text = `syntax
  e, f ::= a | b | c
judgment edge: e ⟶ f
judgment path: e ⇒ f
More
  e ⇒ e1    e1 ⟶ f
  ---
  e ⇒ f
Refl
  e ⇒ e
AB
  a ⟶ b
BC
  b ⟶ c`;
  expect(
    ok(derive('a ⇒ _', quietly(text)))
      .outputs.flat()
      .sort(),
  ).toEqual(['a', 'b', 'c']);
});

test.each([
  ['congruence rules', smallStep, sum],
  [
    'a growing value',
    smallStep,
    (n: number) =>
      `(\\l. ${triangle(n)}) ((\\s. s s ${n} nil) (\\s. \\k. \\a. ifz k then a else s s (k - 1) cons(k, a)))`,
  ],
  [
    'a negated premise',
    smallStep.replace(
      "  f ⟶ f'\n  ---\n  v + f ⟶ v +",
      "  not e ⟶ e'    f ⟶ f'\n  ---\n  e + f ⟶ e +",
    ),
    sum,
  ],
  ['contexts', contexts, sum],
  [
    'a test of the domain of a heap',
    contexts.replace('l:v ∈ H', 'l:v ∈ H    l ∈ dom(H)'),
    (n: number) => sum(n).replace('k +', '!(ref k) +'),
  ],
  ['a growing heap', contexts, (n: number) => sum(n).replace('k +', '!(ref k) +')],
])('a run is linear in the depth of its term: %s', (_, rules, program) => {
  const [small, large] = [1500, 6000].map((n) =>
    workOf(() =>
      expect(ok(run(program(n), quietly(rules))).outcome?.values).toEqual([triangle(n)]),
    ),
  );
  expect(large / small).toBeLessThan(6);
});

test('a location that may be any name is noted as a slow path', () => {
  const text = contexts.replace('@fresh l', '@any l');
  const { notes } = ok(run(sum(20).replace('k +', '!(ref k) +'), quietly(text)));
  expect(notes).toEqual([expect.stringMatching(/^slow path: rule Alloc .* is not `@fresh`/)]);
});

test('a step of another judgment is refocused too', () => {
  const [small, large] = [500, 2000].map((n) =>
    workOf(() =>
      expect(ok(run(`x := 0${' + 1'.repeat(n)}`, quietly(imp))).outcome?.state).toBe(
        `<skip, x:${n}>`,
      ),
    ),
  );
  expect(large / small).toBeLessThan(6);
});

test('the names of a long run stay apart', () => {
  const program = `<(\\k1. \\k7. (${sum(400)}) + k1 + k7) 1000000 2000000, ., halt>`;
  const { steps, outcome } = ok(run(program, quietly(cek)));
  expect([steps > 5000, outcome?.state]).toEqual([true, '<halt, 3080200>']);
});

test('states that compiled code explores are those of the plain search', () => {
  const program = 'x := 0; par (x := x + 1; y := x) (par (x := x + 1) (y := 5))';
  const [fast, plain] = [false, true].map((plain) =>
    withoutSchedules(ok(explore(program, { ...quietly(imp), plain }))),
  );
  expect(fast).toEqual(plain);
});

test('under generated small-step rules, compiled code takes the steps of the plain search', () => {
  expect(steppingSweep(0, 8).steps).toBeGreaterThan(50);
});
