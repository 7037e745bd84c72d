import { foldTree, type Derivation } from '../engine/derivation';
import type { Engine, Solution } from '../engine/engine';
import { InputError } from '../engine/errors';
import { partialTree, type PartialTree } from '../engine/search/why-not';
import type { JudgmentInfo } from '../engine/syntax/grammar';
import { readJudgment } from '../engine/syntax/read';
import { resolveNames, type NameSorts } from '../engine/syntax/scope';
import { equal } from '../engine/terms/equality';
import { restoreNames } from '../engine/terms/substitution';
import { node, UNKNOWN, type Term } from '../engine/terms/term';
import { LabelNames, labelsInOrder, labelTexts, nameBlankLabels } from './labels';
import { grammar, type Lang } from './rule-set';
import { TypeNames } from './type-names';

export interface Answered {
  readonly goal: Term;
  /** For each answer, the terms that stand where the goal has `_`. */
  readonly outputs: readonly (readonly Term[])[];
  readonly trees: readonly Derivation[];
  readonly whyNot: PartialTree | undefined;
  readonly notes: readonly string[];
}

const VARIABLE = grammar.sort('Variable').op;

/** Finishes a judgment that has been read: type names, blank labels, and the sorts of names. */
export function completeJudgment(statement: Term, engine: Engine, known?: NameSorts): Term {
  const embeds: NameSorts =
    statement.op.name === 'embed'
      ? (name): ReturnType<NameSorts> => known?.(name) ?? VARIABLE
      : (name): ReturnType<NameSorts> => known?.(name);
  return resolveNames(
    grammar,
    nameBlankLabels([new TypeNames(engine).expand(statement)])[0],
    embeds,
  );
}

/** Reads a judgment. `Γ ⊢ e : T` is the typing of `lang`, or the internal one if e has casts. */
export function readGoal(text: string, lang: Lang, engine: Engine): Term {
  const all = [...grammar.judgments.values()];
  const typing = grammar.judgment(lang === 'ggve' ? 'externalTyping' : 'internalTyping');
  const candidates: JudgmentInfo[] = [typing, ...all.filter((judgment) => judgment !== typing)];
  if (text.trim() === '') throw new InputError('there is no judgment here', { start: 0, end: 0 });
  return completeJudgment(
    readJudgment(grammar, text, candidates, {
      unknowns: true,
      dialect: lang === 'gv' ? 'gv' : 'ggvi',
    }),
    engine,
  );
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
