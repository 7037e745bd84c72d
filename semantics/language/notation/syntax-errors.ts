// Words the error for a text that the parser could not read: where it got furthest, what could have
// stood there, and the form or judgment that it was reading. For `λx:bool x` it says that `.` was
// expected, but `x` was found, and that the nearest form is `λx:T. e`.
import { InputError } from '../../core/errors';
import { type FormInfo, type Grammar, JUDGMENT, type SortInfo } from '../../core/grammar';
import type { Span } from '../../core/terms/term';
import { suggestion } from '../input/suggestion';
import { isBuiltInGrammar } from './built-in';
import type { Parser } from './parser';

const MOST_LISTED = 4;

/** What a parser knows of its furthest failure. */
export type Miss = Pick<
  Parser,
  'grammar' | 'scanner' | 'options' | 'furthest' | 'wanted' | 'loose' | 'inside'
>;

/** A form as a grammar writes it, with `{l: T, ...}` for a sort that has no metavariable of its own. */
export function notationText(grammar: Grammar, { parts }: FormInfo): string {
  const stem = (name: string): string =>
    shown(grammar.sort(name), grammar.sort(name).data.stems[0]);
  const shown = (sort: SortInfo, name: string): string => {
    const { hidden, row, set } = sort.data;
    if (!hidden) return name;
    if (row)
      return `{${stem(row.label)}${row.sign ? ` ${row.sign}` : ':'} ${row.entries ?? stem(row.of)}, ...}`;
    if (set) return `{${set.entries ?? stem(set.of)}, ...}`;
    const [only, other] = grammar.constructorsOf(sort) as (FormInfo | undefined)[];
    return only && !other ? notationText(grammar, only) : 'op';
  };
  return parts
    .map(
      (part, i) =>
        (i > 0 && part.gap !== '' ? ' ' : '') +
        (part.kind === 'slot' ? shown(part.sort, part.name) : part.symbol.unicode),
    )
    .join('');
}

/** In a rule, every word is a metavariable or a keyword. */
function aboutWord({ grammar, scanner }: Miss, at: number): string {
  const word = scanner.metavariable(at)?.value.stem;
  if (word === undefined) return '';
  const stem = grammar.stems.get(word);
  if (stem) return `, which is ${stem.sort.data.description}`;
  const keywords = [...grammar.judgments.values()]
    .flatMap(({ form }) => form.parts)
    .flatMap((part) => (part.kind === 'literal' ? part.symbol.spellings : []))
    .concat([...grammar.reserved]);
  const lexeme = scanner.lexeme(at);
  return keywords.includes(lexeme)
    ? ''
    : `, which is no metavariable or keyword${suggestion(lexeme, [...keywords, ...grammar.stems.keys()])}`;
}

export function syntaxError(miss: Miss, { start, end }: Span): InputError {
  const { grammar, scanner, furthest, wanted, loose, inside } = miss;
  // The programs of a built-in grammar have advice of their own.
  const isTerse = isBuiltInGrammar(grammar) && !miss.options.rules;
  const at = Math.max(furthest, scanner.skip(start));
  const options = [...wanted].filter(Boolean);
  const listed =
    options.length > MOST_LISTED
      ? isTerse
        ? []
        : [...options.slice(0, MOST_LISTED), 'the like']
      : options;
  const expected = listed.length === 0 ? '' : `expected ${listed.join(' or ')}`;
  const kind = inside?.data.sort === JUDGMENT ? 'judgment' : 'form';
  const nearest =
    inside && (!isTerse || kind === 'judgment')
      ? `; the nearest ${kind} is \`${grammar.ascii(notationText(grammar, inside))}\``
      : '';
  const unclosed = scanner
    .walk(start, end)
    .filter((position) => position < at)
    .pop();
  if (unclosed !== undefined && (at >= end || options.some((option) => /^`[)}>]`$/.test(option)))) {
    return new InputError('syntax', `this \`${scanner.text[unclosed]}\` is not closed`, {
      start: unclosed,
      end: unclosed + 1,
    });
  }
  if (at >= end) {
    let last = start;
    scanner.walk(start, end, (position) => (last = position + scanner.lexeme(position).length));
    return new InputError(
      'syntax',
      `${expected || 'expected more'}, but the text ends here${nearest}`,
      {
        start: last,
        end: last,
      },
    );
  }
  const found = scanner.lexeme(at);
  const what = `\`${found}\`${miss.options.rules ? aboutWord(miss, at) : ''}`;
  const complaint = expected ? `${expected}, but found ${what}` : `unexpected ${what}`;
  return new InputError(
    'syntax',
    (loose.has(at) ? `${complaint}; what starts here may need parentheses` : complaint) +
      (complaint.endsWith('?') ? '' : nearest),
    { start: at, end: at + found.length },
  );
}
