import { suggestion } from '../input/suggestion';
import type { Piece } from './pieces';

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
