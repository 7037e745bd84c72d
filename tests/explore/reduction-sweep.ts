import { calculusOf } from '../../semantics/api/calculi';
import { Session } from '../../semantics/session';
import { Random } from '../../semantics/explore/random';
import { ProgramWriter } from '../../semantics/gradual-gv/generator/programs';
import { dynamics } from '../../semantics/gradual-gv/outcome';
import { namedRules } from '../../semantics/gradual-gv/reading/rule-sets';
import { sourceOf } from '../../semantics/language/input/source';

const SPIN = 'spin : unit -> unit\nspin u = spin u\n';

/** Small programs with many mistakes. In some, whoever wins a race goes on for ever. */
export function program(seed: number) {
  const random = new Random(seed);
  let text = '';
  do
    text = new ProgramWriter(random, {
      typed: true,
      blur: 25,
      mistakes: 25,
      size: 1 + random.below(2),
    }).program();
  while (text.length > 260 || text.startsWith('helper'));
  if (seed % 10 === 0)
    return `${SPIN}main = let f = ((\\_lin u:unit. u) : DYN) in fork ((f () : unit); spin ()); f (); ${text}`;
  return seed % 50 === 1 ? `${SPIN}main = fork (spin ()); ${text}` : text;
}

/** Expects the same final states of both searches, and counts what the programs showed. */
export function sweep(seeds: number) {
  const seen = { compared: 0, race: 0, blame: 0, deadlock: 0, loop: 0, smaller: 0 };
  for (let seed = 0; seed < seeds; seed++) {
    const text = program(seed);
    const session = new Session(calculusOf(namedRules(), 'ggve'), sourceOf(text));
    const [full, reduced] = [false, true].map((reduce) =>
      session.explore({ reduce, maxStates: 5000 }),
    );
    if (full.search.advance().stopped) continue;
    reduced.search.advance();
    const keyOf = session.engine.stateKeys([dynamics.step]);
    const finals = ({ search }: typeof full) =>
      search.finals.map((state) => keyOf(search.visit(state).term())).sort();
    expect([text, reduced.reduced, finals(reduced)]).toEqual([text, true, finals(full)]);
    const { outcomes, interleavings } = full.result();
    seen.compared++;
    seen.race += Number(outcomes.length > 1);
    seen.blame += Number(outcomes.some(({ kind }) => kind === 'blame'));
    seen.deadlock += Number(
      outcomes.some(({ explanations }) =>
        explanations.some(({ message }) => message.includes('waits on')),
      ),
    );
    seen.loop += Number(interleavings === 'infinite');
    seen.smaller += Number(reduced.search.states < full.search.states);
  }
  return seen;
}
