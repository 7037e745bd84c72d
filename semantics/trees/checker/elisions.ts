// An elision is a `…` in a conclusion of a brief tree. It stands for a subterm that a premise
// shows.
import { asPartial, isPartial } from '../../core/rules/build';
import { Matcher } from '../../core/rules/match';
import type { Bindings, Pattern } from '../../core/rules/pattern';
import { hasSubtrees, instancesOf } from '../../core/rules/premise-instances';
import type { CompiledRule } from '../../core/rules/rule';
import { facing } from '../../core/terms/alignment';
import { rewrite } from '../../core/terms/rewrite';
import { ELIDED, node, subterms, type Term, UNKNOWN } from '../../core/terms/term';
import type { Theory } from '../../language/theory';
import { isEnvironment } from './sharing';

export function hasElision(statement: Term): boolean {
  for (const term of subterms(statement)) if (term === ELIDED) return true;
  return false;
}

/**
 * Puts back what a conclusion elides, from the premises that are no side judgments, in their order.
 * Undefined if they do not show it all. Whether the node is right is for the checker to say.
 */
export function withoutElisions(
  { builder }: Theory,
  rule: CompiledRule,
  conclusion: Term,
  premises: readonly Term[],
): Term | undefined {
  if (!hasElision(conclusion)) return conclusion;
  if (conclusion.op !== rule.judgment.op) return undefined;
  const matcher = new Matcher(
    builder,
    { belongs: (): boolean => true, positions: (): never[] => [] },
    { partial: true, ignoresHints: true },
  );
  let bindings: Bindings = [];
  const learn = (source: Pattern, term: Term): void => {
    if (!isEnvironment(term))
      bindings = matcher.advance([[source, term]], bindings).at(0)?.bindings ?? bindings;
  };
  rule.conclusion.forEach((source, i) => learn(source, asPartial(conclusion.args[i], ELIDED)));
  const unused = premises.slice();
  for (const premise of rule.premises.filter(
    (each) => hasSubtrees(each) && !each.judgment.data.role,
  ))
    for (const { args } of instancesOf(builder, premise, bindings) ?? []) {
      const index = unused.findIndex(({ op }) => op === premise.judgment.op);
      if (index >= 0) unused.splice(index, 1)[0].args.forEach((arg, i) => learn(args[i], arg));
    }

  const built = node(
    conclusion.op,
    rule.conclusion.map((source) => builder.build(source, bindings, undefined, true) ?? UNKNOWN),
  );
  const whole = rewrite<Term | undefined>(conclusion, built, (term, other) => {
    if (term === ELIDED) return other && !isPartial(other) ? other : term;
    return term.id > 0 || other === undefined
      ? term
      : { term, scopeOf: (index) => facing(term, index, other) };
  });
  return hasElision(whole) ? undefined : whole;
}
