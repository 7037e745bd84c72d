// The story of a run as text. A step that matters has its number; folded steps have none.
import type { Account } from '../explore/story/account';
import type { StoryLine } from '../explore/story/narrator';
import { fill, paint, plural, type Style } from './style';

const MOST_RULES = 3;
/** Longer ones are shown in part; the JSON has all. */
const [LONGEST_TRACE, LONGEST_STORY] = [200, 40];

function rulesText({ rules, steps }: StoryLine): string {
  const names = rules.length > MOST_RULES ? [...rules.slice(0, MOST_RULES - 1), '...'] : rules;
  return `[${steps > 1 ? `${plural(steps, 'step')}: ` : ''}${names.join(' ')}]`;
}

export function storyLineText(line: StoryLine, style: Style, indent = ''): string {
  const number = (line.isPrivate ? '' : `${line.first}.`).padStart(4);
  const rules = rulesText(line);
  const text = fill(`${indent}${number} ${line.text} ${rules}`, `${indent}       `);
  return text.endsWith(rules) ? text.slice(0, -rules.length) + paint(style, 'dim', rules) : text;
}

function abridged(items: readonly string[], most: number, gap: string): readonly string[] {
  return items.length > most
    ? [...items.slice(0, most / 2), gap, ...items.slice(-most / 2)]
    : items;
}

/** The story of a path, or else its rules; and its schedule. `shape` is what to call it, or the number of steps before its cycle. */
export function accountText(
  { story, schedule }: Account,
  rules: readonly string[],
  style: Style,
  shape: string | number = 'shortest trace',
): string {
  const stretch = (what: string, from: number, to: number): string[] => {
    const heading = `  ${what}, ${plural(to - from, 'step')}${to > from ? ':' : ''}`;
    const lines = story?.filter(({ first }) => first > from && first <= to);
    if (lines === undefined) {
      const names = abridged(rules.slice(from, to), LONGEST_TRACE, '...').join(' ');
      return [paint(style, 'dim', fill(`${heading} ${names}`, '    '))];
    }
    const told = lines.map((line) => storyLineText(line, style, '  '));
    return [heading, ...abridged(told, LONGEST_STORY, '       ...')];
  };
  return [
    ...(typeof shape === 'string'
      ? stretch(shape, 0, rules.length)
      : [...stretch('way in', 0, shape), ...stretch('cycle', shape, rules.length)]),
    `  schedule: ${schedule}`,
  ].join('\n');
}
