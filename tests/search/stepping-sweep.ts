// Draws small-step calculi in the styles of papers, and terms deep enough for a run to put frames aside.
// Compiled code must take the very steps of the plain search, and find as many states.
import { explore, run } from '../../semantics';
import { Random } from '../../semantics/explore/random';
import { ok } from '../support/helpers';
import { quietly } from '../support/rule-text';

/** Each with `#` for the hole. A rule has one of a list, or none. */
const FRAMES = [
  ['s(#)'],
  ['p(#, f)', 'p(#, f)', 'p(#, f)', 'p(#, v)'],
  ['p(v, #)', 'p(v, #)', 'p(f, #)', 'p(z, #)'],
  ['let x = # in f'],
  ['get(#)'],
  ['try(#, f)'],
];

/** From a term and the store `H` to a term and a store; then premises and attributes. */
const USUAL = [
  ['let x = v in f', 'f[v/x]', 'H'],
  ['tick', 'z', 'H'],
  ['fail', 's(tick)', 'H'],
  ['s(v)', 'v', 'H'],
  ['get(v)', 'p(tick, v)', 'H'],
  ['try(v, f)', 'f', 'H'],
  ['p(v, w)', 'w', 'H'],
];
const RARE = [
  ['let x = f1 in f', 'f[f1/x]', 'H'],
  ['s(z)', 'z', 'H'],
  ['s(s(f))', 'f', 'H'],
  ['s(p(v, w))', 'p(w, s(v))', 'H'],
  ['p(z, f)', 's(f)', 'H'],
  ['p(f, f)', 'f', 'H'],
  ['try(v, f)', 'v', 'H'],
  ['try(fail, f)', 'f', 'H'],
  ['s(fail)', 'fail', 'H'],
  ['tick', 's(s(tick))', 'H'],
  ['tick', 'x', 'H, x:z', '', '@fresh x'],
  ['get(x)', 'v', 'H', 'x:v ∈ H'],
  ['get(v)', 'x', 'H, x:v', 'v ≠ y', '@fresh x'],
  ['s(x)', 'x', 'H[x ↦ z]'],
  ['let x = v in f', 'f', 'H, x:v'],
];

function drawRules(random: Random): string {
  const style = random.pick(['congruence', 'congruence', 'context', 'inner']);
  const isTuple = random.chance(40);
  const frames = FRAMES.filter(() => random.chance(97)).map((options) => random.pick(options));
  const state = (term: string, store: string) => `⟨${term}; ${store}⟩`;
  const rule = (name: string, premise: string, conclusion: string, attribute = '') =>
    `${name}\n${premise && `  ${premise}\n  ---\n`}  ${conclusion}\n  ${attribute}\n`;
  const within = (term: string) => (style === 'context' ? `E[${term}]` : term);
  const arrow = style === 'inner' ? '⇝' : '⟶';
  const rules = [
    ...USUAL.filter(() => random.chance(92)),
    ...RARE.filter(() => random.chance(15)),
  ].map(([from, to, store, premise = '', attribute], i) =>
    rule(
      `Step${i}`,
      premise,
      `${state(within(from), 'H')} ${arrow} ${state(within(to), store)}`,
      attribute,
    ),
  );
  const inner = `${state('e', 'H')} ${arrow} ${state("e'", "H'")}`;
  const around = (frame: string) =>
    `${state(frame.replace('#', 'e'), 'H')} ⟶ ${state(frame.replace('#', "e'"), "H'")}`;
  const afterLeft = (frame: string) =>
    frame === 'p(f, #)' && random.chance(70)
      ? `not ${state('f', 'H')} ⟶ ${state('f1', 'H1')}    `
      : '';
  if (style === 'congruence')
    rules.push(
      ...frames.map((frame, i) => rule(`In${i}`, afterLeft(frame) + inner, around(frame))),
    );
  if (style === 'inner') rules.push(rule('In', inner, around('E[#]')));
  if (style !== 'congruence' && random.chance(30))
    rules.push(rule('Abort', '', `${state('E[s(fail)]', 'H')} ⟶ ${state('z', 'H')}`));
  const judgment = (name: string, sign: string) =>
    `judgment ${name}: ${isTuple ? `K ${sign} K'` : `⟨e; H⟩ ${sign} ⟨e'; H'⟩`}`;
  return `syntax
  variable x, y ::= <name>
  term e, f ::= x | z | tick | fail | s(e) | p(e, f) | get(e) | try(e, f) | let x = e in f  @binds x in f
  value v, w ::= x | z${random.chance(70) ? ' | p(v, w)' : ''}${random.chance(30) ? ' | s(v)' : ''}
  context E ::= [] | ${frames.map((frame) => frame.replace('#', 'E')).join(' | ')}
  heap H ::= · | H, x:e
${isTuple ? '  state K ::= ⟨e; H⟩' : ''}
${style === 'inner' ? judgment('inner', '⇝') : ''}
${judgment('step', '⟶')}  @reduction
${random.shuffled(rules).join('')}`;
}

function drawTerm(random: Random, depth: number): string {
  if (depth <= 0) return random.pick(['z', 'z', 'tick', 'tick', 'x', 'x1', 'fail']);
  const [deep, shallow] = [depth - 1, random.chance(80) ? 0 : 1].map((each) =>
    drawTerm(random, Math.min(each, depth - 1)),
  );
  const value = random.pick(['z', 'x', 'p(z, x)']);
  return random.pick([
    `s(${deep})`,
    `p(${deep}, ${shallow})`,
    `p(${value}, ${deep})`,
    `p(${value}, ${deep})`,
    `(let x = ${deep} in ${shallow})`,
    `get(${deep})`,
    `try(${deep}, ${shallow})`,
  ]);
}

export function steppingSweep(first: number, count: number) {
  const seen = { runs: 0, steps: 0, searches: 0 };
  for (let seed = first; seed < first + count; seed++) {
    const random = new Random(seed);
    const text = drawRules(random);
    for (let round = 0; round < 4; round++) {
      const program = `⟨${drawTerm(random, round === 0 ? 4 : 12 + random.below(14))}; ·⟩`;
      const [fast, plain] = [false, true].map((plain) => {
        const options = { ...quietly(text), plain };
        if (round === 0) {
          const { complete, states, transitions, outcomes } = ok(
            explore(program, { ...options, maxStates: 60 }),
          );
          return complete ? [`${states} ${transitions} ${outcomes.length}`] : [];
        }
        const { trace = [], outcome } = ok(
          run(program, { ...options, seed, maxSteps: 40, trace: true }),
        );
        const quiet = ok(run(program, { ...options, seed, maxSteps: 40 }));
        expect([text, program, quiet.steps, quiet.outcome]).toEqual([
          text,
          program,
          trace.length,
          outcome,
        ]);
        // The two searches may spell a new name differently, and a name that is captured shows in a later step.
        return trace.map(
          ({ rule, target }) => `${rule} ${target.replace(/\bx\d+/g, 'x').replace(/\s+/g, ' ')}`,
        );
      });
      expect([text, program, fast]).toEqual([text, program, plain]);
      if (round === 0) seen.searches += fast.length;
      else [seen.runs, seen.steps] = [seen.runs + 1, seen.steps + fast.length];
    }
  }
  return seen;
}
