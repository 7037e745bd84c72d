// Writes a soup (see soup.ts) as a vector of integers, so that comparing vectors decides congruence
// by the standard laws. Each part is split into its shape, which is the part up to renaming, and
// its names (shapes.ts). The names are then numbered canonically (canonical.ts).
//
// A vector has the number of binders of each kind, and then for each part a colour followed by the
// numbers of its names. A colour is an integer that stands for a shape, and parts are sorted by it.
// Shapes are numbered as they come up, so only the vectors of one codec can be compared.
//
//   new a.new b.(a<b>.0 | b(y).0)   and   new c.(c(z).0 | new d.d<c>.0)
//
// both give 2, 0 0 2, 1 2: two binders, shape 0 with the names 0 and 2, and shape 1 with the name
// 2.
import { memoize } from '../../core/memoize';
import { values } from '../../core/terms/name-map';
import { makeOp, node, textOf, type Op, type Term } from '../../core/terms/term';
import { Canonicalizer } from './canonical';
import { Shapes, type Abstracted, type Component, type Shape } from './shapes';
import type { Binder, Soup, Soups } from './soup';

/** A soup with numbers for its names, which are all below `limit`. */
export interface Decomposed {
  readonly components: readonly Component[];
  readonly limit: number;
  /** How many binders it has of each kind. */
  readonly binders: readonly number[];
  readonly ids: ReadonlyMap<string, number>;
}

export class Codec {
  readonly header: number;
  readonly canonicalizer = new Canonicalizer();
  private readonly auxiliary = new Map<string, number>();
  private readonly markers = new Map<Op, Op>();
  private readonly abstracted = new WeakMap<
    Term,
    Abstracted & { readonly bound: readonly boolean[] }
  >();

  /** Binders of the kinds `uncounted` are not counted, so that an unused one makes no difference. */
  constructor(
    private readonly soups: Soups,
    readonly shapes: Shapes = new Shapes(soups, () => true, false),
    readonly uncounted: readonly Op[] = [],
  ) {
    this.header = soups.restrictions.length;
  }

  /** The shape of a part that is likely to come up again. */
  abstract(part: Term, isBound: (name: string) => boolean): Abstracted {
    const known = this.abstracted.get(part);
    const bound = values(part.free).map((name) => isBound(textOf(name)));
    if (known?.bound.every((each, i) => each === bound[i])) return known;
    const abstracted = { ...this.shapes.abstract(part, isBound), bound };
    this.abstracted.set(part, abstracted);
    return abstracted;
  }

  decompose(soup: Soup): Decomposed {
    const ids = new Map<string, number>();
    soup.binders.forEach(({ names }, k) =>
      names.forEach((name, side) => ids.set(textOf(name), 2 * k + side)),
    );
    let limit = 2 * soup.binders.length;
    const isBound = (name: string): boolean =>
      (ids.get(name) ?? Infinity) < 2 * soup.binders.length;
    const idOf = (name: Term): number => memoize(ids, textOf(name), () => (limit += 2) - 2);
    const components = [...soup.parts, ...this.markersOf(soup)].map((part) => {
      const { shape, names } = this.abstract(part, isBound);
      return { shape, ids: names.map(idOf) };
    });
    return { components, limit, binders: this.countsOf(soup.binders), ids };
  }

  countsOf(binders: readonly Binder[]): number[] {
    return this.soups.restrictions.map((op) =>
      this.uncounted.includes(op) ? 0 : binders.filter((binder) => binder.op === op).length,
    );
  }

  /** The canonical vector with shapes for colours, and the number that it gives to each name. */
  encode(soup: Soup): { code: number[]; numberOf: (name: string) => number | undefined } {
    const { components, limit, binders, ids } = this.decompose(soup);
    const occurrences = components.reduce((total, part) => total + part.ids.length, 0);
    this.begin(components.length, occurrences, limit);
    for (const part of components)
      this.canonicalizer.add(part.shape.id, part.ids, 0, part.ids.length);
    const out = new Int32Array(this.header + components.length + occurrences);
    out.set(binders);
    this.finish(out, limit, (id) => this.shapes.all[id]);
    const numbers = this.canonicalizer.numbers.slice(0, limit);
    const numberOf = (name: string): number | undefined =>
      [numbers[ids.get(name) ?? -1]].find((number) => number < 2 * (limit + components.length));
    return { code: Array.from(out), numberOf };
  }

  /** Where a name's sort does not say how it is bound, a further part for each name does. */
  private markersOf({ binders }: Soup): Term[] {
    if (this.soups.ambiguous === undefined) return [];
    return binders.flatMap(({ op, names, args }) => {
      const marker = memoize(this.markers, op, () => makeOp('marker', 'node'));
      return names.map((name) =>
        node(marker, [name, ...this.soups.annotationsOf(op).map(({ index }) => args[index])]),
      );
    });
  }

  /** Prepares the canonicalizer for parts with names below `limit`. */
  begin(parts: number, occurrences: number, limit: number): void {
    if (this.shapes.hasSets)
      this.canonicalizer.reset(parts + occurrences, 2 * occurrences + parts, limit + 2 * parts);
    else this.canonicalizer.reset(parts, occurrences, limit);
  }

  /** Writes the parts given to the canonicalizer after the header of `out`; returns the length. */
  finish(out: Int32Array, limit: number, shapeOf: (colour: number) => Shape): number {
    const { canonicalizer } = this;
    const hasSet = (colour: number): boolean => shapeOf(colour).unordered.length > 1;
    if (this.shapes.hasSets && canonicalizer.colours.subarray(0, canonicalizer.count).some(hasSet))
      return this.finishWithSets(out, limit, shapeOf);
    canonicalizer.run();
    const { count, order, colours, starts, names, numbers } = canonicalizer;
    let at = this.header;
    for (let i = 0; i < count; i++) {
      const part = order[i];
      out[at++] = colours[part];
      for (let k = starts[part], end = starts[part + 1]; k < end; k++)
        out[at++] = numbers[names[k]];
    }
    return at;
  }

  /** A set becomes a new name with one component for each member, so that it has no order. */
  private finishWithSets(
    out: Int32Array,
    limit: number,
    shapeOf: (colour: number) => Shape,
  ): number {
    const { canonicalizer } = this;
    const { count, colours, starts, names } = canonicalizer;
    const parts = Array.from({ length: count }, (_, i) => ({
      colour: colours[i],
      shape: shapeOf(colours[i]),
      ids: Array.from(names.subarray(starts[i], starts[i + 1])),
    }));
    const member = (tag: string): number => {
      return memoize(this.auxiliary, tag, () => -1 - this.auxiliary.size);
    };
    const firstUnordered = (shape: Shape): number =>
      shape.names.length - (shape.unordered.length > 1 ? shape.unordered.length : 0);
    canonicalizer.count = 0;
    parts.forEach(({ colour, shape, ids }, i) => {
      const [ordered, hub] = [firstUnordered(shape), limit + 2 * i];
      const own = ordered < ids.length ? [...ids.slice(0, ordered), hub] : ids;
      canonicalizer.add(colour, own, 0, own.length);
      for (let k = ordered; k < ids.length; k++)
        canonicalizer.add(member(shape.unordered[k - ordered]), [hub, ids[k]], 0, 2);
    });
    canonicalizer.run();
    const rows = parts.map(({ colour, shape, ids }) => {
      const slots = ids.map((id, k) => ({
        tag: shape.unordered[k - firstUnordered(shape)],
        number: canonicalizer.numbers[id],
      }));
      const set = slots
        .splice(firstUnordered(shape))
        .sort((a, b) => a.tag.localeCompare(b.tag) || a.number - b.number);
      return [colour, ...[...slots, ...set].map(({ number }) => number)];
    });
    const flat = rows.sort((a, b) => a.map((value, i) => value - b[i]).find(Boolean) ?? 0).flat();
    out.set(flat, this.header);
    return this.header + flat.length;
  }
}
