import type { Explanation } from '../gradual-gv/incidents';
import type { Outcome } from '../gradual-gv/outcome';
import { remark } from './messages';
import { fill, paint, WIDTH, type Style } from './style';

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

/** The kind of an outcome with its values or labels, on one line. */
export function outcomeSummary({ kind, values, blames }: Outcome): string {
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
    paint(style, kind === 'value' ? 'green' : 'red', outcomeSummary(outcome)),
    ...finished,
    ...explanations.map((each) => explanationText(each, style)),
  ].join('\n');
}
