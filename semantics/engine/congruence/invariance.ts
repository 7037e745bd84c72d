// The search lets one term, or a few, stand for a whole congruence class. That is enough only if no
// rule can tell the members of a class apart. A rule may put such a term where it again counts up
// to the congruence, substitute in it there, and take its free names. Any other use, such as
// passing it to a judgment that is not closed under the congruence, makes the rule's results
// incomplete.
import type { JudgmentInfo } from '../../core/grammar';
import { type Pattern, slotOf, slotsBoundBy, subpatterns } from '../../core/rules/pattern';
import { type CompiledRule, inputsOf, patternsOf } from '../../core/rules/rule';
import type { Incompleteness } from '../goals';
import type { Roles } from './roles';

/** Names a metavariable whose congruent values the rule can tell apart, if it has one. */
export function nonInvariance(roles: Roles, rule: CompiledRule): Incompleteness | undefined {
  const { congruence, composition } = roles;
  if (rule.judgment === congruence || roles.hasRole(rule)) return undefined;
  const own = roles.closureOf(rule.judgment);
  /** The arguments that count up to congruence. */
  const closedArgs = (judgment: JudgmentInfo, args: readonly Pattern[]): Pattern[] => {
    const closure = roles.closureOf(judgment);
    if (judgment === congruence) return [...args];
    return args.filter(
      (_, i) => (closure?.into && i === closure.subject) || (closure && i === closure.target),
    );
  };
  const closed = [
    ...closedArgs(rule.judgment, rule.conclusion),
    ...rule.premises.flatMap(({ judgment, args }) => closedArgs(judgment, args)),
  ];
  const target = own?.target === undefined ? undefined : rule.conclusion[own.target];
  const inputs = own?.into
    ? []
    : inputsOf(rule.conclusion, rule.judgment.data.modes[0]).flatMap(slotsBoundBy);
  const open = closed
    .filter((source) => source !== target)
    .flatMap((source) => roles.reached(source))
    .flatMap((part) =>
      part.kind === 'meta' && part.op === composition.sort.op && !inputs.includes(part.slot)
        ? [part.slot]
        : [],
    );

  const harmless = new Set<Pattern>();
  const allow = (source: Pattern): void => {
    for (const part of roles.reached(source)) {
      harmless.add(part);
      if (part.kind === 'computed' && part.builtin === 'substitute') allow(part.args[0]);
    }
  };
  closed.forEach(allow);
  const parts = subpatterns(patternsOf(rule));
  for (const part of parts)
    if (part.kind === 'computed' && part.builtin === 'freeNames') allow(part.args[0]);
  // A part of the subject that the congruence does not reach is one term, not a class.
  const fixed = own?.into
    ? subpatterns([rule.conclusion[own.subject]])
        .filter((part) => !harmless.has(part))
        .map(slotOf)
    : [];
  const inspected = parts.find(
    (part) =>
      part.kind === 'meta' &&
      open.includes(part.slot) &&
      !harmless.has(part) &&
      !fixed.includes(part.slot),
  );
  const name = inspected?.kind === 'meta' ? rule.metavariables[inspected.slot].name : undefined;
  return name === undefined
    ? undefined
    : {
        kind: 'gap',
        message: `rule ${rule.name} can tell apart congruent values of ${name}, of which search tries only some`,
      };
}
