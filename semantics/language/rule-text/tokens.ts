// The notation of a form or a judgment as a list of tokens: `λx:T. e` is a sign, the metavariable `x`,
// and so on. Its shape, `λ _ : _ . _`, is what tells whether two productions have the same form.
import type { Spelling } from '../../../rules/format';
import type { FormInfo } from '../../core/grammar';
import { memoize } from '../../core/memoize';
import { STANDS_FOR_SIGN } from './conventions';
import type { Piece } from './pieces';

/** One part of a notation: a metavariable if it has a stem, and otherwise a word or a sign. */
export interface NotationToken {
  readonly text: string;
  readonly stem?: string;
  readonly spaced: boolean;
}

export function isWord({ text, stem }: NotationToken): boolean {
  return stem === undefined && /^[A-Za-z]/.test(text);
}

export function isSlot(
  token: NotationToken | undefined,
): token is NotationToken & { stem: string } {
  return token?.stem !== undefined;
}

const SUBSCRIPTED = /(?<![\w"])([A-Za-z]+|\p{L})('*)_(\d+|\{\d+\}|[a-z](?!\w))('*)/gu;
/** `{l_i: T_i}_{i∈I}` and `{l1: T1, ..., ln: Tn}` */
const INDEXED_ROW =
  /\{(?=\p{L}+_(?<index>\w))(\p{L}+)_\w\s*([:=↦])\s*(\p{L}+)_\k<index>\}[_^]\{\s*\k<index>[^{}]*\}/gu;
const LISTED_ROW = /\{(\p{L}+)_?[1₁]\s*([:=↦])\s*(\p{L}+)_?[1₁],\s*(?:\.\.\.?|…),[^{}]*\}/gu;

/** Cuts notations into tokens, as the grammar will. */
export class Tokeniser {
  private readonly signs = new Map<string, string>();
  private readonly pattern: RegExp;
  private readonly subscripts = new Map<string, number>();

  /** `stemOf` gives the stem that a spelling stands for. */
  constructor(
    spellings: readonly Spelling[],
    private readonly stemOf: (word: string) => string | undefined,
  ) {
    for (const { unicode, ascii, also = [] } of spellings) {
      if (STANDS_FOR_SIGN.test(ascii)) this.signs.set(ascii, unicode);
      for (const other of also) if (/^[^ -~]$/.test(other)) this.signs.set(other, unicode);
    }
    for (const { unicode } of spellings) this.signs.set(unicode, unicode);
    const long = [...this.signs.keys()]
      .filter((text) => text.length > 1 && !/^[A-Za-z]+$/.test(text))
      .sort((a, b) => b.length - a.length)
      .map((text) => `${text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&')}|`);
    this.pattern = new RegExp(
      `(\\s*)("[^"\\s]+"|\\.\\.\\.|${long.join('')}[A-Za-z][A-Za-z0-9]*(?:_[A-Za-z0-9]+)*[₀-₉]*'*|\\p{L}[0-9₀-₉]*'*|[0-9]+|\\S)\u200b*`,
      'gu',
    );
  }

  /** `e_1` is `e1`, a letter such as that of `e_l` gets a number, and a row may have indices. Positions hold. */
  private withoutSubscripts(text: string): string {
    const padded = (old: string, replacement: string): string =>
      replacement.padEnd(old.length, '\u200b');
    const asRow = (old: string, label: string, sign: string, entry: string): string =>
      this.stemOf(label) && this.stemOf(entry)
        ? padded(old, `{${label}${sign} ${entry}, ...}`)
        : old;
    return text
      .replace(INDEXED_ROW, (old, _, label: string, sign: string, entry: string) =>
        asRow(old, label, sign, entry),
      )
      .replace(LISTED_ROW, asRow)
      .replace(SUBSCRIPTED, (old, stem: string, primes: string, index: string, more: string) => {
        const bare = index.replace(/[{}]/g, '');
        // After a Greek letter, `_` may be a sign between two metavariables.
        if (!this.stemOf(stem) || (stem > '~' && this.stemOf(bare))) return old;
        const number = /\d/.test(bare)
          ? bare
          : memoize(this.subscripts, bare, () => this.subscripts.size + 1);
        return padded(old, `${stem}${number}${primes}${more}`);
      });
  }

  tokens(piece: Piece): NotationToken[] {
    const text = this.withoutSubscripts(piece.text.replace(/[′’]/g, "'"));
    return Array.from(
      text.matchAll(this.pattern),
      ({ 1: space, 2: found, index }): NotationToken => {
        const spaced = space !== '';
        const place = piece.slice(index, index + space.length + found.length);
        const isQuoted = found.length > 2 && found.startsWith('"');
        const word = isQuoted ? found.slice(1, -1) : found;
        const [, letters, suffix] = /^(.*?)([0-9₀-₉]*'*)$/s.exec(word) ?? ['', word, ''];
        const stem = this.stemOf(letters);
        if (stem !== undefined && isQuoted)
          throw place.error(
            `\`${letters}\` is a metavariable, so it cannot be a keyword too`,
            'grammar',
          );
        if (stem !== undefined) return { text: stem + suffix.normalize('NFKC'), stem, spaced };
        if (/^\p{L}(?:[0-9₀-₉]+'*|'+)$/u.test(word) && !isQuoted)
          throw place.error(
            `\`${word}\` looks like a metavariable, but no sort has \`${letters}\``,
            'grammar',
          );
        const isLambda =
          word === '\\' && /^ ?\p{L}/u.test(text.slice(index + space.length + 1)) && index === 0;
        return {
          text: isQuoted
            ? word
            : isLambda
              ? 'λ'
              : word === '…'
                ? '...'
                : (this.signs.get(word) ?? word),
          spaced,
        };
      },
    );
  }
}

export function tokensOfForm({ parts }: FormInfo): NotationToken[] {
  return parts.map((part) => ({
    spaced: part.gap !== '',
    ...(part.kind === 'slot'
      ? { text: part.name, stem: part.name.replace(/[0-9']+$/, '') }
      : { text: part.symbol.unicode }),
  }));
}

/** A paper writes `e e` for two expressions, where a notation needs a name for each. */
export function numbered(tokens: readonly NotationToken[]): NotationToken[] {
  const taken = new Set(tokens.map(({ text }) => text));
  return tokens.map((token) => {
    if (!isSlot(token) || tokens.filter(({ text }) => text === token.text).length === 1)
      return token;
    let number = 1;
    while (taken.has(token.stem + number)) number++;
    taken.add(token.stem + number);
    return { ...token, text: token.stem + number };
  });
}

/** `breakAt` gives the line break that may stand for the space before a token. */
export function notationOf(
  tokens: readonly NotationToken[],
  breakAt?: (index: number) => string | undefined,
): string {
  return tokens
    .map(({ text, spaced }, i) => (spaced && i > 0 ? (breakAt?.(i) ?? ' ') : '') + text)
    .join('');
}

/** A notation with `_` for each metavariable. */
export function notationShape(tokens: readonly NotationToken[]): string {
  return tokens.map((token) => (isSlot(token) ? '_' : token.text)).join(' ');
}
