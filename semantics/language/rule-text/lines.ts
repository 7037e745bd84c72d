// Cuts a rule file into lines without their comments, and tells the bars among them. Since `--`
// starts a comment, `--- T-App` may be a bar with a name or a remark. Which it is depends on the
// lines around it, so here it is only taken apart.
import { checkpoint } from '../../core/checkpoint';
import type { Source } from '../input/source';
import { Piece, withoutComment } from './pieces';

export interface Line {
  /** Without its comment. Of a bar, only the dashes. */
  readonly piece: Piece;
  readonly indent: number;
  /** Whether an empty line, or only a comment, comes just before it. */
  readonly follows: 'text' | 'comment' | 'gap';
  readonly isBar: boolean;
  /** What stands beside a bar. */
  readonly beside?: Piece;
  /** The comment that was cut off. */
  readonly comment?: Piece;
}

const BAR = /^[-─—–]{3,}(?![-─—–>])/;

/** A name in brackets. Fewer dashes after it start a comment. */
const LEFT_OF_BAR = /^(?:\([^\s()]+\)|\[[^\s[\]]+\])\s*(?=(?:-{5,}|[─—–]{3,})(?![->]))/;

export function linesOf(source: Source): Line[] {
  const lines: Line[] = [];
  let start = 0;
  let follows: Line['follows'] = 'gap';
  for (const text of source.text.split('\n')) {
    checkpoint();
    const whole = new Piece(source, start, text).slice(0);
    const indent = text.slice(0, whole.start - start).replaceAll('\t', '        ').length;
    start += text.length + 1;
    const from = LEFT_OF_BAR.exec(whole.text)?.[0].length ?? 0;
    const bar = from + (BAR.exec(whole.text.slice(from))?.[0].length ?? 0);
    const end = bar + withoutComment(whole.text.slice(bar)).length;
    const piece = bar > 0 ? whole.slice(from, bar) : whole.slice(0, end);
    const right = bar > 0 ? whole.slice(bar, end) : undefined;
    const beside = right && from > 0 ? whole.slice(0, from).through(right).slice(0) : right;
    if (piece.text === '') {
      follows = whole.text === '' || follows === 'gap' ? 'gap' : 'comment';
      continue;
    }
    const comment = whole.slice(end);
    lines.push({
      piece,
      indent,
      follows,
      isBar: bar > 0,
      ...(beside?.text && { beside }),
      ...(comment.text && { comment }),
    });
    follows = 'text';
  }
  return lines;
}

/** Whether a line would be a comment if it were no bar. */
export function mayBeRemark({ piece, beside }: Line): boolean {
  return beside !== undefined && piece.text.startsWith('--');
}

/** One word with no sign of a relation in it, such as `T-App` or `→I`. */
const NAME = String.raw`[^\s=≠∈∉<>≤≥#,()[\]]*\p{L}[^\s=≠∈∉<>≤≥#,()[\]]*`;
/** `Struct Par Comm`, whose capital and length tell it from metavariables. */
const WORDS = String.raw`\p{Lu}\p{Ll}{2,}(?: [^\s=≠∈∉<>≤≥#,()[\]]+)+`;
const BRACKETED = String.raw`\(\s*(${NAME}|${WORDS})\s*\)|\[\s*(${NAME})\s*\]`;
const CONDITION = String.raw`\s+(?=(?:if|when|where|provided)\s)`;
const NAME_FIRST = new RegExp(
  String.raw`^(?:${BRACKETED}|(?:::\s*)?(${NAME})(?=$|\s{2}|\s\(|,|${CONDITION}))`,
  'du',
);
const NAME_LAST = new RegExp(String.raw`\s{2}(?:${BRACKETED})$`, 'du');

/** The name of a rule in front of a text or after it, as in `x ≠ y   (T-Var)`, and the rest. */
export function withoutName(piece: Piece): [name: Piece | undefined, rest: Piece] {
  const match = NAME_LAST.exec(piece.text) ?? NAME_FIRST.exec(piece.text);
  const place = match?.indices?.slice(1).find(Boolean);
  if (!match || !place) return [undefined, piece];
  const rest =
    match.index > 0
      ? piece.slice(0, match.index)
      : piece.slice(match[0].length + Number(piece.text[match[0].length] === ','));
  return [piece.slice(...place), rest];
}
