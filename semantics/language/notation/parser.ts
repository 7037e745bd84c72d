// The parser for every grammar, and for programs, judgments and rules alike. It uses precedence
// climbing with backtracking. To read a phrase of some sort at some level of precedence, it tries a
// token, a collection, each prefix form and parentheses, and keeps the longest. Then it extends
// that with the longest infix form that the level allows, for as long as there is one. So if `*`
// has a higher level than `+`, it reads `1 + 2 * 3` as `1 + (2 * 3)`.
//
// Of two readings that are equally long, the first wins, unless it takes a keyword for a token.
//
// As in a packrat parser, each result is memoized by position, sort, level and dialect, so
// backtracking does not read a phrase twice. A map may be written as nothing at all, so two things
// keep the parser from looping: a phrase cannot start with itself, and an infix form must read
// something. The methods are generators that yield their recursive
// calls (core/trampoline.ts), so deep nesting does not use up the stack.
//
// Where nothing fits, the result is undefined. The parser keeps the furthest position at which it
// failed, and what it wanted there, and read.ts makes the message from those.
import { InputError, LimitError, limits } from '../../core/errors';
import {
  ATOMIC,
  type FormInfo,
  type Grammar,
  grammarOf,
  JUDGMENT,
  type Literal,
  type Sign,
  type Slot,
  type SortInfo,
} from '../../core/grammar';
import {
  ABSENT,
  ELIDED,
  leaf,
  node,
  type Span,
  type Term,
  textOf,
  UNKNOWN,
} from '../../core/terms/term';
import type { Task } from '../../core/trampoline';
import { isBuiltInGrammar } from './built-in';
import { readCollection } from './collection-syntax';
import { formsAt } from './form-index';
import type { Scanner } from './scanner';
import { type Fillers, fillTemplate, leaveOpen, matchTemplate } from './templates';

/** A form that the dialect lacks, noted while looking for the cause of an error. */
export interface Foreign {
  readonly form: FormInfo;
  readonly dialect: string;
  readonly span: Span;
}

export interface Phrase {
  readonly term: Term;
  readonly start: number;
  readonly end: number;
  readonly level: number;
  /** The first part that its form read, if it has one. */
  readonly opening?: Slot | Literal;
  /** It is an integer in brackets where none belong, or has one as a part. */
  readonly isLastResort?: boolean;
  readonly foreign?: Foreign;
}

const DOTS = /…|\.\.\./y;

export type Parse = Task<Phrase | undefined>;

export interface ParserOptions {
  /** Words are metavariables, and rule notation is allowed. */
  readonly rules?: boolean;
  /** `_` may stand for a whole slot of a judgment. */
  readonly unknowns?: boolean;
  /** In a pattern, `_` may stand for any part. This says what else a word is: a term, null if none, or undefined for the usual. */
  readonly patternWord?: (word: string, sort: SortInfo) => Term | null | undefined;
  readonly placeholders?: boolean;
  /** `…` may stand for a term of a sort that is not interned. */
  readonly elisions?: boolean;
  readonly fallbacks?: boolean;
  /**
   * For text that has no ordinary reading: a label may be spelled like a keyword, a negative integer
   * may be in brackets, and a part that would swallow the sign after it is read as an atom.
   */
  readonly lastResorts?: boolean;
  /** Placeholders are read for the sake of cyclic terms. */
  readonly recursion?: boolean;
  /** Forms of other dialects are read too. */
  readonly lenient?: boolean;
}

export class Parser {
  /** The furthest position at which something was wanted and not found, and what that was. */
  furthest = -1;
  wanted = new Set<string>();
  /** The innermost form of which a sign had been read there. */
  inside: FormInfo | undefined;
  /** Where a form starts that binds too loosely for its position. */
  readonly loose = new Set<number>();
  /** What was wrong with a row. It is the error to report if the text has no other reading. */
  objection: InputError | undefined;
  /** A position that only the judgment being read may consume. */
  private anchor = -1;
  private depth = 0;
  private readonly memo = new Map<number, Phrase | undefined>();

  constructor(
    readonly grammar: Grammar,
    readonly scanner: Scanner,
    readonly limit: number,
    readonly options: ParserOptions,
  ) {}

  setAnchor(position: number): void {
    if (position !== this.anchor) this.memo.clear();
    this.anchor = position;
  }

  miss(at: number, what: string): undefined {
    if (at > this.furthest) [this.furthest, this.wanted, this.inside] = [at, new Set(), undefined];
    if (at === this.furthest) this.wanted.add(what);
    return undefined;
  }

  /** Where the symbol ends if it comes next, or -1. */
  accept(sign: Sign, from: number): number {
    const at = this.scanner.skip(from);
    return at >= this.limit || at === this.anchor ? -1 : this.scanner.symbol(sign, at);
  }

  expect(sign: Sign, from: number): number {
    const end = this.accept(sign, from);
    if (end < 0) this.miss(this.scanner.skip(from), `\`${sign.ascii}\``);
    return end;
  }

  *phrase(sort: SortInfo, level: number, from: number, dialect: string): Parse {
    const at = this.scanner.skip(from);
    const { dialects, sorts } = this.grammar;
    const key =
      ((at * sorts.size + sort.id) * dialects.length + dialects.indexOf(dialect)) * 128 + level;
    if (this.memo.has(key)) return this.memo.get(key);
    if (++this.depth > limits.nesting)
      throw new LimitError('too-large', `nested more than ${limits.nesting} deep`, {
        start: at,
        end: at + 1,
      });

    this.memo.set(key, undefined);

    const productions = this.grammar.productionsOf(sort);
    const prefixes = formsAt(productions.prefixes, 0, this.scanner.text, at);
    let best = this.token(sort, level, at);
    if (sort.op.kind === 'row' || sort.op.kind === 'set' || sort.op.kind === 'map') {
      best = longer(best, yield readCollection(this, sort, at, dialect));
    }
    for (const form of prefixes) {
      if ((form.data.accepts ?? form.level) < level && form.level !== ATOMIC) continue;
      if (this.mayStart(form, 0, at, dialect))
        best = this.better(best, yield this.form(form, at, dialect), at);
    }
    if (sort.data.brackets && at < this.limit && this.scanner.text[at] === '(') {
      const inner = yield this.phrase(sort, 0, at + 1, dialect);
      const end = inner ? this.expect(this.grammar.symbol(')'), inner.end) : -1;
      if (inner && end >= 0) best = longer(best, { ...inner, start: at, end, level: ATOMIC });
    }
    if (best === undefined) {
      this.miss(at, sort.data.description);
      const isLoose = (form: FormInfo): boolean =>
        (form.data.accepts ?? form.level) < level &&
        form.parts[0].kind === 'literal' &&
        this.mayStart(form, 0, at, dialect);
      if (at === this.furthest && prefixes.some(isLoose)) this.loose.add(at);
    }

    for (let left = best; left !== undefined;) {
      const next = this.scanner.skip(left.end);
      const infixes = formsAt(productions.infixes, 1, this.scanner.text, next);
      let extended: Phrase | undefined;
      for (const form of infixes) {
        if (form.level < level || left.level < (form.data.accepts ?? form.slots[0].level)) continue;
        if (!this.mayStart(form, 1, next, dialect)) continue;
        if (form.parts[1].kind === 'slot' && this.subtracts(infixes, next, dialect)) continue;
        const found: Phrase | undefined = yield this.form(form, next, dialect, left);
        if (found && found.end > next) extended = this.better(extended, found, next);
      }
      best = extended ?? left;
      left = extended;
    }
    this.depth--;
    this.memo.set(key, best);
    return best;
  }

  /** Reads the parts of a form; `left` is the first operand of an infix form, already read. */
  form(form: FormInfo, from: number, dialect: string, left?: Phrase): Parse {
    return this.options.lastResorts
      ? this.formOrAtoms(form, from, dialect, left)
      : this.parts(form, from, dialect, left);
  }

  /** A part that swallows one sign may be followed by the same sign, and the form fail only later. */
  private *formOrAtoms(form: FormInfo, from: number, dialect: string, left?: Phrase): Parse {
    const usual = yield this.parts(form, from, dialect, left);
    return usual ?? (yield this.parts(form, from, dialect, left, true));
  }

  private *parts(
    form: FormInfo,
    from: number,
    dialect: string,
    left?: Phrase,
    atoms = false,
  ): Parse {
    const { data, parts } = form;
    const start = left?.start ?? this.scanner.skip(from);
    const judgment = data.sort === JUDGMENT;
    const operands = left ? [left] : [];
    let at = from;
    for (let i = operands.length; i < parts.length; i++) {
      const part = parts[i];
      if (part.kind === 'literal') {
        const anchored =
          judgment && part.symbol.unicode === data.anchor && this.scanner.skip(at) === this.anchor;
        const end = anchored
          ? this.scanner.symbol(part.symbol, this.anchor)
          : this.expect(part.symbol, at);
        if (end < 0) return this.stopIn(form, i, at);
        at = end;
        if (data.notBefore && i === 1 && this.scanner.match(sticky(data.notBefore), at))
          return undefined;
        continue;
      }
      const level = judgment ? (data.accepts ?? part.level) : part.level;
      const before = this.furthest;
      let operand = yield this.phrase(part.sort, level, at, part.dialect ?? dialect);
      if (i > 0 || !part.sort.within.has(data.sort))
        operand ??= this.bracketedNegative(part.sort, at);
      const sign = this.options.lastResorts ? parts.at(i + 1) : undefined;
      if (operand && sign?.kind === 'literal' && (atoms || !this.isNext(sign, operand.end))) {
        const atom = yield this.phrase(part.sort, ATOMIC, at, part.dialect ?? dialect);
        if (atom && this.isNext(sign, atom.end)) operand = atom;
      }
      if (judgment && this.options.unknowns) operand = longer(this.unknown(at), operand);
      if (operand === undefined) {
        // Juxtaposition is tried everywhere, so a missing operand is not worth reporting.
        if (left && i === 1 && this.furthest === this.scanner.skip(at) && before < this.furthest)
          this.wanted.clear();
        return this.stopIn(form, i, at);
      }
      // Otherwise every term would be one of the form `Γ e`, with nothing written for `Γ`.
      if (operand.end === start && isSlotOf(parts[i + 1], data.sort)) return undefined;
      operands.push(operand);
      // The space before a map that is not written must not make this reading the longer one.
      if (i === 0 || operand.end > operand.start) at = operand.end;
    }
    const span = { start, end: at };
    const written = operands.map((operand) => operand.term);
    const term = this.construct(form, data.order ? inOrder(form, written) : written, span);
    if (term === undefined)
      return left
        ? undefined
        : this.miss(operands[operands.length - 1].start, data.expects ?? 'another form');
    const own = this.inDialect(form, dialect) ? undefined : { form, dialect, span };
    return {
      term,
      start,
      end: at,
      level: form.level,
      opening: parts[left ? 1 : 0],
      isLastResort: operands.some((each) => each.isLastResort && each.term.kind === 'integer'),
      foreign: operands.find((operand) => operand.foreign)?.foreign ?? own,
    };
  }

  private stopIn(form: FormInfo, index: number, from: number): undefined {
    const hasBegun = form.parts.some(({ kind }, i) => i < index && kind === 'literal');
    if (hasBegun && this.scanner.skip(from) === this.furthest) this.inside ??= form;
    return undefined;
  }

  /** Whether a minus sign here is an infix, so that `7-3` is no application of `7` to `-3`. */
  private subtracts(infixes: readonly FormInfo[], at: number, dialect: string): boolean {
    const isMinus = ({ parts: [, sign] }: FormInfo): boolean =>
      sign.kind === 'literal' && sign.symbol.ascii === '-';
    return (
      this.scanner.text[at] === '-' &&
      infixes.some(
        (form) => isMinus(form) && form.parts.length > 2 && this.mayStart(form, 1, at, dialect),
      )
    );
  }

  /** The longer reading; on a tie, the one for which the word at `at` is a keyword. */
  private better(
    first: Phrase | undefined,
    second: Phrase | undefined,
    at: number,
  ): Phrase | undefined {
    if (!first || first.end !== second?.end || second.foreign) return longer(first, second);
    if (first.isLastResort && !second.isLastResort) return second;
    const word = this.scanner.lexeme(at);
    const hasKeyword = ({ opening }: Phrase): boolean =>
      opening?.kind === 'literal' && opening.symbol.spellings.includes(word);
    return /^[\p{L}\d_]/u.test(word) && hasKeyword(second) && !hasKeyword(first)
      ? second
      : longer(first, second);
  }

  private isNext({ symbol }: Literal, from: number): boolean {
    return this.scanner.symbol(symbol, this.scanner.skip(from)) >= 0;
  }

  /** A slot for integers alone has no brackets, but `e -1` may have no other way to be written. */
  private bracketedNegative(sort: SortInfo, from: number): Phrase | undefined {
    if (!this.options.lastResorts || sort.op.kind !== 'integer') return undefined;
    const inside = this.accept(this.grammar.symbol('('), from);
    const found = inside < 0 ? undefined : this.token(sort, 0, this.scanner.skip(inside));
    const end = found ? this.accept(this.grammar.symbol(')'), found.end) : -1;
    return found && end >= 0 && this.scanner.text[found.start] === '-'
      ? { ...found, end, isLastResort: true }
      : undefined;
  }

  private construct({ data, op, slots }: FormInfo, args: Term[], span: Span): Term | undefined {
    if (op && !data.where) return checkBinders(node(op, args, span));
    const fillers: Fillers = new Map(slots.map((slot) => [slot.name, args[slot.index]]));
    for (const [name, template] of Object.entries(data.where ?? {})) {
      const filler = fillers.get(name) ?? ABSENT;
      if (filler === UNKNOWN && this.options.patternWord) leaveOpen(template, fillers);
      else if (!matchTemplate(template, filler, fillers)) return undefined;
    }
    return checkBinders(
      op ? node(op, args, span) : fillTemplate(this.grammar, data.means ?? null, fillers, span),
    );
  }

  private inDialect({ data }: FormInfo, dialect: string): boolean {
    return data.dialects?.includes(dialect) ?? true;
  }

  private mayStart(form: FormInfo, index: number, at: number, dialect: string): boolean {
    const part = form.parts[index];
    if (at >= this.limit || (part.kind === 'literal' && this.accept(part.symbol, at) < 0))
      return false;
    const { rulesOnly, placeholder, builtin, dialects, fallback } = form.data;
    if (fallback && !(rulesOnly ? this.options.lastResorts : this.options.fallbacks)) return false;
    if (rulesOnly && !this.options.rules) return false;
    if (
      placeholder &&
      (!(this.options.placeholders || this.options.recursion) ||
        this.grammar.reserved.has(this.scanner.word(at)?.value ?? ''))
    )
      return false;
    if (builtin === 'hole' && this.options.placeholders) return false;
    return (
      this.inDialect(form, dialect) || (this.options.lenient === true && dialects?.length !== 0)
    );
  }

  private unknown(from: number): Phrase | undefined {
    const at = this.scanner.skip(from);
    return this.scanner.word(at)?.value === '_'
      ? { term: UNKNOWN, start: at, end: at + 1, level: ATOMIC }
      : undefined;
  }

  private token(sort: SortInfo, level: number, at: number): Phrase | undefined {
    if (at >= this.limit || at === this.anchor) return undefined;
    const word = this.options.patternWord && this.scanner.word(at);
    const own =
      word && (word.value === '_' ? UNKNOWN : this.options.patternWord?.(word.value, sort));
    if (word && own !== undefined)
      return own ? { term: own, start: at, end: word.end, level: ATOMIC } : undefined;
    const dots =
      this.options.elisions && sort.op.kind === 'node' && !sort.data.interned
        ? this.scanner.match(DOTS, at)
        : undefined;
    if (dots) return { term: ELIDED, start: at, end: at + dots[0].length, level: ATOMIC };
    if (this.options.rules) {
      const found = this.metavariable(sort, at);
      if (found) return found;
    }
    for (const { op, data } of this.grammar.productionsOf(sort).members) {
      if (data.token === undefined) continue;
      const found = this.readToken(data.token, sort, at);
      if (found === undefined) continue;
      const isKeyword = data.token === 'word' && this.grammar.reserved.has(String(found.value));
      if (isKeyword && !this.options.lastResorts && !isBuiltInGrammar(grammarOf(op))) continue;
      const ownLevel =
        data.token === 'integer' && this.scanner.text[at] === '-'
          ? (data.negativeLevel ?? ATOMIC)
          : ATOMIC;
      if (ownLevel < level) continue;
      return {
        term: leaf(op, found.value, { start: at, end: found.end }),
        start: at,
        end: found.end,
        level: ownLevel,
      };
    }
    return undefined;
  }

  private readToken(
    kind: string,
    wanted: SortInfo,
    at: number,
  ): { value: string | bigint; end: number } | undefined {
    const { scanner } = this;
    if (kind === 'integer') return scanner.integer(at);
    if (kind === 'string') return scanner.string(at);
    if (this.options.rules) return undefined;
    const negative = kind === 'signedWord' && '~∼'.includes(scanner.text[at]);
    const word = scanner.word(negative ? at + 1 : at);
    if (word === undefined) return undefined;
    if (kind !== 'name') return negative ? { value: `~${word.value}`, end: word.end } : word;
    // `_` may be bound, but it is never an expression. A form's own sign starts no name.
    const asTerm = this.grammar.productionsOf(wanted).prefixes.length > 0;
    if (this.grammar.reserved.has(word.value) || (asTerm && word.value === '_')) return undefined;
    return this.grammar.reserved.has(word.value[0]) ? undefined : word;
  }

  metavariable(sort: SortInfo, at: number): Phrase | undefined {
    const found = this.scanner.metavariable(at);
    const stem = found && this.grammar.stems.get(found.value.stem);
    if (!found || !stem) return undefined;
    const { context } = stem.sort.data;
    if (
      stem.sort !== sort &&
      !(context ? this.grammar.sort(context.of) : stem.sort).within.has(sort.name)
    )
      return undefined;
    const { suffix, index } = found.value;
    if (index !== undefined && this.grammar.reserved.has(this.scanner.lexeme(at))) return undefined;
    const { meta } = (this.grammar.stems.get(index ?? '') ?? stem).sort;
    const args = index === undefined ? [] : [leaf(meta, index)];
    const term = node(stem.sort.meta, args, { start: at, end: found.end }, stem.stem + suffix);
    return { term, start: at, end: found.end, level: ATOMIC };
  }
}

function inOrder({ parts, slots }: FormInfo, written: readonly Term[]): Term[] {
  const places = parts.filter(({ kind }) => kind === 'slot');
  return slots.map((slot) => written[places.indexOf(slot)]);
}

function isSlotOf(part: Slot | Literal | undefined, sort: string): boolean {
  return part?.kind === 'slot' && part.sort.name === sort;
}

/** On a tie the first wins, unless only the second belongs to the dialect. */
function longer(first: Phrase | undefined, second: Phrase | undefined): Phrase | undefined {
  if (first === undefined || second === undefined) return first ?? second;
  return second.end > first.end || (second.end === first.end && first.foreign && !second.foreign)
    ? second
    : first;
}

const stickyPatterns = new Map<string, RegExp>();

function sticky(source: string): RegExp {
  const pattern = stickyPatterns.get(source) ?? new RegExp(source, 'uy');
  stickyPatterns.set(source, pattern);
  return pattern;
}

function checkBinders(term: Term): Term {
  const names = term.op.binders.map((position) => term.args[position]);
  const repeated = names.find(
    (name, i) =>
      textOf(name) !== '_' && names.findIndex((other) => textOf(other) === textOf(name)) < i,
  );
  if (repeated)
    throw new InputError('syntax', `\`${textOf(repeated)}\` is bound twice here`, repeated.span);
  return term;
}
