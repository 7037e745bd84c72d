// Decomposes a term into a context and a subterm, in every way that the frames of the context
// allow.
import { memoize } from '../core/memoize';
import { namingFor } from '../core/rules/binders';
import { Matcher, type Position } from '../core/rules/match';
import { constant } from '../core/rules/pattern';
import { type Term, UNKNOWN, withArg } from '../core/terms/term';
import type { ContextRules, FrameRule } from '../language/contexts';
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

/** Where the hole of a context can be, each place before those inside it. */
export function positionsOf(prover: Prover, root: Term, start: ContextRules): Position[] {
  const found: Position[] = [];
  const stack: [Position, Iterable<ContextRules>][] = [
    [{ frames: null, focus: root, isUnderBinder: false }, [start]],
  ];
  for (let next = stack.pop(); next; next = stack.pop()) {
    const [position, states] = next;
    const ways = new Map<number, Set<ContextRules>>();
    for (const frame of [...states].flatMap(({ frames }) => frames))
      if (fitsFrame(prover, frame, position.focus))
        memoize(ways, frame.index, () => new Set()).add(frame.inner());
    if ([...states].some(({ hasHole }) => hasHole)) found.push(position);
    for (const [index, inner] of [...ways].reverse())
      stack.push([positionInside(position, index), inner]);
  }
  return found;
}

function positionInside({ frames, focus, isUnderBinder }: Position, index: number): Position {
  return {
    frames: { node: focus, index, outer: frames },
    focus: focus.args[index],
    isUnderBinder: isUnderBinder || index === focus.op.scope,
  };
}

/** The root and the positions that `holesOf` leads to, each before those inside it. */
export function positionsIn(root: Term, holesOf: (term: Term) => readonly number[]): Position[] {
  const found: Position[] = [];
  const stack: Position[] = [{ frames: null, focus: root, isUnderBinder: false }];
  for (let position = stack.pop(); position; position = stack.pop()) {
    const holes = holesOf(position.focus);
    found.push(position);
    for (let i = holes.length - 1; i >= 0; i--) stack.push(positionInside(position, holes[i]));
  }
  return found;
}
