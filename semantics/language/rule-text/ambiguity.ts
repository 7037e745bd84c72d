// Warns of a grammar in which some term has no text of its own, however it is bracketed. Ambiguity
// is undecidable, so this prints small samples and reads them back: each token, each form, each
// with collections of several sizes, each in brackets, each with a part in brackets, and each inside
// the forms with which it shares a sign.
import { present } from '../../core/errors';
import { type FormInfo, type Grammar, JUDGMENT, type SortInfo } from '../../core/grammar';
import { memoize } from '../../core/memoize';
import { emptyMap, extendMap, row, set } from '../../core/terms/collections';
import { leaf, node, type Term } from '../../core/terms/term';
import { warnAt } from '../input/warnings';
import { flatText } from '../notation/flat-text';
import { mendedPieces } from '../notation/mending';
import { pieces, UNICODE } from '../notation/printer';
import { Rereader } from '../notation/read-back';
import type { GrammarDraft } from './draft';
import type { Piece } from './pieces';

/** Whether a form can be part of any term, in any dialect. */
function isOrdinary({ data }: FormInfo): boolean {
  const { builtin, rulesOnly, placeholder, fallback, hint, dialects } = data;
  return ![builtin, rulesOnly, placeholder, fallback, hint, dialects].some(Boolean);
}

/** In a large grammar, a form is tried inside fewer of those with which it shares a sign. */
const PAIRS_FOR_A_SIGN = 3000;

function signsOf({ parts }: FormInfo): string[] {
  return parts.flatMap((part) => (part.kind === 'literal' ? part.symbol.unicode : []));
}

/** The ordinary forms of a sort. */
class Parts {
  readonly bySign = new Map<string, FormInfo[]>();
  private readonly all: FormInfo[];
  private readonly firstBelow = new Map<number, FormInfo[]>();

  constructor(grammar: Grammar, sort: SortInfo) {
    this.all = grammar.constructorsOf(sort).filter(isOrdinary);
    const uses = new Map<string, number>();
    for (const sign of this.all.flatMap(signsOf)) uses.set(sign, (uses.get(sign) ?? 0) + 1);
    // A form such as `pair(e, f)` shows where it starts and ends, whatever is around it.
    const isClosed = ({ parts: [first, ...rest] }: FormInfo): boolean =>
      first.kind === 'literal' &&
      /\p{L}/u.test(first.symbol.unicode) &&
      uses.get(first.symbol.unicode) === 1 &&
      rest.at(-1)?.kind === 'literal';
    for (const form of this.all.filter((each) => !isClosed(each)))
      for (const sign of signsOf(form)) memoize(this.bySign, sign, () => []).push(form);
  }

  /** Those that need brackets at this level. Asked again, it gives only the first. */
  below(level: number): FormInfo[] {
    const loose = this.firstBelow.get(level) ?? this.all.filter((each) => each.level < level);
    this.firstBelow.set(level, loose.slice(0, 1));
    return loose;
  }
}

class Samples {
  private readonly letter: string;
  private count = 0;
  /** How many entries a collection gets. */
  entries = 1;
  integer = 7n;
  /** How to make a small term of each sort. Each one has names of its own. */
  private readonly makers = new Map<string, () => Term>();
  private readonly full = new Map<string, () => Term>();

  constructor(private readonly grammar: Grammar) {
    this.letter = [...'abcdqz'].find((each) => !grammar.reserved.has(each)) ?? '_';
    // A set or a map can be empty, so it has a sample even before its entries do.
    for (let size = -1; size < this.makers.size;) {
      size = this.makers.size;
      for (const sort of grammar.sorts.values()) {
        const maker = this.makers.get(sort.name) ?? this.makerOf(sort);
        if (maker) this.makers.set(sort.name, maker);
      }
    }
    // The makers so far refer only to earlier ones, so these still end.
    for (const sort of grammar.sorts.values()) {
      const maker = (sort.data.set ?? sort.data.map) && this.makerOf(sort);
      if (maker) this.full.set(sort.name, maker);
    }
  }

  of(sort: string): Term | undefined {
    return (this.full.get(sort) ?? this.makers.get(sort))?.();
  }

  /** With `part` in the slot of that index. */
  ofForm({ op, slots }: FormInfo, index?: number, part?: Term): Term | undefined {
    const args = slots.map((slot) => (slot.index === index ? part : this.of(slot.sort.name)));
    return op && args.every((arg) => arg !== undefined) ? node(op, args) : undefined;
  }

  private makerOf(sort: SortInfo): (() => Term) | undefined {
    const { grammar, makers } = this;
    const { op, data } = sort;
    if (data.token === 'integer') return () => leaf(op, this.integer);
    if (data.token) return () => leaf(op, `${this.letter}${++this.count}`);
    const key = makers.get(data.row?.label ?? data.map?.key ?? '');
    const entry = makers.get((data.row ?? data.map ?? data.set)?.of ?? '');
    const some = (make?: () => Term, least = 0): Term[] =>
      make ? Array.from({ length: Math.max(least, this.entries) }, make) : [];
    if (data.set) return () => set(op, some(entry));
    if (data.row) return key && entry && ((): Term => row(op, some(key, 1), some(entry, 1)));
    if (data.map)
      return () =>
        some(key).reduce(
          (map, name) => (entry && name.kind === 'name' && extendMap(map, name, entry())) || map,
          emptyMap(op),
        );
    const member = grammar.productionsOf(sort).members.find(({ name }) => makers.has(name));
    if (member) return makers.get(member.name);
    const [form] = grammar
      .constructorsOf(sort)
      .filter((each) => isOrdinary(each) && each.slots.every((slot) => makers.has(slot.sort.name)))
      .sort((a, b) => a.slots.length - b.slots.length) as (FormInfo | undefined)[];
    const args = form?.slots.flatMap((slot) => makers.get(slot.sort.name) ?? []) ?? [];
    return (
      form &&
      ((): Term =>
        node(
          present(form.op),
          args.map((make) => make()),
        ))
    );
  }
}

/** The text of a sample, if it does not read back. */
function misread(grammar: Grammar, sample: Term | undefined): string | undefined {
  if (sample === undefined) return undefined;
  const list = pieces(sample, { typeface: UNICODE });
  const reader = new Rereader(grammar, sample, list);
  // Judgments may share a notation, since a rule says which one it is about.
  const reads = (text: string): boolean =>
    sample.op.sort === JUDGMENT ? reader.reads(text, sample) : reader.readsAnywhere(text, sample);
  if (reads(flatText(list))) return undefined;
  const mended = flatText(mendedPieces(sample, { typeface: UNICODE }));
  return reads(mended) ? undefined : mended;
}

function* samplesOf(draft: GrammarDraft, grammar: Grammar): Generator<[Piece, Term | undefined]> {
  const samples = new Samples(grammar);
  const forms = [
    ...[...grammar.sorts.values()].flatMap((sort) => grammar.constructorsOf(sort)),
    ...[...grammar.judgments.values()].map(({ form }) => form),
  ];
  const judgmentOf = ({ op }: FormInfo): object =>
    draft.added.judgments.find(({ name }) => name === op?.name) ?? {};
  const own = [...new Set(forms)].flatMap((form) => {
    const place = draft.places.get(form.data.sort === JUDGMENT ? judgmentOf(form) : form.data);
    return place ? [[place, form] as const] : [];
  });
  for (const { data, name, op } of grammar.sorts.values()) {
    const place = data.token && draft.places.get(data);
    if (place) yield [place, samples.of(name)];
    for (const [where, { parts }] of place && data.token === 'integer' ? own : []) {
      const text = parts.length === 1 && parts[0].kind === 'literal' ? parts[0].symbol.ascii : '';
      if (/^\d+$/.test(text)) yield [where, leaf(op, BigInt(text))];
    }
  }
  for (const [place, form] of own) yield [place, samples.ofForm(form)];
  samples.integer = -7n;
  for (const [place, form] of own)
    if (form.slots.some(({ sort }) => sort.op.kind === 'integer'))
      yield [place, samples.ofForm(form)];
  samples.integer = 7n;
  for (const entries of [0, 2, 3]) {
    samples.entries = entries;
    for (const [place, form] of own)
      if (form.slots.some(({ sort: { data } }) => data.row ?? data.set ?? data.map))
        yield [place, samples.ofForm(form)];
  }
  samples.entries = 1;
  const bracketed = new Set<FormInfo>();
  const partsBySort = new Map<SortInfo, Parts>();
  const most = Math.max(1, Math.floor(PAIRS_FOR_A_SIGN / own.length));
  for (const [place, form] of own)
    for (const { sort, level, index } of form.slots) {
      const parts = memoize(partsBySort, sort, () => new Parts(grammar, sort));
      const loose = parts.below(level).filter((each, i) => i === 0 || !bracketed.has(each));
      for (const each of loose) bracketed.add(each);
      const sharing = signsOf(form).flatMap((sign) =>
        (parts.bySign.get(sign) ?? []).slice(0, most + 1).filter((each) => each !== form),
      );
      for (const part of new Set([...loose, ...sharing]))
        yield [place, samples.ofForm(form, index, samples.ofForm(part))];
    }
}

/** Only the first doubt is reported, since the later samples are made of the earlier ones. */
export function warnOfAmbiguity(draft: GrammarDraft, grammar: Grammar): void {
  for (const [place, sample] of samplesOf(draft, grammar)) {
    const text = misread(grammar, sample);
    if (text !== undefined)
      return warnAt(
        place,
        `the grammar is ambiguous: a case of \`${place.tidy}\` is printed as \`${text}\`, which does not read back as it, and no brackets help`,
      );
  }
}
