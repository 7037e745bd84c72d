// `rules --check`: all the findings about a rule set, the faults first.
import { obstacleToRunning } from '../engine/premise-order';
import { type ShortcutOff, shortcutsOff } from '../explore/shortcuts';
import type { RuleSet } from '../language/rule-set';
import { compileRule } from '../language/rules/compile';
import type { FastEngine } from '../search/engine';
import { obstacleText } from '../search/prover';
import { deadRules } from './dead-rules';
import { type AuditResult, isFault, placeOf, type RuleFinding } from './findings';
import { missingCases } from './missing-cases';
import { overlaps } from './overlaps';

/** What only the calculus knows. */
export interface AuditSetting {
  readonly engine: () => FastEngine;
  /** The built-in rules that these are a change of. They say which judgments have a rule for every form. */
  readonly base?: RuleSet;
  /** Those of its own shortcuts that are off. */
  readonly shortcutsOff?: readonly ShortcutOff[];
  /** Why a finding about this rule or judgment is meant, in rules that have no file to say so. */
  readonly reasons?: ReadonlyMap<string, string>;
}

function declarativeRules(rules: RuleSet, { theory, congruence }: FastEngine): RuleFinding[] {
  const roles = congruence?.().roles;
  return rules.rules.flatMap((data): RuleFinding[] => {
    const rule = compileRule(rules.grammar, data);
    const isPlayed = roles && (roles.hasRole(rule) || rule.judgment === roles.congruence);
    const error = isPlayed ? undefined : obstacleToRunning(theory, rule);
    const message = `search cannot run rule ${rule.name}, so only \`verify\` can use it: ${error?.complaint}`;
    return error
      ? [{ kind: 'declarative', message, rules: [rule.name], ...placeOf(rules, data) }]
      : [];
  });
}

export function audit(
  rules: RuleSet,
  { engine, base, shortcutsOff: own = [], reasons }: AuditSetting,
): AuditResult {
  const slow = [...shortcutsOff(engine()), ...own].map(({ obstacle, instead }): RuleFinding => ({
    kind: 'shortcut-off',
    message: `${obstacleText(obstacle)}, so ${instead}`,
    rules: obstacle.rule ? [obstacle.rule.name] : [],
    ...placeOf(rules, obstacle.rule?.data),
  }));
  const withReason = (finding: RuleFinding): RuleFinding => {
    const meant = reasons?.get(finding.judgment ?? finding.rules[0]);
    return meant === undefined ? finding : { ...finding, meant };
  };
  const findings = [
    ...[...missingCases(rules, base), ...overlaps(rules, engine()), ...deadRules(rules)].map(
      withReason,
    ),
    ...declarativeRules(rules, engine()),
    ...new Map(slow.map((each) => [each.message, each])).values(),
  ].sort((a, b) => Number(isFault(b)) - Number(isFault(a)));
  return { ok: !findings.some(isFault), findings };
}
