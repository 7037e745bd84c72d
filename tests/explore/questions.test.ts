import { conform, explore, type Options, type Warning } from '../../semantics';
import { calculus, example, examplePath, ggv, ok, problem } from '../support/helpers';
import { quietly } from '../support/rule-text';
import { ALL_SEEN, questionSweep } from './question-sweep';

const internal = { lang: 'ggvi', onWarning: () => undefined } as const;
const pi = { rules: 'pi', onWarning: () => undefined } as const;
const imp = { rules: calculus('imp'), onWarning: () => undefined };
const SPIN = 'spin : unit -> unit\nspin u = spin u\n';

const finds = (program: string, find: string, options: Options) =>
  ok(explore(program, { ...options, find })).holds;
const startHas = (program: string, term: string, options: Options) =>
  ok(explore(program, { ...options, find: `state has ${term}` })).witness?.trace.length === 0;

test('on generated programs, each answer is that of a direct walk, and each schedule replays', () => {
  const seen = questionSweep(0, 12);
  expect(ALL_SEEN.filter((what) => !seen[what])).toEqual([]);
});

describe('state has', () => {
  test.each([
    ['(nu n)(n(y).0 | 0 | n<u>.0)', 'k<_>.0 | k(_)._', true],
    ['(nu n)(nu m)(n(y).0 | m<u>.0)', 'k<_>.0 | k(_)._', false],
    ['(nu n)(n(y).0 | n<u>.0)', 'j<_>.0 | k(_)._', false],
    ['a(y).0 | a<u>.0', 'k<_>.0', false],
    ['a(y).0 | (nu a)a<u>.0', 'a<u>.0', false],
    ['a(a).a<u>.0', 'a<u>.0', false],
    ['a(y).y<u>.0', 'a(z).z<u>.0', true],
    ['a(y).y<u>.0', 'a(z).k<u>.0', false],
    ['a<u>.0 | b<u>.0', 'a<u>.0 | a<u>.0', false],
    ['c(y).(a<u>.0 | b<u>.0 | 0)', 'c(_).(b<u>.0 | a<u>.0)', true],
    ['c(y).(a<u>.0 | b<u>.0)', 'c(_).a<u>.0', false],
    ['c(y).(a<u>.0 | b<u>.0)', 'c(_).(b<u>.0 | _)', true],
    ['c(y).(a<u>.0 | b<u>.0 | y<u>.0)', 'b<u>.0 | a<u>.0', true],
    ['(nu n)(n<u>.0 | b<u>.0)', '(nu k)k<u>.0', true],
    ['c(y).y<u>.0', '(nu k)k<u>.0', false],
  ])('%s has %s: %s', (program, term, expected) => {
    for (const plain of [false, true])
      expect(startHas(program, term, { ...pi, plain })).toBe(expected);
  });

  test.each([
    ['blame ~p q {}', 'blame q ~p _', true],
    ['blame ~p q {}', 'blame p q _', false],
    ['blame ~p q {}', 'blame ~_ q _', true],
    ['blame p q {}', 'blame ~_ _ _', false],
    ['<1 : int =p=> DYN>', '_ : int => _', true],
    ['<1 : int =p=> DYN>', 'p', true],
    ['<(\\x. x) : (int -> int) =p=> DYN>', '_ -> int', true],
    ['<(\\x. x) : (int -> int) =p=> DYN>', '_ -> bool', false],
    ['type S = !int.S\nmain = <c : S =p=> DC>', '_ : S => _', true],
    ['type S = !int.S\nmain = <c : S =p=> DC>', '!_.!int._', true],
  ])('%s has %s: %s', (program, term, expected) => {
    expect(startHas(program, term, internal)).toBe(expected);
  });

  test.each([
    ['x:1', true],
    ['x:2', false],
    ['_:2', true],
    ['n:2', false],
    ['<skip, x:1>', false],
    ['<skip, y:2, x:1>', true],
    ['<skip, _, x:1>', true],
    ['<_, _:2, _:1>', true],
    ['_:1, _:1', false],
  ])('a store has %s: %s', (term, expected) => {
    expect(startHas('<skip, x:1, y:2>', term, imp)).toBe(expected);
  });

  test('a map does not swallow the blank after it', () => {
    expect(startHas('<4, ., mt>', '<_, _, _>', { rules: calculus('cek') })).toBe(true);
  });

  test('a word that the program lacks is pointed out', () => {
    const warnings: Warning[] = [];
    const onWarning = (warning: Warning) => warnings.push(warning);
    explore(example('race.ggvi'), {
      lang: 'ggvi',
      onWarning,
      find: 'state has wait d or state blames z',
    });
    expect(warnings.map(({ message }) => message)).toEqual([
      expect.stringMatching(/1:16, `d` is not free in the program/),
      expect.stringMatching(/`z` is no label of the program/),
    ]);
  });
});

describe('judgments', () => {
  test('every state of a well-typed program is well typed, with its top-level names', () => {
    for (const file of ['soc.ggvi', 'ping-pong.ggv'])
      expect(ok(explore(example(file), { file, always: '|- state' })).holds).toBe(true);
    expect(ok(explore('<1 + true>', { ...internal, always: '|- state' })).holds).toBe(false);
  });

  test('an output may be a pattern', () => {
    expect(
      ok(explore('<1 + 2 + 3>', { ...internal, find: 'state --> <_ + 3>' })).witness?.trace,
    ).toEqual([]);
    expect(ok(explore('<1 + 2 + 3>', { ...internal, find: 'state --> <6>' })).witness?.state).toBe(
      '<3 + 3>',
    );
    expect(finds('<1 + 2 + 3>', 'state --> <_ + 4>', internal)).toBe(false);
  });

  test('`state` stands for a tuple, or for the part of it that fits', () => {
    const program = 'x := 2; while x do (x := x - 1)';
    expect(ok(explore(program, { ...imp, always: 'state -->* <skip, x:0>' })).holds).toBe(true);
    expect(ok(explore(program, { ...imp, find: 'state ⊢ x + 1 ⇓ 2' })).witness?.state).toMatch(
      /x:1>$/,
    );
  });

  test('a name in an output may be any bound one', () => {
    expect(
      finds('(nu a,b)(<close ((\\x. x) a)> | <wait b>)', 'state --> <close c> | _', internal),
    ).toBe(true);
  });

  test('after a big step, `state` is the result', () => {
    expect(ok(explore('1 + 2', { rules: calculus('big-step'), always: 'state ⇓ 3' })).holds).toBe(
      true,
    );
  });

  test('a judgment that tells congruent processes apart is undecided', () => {
    const options = quietly('extends pi\njudgment first: P first\nFirst\n  x<y>.0 | P first\n');
    expect(ok(explore('a<u>.0 | b(y).0', { ...options, find: 'state first' })).holds).toBe(null);
  });

  const LOGIC = `syntax
  term e, f ::= true | false | e and f | not e
judgment step: e ⟶ f
And
  true and e ⟶ e
Not
  not true ⟶ false
`;

  test('a calculus may have the connectives as its own words', () => {
    const options = quietly(LOGIC);
    expect(
      finds('true and (not true)', 'state has true and _ and not state has false', options),
    ).toBe(true);
    expect(finds('true and (not true)', '(state has not true) and state has false', options)).toBe(
      false,
    );
  });
});

describe('an open answer', () => {
  // No search can decide `odd`, whose rule needs a guess.
  const options = quietly(`syntax
  term e, f ::= z | s e
judgment step: e ⟶ f
judgment odd: e odd
judgment big: e big
Down
  s e ⟶ e
Guess
  @declarative
  f big    f ≠ e
  ---
  s e odd
Big
  e big
  ---
  s e big
`);

  test('an undecided condition leaves open only what it could change', () => {
    const ask = (question: object) =>
      ok(explore('s (s z)', { ...options, ...(question as { find: string }) }));
    expect(ask({ find: 'state odd' })).toMatchObject({
      holds: null,
      complete: false,
      witness: null,
    });
    expect(ask({ always: 'state odd' }).witness?.state).toBe('z');
    expect(ask({ always: 'state odd or state has z' }).holds).toBe(true);
    expect(ask({ eventually: 'not state odd' }).holds).toBe(true);
    expect(ask({ eventually: 'state odd' }).holds).toBe(null);
  });

  test('a limit does so unless a witness comes first', () => {
    const program = 'f : int -> int\nf n = f (n + 1)\nmain = f 0';
    const bounded = { maxStates: 100 };
    expect(ok(explore(program, { ...bounded, always: 'not state has -1' })).holds).toBe(null);
    expect(ok(explore(program, { ...bounded, eventually: 'state has -1' })).holds).toBe(null);
    expect(ok(explore(program, { always: 'not state has 5' })).holds).toBe(false);
    expect(ok(explore(program, { eventually: 'state has 5' })).holds).toBe(true);
  });

  test('a loop is found although there are infinitely many states', () => {
    const program = `${SPIN}f : int -> int\nf n = f (n + 1)\nmain = fork (spin ()); f 0`;
    expect(ok(explore(program, { eventually: 'state has -1' })).witness?.kind).toBe('loop');
  });
});

describe('starvation', () => {
  const loopOf = (program: string, eventually: string, options: Options = {}) =>
    ok(explore(program, { ...options, eventually })).witness;

  test('a thread that could move and never does is starved, and one that waits is not', () => {
    expect(loopOf(`${SPIN}main = fork (spin ()); 1 + 1`, 'state has <2>')).toMatchObject({
      starves: [{ thread: 1, rule: 'E-Seq' }],
      isTrap: false,
    });
    expect(
      loopOf(`${SPIN}main = (nu c,d)(<spin (); close c> | <wait d>)`, 'state has 2', internal),
    ).toMatchObject({
      starves: [],
      isTrap: true,
    });
  });

  test('without threads it is a subterm, also if the loop changes nothing', () => {
    expect(
      loopOf('loop a! | b!.0', 'not state has b!', { rules: calculus('ccs') })?.starves,
    ).toMatchObject([{ message: '`b!.0` at line 1' }]);
  });

  test('two threads that take turns are not starved, though each lap moves one', () => {
    expect(loopOf(example('ping-pong.ggv'), 'state has 3')?.starves).toEqual([]);
  });
});

describe('--reduce', () => {
  test('it keeps the orders that the condition can tell apart', () => {
    const program = '<1 + 1> | <2 + 2> | <3 + 3 + 3>';
    for (const find of [
      'state has <2> and not state has <4>',
      'state has <4> and not state has <2>',
    ])
      expect(ok(explore(program, { ...internal, reduce: true, find }))).toMatchObject({
        holds: true,
        reduced: true,
      });
  });

  test('it does not put them off for a thread that counts for ever', () => {
    const program =
      'up : int -> unit\nup n = up (n + 1)\nmain = fork (up 0); let c,d = new end! in fork (close c); wait d; 1 + 1';
    expect(
      ok(explore(program, { reduce: true, find: 'state has <2>', maxStates: 5000 })).holds,
    ).toBe(true);
  });

  test('it says where that leaves none', () => {
    const notes = (always: string) =>
      ok(explore('<1 + 1> | <2 + 2>', { ...internal, reduce: true, always })).notes;
    expect(notes('|- state')).toEqual([expect.stringContaining('without reduction')]);
    expect(notes('state has <_> | <_>')).toEqual([expect.stringContaining('left no step out')]);
  });
});

test.each([
  ['', 1, 'syntax'],
  ['state has', 10, 'syntax'],
  ['state has 1 or', 15, 'syntax'],
  ['(state has 1', 1, 'syntax'],
  ['state has 1)', 12, 'syntax'],
  ['not state has 1 + and state has 2', 18, 'syntax'],
  ['state has <v + 1>', 12, 'name'],
  ['state blams p', 7, 'no-judgment'],
  ['state has 1 and _ blames p', 17, 'goal'],
])('`%s` is refused at column %d', (find, column, code) => {
  expect(problem(explore('1', { find }))).toMatchObject({ file: '<condition>', column, code });
});

test('the command line gives the status, and marks the witness in a graph', () => {
  const ask = (...flags: string[]) => ggv(['explore', examplePath('race.ggvi'), ...flags]);
  const blame = 'state has blame ~p q _';
  expect(
    [
      ['--find', blame],
      ['--eventually', blame],
      ['--find', blame, '--max-states', '5'],
      ['--find', blame, '--always', blame],
    ].map((flags) => ask(...flags).status),
  ).toEqual([0, 1, 3, 2]);
  const dot = ask('--find', blame, '--format', 'dot').stdout.split('\n');
  const marked = (kind: RegExp) => dot.filter((line) => kind.test(line));
  expect(marked(/ -> .*class="witness"/)).toHaveLength(9);
  expect(marked(/class="meets/)).toEqual(marked(/^ {2}s\d+ \[.*blame (~p q|q ~p)/));
  expect(ask('--find', blame, '--format', 'latex').stdout).toContain('R-{}Locked');
});

test('a fixture can claim an answer, and what a schedule leads to', () => {
  const program = '<1 + 1> | <2 + 2>';
  const { schedule } = ok(explore(program, { ...internal, find: 'state has <4>' })).witness!;
  const failures = (claims: object) =>
    ok(
      conform({ fixtures: { fixtures: [{ cite: 'Notes', lang: 'ggvi', program, ...claims }] } }),
    ).failures.map(({ message }) => message);
  expect(
    failures({
      questions: [
        { find: 'state has <4>', holds: true, steps: 1 },
        { always: 'state has <4>', holds: false },
      ],
      replays: [{ schedule, meets: 'state has <4> | <1 + 1>' }],
    }),
  ).toEqual([]);
  expect(
    failures({
      questions: [
        { find: 'state has <4>', holds: true, steps: 2 },
        { eventually: 'state has <4>', holds: false },
      ],
      replays: [
        { schedule, meets: 'state has <2>' },
        { schedule, outcome: { kind: 'value' } },
      ],
    }),
  ).toEqual([
    'the length of the witness is 1',
    'the answer is yes',
    'it leads to <1 + 1> | <4>',
    'the run does not end there',
  ]);
});

test("a field of the user's own that resembles a later one is still read", () => {
  const warnings: Warning[] = [];
  const fixtures = { fixtures: [{ cite: 'Notes', program: '1', type: 'int', question: 'why?' }] };
  expect(ok(conform({ fixtures, onWarning: (each) => warnings.push(each) })).passed).toBe(1);
  expect(warnings[0].message).toContain('did you mean `questions`?');
});
