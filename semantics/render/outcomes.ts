import { type Explanation, isSuccess, type Outcome } from '../explore/outcome';
import { remark } from './messages';
import { fill, paint, type Style, WIDTH } from './style';

export function explanationText(
  { message, places }: Explanation,
  style: Style,
  width = WIDTH,
): string {
  return [
    fill(`  ${message}`, '    ', width),
    ...places.map((place) => remark(place, style, '    ', width)),
  ].join('\n');
}

/** The rules of some steps, each with its label if they have any. */
export function labelled(rules: readonly string[], labels: readonly string[] = []): string[] {
  return rules.map((rule, i) => (i < labels.length ? `${rule}(${labels[i]})` : rule));
}

/** The kind of an outcome with its values or labels, on one line. */
export function outcomeSummary({ kind, values, blames, state }: Outcome): string {
  if (kind === 'normal-form') return `normal form ${state}`;
  if (kind === 'value') return `value ${values.length > 0 ? values.join(', ') : '()'}`;
  return kind === 'blame' ? blames.map((labels) => `blame ${labels.join(' ')}`).join(', ') : kind;
}

export function outcomeText(outcome: Outcome, style: Style): string {
  const { kind, values, explanations } = outcome;
  const finished =
    kind !== 'value' && values.length > 0
      ? [fill(`  finished threads: ${values.join(', ')}`, '    ')]
      : [];
  return [
    paint(style, isSuccess(outcome) ? 'green' : 'red', outcomeSummary(outcome)),
    ...finished,
    ...explanations.map((each) => explanationText(each, style)),
  ].join('\n');
}
