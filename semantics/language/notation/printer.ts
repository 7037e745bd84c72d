// The first half of printing: turns a term into a flat list of text, possible line breaks, and
// marks where each subterm starts and ends. layout.ts then chooses the breaks. A `Typeface` says
// how symbols are spelled, so the one walk serves ASCII, Unicode and LaTeX.
//
// A term is written in the notation of its form, or of the first abbreviation that fits it. It gets
// parentheses when its level of precedence is lower than its slot demands, and where mending.ts has
// found that the text would not read back without them. Marks aside, `f (g x)` becomes `f`, a
// break, `(`, `g`, a break, `x` and `)`. A cyclic term is first made finite (finite-form.ts).
import { checkpoint } from '../../core/checkpoint';
import { LimitError, limits, present } from '../../core/errors';
import {
  ATOMIC,
  type FormInfo,
  type Gap,
  type Grammar,
  grammarOf,
  type Literal,
  notation,
  type Sign,
  type Slot,
  type SortInfo,
  sortOf,
} from '../../core/grammar';
import { mapEntries, plug } from '../../core/terms/collections';
import {
  ABSENT,
  ELIDED,
  type Op,
  type Term,
  textOf,
  UNKNOWN,
  withArg,
} from '../../core/terms/term';
import { finiteForm, needsFiniteForm } from './finite-form';
import type { Occurrence } from './occurrence';
import { type Fillers, fillTemplate, matchTemplate } from './templates';

/** How symbols and tokens are written down: as Unicode, as ASCII, or for a typesetter. */
export interface Typeface {
  /** Absent if the text is not for the parser. */
  readonly spelling?: 'ascii' | 'unicode';
  symbol(sign: Literal['symbol']): string;
  token(term: Term): string;
  /** Whether this abbreviation is used. */
  abbreviates(form: FormInfo): boolean;
  /** The parts to print, if they differ from the form's notation. */
  parts?(form: FormInfo): readonly (Slot | Literal)[] | undefined;
  /** A name to print in place of a whole term. */
  shorthand?(term: Term): string | undefined;
}

/** Text, a possible line break with its indent, the start of a term's group, or (null) its end. */
export type PrintItem = string | number | Term | null;

interface Job {
  readonly term: Term;
  readonly level: number;
  /** The sort as which it will be read, and which part of the term around it it is. */
  readonly sort?: SortInfo;
  readonly index?: number;
}
type Item = string | number | Job;

export interface PrintOptions {
  readonly typeface: Typeface;
  /** Hints are shown unless this is false. */
  readonly hints?: boolean;
  /** Told of each grammar that has declared one of the constructors. */
  readonly onGrammar?: (grammar: Grammar) => void;
}

function quoted(text: string, ascii: boolean): string {
  const unsafe = ascii ? /[^ -~]/g : /[\u007f-\u009f\u2028\u2029]/g;
  return JSON.stringify(text).replace(
    unsafe,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

function plainText(spelling: 'ascii' | 'unicode', strings = spelling): Typeface {
  return {
    spelling,
    symbol: (sign) => sign[spelling],
    abbreviates: () => true,
    token(term) {
      if (term === ELIDED && spelling === 'ascii') return '...';
      if (term.kind === 'integer') return String(term.value);
      if (term.kind === 'notation')
        return term.args.length > 0 ? `${term.text}_${textOf(term.args[0])}` : term.text;
      return sortOf(term.op)?.data.token === 'string'
        ? quoted(textOf(term), strings === 'ascii')
        : textOf(term);
    },
  };
}

export const ASCII = plainText('ascii');
/** ASCII symbols, with the text of strings left as it is. */
export const PROSE = plainText('ascii', 'unicode');
export const UNICODE = plainText('unicode');

/** Lays a term out as a flat list of pieces, with the parentheses of precedence and of `mended`. */
export function pieces(root: Term, options: PrintOptions, mended?: Occurrence): PrintItem[] {
  if (root.size > limits.printedNodes && !options.typeface.shorthand)
    throw new LimitError(
      'too-large',
      `a term of more than ${limits.printedNodes} nodes is too large to print`,
    );
  const printer = new Printer(options);
  const out: PrintItem[] = [];
  const stack: (Item | null)[] = [{ term: root, level: 0 }];
  const around: (Occurrence | undefined)[] = [];
  for (let item = stack.pop(); item !== undefined; item = stack.pop()) {
    if (item === null || typeof item !== 'object') {
      if (mended && item === null) around.pop();
      out.push(item);
      continue;
    }
    if (out.length > 8 * limits.printedNodes)
      throw new LimitError('too-large', 'the term is too large to print');
    checkpoint();
    const isInner = around.length > 0;
    const own = isInner ? around[around.length - 1]?.parts[item.index ?? -1] : mended;
    if (mended) around.push(own);
    const [level, items] =
      own && (own.spaced || own.unicode) && options.typeface.spelling
        ? printer.explicit(item.term, own)
        : printer.expanded(item.term);
    const bracketed = level < item.level || (isInner && own?.bracketed);
    if (bracketed) stack.push(')');
    stack.push(null);
    for (let i = items.length - 1; i >= 0; i--) stack.push(items[i]);
    if (bracketed) out.push('(');
    out.push(item.term);
  }
  return out;
}

/** The tree of what `pieces` prints, with nothing mended yet. */
export function occurrencesIn(root: Term, options: PrintOptions): Occurrence {
  const printer = new Printer(options);
  const top: Occurrence[] = [];
  const stack: [Job, Occurrence[]][] = [[{ term: root, level: 0 }, top]];
  for (let next = stack.pop(); next; next = stack.pop()) {
    const [{ term, level, sort, index = 0 }, siblings] = next;
    const [own, items] = printer.expanded(term);
    const parts: Occurrence[] = [];
    siblings[index] = { term, sort, isLoose: own < level, parts };
    for (const item of items) if (typeof item === 'object') stack.push([item, parts]);
  }
  return top[0];
}

class Printer {
  private typeface: Typeface;
  private omits = true;
  private readonly interned = new Map<Term, [number, Item[]]>();

  /** The grammar of the last constructor that had one. Rule notation belongs to no grammar. */
  private declarer: Grammar | undefined;

  constructor(private readonly options: PrintOptions) {
    this.typeface = options.typeface;
  }

  private get grammar(): Grammar {
    return present(this.declarer, 'a grammar');
  }

  /** Memoized for interned terms, since a type is likely to come up many times in one term. */
  expanded(term: Term): [level: number, items: Item[]] {
    if (term.id === 0) return this.expand(term);
    let known = this.interned.get(term);
    if (known === undefined) this.interned.set(term, (known = this.expand(term)));
    return known;
  }

  explicit(term: Term, { spaced, unicode }: Occurrence): [level: number, items: Item[]] {
    const { typeface } = this;
    if (unicode) this.typeface = { ...typeface, symbol: (sign) => sign.unicode };
    this.omits = !spaced;
    const [level, items] = this.expand(term);
    [this.typeface, this.omits] = [typeface, true];
    const isText = (item: Item): boolean => typeof item !== 'number' && item !== ' ';
    const apart = (item: Item, i: number): Item[] =>
      i > 0 && isText(items[i - 1]) && isText(item) ? [' ', item] : [item];
    return [level, spaced ? items.flatMap(apart) : items];
  }

  private expand(term: Term): [level: number, items: Item[]] {
    const { op, args } = term;
    const shorthand = this.typeface.shorthand?.(term);
    if (shorthand !== undefined) return [ATOMIC, [shorthand]];
    const declarer = grammarOf(op) ?? this.declarer ?? grammarOf(firstLeaf(term).op);
    if (declarer && declarer !== this.declarer) this.options.onGrammar?.(declarer);
    this.declarer = declarer;
    if (this.declarer && needsFiniteForm(this.declarer, term))
      return this.expand(finiteForm(this.grammar, term));
    switch (term.kind) {
      case 'folded':
        return this.expand(plug(term.frames, args[0]));
      case 'context':
        return this.expand(plug(term.frames, UNKNOWN));
      case 'set':
        return [
          ATOMIC,
          this.braces(
            args.map((item, i) => [this.member(item, sortOf(op)?.data.set?.of, i)]),
            ',',
            false,
          ),
        ];
      case 'row': {
        const { separators = [','], of, sign } = sortOf(op)?.data.row ?? {};
        const entries = args.map((entry, i) =>
          this.entry(job(term.labels[i], 2 * i), this.member(entry, of, 2 * i + 1), sign),
        );
        return [ATOMIC, this.braces(entries, separators[0], op.keepsOrder)];
      }
      case 'map': {
        const [comma, colon] = [this.sign(','), this.mapSign(op)];
        const items: Item[] = [];
        const { key, of } = sortOf(op)?.data.map ?? {};
        for (const [i, { name, value }] of mapEntries(term).entries())
          items.push(
            comma,
            0,
            this.member(name, key, 2 * i),
            ...colon,
            this.member(value, of, 2 * i + 1),
          );
        return items.length === 0 ? [ATOMIC, [this.sign('·')]] : [1, items.slice(2)];
      }
      case 'integer': {
        const { negativeLevel = ATOMIC } = this.grammar.sort(op.sort).data;
        return [term.value < 0n ? negativeLevel : ATOMIC, [this.typeface.token(term)]];
      }
      case 'name':
      case 'atom':
        return [ATOMIC, [this.typeface.token(term)]];
      case 'notation':
        return this.ruleNotation(term);
      case 'node': {
        const hidden = op.hint >= 0 && this.options.hints === false;
        return this.node(
          hidden ? withArg(term, op.hint, ABSENT) : term,
          present(this.grammar.formOf(op), 'a form'),
        );
      }
    }
  }

  private ruleNotation(term: Term): [number, Item[]] {
    const { op, args } = term;
    if (op === notation.extend) {
      const [map, key, value] = args.map(job);
      return [1, [map, this.sign(','), ' ', key, ...this.mapSign(firstLeaf(term).op), value]];
    }
    if (op === notation.segments)
      return [
        ATOMIC,
        args
          .flatMap((segment, i) => [
            ' ',
            this.sign('∪'),
            ' ',
            ...this.segment(segment, i, this.grammar.sort(textOf(term)).data.row?.sign),
          ])
          .slice(3),
      ];
    const form = this.grammar.formOf(op);
    return form ? this.node(term, form) : [ATOMIC, [this.typeface.token(term)]];
  }

  private node(term: Term, own: FormInfo): [number, Item[]] {
    for (const form of this.grammar.abbreviationsOf(term.op)) {
      const fillers: Fillers = new Map();
      if (
        !this.typeface.abbreviates(form) ||
        !matchTemplate(form.data.means ?? null, term, fillers)
      )
        continue;
      const filler = ({ name }: Slot): Term =>
        fillTemplate(this.grammar, form.data.where?.[name] ?? name, fillers);
      return [form.level, this.parts(form, form.slots.map(filler))];
    }
    return [own.level, this.parts(own, term.args)];
  }

  private parts(form: FormInfo, args: readonly Term[]): Item[] {
    const parts = this.typeface.parts?.(form) ?? form.parts;
    const [first, second] = parts;
    // An empty map in front of a turnstile is left out.
    const omitted =
      this.omits &&
      first.kind === 'slot' &&
      args[0].kind === 'map' &&
      args[0].entries === null &&
      first.level === 0 &&
      second.kind === 'literal' &&
      second.symbol.unicode === '⊢';
    const items: Item[] = [];
    for (const part of omitted ? parts.slice(1) : parts) {
      const gap: Gap = items.length === 0 ? '' : part.gap;
      if (gap !== '') items.push(gap);
      items.push(
        part.kind === 'literal'
          ? this.typeface.symbol(part.symbol)
          : { term: args[part.index], level: part.level, sort: part.sort, index: part.index },
      );
    }
    return items;
  }

  private segment({ op, args }: Term, number: number, sign: string | undefined): Item[] {
    const jobs = args.map((arg, i) => job(arg, 4 * number + i));
    if (op === notation.entry) return this.braces([this.entry(jobs[0], jobs[1], sign)], ',', false);
    return [
      ...this.braces([this.entry(jobs[3], jobs[2], sign)], ',', false),
      this.typeface.symbol(INDEX_OPENS),
      jobs[0],
      this.sign('∈'),
      jobs[1],
      this.typeface.symbol(INDEX_CLOSES),
    ];
  }

  private member(term: Term, sort: string | undefined, index: number): Job {
    return { term, level: 0, sort: this.declarer?.sorts.get(sort ?? ''), index };
  }

  private entry(label: Job, entry: Job, sign: string | undefined): Item[] {
    return [label, ...(sign ? [' ', this.sign(sign)] : [this.sign(':')]), ' ', entry];
  }

  private mapSign(op: Op): Item[] {
    const sign = sortOf(op)?.data.map?.sign;
    return sign ? [' ', this.sign(sign), ' '] : [this.sign(':')];
  }

  private braces(entries: Item[][], separator: string, block: boolean): Item[] {
    const inner = entries
      .flatMap((entry) => [this.sign(separator), block ? 2 : 1, ...entry])
      .slice(2);
    // A negative indent is a break that leaves no space when it is not taken.
    return block
      ? [this.sign('{'), -3, ...inner, -1, this.sign('}')]
      : [this.sign('{'), ...inner, this.sign('}')];
  }

  private sign(text: string): string {
    return this.typeface.symbol(this.grammar.symbol(text));
  }
}

/** The brackets of `_{i∈I}`, which LaTeX lowers. */
const [INDEX_OPENS, INDEX_CLOSES] = ['_{', '}'].map((text): Sign => ({
  unicode: text,
  ascii: text,
  latex: text,
  spellings: [],
}));

function firstLeaf(term: Term): Term {
  return term.args.length > 0 ? firstLeaf(term.args[0]) : term;
}

function job(term: Term, index: number): Job {
  return { term, level: 0, sort: undefined, index };
}
