// What the rules of a file take for granted, and so tell about its grammar: that `i` and `I` in
// `{l_i: T_i}_{i∈I}` are a label and a set of labels, and whether brackets do more than group.
import type { GrammarDraft } from './draft';

export interface Usage {
  /** The text of the rules and the statements. */
  readonly text: string;
  /** The words that stand alone in brackets at the start of a line, as in `(v) ⟶ v`. */
  readonly bracketed: readonly string[];
  /** The names of the judgments that the files declare. */
  readonly judgments: readonly string[];
  /** They need a production like `v ::= n | l` to be a subset of the terms, and no sort of its own. */
  readonly unionsAreSubsets: boolean;
}

export function usageOf(
  rules: readonly string[],
  judgments: readonly string[],
  unionsAreSubsets: boolean,
): Usage {
  return {
    unionsAreSubsets,
    text: rules.join('\n'),
    bracketed: rules.flatMap(
      (line) => /^\(\s*(\p{L}+)[0-9']*\s*\)\s+[^\s\p{L}(]/u.exec(line)?.[1] ?? [],
    ),
    judgments: judgments.flatMap((line) => /^[\w-]+(?=\s*:)/.exec(line)?.[0] ?? []),
  };
}

const RANGE = /(?:[_^]\{|=\s*\{)\s*(\p{L}+)\s*(?:∈|\bin\b)\s*(\p{L}+)/gu;

/** Declares the indices and the sets of labels that ranges use, if no production does. */
export function addRowIndices(draft: GrammarDraft): void {
  const { text } = draft.usage;
  const literals = new Set([...draft.notations.values()].flat(2).map((token) => token.text));
  const isFree = (word: string): boolean => !draft.stemOf(word) && !literals.has(word);
  const labels = draft.sorts.flatMap(({ row }) => draft.sortNamed(row?.label) ?? []);
  for (const [, index, set] of text.matchAll(RANGE)) {
    const indexed = labels.find(({ stems }) =>
      stems.some((stem) => text.includes(`{${stem}_${index}`)),
    );
    const label = draft.sortOf({ stem: index }) ?? indexed ?? labels.at(0);
    if (label?.token !== 'word' || draft.isOld(label)) continue;
    const [members, sets] = [
      `(\\p{L}+)\\s*(?:∈|∉|\\b(?:not)?in\\b)\\s*${set}\\b`,
      `\\b${set}[0-9']*\\s*[⊆∪∩∖]\\s*(\\p{L})\\b`,
    ].map((pattern) => Array.from(text.matchAll(new RegExp(pattern, 'gu')), ([, word]) => word));
    for (const word of [index, ...members]) if (isFree(word)) draft.addStem(label, word);
    for (const word of [set, ...sets])
      if (isFree(word)) draft.addStem(draft.labelSetOf(label), word);
  }
}
