import { type AuditResult, isFault, type RuleFinding } from '../audit/findings';
import { where } from './messages';
import { fill, paint, plural, type Style } from './style';

const HEADINGS: Record<RuleFinding['kind'], string> = {
  'missing-case': 'missing case',
  overlap: 'overlap',
  'dead-rule': 'dead rule',
  declarative: 'note',
  'shortcut-off': 'shortcut off',
};

/** The cases that one form lacks are one finding to a reader. */
export function joinedFindings(findings: readonly RuleFinding[]): RuleFinding[] {
  const groups = new Map<unknown, RuleFinding[]>();
  for (const each of findings) {
    const key =
      each.form === undefined ? each : JSON.stringify([each.form, each.meant, where(each)]);
    groups.set(key, [...(groups.get(key) ?? []), each]);
  }
  return Array.from(groups.values(), ([first, ...others]) => {
    const judgments = [first, ...others].map(({ judgment }) => `\`${judgment}\``).join(', ');
    return others.length === 0
      ? first
      : { ...first, message: `${judgments} have no rule for \`${first.form}\`` };
  });
}

export function findingText({ kind, message, meant }: RuleFinding): string {
  return `${HEADINGS[kind]}: ${message}${meant === undefined ? '' : `; this is meant: ${meant}`}`;
}

export function auditSummary({ ok, findings }: AuditResult): string {
  const meant = findings.filter((each) => each.meant !== undefined).length;
  const faults = ok
    ? 'no missing case, overlap or dead rule was found'
    : plural(findings.filter(isFault).length, 'fault');
  return (
    faults +
    (meant > 0 ? `, beside ${meant} that the rules say ${meant > 1 ? 'are' : 'is'} meant` : '')
  );
}

export function auditText(result: AuditResult, style: Style): string {
  const lines = joinedFindings(result.findings).map((finding) => {
    const line = fill(`${finding.line ? `${where(finding)}: ` : ''}${findingText(finding)}`, '  ');
    return isFault(finding) ? line : paint(style, 'dim', line);
  });
  return [...lines, paint(style, result.ok ? 'green' : 'red', auditSummary(result))].join('\n');
}
