// Decomposes a term into a context and a subterm, in every way that the frames of the context
// allow.
import { namingFor } from '../core/rules/binders';
import { Matcher, type Position } from '../core/rules/match';
import { constant } from '../core/rules/pattern';
import { type Term, UNKNOWN, withArg } from '../core/terms/term';
import type { FrameRule } from '../language/theory';
import type { Prover } from './prover';

/** Whether the parts of a term beside the hole are as a frame asks. */
export function fitsFrame(
  prover: Prover,
  { rule, pattern, index }: FrameRule,
  term: Term,
): boolean {
  if (pattern.op !== term.op) return false;
  // The hole takes anything, under whatever names the binders around it get.
  const around = withArg(term, index, UNKNOWN);
  const source = { ...pattern, args: pattern.args.with(index, constant(UNKNOWN)) };
  const matcher = new Matcher(prover.theory.builder, prover, namingFor(rule, [around]));
  return matcher.solutions([[source, around]], []).length > 0;
}

/** The root and the positions that `holesOf` leads to, each before those inside it. */
export function positionsIn(root: Term, holesOf: (term: Term) => readonly number[]): Position[] {
  const found: Position[] = [];
  const stack: Position[] = [{ frames: null, focus: root, isUnderBinder: false }];
  for (let position = stack.pop(); position; position = stack.pop()) {
    const { frames, focus, isUnderBinder } = position;
    const holes = holesOf(focus);
    found.push(position);
    for (let i = holes.length - 1; i >= 0; i--)
      stack.push({
        frames: { node: focus, index: holes[i], outer: frames },
        focus: focus.args[holes[i]],
        isUnderBinder: isUnderBinder || holes[i] === focus.op.scope,
      });
  }
  return found;
}
