// Random terms of any grammar. A term is grown from the root: a hole (see sketch.ts) gets a random
// constructor of its sort, and the size that is left is divided among the arguments. The same
// procedure completes a sketch that a random derivation has left partly open.
//
// `Choices` finds the size of the smallest term of each sort, by iterating to a fixed point. A
// constructor is chosen only if its smallest term fits the size, or if none is smaller, so growth
// always ends. Names, labels and literals come from small pools, so that they often coincide, and a
// name under a binder is usually one that is in scope. Terms are well sorted, but need be neither
// closed nor well typed.
import { InputError, present } from '../../core/errors';
import { type FormInfo, formOf, type Grammar, type SortInfo } from '../../core/grammar';
import { memoize } from '../../core/memoize';
import { set, setHas } from '../../core/terms/collections';
import { freshName } from '../../core/terms/substitution';
import { ABSENT, leaf, type Term, textOf } from '../../core/terms/term';
import type { Random } from '../../explore/random';
import { assembled, branching, holeOf, resolved, type Sketch, sketchOf } from './sketch';

export const WORDS = ['a', 'b', 'c'];
const INTEGERS = [0n, 1n, 0n, 1n, 2n, 3n, 7n, -1n, -2n];
export const STRINGS = ['', 's', 't'];

/** Where a term stands: in which dialect, and under which binders. */
export interface TermPlace {
  readonly dialect: string | undefined;
  readonly scope: readonly Term[];
}

/** A constructor, or a sort of tokens or of collections. */
type Production = FormInfo | SortInfo;

/** What a grammar offers for each sort. */
export class Choices {
  private readonly known = new Map<string, Production[]>();
  private readonly smallest = new Map<SortInfo, number>();

  constructor(readonly grammar: Grammar) {
    for (let changed = true; changed;) {
      changed = false;
      for (const sort of grammar.sorts.values()) {
        const size = Math.min(...this.every(sort).map((choice) => this.sizeOf(choice)));
        if (size >= (this.smallest.get(sort) ?? Infinity)) continue;
        this.smallest.set(sort, size);
        changed = true;
      }
    }
  }

  of(sort: SortInfo, dialect = this.grammar.dialects[0]): Production[] {
    return memoize(this.known, `${sort.name} ${dialect}`, () =>
      this.every(sort).filter(
        (choice) =>
          this.sizeOf(choice) < Infinity &&
          (!('slots' in choice) || (choice.data.dialects?.includes(dialect) ?? true)),
      ),
    );
  }

  /** The size of the smallest term that it makes. */
  sizeOf(choice: Production): number {
    const least = (sort: SortInfo): number => this.smallest.get(sort) ?? Infinity;
    if ('slots' in choice) return choice.slots.reduce((sum, { sort }) => sum + least(sort), 1);
    return choice.data.row ? 1 + least(this.grammar.sort(choice.data.row.of)) : 1;
  }

  private every(sort: SortInfo): Production[] {
    const { members } = this.grammar.productionsOf(sort);
    // Names of one sort have few spellings, so that they meet.
    const [name] = members.filter(({ op }) => op.kind === 'name');
    return [
      ...members.filter(({ op }) => op.kind !== 'node' && op.kind !== 'name'),
      ...(name ? [name] : []),
      ...this.grammar
        .constructorsOf(sort)
        .filter(({ data }) => !data.placeholder && !data.builtin && !data.where),
    ];
  }
}

export class TermSource {
  readonly grammar: Grammar;

  constructor(
    private readonly choices: Choices,
    readonly random: Random,
    /** To draw beside the usual ones. */
    private readonly integers: readonly bigint[] = [],
  ) {
    this.grammar = choices.grammar;
  }

  restarted(random: Random): TermSource {
    return new TermSource(this.choices, random, this.integers);
  }

  term(sort: SortInfo, size: number, dialect?: string): Term {
    return this.completed(holeOf(sort), size, { dialect, scope: [] });
  }

  /** The term that a sketch becomes when each of its holes gets a term of about this size. */
  completed(sketch: Sketch, size: number, place: TermPlace): Term {
    const inner = resolved(sketch);
    if (inner.is === 'whole') return inner.term;
    if (inner.is === 'hole') {
      const filling = (inner.filling = this.layer(inner.sort, size, place));
      const parts = filling.is === 'branching' ? filling.args.length : 1;
      return this.completed(filling, Math.ceil((size - 1) / Math.max(1, parts)), place);
    }
    const { op } = inner;
    const bound = op.binders.map((i) => this.completed(inner.args[i], 1, { ...place, scope: [] }));
    const args = inner.args.map((arg, i) =>
      this.completed(arg, size, {
        dialect: formOf(op)?.slots[i].dialect ?? place.dialect,
        scope: i === op.scope ? [...place.scope, ...bound] : place.scope,
      }),
    );
    return assembled(inner, args);
  }

  /** A name of this sort that is none of `others`. */
  newName(sort: SortInfo, others: readonly Term[]): Term {
    const { op, data } = this.tokenSort(sort);
    const isTaken = (text: string): boolean =>
      this.grammar.reserved.has(text) || others.some((other) => textOf(other) === text);
    const stems = data.stems.filter((stem) => /^\p{L}+$/u.test(stem));
    return leaf(op, stems.find((stem) => !isTaken(stem)) ?? freshName(stems[0] ?? 'x', isTaken));
  }

  /** A label, which must be no keyword. */
  word({ op }: SortInfo, text: string): Term {
    return leaf(op, this.grammar.reserved.has(text) ? `${text}1` : text);
  }

  /** One to three different tokens. */
  someOf(sort: SortInfo): Term[] {
    const drawn = Array.from({ length: 1 + this.random.below(3) }, () => this.term(sort, 1));
    return drawn.filter((term, i) => !setHas(drawn.slice(0, i), term));
  }

  /** A map with so many entries, whose values are holes. */
  mapSketch({ op, data }: SortInfo, length: number): Sketch {
    const { key, of } = present(data.map);
    const keys: Term[] = [];
    while (keys.length < length) keys.push(this.newName(this.grammar.sort(key), keys));
    return branching(
      op,
      keys.map(() => holeOf(this.grammar.sort(of))),
      keys,
    );
  }

  private tokenSort(sort: SortInfo): SortInfo {
    return this.grammar.productionsOf(sort).members.find(({ data }) => data.token) ?? sort;
  }

  /** The root of a term, with holes below it. */
  private layer(sort: SortInfo, size: number, { dialect, scope }: TermPlace): Sketch {
    const { choices, grammar, random } = this;
    const all = choices.of(sort, dialect);
    if (all.length === 0)
      throw new InputError(
        'grammar',
        `the grammar has no finite term for ${sort.data.description}`,
      );
    const sizes = all.map((choice) => choices.sizeOf(choice));
    const least = Math.min(...sizes);
    const fitting = all.filter((_, i) => sizes[i] <= Math.max(size, least));
    const larger = fitting.filter((choice) => choices.sizeOf(choice) > least);
    const some = larger.length > 0 && random.chance(70) ? larger : fitting;
    // Free names keep terms from meeting, and from being closed.
    const isFree = ({ op }: Production): boolean =>
      op?.kind === 'name' && !scope.some((name) => name.op === op);
    const first = random.pick(some);
    const choice = isFree(first) && random.chance(60) ? random.pick(some) : first;
    if ('slots' in choice) {
      const op = present(choice.op);
      return branching(
        op,
        choice.slots.map((slot, i) => (i === op.hint ? sketchOf(ABSENT) : holeOf(slot.sort))),
      );
    }
    const { row: entries, set: members, map } = choice.data;
    if (map) return this.mapSketch(choice, random.below(Math.min(4, size + 1)));
    if (members) {
      const items = random.chance(25) ? [] : this.someOf(grammar.sort(members.of));
      return sketchOf(set(choice.op, items));
    }
    if (!entries) return sketchOf(this.token(choice, scope));
    const labels = this.someOf(grammar.sort(entries.label)).slice(0, Math.max(1, size));
    return branching(
      choice.op,
      labels.map(() => holeOf(grammar.sort(entries.of))),
      labels,
    );
  }

  private token(sort: SortInfo, scope: readonly Term[]): Term {
    const { random } = this;
    const { op, data } = sort;
    if (data.token === 'integer') {
      const { integers } = this;
      if (random.chance(10)) return leaf(op, BigInt(random.below(30) - 9));
      return leaf(op, random.pick(integers.length > 0 && random.chance(25) ? integers : INTEGERS));
    }
    if (data.token === 'string') return leaf(op, random.pick(STRINGS));
    if (data.token !== 'name') return this.word(sort, random.pick(WORDS));
    const bound = scope.filter((name) => name.op === op);
    if (bound.length > 0 && random.chance(85)) return random.pick(bound);
    const names: Term[] = [];
    do names.push(this.newName(sort, names));
    while (names.length < 3 && random.chance(55));
    return names[names.length - 1];
  }
}
