// Reads the tokens of programs, judgments and rules: words, integers, strings, signs and
// metavariables. Text pasted from a typeset page reads as if it had been typed.
import { checkpoint } from '../../core/checkpoint';
import { InputError } from '../../core/errors';
import type { Sign } from '../../core/grammar';

const SPACE = /(?:[\s\u200b\u00ad]+|--(?!>)[^\n]*)*/y;
const SPACE_IN_PROGRAM = /(?:[\s\u200b\u00ad]+|--[^\n]*)*/y;
const WORD = /[\p{L}_][\p{L}\p{M}\p{N}_']*/uy;
const WORD_CHARACTER = /[\p{L}\p{M}\p{N}_']/u;
const INTEGER = /-?[0-9]+/y;
/** `e1'`, `e_1'`, `e'_{1}`, `e_i`, `e_arg` */
const METAVARIABLE =
  /(\p{L}+)([0-9]*)('*)(?:_(?:([0-9]+)|\{([0-9]+)\}|(\p{L}+[0-9]*)|\{(\p{L}+)\})('*))?/uy;
const STRING = /"((?:[^"\\\n]|\\.)*)"|[“”„]((?:[^“”"\\\n]|\\.)*)[“”"]/y;
const ESCAPES = new Map([
  ['n', '\n'],
  ['t', '\t'],
  ['r', '\r'],
  ['b', '\b'],
  ['f', '\f'],
  ['"', '"'],
  ['\\', '\\'],
  ['/', '/'],
]);
const CLOSERS = new Map([
  ['(', ')'],
  ['{', '}'],
  ['[', ']'],
  ['⟨', '⟩'],
]);

export interface Token<T> {
  readonly value: T;
  readonly end: number;
}

/** Undoes typesetting, outside strings and character for character, so that positions hold. */
function plainPunctuation(text: string): string {
  return text.replace(
    /"(?:[^"\\\n]|\\.)*"|[“„][^“”"\n]*[“”"]|--[^\n>][^\n]*|[−–‐‑′’ʹ∗]/g,
    (found) =>
      found.length > 1 ? found : '−–‐‑'.includes(found) ? '-' : found === '∗' ? '*' : "'",
  );
}

/** Whether a text reads as one word, and as itself. */
export function isOneWord(text: string): boolean {
  WORD.lastIndex = 0;
  return WORD.exec(text)?.[0] === text && normalWord(plainPunctuation(text)) === text;
}

/** One spelling for composed and decomposed accents, and for ligatures. */
export function normalWord(word: string): string {
  return /^[\w']*$/.test(word)
    ? word
    : word.replace(/[ﬀ-ﬆ]/g, (ligature) => ligature.normalize('NFKC')).normalize('NFC');
}

/** Reads single tokens at a position. There is no token stream: the parser says what it wants. */
export class Scanner {
  readonly text: string;
  private readonly space: RegExp;

  /** In a judgment `-->` is an arrow; in a program it starts a comment. */
  constructor(text: string, inProgram: boolean) {
    this.text = plainPunctuation(text);
    this.space = inProgram ? SPACE_IN_PROGRAM : SPACE;
  }

  skip(at: number): number {
    const code = this.text.charCodeAt(at);
    if (code > 45 && code < 127) return at;
    this.space.lastIndex = at;
    return this.space.test(this.text) ? this.space.lastIndex : at;
  }

  /** Where the symbol ends, or -1. A keyword does not match the start of a longer word. */
  symbol(sign: Sign, at: number): number {
    for (const spelling of sign.spellings) {
      if (!this.text.startsWith(spelling, at)) continue;
      const end = at + spelling.length;
      const last = spelling.charCodeAt(spelling.length - 1) | 32;
      if (last < 97 || last > 122 || !WORD_CHARACTER.test(this.text.charAt(end))) return end;
    }
    return -1;
  }

  word(at: number): Token<string> | undefined {
    const match = this.match(WORD, at);
    return match && { value: normalWord(match[0]), end: at + match[0].length };
  }

  integer(at: number): Token<bigint> | undefined {
    const match = this.match(INTEGER, at);
    const end = at + (match?.[0].length ?? 0);
    return match && !this.match(WORD, end) ? { value: BigInt(match[0]), end } : undefined;
  }

  metavariable(at: number): Token<{ stem: string; suffix: string; index?: string }> | undefined {
    const match = this.match(METAVARIABLE, at);
    if (match === undefined) return undefined;
    const [whole, stem, digits, primes, number, inBraces, word, wordInBraces, more = ''] = match;
    const suffix = digits + (number ?? inBraces ?? '') + primes + more;
    return { value: { stem, suffix, index: word ?? wordInBraces }, end: at + whole.length };
  }

  string(at: number): Token<string> | undefined {
    if (!'"“”„'.includes(this.text.charAt(at) || ' ')) return undefined;
    const match = this.match(STRING, at);
    if (!match)
      throw new InputError('syntax', 'this string is not closed', { start: at, end: at + 1 });
    const value = (match[1] ?? match[2]).replace(
      /\\(u[0-9a-fA-F]{4}|.)/g,
      (whole, code: string, offset: number) => {
        const character =
          code.length > 1 ? String.fromCharCode(parseInt(code.slice(1), 16)) : ESCAPES.get(code);
        if (character !== undefined) return character;
        throw new InputError('syntax', `unknown escape ${whole}; write \\\\ for a backslash`, {
          start: at + 1 + offset,
          end: at + 3 + offset,
        });
      },
    );
    return { value, end: at + match[0].length };
  }

  /** The word or character at a position, for error messages. */
  lexeme(at: number): string {
    return this.match(/[\p{L}\p{M}\p{N}_']+|\S/uy, at)?.[0] ?? '';
  }

  /** Calls `visit` on each position outside strings and comments; returns the brackets left open. */
  walk(start: number, end: number, visit?: (at: number, depth: number) => void): number[] {
    const open: number[] = [];
    for (let at = this.skip(start); at < end; at = this.skip(at)) {
      checkpoint();
      visit?.(at, open.length);
      const character = this.text[at];
      if (CLOSERS.has(character) && !this.text.startsWith('[=', at)) open.push(at);
      else if (open.length > 0 && character === CLOSERS.get(this.text[open[open.length - 1]]))
        open.pop();
      at +=
        (this.match(STRING, at) ?? (character === 'λ' ? undefined : this.match(WORD, at)))?.[0]
          .length ?? 1;
    }
    return open;
  }

  match(pattern: RegExp, at: number): RegExpExecArray | undefined {
    pattern.lastIndex = at;
    return pattern.exec(this.text) ?? undefined;
  }
}
