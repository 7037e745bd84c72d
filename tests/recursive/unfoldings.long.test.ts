// A recursive type is its infinite unfolding. So the answer for two of them must be the one that the
// inductive rules give for deep enough finite unfoldings, which this file makes from the equations.
import { memoize } from '../../semantics/core/memoize';
import { type Term, UNKNOWN, withArgs } from '../../semantics/core/terms/term';
import { Random } from '../../semantics/explore/random';
import { engineFor } from '../../semantics/gradual-gv/engines';
import { choice, CLOSE, LABELS, make, UN } from '../../semantics/gradual-gv/generator/types';
import { grammar } from '../../semantics/gradual-gv/reading/grammar';
import { readGoal } from '../../semantics/gradual-gv/reading/notation';
import { namedRules } from '../../semantics/gradual-gv/reading/rule-sets';
import { print } from '../../semantics/language/notation/layout';

/** A constant, a state, or a constructor with its parts. */
type Shape = string | number | { op: string; parts: Shape[]; labels?: number[] };

const CONSTANTS = {
  int: 'int',
  DYN: 'dynamic',
  DC: 'dynamicSession',
  'end!': 'endOutput',
  'end?': 'endInput',
};
const SIGNS = { output: '!', input: '?', internalChoice: '+', externalChoice: '&' };
const [DEEP, SHOWN] = [60, 12];

function equations(random: Random, size: number): Shape[] {
  const session = (): Shape =>
    random.chance(75) ? random.below(size) : random.pick(['end!', 'end?', 'DC']);
  const payload = (): Shape =>
    random.pick(['int', 'int', 'DYN', session(), { op: 'function', parts: [session(), 'int'] }]);
  return Array.from({ length: size }, () => {
    const labels = random.pick([[0], [0, 1], [0, 1], [0, 1, 2]]);
    return random.chance(40)
      ? { op: random.pick(['output', 'input']), parts: [payload(), session()] }
      : {
          op: random.pick(['internalChoice', 'externalChoice']),
          labels,
          parts: labels.map(session),
        };
  });
}

/** The same equations twice over, with a few changes, so that many questions hold. */
function relative(random: Random, states: Shape[]): Shape[] {
  const copy = (shape: Shape): Shape => {
    if (typeof shape === 'number')
      return random.chance(5) ? 'DC' : shape + states.length * random.below(2);
    if (typeof shape === 'string') return shape === 'int' && random.chance(15) ? 'DYN' : shape;
    const kept = shape.labels && shape.labels.length > 1 && random.chance(15) ? -1 : undefined;
    return {
      ...shape,
      labels: shape.labels?.slice(0, kept),
      parts: shape.parts.slice(0, kept).map(copy),
    };
  };
  return [...states, ...states].map(copy);
}

function text(shape: Shape): string {
  if (typeof shape !== 'object') return typeof shape === 'number' ? `S${shape}` : shape;
  const parts = shape.parts.map(text);
  if (shape.labels) return `${SIGNS[shape.op]}{${parts.map((part, i) => `${'abc'[i]}: ${part}`)}}`;
  return shape.op === 'function'
    ? `(${parts.join(' -> ')})`
    : `${SIGNS[shape.op]}${parts.join('.')}`;
}

function unfolding(states: Shape[]): Term {
  const known = new Map<string, Term>();
  const unfold = (shape: Shape, depth: number): Term => {
    if (depth === 0) return CLOSE;
    if (typeof shape === 'string') return make(CONSTANTS[shape]);
    if (typeof shape === 'number')
      return memoize(known, `${shape} ${depth}`, () => unfold(states[shape], depth));
    const parts = shape.parts.map((part) => unfold(part, depth - 1));
    if (shape.labels) return choice(shape.op, LABELS.slice(0, parts.length), parts);
    return shape.op === 'function'
      ? make('function', parts[0], UN, parts[1])
      : make(shape.op, ...parts);
  };
  return unfold(0, DEEP);
}

function cut(root: Term | undefined): Term | undefined {
  const known = new Map<string, Term>();
  const visit = (type: Term, depth: number): Term =>
    depth === 0
      ? CLOSE
      : memoize(known, `${type.id} ${depth}`, () =>
          withArgs(
            type,
            type.args.map((part) => visit(part, depth - 1)),
          ),
        );
  return root && visit(root, SHOWN);
}

test('relations, duals, joins and meets agree with those of finite unfoldings', () => {
  const [fast, plain] = [false, true].map((plain) => engineFor(namedRules(), 'ggvi', { plain }));
  const read = (type: string) => readGoal(`dual ${type} = _`, 'ggvi', fast).args[0];
  const counts = new Map<string, number>();
  for (let seed = 0; seed < 200; seed++) {
    const random = new Random(seed);
    const first = equations(random, 1 + random.below(3));
    const pair = [first, random.chance(85) ? relative(random, first) : equations(random, 2)];
    if (random.chance(50)) pair.reverse();
    const written = pair.map(
      (states) => `rec S0 {${states.map((state, i) => `S${i}: ${text(state)}`)}}`,
    );
    const [cyclic, finite] = [written.map(read), pair.map(unfolding)];
    expect([written, cyclic[0] === cyclic[1], read(print(cyclic[0])) === cyclic[0]]).toEqual([
      written,
      finite[0] === finite[1],
      true,
    ]);

    for (const name of 'subtype consistentSubtype positiveSubtype negativeSubtype naiveSubtype consistent dual join meet'.split(
      ' ',
    )) {
      const judgment = grammar.judgment(name);
      const [expected, ...found] = [
        [fast, finite] as const,
        [fast, cyclic] as const,
        [plain, cyclic] as const,
      ].map(([{ prover }, types]) => {
        const args = [...judgment.data.modes[0]].map((mode, i) =>
          mode === 'i' ? types[i] : UNKNOWN,
        );
        const { answers, incompleteness } = prover.ask(judgment, args);
        return [
          answers.length,
          incompleteness,
          cut(answers.at(0)?.args[args.indexOf(UNKNOWN)])?.id,
        ];
      });
      expect([name, written, found]).toEqual([name, written, [expected, expected]]);
      counts.set(`${name} ${expected[0]}`, (counts.get(`${name} ${expected[0]}`) ?? 0) + 1);
    }
  }
  // Every type has a dual. Each other question has both answers, and often.
  expect([...counts.values()].filter((count) => count >= 10)).toHaveLength(17);
});
