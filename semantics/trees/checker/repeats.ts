// A derivation of a coinductive judgment may be cyclic. It is written as a finite tree, in which a
// leaf `Repeat-n` stands for the ancestor n nodes above it. This file checks such leaves.
import { present } from '../../core/errors';
import { equal } from '../../core/terms/equality';
import { isInfinite, type Term } from '../../core/terms/term';
import type { Theory } from '../../language/theory';

/** The conclusions above a node, the nearest first. */
export interface Lineage {
  readonly claim: Term | undefined;
  readonly above: Lineage | undefined;
}

const REPEAT = /^Repeat(?:-(\d+))?$/;

/** A rule of that name is a rule like any other. */
export function isRepeat(theory: Theory, rule: string): boolean {
  return REPEAT.test(rule) && theory.rule(rule) === undefined;
}

/** What is wrong with a node that closes a cycle. Without a distance it repeats the nearest equal ancestor. */
export function repeatFault(
  { grammar }: Theory,
  { rule, premises }: { rule: string; premises: readonly unknown[] },
  claim: Term,
  lineage: Lineage | undefined,
): string | undefined {
  const isCoinductive = (statement: Term | undefined): boolean =>
    statement !== undefined && grammar.judgment(statement.op.name).data.coinductive === true;
  if (premises.length > 0) return 'a node that repeats an ancestor has no premises';
  if (!isCoinductive(claim)) return 'only a coinductive judgment can rest on itself';
  if (!claim.args.some(isInfinite)) return 'only a judgment about a cyclic term can rest on itself';
  const wanted = REPEAT.exec(rule)?.[1];
  let distance = 1;
  for (let at = lineage; at; at = at.above, distance++) {
    if (!isCoinductive(at.claim))
      return 'the way up to the ancestor passes a judgment that is not coinductive';
    const isSame = equal(present(at.claim), claim);
    if (wanted === undefined ? isSame : Number(wanted) === distance)
      return isSame ? undefined : `the node ${distance} above it has another conclusion`;
  }
  return 'it has no such ancestor: a rule must be applied before a judgment comes back to itself';
}
