// Turns the solutions of a goal into what a user is shown: outputs, trees, notes, or why not.
import { type Derivation, mapConclusions } from '../core/derivation';
import { type Term, UNKNOWN } from '../core/terms/term';
import { LabelNames } from '../language/notation/label-names';
import type { Engine, Solutions } from './engine';
import { notKnown } from './goals';
import { type PartialTree, partialTree } from './why-not';

/** The solutions of a goal, as a user is told of them. */
export interface Answered {
  /** For each answer, the terms that stand where the goal has `_`. */
  readonly outputs: readonly (readonly Term[])[];
  readonly trees: readonly Derivation[];
  /** What each tree is about, where there is a name for that. */
  readonly titles?: readonly string[];
  readonly whyNot: PartialTree | undefined;
  readonly notes: readonly string[];
}

function whyNotOf(
  { theory }: Engine,
  goal: Term,
  { failure, other }: Solutions,
): PartialTree | undefined {
  if (other?.tree)
    return {
      tree: other.tree,
      rule: other.tree.rule,
      premise: undefined,
      reason: 'the rules derive a different result',
    };
  const partial = failure && partialTree(theory, failure);
  const names = new LabelNames([goal]);
  return partial && { ...partial, tree: mapConclusions(partial.tree, (term) => names.apply(term)) };
}

/** Throws if it is not known whether the goal has an answer. */
export function answered(engine: Engine, goal: Term, solutions: Solutions): Answered {
  const { answers, incompleteness, defaulted = [] } = solutions;
  if (answers.length === 0 && incompleteness) throw notKnown(incompleteness);
  const open = goal.args.includes(UNKNOWN);
  return {
    outputs: answers.map(({ args }) => args.filter((_, i) => goal.args[i] === UNKNOWN)),
    trees: answers.flatMap(({ tree }) => tree ?? []),
    whyNot: answers.length === 0 ? whyNotOf(engine, goal, solutions) : undefined,
    notes: [
      ...(open && defaulted.length > 0
        ? [
            'nothing determines some of the types, so they are one choice among many; a hint would fix them',
          ]
        : []),
      ...(open && incompleteness ? [`there may be other answers: ${incompleteness.message}`] : []),
      ...engine.slowPaths,
    ],
  };
}
