// Each expression has one group for each of `CLASSES`.
import type { Grammar } from '../core/grammar';
import { memoize } from '../core/memoize';
import { KEYWORDS } from '../language/rule-text/file';

const CLASSES = ['comment', 'string', 'type', 'keyword', 'number'];
const NOTHING = '(?!)';
const STRING = String.raw`"(?:[^"\\]|\\.)*"`;
/** What the grammar does not tell of a calculus: a pattern for its types, and further keywords. */
export interface Highlights {
  readonly types: string;
  readonly words: readonly string[];
}

export const GRADUAL_HIGHLIGHTS: Highlights = {
  types: String.raw`\bend[!?]|\b(?:unit|int|bool|string|[A-Z]\w*)\b|[★⊛]`,
  words: ['type', 'nu', 'blame', 'locked', 'divzero', 'dualof'],
};

export const RULE_TOKENS = new RegExp(
  String.raw`((?<!-)--(?![->]).*|-{3,}|─{3,})|(${NOTHING})|(@[a-z-]+)|(^(?:${[...KEYWORDS.keys()].join('|')})\b|::=)|(^[^\s-]\S*)`,
  'g',
);

const known = new WeakMap<Grammar, RegExp>();

export function tokensOf(
  grammar: Grammar,
  { types, words }: Highlights = { types: NOTHING, words: [] },
): RegExp {
  return memoize(known, grammar, () => {
    const keywords = [
      NOTHING,
      ...[...grammar.reserved, ...words].filter((word) => /^\w\w+$/.test(word)),
    ];
    return new RegExp(
      String.raw`(--.*)|(${STRING})|(${types})|(\b(?:${keywords.join('|')})\b(?!')|[λν\\])|(\b\d+\b)`,
      'g',
    );
  });
}

export function tokenClass(match: RegExpExecArray): string {
  return `token-${CLASSES[match.slice(1).findIndex(Boolean)]}`;
}
