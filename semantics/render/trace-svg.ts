import { LimitError } from '../core/errors';
import type { Term } from '../core/terms/term';
import type { Outcome } from '../explore/outcome';
import type { ShownStep } from './latex';
import { outcomeSummary } from './outcomes';
import { fill, showTerm } from './style';
import { LINE_HEIGHT, svgDocument, svgText, textWidth } from './svg';

const [MARGIN, ARROW, COLUMNS] = [16, 30, 88];
const MOST_STEPS = 5000;
const BLUE = '#1d5fa8';

/** A run as its states, one below the other, with the rule of each step beside its arrow. */
export function traceSvg(
  initial: Term,
  steps: Iterable<ShownStep>,
  outcome: Outcome | undefined,
): string {
  const body: string[] = [];
  let [width, bottom, count] = [0, MARGIN, 0];
  const show = (term: Term): string =>
    showTerm(term, { ascii: false }, { width: COLUMNS, hints: false });
  const block = (text: string, attributes?: string): void => {
    body.push(svgText(MARGIN, bottom + LINE_HEIGHT - 4, text, attributes));
    width = Math.max(width, textWidth(text));
    bottom += LINE_HEIGHT * text.split('\n').length;
  };
  block(show(initial));
  for (const { rule, label, target } of steps) {
    if (++count > MOST_STEPS)
      throw new LimitError(
        'too-large',
        `the picture would have more than ${MOST_STEPS} steps; try --max-steps`,
      );
    const caption = label ? `${rule} (${show(label).replace(/\s+/g, ' ')})` : rule;
    body.push(
      `<path d="M${MARGIN + 12} ${bottom + 4}v${ARROW - 8}m-4 -6l4 6l4 -6" fill="none" stroke="${BLUE}"/>`,
      svgText(MARGIN + 24, bottom + ARROW / 2 + 3, caption, `font-size="11" fill="${BLUE}"`),
    );
    width = Math.max(width, 24 + textWidth(caption));
    bottom += ARROW;
    block(show(target));
  }
  bottom += MARGIN;
  const ending =
    outcome?.kind === 'normal-form' ? 'normal form' : outcome && outcomeSummary(outcome);
  block(
    fill(ending ? `outcome: ${ending}` : 'the run can go on', '  ', COLUMNS),
    'font-weight="bold"',
  );
  return svgDocument(width + 2 * MARGIN, bottom + MARGIN, 'Run', body);
}
