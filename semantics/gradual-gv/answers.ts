import { foldTree, type Derivation } from '../kernel/derivation';
import { partialTree, type PartialTree } from '../kernel/plain/why-not';
import { equal } from '../kernel/terms/equality';
import { restoreNames } from '../kernel/terms/substitution';
import { node, UNKNOWN, type Term } from '../kernel/terms/term';
import type { Engine, Solution } from '../search/engine';
import { LabelNames, labelsInOrder, labelTexts } from './reading/labels';
import { grammar } from './reading/rule-set';

export interface Answered {
  readonly goal: Term;
  /** For each answer, the terms that stand where the goal has `_`. */
  readonly outputs: readonly (readonly Term[])[];
  readonly trees: readonly Derivation[];
  readonly whyNot: PartialTree | undefined;
  readonly notes: readonly string[];
}

function withLabels(tree: Derivation, names: LabelNames): Derivation {
  return foldTree<Derivation, Derivation>(tree, ({ rule, conclusion }, premises) => ({
    rule,
    conclusion: names.apply(conclusion),
    premises,
  }));
}

/** Names the generated labels of an answer, after those of `wanted` where there are any. */
function named({ args, tree }: Solution, goal: Term): Solution {
  const outputs = (all: readonly Term[]): Term[] =>
    all.filter((_, i) => grammar.judgment(goal.op.name).data.modes[0][i] === 'o');
  const names = new LabelNames(labelTexts([goal])).meet(
    outputs(args),
    labelsInOrder(outputs(goal.args)),
  );
  return {
    args: args.map((arg) => names.apply(restoreNames(arg))),
    tree: tree && withLabels(tree, names),
  };
}

/** Every answer to a goal; a given output matches whatever labels the rules make fresh. */
export function answer(goal: Term, engine: Engine, trees: boolean): Answered {
  const { modes, structural, subsumption, guided } = grammar.judgment(goal.op.name).data;
  const computes = !structural && !subsumption && !guided && modes.length === 1;
  const asked = computes
    ? node(
        goal.op,
        goal.args.map((arg, i) => (modes[0][i] === 'o' ? UNKNOWN : arg)),
      )
    : goal;
  const { solutions: found, failure, defaulted = [] } = engine.solve(asked, trees);
  const all = found.map((solution) =>
    computes && solution.args.some((arg, i) => modes[0][i] === 'o' && arg.id === 0)
      ? named(solution, goal)
      : solution,
  );
  const solutions = all.filter(
    ({ args }) => !computes || goal.args.every((arg, i) => arg === UNKNOWN || equal(arg, args[i])),
  );

  let whyNot =
    failure && solutions.length === 0 && trees ? partialTree(engine.calculus, failure) : undefined;
  if (whyNot)
    whyNot = { ...whyNot, tree: withLabels(whyNot.tree, new LabelNames(labelTexts([goal]))) };
  const other = solutions.length === 0 ? all.at(0)?.tree : undefined;
  if (other)
    whyNot = {
      tree: other,
      rule: other.rule,
      premise: undefined,
      reason: 'the rules derive a different result',
    };
  const notes = [
    ...(defaulted.length > 0 && goal.args.includes(UNKNOWN)
      ? [
          'nothing determines some of the types, so they are one choice among many; a hint would fix them',
        ]
      : []),
    ...(guided && goal.args.includes(UNKNOWN)
      ? ['where any labels would do, one choice is shown']
      : []),
  ];
  return {
    goal,
    outputs: solutions.map(({ args }) => args.filter((_, i) => goal.args[i] === UNKNOWN)),
    trees: solutions.flatMap(({ tree }) => tree ?? []),
    whyNot,
    notes,
  };
}
