// Checks answers against a direct walk of the full graph, and schedules by replaying them. The walk
// takes each state's steps from the engine, and decides each condition by code of its own.
import fs from 'node:fs';
import path from 'node:path';
import { calculusOf } from '../../semantics/api/calculi';
import { ruleSetOf } from '../../semantics/api/rule-option';
import { subterms, type Term } from '../../semantics/core/terms/term';
import type { AnswerResult } from '../../semantics/explore/questions/inquiry';
import { QUESTION_KINDS } from '../../semantics/explore/questions/question';
import { Random } from '../../semantics/explore/random';
import { stepsOf } from '../../semantics/explore/space';
import { sourceOf } from '../../semantics/language/input/source';
import { print } from '../../semantics/language/notation/layout';
import { Session } from '../../semantics/session';
import { ROOT } from '../support/helpers';
import { program } from './reduction-sweep';

const MOST_STATES = 250;

type Test = (state: Term, parts: readonly Term[]) => boolean;
type Condition = [text: string, test: Test];

const hasOp =
  (...names: string[]): Test =>
  (state) =>
    [...subterms(state)].some(({ op }) => names.includes(op.name));
const prints =
  (pattern: RegExp): Test =>
  (state) =>
    pattern.test(print(state));
const twoParts =
  (first: RegExp, second: RegExp): Test =>
  (_, parts) =>
    parts.some((a, i) =>
      parts.some((b, k) => i !== k && first.test(print(a)) && second.test(print(b))),
    );

function piProcess(random: Random) {
  const chain = (names: string[], length: number): string => {
    if (length === 0) return '0';
    const [on, bound] = [random.pick(names), `x${length}`];
    return random.below(2) === 0
      ? `${on}<${random.pick(names)}>.${chain(names, length - 1)}`
      : `${on}(${bound}).${chain([...names, bound], length - 1)}`;
  };
  const parts = Array.from({ length: 4 + random.below(3) }, () =>
    chain(['a', 'a', 'b', 'n'], 1 + random.below(2)),
  );
  const loop = random.below(3) === 0 ? ' | !c(y).c<y>.0 | c<c>.0' : '';
  return `(nu n)(${parts.join(' | ')} | a<b>.0)${loop}`;
}

function impProgram(random: Random) {
  const commands = [
    'x := x + 1',
    'x := y',
    'y := x + 1',
    'x := 0',
    'while y do (skip)',
    'y := 0',
    'while x do (x := 0)',
  ];
  const thread = () =>
    Array.from({ length: 1 + random.below(2) }, () => random.pick(commands)).join('; ');
  return `<par (${thread()}) (${thread()}), x:0, y:1>`;
}

const impRules = fs.readFileSync(path.join(ROOT, 'tests/bench/peers/imp.rules'), 'utf8');

const families = [
  {
    rules: ruleSetOf({}),
    program: (random: Random) =>
      program(random.below(4) === 0 ? 50 * random.below(999) + random.below(2) : random.below(1e6)),
    atoms: [
      ['state has close _', hasOp('close')],
      ['state has fork _', hasOp('fork')],
      ['state has send _ _', hasOp('send')],
      ['state has _ |-> _', hasOp('cell')],
      ['state blames _', hasOp('blameBoth', 'blameOne')],
      ['state has blame _ _ _', hasOp('blameBoth')],
      [
        'state has <_; _> | <_>',
        (_, parts) =>
          parts.length > 1 &&
          parts.some((part) => part.op.name === 'thread' && part.args[0].op.name === 'sequence') &&
          parts.filter(({ op }) => op.name === 'thread').length > 1,
      ],
      [
        'state has <close _> | <wait _>',
        (_, parts) =>
          ['close', 'wait'].every((name) =>
            parts.some(({ op, args }) => op.name === 'thread' && args[0].op.name === name),
          ),
      ],
    ] as Condition[],
  },
  {
    rules: ruleSetOf({ rules: 'pi' }),
    program: piProcess,
    atoms: [
      ['state has a<b>.0', prints(/\ba<b>\.0/)],
      ['state has a(_)._', prints(/\ba\(/)],
      ['state has b<_>._', prints(/\bb</)],
      ['state has a<_>._ | a<_>._', twoParts(/^a</, /^a</)],
      ['state has a<_>._ | b(_)._', twoParts(/^a</, /^b\(/)],
      ['state has k<_>._ | k(_)._', twoParts(/^n</, /^n\(/)],
    ] as Condition[],
  },
  {
    rules: ruleSetOf({ rules: { text: impRules } }),
    program: impProgram,
    atoms: [
      ['state has x:1', prints(/x:1\b/)],
      ['state has <_, _, y:0>', prints(/y:0\b/)],
      ['state has <skip, _>', prints(/^<skip,/)],
      ['state has _:2', prints(/:2\b/)],
      ['state has x := _', prints(/x :=/)],
      ['state --> <skip, _>', prints(/^<par \(skip\) \(skip\),/)],
    ] as Condition[],
  },
];

function conditionOf(atoms: Condition[], random: Random, depth = 2): Condition {
  const kind = depth === 0 ? 0 : random.below(5);
  if (kind < 2) return random.pick(atoms);
  const [[a, p], [b, q]] = [0, 1].map(() => conditionOf(atoms, random, depth - 1));
  if (kind === 2) return [`not (${a})`, (...at) => !p(...at)];
  return kind === 3
    ? [`(${a}) and (${b})`, (...at) => p(...at) && q(...at)]
    : [`(${a}) or (${b})`, (...at) => p(...at) || q(...at)];
}

/** Undefined if it is too large. */
function walk({ engine, machine }: Session) {
  const keyOf = engine.stateKeys([machine.system.step], machine.isConstant);
  const numbers = new Map([[keyOf(machine.initial), 0]]);
  const states = [{ term: machine.initial, depth: 0, next: [] as number[] }];
  for (const { term, depth, next } of states) {
    if (states.length > MOST_STATES) return undefined;
    for (const { outputs } of stepsOf(engine, machine.system, term).found) {
      const key = keyOf(outputs[0]);
      if (!numbers.has(key))
        numbers.set(key, states.push({ term: outputs[0], depth: depth + 1, next: [] }) - 1);
      next.push(numbers.get(key)!);
    }
  }
  return { states, numberOf: (term: Term) => numbers.get(keyOf(term))! };
}

type Graph = NonNullable<ReturnType<typeof walk>>;

/** The least set that has the states which meet it, and each state with steps that all lead into the set. */
function isInevitable({ states }: Graph, meets: boolean[]) {
  const set = [...meets];
  for (let grew = true; grew;) {
    const more = states.findIndex(
      ({ next }, i) => !set[i] && next.length > 0 && next.every((each) => set[each]),
    );
    if ((grew = more >= 0)) set[more] = true;
  }
  return set[0];
}

/** The states that a schedule leads through, each of which must be a step from the last. */
function replayed(session: Session, graph: Graph, schedule: string, rules: string[]) {
  const steps = [...session.run({ schedule }).advance().replayer()()];
  const way = [0, ...steps.map(({ after }) => graph.numberOf(after()))];
  expect(steps.map(({ rule }) => rule.name)).toEqual(rules);
  expect(way.slice(1).every((state, i) => graph.states[way[i]].next.includes(state))).toBe(true);
  return way;
}

function checkAnswer(session: Session, graph: Graph, meets: boolean[], result: AnswerResult) {
  const { question, holds, witness, reduced } = result;
  const nearest = graph.states.find((_, i) => meets[i] === (question === 'find'));
  const expected =
    question === 'eventually'
      ? isInevitable(graph, meets)
      : (nearest !== undefined) === (question === 'find');
  expect([holds, witness !== null]).toEqual([expected, expected === (question === 'find')]);
  if (witness === null) return;
  const way = replayed(session, graph, witness.schedule, [
    ...witness.trace,
    ...(witness.cycle ?? []),
  ]);
  const last = way.at(-1)!;
  if (question !== 'eventually') {
    expect(meets[last]).toBe(question === 'find');
    if (!reduced) expect(witness.trace.length).toBe(nearest!.depth);
    return;
  }
  expect(way.some((state) => meets[state])).toBe(false);
  if (witness.cycle)
    expect([last, witness.cycle.length > 0]).toEqual([way[witness.trace.length], true]);
  else expect(graph.states[last].next).toEqual([]);
}

export function questionSweep(first: number, count: number) {
  const seen: Record<string, number> = {};
  const note = (what: string) => (seen[what] = (seen[what] ?? 0) + 1);
  for (let seed = first; seed < first + count; seed++) {
    const random = new Random(seed);
    const family = families[seed % families.length];
    const text = family.program(random);
    const [fast, plain] = [false, true].map(
      (plain) => new Session(calculusOf(family.rules, 'ggve'), sourceOf(text), { plain }),
    );
    const graph = walk(fast);
    if (graph === undefined) continue;
    const isSmall =
      graph.states.length < 25 &&
      graph.states.every(({ term }) => fast.machine.partsOf(term).length < 4);
    const searches = [
      [fast, false] as const,
      [fast, true] as const,
      ...(isSmall ? [[plain, false] as const] : []),
    ];
    let context = '';
    try {
      for (const [session, reduce] of searches) {
        const exploration = session.explore({ reduce });
        exploration.search.advance();
        const { outcomes, loops = [] } = exploration.result();
        for (const { schedule, trace, state } of outcomes) {
          const way = replayed(fast, graph, schedule!, trace);
          expect(graph.states[way.at(-1)!].next).toEqual([]);
          expect(session.run({ schedule }).advance().outcome()?.state).toBe(state);
          if (isSmall) expect(replayed(plain, graph, schedule!, trace)).toEqual(way);
        }
        for (const { schedule, trace, cycle } of loops) {
          const way = replayed(fast, graph, schedule!, [...trace, ...cycle]);
          expect(way.at(-1)).toBe(way[trace.length]);
        }
      }
      for (let round = 0; round < 3; round++) {
        const [condition, test] = conditionOf(family.atoms, random);
        const meets = graph.states.map(({ term }) => test(term, fast.machine.partsOf(term)));
        for (const kind of QUESTION_KINDS)
          for (const [session, reduce] of searches) {
            context = `--${kind} '${condition}'${reduce ? ' --reduce' : ''}${session === plain ? ' --plain' : ''}`;
            const result = session
              .ask({ kind, text: condition }, { reduce, brief: true })
              .advance()
              .result();
            checkAnswer(fast, graph, meets, result);
            note(`${kind} ${result.holds}`);
            if (result.witness) note(result.witness.kind);
            if (result.reduced) note('reduced');
            if (session === plain) note('plain');
          }
      }
    } catch (error) {
      throw new Error(`seed ${seed}: ${context}\n${text}\n${(error as Error).stack}`);
    }
  }
  return seen;
}

export const ALL_SEEN = [
  ...QUESTION_KINDS.flatMap((kind) => [`${kind} true`, `${kind} false`]),
  ...['state', 'end', 'loop', 'reduced', 'plain'],
];
