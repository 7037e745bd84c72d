// `trees-check` puts the trees of the search through the kernel, at states that a generated program reaches.
import { plug } from '../../core/terms/collections';
import { node, type Term } from '../../core/terms/term';
import type { Verdict } from '../../falsify/statement';
import { type Claim, claimTerm, type Facts } from '../hunt/facts';
import type { State, Subject } from '../hunt/subject';
import type { ProgramStatement } from '../hunt/verdicts';
import { isThread } from '../outcome';
import { grammar } from '../reading/grammar';
import { soups } from '../soups';

function wellTyped(subject: Subject, { term }: State): Claim {
  return ['processTyping', subject.environment(), term];
}

function blamed(facts: Facts, { term }: State): Term[] {
  return facts.engine
    .consequences(grammar.judgment('blames'), term)
    .found.map(({ outputs }) => outputs[0]);
}

export const treesCheck: ProgramStatement = {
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
        ...(subject.isTyped(state) && subject.random.chance(25) ? [wellTyped(subject, state)] : []),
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
};
