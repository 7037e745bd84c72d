import { checkpoint } from '../../core/checkpoint';
import { InputError } from '../../core/errors';
import type { Grammar } from '../../core/grammar';
import type { Span } from '../../core/terms/term';
import { normalWord, type Scanner } from '../../language/notation/scanner';

export interface Word {
  readonly text: string;
  readonly span: Span;
}

/** A declaration, with the place of its right-hand side. */
export interface Declaration {
  readonly kind: 'type' | 'signature' | 'definition';
  readonly name: Word;
  readonly parameters: readonly Word[];
  readonly body: Span;
}

const WORD = "(?![λν])[\\p{L}_][\\p{L}\\p{M}\\p{N}_']*";
const HEADER = new RegExp(
  `(${WORD}(?:[^\\S\\n]+${WORD})*)\\s*(=(?![=>]|~?${WORD}(?:=>|⇒))|:(?!:))`,
  'uy',
);

function headerAt(
  { reserved }: Grammar,
  scanner: Scanner,
  at: number,
): (Omit<Declaration, 'body'> & { end: number }) | undefined {
  checkpoint(16);
  const match = scanner.match(HEADER, at);
  if (match === undefined) return undefined;
  const words = [...match[1].matchAll(/\S+/g)].map(({ 0: text, index }) => ({
    text: normalWord(text),
    span: { start: at + index, end: at + index + text.length },
  }));
  const end = at + match[0].length;
  if (words.some(({ text }) => reserved.has(text))) return undefined;
  if (match[2] === ':')
    return words.length === 1
      ? { kind: 'signature', name: words[0], parameters: [], end }
      : undefined;
  if (words[0].text === 'type' && words.length === 2)
    return { kind: 'type', name: words[1], parameters: [], end };
  return { kind: 'definition', name: words[0], parameters: words.slice(1), end };
}

/**
 * Splits a file at the declarations that start in the column of its first word, so that a listing
 * may be indented as a whole. There are none if the file does not start with one.
 */
export function splitDeclarations(grammar: Grammar, scanner: Scanner): Declaration[] {
  const { text } = scanner;
  const first = scanner.skip(0);
  if (headerAt(grammar, scanner, first) === undefined) return [];
  const indentOf = (at: number): number => {
    const before = text.slice(text.lastIndexOf('\n', at - 1) + 1, at);
    return /^\s*$/.test(before)
      ? [...before].reduce(
          (column, space) => (space === '\t' ? column + 8 - (column % 8) : column + 1),
          0,
        )
      : Infinity;
  };
  const margin = first === 0 ? 0 : indentOf(first);
  const starts = [first];
  for (let end = text.indexOf('\n', first); end >= 0;) {
    const at = scanner.skip(end);
    const header =
      at < text.length && indentOf(at) <= margin ? headerAt(grammar, scanner, at) : undefined;
    // In column 1, `l: x. e` is still a branch.
    const inBraces =
      header?.kind === 'signature' &&
      scanner.walk(starts[starts.length - 1], at).some((open) => text[open] === '{');
    if (header && !inBraces) starts.push(at);
    end = text.indexOf('\n', at);
  }
  return starts.flatMap((start, i) => {
    const header = headerAt(grammar, scanner, start);
    return header
      ? [{ ...header, body: { start: header.end, end: starts.at(i + 1) ?? text.length } }]
      : [];
  });
}

/** The declarations of one kind by name. */
export function declared(
  declarations: readonly Declaration[],
  kind: Declaration['kind'],
): Map<string, Declaration> {
  const byName = new Map<string, Declaration>();
  for (const declaration of declarations.filter((each) => each.kind === kind)) {
    checkpoint();
    const { text, span } = declaration.name;
    if (byName.has(text))
      throw new InputError(
        'declaration',
        `\`${text}\` ${kind === 'signature' ? 'has two signatures' : 'is defined twice'}`,
        span,
      );
    if (text === '_') throw new InputError('declaration', '`_` cannot be declared', span);
    byName.set(text, declaration);
  }
  return byName;
}
