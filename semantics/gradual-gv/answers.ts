import { type Term, UNKNOWN } from '../core/terms/term';
import { type Answered, answered } from '../engine/answered';
import type { Engine } from '../engine/engine';
import type { Answer } from '../engine/goals';
import { FastEngine } from '../search/engine';
import { grammar } from './reading/grammar';

const NEGATIVE_SUBTYPE = grammar.judgment('negativeSubtype');

/** By Theorem 12, the type that the residual DC gives is below every other type of the term. */
function isBelowNone(engine: Engine, goal: Term, { args }: Answer): boolean {
  const judgment = engine.grammar.judgment(goal.op.name);
  const [least, wanted] = [args[args.length - 1], goal.args[args.length - 1]];
  return (
    ['externalTyping', 'castInsertion'].includes(judgment.name) &&
    wanted !== UNKNOWN &&
    engine instanceof FastEngine &&
    [judgment, NEGATIVE_SUBTYPE].every((each) => engine.prover.assumesMetatheory(each)) &&
    !engine.prover.holds(NEGATIVE_SUBTYPE, [least, wanted])
  );
}

/** Every answer to a goal of Gradual GV. Throws if it is not known whether there is one. */
export function answer(goal: Term, engine: Engine): Answered {
  const solutions = engine.solve(goal, true);
  const refuted =
    solutions.incompleteness?.kind === 'guess' &&
    solutions.other &&
    isBelowNone(engine, goal, solutions.other);
  return answered(engine, goal, refuted ? { ...solutions, incompleteness: undefined } : solutions);
}
