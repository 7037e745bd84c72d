// Tells what each block of a rule file is by its first word. A block with no keyword is a rule.
import type { Source } from '../input/source';
import { closest } from '../input/suggestion';
import { type Block, blocksOf } from './blocks';
import type { GrammarDeclaration } from './language';
import type { Line } from './lines';
import { type Piece, spanning } from './pieces';

/** One block of a rule file, with its keyword taken off. */
export type Item =
  | { readonly keyword: 'extends' | 'remove'; readonly rest: Piece }
  | (Block & { readonly keyword: 'rule' | 'statement' })
  | (GrammarDeclaration & { readonly text: string });

/** Each word that starts something other than a rule of that name. */
export const KEYWORDS = new Map<string, Item['keyword']>([
  ...(['extends', 'remove', 'rule', 'statement', 'syntax', 'judgment', 'symbol'] as const).map(
    (word) => [word, word] as const,
  ),
  ['judgments', 'judgment'],
  ['symbols', 'symbol'],
]);

/** The block as it was written, moved to the margin. */
function textOf({ head, body }: Block): string {
  const { text } = head.source;
  const margin = head.start - text.lastIndexOf('\n', head.start - 1) - 1;
  const end = (body.at(-1)?.piece ?? head).end;
  return text
    .slice(head.start, end)
    .replace(new RegExp(`\\n[^\\S\\n]{0,${head.start === 0 ? 0 : margin}}`, 'g'), '\n');
}

/** Outside a rule, such a line is a comment. */
function isDashes({ piece, isBar }: Line): boolean {
  return isBar && piece.text.startsWith('--');
}

export function itemsOf(source: Source): Item[] {
  return blocksOf(source).map((block): Item => {
    if (block.isFigure) return { keyword: 'rule', ...block };
    const { head } = block;
    const body = block.body.filter((line) => !isDashes(line));
    const first = head.slice(0, head.text.search(/\s|$/));
    const rest = head.slice(first.text.length);
    const keyword = KEYWORDS.get(first.text);
    if (keyword === undefined) {
      if (head.text === 'also')
        throw head.error('`also` is part of a statement, so it is indented too');
      const looksLikeOne =
        /^[^(]/.test(rest.text) || body.some(({ piece }) => piece.text.includes('::='));
      const meant =
        looksLikeOne &&
        (closest(first.text, KEYWORDS.keys()) ?? (first.text === 'grammar' && 'syntax'));
      if (meant) throw first.error(`unexpected \`${first.text}\`; did you mean \`${meant}\`?`);
      if (head.text.includes('::=')) throw head.error('a production belongs in a `syntax` block');
      return { keyword: 'rule', ...block };
    }
    if (keyword === 'rule' || keyword === 'statement')
      return { keyword, head: rest, body: block.body };
    if (keyword !== 'extends' && keyword !== 'remove')
      return { keyword, head: rest, body, text: textOf({ head, body }) };
    if (keyword === 'extends' && body.length > 0)
      throw body[0].piece.error(
        'nothing belongs under `extends`; the name of a rule starts at the margin',
      );
    const all = spanning([rest, ...body.map(({ piece }) => piece)]).slice(0);
    if (all.text === '') throw first.error(`\`${keyword}\` needs a name`);
    return { keyword, rest: all };
  });
}
