import { remembered } from '../../kernel/remembered';
import { KeyTable } from '../../kernel/terms/keys';
import { values } from '../../kernel/terms/name-map';
import { freshName, substitute } from '../../kernel/terms/substitution';
import { leaf, makeOp, node, textOf, type Op, type Term } from '../../kernel/terms/term';
import { Canonicalizer } from './canonical';
import type { Binder, Soup, Soups } from './soup';

/** A part up to renaming. */
export interface Shape {
  readonly id: number;
  /** One part of this shape, and its renamable names in slot order. */
  readonly term: Term;
  readonly names: readonly Term[];
  /** For each slot: its sort of name, and whether a rule has dropped its binder. */
  readonly tags: readonly string[];
  /** For each of the last slots, whose names occur only in sets: which sets those are. */
  readonly unordered: readonly string[];
}

const LOOSE = '!';

/**
 * Writes soups as integer vectors that are equal exactly for congruent soups: the number of
 * binders of each kind, then each part's shape followed by the numbers of its names.
 */
export class Codec {
  readonly shapes: Shape[] = [];
  readonly header: number;
  readonly canonicalizer = new Canonicalizer();
  /** Whether some shape has names without an order. */
  private hasSets = false;
  private readonly keys: KeyTable;
  private readonly byKey = new Map<string, Shape>();
  private readonly abstracted = new WeakMap<Term, { shape: Shape; names: Term[]; fixed: Term[] }>();
  private readonly auxiliary = new Map<string, number>();

  private readonly markers = new Map<Op, Op>();

  /** `constants` are the free names that are not to be renamed. Binders of the kinds `uncounted` may be unused. */
  constructor(
    private readonly soups: Soups,
    readonly constants: (name: string) => boolean,
    ignoreOrder: boolean,
    readonly uncounted: readonly Op[] = [],
  ) {
    this.keys = new KeyTable(ignoreOrder);
    this.header = soups.restrictions.length;
  }

  /** A part's shape and its names. `bound` has the names that have a binder. */
  abstract(term: Term, bound: { has(name: string): boolean }): { shape: Shape; names: Term[] } {
    const known = this.abstracted.get(term);
    if (
      known?.names.every(
        (name, slot) => bound.has(textOf(name)) !== known.shape.tags[slot].endsWith(LOOSE),
      ) &&
      known.fixed.every((name) => !bound.has(textOf(name)))
    )
      return known;
    const tag = (name: Term): string | undefined =>
      bound.has(textOf(name))
        ? `:${name.op.id}`
        : this.constants(textOf(name))
          ? undefined
          : `:${name.op.id}${LOOSE}`;
    const { key, names, unordered } = this.keys.abstract(term, tag);
    let shape = this.byKey.get(key);
    if (shape === undefined) {
      shape = {
        id: this.shapes.length,
        term,
        names,
        tags: names.map((name) => tag(name) ?? ''),
        unordered,
      };
      this.shapes.push(shape);
      this.byKey.set(key, shape);
      this.hasSets ||= unordered.length > 1;
    }
    this.abstracted.set(term, {
      shape,
      names,
      fixed: values(term.free).filter((name) => tag(name) === undefined),
    });
    return { shape, names };
  }

  /** The canonical vector, and the number that it gives to each name. */
  encode(soup: Soup): { code: number[]; numberOf: (name: string) => number | undefined } {
    const ids = new Map(
      soup.binders.flatMap(({ names }, k) =>
        names.map(textOf).map((text, side): [string, number] => [text, 2 * k + side]),
      ),
    );
    const bound = new Set(ids.keys());
    let limit = 2 * soup.binders.length;
    const idOf = (name: Term): number => {
      const text = textOf(name);
      return remembered(ids, text, () => (limit += 2) - 2);
    };
    const parts = [...soup.parts, ...this.markersOf(soup)]
      .map((part) => this.abstract(part, bound))
      .map(({ shape, names }) => ({ shape, ids: names.map(idOf) }));
    const occurrences = parts.reduce((total, part) => total + part.ids.length, 0);
    this.begin(parts.length, occurrences, limit);
    for (const part of parts) this.canonicalizer.add(part.shape.id, part.ids, 0, part.ids.length);
    const out = new Int32Array(this.header + parts.length + occurrences);
    this.soups.restrictions.forEach(
      (op, k) =>
        (out[k] = this.uncounted.includes(op)
          ? 0
          : soup.binders.filter((binder) => binder.op === op).length),
    );
    this.finish(out, limit);
    const numbers = this.canonicalizer.numbers.slice(0, limit);
    const numberOf = (name: string): number | undefined =>
      [numbers[ids.get(name) ?? -1]].find((number) => number < 2 * (limit + parts.length));
    return { code: Array.from(out), numberOf };
  }

  /** Where a name's sort does not say how it is bound, a further part for each name does. */
  private markersOf({ binders }: Soup): Term[] {
    if (this.soups.ambiguous === undefined) return [];
    return binders.flatMap(({ op, names, args }) => {
      const marker = remembered(this.markers, op, () => makeOp('marker', 'node'));
      return names.map((name) =>
        node(marker, [name, ...this.soups.annotationsOf(op).map(({ index }) => args[index])]),
      );
    });
  }

  /** Prepares the canonicalizer for parts with names below `limit`. */
  begin(parts: number, occurrences: number, limit: number): void {
    if (this.hasSets)
      this.canonicalizer.reset(parts + occurrences, 2 * occurrences + parts, limit + 2 * parts);
    else this.canonicalizer.reset(parts, occurrences, limit);
  }

  /** Writes the parts given to the canonicalizer after the header of `out`; returns the length. */
  finish(out: Int32Array, limit: number): number {
    const { canonicalizer } = this;
    if (
      this.hasSets &&
      canonicalizer.shapes
        .subarray(0, canonicalizer.count)
        .some((id) => this.shapes[id].unordered.length > 1)
    )
      return this.finishWithSets(out, limit);
    canonicalizer.run();
    const { count, order, shapes, starts, names, numbers } = canonicalizer;
    let at = this.header;
    for (let i = 0; i < count; i++) {
      const part = order[i];
      out[at++] = shapes[part];
      for (let k = starts[part], end = starts[part + 1]; k < end; k++)
        out[at++] = numbers[names[k]];
    }
    return at;
  }

  /** A set becomes a new name with one component for each member, so that it has no order. */
  private finishWithSets(out: Int32Array, limit: number): number {
    const { canonicalizer } = this;
    const { count, shapes, starts, names } = canonicalizer;
    const parts = Array.from({ length: count }, (_, i) => ({
      shape: this.shapes[shapes[i]],
      ids: Array.from(names.subarray(starts[i], starts[i + 1])),
    }));
    const member = (tag: string): number => {
      return remembered(this.auxiliary, tag, () => -1 - this.auxiliary.size);
    };
    const firstUnordered = (shape: Shape): number =>
      shape.names.length - (shape.unordered.length > 1 ? shape.unordered.length : 0);
    canonicalizer.count = 0;
    parts.forEach(({ shape, ids }, i) => {
      const [ordered, hub] = [firstUnordered(shape), limit + 2 * i];
      const own = ordered < ids.length ? [...ids.slice(0, ordered), hub] : ids;
      canonicalizer.add(shape.id, own, 0, own.length);
      for (let k = ordered; k < ids.length; k++)
        canonicalizer.add(member(shape.unordered[k - ordered]), [hub, ids[k]], 0, 2);
    });
    canonicalizer.run();
    const rows = parts.map(({ shape, ids }) => {
      const slots = ids.map((id, k) => ({
        tag: shape.unordered[k - firstUnordered(shape)],
        number: canonicalizer.numbers[id],
      }));
      const set = slots
        .splice(firstUnordered(shape))
        .sort((a, b) => a.tag.localeCompare(b.tag) || a.number - b.number);
      return [shape.id, ...[...slots, ...set].map(({ number }) => number)];
    });
    const flat = rows.sort((a, b) => a.map((value, i) => value - b[i]).find(Boolean) ?? 0).flat();
    out.set(flat, this.header);
    return this.header + flat.length;
  }

  /** A soup of these parts, and the number that each of its names stands for. */
  concrete(parts: readonly { shape: Shape; ids: readonly number[] }[]): {
    soup: Soup;
    ids: Map<string, number>;
  } {
    const ids = new Map<string, number>();
    const named = new Map<number, Term>();
    const nameOf = (id: number, like: Term): Term => {
      const name =
        named.get(id) ??
        leaf(
          like.op,
          freshName(textOf(like), (text) => ids.has(text) || this.constants(text)),
        );
      ids.set(textOf(name), id);
      named.set(id, name);
      return name;
    };
    const terms = parts.map(({ shape, ids: own }) => {
      const renaming = shape.names.map((name, slot): [string, Term] => [
        textOf(name),
        nameOf(own[slot], name),
      ]);
      return substitute(
        shape.term,
        renaming.filter(([text, name]) => text !== textOf(name)),
      );
    });
    const binders = new Map<number, Binder>();
    for (const { shape, ids: own } of parts) {
      shape.names.forEach((like, slot) => {
        const op = shape.tags[slot].endsWith(LOOSE) ? undefined : this.soups.restrictionFor(like);
        if (op)
          binders.set(
            own[slot] >> 1,
            this.soups.binder(
              op,
              op.binders.map((_, side) => nameOf(own[slot] ^ side, like)),
            ),
          );
      });
    }
    return { soup: { binders: [...binders.values()], parts: terms }, ids };
  }
}
