// Reads a whole text as a term or a judgment, or says what is wrong with it. The parser runs up to
// three times:
//
// 1. With the ordinary forms of the grammar.
// 2. Also with the fallback forms and the notation for cyclic terms, if the first run failed or
//    took a keyword of a fallback form for a free name. Under a rule file, also with the
//    parser's last resorts.
// 3. Also with the forms of other dialects, only to say which form the chosen dialect lacks.
//
// If all fail, the error is placed where the first two got furthest (syntax-errors.ts).
import { InputError } from '../../core/errors';
import type { FormInfo, Grammar, JudgmentInfo } from '../../core/grammar';
import { mentions } from '../../core/terms/collections';
import { ABSENT, type Span, type Term } from '../../core/terms/term';
import { trampoline } from '../../core/trampoline';
import { isBuiltInGrammar } from './built-in';
import { Parser, type ParserOptions, type Phrase } from './parser';
import { Scanner } from './scanner';
import { type Miss, syntaxError } from './syntax-errors';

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

function read(
  grammar: Grammar,
  scanner: Scanner,
  options: ReadOptions,
  attempts: Attempts,
  complain: (miss: Miss, span: Span) => InputError = syntaxError,
): Term {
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
  throw complain(wider.furthest > parser.furthest ? wider : parser, { start, end });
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

/** The share of the signs of a form that a text has. */
function signsPresent({ parts }: FormInfo, text: string): number {
  const signs = parts.flatMap((part) => (part.kind === 'literal' ? part.symbol : []));
  const present = signs.filter(({ spellings }) => spellings.some((each) => text.includes(each)));
  return present.length === signs.length ? 1 : present.length / signs.length;
}

function judgmentPhrase(
  parser: Parser,
  form: FormInfo,
  start: number,
  dialect: string,
): Phrase | undefined {
  const { grammar, scanner } = parser;
  let anchor = -1;
  if (form.data.anchor !== undefined) {
    const sign = grammar.symbol(form.data.anchor);
    scanner.walk(start, parser.limit, (at, depth) => {
      if (depth === 0 && scanner.symbol(sign, at) >= 0) anchor = at;
    });
  }
  parser.setAnchor(anchor);
  return trampoline(parser.form(form, start, dialect));
}

/** The failure of the judgments that get furthest, and of those the one with most of its signs in the text. */
function nearestJudgment(
  given: Miss,
  forms: readonly FormInfo[],
  { start, end }: Span,
  dialect: string,
): Miss {
  const { grammar, scanner, options } = given;
  const misses = forms.map((form) => {
    const parser = new Parser(grammar, scanner, end, options);
    const phrase = judgmentPhrase(parser, form, start, dialect);
    if (phrase) parser.miss(scanner.skip(phrase.end), 'the end of the judgment');
    const share = signsPresent(form, scanner.text) / (form.data.builtin ? 2 : 1);
    return { parser, form, share };
  });
  misses.sort((a, b) => b.parser.furthest - a.parser.furthest || b.share - a.share);
  const [{ parser, form, share }] = misses;
  const alike = misses.filter(
    (each) => each.parser.furthest === parser.furthest && each.share === share,
  );
  const hasStarted = share > 0 || parser.furthest > scanner.skip(start);
  return {
    ...parser,
    wanted: new Set(alike.flatMap((each) => [...each.parser.wanted])),
    inside: parser.inside ?? (hasStarted ? form : undefined),
  };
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
  ].filter((form) => options.rules || !form.data.rulesOnly);
  const plausible = forms.filter((form) => signsPresent(form, scanner.text) === 1);
  const complain = (miss: Miss, span: Span): InputError => {
    const dialect = options.dialect ?? grammar.dialects[0];
    const nearest = forms.length > 0 ? nearestJudgment(miss, forms, span, dialect) : miss;
    const hasStarted = plausible.length > 0 && miss.furthest > scanner.skip(span.start);
    const { message, span: place } = syntaxError(nearest, span);
    return hasStarted
      ? new InputError('syntax', message, place)
      : new InputError('no-judgment', `this is no judgment: ${message}`, place);
  };
  function* attempts(
    parser: Parser,
    start: number,
    dialect: string,
  ): Generator<Phrase | undefined> {
    for (const form of plausible) yield judgmentPhrase(parser, form, start, dialect);
  }
  return read(grammar, scanner, options, attempts, complain);
}
