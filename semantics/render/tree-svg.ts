import { type Derivation, foldTree } from '../core/derivation';
import { NO_RULE } from '../engine/why-not';
import type { Forest } from '../trees/forest';
import { declarationLines } from './forest';
import { showTerm } from './style';
import { LINE_HEIGHT, svgDocument, svgLine, svgText, textWidth } from './svg';
import { checkedSize } from './trees';

const [GAP, MARGIN, RULE_SPACE] = [22, 16, 9];

/** A node laid out on its own: `left` and `right` bound its conclusion, `bar` its line. */
interface Box {
  readonly rule: string;
  readonly text: string;
  readonly width: number;
  readonly height: number;
  readonly left: number;
  readonly right: number;
  readonly bar: readonly [number, number];
  readonly above: readonly { box: Box; x: number }[];
}

function ownHeight(text: string): number {
  return text.split('\n').length * LINE_HEIGHT + RULE_SPACE;
}

function layOut({ rule, conclusion }: Derivation, boxes: Box[]): Box {
  const text = showTerm(conclusion, { ascii: false }, { width: 72, indent: 2, hints: false });
  const own = textWidth(text);
  let cursor = 0;
  const placed = boxes.map((box) => ({ box, x: (cursor += box.width + GAP) - box.width - GAP }));
  const [first, last] = [placed.at(0), placed.at(-1)];
  const [from, to] = first && last ? [first.x + first.box.left, last.x + last.box.right] : [0, own];
  // The conclusion is centred under its premises, and pushes them right if it is the wider.
  const shift = Math.max(0, own / 2 - (from + to) / 2);
  const left = (from + to - own) / 2 + shift;
  const bar = [Math.min(left, from + shift), Math.max(left + own, to + shift)] as const;
  const width = Math.max(cursor - GAP + shift, bar[1] + 4 + 0.8 * textWidth(rule));
  const height = ownHeight(text) + Math.max(0, ...boxes.map((box) => box.height));
  return {
    rule,
    text,
    width,
    height,
    left,
    right: left + own,
    bar,
    above: placed.map(({ box, x }) => ({ box, x: x + shift })),
  };
}

/** Inference trees, one below the other. */
export function treesSvg(forest: Forest): string {
  const body: string[] = [];
  let [width, bottom] = [0, 0];
  const caption = (text: string, attributes?: string): void => {
    body.push(svgText(MARGIN, bottom + MARGIN + LINE_HEIGHT, text, attributes));
    width = Math.max(width, textWidth(text));
    bottom += MARGIN + LINE_HEIGHT * text.split('\n').length;
  };
  const declarations = declarationLines(forest, { ascii: false });
  if (declarations.length > 0) caption(declarations.join('\n'));
  for (const [i, root] of forest.trees.entries()) {
    if (forest.titles) caption(forest.titles[i], 'font-weight="bold"');
    checkedSize(root);
    const whole = foldTree(root, layOut);
    width = Math.max(width, whole.width);
    bottom += whole.height + 2 * MARGIN;
    const stack = [{ box: whole, x: MARGIN, y: bottom - MARGIN }];
    for (let top = stack.pop(); top; top = stack.pop()) {
      const { box, x, y } = top;
      const line = y - ownHeight(box.text) + RULE_SPACE / 2;
      const colour = box.rule === NO_RULE ? '#b3261e' : '#1d5fa8';
      body.push(
        svgLine(x + box.bar[0], line, x + box.bar[1], line),
        svgText(x + box.left, line + LINE_HEIGHT - 1, box.text),
        svgText(x + box.bar[1] + 4, line + 3, box.rule, `font-size="10" fill="${colour}"`),
      );
      for (const above of box.above)
        stack.push({ box: above.box, x: x + above.x, y: y - ownHeight(box.text) });
    }
  }
  return svgDocument(width + 2 * MARGIN, Math.max(bottom, MARGIN), 'Derivation', body);
}
