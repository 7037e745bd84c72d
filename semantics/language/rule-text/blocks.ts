// The first step in reading a rule file: cuts it into blocks by indentation, and drops comments. A
// bar is the line between the premises and the conclusion of a rule. Since `--` starts a comment,
// dashes count as a bar only where one could stand.
import { checkpoint } from '../../core/checkpoint';
import type { Source } from '../input/source';
import { suggestion } from '../input/suggestion';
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

/** `@name value`. */
export interface Attribute {
  readonly name: string;
  readonly at: Piece;
  readonly value: Piece;
}

export const ATTRIBUTE = /^@[a-z][a-z-]+/;

export function attributeOf(piece: Piece, known: readonly string[]): Attribute {
  const at = piece.slice(0, ATTRIBUTE.exec(piece.text)?.[0].length);
  const name = at.text.slice(1);
  const all = known.map((each) => `@${each}`);
  if (!known.includes(name))
    throw at.error(
      `there is no \`${at.text}\` here${suggestion(at.text, all) || `; there ${all.length > 1 ? 'are' : 'is'} ${all.join(', ')}`}`,
    );
  return { name, at, value: piece.slice(at.text.length) };
}

/** A notation, and the attributes that follow it. */
export function withAttributes(piece: Piece, known: readonly string[]): [Piece, Attribute[]] {
  const [first, ...rest] = piece.split(/\s+(?=@[a-z][a-z-]{2})/g);
  return [first, rest.map((each) => attributeOf(each, known))];
}

/** The text of a value, which is in quotes if it has to be. */
export function textIn(value: Piece): string {
  if (!/^"(?:[^"\\\n]|\\.)*"$/.test(value.text)) return value.tidy;
  try {
    return JSON.parse(value.text) as string;
  } catch {
    throw value.error('this string has an unknown escape; write \\\\ for a backslash');
  }
}

/** An attribute that says yes by being there. */
export function flagIn({ at, value }: Attribute): boolean {
  if (!['', 'yes', 'no'].includes(value.text))
    throw value.error(`\`${at.text}\` takes \`yes\`, \`no\` or nothing`);
  return value.text !== 'no';
}
