// Statements about runs. Each expected verdict is worked out by hand from the little calculus.
import { falsify, run } from '../../semantics';
import { ggv, ok, scratch } from '../support/helpers';
import { verdictsOn } from '../support/subjects';

const { write } = scratch();

/** `a` comes to the value `v` through `b`, or is stuck at `c`; `o` loops, and `s` may leave that loop; `g` grows. */
const GRAPH = `syntax
  e, f ::= a | b | c | o | s | v | g(e) | p(e, f)
  value w @within e ::= v
judgment step: e --> f
(AB) a --> b

(AC) a --> c

(BV) b --> v

(OO) o --> o

(SS) s --> s

(SV) s --> v

(G) g(e) --> g(g(e))
`;

function finding(claim: string, base = GRAPH, inputs = 1) {
  const [above, below] = claim.includes(' / ') ? claim.split(' / ') : ['', claim];
  const text = `${base}\nstatement it\n  ${above}\n  ---\n  ${below}`;
  const result = falsify({ rules: { text }, statement: 'it', seed: 1, inputs });
  return ok(result).results[0];
}

test.each([
  ['a reaches v', true],
  ['a reaches a', true],
  ['b reaches c', false],
  ['not a reaches o', true],
  ['a ends in c', true],
  ['a ends in b', false],
  ['a ends as stuck', true],
  ['b ends as stuck', false],
  ['b ends only as value', true],
  ['a ends only as value', false],
  ['o ends as loop', true],
  ['s ends as loop', false],
  ['a ends like b', true],
  ['c ends like b', false],
  ['p(a, g(b)) has g(b)', true],
  ['p(a, b) has c', false],
  ['a occurs once in p(a, b)', true],
  ['a occurs once in p(a, a)', false],
  ['a finds state has c', true],
  ['a always not state has c', false],
  ['a eventually "state has c or state has v"', true],
  ['s eventually state has v', false],
  ['a reaches f / f = a  or  f = b  or  f = c  or  f = v', true],
  ['a ends in f / value(f)', false],
  // A search that is cut short settles only what it has found.
  ['g(a) reaches g(g(g(a)))', true],
  ['g(a) reaches v', null],
  ['not g(a) reaches v', null],
  ['g(a) ends only as value', null],
  ['g(a) always not state has v', null],
])('%s: %s', (claim, holds) => {
  expect(finding(claim).holds).toBe(holds);
});

test('a counterexample has a schedule that `run` replays', () => {
  const { trace, schedule, scheduleFor, explanation } = finding(
    'for all e / not e ends as stuck  or  not e reaches v',
    GRAPH,
    20,
  );
  expect([scheduleFor, trace]).toEqual([{ text: 'a' }, ['AC']]);
  expect(explanation).toMatch(/the run for `not e ends as stuck` ends in a stuck state$/);
  expect(ok(run('a', { rules: { text: GRAPH }, schedule })).outcome).toMatchObject({
    kind: 'stuck',
    state: 'c',
  });
});

test('the parts of a tuple are matched', () => {
  const counter = `syntax
  n, m ::= <integer>
  c, d ::= stop | tick c
judgment step: <c, n> --> <d, m>
Tick
  <tick c, n> --> <c, arith(n + 1)>`;
  expect(finding('<c, n> ends in <d, m> / n <= m', counter, 20)).toMatchObject({ holds: true });
  expect(finding('<c, 0> reaches <d, m> / m < 2', counter, 50).bindings).toMatchObject({
    c: 'tick (tick stop)',
    m: '2',
  });
});

test('a sign of the terms does not part a tuple', () => {
  const sequence =
    'syntax\n  n, m ::= <integer>\n  c, d ::= skip | c ; d\njudgment <c, n> --> <d, m>\nSeq\n  <skip ; c, n> --> <c, n>';
  const { holds, undecided } = finding('for all c, n / <skip ; c, n> reaches <c, n>', sequence, 5);
  expect([holds, undecided]).toEqual([true, undefined]);
});

test('the schedule of a loop goes round it', () => {
  expect(finding('not o ends as loop').trace).toEqual(['OO']);
});

test('an external expression gets its casts inside a larger one too', () => {
  const patch = (claim: string) => `repaired\nstatement it\n  e prog\n  ---\n  ${claim}`;
  const program = 'let c,d = new DC in fork (wait d); close c';
  expect([...verdictsOn('it', program, patch('(); e ends only as value'))]).toEqual([true]);
  expect(() => verdictsOn('it', program, patch('<e> ends as value'))).toThrow(
    /must be an expression/,
  );
});

test('a state of processes that does not match is no refutation, as a congruent one might', () => {
  const claim = (state: string) => finding(`for all x / x<x>.0 | 0 reaches ${state}`, 'extends pi');
  expect(claim('0 | x<x>.0').holds).not.toBe(false);
});

test("a file's own judgment keeps its words", () => {
  const own = `${GRAPH}\njudgment e reaches f\n(Own) c reaches o\n`;
  expect(['c reaches o', 'a reaches v'].map((claim) => finding(claim, own).holds)).toEqual([
    true,
    false,
  ]);
});

test.each([
  ['e ends as deadlok', /:\d+:13: .*no ending `deadlok`; did you mean `deadlock`/],
  ['not e ends like (e, e)', /after `ends like` there is .* with .*, and must be/],
  ['e reaches', /expected a pattern/],
  ['e always state --> e', /a condition has no metavariables, such as e/],
  ['e always state has', /<condition of it>:1:10: .*expected a term/],
])('`%s` is refused', (claim, message) => {
  const file = write('bad.rules', `${GRAPH}\nstatement it\n  for all e\n  ---\n  ${claim}`);
  const { status, stderr } = ggv(['falsify', 'it', '--rules', file, '--inputs', '1']);
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
});

describe('Corollary 1', () => {
  const blamed = (text: string, patch = '') =>
    [...verdictsOn('corollary-1', text, `repaired\n${patch}`, 'ggvi')].map((each) => each === true);
  const SWAPPED =
    'R-Collide\n  not G <: H\n  ---\n  <E[(v : G =p=> DYN) : DYN =q=> H]> --> blame p ~q flv(E)';

  test('meets both casts of a collision, and notices if the wrong sides are blamed', () => {
    const collision = '(true : bool =p=> DYN) : DYN =q=> int';
    expect(blamed(collision)).toEqual([true, true]);
    expect(blamed(collision, SWAPPED)).toEqual([false, false]);
  });

  test('says nothing of a label that occurs twice', () => {
    expect(blamed('(true : bool =p=> DYN) : DYN =~p=> int', SWAPPED)).toEqual([]);
  });
});
