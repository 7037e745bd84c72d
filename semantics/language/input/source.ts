// The text of an input: decoding its bytes, and turning an offset into a line and a column.
import { InputError, LimitError, limits } from '../../core/errors';
import { memoize } from '../../core/memoize';
import type { Span } from '../../core/terms/term';

export interface Source {
  readonly name: string;
  readonly text: string;
}

/** A place in a source. Lines and columns count from 1; a column is one character as seen. */
export interface Location {
  file: string;
  line: number;
  column: number;
  /** The text of the line, and how many of its columns are meant. */
  sourceLine: string;
  length: number;
}

/** Text with one kind of line end and no byte-order mark. */
export function sourceOf(text: string, name = '<input>', most = limits.fileBytes): Source {
  if (text.length > most)
    throw new LimitError('too-large', `the input is larger than ${most / 2 ** 20} MiB`);
  return { name, text: text.replace(/^\ufeff+/, '').replace(/\r+\n|\r/g, '\n') };
}

/** What Windows-1252 has where Latin-1 has control characters. */
const WINDOWS_1252 = '€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008dŽ\u008f\u0090‘’“”•–—˜™š›œ\u009džŸ';

function decodeWindows1252(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) =>
    byte >= 0x80 && byte < 0xa0 ? WINDOWS_1252[byte - 0x80] : String.fromCharCode(byte),
  ).join('');
}

function decodeStrictly(encoding: string, bytes: Uint8Array): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

/** Line by line, since one pasted comment need not share the encoding of the rest. */
function decodeMixed(bytes: Uint8Array): string {
  const lines: string[] = [];
  for (let start = 0; start < bytes.length;) {
    const end = bytes.indexOf(10, start) + 1 || bytes.length;
    const line = bytes.subarray(start, end);
    lines.push(decodeStrictly('utf-8', line) ?? decodeWindows1252(line));
    start = end;
  }
  return lines.join('');
}

/** Reads UTF-8, UTF-16 with a byte-order mark, and Windows-1252. */
export function decodeSource(bytes: Uint8Array, name: string, most?: number): Source {
  const mark = (bytes[0] << 8) | bytes[1];
  const utf16 = mark === 0xfffe ? 'utf-16le' : mark === 0xfeff ? 'utf-16be' : undefined;
  const text = utf16
    ? decodeStrictly(utf16, bytes)
    : (decodeStrictly('utf-8', bytes) ?? decodeMixed(bytes));
  if (text === undefined)
    throw new InputError('encoding', 'it starts like UTF-16 text, but is not');
  // eslint-disable-next-line no-control-regex -- control characters are what gives binary data away
  const control = text.replace(/\x1a$/, '').search(/[\x00-\x08\x0e-\x1f]/);
  if (control >= 0)
    throw new InputError(
      'encoding',
      `it holds binary data, not text (at character ${control + 1}); text in UTF-16 needs a byte-order mark`,
    );
  // eslint-disable-next-line no-control-regex -- the end-of-file mark of DOS
  return sourceOf(text.replace(/\x1a$/, ''), name, most);
}

/** Whether each code unit is one column. Testing that is far quicker than counting columns. */
export function isAscii(text: string): boolean {
  return !/[^\t -~]/.test(text);
}

function columns(text: string): number {
  return isAscii(text) ? text.length : [...text.replace(/\p{M}/gu, '')].length;
}

const lineStarts = new WeakMap<Source, number[]>();

export function locate(source: Source, { start, end }: Span): Location {
  const { name, text } = source;
  const starts = memoize(lineStarts, source, () => [
    0,
    ...Array.from(text.matchAll(/\n/g), ({ index }) => index + 1),
  ]);
  let line = 1;
  for (let beyond = starts.length; line < beyond;) {
    const middle = (line + beyond) >> 1;
    if (starts[middle] <= start) line = middle + 1;
    else beyond = middle;
  }
  const [from, to] = [starts[line - 1], (starts.at(line) ?? text.length + 1) - 1];
  return {
    file: name,
    line,
    column: columns(text.slice(from, start)) + 1,
    sourceLine: text.slice(from, to),
    length: Math.max(1, columns(text.slice(start, Math.min(end, to)))),
  };
}
