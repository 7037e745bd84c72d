// The part of the parser that reads rows `{l: T, ...}`, sets `{x, ...}` and maps `x:T, ...`. They
// have any number of entries, so no form of a grammar can describe them. Each entry is read by
// yielding a call to the parser.
//
// In a program the result is the collection itself. In a rule, a row or a map may have parts that
// are not known yet, as in `{l_i: T_i}_{i∈I} ∪ {l: U}` and `Γ, x:T`. There the result is a term of
// rule notation, which the rule compiler turns into a pattern.
import { InputError } from '../../core/errors';
import { ATOMIC, notation, type SortInfo } from '../../core/grammar';
import { emptyMap, extendMap, row, set, updateMap } from '../../core/terms/collections';
import { ELIDED, leaf, node, type Span, type Term, textOf, UNKNOWN } from '../../core/terms/term';
import { isBuiltInGrammar } from './built-in';
import type { Foreign, Parse, Parser, Phrase } from './parser';

/** Reads a row `{l: x, ...}`, a set `{x, ...}` or a map `x:y, ...`, as the sort declares. */
export function readCollection(parser: Parser, sort: SortInfo, at: number, dialect: string): Parse {
  const reader = new CollectionReader(parser, sort, at, dialect);
  const { row, set, map } = sort.data;
  if (row) return reader.row(row.label, row.of, row.separators);
  return map ? reader.map(map.key, map.of) : reader.set(set?.of ?? '');
}

type Read<T> = Generator<Parse, T, Phrase | undefined>;

class CollectionReader {
  private at: number;
  private readonly sign: string;
  private foreign: Foreign | undefined;

  constructor(
    private readonly parser: Parser,
    private readonly sort: SortInfo,
    private readonly start: number,
    private readonly dialect: string,
  ) {
    this.at = start;
    this.sign = (sort.data.row ?? sort.data.map)?.sign ?? ':';
  }

  *set(of: string): Parse {
    const { options, scanner } = this.parser;
    if (!options.rules && scanner.text[this.at] === '∅' && this.take('∅'))
      return this.done(set(this.sort.op, []));
    if (!this.take('{')) return undefined;
    const items: Term[] = [];
    while (!this.take('}', true)) {
      if (items.length > 0 && !this.take(',', true)) return undefined;
      const item = yield* this.item(of);
      if (item === undefined) return undefined;
      items.push(item);
    }
    return this.done(set(this.sort.op, items));
  }

  *map(key: string, of: string): Parse {
    const { rules } = this.parser.options;
    let map = emptyMap(this.sort.op);
    const meta = rules ? this.parser.metavariable(this.sort, this.at) : undefined;
    if (meta) [map, this.at] = [meta.term, meta.end];
    let started = meta !== undefined || this.take('·');
    if (!started && this.takeRest()) [map, started] = [updateMap(map, ELIDED, UNKNOWN), true];
    let level = ATOMIC;
    for (let end = this.at; ; end = this.at) {
      const entry = !started || this.take(',') ? yield* this.pair(key, of) : undefined;
      if (entry === undefined) {
        this.at = end;
        return this.done(map, level);
      }
      const [name, value] = entry;
      const extended = rules
        ? node(notation.extend, [map, name, value])
        : extendMap(map, name, value);
      if (extended === undefined)
        throw new InputError('syntax', `\`${textOf(name)}\` is listed twice`, name.span);
      [map, started, level] = [extended, true, 1];
    }
  }

  *row(label: string, of: string, separators: string[]): Parse {
    const segments: Term[] = [];
    do {
      const entries = yield* this.braces(label, of, separators);
      if (entries === undefined) return undefined;
      if (!this.parser.options.rules) {
        return this.done(
          row(
            this.sort.op,
            entries.map(([key]) => key),
            entries.map(([, value]) => value),
          ),
        );
      }
      if (this.take('_')) {
        const range = entries.length === 1 ? yield* this.range(label) : undefined;
        if (range === undefined) return undefined;
        segments.push(node(notation.range, [...range, entries[0][1], entries[0][0]]));
      } else segments.push(...entries.map((entry) => node(notation.entry, entry)));
    } while (this.take('∪'));
    return this.done(node(notation.segments, segments, undefined, this.sort.name));
  }

  /** In a pattern, a `_` before the entries of a map stands for any others. Its key is `…`. */
  private takeRest(): boolean {
    const { options, scanner, grammar } = this.parser;
    const word = options.patternWord && scanner.word(scanner.skip(this.at));
    const isRest =
      word?.value === '_' && this.parser.accept(grammar.symbol(this.sign), word.end) < 0;
    if (isRest) this.at = word.end;
    return isRest;
  }

  private *braces(
    label: string,
    of: string,
    separators: string[],
  ): Read<[Term, Term][] | undefined> {
    if (!this.take('{')) return undefined;
    if (this.take('}'))
      return this.refuse('at least one label is needed', { start: this.start, end: this.at });
    const entries: [Term, Term][] = [];
    do {
      if (entries.length > 0 && this.take('}')) return entries;
      const start = this.parser.scanner.skip(this.at);
      const entry = yield* this.pair(label, of);
      if (entry === undefined) return undefined;
      const text = textOf(entry[0]);
      if (entries.some(([other]) => other === entry[0])) {
        return this.refuse(`the label \`${text}\` occurs twice`, {
          start,
          end: start + text.length,
        });
      }
      entries.push(entry);
    } while (separators.some((separator) => this.take(separator, true)));
    return this.take('}', true) ? entries : undefined;
  }

  private *range(label: string): Read<[Term, Term] | undefined> {
    const labelSets = [...this.parser.grammar.sorts.values()].find(
      (sort) => sort.data.set?.of === label,
    );
    const index = this.take('{', true) ? yield* this.item(label) : undefined;
    const labels =
      index && labelSets && this.take('∈', true) ? yield* this.item(labelSets.name) : undefined;
    return index && labels && this.take('}', true) ? [index, labels] : undefined;
  }

  private *pair(keySort: string, valueSort: string): Read<[Term, Term] | undefined> {
    const key = yield* this.item(keySort);
    if (key === undefined || !this.take(this.sign, true)) return undefined;
    const isAtom =
      this.parser.options.lastResorts && (yield* this.isAtomThenKey(keySort, valueSort));
    const value = yield* this.item(valueSort, isAtom ? ATOMIC : 0);
    // Two blanks are two keys.
    return value && [key === UNKNOWN ? leaf(UNKNOWN.op, `_${this.at}`) : key, value];
  }

  /** If so, the atom is the whole value, even in a sort that has a form with a comma. */
  private *isAtomThenKey(keySort: string, valueSort: string): Read<boolean> {
    const { at, foreign } = this;
    const atom = yield* this.item(valueSort, ATOMIC);
    const key = atom && this.take(',') ? yield* this.item(keySort) : undefined;
    const found = key !== undefined && this.take(this.sign);
    [this.at, this.foreign] = [at, foreign];
    return found;
  }

  private *item(sort: string, level = 0): Read<Term | undefined> {
    const phrase = yield this.parser.phrase(
      this.parser.grammar.sort(sort),
      level,
      this.at,
      this.dialect,
    );
    if (phrase) this.at = phrase.end;
    this.foreign ??= phrase?.foreign;
    return phrase?.term;
  }

  /** Under a rule file, what is no row may yet be a set, or a form that has braces. */
  private refuse(message: string, span: Span): undefined {
    const error = new InputError('syntax', message, span);
    if (isBuiltInGrammar(this.parser.grammar)) throw error;
    this.parser.objection ??= error;
    return undefined;
  }

  private take(text: string, expected = false): boolean {
    const sign = this.parser.grammar.symbol(text);
    const end = expected ? this.parser.expect(sign, this.at) : this.parser.accept(sign, this.at);
    if (end >= 0) this.at = end;
    return end >= 0;
  }

  private done(term: Term, level = ATOMIC): Phrase {
    return { term, start: this.start, end: this.at, level, foreign: this.foreign };
  }
}
