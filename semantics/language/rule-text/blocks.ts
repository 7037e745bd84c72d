// The first step in reading a rule file: cuts it into blocks by indentation, and drops comments. A
// bar is the line between the premises and the conclusion of a rule. Since `--` starts a comment,
// dashes count as a bar only where one could stand.
import { checkpoint } from '../../core/checkpoint';
import type { Source } from '../input/source';
import { Piece, withoutComment } from './pieces';

export interface Line {
  readonly piece: Piece;
  readonly indent: number;
}

/** A line at the margin, with the indented lines below it. */
export interface Block {
  readonly head: Piece;
  readonly body: readonly Line[];
}

const BAR = /^[-─—–]{3,}(?=\s*$|\s+--(?!>))/;

/** As in `--- (T-App)`, which would otherwise pass for a comment. */
const NAMED_BAR = /^([-─—–]{3,})\s*(?:\(.*\)|\[.*\]|(?:::)?\s*\p{L}\S*)\s*$/u;

export function isBar({ text }: Piece): boolean {
  return BAR.test(text);
}

/** The margin is that of the first line with text, so a file may be indented as a whole. */
export function blocksOf(source: Source): Block[] {
  const blocks: { head: Piece; body: Line[] }[] = [];
  let margin: number | undefined;
  let [start, afterText] = [0, false];
  for (const whole of source.text.split('\n')) {
    checkpoint();
    const lead = whole.search(/\S|$/);
    const indent = whole.slice(0, lead).replaceAll('\t', '        ').length;
    // A rule across the page between two blocks is a comment.
    const mayBeBar: boolean = blocks.length > 0 && (afterText || indent > (margin ?? 0));
    const named = afterText && indent > (margin ?? 0) && NAMED_BAR.exec(whole.slice(lead));
    if (named && !/^(?:syntax|judgment|symbol)\b/.test(blocks[blocks.length - 1].head.text))
      throw new Piece(source, start + lead, whole.slice(lead))
        .slice(named[1].length)
        .error("a bar stands alone; a rule's name goes at the margin, above its premises");
    const bar: string | undefined = mayBeBar ? BAR.exec(whole.slice(lead))?.[0] : undefined;
    const text: string = bar ?? withoutComment(whole.slice(lead)).replace(BAR, '').trimEnd();
    const piece = new Piece(source, start + lead, text);
    start += whole.length + 1;
    afterText = text !== '';
    if (text === '') continue;
    margin ??= indent;
    if (indent > margin || bar) blocks[blocks.length - 1].body.push({ piece, indent });
    else blocks.push({ head: piece, body: [] });
  }
  return blocks;
}
