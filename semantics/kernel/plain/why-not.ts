import type { Derivation } from '../derivation';
import type { Calculus } from '../rules/calculus';
import type { Premise } from '../rules/compile';
import type { Bindings } from '../rules/pattern';
import { print } from '../syntax/layout';
import { node, type Term, UNKNOWN } from '../terms/term';
import type { Attempt, Failure } from './goals';

/** Stands in a partial tree where no rule could be applied. */
export const NO_RULE = '?';

export interface PartialTree {
  readonly tree: Derivation;
  /** The innermost rule that was tried, and the premise at which it stopped. */
  readonly rule: string | undefined;
  readonly premise: string | undefined;
  readonly reason: string;
}

/** The failures from the outermost goal to the innermost. */
export function chainOf(failure: Failure): Failure[] {
  const chain = [failure];
  for (let cause = failure.attempt?.cause; cause; cause = cause.attempt?.cause) chain.push(cause);
  return chain;
}

/** A premise as its rule writes it. */
export function premiseText(calculus: Calculus, { source }: Premise): string {
  return calculus.grammar.ascii(typeof source === 'string' ? source : print(source));
}

/** A premise with what is known filled in, and `_` for the rest. */
export function premiseInstance(calculus: Calculus, premise: Premise, bindings: Bindings): Term {
  return node(
    premise.judgment.op,
    premise.args.map((arg) => calculus.builder.build(arg, bindings, undefined, true) ?? UNKNOWN),
  );
}

/** How a term is put into a message. */
export type Quote = (term: Term) => string;

export function describeAttempt(
  calculus: Calculus,
  { rule, premise, bindings, derived, entry }: Attempt,
  show: Quote = (term): string => `\`${print(term)}\``,
): string {
  if (premise === undefined)
    return `the premises of ${rule.name} hold, but its result is undefined`;
  const needs = `${rule.name} needs \`${premiseText(calculus, premise)}\``;
  if (entry && premise.judgment.data.splits)
    return `${needs}, but ${show(entry.name)} ${entry.uses.length > 0 ? 'is used on both sides and may go to one only' : 'may go to neither side'}`;
  if (derived) return `${needs}, but what holds is ${show(derived)}`;
  const instance = show(premiseInstance(calculus, premise, bindings));
  if (premise.judgment.data.builtin === 'unequal')
    return `${needs}, but ${show(premiseInstance(calculus, premise, bindings).args[0])} is just that`;
  return `${needs}, but ${instance} ${premise.kind === 'fails' ? 'holds' : 'does not hold'}`;
}

/** The attempt that got furthest, as a tree whose last leaf is where it stopped. */
export function partialTree(calculus: Calculus, failure: Failure, show?: Quote): PartialTree {
  const chain = chainOf(failure);
  const last = chain.findLast(({ attempt }) => attempt)?.attempt;
  const stopped =
    last?.premise && !last.cause
      ? premiseInstance(calculus, last.premise, last.bindings)
      : undefined;
  let below: Derivation[] =
    stopped && last?.premise?.kind !== 'fails'
      ? [{ rule: NO_RULE, conclusion: stopped, premises: [] }]
      : [];
  for (const { goal, attempt } of chain.toReversed()) {
    below = [
      {
        rule: attempt?.rule.name ?? NO_RULE,
        conclusion: node(goal.judgment.op, goal.args),
        premises: [...(attempt?.proved ?? []), ...below],
      },
    ];
  }
  const reason = last
    ? describeAttempt(calculus, last, show)
    : 'no rule has a conclusion of this form';
  return {
    tree: below[0],
    rule: last?.rule.name,
    premise: last?.premise && premiseText(calculus, last.premise),
    reason,
  };
}
