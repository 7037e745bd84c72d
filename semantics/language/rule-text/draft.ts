// The language that the declarations of rule files add up to, while it is being put together.
// sorts.ts, forms.ts, judgments.ts and built-ins.ts each add to the draft, and language.ts makes a
// `Grammar` of it.
//
// A draft may extend a base grammar, which it never changes. What is new goes into `added`, and
// questions about sorts and metavariables are answered from both. Productions may refer to each
// other in any order, so every stem (a metavariable without its digits and primes) is known from
// the start, and what it ranges over is filled in later.
import type { Form, Language, Rule, Sort, Spelling, TermClass } from '../../../rules/format';
import { present } from '../../core/errors';
import type { Grammar } from '../../core/grammar';
import { Scanner } from '../notation/scanner';
import { usualSpellings } from './conventions';
import type { Piece } from './pieces';
import { isWord, type NotationToken, Tokeniser, tokensOfForm } from './tokens';
import type { Written } from './written-rules';

/** What a metavariable ranges over: a sort, or those of its terms that a judgment picks out. */
export interface Range {
  readonly sort: string;
  readonly judgment?: string;
}

export class GrammarDraft {
  readonly added: Language & { classes: TermClass[] };
  readonly tokeniser: Tokeniser;
  /** The rules that productions stand for. */
  readonly rules: Written<Rule>[] = [];
  /** For each sort, the notations of the forms that are declared for it. */
  readonly notations = new Map<string, (readonly NotationToken[])[]>();
  /** Where each sort, form and judgment was written. */
  readonly places = new Map<object, Piece>();
  /** What can be checked only once the grammar is whole. */
  readonly checks: ((grammar: Grammar) => void)[] = [];
  private readonly ranges = new Map<string, Range | undefined>();
  private readonly spellings: readonly Spelling[];

  /** `stems` are all that the files declare. Each gets its range later. */
  constructor(
    readonly base: Grammar | undefined,
    symbols: readonly Spelling[],
    stems: readonly Piece[],
  ) {
    const inherited = base?.language.spellings ?? [];
    const isNew = ({ unicode, ascii }: Spelling): boolean =>
      ![...inherited, ...symbols].some(
        (other) =>
          [other.unicode, ...(other.also ?? [])].includes(unicode) ||
          (ascii.length > 1 && other.ascii === ascii),
      );
    const spellings = [...usualSpellings.filter(isNew), ...symbols];
    this.added = { spellings, reserved: [], sorts: [], classes: [], forms: [], judgments: [] };
    this.spellings = [...inherited, ...spellings];
    for (const { stem, sort, termClass } of base?.stems.values() ?? [])
      this.ranges.set(stem, { sort: sort.name, judgment: termClass?.judgment });
    for (const sort of base?.sorts.values() ?? []) {
      const { prefixes, infixes } = present(base).productionsOf(sort);
      const own = [...prefixes, ...infixes].filter(
        ({ data }) => data.sort === sort.name && !data.fallback && !data.rulesOnly,
      );
      this.notations.set(sort.name, own.map(tokensOfForm));
    }
    for (const stem of stems) {
      if (this.stemOf(stem.text) !== undefined)
        throw stem.error(
          `\`${stem.text}\` is a metavariable already; to add to its forms, write \`${stem.text} ::= ... | form\``,
          'grammar',
        );
      this.ranges.set(stem.text, undefined);
    }
    this.tokeniser = new Tokeniser(this.spellings, (word) => this.stemOf(word));
  }

  stemOf(word: string): string | undefined {
    return this.ranges.has(word) ? word : this.base?.stems.get(word)?.stem;
  }

  rangeOf(stem: string): Range | undefined {
    return this.ranges.get(stem);
  }

  get sorts(): Sort[] {
    return [...(this.base?.language.sorts ?? []), ...this.added.sorts];
  }

  sortNamed(name: string | undefined): Sort | undefined {
    return this.sorts.find((sort) => sort.name === name);
  }

  /** The sort of a metavariable, if that is known by now. */
  sortOf(token: Pick<NotationToken, 'stem'> | undefined): Sort | undefined {
    return this.sortNamed(this.ranges.get(token?.stem ?? '')?.sort);
  }

  isOld(sort: Sort): boolean {
    return !this.added.sorts.includes(sort);
  }

  /** The sort, and those that it includes. */
  membersOf(sort: Sort): Sort[] {
    const members = new Set([sort]);
    for (const { name, includes = [] } of members)
      for (const other of this.sorts)
        if (includes.includes(other.name) || other.includedIn?.includes(name)) members.add(other);
    return [...members];
  }

  includes(outer: Sort | undefined, inner: Sort | undefined): boolean {
    return outer !== undefined && inner !== undefined && this.membersOf(outer).includes(inner);
  }

  /** The largest sort that includes this one. */
  widest(sort: Sort): Sort {
    return this.sorts
      .filter((other) => this.includes(other, sort))
      .sort((a, b) => this.membersOf(b).length - this.membersOf(a).length)[0];
  }

  addSort(wanted: string, stems: readonly string[], details: Partial<Sort> = {}): Sort {
    const name = this.unused(
      wanted,
      (text) => this.sortNamed(text) !== undefined || text === 'Judgment',
    );
    const description = stems.includes(wanted)
      ? `a term for \`${wanted}\``
      : `${/^[aeiou]/i.test(wanted) ? 'an' : 'a'} ${wanted}`;
    const sort: Sort = { name, description, stems: [...stems], ...details };
    this.added.sorts.push(sort);
    for (const stem of stems) this.ranges.set(stem, { sort: name });
    return sort;
  }

  /** A sort that the file implies but does not name. */
  addHiddenSort(description: string, details: Partial<Sort> = {}): Sort {
    let stem = description.replace(/^an? | .*/g, '').replace(/[^A-Za-z]/g, '');
    do stem += 'Z';
    while (this.ranges.has(stem));
    return this.addSort(stem, [stem], { description, hidden: true, ...details });
  }

  addClass(termClass: TermClass): void {
    this.added.classes.push(termClass);
    for (const stem of termClass.stems) this.ranges.set(stem, termClass);
  }

  /** A constructor is named after its notation, which no name in the engine looks like. */
  addConstructor(form: Form): Form {
    const taken = (op: string): boolean =>
      [...(this.base?.language.forms ?? []), ...this.added.forms].some((other) => other.op === op);
    const named = { ...form, op: this.unused(`\`${form.notation.replace(/\s+/g, ' ')}\``, taken) };
    this.added.forms.push(named);
    return named;
  }

  hasJudgment(name: string): boolean {
    return (
      this.base?.judgments.has(name) || this.added.judgments.some((each) => each.name === name)
    );
  }

  /** Whether a sign is a word in ASCII, as `⇓` is `evals`. */
  isSpelledAsWord({ text }: NotationToken): boolean {
    return this.spellings.some(
      ({ unicode, ascii }) => unicode === text && /^[A-Za-z]{2,}$/.test(ascii),
    );
  }

  /** Makes sure that the grammar reads a literal as one token. If `reserves`, no name can be spelled like it. */
  declareLiteral(token: NotationToken, reserves: boolean): void {
    const { text } = token;
    const known = this.spellings.find(({ unicode }) => unicode === text);
    // The scanner undoes typesetting, so it never sees a sign such as `−` itself.
    const scanned = new Scanner(text, false).text;
    if (!known && scanned !== text)
      this.added.spellings.push({ unicode: text, ascii: scanned, latex: '' });
    else if (!known && text.length > 1 && !/^[A-Za-z]+[0-9]*$/.test(text))
      this.added.spellings.push({ unicode: text, ascii: text, latex: '' });
    const spellings =
      isWord(token) || this.isSpelledAsWord(token) || /^\p{L}$/u.test(text)
        ? [text, known?.ascii ?? text]
        : [];
    if (reserves) this.added.reserved.push(...spellings.filter((each) => /^\p{L}/u.test(each)));
  }

  unused(wanted: string, isTaken: (name: string) => boolean): string {
    let name = wanted;
    for (let number = 2; isTaken(name); number++) name = `${wanted}${number}`;
    return name;
  }
}
