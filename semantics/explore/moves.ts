// Works out the moves that move-table.ts keeps. A move is what a rule does to a group of parts, up
// to renaming: the shapes of the parts that it produces, and its effect, which says where each of
// their names comes from. A shape is a part up to renaming (see search/normal-form/shapes.ts).
//
// A group is the few parts that one rule takes, such as the two sides of a communication. Each shape
// keeps one actual part as its example. The examples of a group are put together as a small soup,
// the rules are run on that, and the result is taken apart into shapes again. A shape whose one step
// only rewrites a term in its context skips the matcher, and uses that rule's compiled form.
//
// A move mentions names only by their positions in the group, so it holds in every state that has
// such a group. Effects are interned, because layouts.ts uses their numbers as keys.
import { present } from '../core/errors';
import { memoize } from '../core/memoize';
import type { CompiledRule } from '../core/rules/rule';
import { type Term, textOf } from '../core/terms/term';
import type { Codec } from '../search/normal-form/codec';
import type { Offer } from '../search/normal-form/redex-rules';
import { namesOutside, type Redex, type Redexes, restOf } from '../search/normal-form/redexes';
import type { Component, Shape } from '../search/normal-form/shapes';
import { bindsName, namesOf, type Soup } from '../search/normal-form/soup';
import { Focus, type Focusing } from '../search/refocusing/focus';
import type { Effect, Move } from './effect';
import type { Layouts } from './layouts';

const NONE: readonly number[] = [];

type Change = Omit<Effect, 'id' | 'keepsNames'>;

export class MoveFinder {
  private readonly effects = new Map<number | string, Effect>();
  private readonly unchanged: readonly number[];

  constructor(
    private readonly codec: Codec,
    private readonly layouts: Layouts,
    private readonly focusing: Focusing,
  ) {
    this.unchanged = codec.countsOf([]);
  }

  offersOf(redexes: Redexes, { example }: Shape): Offer[] {
    return this.focusing.offersOf(
      redexes,
      this.codec.shapes.termOf(example),
      example instanceof Focus ? example : undefined,
    );
  }

  /** The moves that take all these parts, in this order. Without `rewrites` they have no products. */
  movesOf(redexes: Redexes, members: readonly Component[], rewrites: boolean): Move[] {
    const contracted =
      members.length === 1 && rewrites ? this.contracted(redexes, members[0].shape) : undefined;
    if (contracted) return [contracted];
    if (members.length > 1 && members.some(({ shape }) => shape.isLocal)) return [];
    const { soup, ids } = this.codec.shapes.concrete(members);
    const offersAt = (place: number): Offer[] =>
      this.focusing
        .offersOf(redexes, soup.parts[place])
        .filter(
          ({ pattern, position }) => position === place && pattern.parts.length === members.length,
        );
    return redexes
      .find(soup, offersAt)
      .flatMap((redex) => this.moveOf(redexes, soup, redex, members, ids, rewrites) ?? []);
  }

  /** The one move of a shape that has a contraction. Its example is not needed after that. */
  private contracted({ soups }: Redexes, from: Shape): Move | undefined {
    const { example, names: old, isFree } = from;
    const contraction = example instanceof Focus ? example.summary.contraction : undefined;
    const result = example instanceof Focus && this.focusing.contract(example);
    if (!contraction || !result) return undefined;
    const slots = new Map(old.map((name, slot) => [textOf(name), slot]));
    const isBound = (name: string): boolean => slots.has(name) && !isFree[present(slots.get(name))];
    const next = this.focusing.replace(example, result);
    const isUnit = next.frames === null && soups.isUnit(this.codec.shapes.termOf(next));
    const products = isUnit ? [] : [this.codec.shapes.abstract(next, isBound, from)];
    let fresh = 0;
    const sources = products.map(({ names }) =>
      names.map((name) => 2 * (slots.get(textOf(name)) ?? old.length + fresh++)),
    );
    from.example = undefined;
    const change = { exclusive: NONE, binders: this.unchanged, fresh, sources };
    return this.move(
      contraction.rule,
      [from],
      products.map(({ shape }) => shape),
      change,
    );
  }

  private moveOf(
    redexes: Redexes,
    soup: Soup,
    redex: Redex,
    members: readonly Component[],
    ids: ReadonlyMap<string, number>,
    rewrites: boolean,
  ): Move | undefined {
    const { codec } = this;
    const inUse = namesOf(soup);
    const firing = redexes.fire(redex, (name) => codec.shapes.constants(name) || inUse(name));
    if (firing === undefined) return undefined;
    const all = members.flatMap((member) => member.ids);
    const indices = new Map(all.map((id, index): [number, number] => [id, index]).reverse());
    const sourceOf = (name: Term): number | undefined => {
      const id = ids.get(textOf(name));
      if (id === undefined) return undefined;
      return indices.has(id) ? 2 * present(indices.get(id)) : 2 * present(indices.get(id ^ 1)) + 1;
    };
    const bounds = (names: readonly Term[]): number[] =>
      names.flatMap((name) => {
        const source = sourceOf(name);
        return source === undefined
          ? []
          : [source >> 1, all.filter((id) => id >> 1 === all[source >> 1] >> 1).length];
      });
    const result = rewrites
      ? redexes.products(firing.outputs[0], namesOutside(soup, redex))
      : { binders: [], parts: [] };

    // A binder in the result is a new one, even where the rule only puts one back.
    const fresh = new Map(
      result.binders.flatMap(({ names }, k) =>
        names.map(textOf).map((text, side) => [text, 2 * (all.length + k) + side]),
      ),
    );
    const stillBound = new Set(
      [...restOf(soup, redex).binders, ...result.binders].flatMap(({ names }) => names.map(textOf)),
    );
    let count = result.binders.length;
    const freeSource = (name: Term): number =>
      memoize(fresh, textOf(name), () => 2 * (all.length + count++));
    const dropped = (name: Term): boolean =>
      redex.binders.some((binder) => bindsName(binder, textOf(name)));
    const products = result.parts.flatMap((part, k) =>
      redexes.soups.isUnit(part)
        ? []
        : codec.shapes.abstract(
            part,
            (name) => stillBound.has(name),
            soup.parts.at(k)?.op === part.op ? members[k].shape : undefined,
          ),
    );
    const sources = products.map(({ names }) =>
      names.map(
        (name) =>
          fresh.get(textOf(name)) ??
          (dropped(name) ? undefined : sourceOf(name)) ??
          freeSource(name),
      ),
    );
    const consumed = codec.countsOf(redex.binders);
    return this.move(
      redex.rule,
      members.map(({ shape }) => shape),
      products.map(({ shape }) => shape),
      {
        exclusive: bounds(redex.binders.map(({ names }) => names[0])),
        binders: codec.countsOf(result.binders).map((made, k) => made - consumed[k]),
        fresh: count,
        sources,
      },
    );
  }

  private move(
    rule: CompiledRule,
    from: readonly Shape[],
    to: readonly Shape[],
    change: Change,
  ): Move {
    const { exclusive, binders, fresh, sources } = change;
    const signature = (shape: Shape): number => this.layouts.signatureOf(shape);
    const [before, after] = [from.map(signature), to.map(signature)];
    const keepsNames =
      before.length === 1 &&
      after.length === 1 &&
      before[0] === after[0] &&
      binders.every((difference) => difference === 0) &&
      sources[0].every((source, slot) => source === 2 * slot);
    const key =
      keepsNames && exclusive.length + fresh === 0
        ? before[0]
        : [before, after, exclusive, binders, fresh, ...sources].join(' ');
    const effect = memoize(this.effects, key, () => ({
      ...change,
      id: this.effects.size,
      keepsNames,
    }));
    return { rule, products: to.map(({ id }) => id), effect };
  }
}
