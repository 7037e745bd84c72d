// A subset declares no constructors. It becomes a judgment with an axiom for each alternative, such
// as `value(λx:T. e)` and `context(v E)`, so values and contexts are defined by rules like
// everything else. The row in `v ::= {l: v, ...}` becomes a range, `value({l: v1_l}_{l∈I1})`.
import { present } from '../../core/errors';
import type { GrammarDraft } from './draft';
import type { Piece } from './pieces';
import type { Alternative } from './productions';
import { isSlot, notationOf, type NotationToken, numbered } from './tokens';

function withRanges(
  draft: GrammarDraft,
  tokens: readonly NotationToken[],
  place: Piece,
  count = 1,
): readonly NotationToken[] {
  const dots = tokens.findIndex(({ text }) => text === '...');
  if (dots < 0) return tokens;
  const from = tokens.findLastIndex(({ text }, i) => i < dots && text === '{');
  const [label, sign, entry] = tokens.slice(from + 1);
  if (
    from < 0 ||
    dots !== from + 5 ||
    !isSlot(label) ||
    !isSlot(entry) ||
    draft.sortOf(entry)?.context
  )
    throw place.error(
      'in a subset, `...` can stand only in a row of terms, such as `{l: v, ...}`; for anything else, write a rule',
      'grammar',
    );
  const [labels] = draft.labelSetOf(present(draft.sortOf(label))).stems;
  const { stem } = label;
  const text = `{${stem}${sign.text} ${entry.stem}${count}_${stem}}_{${stem}∈${labels}${count}}`;
  const range = { text, spaced: tokens[from].spaced };
  return withRanges(draft, tokens.toSpliced(from, dots + 2 - from, range), place, count + 1);
}

export function addClassRule(
  draft: GrammarDraft,
  judgment: string,
  { piece, attributes }: Alternative,
  tokens: readonly NotationToken[],
): void {
  if (attributes.length > 0)
    throw attributes[0].at.error('this belongs where the form is declared', 'grammar');
  const number = draft.rules.filter(({ data }) => data.judgment === judgment).length + 1;
  const conclusion = `${judgment}(${notationOf(numbered(withRanges(draft, tokens, piece)))})`;
  draft.rules.push({
    data: {
      name: `${judgment}-${number}`,
      figure: null,
      source: 'syntax',
      judgment,
      premises: [],
      conclusion,
    },
    name: piece,
    texts: new Map(),
  });
}
