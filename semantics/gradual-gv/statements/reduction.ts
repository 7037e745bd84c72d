// The statements about runs, which a rule file cannot state: that no error is reached (Theorem 4),
// that no thread gets stuck, and that a safe cast is not blamed (Corollary 1). Each is tested at
// every state that a generated program reaches (hunt/subject.ts). `trees-check` rides along on
// those states, and puts the trees of the search through the kernel.
import { plug } from '../../core/terms/collections';
import { complement, node, type Term, textOf } from '../../core/terms/term';
import type { Verdict } from '../../falsify/statement';
import { positive } from '../../language/notation/label-names';
import { type Claim, claimTerm, type Facts } from '../hunt/facts';
import type { State, Subject } from '../hunt/subject';
import { expect, type ProgramStatement, show } from '../hunt/verdicts';
import { dynamics, isThread, threadState } from '../outcome';
import { grammar } from '../reading/grammar';
import { labelsInOrder } from '../reading/labels';
import { mainOf } from '../reading/program';
import { soups } from '../soups';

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

export const reductionStatements: ProgramStatement[] = [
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
          facts.certify(tree);
          yield true;
        }
      }
    },
  },
];
