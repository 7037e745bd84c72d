import { check, elaborate, explore, run } from '../../semantics';
import { example, ggv, ok, problem } from '../support/helpers';
import { PING, PONG } from './ping-pong';

const SPIN = 'spin : unit -> unit\nspin u = spin u\n';

test('the shop needs no cast, and a misspelt label in its loop is a type error', () => {
  const shop = example('shop.ggv');
  expect(ok(explore(shop)).outcomes.map(({ values }) => values)).toEqual([['42']]);
  expect(ok(elaborate(shop)).program).not.toContain('=>');
  expect(problem(check(shop.replace('select checkout', 'select chekout'))).message).toContain(
    'did you mean `checkout`',
  );
});

test('the untyped shopper is blamed', () => {
  for (const reduce of [false, true])
    expect(
      ok(explore(example('untyped-shopper.ggv'), { reduce })).outcomes.map(({ kind }) => kind),
    ).toEqual(['blame']);
});

test('ping-pong is one loop, with one message each way', () => {
  for (const options of [{}, { reduce: true }, { plain: true }]) {
    const result = ok(explore(example('ping-pong.ggv'), options));
    expect(result).toMatchObject({
      complete: true,
      interleavings: 'infinite',
      outcomes: [],
      loops: [{ canBeLeft: false, explanations: [] }],
    });
    expect(result.loops![0].cycle.filter((rule) => rule === 'R-Send')).toHaveLength(2);
  }
});

test('a loop is shown beside the outcome of another schedule', () => {
  const race = `${SPIN}main = let f = ((\\_lin u:unit. u) : DYN) in fork ((f () : unit); spin ()); (f () : unit)`;
  expect(ok(explore(race))).toMatchObject({
    outcomes: [{ kind: 'blame' }],
    loops: [{ cycle: ['E-Unfold', 'E-Beta'] }],
  });
});

test('a loop names the threads that are deadlocked meanwhile, and no others', () => {
  const program = `${PING}ping c = ping (send () c)\npong : dualof Ping -> unit\n${PONG.replace('ping c', 'fork (ping c); let a,b = new end! in close a; wait b')}`;
  expect(ok(explore(program)).loops![0].explanations.map(({ message }) => message)).toEqual([
    expect.stringContaining('waits on `a` in `close a`'),
  ]);
  expect(ggv(['explore', '-'], program).stdout).toMatch(
    /loop: [^]*way in, \d+ steps:\n[^]*cycle, \d+ steps:\n/,
  );
});

test('a reduced loop says which threads it leaves where they are', () => {
  const program = `${SPIN}main = fork (spin ()); let u = 1 + 2 + 3 + 4 + 5 + 6 in ((true : DYN) : int)`;
  const said = (reduce: boolean) =>
    ok(explore(program, { reduce })).loops![0].explanations[0].message;
  expect(said(false)).toMatch(/^blame/);
  expect(said(true)).toMatch(/^blame|can step, which the reduced search leaves out/);
});

test('an untyped loop ends under --reduce', () => {
  const program = `ping c = ping (send () c)\n${PONG.replace(' Ping', '')}`;
  expect(ok(explore(program, { lang: 'uni', reduce: true }))).toMatchObject({
    complete: true,
    loops: [{}],
  });
});

test('a limit says what grew', () => {
  const casts = `${PING}ping c = ping ((send () c : DC) : Ping)\npong : dualof Ping -> unit\n${PONG}`;
  for (const maxStates of [50, 3000])
    expect(ok(explore(casts, { maxStates })).notes).toEqual([
      expect.stringMatching(/what gr[eo]ws? is the casts/),
    ]);
  expect(ggv(['run', '-', '--max-steps', '3000'], casts).stdout).toContain(
    'what grew is the casts',
  );

  const cells = `${PING}ping c = ping (send () c)\n${PONG}`;
  expect(ok(explore(cells, { maxStates: 1500 })).notes).toEqual([
    expect.stringMatching(/locked cells.*--reduce/),
  ]);
  expect(ok(explore(cells, { reduce: true }))).toMatchObject({ complete: true, loops: [{}] });

  const deep = 'f : int -> int\nf n = 1 + f n\nmain = f 0';
  expect(ok(explore(deep, { maxStates: 500 })).notes.join()).not.toContain('what gr');
});

test('static GV has them too, and infers one that no hint gives', () => {
  const program = example('shop.ggv').replace('new Shop', 'new');
  expect(ok(check(program, { lang: 'gv' })).type).toBe('int');
  expect(ok(check('f c = f (send 1 c); ()\nmain = f', { lang: 'gv' })).type).toBe(
    '(rec X. !int.X) -> unit',
  );
  expect(ok(run(program, { lang: 'gv' })).outcome?.values).toEqual(['42']);
  expect(problem(check(program.replace('wait d', 'close d'), { lang: 'gv' })).kind).toBe('type');
});
