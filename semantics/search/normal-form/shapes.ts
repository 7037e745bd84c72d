// Splits a part of a soup into its shape, which is the part up to renaming, and the names that fill
// the shape's slots. Shapes are interned, so what the rules do with a part can be worked out once
// for its shape, on an example, and then looked up.
//
// Where all names are restricted, `a<b>.0` and `c<a>.0` have one shape, with the names a, b and c,
// a. `a<a>.0` has another, with one slot.
//
// A shape records which of its names are restricted and which are free. A constant, which is a free
// name that must keep its spelling, belongs to the shape and has no slot. Shapes are told apart by
// numbering.ts, or by a key made of text if the part holds something unordered. `concrete` goes the
// other way, from shapes with numbered names to a soup.
import { present } from '../../core/errors';
import { memoize } from '../../core/memoize';
import { KeyTable } from '../../core/terms/keys';
import { values } from '../../core/terms/name-map';
import { freshName, substitute } from '../../core/terms/substitution';
import { leaf, type Term, textOf } from '../../core/terms/term';
import { Focus, type Focusing, unfolded } from '../refocusing/focus';
import { VectorStore, withRoom } from '../vectors';
import { Numbering } from './numbering';
import type { Binder, Soup, Soups } from './soup';

/** A part up to renaming. */
export interface Shape {
  readonly id: number;
  /** The id of its oldest ancestor: a shape inherits this from the one that first stepped to it. */
  readonly lineage: number;
  /** One part of this shape, for as long as the rules may have to be run on it. */
  example: Term | Focus | undefined;
  /** The renamable names of the example in slot order, and which have lost their binder, if any has. */
  readonly names: readonly Term[];
  readonly isFree: readonly boolean[];
  readonly constants: readonly string[];
  /** For each of the last slots, whose names occur only in sets: which sets those are. */
  readonly unordered: readonly string[];
  /** Whether all that it can do is rewrite a term in its context. */
  readonly isLocal: boolean;
}

export interface Abstracted {
  readonly shape: Shape;
  readonly names: readonly Term[];
}

/** A shape with a number for each of its names. Numbers `2k` and `2k + 1` have one binder. */
export interface Component {
  readonly shape: Shape;
  readonly ids: readonly number[];
}

const NONE: readonly never[] = [];
const [BOUND, FREE, CONSTANT] = [0, 1, 2];

/** The shapes that have come up, numbered in that order. */
export class Shapes {
  readonly all: Shape[] = [];
  /** Whether some shape has names without an order. */
  hasSets = false;
  private readonly numbering: Numbering;
  private readonly keys: KeyTable;
  private readonly store = new VectorStore();
  private words = new Int32Array(16);

  /** `constants` are the free names that are not to be renamed. */
  constructor(
    private readonly soups: Soups,
    readonly constants: (name: string) => boolean,
    ignoreOrder: boolean,
    private readonly focusing?: Focusing,
  ) {
    this.numbering = new Numbering(ignoreOrder);
    this.keys = new KeyTable(ignoreOrder);
  }

  /** A part's shape and its names. */
  abstract(part: Term | Focus, isBound: (name: string) => boolean, parent?: Shape): Abstracted {
    const example = part instanceof Focus ? part : (this.focusing?.focus(part) ?? part);
    const statusOf = (name: Term): number =>
      isBound(textOf(name)) ? BOUND : this.constants(textOf(name)) ? CONSTANT : FREE;
    const numbered =
      example instanceof Focus ? this.numbering.ofFocus(example) : this.numbering.of(example);
    let names: readonly Term[] = NONE;
    let unordered: readonly string[] = NONE;
    const words = (this.words = withRoom(this.words, 1 + (numbered?.names.length ?? 0)));
    let length = 0;
    if (numbered) {
      words[length++] = 2 * numbered.number;
      for (const name of numbered.names) {
        const word = statusOf(name);
        words[length++] =
          word === CONSTANT ? CONSTANT + this.numbering.literal(textOf(name)) : word;
      }
      const renamable = numbered.names.filter((_, i) => words[i + 1] < CONSTANT);
      names = renamable.length < numbered.names.length ? renamable : numbered.names;
    } else {
      const written = this.keys.abstract(unfolded(this.termOf(example)), (name) =>
        statusOf(name) === CONSTANT
          ? undefined
          : `:${name.op.id}${statusOf(name) === FREE ? '!' : ''}`,
      );
      words[length++] = 2 * this.numbering.literal(written.key) + 1;
      ({ names, unordered } = written);
    }
    const id = this.store.add(words, 0, length);
    this.hasSets ||= unordered.length > 1;
    const shape = (this.all[id] ??= {
      id,
      lineage: parent?.lineage ?? id,
      example,
      names,
      isFree: names.some((name) => statusOf(name) === FREE)
        ? names.map((name) => statusOf(name) === FREE)
        : NONE,
      constants: this.constantsIn(
        numbered?.names ?? values(unfolded(this.termOf(example)).free),
        names,
      ),
      unordered,
      isLocal: example instanceof Focus && example.summary.contraction !== undefined,
    });
    return { shape, names };
  }

  private constantsIn(all: readonly Term[], renamable: readonly Term[]): readonly string[] {
    if (all.length === renamable.length) return NONE;
    const slots = new Set(renamable.map(textOf));
    return all.map(textOf).filter((name) => !slots.has(name));
  }

  /** An example as the rules see it, with these names in view. */
  termOf(example: Shape['example'], exposed: readonly string[] = []): Term {
    return example instanceof Focus
      ? present(this.focusing).exposing(example, exposed)
      : present(example);
  }

  /** A soup of these components, and the number that each of its names stands for. */
  concrete(components: readonly Component[]): { soup: Soup; ids: Map<string, number> } {
    const ids = new Map<string, number>();
    const named = new Map<number, Term>();
    const nameOf = (id: number, like: Term): Term =>
      memoize(named, id, () => {
        const text = freshName(textOf(like), (other) => ids.has(other) || this.constants(other));
        ids.set(text, id);
        return leaf(like.op, text);
      });
    const parts = components.map(({ shape: { names, example }, ids: own }) => {
      const renaming = names
        .map((name, slot): [string, Term] => [textOf(name), nameOf(own[slot], name)])
        .filter(([text, name]) => text !== textOf(name));
      return substitute(
        this.termOf(
          example,
          renaming.map(([text]) => text),
        ),
        renaming,
      );
    });
    const binders = new Map<number, Binder>();
    for (const { shape, ids: own } of components) {
      shape.names.forEach((like, slot) => {
        const op = shape.isFree[slot] ? undefined : this.soups.restrictionFor(like);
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
    return { soup: { binders: [...binders.values()], parts }, ids };
  }
}
