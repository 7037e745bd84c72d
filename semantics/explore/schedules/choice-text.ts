// A list of choices as one short word. A number is a lower-case letter, with capitals before it for the
// higher digits in base 26. Digits after a choice repeat it, and `_…_` makes a group that they can repeat.
//
//     in a soup     a3b.ca-b     three steps of the first part; one of the second with the third;
//                                the second of the steps of the first
//     whole terms   a3_ab_2      the first step three times; then the first and the second, twice
import { limits } from '../../core/errors';
import type { Choice } from '../space';

const NUMBER = '[A-Z]*[a-z]';
const CHOICE = `${NUMBER}(?:\\.${NUMBER})*(?:-${NUMBER})?`;
const [BASE, LONGEST_GROUP] = [26, 64];

function letters(number: number): string {
  let text = String.fromCharCode(97 + (number % BASE));
  for (let rest = Math.floor(number / BASE); rest > 0; rest = Math.floor(rest / BASE))
    text = String.fromCharCode(65 + (rest % BASE)) + text;
  return text;
}

function numberIn(text: string): number {
  return [...text.toLowerCase()].reduce((sum, each) => BASE * sum + each.charCodeAt(0) - 97, 0);
}

function choiceText({ parts, index }: Choice): string {
  if (parts.length === 0) return letters(index);
  return parts.map(letters).join('.') + (index > 0 ? `-${letters(index)}` : '');
}

/** How often the `length` words from `start` on come in a row. */
function repeatsAt(words: readonly string[], start: number, length: number): number {
  let end = start + length;
  while (end < words.length && words[end] === words[end - length]) end++;
  return Math.floor((end - start) / length);
}

export function choicesText(choices: readonly Choice[]): string {
  const single = choices.map(choiceText);
  const runs: string[] = [];
  for (let at = 0, times; at < single.length; at += times) {
    times = repeatsAt(single, at, 1);
    runs.push(single[at] + (times > 1 ? times : ''));
  }
  let text = '';
  for (let at = 0; at < runs.length;) {
    let [length, times] = [1, 1];
    for (let tried = 2; tried <= LONGEST_GROUP && at + 2 * tried <= runs.length; tried++) {
      const found = repeatsAt(runs, at, tried);
      // A group takes three characters more.
      if (tried * (found - 1) > Math.max(3, length * (times - 1))) [length, times] = [tried, found];
    }
    text += times > 1 ? `_${runs.slice(at, at + length).join('')}_${times}` : runs[at];
    at += length * times;
  }
  return text;
}

/** Undefined for a text that is no list of choices, or one longer than any run. */
export function readChoices(text: string, namesParts: boolean): Choice[] | undefined {
  const item = new RegExp(`(?:_([^_]+)_|(${namesParts ? CHOICE : NUMBER}))(\\d*)`, 'y');
  const choices: Choice[] = [];
  while (item.lastIndex < text.length) {
    const [, group, one, times] = item.exec(text) ?? [];
    const some = group
      ? readChoices(group, namesParts)
      : one
        ? [choiceIn(one, namesParts)]
        : undefined;
    const count = Number(times || 1);
    if (!some?.length || choices.length + count * some.length > limits.steps) return undefined;
    for (let left = count; left > 0; left--) for (const choice of some) choices.push(choice);
  }
  return choices;
}

function choiceIn(text: string, namesParts: boolean): Choice {
  if (!namesParts) return { parts: [], index: numberIn(text) };
  const [parts, index = 'a'] = text.split('-');
  return { parts: parts.split('.').map(numberIn), index: numberIn(index) };
}
