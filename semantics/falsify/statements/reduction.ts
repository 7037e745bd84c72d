import { soups } from '../../gradual-gv/soups';
import { dynamics, isThread, threadState } from '../../gradual-gv/outcome';
import { isBlameLabel, labelsInOrder } from '../../gradual-gv/reading/labels';
import { mainOf } from '../../gradual-gv/reading/program';
import { grammar } from '../../gradual-gv/reading/rule-set';
import { present } from '../../kernel/errors';
import { positive } from '../../kernel/syntax/label-names';
import { plug } from '../../kernel/terms/collections';
import { complement, node, textOf, UNKNOWN, type Term } from '../../kernel/terms/term';
import { claimTerm, type Claim, type Facts } from '../facts';
import { expect, follows, show, type ProgramStatement, type Verdict } from '../statement';
import type { State, Subject } from '../subject';
import { Forms } from './forms';

const OPERATIONS = new Forms([
  ['fork e'],
  ['new'],
  ['send v c'],
  ['receive c'],
  ['select l c'],
  ['case c of {l_i: x_i. e_i}_{i∈I}'],
  ['close c'],
  ['wait c'],
  ['N / 0'],
]);
const GRADUAL_OPERATIONS = new Forms([
  ['w : G =p=> ★', 'lin(G)'],
  ['a : ★ =p=> H'],
  ['(v : G =p=> ★) : ★ =q=> H', 'un(G)'],
  ['(v : GS =p=> ⊛) : ⊛ =q=> GR'],
  ['c : ⊛ =p=> GS'],
]);

function wellTyped(subject: Subject, { term }: State): Claim {
  return ['processTyping', subject.environment(), term];
}

function typedStates(subject: Subject): State[] {
  return subject.states().filter((state) => subject.isTyped(state));
}

function blamed(facts: Facts, { term }: State): Term[] {
  return facts.engine
    .consequences(grammar.judgment('blames'), term)
    .found.map(({ outputs }) => outputs[0]);
}

/** A top-level name counts as safe only if its definition is. */
function safeDefinitions(subject: Subject, label: Term): boolean {
  const { definitions = [] } = subject.configuration()?.program ?? {};
  return definitions.every(
    ({ name, body }) =>
      textOf(name) === 'main' || subject.facts.holds('expressionSafe', body, label),
  );
}

/** A process that the axioms, as they stand, make congruent to this one. */
function rearranged(subject: Subject, term: Term): Term {
  const { rearranger } = present(subject.facts.engine.congruence)().arrangements();
  let current = term;
  for (let steps = 1 + subject.random.below(3); steps > 0; steps--) {
    const neighbours = rearranger.neighbours(current);
    if (neighbours.length > 0) current = subject.random.pick(neighbours).to;
  }
  return current;
}

/** Type safety and blame safety, at every state that a program reaches. */
export const reductionStatements: ProgramStatement[] = [
  {
    name: 'lemma-3',
    says: 'congruent processes have the same typings',
    test: (subject, facts) =>
      subject
        .sample(
          typedStates(subject).filter(({ term }) => !isThread(term)),
          1,
        )
        .map((state) => {
          const other = rearranged(subject, state.term);
          return follows(
            facts,
            [wellTyped(subject, state), ['congruent', state.term, other]],
            ['processTyping', subject.environment(), other],
            state.trace,
          );
        }),
  },
  {
    name: 'theorem-2',
    says: 'preservation for processes',
    caveat:
      'on closed processes only: `flv` of a term holds its endpoints, so a step to blame drops a free linear variable',
    test: (subject) =>
      typedStates(subject).flatMap((state) =>
        state.steps.map(({ step, target }) => {
          const typed = subject.isTyped(target);
          return typed === undefined
            ? undefined
            : expect(
                typed,
                [wellTyped(subject, state), ['processStep', state.term, step.outputs[0]]],
                ['processTyping', subject.environment(), step.outputs[0]],
                [...state.trace, step.rule.name],
              );
        }),
      ),
  },
  {
    name: 'theorem-3',
    says: 'progress: a closed, well-typed expression is exactly one of a value, a redex, or an operation in a context',
    correction: {
      erratum: 'theorem-3-context',
      says: 'the redex may be inside an evaluation context too',
    },
    caveat: 'division by zero counts as an operation',
    *test(subject, facts, asPrinted): Iterable<Verdict> {
      typedStates(subject);
      for (const [
        {
          args: [e],
        },
        environment,
      ] of subject.threads) {
        const foci = facts.positions(e).map(({ focus }) => focus);
        const cases = [
          facts.holds('value', e),
          (asPrinted ? [e] : foci).some((focus) => facts.holds('expressionStep', focus)),
          ...[OPERATIONS, GRADUAL_OPERATIONS].map((forms) =>
            foci.some((focus) => forms.include(facts, focus)),
          ),
        ].flatMap((applies, i) => (applies ? [i + 1] : []));
        const trace =
          cases.length === 1
            ? undefined
            : subject
                .states()
                .find(({ term }) => soups.pieces(term).parts.some(({ args }) => args[0] === e))
                ?.trace;
        yield expect(
          cases.length === 1,
          [['internalTyping', environment, e, UNKNOWN]],
          cases.length === 0
            ? 'none of the four cases applies'
            : `cases ${cases.join(' and ')} all apply`,
          trace,
        );
      }
    },
  },
  {
    name: 'theorem-4',
    says: 'a well-typed process never becomes an error',
    *test(subject, facts): Iterable<Verdict> {
      const states = subject.states();
      for (const state of states) {
        const error = facts.engine.consequences(dynamics.error, state.term).found.at(0);
        if (!subject.isTyped(states[0])) return;
        yield error
          ? {
              message: `the program is well typed, but reaches an error by rule ${error.rule.name}`,
              judgment: `${show(state.term)} error`,
              trace: state.trace,
            }
          : true;
      }
    },
  },
  {
    name: 'never-stuck',
    says: 'where a well-typed process can go no further, each thread is a value or waits on a channel',
    test: (subject, facts) =>
      typedStates(subject)
        .filter(({ expanded, steps }) => expanded && steps.length === 0)
        .map((state) => {
          const stuck = soups
            .pieces(state.term)
            .parts.filter(isThread)
            .find((thread) => threadState(facts.engine, thread).kind === 'stuck');
          return expect(
            stuck === undefined,
            [wellTyped(subject, state)],
            stuck ? `\`${show(stuck)}\` is stuck` : '',
            state.trace,
          );
        }),
  },
  {
    name: 'theorem-6',
    says: 'a well-typed process that is safe for a label stays so',
    caveat:
      'for the labels that the step mentions, and their complements; a step copies all others or drops them',
    *test(subject, facts): Iterable<Verdict> {
      const known = new Map<State, Map<Term, boolean>>();
      const safe = (state: State, label: Term): boolean => {
        const answers = known.get(state) ?? new Map<Term, boolean>();
        known.set(
          state,
          answers.set(label, answers.get(label) ?? facts.holds('processSafe', state.term, label)),
        );
        return answers.get(label) === true;
      };
      for (const state of typedStates(subject)) {
        for (const { step, target } of state.steps) {
          const near = (term: Term | undefined, depth: number): Term[] =>
            !term || depth < 0
              ? []
              : isBlameLabel(term)
                ? [term]
                : term.id > 0
                  ? []
                  : term.args.flatMap((arg) => near(arg, depth - 1));
          for (const label of new Set(
            step.bindings
              .flatMap((value) =>
                value?.kind === 'context' ? near(value.args[0], 2) : near(value, 0),
              )
              .flatMap((each) => [each, complement(each)]),
          )) {
            if (!safe(state, label) || !safeDefinitions(subject, label)) continue;
            yield expect(
              safe(target, label),
              [
                ['processSafe', state.term, label],
                ['processStep', state.term, step.outputs[0]],
              ],
              ['processSafe', step.outputs[0], label],
              [...state.trace, step.rule.name],
            );
          }
        }
      }
    },
  },
  {
    name: 'theorem-7',
    says: 'a well-typed process that is safe for a label does not step to one that blames it',
    test: (subject, facts) =>
      typedStates(subject).flatMap((state) =>
        state.steps.flatMap(({ step, target }) =>
          blamed(facts, target).map((label) => {
            const safe: Claim = ['processSafe', state.term, label];
            return facts.holds(...safe)
              ? expect(
                  false,
                  [safe, ['processStep', state.term, step.outputs[0]]],
                  `that blames ${textOf(label)}`,
                  [...state.trace, step.rule.name],
                )
              : true;
          }),
        ),
      ),
    caveat: 'an input meets the hypothesis if some step blames a label, which must then be unsafe',
  },
  {
    name: 'corollary-1',
    says: 'the one cast with label p is never blamed for p if T <:+ U, nor for ~p if T <:- U, nor at all if T <: U',
    *test(subject, facts): Iterable<Verdict> {
      const [configuration, states] = [subject.configuration(), subject.states()];
      if (!configuration || !subject.isTyped(states[0])) return;
      const labels = labelsInOrder(configuration.program.definitions.map(({ body }) => body))
        .map(textOf)
        .map((text) => positive(text));
      const blames = new Map(
        states.toReversed().flatMap((state) => blamed(facts, state).map((label) => [label, state])),
      );
      for (const [text, [cast]] of configuration.casts()) {
        if (
          labels.indexOf(text) !== labels.lastIndexOf(text) ||
          labelsInOrder([mainOf(configuration.program).body]).every(
            (label) => label !== cast.args[2],
          )
        )
          continue;
        const [, T, p, U] = cast.args;
        for (const [relation, label] of [
          ['positiveSubtype', p],
          ['negativeSubtype', complement(p)],
          ['subtype', p],
          ['subtype', complement(p)],
        ] as const) {
          if (facts.holds(relation, T, U))
            yield expect(
              !blames.has(label),
              [[relation, T, U]],
              `the cast is blamed with ${textOf(label)}`,
              blames.get(label)?.trace,
            );
        }
      }
    },
  },
  {
    name: 'trees-check',
    says: 'not from the paper: the trees that search builds pass the checker',
    *test(subject, facts): Iterable<Verdict> {
      const { engine } = facts;
      const small = subject.states().filter(({ term }) => term.size < 120);
      for (const state of [
        ...subject.sample(small, 1),
        ...small.slice(-1).filter((last) => blamed(facts, last).length > 0),
      ]) {
        const others = ['error', 'blames'].flatMap((name) =>
          engine.consequences(grammar.judgment(name), state.term).found.slice(0, 1),
        );
        const trees = [...subject.sample(state.steps, 1).map(({ step }) => step), ...others].map(
          (consequence) => consequence.derivation(),
        );
        const threads = soups.pieces(state.term).parts.filter(isThread);
        const contexts = threads.map(({ args: [e] }): Claim => [
          'context',
          plug(
            subject.sample(facts.positions(e).slice(-2), 1).at(0)?.frames ?? null,
            node(grammar.op('hole'), []),
          ),
        ]);
        const goals: Claim[] = [
          ...contexts,
          ...(subject.isTyped(state) && subject.random.chance(25)
            ? [wellTyped(subject, state)]
            : []),
        ];
        for (const tree of [
          ...trees,
          ...goals.flatMap((goal) =>
            engine.solve(claimTerm(goal), true).answers.flatMap((solution) => solution.tree ?? []),
          ),
        ]) {
          const message = facts.fault(tree);
          yield (
            message === undefined || {
              message,
              judgment: show(tree.conclusion),
              trace: state.trace,
            }
          );
        }
      }
    },
  },
];
