// A derivation of a coinductive judgment may be cyclic. It is written as a finite tree, in which a
// leaf `Repeat-n` stands for the ancestor n nodes above it. This file checks such leaves.
import type { Judgment } from '../../../rules/format';
import { present } from '../../core/errors';
import { partsIn } from '../../core/terms/collections';
import { equal } from '../../core/terms/equality';
import { isInfinite, type Term } from '../../core/terms/term';
import type { Theory } from '../../language/theory';

/** The conclusions above a node, the nearest first. */
export interface Lineage<Above> {
  readonly claim: Term | undefined;
  readonly above: Above | undefined;
}

const REPEAT = /^Repeat(?:-(\d+))?$/;

/** A rule of that name is a rule like any other. */
export function isRepeat(theory: Theory, rule: string): boolean {
  return REPEAT.test(rule) && theory.rule(rule) === undefined;
}

/** The ancestor that a node repeats, or what is wrong. Without a distance it is the nearest equal one. */
export function repeated<Above extends Lineage<Above>>(
  theory: Theory,
  { rule, premises }: { rule: string; premises: readonly unknown[] },
  claim: Term,
  lineage: Above | undefined,
): Above | string {
  const dataOf = (statement: Term | undefined): Judgment | undefined =>
    statement && theory.judgment(statement.op.name).data;
  if (premises.length > 0) return 'a node that repeats an ancestor has no premises';
  if (!dataOf(claim)?.coinductive) return 'only a coinductive judgment can rest on itself';
  if (dataOf(claim)?.onlyOnCycles && !partsIn(claim.args).some(isInfinite))
    return 'only a judgment about a cyclic term can rest on itself';
  const wanted = REPEAT.exec(rule)?.[1];
  let distance = 1;
  for (let at = lineage; at; at = at.above, distance++) {
    if (!dataOf(at.claim)?.coinductive)
      return 'the way up to the ancestor passes a judgment that is not coinductive';
    const isSame = equal(present(at.claim), claim);
    if (wanted === undefined ? isSame : Number(wanted) === distance)
      return isSame ? at : `the node ${distance} above it has another conclusion`;
  }
  return 'it has no such ancestor: a rule must be applied before a judgment comes back to itself';
}
