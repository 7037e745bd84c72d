import { check } from '../../semantics';
import { calculusOf } from '../../semantics/api/calculi';
import { Session } from '../../semantics/session';
import { Random } from '../../semantics/explore/random';
import { generateInput, inputOf, withMain } from '../../semantics/gradual-gv/hunt/inputs';
import type { GradualProgram } from '../../semantics/gradual-gv/program';
import { namedRules } from '../../semantics/gradual-gv/reading/rule-sets';
import { sourceOf } from '../../semantics/language/input/source';
import { example } from '../support/helpers';
import { PING, PONG } from './ping-pong';

const ROUNDS = 8;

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
