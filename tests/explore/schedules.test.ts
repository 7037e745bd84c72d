import { explore, run, verify } from '../../semantics';
import { Random } from '../../semantics/explore/random';
import { choicesText, readChoices } from '../../semantics/explore/schedules/choice-text';
import { calculus, example, examplePath, ggv, ok, problem } from '../support/helpers';

const race = example('race.ggvi');
const internal = { lang: 'ggvi' } as const;

test('a list of choices reads back', () => {
  const random = new Random(1);
  for (let round = 0; round < 300; round++) {
    const namesParts = round % 2 === 0;
    const number = () => random.below(random.pick([2, 2, 30, 1000]));
    const choice = () => ({
      parts: Array.from({ length: namesParts ? 1 + random.below(2) : 0 }, number),
      index: number(),
    });
    const stretch = () => Array.from({ length: 1 + random.below(3) }, choice);
    const choices = Array.from({ length: random.below(5) }, () =>
      Array(1 + random.below(12)).fill(stretch()),
    ).flat(2);
    expect(readChoices(choicesText(choices), namesParts)).toEqual(choices);
  }
});

// Users store schedules. Each of these was checked against the rules when it was written down.
test.each([
  // Thread 1 takes the value out of the cell, so the cast `q` of the forked thread finds it locked.
  ['fcibvukf-s-a5daa.cd.cca2a.b', race, internal, 'blame ~p q'],
  // The second sender meets the receiver.
  ['2pyexot4-s-b.c', 'a<b>.0 | a<c>.0 | a(x).x<x>.0', { rules: 'pi' } as const, 'c<c>.0'],
])('the stored schedule %s still replays', (schedule, program, options, ending) => {
  expect(ok(run(program, { ...options, schedule })).outcome?.state).toContain(ending);
});

test.each([false, true])('the schedule of a seeded run replays it (plain: %s)', (plain) => {
  for (const seed of [1, 2, -3]) {
    const options = { ...internal, trace: true };
    const first = ok(run('<1 + 1 + 1> | <2 + 2 + 2>', { ...options, seed, plain }));
    const again = ok(run('<1 + 1 + 1> | <2 + 2 + 2>', { ...options, schedule: first.schedule }));
    expect(again.trace).toEqual(first.trace);
  }
});

test('a schedule replays in every format', () => {
  const { outcomes } = ok(explore(race, internal));
  for (const { schedule, blames, trace } of outcomes) {
    const replay = (...flags: string[]) =>
      ggv(['run', examplePath('race.ggvi'), '--schedule', schedule!, ...flags]).stdout;
    expect(replay('--format', 'svg')).toContain(`outcome: blame ${blames[0].join(' ')}`);
    expect(
      replay('--format', 'latex')
        .replaceAll('{}', '')
        .match(/[ER]-[A-Z]\w+/g),
    ).toEqual(trace);
    const verdict = ok(verify(replay('--format', 'certificate')));
    expect([verdict.ok, verdict.steps]).toEqual([true, trace.length]);
  }
});

test('a replay has the labels of its trace', () => {
  const options = { rules: calculus('ccs'), onWarning: () => undefined };
  for (const { schedule, labels } of ok(explore('a!.0 + b!.c?.0', options)).outcomes)
    expect(
      ok(run('a!.0 + b!.c?.0', { ...options, schedule, trace: true })).trace?.map(
        ({ label }) => label,
      ),
    ).toEqual(labels);
});

test('a schedule is refused for another program or other rules, but not for another layout', () => {
  const [{ schedule }] = ok(explore(race, internal)).outcomes;
  const refusal = (program: string, options: object) =>
    problem(run(program, { ...internal, schedule, ...options }));
  expect(refusal(race.replace('=r=>', '=s=>'), {})).toMatchObject({
    code: 'schedule',
    message: expect.stringContaining('another program'),
  });
  expect(refusal(race, { rules: 'printed' }).message).toContain('other rules');
  expect(refusal(race, { schedule: `${schedule}a` }).message).toContain('step 14');
  expect(refusal(race, { schedule: `${schedule!.slice(0, 11)}z` }).message).toContain('step 1');
  expect(refusal(race, { schedule: 'R-Fork' }).message).toContain('is no schedule');
  expect(refusal(race, { seed: 1 }).code).toBe('usage');
  expect(
    ok(run(`-- again\n${race.replaceAll('\n  ', '\n')}`, { ...internal, schedule })).steps,
  ).toBe(13);
});
