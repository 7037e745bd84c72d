import type { Problem } from '../language/input/problem';
import { isAscii, type Location } from '../language/input/source';
import type { Warning } from '../language/input/warnings';
import { fill, paint, WIDTH, type Style } from './style';

const HEADINGS = { input: 'error', type: 'type error', limit: 'limit' };

export function where({ file, line, column }: Partial<Location>): string {
  return [file, line, column].filter((part) => part !== undefined).join(':');
}

/** The source line, or a window on it, with the place underlined. */
function excerpt(
  { line, column, sourceLine, length }: Location,
  style: Style,
  indent: string,
): string {
  // One cell for each column: a tab or a control character shows as a space.
  const cells = isAscii(sourceLine)
    ? sourceLine
    : (sourceLine.replace(/\p{Cc}/gu, ' ').match(/\P{M}\p{M}*/gu) ?? []);
  const room = WIDTH - indent.length - 18;
  const from = cells.length > room ? Math.max(0, column - 1 - (room >> 1)) : 0;
  const shown =
    (from > 0 ? '...' : '') +
    [...cells.slice(from, from + room)].join('').replaceAll('\t', ' ') +
    (cells.length > from + room ? '...' : '');
  const offset = column - 1 - from + (from > 0 ? 3 : 0);
  const gutter = `${indent}${line} | `;
  return `${paint(style, 'dim', gutter)}${shown}\n${' '.repeat(gutter.length + offset)}${paint(style, 'red', '^'.repeat(Math.max(1, Math.min(length, from + room - column + 1))))}`;
}

export function remark(
  place: Location & { message: string },
  style: Style,
  indent: string,
  width = WIDTH,
): string {
  return `${fill(`${indent}${where(place)}: ${place.message}`, `${indent}  `, width)}\n${excerpt(place, style, `${indent}  `)}`;
}

export function warningText({ file, message }: Warning, style: Style): string {
  return `${file === undefined ? '' : `${paint(style, 'bold', file)}: `}warning: ${message}`;
}

export function problemText(problem: Problem, style: Style): string {
  const { kind, message, rule, premise, related = [] } = problem;
  const place = where(problem);
  const lines = [
    `${place ? `${paint(style, 'bold', place)}: ` : ''}${paint(style, 'red', HEADINGS[kind])}: ${message.replaceAll('\n', '\n  ')}`,
  ];
  if (problem.sourceLine !== undefined) lines.push(excerpt(problem as Location, style, '  '));
  lines.push(...related.map((other) => remark(other, style, '  ')));
  if (rule) lines.push(`  in rule ${rule}${premise ? `, at the premise ${premise}` : ''}`);
  return lines.join('\n');
}
