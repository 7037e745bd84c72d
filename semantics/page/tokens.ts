import { grammar } from '../gradual-gv/reading/rule-set';

const KEYWORDS = [...grammar.reserved, 'type', 'nu', 'blame', 'locked', 'divzero', 'dualof']
  .filter((word) => word.length > 1)
  .join('|');
const CLASSES = ['comment', 'string', 'type', 'keyword', 'number'];

/** One group for each of `CLASSES`. */
export const TOKENS = new RegExp(
  `(--.*)|("(?:[^"\\\\]|\\\\.)*")|(\\bend[!?]|\\b(?:unit|int|bool|string|[A-Z]\\w*)\\b|[★⊛])|(\\b(?:${KEYWORDS})\\b(?!')|[λν\\\\])|(\\b\\d+\\b)`,
  'g',
);

export function tokenClass(match: RegExpExecArray): string {
  return `token-${CLASSES[match.slice(1).findIndex(Boolean)]}`;
}
