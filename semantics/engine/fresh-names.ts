// A rule with a fresh name or label holds whichever is taken. Search takes one, and these give it
// the spelling that the goal asks for.
import { mapConclusions } from '../core/derivation';
import { isDeclared, type Tables } from '../core/rules/conditions';
import { inputsOf } from '../core/rules/rule';
import { counterparts } from '../core/terms/alignment';
import { mentions } from '../core/terms/collections';
import { equal } from '../core/terms/equality';
import { values } from '../core/terms/name-map';
import { restoreNames, substitute } from '../core/terms/substitution';
import { node, type Term, textOf } from '../core/terms/term';
import { LabelNames } from '../language/notation/label-names';
import type { Answer } from './goals';

/** Tells the names that are not fresh: the declared ones, and those of the inputs. */
export function givenBy(tables: Tables, inputs: readonly Term[]): (name: string) => boolean {
  return (name) => isDeclared(tables, name) || inputs.some((input) => mentions(input, name));
}

function withTerms(answer: Answer, change: (term: Term) => Term): Answer {
  return {
    ...answer,
    args: answer.args.map(change),
    tree: answer.tree && mapConclusions(answer.tree, change),
  };
}

/** Exchanges each name that only the outputs have for the one in its place in the goal. */
function withWantedNames(answer: Answer, goal: Term, inUse: (name: string) => boolean): Answer {
  const found = node(goal.op, answer.args);
  const swaps: [string, Term][] = [];
  for (const name of values(found.free).filter((each) => !inUse(textOf(each)))) {
    const isFree = (other: Term): boolean =>
      !inUse(textOf(other)) && !swaps.some(([, taken]) => equal(taken, other));
    const places = counterparts(name, found, goal).filter(isFree);
    // In a set or a map, the place of a name shows only in what goes with it.
    const fits = (other: Term): boolean =>
      answer.args.some((arg, i) =>
        equal(substitute(arg, [...swaps, [textOf(name), other]]), goal.args[i]),
      );
    const wanted = places.find(fits) ?? places.at(0);
    if (wanted) swaps.push([textOf(name), wanted]);
  }
  return swaps.length === 0 ? answer : withTerms(answer, (term) => substitute(term, swaps));
}

/** The answer with its fresh names spelled as in the goal, or else as l1, l2, ... */
export function withFreshNamesSpelled(
  answer: Answer,
  goal: Term,
  mode: string,
  tables: Tables,
): Answer {
  const inputs = inputsOf(goal.args, mode);
  const outputs = answer.args.filter((_, i) => mode[i] === 'o');
  if (outputs.every(({ id }) => id > 0)) return answer;

  const labels = new LabelNames(goal.args)
    .follow(node(goal.op, answer.args), goal, inputs)
    .meet(outputs);
  const labelled = withTerms(answer, (term) => labels.apply(term));
  const restored = labelled.args.map((arg, i) => (mode[i] === 'o' ? restoreNames(arg) : arg));
  return withWantedNames({ ...labelled, args: restored }, goal, givenBy(tables, inputs));
}
