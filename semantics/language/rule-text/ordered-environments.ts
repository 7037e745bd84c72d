// An environment with several kinds of entry, or with keys that are no names, is a list, and no finite map:
//
//     Γ ::= ∅ | Γ, x:T | Γ, X<:T
//
// Its entries bind nothing. If the rules ask `x:T ∈ Γ` or `X<:T ∈ Γ`, these become judgments, with
// the rules of membership in a list, which a tree can name.
import { present } from '../../core/errors';
import { isEntryForm } from './collections';
import type { GrammarDraft } from './draft';
import { addJudgment } from './judgments';
import { Piece } from './pieces';
import { isSlot, type NotationToken, numbered } from './tokens';

type Notation = readonly NotationToken[];

/** The entry of a form. A `mark` on its metavariables keeps them apart from another's. */
function entryOf(form: Notation, mark = ''): Notation {
  return numbered(form.slice(2)).map((token) =>
    isSlot(token) ? { ...token, text: token.text + mark } : token,
  );
}

function spelled(tokens: Notation): string {
  return tokens
    .map(({ text, spaced }) => (spaced ? ` ${text}` : text))
    .join('')
    .trim();
}

export function addMemberships(draft: GrammarDraft): void {
  const isDeclared = draft.notations
    .get('Judgment')
    ?.some((tokens) => tokens.some(({ text }) => text === '∈'));
  const asked = Array.from(
    draft.usage.text.matchAll(/(?:[∈∉]|\b(?:not)?in\s)\s*(\p{L}+)/gu),
    ([, stem]) => draft.sortOf({ stem: draft.stemOf(stem) }),
  );
  let count = 0;
  for (const sort of isDeclared ? [] : draft.added.sorts.filter((each) => asked.includes(each))) {
    const forms = (draft.notations.get(sort.name) ?? []).filter((each) =>
      isEntryForm(draft, sort, each),
    );
    for (const form of forms) {
      const place = present(draft.places.get(sort));
      const [list, entry] = [sort.stems[0], entryOf(form)];
      const slots = entry.filter(isSlot);
      const key = slots.find((token) => draft.sortOf(token)?.token === 'name') ?? slots[0];
      const outputs = slots
        .filter((token) => token !== key)
        .map(({ text }) => text)
        .join(', ');
      const member = `${spelled(entry)} ∈ ${list}`;
      const judgment = `entry-${++count}`;
      const declaration = `${judgment}: ${member} @side @out ${outputs || 'nothing'}`;
      addJudgment(draft, new Piece(place.source, place.start, declaration));
      const add = (name: string, last: Notation, premises: string[]): unknown =>
        draft.rules.push({
          data: {
            name: `${judgment}-${name}`,
            figure: null,
            source: 'syntax',
            judgment,
            premises,
            conclusion: `${member}, ${spelled(last)}`,
          },
          name: place,
          texts: new Map(),
        });
      add('last', entry, []);
      forms.forEach((other, i) => add(`before-${i + 1}`, entryOf(other, "''"), [member]));
    }
  }
}
