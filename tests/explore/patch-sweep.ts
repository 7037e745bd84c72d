// Draws patches that add process rules to Gradual GV, and processes that need not be well typed. The
// reduced search must end as the full one does.
import { calculusOf } from '../../semantics/api/calculi';
import { ruleSetOf } from '../../semantics/api/rule-option';
import { Session } from '../../semantics/session';
import { Random } from '../../semantics/explore/random';
import { dynamics } from '../../semantics/gradual-gv/outcome';
import { sourceOf } from '../../semantics/language/input/source';

/** A part of a rule with the context E and the name c, and what it may become. */
const PARTS = [
  ['⟨E[send v c]⟩', '⟨E[c]⟩', '⟨E[close c]⟩', '⟨E[c]⟩ | ⟨v⟩'],
  ['⟨E[receive c]⟩', '⟨E[(0, c)_lin]⟩', '⟨wait c⟩'],
  ['⟨E[close c]⟩', '⟨E[()]⟩', '⟨E[wait c]⟩', '⟨7⟩'],
  ['⟨E[wait c]⟩', '⟨E[()]⟩', '⟨E[8]⟩'],
  ['⟨c⟩', '⟨9⟩', '⟨close c⟩'],
  ['⟨E[1 + 1]⟩', '⟨E[3]⟩', '⟨E[λ_un x. E[x]]⟩'],
  ['⟨2⟩', '⟨4⟩', '⟨()⟩'],
  ['⟨v⟩', '⟨()⟩'],
];

const THREADS = [
  'close (send 1 c)',
  'close (send (1 + 1) c)',
  'let x,y = receive c in wait y; x',
  'close c',
  'wait c; 1 + 1',
  '(\\x. x) c',
  '1 + 1',
  '(1 + 1) + (2 + 3)',
  'fork (close c); 1 + 1',
  'let x,y = receive c in close x; wait y',
];

function drawRule(random: Random, name: string): string {
  const count = random.pick([1, 2, 2, 2, 3]);
  const ends = ['c', ...[0, 1].map(() => random.pick(['c', 'd', 'd', "c'"]))];
  const parts = Array.from({ length: count }, (_, i) => {
    const [before, ...after] = random.pick(i === 0 ? PARTS.slice(0, -1) : PARTS);
    return [before, random.pick(after)].map((text) =>
      text
        .replace(/\bc\b/g, ends[i])
        .replace(/\b[Ev]\b/g, (stem) => `${stem}${i}`)
        .replace(/\bx\b/g, `x${i}`),
    );
  });
  const [left, right] = [0, 1].map((side) => parts.map((part) => part[side]).join(' | '));
  const restricts = /\bc\b(?!')/.test(left) && random.chance(60);
  const within = (text: string) => (restricts ? `(νc,d)(${text})` : text);
  return `${name}\n  ${within(left)} ⟶ ${within(right)}\n`;
}

function drawProcess(random: Random): string {
  const threads = Array.from({ length: 3 + random.below(3) }, () =>
    random.pick(THREADS).replace(/\bc\b/, random.pick(['c', 'd', 'c', 'd', 'c1', 'd1'])),
  );
  return `(nu c,d)(nu c1,d1)(${threads.map((thread) => `<${thread}>`).join(' | ')})`;
}

export function patchSweep(seeds: number) {
  const seen = { compared: 0, smaller: 0, race: 0, error: 0, patched: 0 };
  for (let seed = 0; seed < seeds; seed++) {
    const random = new Random(seed);
    const added = Array.from({ length: 1 + random.below(2) }, (_, i) =>
      drawRule(random, `R-New${i}`),
    );
    const text = `extends repaired\n${added.join('')}`;
    const calculus = calculusOf(ruleSetOf({ rules: { text }, onWarning: () => undefined }), 'ggvi');
    for (let round = 0; round < 6; round++) {
      const process = drawProcess(random);
      const session = new Session(calculus, sourceOf(process));
      const [full, reduced] = [false, true].map((reduce) =>
        session.explore({ reduce, maxStates: 1500, graph: true }),
      );
      if (!reduced.reduced || full.search.advance().shortfall) continue;
      const keyOf = session.engine.stateKeys([dynamics.step]);
      const ending = ({ search }: typeof full) => ({
        finals: search
          .advance()
          .finals.map((state) => keyOf(search.visit(state).term()))
          .sort(),
        hasError: search.errors.length > 0,
        loops: search.interleavings() === 'infinite',
      });
      expect([text, process, ending(reduced)]).toEqual([text, process, ending(full)]);
      const { states, finals, errors } = full.search;
      const edges = Array.from({ length: states }, (_, state) =>
        full.search.edgesFrom(state),
      ).flat();
      seen.compared++;
      seen.smaller += Number(reduced.search.states < states);
      seen.race += Number(finals.length > 1);
      seen.error += Number(errors.length > 0);
      seen.patched += Number(edges.some(({ rule }) => rule.startsWith('R-New')));
    }
  }
  return seen;
}
