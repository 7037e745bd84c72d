import type { Entries, Sort } from '../../../rules/format';
import { present } from '../../core/errors';
import { WRITTEN_EMPTY } from './conventions';
import type { GrammarDraft } from './draft';
import type { Piece } from './pieces';
import { isSlot, notationShape, type NotationToken } from './tokens';

/** What a collection holds, if its entries are written as this metavariable. */
export function entriesIn(draft: GrammarDraft, token: NotationToken, place: Piece): Entries {
  const { name, context } = present(draft.sortOf(token));
  if (context)
    throw place.error(
      'a collection cannot hold contexts; give it terms of a form that holds one',
      'grammar',
    );
  return { of: name, ...(draft.rangeOf(token.stem ?? '')?.judgment && { entries: token.stem }) };
}

/** The sort that `{x, ...}` or `{l: T, ...}` stands for. */
export function collectionIn(
  draft: GrammarDraft,
  tokens: readonly NotationToken[],
  place: Piece,
): Partial<Sort> | undefined {
  const [first] = tokens.filter(isSlot).map((slot) => present(draft.sortOf(slot)));
  if (notationShape(tokens) === '{ _ , ... }') return { set: entriesIn(draft, tokens[1], place) };
  const sign = /^\{ _ (:|=|↦|⇒) _ , \.\.\. \}$/.exec(notationShape(tokens))?.[1];
  if (sign === undefined) return undefined;
  if (first.token !== 'word')
    throw place.error(
      'the entries of a row go by a sort that is declared `::= <label>`',
      'grammar',
    );
  const row = { label: first.name, ...entriesIn(draft, tokens[3], place), separators: [','] };
  return { row: { ...row, ...(sign !== ':' && { sign }) }, brackets: false };
}

/** Whether a form adds an entry to a sort whose first form is an empty one. */
export function isEntryForm(
  draft: GrammarDraft,
  sort: Sort,
  [rest, comma, ...entry]: readonly NotationToken[],
): boolean {
  const first = draft.notations.get(sort.name)?.[0] ?? [];
  return (
    entry.some(isSlot) &&
    draft.sortOf(rest) === sort &&
    comma.text === ',' &&
    WRITTEN_EMPTY.test(notationShape(first))
  );
}
