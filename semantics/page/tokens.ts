// Each expression has one group for each of `CLASSES`.
import type { Grammar } from '../core/grammar';
import { memoize } from '../core/memoize';
import { isGradualGV } from '../gradual-gv/reading/grammar';
import { KEYWORDS } from '../language/rule-text/file';

const CLASSES = ['comment', 'string', 'type', 'keyword', 'number'];
const NOTHING = '(?!)';
const STRING = String.raw`"(?:[^"\\]|\\.)*"`;
const GRADUAL = {
  types: String.raw`\bend[!?]|\b(?:unit|int|bool|string|[A-Z]\w*)\b|[★⊛]`,
  words: ['type', 'nu', 'blame', 'locked', 'divzero', 'dualof'],
};

export const RULE_TOKENS = new RegExp(
  String.raw`((?<!-)--(?![->]).*|-{3,}|─{3,})|(${NOTHING})|(@[a-z-]+)|(^(?:${[...KEYWORDS.keys()].join('|')})\b|::=)|(^[^\s-]\S*)`,
  'g',
);

const known = new WeakMap<Grammar, RegExp>();

export function tokensOf(grammar: Grammar): RegExp {
  return memoize(known, grammar, () => {
    const { types, words } = isGradualGV(grammar) ? GRADUAL : { types: NOTHING, words: [] };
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
