// Writes a term as a string that does not depend on the spelling of its bound names, for use as the
// key of a table. A bound name is written as its de Bruijn index, and an interned term as its
// number. Hints are left out, and rows, sets and maps are put in a fixed order.
//
// The caller may declare some free names renamable too. Those are numbered in the order in which
// they first occur, and are returned beside the key. If all are renamable, `λx:bool. x y` and
// `λz:bool. z w` have one key, with the names [y] and [w].
import { checkpoint } from '../checkpoint';
import { memoize } from '../memoize';
import { mapEntries, setHas } from './collections';
import { values } from './name-map';
import { labelsOf, type MapEntry, type Term, textOf } from './term';

/** A term with its renamable names taken out. */
export interface Abstraction {
  /** Equal exactly when the terms are equal up to renaming. */
  readonly key: string;
  /** The names taken out, in order of first occurrence. */
  readonly names: Term[];
  /**
   * The last of `names` may occur only in sets, and so have no order. For each of those: its tag,
   * and which sets it is in.
   */
  readonly unordered: readonly string[];
}

/** Closed subterms of at least this size are keyed once and then go by a number. */
const SHARED_SIZE = 12;

/** Text keys that identify terms exactly. Keys of one table can be compared with each other. */
export class KeyTable {
  private readonly numbers = new Map<string, number>();
  private readonly closed = new WeakMap<Term, string>();

  /** With `ignoreOrder`, the arguments that a constructor declares unordered are sorted. */
  constructor(private readonly ignoreOrder: boolean) {}

  key(term: Term): string {
    return this.abstract(term, () => undefined).key;
  }

  /** `tag` describes a renamable free name, and is undefined for one that is to stay. */
  abstract(root: Term, tag: (name: Term) => string | undefined): Abstraction {
    const names: Term[] = [];
    const slots = new Map<string, string>();
    const bound = new Map<string, number[]>();
    const sets: [position: number, rest: Term[]][] = [];
    const maps: { position: number; entries: MapEntry[]; written: string[] }[] = [];
    let depth = 0;

    const known = (name: Term): string | undefined => {
      const level = bound.get(textOf(name))?.at(-1);
      if (level !== undefined) return `^${depth - level}`;
      const fixed = (): string => `${name.op.id}${JSON.stringify(textOf(name))}`;
      return slots.get(textOf(name)) ?? (tag(name) === undefined ? fixed() : undefined);
    };
    const claim = (name: Term): string =>
      memoize(slots, textOf(name), () => `#${names.push(name)}${tag(name)}`);
    const nested = (term: Term): string => write(term, false).join(',');

    const entryText = ({ name, value }: MapEntry): string => `${nested(name)}:${nested(value)}`;
    const write = (start: Term, outermost: boolean): string[] => {
      const out: string[] = [];
      const stack: (Term | (() => void))[] = [start];
      for (let term = stack.pop(); term; term = stack.pop()) {
        if (typeof term === 'function') {
          term();
          continue;
        }
        checkpoint();
        const { op, args } = term;
        const cached =
          term.id > 0 ? `@${term.id}` : term.free === null ? this.closed.get(term) : undefined;
        if (cached !== undefined) {
          out.push(cached);
          continue;
        }
        switch (term.kind) {
          case 'name':
            out.push(known(term) ?? claim(term));
            break;
          case 'atom':
            out.push(`${op.id}${JSON.stringify(term.text)}`);
            break;
          case 'integer':
            out.push(`${op.id}=${term.value}`);
            break;
          case 'set': {
            const rest = outermost
              ? args.filter((item) => item.kind === 'name' && !known(item))
              : [];
            const fixed = args.filter((item) => !rest.includes(item)).map(nested);
            const position = out.push(`${op.id}{${fixed.sort().join(' ')}}`) - 1;
            if (rest.length > 0) sets.push([position, rest]);
            break;
          }
          case 'map': {
            const entries = mapEntries(term);
            const position = out.push(`${op.id}[`) - 1;
            // Where an entry has a name to number, its place among the others is not known yet.
            if (outermost && depth === 0 && values(term.free).some((name) => !known(name)))
              maps.push({ position, entries, written: [] });
            else
              out[position] += `${this.inOrder(entries, known).map(entryText).sort().join(' ')}]`;
            break;
          }
          case 'node':
          case 'row':
            if (term.free === null && term.size >= SHARED_SIZE) stack.push(this.sharing(term, out));
            out.push(term.kind === 'row' ? `${op.id}/${args.length}` : `${op.id}`);
            for (const arg of this.inKeyOrder(term).reverse()) {
              if (arg !== op.scope) {
                stack.push(args[arg]);
                if (term.kind === 'row') stack.push(term.labels[arg]);
                continue;
              }
              const texts = op.binders.map((i) => textOf(args[i]));
              const leave = (): void => texts.forEach((text) => (bound.get(text)?.pop(), depth--));
              const enter = (): void =>
                texts.forEach((text) => memoize(bound, text, () => []).push(++depth));
              stack.push(leave, args[arg], enter);
            }
            break;
          case 'context':
          case 'folded':
          case 'notation':
            throw new Error(`a term of kind ${term.kind} has no key`);
        }
      }
      return out;
    };

    const out = write(root, true);
    // Entries are written as their names become known, so garbage goes last.
    for (let open = maps; (open = open.filter(({ entries }) => entries.length > 0)).length > 0;) {
      const ready = open.find(({ entries }) => entries.some(({ name }) => known(name))) ?? open[0];
      const sorted = this.inOrder(ready.entries, known);
      const count = Math.max(1, sorted.filter(({ name }) => known(name)).length);
      for (const entry of sorted.slice(0, count)) ready.written.push(entryText(entry));
      ready.entries = sorted.slice(count);
    }
    for (const { position, written } of maps) out[position] += `${written.sort().join(' ')}]`;
    const ordered = names.length;
    // Names that occur only in sets are told apart by the sets that they are in.
    const rank = (name: Term): string =>
      `${tag(name)} ${sets.map(([, rest]) => Number(setHas(rest, name))).join('')}`;
    for (const name of sets
      .flatMap(([, rest]) => rest)
      .sort((a, b) => rank(a).localeCompare(rank(b))))
      claim(name);
    for (const [position, rest] of sets) out[position] += rest.map(claim).sort().join(' ');
    return { key: out.join(','), names, unordered: names.slice(ordered).map(rank) };
  }

  /** Those whose names are known go first, so that their values are met in a fixed order. */
  private inOrder(
    entries: readonly MapEntry[],
    known: (name: Term) => string | undefined,
  ): MapEntry[] {
    const ranked = entries.map((entry) => ({
      entry,
      rank: known(entry.name) ?? `~${entry.value.hash}`,
    }));
    return ranked
      .sort((a, b) => (a.rank < b.rank ? -1 : Number(a.rank > b.rank)))
      .map(({ entry }) => entry);
  }

  private sharing(term: Term, out: string[]): () => void {
    const start = out.length;
    return () => {
      const text = out.splice(start).join(',');
      const short = `=${memoize(this.numbers, text, () => this.numbers.size)}`;
      this.closed.set(term, short);
      out.push(short);
    };
  }

  private inKeyOrder(term: Term): number[] {
    const { op, args } = term;
    const order = args.map((_, i) => i).filter((i) => i !== op.hint && !op.binders.includes(i));
    if (op.kind === 'row') return order.sort((i, j) => labelsOf(term)[i].id - labelsOf(term)[j].id);
    const [i, j] = op.unordered;
    if (!this.ignoreOrder || j === undefined || this.key(args[i]) <= this.key(args[j]))
      return order;
    return order.map((k) => (k === i ? j : k === j ? i : k));
  }
}
