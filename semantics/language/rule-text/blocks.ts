// Groups the lines of a rule file into blocks. A block is a line at the margin with the indented
// lines below it, or else a rule that is set as in a figure, whatever its indentation:
//
//     e ⟶ f
//     ───────────── E-Left              (λx. e) v ⟶ e[v/x]    (E-Beta)
//     e g ⟶ f g
//
// The first kind is a paragraph with a name beside its one bar, and the second a line at the margin.
import type { Source } from '../input/source';
import { warnAt } from '../input/warnings';
import { type Line, linesOf, withoutName } from './lines';
import type { Piece } from './pieces';

export interface Block {
  readonly head: Piece;
  readonly body: Line[];
  /** It is a rule, and `head` is a name that stood beside it. */
  readonly isFigure?: boolean;
}

/** A line that starts a block in the usual way, or goes on with a block of declarations. */
const USUAL =
  /^(?:(?:extends|remove|rule|statement|syntax|judgments?|symbols?)(?:\s|$)|\S+(?:\s+\(.*\))?$|[A-Za-z][\w-]+:\s)|::=/;

/** `e --a--> f` loses its arrow and all that follows. */
const LABELLED_ARROW = /^--[^\s-]\S*[-=]>/;

/** What looks like a side condition, and not like prose. */
const CONDITION = /^\(?(?:if|where)\s|[<>≤≥≠∈∉]/;

function warnOfComment({ comment }: Line): void {
  if (comment === undefined) return;
  const dashes = /^-{5,}\s*/.exec(comment.text)?.[0];
  const advice = LABELLED_ARROW.test(comment.text)
    ? 'write an arrow with a label as `-a->`'
    : dashes &&
      CONDITION.test(comment.text.slice(dashes.length)) &&
      'a bar starts its line, or follows a name in brackets';
  if (advice)
    warnAt(comment, `\`--\` starts a comment, so the rest of this line is not read; ${advice}`);
}

function paragraphsOf(lines: readonly Line[]): Line[][] {
  const paragraphs: Line[][] = [];
  for (const line of lines)
    if (line.follows === 'gap') paragraphs.push([line]);
    else paragraphs[paragraphs.length - 1].push(line);
  return paragraphs;
}

function asFigure(paragraph: readonly Line[], margin: number): Block | undefined {
  const [bar, ...others] = paragraph.filter(({ isBar }) => isBar) as (Line | undefined)[];
  const [name, beside] = bar?.beside ? withoutName(bar.beside) : [];
  if (!bar || !name || others.length > 0 || bar === paragraph.at(-1)) return undefined;
  const [first, second] = paragraph.filter((line) => line !== bar) as [Line, Line?];
  const isHeading = first.indent <= margin && (second?.indent ?? margin) > margin;
  const isOneWord = !/\s/.test(first.piece.text);
  if (USUAL.test(first.piece.text) && (isHeading || !isOneWord)) return undefined;
  const own = { ...bar, beside: beside?.text ? beside : undefined };
  return { head: name, body: paragraph.map((line) => (line === bar ? own : line)), isFigure: true };
}

function asNamedAxiom(line: Line): Block | undefined {
  const [name, rest] = withoutName(line.piece);
  const isBracketed =
    name && /[([]\s*$/.test(line.piece.text.slice(0, name.start - line.piece.start));
  return isBracketed && /\s/.test(rest.text) && !USUAL.test(line.piece.text)
    ? { head: name, body: [{ ...line, piece: rest }], isFigure: true }
    : undefined;
}

/** A figure whose name stands with its conclusion. */
function asNamedBelow(paragraph: readonly Line[], margin: number): Block | undefined {
  const above = paragraph.slice(0, -1);
  const last = paragraph[above.length];
  const isPremise = ({ isBar, piece }: Line): boolean =>
    !isBar && !USUAL.test(piece.text) && !withoutName(piece)[0];
  const fits = above.at(-1)?.isBar && above.slice(0, -1).every(isPremise) && last.indent <= margin;
  const axiom = fits ? asNamedAxiom(last) : undefined;
  return axiom && { ...axiom, body: [...above, ...axiom.body] };
}

/** The margin is that of the first line with text, so a file may be indented as a whole. */
export function blocksOf(source: Source): Block[] {
  const lines = linesOf(source);
  const margin = lines.find(({ isBar }) => !isBar)?.indent ?? 0;
  const blocks: Block[] = [];
  lines.forEach(warnOfComment);
  for (const paragraph of paragraphsOf(lines)) {
    const figure = asFigure(paragraph, margin) ?? asNamedBelow(paragraph, margin);
    if (figure) blocks.push(figure);
    for (const line of figure ? [] : paragraph) {
      if (line.indent <= margin && !line.isBar)
        blocks.push(asNamedAxiom(line) ?? { head: line.piece, body: [] });
      // Dashes across the page between two blocks are a comment.
      else if (line.indent > margin || (line !== paragraph[0] && line !== paragraph.at(-1)))
        blocks.at(-1)?.body.push(line);
      else if (line.beside && CONDITION.test(line.beside.text))
        warnAt(line.beside, 'these dashes are the bar of no rule, so they start a comment');
    }
  }
  return blocks;
}
