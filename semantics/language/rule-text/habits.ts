// Spellings from LaTeX, Ott, Redex and other languages that a rule file does not have, with ours.
import { Located } from '../input/problem';
import type { Source } from '../input/source';
import { warnAt } from '../input/warnings';
import { usualSpellings } from './conventions';
import { Piece, withoutComment, withoutStrings } from './pieces';

interface Habit {
  readonly pattern: RegExp;
  readonly advice: (found: string) => string | undefined;
  /** It is hardly ever part of a notation, so it is the cause wherever in the line the error is. */
  readonly isTelling?: boolean;
}

const LATEX = new Map([
  ...usualSpellings.map(
    ({ latex, unicode, ascii }) =>
      [
        latex,
        /\p{L}/u.test(unicode) && unicode !== 'λ'
          ? `\`${unicode}\``
          : `\`${ascii}\` or \`${unicode}\``,
      ] as const,
  ),
  ...Object.entries({
    '\\rightarrow': '`->` or `→`',
    '\\leadsto': '`~>` or `⇝`',
    '\\ne': '`!=` or `≠`',
    '\\le': '`<=` or `≤`',
    '\\ge': '`>=` or `≥`',
    '\\notin': '`notin` or `∉`',
    '\\varnothing': '`empty` or `∅`',
    '\\colon': '`:`',
    '\\quad': 'three spaces',
    '\\qquad': 'three spaces',
  }),
]);

function aboutLatex(command: string): string | undefined {
  if (LATEX.has(command)) return `\`${command}\` is LaTeX; write ${LATEX.get(command)}`;
  if (/^\\(?:frac|dfrac|infer|inferrule|inference)$/.test(command))
    return `\`${command}\` is LaTeX; write the premises, a bar \`---\` and the conclusion on lines of their own`;
  return /^\\(?:math|text|begin|end|operatorname)/.test(command)
    ? `\`${command}\` is LaTeX; write the words alone`
    : undefined;
}

function telling(pattern: RegExp, advice: string): Habit {
  return { pattern, advice: () => advice, isTelling: true };
}

const COMMENT = 'a comment starts with `--`';

const HABITS: Habit[] = [
  { pattern: /\\[A-Za-z]{2,}/g, advice: aboutLatex, isTelling: true },
  telling(/^\s*(?:#|%|\/\/|\/\*|;;|\(\*\s)/g, COMMENT),
  telling(
    /(?<=\s\s)(?:#|%+|\/\/|\/\*|;;+|\(\*)(?=\s*\p{L})|(?<=\s)(?:#|%+|\/\/|\/\*|;;+|\(\*)(?=\s+\p{L}{3})/gu,
    COMMENT,
  ),
  { pattern: /(?<=\s)(?:#|%|\/\/|\/\*|;;|\(\*)/g, advice: () => COMMENT },
  telling(/\(\+\s*bind\b/g, "this is Ott's; write `@binds x in e` after the form"),
  telling(
    /\{\{\s*(?:tex|com|coq|hol|isa|lem|ocaml|lex|icho?)\b/g,
    "this is Ott's; write `@latex` after a form, and a comment after `--`",
  ),
  telling(
    /::\s+(?:[SMX]\s+)?::(?!=)|::\s*'\w*'\s*::=/g,
    "this is Ott's; a production is `term e ::= x | e e`, and its forms have no names",
  ),
  telling(/^\s*(?:metavar|indexvar)\b/g, "this is Ott's; under `syntax`, write `x ::= <name>`"),
  telling(/^\s*(?:defns?|funs?)\s*$/g, "this is Ott's; write `judgment step: e --> f`"),
  telling(
    /^\s*subrules\b/g,
    "this is Ott's; a production that repeats forms of another is a subset of it",
  ),
  telling(/^\s*substitutions\b/g, "this is Ott's; `e[v/x]` is built in"),
  telling(
    /\(define-(?:extended-)?language\b/g,
    "this is Redex's; write `syntax`, and under it `term e ::= x | e e`",
  ),
  telling(
    /\((?:define-judgment-form|define-metafunction|reduction-relation)\b/g,
    "this is Redex's; write `judgment step: e --> f`, and then each rule under its name",
  ),
  telling(/\bin-hole\b/g, "this is Redex's; write `E[e]`"),
  telling(/#:refers-to|#:binding-forms/g, "this is Redex's; write `@binds x in e` after the form"),
  telling(/\bvariable-not-otherwise-mentioned\b/g, "this is Redex's; write `<name>`"),
  telling(/\((?:side-condition|where|judgment-holds)\b/g, "this is Redex's; write it as a premise"),
  { pattern: /\bhole\b/g, advice: () => 'the hole of a context is written `[]`' },
  telling(
    /(?:∈|\bin\b)\s*\d\s*\.\.|<\/.*\/\/.*\/>/g,
    'there are no sequences; a row over a set of labels is written `{l_i: T_i}_{i∈I}`',
  ),
  {
    pattern: /\.\.\.?|…/g,
    advice: () => 'there are no sequences; use a row, or a list such as `es ::= nil | e, es`',
  },
  { pattern: /=\/=|\/=|<>/g, advice: () => 'write `!=` or `≠`' },
  { pattern: /\$/g, advice: () => 'a rule file is no LaTeX, and needs no `$`' },
];

/** Each habit that a line has outside its strings and its comment, with the advice. */
function* habitsIn(line: Piece): Generator<[place: Piece, advice: string, habit: Habit]> {
  const text = withoutStrings(withoutComment(line.text)).replace(/@latex.*|^\s*symbol\s.*/, '');
  for (const habit of HABITS)
    for (const { index, 0: found } of text.matchAll(habit.pattern)) {
      const advice = habit.advice(found);
      if (advice) yield [line.slice(index, index + found.length), advice, habit];
    }
}

/** A declaration takes any sign for part of its notation, so there a habit is no error. */
export function warnOfHabits(declaration: Piece): void {
  const found = [...habitsIn(declaration)].find(([, , { isTelling }]) => isTelling);
  if (found)
    warnAt(found[0], `\`${found[0].text}\` is taken for part of the notation; ${found[1]}`);
}

/** The error, moved to the habit in its line that has caused it, if there is one. */
export function withHabit(error: Located, source: Source): Located {
  const { line, column = 1, length = 1, sourceLine = '', message } = error.problem;
  if (line === undefined) return error;
  const start = source.text
    .split('\n', line - 1)
    .reduce((total, each) => total + each.length + 1, 0);
  const [from, to] = [start + column - 1, start + column - 1 + length];
  for (const [place, advice, { isTelling }] of habitsIn(new Piece(source, start, sourceLine))) {
    if (isTelling) return new Located({ ...place.error(advice).problem, code: error.problem.code });
    if (place.start <= to && from < place.end)
      return new Located({ ...error.problem, message: `${message}; ${advice}` });
  }
  return error;
}
