import type { PrintItem } from './printer';

const IN_WORDS = Array.from({ length: 128 }, (_, code) => /[\w']/.test(String.fromCharCode(code)));

function isWordCharacter(code: number): boolean {
  return code < 128 && IN_WORDS[code];
}

/** Whether two pieces of text would read as one token, or as a comment, if nothing parted them. */
export function wouldFuse(before: string, after: string): boolean {
  if (before === '-') return /^[-0-9]/.test(after);
  if (before === '' || after === '' || !isWordCharacter(before.charCodeAt(before.length - 1)))
    return false;
  const first = after.charCodeAt(0);
  return !before.endsWith('_') && (first < 128 ? IN_WORDS[first] : /\p{L}/u.test(after[0]));
}

/** The text on one line. */
export function flatText(list: readonly PrintItem[]): string {
  let [text, previous] = ['', ''];
  for (const item of list) {
    const piece = typeof item === 'number' && item >= 0 ? ' ' : item;
    if (typeof piece !== 'string') continue;
    text += wouldFuse(previous, piece) ? ` ${piece}` : piece;
    previous = piece;
  }
  return text;
}
