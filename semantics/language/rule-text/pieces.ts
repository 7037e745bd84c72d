import { type InputCode, InputError } from '../../core/errors';
import { Located, problemOf } from '../input/problem';
import type { Source } from '../input/source';

/** A stretch of a rule file. Comments in it are blanked, so that its offsets are those of the file. */
export class Piece {
  constructor(
    readonly source: Source,
    readonly start: number,
    readonly text: string,
  ) {}

  get end(): number {
    return this.start + this.text.length;
  }

  /** On one line, with single spaces outside strings. */
  get tidy(): string {
    return tidied(this.text);
  }

  slice(from: number, to = this.text.length): Piece {
    const text = this.text.slice(from, to);
    return new Piece(this.source, this.start + from + text.search(/\S|$/), text.trim());
  }

  /** From the start of this piece to the end of a later one. What lies between is blank. */
  through(later: Piece): Piece {
    const between = this.source.text.slice(this.end, later.start).replace(/[^\n]/g, ' ');
    return new Piece(this.source, this.start, this.text + between + later.text);
  }

  /** The parts between the matches of a global pattern, which may be empty. No string is cut. */
  split(separator: RegExp): Piece[] {
    const parts: Piece[] = [];
    let from = 0;
    for (const { index, 0: found } of withoutStrings(this.text).matchAll(separator)) {
      parts.push(this.slice(from, index));
      from = index + found.length;
    }
    return [...parts, this.slice(from)];
  }

  get words(): Piece[] {
    return this.split(/[\s,]+/g).filter(({ text }) => text !== '');
  }

  /** The part that stands at these offsets of `tidy`. */
  inTidy(from: number, to: number): Piece {
    const places = Array.from(this.text.matchAll(/\S/g), ({ index }) => index);
    const count = (offset: number): number => this.tidy.slice(0, offset).replace(/\s/g, '').length;
    const start = places.at(count(from)) ?? this.text.length;
    return this.slice(start, count(to) > count(from) ? places[count(to) - 1] + 1 : start);
  }

  error(message: string, code: InputCode = 'syntax'): Located {
    return new Located(problemOf(new InputError(code, message, this), this.source));
  }
}

const STRING = /("(?:[^"\\\n]|\\.)*"|[“„][^“”"\n]*[“”"])/g;

/** Changes the stretches between the strings of a text. */
export function outsideStrings(text: string, change: (stretch: string) => string): string {
  return text
    .split(STRING)
    .map((part, i) => (i % 2 === 0 ? change(part) : part))
    .join('');
}

/** The text with its strings filled in, so that nothing in them is taken for notation. */
export function withoutStrings(text: string): string {
  return text.replace(STRING, (found) => '"'.repeat(found.length));
}

export function withoutComment(line: string): string {
  return line.slice(0, withoutStrings(line).search(/--(?!>)|$/));
}

export function tidied(text: string): string {
  return outsideStrings(text.trim(), (stretch) => stretch.replace(/\s+/g, ' '));
}

export function spanning(pieces: readonly Piece[]): Piece {
  return pieces.reduce((all, piece) => all.through(piece));
}

/** Refuses a file that has more of something than loads in good time, at the first that is too many. */
export function checkCount(pieces: readonly Piece[], most: number, what: string): void {
  if (pieces.length > most)
    throw pieces[most].error(
      `a rule set can have ${most} ${what}, and this one has ${pieces.length}`,
      'grammar',
    );
}
