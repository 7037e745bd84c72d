// The representation of states in soup-space.ts. A state is a vector: the number of a layout, and
// then the sorted shapes of its parts, a shape being a part up to renaming. The layout says how
// many binders there are, which parts are alike and which names they share, and nothing else. So
// many states have one layout. Two states are congruent, up to renaming, exactly if their vectors
// are equal.
//
// Names in a layout are numbered canonically (see search/normal-form/canonical.ts), which is the
// costly part of making a state. It is avoided in two ways. A step that turns one part into another
// with the same names, and leaves the order of the parts alone, keeps the layout; `fitsInPlace`
// tests the order. For other steps, the new layout depends only on the old one, the step's effect
// on names, and the places of the parts that go and come. `after` keeps that in a direct-mapped
// cache, unless the state or the step is too large for the cache's key.
import { memoize } from '../core/memoize';
import type { Codec } from '../search/normal-form/codec';
import type { Shape } from '../search/normal-form/shapes';
import type { Soup } from '../search/normal-form/soup';
import { VectorStore, withRoom } from '../search/vectors';
import type { Move } from './effect';

/** A layout unpacked. Part `i` has the names from `starts[i]` up to `starts[i + 1]`. */
export interface Layout {
  readonly id: number;
  /** How many binders there are of each kind. */
  readonly binders: readonly number[];
  readonly starts: readonly number[];
  readonly names: readonly number[];
  /** Every name is below this even number. */
  readonly limit: number;
  /** How often the names of each binder occur. */
  readonly occurrences: readonly number[];
  /** The cache of `relationOfPair`. */
  readonly relations: number[];
}

/** Some parts of a state, in the order of a rule. */
export interface Group {
  readonly parts: number[];
  size: number;
}

/** A change to a state with more parts, or by a larger rule, is worked out afresh each time. */
const MOST_PARTS = 31;
const MOST_CONSUMED = 2;
const MOST_PRODUCED = 3;
/** How many layouts stay unpacked, and how many changes are kept at most. */
const UNPACKED = 1 << 14;
const MOST_CHANGES = 1 << 19;

export class Layouts {
  /** The successor that `after` wrote: its layout, then its shapes. */
  out = new Int32Array(16);
  private readonly store = new VectorStore();
  private readonly unpacked: Layout[] = [];
  private words = new Int32Array(16);
  /** The cache of `after`. A row has a layout, an effect, the places, and the next layout plus one. */
  private changes = new Int32Array(4 << 6);
  private misses = 0;
  /** By shape: its place in the order of parts, and the number of its signature. */
  private readonly ranks: number[] = [];
  private readonly signatures: number[] = [];
  private readonly signatureNumbers = new Map<number | string, number>();
  private readonly arities: number[] = [];
  private readonly relationNumbers = new Map<string, number>();

  constructor(private readonly codec: Codec) {}

  /** All that a layout needs to know of a shape: how many names it has, and which of them have no order. */
  signatureOf({ id }: Shape): number {
    while (this.ranks.length <= id) {
      const { lineage, names, unordered } = this.codec.shapes.all[this.ranks.length];
      // Parts keep their order as they run, since the lineage counts first.
      this.ranks.push(lineage * 2 ** 26 + this.ranks.length);
      const key = unordered.length > 1 ? `${names.length} ${unordered.join()}` : names.length;
      this.signatures.push(
        memoize(this.signatureNumbers, key, () => this.arities.push(names.length) - 1),
      );
    }
    return this.signatures[id];
  }

  encode(soup: Soup): Int32Array {
    const { codec, ranks } = this;
    const { components, limit, binders } = codec.decompose(soup);
    for (const { shape } of components) this.signatureOf(shape);
    const state = Int32Array.from([
      0,
      ...components.map(({ shape }) => shape.id).sort((a, b) => ranks[a] - ranks[b]),
    ]);
    const occurrences = components.reduce((total, { ids }) => total + ids.length, 0);
    codec.begin(components.length, occurrences, limit);
    for (const { shape, ids } of components)
      codec.canonicalizer.add(this.colourOf(shape.id, state, state.length), ids, 0, ids.length);
    state[0] = this.finish(binders, state, state.length + occurrences, limit);
    return state;
  }

  get(id: number): Layout {
    const known = this.unpacked[id % UNPACKED] as Layout | undefined;
    if (known?.id === id) return known;
    const layout = this.unpack(id);
    if (layout.starts.length <= MOST_PARTS) this.unpacked[id % UNPACKED] = layout;
    return layout;
  }

  /** A number for how the names of two parts relate. */
  relationOfPair(layout: Layout, group: Group): number {
    const { parts } = group;
    return (layout.relations[parts[0] * layout.starts.length + parts[1]] ??= memoize(
      this.relationNumbers,
      relationIn(layout, group),
      () => this.relationNumbers.size,
    ));
  }

  /** Whether part `i` could take this shape and leave the layout as it is. */
  fitsInPlace(state: Int32Array, length: number, i: number, shape: number): boolean {
    const { ranks } = this;
    const own = state[i + 1];
    return (
      (i === 0 || (state[i] !== own && ranks[state[i]] < ranks[shape])) &&
      (i + 2 === length || (state[i + 2] !== own && ranks[shape] < ranks[state[i + 2]]))
    );
  }

  /** Writes the state after a move to `out`, and returns its length. */
  after(state: Int32Array, length: number, layout: Layout, move: Move, group: Group): number {
    const { ranks } = this;
    const { products, effect } = move;
    const { parts, size } = group;
    if (length + products.length > this.out.length)
      this.out = withRoom(this.out, length + products.length);
    const { out } = this;
    let end = 1;
    for (let i = 1; i < length; i++) if (!isIn(group, i - 1)) out[end++] = state[i];
    for (let k = 0; k < products.length; k++) {
      let at = end++;
      for (const rank = ranks[products[k]]; at > 1 && ranks[out[at - 1]] > rank; at--)
        out[at] = out[at - 1];
      out[at] = products[k];
    }
    if (
      length + products.length > MOST_PARTS ||
      size > MOST_CONSUMED ||
      products.length > MOST_PRODUCED
    ) {
      out[0] = this.arrange(state, end, layout, move, group);
      return end;
    }

    // Which parts went, where each product comes to stand, and whether it has a twin there.
    let where = parts[0] * 32 + (size > 1 ? parts[1] : parts[0]);
    for (let k = 0; k < products.length; k++) {
      let at = 1;
      while (out[at] !== products[k]) at++;
      let twins = 0;
      while (at + twins < end && out[at + twins] === products[k]) twins++;
      for (let other = 0; other < products.length; other++)
        if (products[other] === products[k]) twins--;
      where = where * 64 + 2 * at + (twins > 0 ? 1 : 0);
    }
    const { changes } = this;
    const hash = Math.imul(
      Math.imul(layout.id, 0x9e3779b1) ^ Math.imul(effect.id, 0x85ebca6b) ^ where,
      0xc2b2ae35,
    );
    const row = ((hash >>> 11) << 2) & (changes.length - 1);
    if (
      changes[row + 3] === 0 ||
      changes[row] !== layout.id ||
      changes[row + 1] !== effect.id ||
      changes[row + 2] !== where
    ) {
      changes[row + 3] = 1 + this.arrange(state, end, layout, move, group);
      changes[row] = layout.id;
      changes[row + 1] = effect.id;
      changes[row + 2] = where;
      if (++this.misses > changes.length >> 4 && changes.length < 4 * MOST_CHANGES)
        this.changes = new Int32Array(Math.min(16 * changes.length, 4 * MOST_CHANGES));
    }
    out[0] = changes[row + 3] - 1;
    return end;
  }

  /** The layout that goes with the shapes in `out`. */
  private arrange(
    state: Int32Array,
    end: number,
    layout: Layout,
    { products, effect }: Move,
    group: Group,
  ): number {
    const { codec, out } = this;
    const { starts, names } = layout;
    const own = namesOfGroup(layout, group);
    const room = end + effect.sources.reduce((total, each) => total + each.length, names.length);
    const limit = layout.limit + 2 * effect.fresh;
    codec.begin(end, room, limit);
    for (let i = 0; i + 1 < starts.length; i++)
      if (!isIn(group, i))
        codec.canonicalizer.add(
          this.colourOf(state[i + 1], out, end),
          names,
          starts[i],
          starts[i + 1],
        );
    products.forEach((shape, k) => {
      const ids = effect.sources[k].map((source) => {
        const index = source >> 1;
        return (
          (index < own.length ? own[index] : layout.limit + 2 * (index - own.length)) ^ (source & 1)
        );
      });
      codec.canonicalizer.add(this.colourOf(shape, out, end), ids, 0, ids.length);
    });
    return this.finish(
      layout.binders.map((count, k) => count + effect.binders[k]),
      out,
      room,
      limit,
    );
  }

  /** Where a shape first stands in a state. */
  private colourOf(shape: number, state: Int32Array, length: number): number {
    const { ranks } = this;
    let [low, high] = [1, length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (ranks[state[middle]] < ranks[shape]) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** Numbers the layout of what the canonicalizer has been given. */
  private finish(
    binders: readonly number[],
    state: Int32Array,
    room: number,
    limit: number,
  ): number {
    const { codec } = this;
    const words = (this.words = withRoom(this.words, codec.header + room));
    binders.forEach((count, k) => (words[k] = count));
    const length = codec.finish(words, limit, (colour) => codec.shapes.all[state[colour]]);
    for (let at = codec.header, place = 1; at < length; place++) {
      const signature = this.signatures[state[place]];
      words[at] = 2 * signature + Number(words[at] !== place);
      at += 1 + this.arities[signature];
    }
    return this.store.add(words, 0, length);
  }

  private unpack(id: number): Layout {
    const { header } = this.codec;
    const words = (this.words = withRoom(this.words, this.store.bound(id)));
    const length = this.store.read(id, words);
    const [binders, starts, names, occurrences]: number[][] = [[], [0], [], []];
    for (let at = 0; at < header; at++) binders.push(words[at]);
    for (let at = header; at < length; starts.push(names.length)) {
      for (let left = this.arities[words[at++] >> 1]; left > 0; left--) {
        const name = words[at++];
        names.push(name);
        while (occurrences.length <= name >> 1) occurrences.push(0);
        occurrences[name >> 1]++;
      }
    }
    return {
      id,
      binders,
      starts,
      names,
      limit: 2 * occurrences.length,
      occurrences,
      relations: [],
    };
  }
}

function isIn({ parts, size }: Group, part: number): boolean {
  for (let k = 0; k < size; k++) if (parts[k] === part) return true;
  return false;
}

/** The names of the parts of a group, one part after another. */
function namesOfGroup({ starts, names }: Layout, { parts, size }: Group): number[] {
  const found: number[] = [];
  for (let k = 0; k < size; k++)
    for (let at = starts[parts[k]]; at < starts[parts[k] + 1]; at++) found.push(names[at]);
  return found;
}

/** For each name of a group that has the binder of an earlier one: the first such, and which end it is. */
export function relationIn(layout: Layout, group: Group): string {
  const names = namesOfGroup(layout, group);
  const firsts = new Map<number, number>();
  let text = '';
  names.forEach((name, i) => {
    const first = memoize(firsts, name >> 1, () => i);
    if (first < i) text += `${i}:${2 * first + (names[first] ^ name)} `;
  });
  return text;
}

/** The name at this index among those of a group. */
function nameInGroup({ starts, names }: Layout, { parts }: Group, index: number): number {
  for (let k = 0, left = index; ; k++) {
    const at = starts[parts[k]] + left;
    if (at < starts[parts[k] + 1]) return names[at];
    left = at - starts[parts[k] + 1];
  }
}

/** Whether the given binders are mentioned by no part outside the group; see `Effect`. */
export function isPrivate(layout: Layout, group: Group, bounds: readonly number[]): boolean {
  for (let k = 0; k < bounds.length; k += 2)
    if (layout.occurrences[nameInGroup(layout, group, bounds[k]) >> 1] !== bounds[k + 1])
      return false;
  return true;
}
