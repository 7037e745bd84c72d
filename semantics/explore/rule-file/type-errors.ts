import type { Term } from '../../core/terms/term';
import type { Failure } from '../../engine/goals';
import { chainOf, premiseText } from '../../engine/why-not';
import { IllTyped } from '../../language/input/problem';
import type { TypingRole } from '../../language/roles/typing';
import { isSameText } from '../../language/rules/compile';
import type { Theory } from '../../language/theory';
import { withValues } from '../machine';
import { attemptText, quote } from './quoting';

/** Placed at the innermost part of the program that the failed search was about. */
export function typeError(theory: Theory, { subject }: TypingRole, failure: Failure): IllTyped {
  const chain = chainOf(failure);
  const attempt = chain.findLast((link) => link.attempt)?.attempt;
  const last = chain[chain.length - 1];
  const isPart = ({ op, span }: Term): boolean =>
    span !== undefined && op.sorts.has(subject.sort.name);
  const part = [...chain.map(({ goal }) => goal.args), last.attempt?.derived?.args ?? []]
    .map((args) => args.find(isPart))
    .findLast(Boolean);
  const unfitted = last.attempt ? undefined : last.goal.args.find(isPart);
  if (unfitted || attempt === undefined)
    return new IllTyped(`no rule applies to ${unfitted ? quote(unfitted) : 'this'}`, part?.span);
  const { rule, premise, bindings } = attempt;
  const written = premise && premiseText(theory, premise);
  const [, own] =
    Object.entries(rule.data.complaints ?? {}).find(
      ([key]) => written && isSameText(theory.grammar, key, written),
    ) ?? [];
  return new IllTyped(
    own ? withValues(own, rule, bindings, quote) : attemptText(theory, attempt),
    part?.span,
    rule.name,
    written,
  );
}
