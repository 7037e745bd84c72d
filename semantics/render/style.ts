import type { Spelling } from '../../rules/format';
import type { Grammar } from '../core/grammar';
import { memoize } from '../core/memoize';
import type { Term } from '../core/terms/term';
import { type LayoutOptions, print } from '../language/notation/layout';
import { ASCII, UNICODE } from '../language/notation/printer';

export const WIDTH = 100;

/** How text for a terminal is written. */
export interface Style {
  readonly ascii: boolean;
  readonly colour: boolean;
}

const CODES = { bold: 1, dim: 2, red: 31, green: 32, yellow: 33, cyan: 36 };

export function paint({ colour }: Style, code: keyof typeof CODES, text: string): string {
  return colour ? `\u001b[${CODES[code]}m${text}\u001b[0m` : text;
}

/** Matches the text up to a space or a dot that is in no string or sign. */
function chunksIn(spellings: readonly Spelling[]): RegExp {
  const signs = ['...', ...spellings.flatMap(({ unicode, ascii }) => [unicode, ascii])]
    .filter((sign) => /\../.test(sign))
    .sort((a, b) => b.length - a.length)
    .map((sign) => sign.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'));
  return new RegExp(`(?:"(?:[^"\\\\]|\\\\.)*"|${signs.join('|')}|[^ .])*[ .]?`, 'g');
}

const CHUNKS = chunksIn([]);
const chunksByGrammar = new WeakMap<Grammar, RegExp>();

/** Breaks a line that is still too long, between chunks. */
function hardWrap(line: string, width: number, indent: string, chunks: RegExp): string[] {
  if (line.length <= width) return [line];
  const lead = /^ */.exec(line)?.[0].slice(0, width / 2) ?? '';
  const lines = [''];
  for (const chunk of line.match(chunks) ?? []) {
    const last = lines[lines.length - 1];
    if (last.trim() !== '' && chunk.trim() !== '' && last.length + chunk.trimEnd().length > width)
      lines.push(lead + indent);
    lines[lines.length - 1] += chunk;
  }
  return lines.map((each) => each.trimEnd());
}

/** A term that starts at `column` and fits the width. Later lines are indented by `indent`. */
export function showTerm(
  term: Term,
  style: Pick<Style, 'ascii'>,
  options: LayoutOptions = {},
): string {
  const { width = WIDTH, column = 0 } = options;
  let chunks = CHUNKS;
  const onGrammar = (grammar: Grammar): void => {
    const own = memoize(chunksByGrammar, grammar, () => chunksIn(grammar.language.spellings));
    if (own.source.length > chunks.source.length) chunks = own;
  };
  const text = print(term, {
    typeface: style.ascii ? ASCII : UNICODE,
    width,
    onGrammar,
    ...options,
  });
  // Positions that have been reported must stay true.
  if (options.locate) return text;
  const padded = ' '.repeat(column) + text;
  return padded
    .split('\n')
    .flatMap((line, i) => hardWrap(line, width, i === 0 && column > 0 ? '' : '  ', chunks))
    .join('\n')
    .slice(column);
}

/** Fills words to the width; later lines start with `indent`. */
export function fill(text: string, indent = '', width = WIDTH): string {
  const lines = [''];
  for (const word of text.split(/(?<= )/)) {
    const last = lines[lines.length - 1];
    if (last.trim() !== '' && last.length + word.trimEnd().length > width) lines.push(indent);
    lines[lines.length - 1] += word;
  }
  return lines.map((line) => line.trimEnd()).join('\n');
}

export function plural(count: number | string, noun: string): string {
  return `${count} ${noun}${String(count) === '1' ? '' : 's'}`;
}

/** Told where each subterm lands in the text. */
export type Locator = (term: Term, start: number, end: number) => void;
