import { type Sort } from '../../../rules/format';
import { present } from '../../core/errors';
import type { Draft } from './draft';
import type { Piece } from './pieces';
import { isSlot, outline, type Token } from './tokens';

/** The sort that `{x, ...}` or `{l: T, ...}` stands for. */
export function collectionIn(
  draft: Draft,
  tokens: readonly Token[],
  place: Piece,
): Partial<Sort> | undefined {
  const [first, second] = tokens.filter(isSlot).map((slot) => present(draft.sortOf(slot)));
  if (outline(tokens) === '{ _ , ... }') return { set: { of: first.name } };
  if (outline(tokens) !== '{ _ : _ , ... }') return undefined;
  if (first.token !== 'word')
    throw place.error(
      'the entries of a row go by a sort that is declared `::= <label>`',
      'grammar',
    );
  return { row: { label: first.name, of: second.name, separators: [','] }, brackets: false };
}
