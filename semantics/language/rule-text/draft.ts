// The language that the declarations of rule files add up to, while it is being put together.
// sorts.ts, forms.ts, judgments.ts and built-ins.ts each add to the draft, and language.ts makes a
// `Grammar` of it.
//
// A draft may extend a base grammar, which it never changes. What is new goes into `added`, and
// questions about sorts and metavariables are answered from both. Productions may refer to each
// other in any order, so every stem (a metavariable without its digits and primes) is known from
// the start, and what it ranges over is filled in later.
import type {
  Form,
  Judgment,
  Language,
  Rule,
  Sort,
  Spelling,
  TermClass,
} from '../../../rules/format';
import { present } from '../../core/errors';
import type { Grammar } from '../../core/grammar';
import { memoize } from '../../core/memoize';
import { Scanner } from '../notation/scanner';
import { usualSpellings } from './conventions';
import type { Piece } from './pieces';
import type { Alternative } from './productions';
import { isWord, type NotationToken, Tokeniser, tokensOfForm } from './tokens';
import type { Usage } from './usage';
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
  /** Those of the base, and then the new ones. */
  readonly sorts: Sort[];
  /** How the files write a hole. */
  hole: string | undefined;
  private readonly byName: Map<string | undefined, Sort>;
  private readonly inners = new Map<Sort, Sort[]>();
  private readonly outers = new Map<Sort, Sort[]>();
  private readonly tokens = new Map<Alternative, readonly NotationToken[]>();
  private readonly constructors: Set<string | undefined>;
  private readonly ranges = new Map<string, Range | undefined>();
  private readonly spellings: readonly Spelling[];

  /** `stems` are all that the files declare. Each gets its range later. */
  constructor(
    readonly base: Grammar | undefined,
    symbols: readonly Spelling[],
    stems: readonly Piece[],
    readonly usage: Usage,
  ) {
    this.sorts = [...(base?.language.sorts ?? [])];
    this.byName = new Map(this.sorts.map((sort) => [sort.name, sort]));
    this.constructors = new Set(base?.language.forms.map(({ op }) => op));
    for (const sort of this.sorts) {
      for (const name of sort.includes ?? [])
        this.noteInclusion(sort, present(this.sortNamed(name)));
      for (const name of sort.includedIn ?? [])
        this.noteInclusion(present(this.sortNamed(name)), sort);
    }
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

  sortNamed(name: string | undefined): Sort | undefined {
    return this.byName.get(name);
  }

  tokensOf(alternative: Alternative): readonly NotationToken[] {
    return memoize(this.tokens, alternative, () => this.tokeniser.tokens(alternative.piece));
  }

  /** The same as `sortOf`, but for a context the sort of the terms that it is made like. */
  termSortOf(token: NotationToken | undefined): Sort | undefined {
    const sort = this.sortOf(token);
    return sort?.context ? this.sortNamed(sort.context.of) : sort;
  }

  /** The sort of a metavariable, if that is known by now. */
  sortOf(token: Pick<NotationToken, 'stem'> | undefined): Sort | undefined {
    return this.sortNamed(this.ranges.get(token?.stem ?? '')?.sort);
  }

  isOld({ name }: Sort): boolean {
    return this.base?.sorts.has(name) === true;
  }

  /** The sort, and those that it includes. */
  membersOf(sort: Sort): Sort[] {
    return [...this.reached(sort, this.inners)];
  }

  includes(outer: Sort | undefined, inner: Sort | undefined): boolean {
    return (
      outer !== undefined && inner !== undefined && this.reached(inner, this.outers).has(outer)
    );
  }

  include(outer: Sort, inner: Sort): void {
    if (this.isOld(outer)) inner.includedIn = [...(inner.includedIn ?? []), outer.name];
    else outer.includes = [...(outer.includes ?? []), inner.name];
    this.noteInclusion(outer, inner);
  }

  private noteInclusion(outer: Sort, inner: Sort): void {
    memoize(this.inners, outer, () => []).push(inner);
    memoize(this.outers, inner, () => []).push(outer);
  }

  private reached(start: Sort, edges: ReadonlyMap<Sort, readonly Sort[]>): Set<Sort> {
    const found = new Set([start]);
    for (const each of found) for (const other of edges.get(each) ?? []) found.add(other);
    return found;
  }

  /** The sort of the sets of these labels, which ranges need. */
  labelSetOf(label: Sort): Sort {
    const known = this.sorts.find(({ set }) => set?.of === label.name);
    return (
      known ?? this.addHiddenSort('labels in braces', { set: { of: label.name }, brackets: true })
    );
  }

  /** One more metavariable for a sort, ahead of one that is hidden. */
  addStem(sort: Sort, stem: string): void {
    sort.stems = sort.hidden ? [stem, ...sort.stems] : [...sort.stems, stem];
    this.ranges.set(stem, { sort: sort.name });
  }

  judgmentNamed(name: string): Judgment {
    return present(this.added.judgments.find((each) => each.name === name));
  }

  /** The largest sort that includes this one. */
  widest(sort: Sort): Sort {
    const tops = [...this.reached(sort, this.outers)].filter((each) => !this.outers.has(each));
    return tops.sort((a, b) => this.membersOf(b).length - this.membersOf(a).length)[0];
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
    this.sorts.push(sort);
    this.byName.set(name, sort);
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
    const taken = (op: string): boolean => this.constructors.has(op);
    const named = {
      ...form,
      narrows: true,
      op: this.unused(`\`${form.notation.replace(/\s+/g, ' ')}\``, taken),
    };
    this.added.forms.push(named);
    this.constructors.add(named.op);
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
