// Lists the tuples of terms of a grammar by size, each once up to renaming. None is stored: the terms of a
// sort and size are a `Listing`, which has their count and builds the one with a given number, and
// listings are combined by sums and products.
//
// A form has size 1 beside its arguments. A token has a size of its own: 1 for a bound name, more for a
// free one, and 1, 2, 3, … for the integers 0, 1, -1, …. So `e ::= x | n | λx. e | e e` begins
//
//     0    1, x, λx. 0, λx. x    -1, y, 0 0, λx. 1, λx. y, λx. λy. 0, …
import { present } from '../../core/errors';
import type { FormInfo, SortInfo } from '../../core/grammar';
import { memoize } from '../../core/memoize';
import { set } from '../../core/terms/collections';
import { ABSENT, leaf, node, type Term } from '../../core/terms/term';
import { Random } from '../../explore/random';
import type { Placed } from './sites';
import { assembled, branching } from './sketch';
import { type Choices, STRINGS, TermSource, WORDS } from './terms';

interface Listing<T> {
  readonly count: number;
  at(index: number): T;
}

/** The terms of each size for one place. */
type Sized = (size: number) => Listing<Term>;

const INTEGERS = [0n, 1n, -1n, 2n, 3n];
const FREE_NAMES = 2;
/** Of a size with more tuples than this, an evenly spread sample is taken. */
const MOST_OF_A_SIZE = 30_000;
/** A number must be exact, and a grammar may have only so many terms. */
const [MOST_COUNTED, LARGEST] = [2 ** 50, 40];

function listed<T>(items: readonly T[]): Listing<T> {
  return { count: items.length, at: (index) => items[index] };
}

function mapped<T, U>(listing: Listing<T>, change: (item: T) => U): Listing<U> {
  return { count: listing.count, at: (index) => change(listing.at(index)) };
}

function sum<T>(all: readonly Listing<T>[]): Listing<T> {
  const listings = all.filter(({ count }) => count > 0);
  return {
    count: listings.reduce((total, { count }) => total + count, 0),
    at(index): T {
      let [i, left] = [0, index];
      while (left >= listings[i].count) left -= listings[i++].count;
      return listings[i].at(left);
    },
  };
}

/** One term for each place, with this size in all. */
function tuples(places: readonly Sized[], size: number): Listing<Term[]> {
  if (places.length === 0) return listed(size === 0 ? [[]] : []);
  const [first, ...others] = places;
  return sum(
    Array.from({ length: Math.max(0, size + 1) }, (_, own) => {
      const heads = first(own);
      const tails = heads.count > 0 ? tuples(others, size - own) : listed<Term[]>([]);
      return {
        count: heads.count * tails.count,
        at: (index) => [
          heads.at(Math.floor(index / tails.count)),
          ...tails.at(index % tails.count),
        ],
      };
    }),
  );
}

function fixed(term: Term): Sized {
  return (size) => listed(size === 0 ? [term] : []);
}

export class Enumeration {
  private readonly known = new Map<string, Listing<Term>>();
  private readonly source: TermSource;
  private readonly integers: readonly bigint[];

  /** `integers` come after the smallest ones. */
  constructor(
    private readonly choices: Choices,
    integers: readonly bigint[],
  ) {
    this.source = new TermSource(choices, new Random(0));
    this.integers = [...new Set([...INTEGERS, ...integers])];
  }

  /** It ends when the sizes are too large to count. */
  *of(inputs: readonly Omit<Placed, 'term'>[]): Generator<Placed[], void> {
    const places = inputs.map(({ sort, dialect }) => this.sized(sort, dialect, []));
    for (let size = 0; size <= LARGEST; size++) {
      const all = tuples(places, size);
      if (all.count > MOST_COUNTED) return;
      const random = new Random(size);
      const stride = Math.max(1, all.count / MOST_OF_A_SIZE);
      for (let start = 0; start < all.count; start += stride) {
        const index = Math.min(
          all.count - 1,
          Math.floor(start + (stride * random.below(2 ** 30)) / 2 ** 30),
        );
        yield all.at(index).map((term, i) => ({ ...inputs[i], term }));
      }
    }
  }

  private sized(sort: SortInfo, dialect: string | undefined, scope: readonly Term[]): Sized {
    const key = `${sort.name} ${dialect} ${scope.map(({ op }) => op.id).join()}`;
    return (size) =>
      size < 1
        ? listed([])
        : memoize(this.known, `${key} ${size}`, () =>
            sum(
              this.choices
                .of(sort, dialect)
                .map((production) =>
                  'slots' in production
                    ? this.ofForm(production, dialect, scope, size)
                    : this.ofSort(production, dialect, scope, size),
                ),
            ),
          );
  }

  private ofForm(
    form: FormInfo,
    dialect: string | undefined,
    scope: readonly Term[],
    size: number,
  ): Listing<Term> {
    const op = present(form.op);
    const inner = [...scope];
    for (const i of op.binders) inner.push(this.source.newName(form.slots[i].sort, inner));
    const places = form.slots.map((slot, i) => {
      if (op.binders.includes(i)) return fixed(inner[scope.length + op.binders.indexOf(i)]);
      if (i === op.hint) return fixed(ABSENT);
      return this.sized(slot.sort, slot.dialect ?? dialect, i === op.scope ? inner : scope);
    });
    return mapped(tuples(places, size - 1), (args) => node(op, args));
  }

  /** Tokens, and collections with the first few keys. */
  private ofSort(
    sort: SortInfo,
    dialect: string | undefined,
    scope: readonly Term[],
    size: number,
  ): Listing<Term> {
    const { grammar } = this.choices;
    const { op, data } = sort;
    if (data.token) return listed(this.tokens(sort, scope, size));
    const keySort = grammar.sort(present(data.set?.of ?? data.row?.label ?? data.map?.key));
    const keys = keySort.data.token ? this.spellings(keySort, []) : [];
    if (data.set) return listed(size <= keys.length + 1 ? [set(op, keys.slice(0, size - 1))] : []);
    const entry = this.sized(grammar.sort(present(data.row ?? data.map).of), dialect, scope);
    const lengths = [...(data.map ? [0] : []), ...keys.map((_, i) => i + 1)];
    return sum(
      lengths.map((length) =>
        mapped(tuples(new Array<Sized>(length).fill(entry), size - 1), (args) =>
          assembled(branching(op, [], keys.slice(0, length)), args),
        ),
      ),
    );
  }

  private tokens(sort: SortInfo, scope: readonly Term[], size: number): Term[] {
    const spellings = this.spellings(sort, scope);
    if (sort.data.token === 'name')
      return size === 1
        ? scope.filter(({ op }) => op === sort.op)
        : spellings.slice(size - 2, size - 1);
    return size < INTEGERS.length
      ? spellings.slice(size - 1, size)
      : size === INTEGERS.length
        ? spellings.slice(size - 1)
        : [];
  }

  /** For a sort of names, some that are free in this scope. */
  private spellings(sort: SortInfo, scope: readonly Term[]): Term[] {
    const { op, data } = sort;
    if (data.token === 'integer') return this.integers.map((value) => leaf(op, value));
    if (data.token === 'string') return STRINGS.map((text) => leaf(op, text));
    if (data.token !== 'name') return WORDS.map((word) => this.source.word(sort, word));
    const names: Term[] = [];
    while (names.length < FREE_NAMES) names.push(this.source.newName(sort, [...scope, ...names]));
    return names;
  }
}
