// Decomposes a term into a context and a subterm, in every way that the frames of the context
// allow.
import type { Matcher, Position } from '../core/rules/match';
import { constant } from '../core/rules/pattern';
import type { Term } from '../core/terms/term';
import type { FrameRule } from '../language/theory';

/** Whether the parts of a term beside the hole are as a frame asks. */
export function fitsFrame(matcher: Matcher, { pattern, index }: FrameRule, term: Term): boolean {
  if (pattern.op !== term.op) return false;
  const around = { ...pattern, args: pattern.args.with(index, constant(term.args[index])) };
  return matcher.solutions([[around, term]], []).length > 0;
}

/** The root and the positions that `holesOf` leads to, each before those inside it. */
export function positionsIn(root: Term, holesOf: (term: Term) => readonly number[]): Position[] {
  const found: Position[] = [];
  const stack: Position[] = [{ frames: null, focus: root }];
  for (let position = stack.pop(); position; position = stack.pop()) {
    const { frames, focus } = position;
    const holes = holesOf(focus);
    found.push(position);
    for (let i = holes.length - 1; i >= 0; i--)
      stack.push({
        frames: { node: focus, index: holes[i], outer: frames },
        focus: focus.args[holes[i]],
      });
  }
  return found;
}
