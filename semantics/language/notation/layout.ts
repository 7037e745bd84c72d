// Breaks the output of printer.ts into lines, in the manner of Oppen's pretty printer with
// consistent breaks. Each subterm is a group. A first pass measures the groups, and a second writes
// the text: a group that does not fit in the rest of its line takes all of its own breaks, and the
// groups inside it decide again. At a width of 20 columns:
//
//     λx:bool.
//       function argument
import { present } from '../../core/errors';
import type { Term } from '../../core/terms/term';
import { wouldFuse } from './flat-text';
import { mendedPieces } from './mending';
import { ASCII, type PrintItem, type PrintOptions } from './printer';

export interface LayoutOptions extends Partial<PrintOptions> {
  /** Lines are broken to fit this many columns; never, if absent. */
  readonly width?: number;
  /** The column at which the text starts, and the indent of its later lines. */
  readonly column?: number;
  readonly indent?: number;
  /** Told where each subterm lands in the text. */
  readonly locate?: (term: Term, start: number, end: number) => void;
}

/** Beyond this, deeper nesting is not indented further. */
const DEEPEST_INDENT = 48;

/** For each group, the width it takes on one line, with the text that follows up to a break. */
function groupWidths(list: readonly PrintItem[]): number[] {
  // Until a group is measured, its entry says where it starts.
  const widths = new Array<number>(list.length);
  const open: number[] = [];
  const closed: number[] = [];
  let total = 0;
  for (let i = 0; i <= list.length; i++) {
    const piece = i < list.length ? list[i] : 0;
    if (typeof piece === 'string') total += piece.length;
    else if (typeof piece === 'number') {
      for (let index = closed.pop(); index !== undefined; index = closed.pop())
        widths[index] = total - widths[index];
      if (piece >= 0) total++;
    } else if (piece !== null) {
      widths[i] = total;
      open.push(i);
    } else closed.push(present(open.pop()));
  }
  return widths;
}

/** Whether the group that starts here has an unindented break of its own after a symbol. */
function breaksInColumn(list: readonly PrintItem[], start: number): boolean {
  let depth = 0;
  for (let i = start + 1; depth >= 0; i++) {
    const piece = list[i];
    if (typeof piece === 'object') depth += piece === null ? -1 : 1;
    else if (piece === 0 && depth === 0) return typeof list[i - 1] === 'string';
  }
  return false;
}

/** Prints a term as text that reads back as the same term. */
export function print(term: Term, options: LayoutOptions = {}): string {
  const { width, locate } = options;
  const list = mendedPieces(term, { ...options, typeface: options.typeface ?? ASCII });
  const widths = width === undefined ? undefined : groupWidths(list);
  const groups: { term: Term; start: number; indent: number; broken: boolean }[] = [];
  let text = '';
  let previous = '';
  let column = options.column ?? 0;
  let lineIndent = options.indent ?? column;
  const write = (piece: string): void => {
    text += piece;
    column += piece.length;
    previous = piece;
  };
  list.forEach((piece, index) => {
    if (typeof piece === 'string') {
      if (wouldFuse(previous, piece)) write(' ');
      write(piece);
    } else if (typeof piece === 'number') {
      const group = groups[groups.length - 1];
      if (!group.broken) return piece >= 0 ? write(' ') : undefined;
      lineIndent = Math.min(group.indent + (piece < 0 ? -piece - 1 : piece), DEEPEST_INDENT);
      write(`\n${' '.repeat(lineIndent)}`);
      column = lineIndent;
    } else if (piece !== null) {
      // A chain of lets is broken at every link or at none.
      const continues =
        list[index - 1] === 0 && previous.startsWith('\n') && breaksInColumn(list, index);
      const broken = width !== undefined && (continues || column + (widths?.[index] ?? 0) > width);
      // A row and its entries hang from the start of the line; anything else from its own start.
      const indent =
        piece.op.keepsOrder || (groups.at(-1)?.term.op.keepsOrder ?? true)
          ? lineIndent
          : Math.min(column, lineIndent + 12);
      // In `P | Q | R` the rest lines up with the first part.
      const outer = groups.at(-1);
      const chained = outer?.broken && outer.term.op === piece.op && list[index - 3] === 0;
      groups.push({
        term: piece,
        start: text.length,
        indent: chained ? outer.indent : indent,
        broken: broken || chained === true,
      });
    } else {
      const group = groups.pop();
      if (group) locate?.(group.term, group.start, text.length);
    }
  });
  return text;
}
