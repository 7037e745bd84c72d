import { explore, type Options, run } from '../../semantics';
import { calculus, example, ok } from '../support/helpers';

const storyOf = (program: string, options: Options = {}) =>
  ok(run(program, { ...options, trace: true, brief: true })).story!;

test('a step says who did what, and where; private steps are folded', () => {
  const story = storyOf(
    'let c,d = new !int.end! in\nfork (close (send (1 + 1 + 2) c));\nlet n,d = receive d in wait d; n',
  );
  expect(story.find(({ rules }) => rules.includes('R-Send'))).toMatchObject({
    text: 'thread 2 sent 4 on `c` at line 2; thread 1 received it on `d` at line 3',
    threads: [2, 1],
    lines: [2, 3],
  });
  expect(story.filter(({ threads, isPrivate }) => isPrivate && threads[0] === 2)).toMatchObject([
    { text: 'thread 2 turned `1 + 1 + 2` into 4 at line 2', steps: 2 },
  ]);
  // New, its pair, Fork, Seq, two sums, Send, its pair, Close, Seq.
  expect(story.reduce((sum, { steps }) => sum + steps, 0)).toBe(10);
});

test('a thread keeps its number when an earlier one has ended, also in the outcome', () => {
  const program =
    'let c,d = new end! in fork (close c); wait d; let a,b = new end! in fork (close a; wait b)';
  const [explored] = ok(explore(program, { brief: true })).outcomes;
  for (const outcome of [explored, ok(run(program, { trace: true })).outcome!])
    expect(outcome.explanations[0].message).toMatch(/^thread 3 waits/);
});

test('without processes, a story says what changed in the term and in the store', () => {
  expect(storyOf('x := 1;\nx := x + 1', { rules: calculus('imp') }).at(-1)?.text).toBe(
    '`x := x + 1` became `skip` at line 2; `x` is now 2',
  );
});

test('a race parts where one thread takes the value, and not where the traces first differ', () => {
  const { outcomes, partings } = ok(explore(example('race.ggvi'), { lang: 'ggvi', brief: true }));
  const [{ steps }] = partings!;
  expect(outcomes.map(({ trace }, i) => trace[steps[i] - 1])).toEqual(['R-Access', 'R-Access']);
  const takers = outcomes.map(({ story, blames }, i) => [
    story!.find(({ first }) => first === steps[i])!.threads,
    blames[0][1],
  ]);
  // The forked thread has the cast q, so r is blamed if it comes first.
  expect(takers.sort()).toEqual([
    [[1], 'q'],
    [[3], 'r'],
  ]);
});

test('a channel keeps its name when another of that name is closed', () => {
  const session = '(nu c,d)(<close c> | <wait d>)';
  const texts = storyOf(`${session} | ${session}`, { lang: 'ggvi' }).map(
    ({ text }) => /closed `(\w+)`/.exec(text)?.[1],
  );
  expect(texts.sort()).toEqual(['c', 'c_2']);
});

test('a change is not cut down to a part that only looks the same', () => {
  const program = 'main = (\\u. f u) ()';
  expect(storyOf(program, { lang: 'ggvi' })[0].text).toBe(
    'thread 1 turned `(\\u. f u) ()` into `f ()` at line 1',
  );
});

test('a write is a step of its own, even if it changes nothing', () => {
  const story = storyOf('x := 1; x := 1', { rules: calculus('imp') });
  expect(story.map(({ rules, isPrivate }) => [rules, isPrivate])).toEqual([
    [['Declare'], false],
    [['Skip'], true],
    [['Assign'], false],
  ]);
});
