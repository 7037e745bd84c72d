import fs from 'node:fs';
import path from 'node:path';
import { explore, run, step } from '../../semantics';
import workloads from '../bench/workloads/expected.json';
import cases from '../cases/expected.json';
import { example, examplePath, ggv, ok, ROOT } from '../support/helpers';

const summary = ({ kind, values, blames }) =>
  JSON.stringify([
    kind,
    values.map((value) => value.replace(/=\w+=>/, '=p=>')),
    blames.map((labels) => labels.toSorted()),
  ]);
const countsOf = ({ states, transitions, interleavings, errorStates }) => ({
  states,
  transitions,
  interleavings,
  errorStates,
});
test.each(cases)('$file under $rules', (expected) => {
  const { status, json } = ggv([
    'explore',
    examplePath(expected.file),
    '--rules',
    expected.rules,
    '--json',
  ]);
  expect(status).toBe(expected.exit);
  if (expected.states) expect(countsOf(json())).toEqual(countsOf(expected));
  if (expected.outcomes)
    expect(json().outcomes.map(summary).sort()).toEqual(expected.outcomes.map(summary).sort());
  else expect(json().error.kind).toBe('type');
});

// docs/errata.md derives this: two threads hold c, so C-Extrude cannot move one out of (νc,d).
test('two threads that close one endpoint take no step under the printed rules', () => {
  const process = '(nu c,d)(<close c> | <close c> | <wait d>)';
  expect(ok(step(process, { lang: 'ggvi', rules: 'printed' })).reductions).toEqual([]);
});

test.each(['pairs-3.ggv', 'pipeline-3.ggv', 'unityped-3.ugv'])('the workload %s', (file) => {
  expect(
    ok(explore(fs.readFileSync(path.join(ROOT, 'tests/bench/workloads', file), 'utf8'), { file })),
  ).toMatchObject(workloads[file]);
});

test('a cycle gives infinitely many interleavings', () => {
  expect(ok(explore('f : unit -> unit\nf u = f u\nmain = f ()'))).toMatchObject({
    complete: true,
    states: 2,
    transitions: 2,
    interleavings: 'infinite',
    outcomes: [],
  });
});

test('independent steps interleave as a multinomial says', () => {
  // Three threads of 1, 2 and 3 steps: 2·3·4 states and 6!/(1!·2!·3!) orders.
  expect(ok(explore('<1 + 0> | <2 + 0 + 0> | <3 + 0 + 0 + 0>', { lang: 'ggvi' }))).toMatchObject({
    states: 24,
    interleavings: '60',
  });
});

test('the order of the labels of a blame does not tell states apart', () => {
  const result = ok(explore(example('both-send.ggvi'), { lang: 'ggvi' }));
  expect([result.states, result.outcomes[0].trace]).toEqual([2, ['R-CollideChannel']]);
});

test('a binder that a printed rule drops leaves names that are still renamed', () => {
  const collision = '(nu c,d)(<c : DC =p=> end!> | <d : DC =q=> end!>)';
  expect(
    ok(explore(`${collision} | ${collision}`, { lang: 'ggvi', rules: 'printed' })),
  ).toMatchObject({ states: 3, transitions: 2 });
});

test('each outcome comes with a shortest trace, and a run takes that many steps here', () => {
  const program = example('compute-static.ggv');
  expect(ok(explore(program)).outcomes[0].trace).toHaveLength(ok(run(program)).steps);
});

test('the seed picks the schedule', () => {
  const blames = Array.from({ length: 12 }, (_, seed) =>
    ok(run(example('race.ggvi'), { lang: 'ggvi', seed })).outcome!.blames.join(),
  );
  expect([...new Set(blames)].sort()).toEqual(['~p,q', '~p,r']);
  expect(ok(run(example('race.ggvi'), { lang: 'ggvi', seed: 5, trace: true }))).toEqual(
    ok(run(example('race.ggvi'), { lang: 'ggvi', seed: 5, trace: true })),
  );
});

test('a limit is reached only where there is more to do', () => {
  const program = example('deadlock.ggv');
  expect([6, 7].map((maxStates) => ok(explore(program, { maxStates })).complete)).toEqual([
    false,
    true,
  ]);
  expect([5, 6].map((maxSteps) => ok(explore(program, { maxSteps })).complete)).toEqual([
    false,
    true,
  ]);
  expect([5, 6].map((maxSteps) => ok(run(program, { maxSteps })).complete)).toEqual([false, true]);
});

test.each([
  ['7 / 0', 'division-by-zero', []],
  ['let big = 1000000000000 * 1000000000000 in -big / 7', 'value', ['-142857142857142857142857']],
  [
    'sum : int -> int\nsum n = if n == 0 then 0 else n + sum (n - 1)\nmain = sum 300',
    'value',
    ['45150'],
  ],
  // The reference is held only by frames far from the redex, which the runner has folded away.
  [
    'down : int -> int\ndown n = if n == 0 then 0 else 0 + down (n - 1)\nmain = let f = ((\\_lin x:int. x) : DYN) in (down 200 + (f 1 : int)) + 1',
    'value',
    ['2'],
  ],
])('run of %s', (program, kind, values) => {
  expect(ok(run(program)).outcome).toMatchObject({ kind, values });
});

test('blame deep inside a context keeps the endpoints of all of it', () => {
  const program =
    'down : int -> int\ndown n = if n == 0 then ((true : DYN) : int) else 0 + down (n - 1)\nmain = let c,d = new end! in down 200 + (fork (close c); wait d; 1)';
  expect(ok(run(program)).outcome?.state).toBe('(nu c,d)(blame ~l1 l2 {c, d})');
});
