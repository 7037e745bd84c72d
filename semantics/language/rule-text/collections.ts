import type { Sort } from '../../../rules/format';
import { present } from '../../core/errors';
import type { GrammarDraft } from './draft';
import type { Piece } from './pieces';
import { isSlot, notationShape, type NotationToken } from './tokens';

/** The sort that `{x, ...}` or `{l: T, ...}` stands for. */
export function collectionIn(
  draft: GrammarDraft,
  tokens: readonly NotationToken[],
  place: Piece,
): Partial<Sort> | undefined {
  const [first, second] = tokens.filter(isSlot).map((slot) => present(draft.sortOf(slot)));
  if (notationShape(tokens) === '{ _ , ... }') return { set: { of: first.name } };
  const sign = /^\{ _ (:|=|↦|⇒) _ , \.\.\. \}$/.exec(notationShape(tokens))?.[1];
  if (sign === undefined) return undefined;
  if (first.token !== 'word')
    throw place.error(
      'the entries of a row go by a sort that is declared `::= <label>`',
      'grammar',
    );
  const row = { label: first.name, of: second.name, separators: [','] };
  return { row: { ...row, ...(sign !== ':' && { sign }) }, brackets: false };
}
