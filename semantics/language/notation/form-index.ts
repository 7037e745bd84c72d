// The forms of a long list that can go on at some place in a text, found by their next sign, so
// that the parser's work does not grow with the grammar.
import type { FormInfo } from '../../core/grammar';
import { memoize } from '../../core/memoize';

/** A shorter list is tried form by form. */
const SHORTEST = 80;

interface FormIndex {
  /** Positions in the list, by each spelling of the sign. */
  readonly bySpelling: Map<string, number[]>;
  readonly lengths: Set<number>;
  /** Those with a slot in that place. */
  readonly signless: number[];
}

const indices = new WeakMap<readonly FormInfo[], FormIndex>();

function indexOf(forms: readonly FormInfo[], place: number): FormIndex {
  const index: FormIndex = { bySpelling: new Map(), lengths: new Set(), signless: [] };
  forms.forEach(({ parts }, i) => {
    const part = parts[place];
    if (part.kind === 'slot') return void index.signless.push(i);
    for (const spelling of part.symbol.spellings) {
      memoize(index.bySpelling, spelling, () => []).push(i);
      index.lengths.add(spelling.length);
    }
  });
  return index;
}

/** In their order, at least those whose part number `place` could be what stands at `at`. */
export function formsAt(
  forms: readonly FormInfo[],
  place: number,
  text: string,
  at: number,
): readonly FormInfo[] {
  if (forms.length < SHORTEST) return forms;
  const { bySpelling, lengths, signless } = memoize(indices, forms, () => indexOf(forms, place));
  const found = new Set(signless);
  for (const length of lengths)
    for (const i of bySpelling.get(text.slice(at, at + length)) ?? []) found.add(i);
  return [...found].sort((a, b) => a - b).map((i) => forms[i]);
}
