// Finds where two types differ, for a type error. It follows the chain of goals that failed into
// the types, so the place is the one that the rules objected to. For `int -> int` against
// `int -> bool`, the path is "the result", and the parts are `int` and `bool`.
import { waysIntoTypes } from '../../../rules/wording';
import { formOf } from '../../core/grammar';
import { isPartial } from '../../core/rules/build';
import { facing } from '../../core/terms/alignment';
import { ELIDED, node, type Term, textOf, withArgs } from '../../core/terms/term';
import type { Failure } from '../../engine/goals';
import type { Quote } from '../../engine/why-not';
import { filled } from './templates';

/** A longer path is shown by its two ends. */
const LONGEST_PATH = 12;

const SMALL_TYPE = 5;

export interface Difference {
  /** In words. */
  readonly path: string;
  readonly parts: readonly [Term, Term];
  /** The judgment that fails of them. */
  readonly premise: Term;
}

/** The outermost constructor of a type, with its labels. */
function outline(type: Term): Term {
  return withArgs(
    type,
    type.args.map((part) => (part.kind === 'row' ? outline(part) : part.size > 1 ? ELIDED : part)),
  );
}

/** The steps from two types to two of their parts that face each other, and those parts in order. */
function descend(
  [ours, theirs]: readonly Term[],
  wanted: readonly Term[],
  quote: Quote,
): { step: string; parts: [Term, Term] } | undefined {
  const [left, right] = [ours, theirs].map((type) =>
    type.args.at(0)?.kind === 'row' ? type.args[0] : type,
  );
  for (const [i, part] of left.args.entries()) {
    const other = facing(left, i, right);
    if (
      !other ||
      !((part === wanted[0] && other === wanted[1]) || (part === wanted[1] && other === wanted[0]))
    )
      continue;
    const valueOf = (name: string): Term | undefined =>
      left.args[formOf(left.op)?.slots.findIndex((slot) => slot.name === name) ?? -1];
    const bare = (type: Term): string =>
      type.size > 3
        ? '...'
        : type.args.length > 0
          ? `(${quote(type).slice(1, -1)})`
          : quote(type).slice(1, -1);
    const step =
      left.kind === 'row'
        ? textOf(left.labels[i])
        : filled(waysIntoTypes[left.op.name]?.[i] ?? `part ${i + 1}`, valueOf, bare);
    return { step: step ?? '', parts: [part, other] };
  }
  return undefined;
}

/** Where the rules found two types to differ: `chain` has the goals that failed, from the outside in. */
export function differenceOf(chain: readonly Failure[], quote: Quote): Difference | undefined {
  const goals = chain
    .map(({ goal }) => goal)
    .filter(
      ({ args }) =>
        args.length > 1 && args.slice(0, 2).every((arg) => arg.id > 0 && arg.op.sorts.has('Type')),
    );
  if (goals.length === 0) return undefined;
  const [first, ...rest] = goals;
  let parts: readonly [Term, Term] = [first.args[0], first.args[1]];
  let goal = first;
  const steps: string[] = [];
  for (const next of rest) {
    const inner = descend(parts, next.args, quote);
    if (inner === undefined) continue;
    steps.push(inner.step);
    [parts, goal] = [inner.parts, next];
  }
  const half = LONGEST_PATH / 2;
  const shown =
    steps.length > LONGEST_PATH
      ? [...steps.slice(0, half), `(${steps.length - LONGEST_PATH} more)`, ...steps.slice(-half)]
      : steps;
  const premise = node(goal.judgment.op, goal.args);
  if (steps.length > 0) return { path: shown.join(' > '), parts, premise };
  const areLarge = parts.every(({ size }) => size > SMALL_TYPE) && !parts.some(isPartial);
  return areLarge
    ? { path: 'the very start', parts: [outline(parts[0]), outline(parts[1])], premise }
    : undefined;
}
