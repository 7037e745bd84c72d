import { check, elaborate, explore, run } from '../../semantics';
import { calculusOf } from '../../semantics/api/calculi';
import { Session } from '../../semantics/api/session';
import { Random } from '../../semantics/explore/random';
import { generateInput, inputOf, withMain } from '../../semantics/gradual-gv/hunt/inputs';
import type { GradualProgram } from '../../semantics/gradual-gv/program';
import { namedRules } from '../../semantics/gradual-gv/reading/rule-sets';
import { sourceOf } from '../../semantics/language/input/source';
import { example, ggv, ok, problem } from '../support/helpers';

const SPIN = 'spin : unit -> unit\nspin u = spin u\n';
const PING = 'type Ping = !unit.Ping\nping : Ping -> unit\n';
const PONG =
  'pong d = let u,d = receive d in pong d\nmain = let c,d = new Ping in fork (pong d); ping c';
const ROUNDS = 8;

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
    /loop: [^]*way in, \d+ steps: [^]*cycle, \d+ steps: /,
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

test('every state of an elaborated program types with no added hint', () => {
  const generated = Array.from(
    { length: ROUNDS },
    (_, seed) => generateInput(new Random(seed), 'ggve', true).text,
  );
  const branching = `type A = +{a: A, b: end!}\ntype B = +{a: B, c: end!}\ntype C = +{a: C, b: end!, c: end!}
f : A -> unit\nf c = close (select b (select a c))\ng : B -> unit\ng c = close (select c (select a c))
h : dualof C -> unit\nh d = case d of {a: d. h d; b: d. wait d; c: d. wait d}
main = let c,d = new C in fork (h d); if 1 < 2 then f c else g c`;
  let typed = 0;
  for (const text of [
    ...['shop.ggv', 'ping-pong.ggv', 'untyped-shopper.ggv'].map(example),
    branching,
    `${PING}ping c = ping (send () c)\npong : dualof Ping -> unit\n${PONG.replace('ping c', 'ping (if true then send () c else c)')}`,
    branching.replace('if 1 < 2 then f c else g c', 'f (if true then select a c else c)'),
    'type S = !(dualof S).end!\nmain = let c,d = new S in close (send d c)',
    ...generated,
  ]) {
    const session = new Session(calculusOf(namedRules(), 'ggve'), sourceOf(text));
    const { search } = session.explore({ maxStates: 5000, reduce: true });
    for (
      let state = 0;
      state < Math.min(search.advance().states, 200);
      state += 1 + (state >> 2), typed++
    ) {
      const input = inputOf(
        withMain(
          (session.program as GradualProgram).configuration().program,
          search.visit(state).term(),
        ),
      );
      expect([input.text, check(input.text, { lang: 'ggvi' })]).toMatchObject([
        input.text,
        { _tag: 'Right' },
      ]);
    }
  }
  expect(typed).toBeGreaterThan(150);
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
