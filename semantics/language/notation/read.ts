// Reads a whole text as a term or a judgment, or says what is wrong with it. The parser runs up to
// three times:
//
// 1. With the ordinary forms of the grammar.
// 2. Also with the fallback forms and the notation for cyclic terms, if the first run failed or
//    took a keyword of a fallback form for a free name. Under a rule file, also with the
//    parser's last resorts.
// 3. Also with the forms of other dialects, only to say which form the chosen dialect lacks.
//
// If all fail, the error is placed where the first two got furthest, or at a bracket that is left
// open. For `λx:bool x` it says that `.` was expected, but `x` was found.
import { InputError } from '../../core/errors';
import type { FormInfo, Grammar, JudgmentInfo } from '../../core/grammar';
import { mentions } from '../../core/terms/collections';
import { ABSENT, type Span, type Term } from '../../core/terms/term';
import { trampoline } from '../../core/trampoline';
import { isBuiltInGrammar } from './built-in';
import { Parser, type ParserOptions, type Phrase } from './parser';
import { Scanner } from './scanner';

export interface ReadOptions extends ParserOptions {
  readonly dialect?: string;
  /** The part of the text to read; all of it if absent. */
  readonly span?: Span;
  /** Whether a free name means something, and so is no keyword that was misread. */
  readonly isDeclared?: (name: string) => boolean;
  /** Nobody wants to know what is wrong, so text that cannot be read gives `ABSENT`. */
  readonly quiet?: boolean;
}

/** Every reading of the text that is worth trying, each a phrase or nothing. */
type Attempts = (parser: Parser, start: number, dialect: string) => Iterable<Phrase | undefined>;

function read(grammar: Grammar, scanner: Scanner, options: ReadOptions, attempts: Attempts): Term {
  const { start, end } = options.span ?? { start: 0, end: scanner.text.length };
  const attempt = (parser: Parser): Phrase | undefined => {
    for (const phrase of attempts(parser, start, options.dialect ?? grammar.dialects[0])) {
      const stop = phrase ? scanner.skip(phrase.end) : -1;
      if (stop >= end) return phrase;
      if (phrase) parser.miss(stop, '');
    }
    return undefined;
  };
  const parser = new Parser(grammar, scanner, end, options);
  const phrase = attempt(parser);
  if (phrase && !hasStrayKeyword(grammar, phrase.term, options)) return phrase.term;
  const wider = new Parser(grammar, scanner, end, {
    ...options,
    fallbacks: !options.rules,
    lastResorts: !isBuiltInGrammar(grammar),
    recursion: !options.rules && mayRecur(grammar, scanner.text),
  });
  const second = attempt(wider) ?? phrase;
  if (second) return second.term;
  if (options.quiet) return ABSENT;
  if (wider.objection) throw wider.objection;

  const lenient = new Parser(grammar, scanner, end, { ...wider.options, lenient: true });
  const foreign = attempt(lenient)?.foreign;
  if (foreign) {
    const what =
      foreign.form.data.description ?? `\`${grammar.ascii(foreign.form.data.notation)}\``;
    throw new InputError(
      'other-dialect',
      `${what} is not part of ${grammar.language.dialects?.[foreign.dialect] ?? 'this language'}`,
      foreign.span,
    );
  }
  throw syntaxError(wider.furthest > parser.furthest ? wider : parser, start, end);
}

/** Whether the text has the sign with which a cyclic term starts. */
function mayRecur(grammar: Grammar, text: string): boolean {
  const { recursion } = grammar;
  return (
    recursion !== undefined &&
    grammar
      .productionsOf(recursion.sort)
      .prefixes.some(
        ({ data, parts: [first] }) =>
          data.placeholder &&
          first.kind === 'literal' &&
          first.symbol.spellings.some((spelling) => text.includes(spelling)),
      )
  );
}

/** Whether a constant that ends a fallback form has been taken for a name that nothing binds. */
function hasStrayKeyword(
  grammar: Grammar,
  term: Term,
  { rules, isDeclared }: ReadOptions,
): boolean {
  const maps = term.args.filter(({ kind }) => kind === 'map');
  return (
    !rules &&
    grammar.fallbackEndings.some(
      (word) =>
        mentions(term, word) && !isDeclared?.(word) && !maps.some((map) => mentions(map, word)),
    )
  );
}

function syntaxError(
  { scanner, furthest, wanted, loose }: Parser,
  start: number,
  end: number,
): InputError {
  const at = Math.max(furthest, scanner.skip(start));
  const options = [...wanted].filter(Boolean);
  const expected =
    options.length === 0 || options.length > 4 ? '' : `expected ${options.join(' or ')}`;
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
    return new InputError('syntax', `${expected || 'expected more'}, but the text ends here`, {
      start: last,
      end: last,
    });
  }
  const found = scanner.lexeme(at);
  const complaint = expected ? `${expected}, but found \`${found}\`` : `unexpected \`${found}\``;
  return new InputError(
    'syntax',
    loose.has(at) ? `${complaint}; what starts here may need parentheses` : complaint,
    { start: at, end: at + found.length },
  );
}

function scannerOf(text: string | Scanner): Scanner {
  return typeof text === 'string' ? new Scanner(text, false) : text;
}

/** Reads a term of the first of `sorts` that fits. Its names are not yet resolved. */
export function readTerm(
  grammar: Grammar,
  text: string | Scanner,
  sorts: readonly string[],
  options: ReadOptions = {},
): Term {
  return read(grammar, scannerOf(text), options, function* (parser, start, dialect) {
    for (const sort of sorts)
      yield trampoline(parser.phrase(grammar.sort(sort), 0, start, dialect));
  });
}

function mayOccur(form: FormInfo, text: string): boolean {
  return form.parts.every(
    (part) =>
      part.kind === 'slot' || part.symbol.spellings.some((spelling) => text.includes(spelling)),
  );
}

/** Reads an instance of the first of `candidates` that fits. */
export function readJudgment(
  grammar: Grammar,
  text: string,
  candidates: readonly JudgmentInfo[],
  options: ReadOptions = {},
): Term {
  const scanner = scannerOf(text);
  // The other notations are the more explicit ones, so they go first.
  const forms = [
    ...candidates.flatMap((judgment) => judgment.alternatives),
    ...candidates.map((judgment) => judgment.form),
  ];
  const plausible = forms.filter(
    (form) => mayOccur(form, scanner.text) && (options.rules || !form.data.rulesOnly),
  );
  const example =
    candidates.length === 1
      ? `of the form ${grammar.ascii(candidates[0].data.notation)}`
      : 'of any known form';
  const noJudgment = (): InputError =>
    new InputError('no-judgment', `this is no judgment ${example}`, { start: 0, end: text.length });
  if (plausible.length === 0) throw noJudgment();
  return read(grammar, scanner, options, function* (parser, start, dialect) {
    for (const form of plausible) {
      let anchor = -1;
      if (form.data.anchor !== undefined) {
        const sign = grammar.symbol(form.data.anchor);
        scanner.walk(start, parser.limit, (at, depth) => {
          if (depth === 0 && scanner.symbol(sign, at) >= 0) anchor = at;
        });
      }
      parser.setAnchor(anchor);
      yield trampoline(parser.form(form, start, dialect));
    }
    if (parser.options.lenient && parser.furthest <= scanner.skip(start)) throw noJudgment();
  });
}
