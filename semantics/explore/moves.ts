import type { CompiledRule } from '../kernel/rules/compile';
import { textOf, type Term } from '../kernel/terms/term';
import type { Codec, Shape } from '../search/normal-form/codec';
import { namesOutside, restOf, type Redex, type Redexes } from '../search/normal-form/redexes';
import { namesOf, type Soup } from '../search/normal-form/soup';
import { withRoom } from '../search/vectors';
import type { Parts } from './parts';

/**
 * What a rule does to a group of parts, up to renaming. A source is twice an index into the
 * group's names, plus one for that name's partner; indices past the end are fresh binders.
 */
export interface Move {
  readonly rule: CompiledRule;
  /** Pairs of an index and a count: that binder's names may occur so often and no more. */
  readonly exclusive: readonly number[];
  /** The same for the name that the parts race for, if the rule races. */
  readonly contested: readonly number[];
  /** The change in the number of binders of each kind. */
  readonly binders: readonly number[];
  readonly fresh: number;
  readonly products: readonly { readonly shape: number; readonly sources: readonly number[] }[];
  readonly occurrences: number;
}

/** What the rules can do with parts of one shape. */
interface Abilities {
  alone: boolean;
  /** Its moves alone, once known, unless they depend on which of its names are partners. */
  moves: readonly Move[] | undefined;
  sensitive: boolean;
  /** A bit for each rule of two parts in which it can be the first or the second. */
  first: number;
  second: number;
  /** The slots through which it must be connected to the other; undefined if it need not be. */
  ports: number[] | undefined;
  /** The sizes of the larger groups that it can lead. */
  readonly leads: Set<number>;
  readonly groups: Map<number | string, Map<number | string, readonly Move[]>>;
}

/** `group` and `names` are only valid during the call. */
export type MoveSink = (
  move: Move,
  group: readonly number[],
  size: number,
  names: Int32Array,
  named: number,
) => void;

/** Works out the moves of each combination of shapes once, by running the rules on an example. */
export class MoveTable {
  private readonly abilities: Abilities[] = [];
  private readonly group = [0, 0];
  private names = new Int32Array(64);
  private named = 0;
  private readonly seconds: number[] = [];

  constructor(
    private readonly redexes: Redexes,
    private readonly codec: Codec,
    private readonly rewrites: boolean,
  ) {}

  forEach(parts: Parts, sink: MoveSink): void {
    const { group, seconds } = this;
    let waiting = 0;
    for (let i = 0; i < parts.count; i++)
      if (this.abilitiesOf(parts.shapeOf(i)).second !== 0) seconds[waiting++] = i;
    for (let i = 0; i < parts.count; i++) {
      const own = this.abilities[parts.shapeOf(i)];
      group[0] = i;
      if (own.alone) this.offer(parts, own, 1, sink);
      if (own.first !== 0) {
        for (let k = 0; k < waiting; k++) {
          const other = this.abilities[parts.shapeOf((group[1] = seconds[k]))];
          if (
            seconds[k] !== i &&
            (own.first & other.second) !== 0 &&
            connected(parts, i, own.ports, seconds[k], other.ports)
          )
            this.offer(parts, own, 2, sink);
        }
      }
      if (own.leads.size > 0)
        for (const size of own.leads) this.everyGroup(parts, own, 1, size, sink);
    }
  }

  private everyGroup(
    parts: Parts,
    leader: Abilities,
    filled: number,
    size: number,
    sink: MoveSink,
  ): void {
    if (filled === size) return this.offer(parts, leader, size, sink);
    for (let i = 0; i < parts.count; i++) {
      if (this.group.slice(0, filled).includes(i)) continue;
      this.group[filled] = i;
      this.everyGroup(parts, leader, filled + 1, size, sink);
    }
  }

  private offer(parts: Parts, leader: Abilities, size: number, sink: MoveSink): void {
    const { group } = this;
    const { vector, starts } = parts;
    if (starts[parts.count] > this.names.length)
      this.names = withRoom(this.names, starts[parts.count]);
    const { names } = this;
    let named = 0;
    for (let k = 0; k < size; k++)
      for (let at = starts[group[k]], end = starts[group[k] + 1] - 1; at < end; at++)
        names[named++] = vector[at];
    this.named = named;
    const moves =
      size === 1 && !leader.sensitive
        ? (leader.moves ??= this.compute(parts, 1))
        : this.recall(parts, leader, size);
    for (let k = 0; k < moves.length; k++)
      if (isPrivate(parts, names, moves[k].exclusive)) sink(moves[k], group, size, names, named);
  }

  private recall(parts: Parts, leader: Abilities, size: number): readonly Move[] {
    const { group, names, named } = this;
    const others =
      size === 2
        ? parts.shapeOf(group[1])
        : group
            .slice(0, size)
            .map((part) => parts.shapeOf(part))
            .join();
    // How the names relate: for each, the first earlier one with the same binder, and which end.
    let sharing: number | string = named <= 6 ? 0 : '';
    for (let i = 1; i < named; i++) {
      let k = 0;
      while (names[k] >> 1 !== names[i] >> 1) k++;
      const relation = 2 * k + (names[k] ^ names[i]);
      sharing =
        typeof sharing === 'number'
          ? sharing * 16 + relation
          : k < i
            ? `${sharing}${i}:${relation} `
            : sharing;
    }
    let bySharing = leader.groups.get(others);
    if (bySharing === undefined)
      leader.groups.set(others, (bySharing = new Map<number | string, readonly Move[]>()));
    let moves = bySharing.get(sharing);
    if (moves === undefined) bySharing.set(sharing, (moves = this.compute(parts, size)));
    return moves;
  }

  private compute(parts: Parts, size: number): Move[] {
    const { vector, starts } = parts;
    const members = this.group.slice(0, size).map((part) => ({
      shape: this.codec.shapes[parts.shapeOf(part)],
      ids: Array.from(vector.subarray(starts[part], starts[part + 1] - 1)),
    }));
    const { soup, ids } = this.codec.concrete(members);
    const all = members.flatMap((member) => member.ids);
    const sourceOf = (name: Term): number | undefined => {
      const text = textOf(name);
      const id = ids.get(text);
      return id === undefined
        ? undefined
        : all.includes(id)
          ? 2 * all.indexOf(id)
          : 2 * all.indexOf(id ^ 1) + 1;
    };
    const redexes = this.redexes
      .find(soup)
      .filter((redex) => redex.parts.length === size && redex.parts.every((part, k) => part === k));
    return redexes.flatMap((redex) => this.moveOf(soup, redex, all, sourceOf) ?? []);
  }

  private moveOf(
    soup: Soup,
    redex: Redex,
    all: number[],
    sourceOf: (name: Term) => number | undefined,
  ): Move | undefined {
    const { redexes, codec } = this;
    const firing = redexes.prover.runner.supply.avoiding(codec.constants, () =>
      redexes.fire(redex, namesOf(soup)),
    );
    if (firing === undefined) return undefined;
    const bound = (names: readonly (Term | undefined)[]): number[] =>
      names.flatMap((name) => {
        const source = name && sourceOf(name);
        return source === undefined
          ? []
          : [source >> 1, all.filter((id) => id >> 1 === all[source >> 1] >> 1).length];
      });
    const { link, rule } = redex.pattern;
    const exclusive = bound(redex.binders.map(({ names }) => names[0]));
    const contested = rule.data.races ? bound([link && redex.bindings[link[0]]]) : [];
    const result = this.rewrites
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
    const loose = (name: Term): number =>
      fresh.set(textOf(name), 2 * (all.length + count++)).get(textOf(name)) ?? 0;
    const dropped = (name: Term): boolean =>
      redex.binders.some(({ names }) => names.map(textOf).includes(textOf(name)));
    const products = result.parts
      .filter((part) => !redexes.soups.isUnit(part))
      .map((part) => {
        const { shape, names } = codec.abstract(part, stillBound);
        return {
          shape: shape.id,
          sources: names.map(
            (name) =>
              fresh.get(textOf(name)) ??
              (dropped(name) ? undefined : sourceOf(name)) ??
              loose(name),
          ),
        };
      });
    const binders = redexes.soups.restrictions.map((op) =>
      codec.uncounted.includes(op)
        ? 0
        : result.binders.filter((binder) => binder.op === op).length -
          redex.binders.filter((binder) => binder.op === op).length,
    );
    return {
      rule: redex.rule,
      exclusive,
      contested,
      binders,
      fresh: count,
      products,
      occurrences: products.reduce((total, { sources }) => total + sources.length, 0),
    };
  }

  private abilitiesOf(id: number): Abilities {
    while (this.abilities.length <= id)
      this.abilities.push(this.examine(this.codec.shapes[this.abilities.length]));
    return this.abilities[id];
  }

  private examine({ term, names }: Shape): Abilities {
    const abilities: Abilities = {
      alone: false,
      moves: undefined,
      sensitive: false,
      first: 0,
      second: 0,
      ports: [],
      leads: new Set(),
      groups: new Map(),
    };
    for (const { pattern, position, bindings } of this.redexes.offersOf(term)) {
      const size = pattern.parts.length;
      if (size === 1) {
        abilities.alone = true;
        abilities.sensitive ||= pattern.binders.some(({ slots }) => slots.length > 1);
      } else if (size === 2) {
        abilities[position === 0 ? 'first' : 'second'] |=
          1 << (this.redexes.rules.indexOf(pattern) % 30);
        const linked = bindings[pattern.link?.[position] ?? -1];
        const port = linked ? names.map(textOf).indexOf(textOf(linked)) : -1;
        if (port < 0) abilities.ports = undefined;
        else if (!abilities.ports?.includes(port)) abilities.ports?.push(port);
      } else if (position === 0) abilities.leads.add(size);
    }
    return abilities;
  }
}

function connected(
  { vector, starts }: Parts,
  first: number,
  ours: number[] | undefined,
  second: number,
  theirs: number[] | undefined,
): boolean {
  if (ours === undefined || theirs === undefined) return true;
  for (let i = 0; i < ours.length; i++) {
    for (let k = 0; k < theirs.length; k++)
      if (vector[starts[first] + ours[i]] >> 1 === vector[starts[second] + theirs[k]] >> 1)
        return true;
  }
  return false;
}

/** Whether the given binders are mentioned by no part outside the group. */
export function isPrivate(
  { occurrences }: Parts,
  names: Int32Array,
  bounds: readonly number[],
): boolean {
  for (let k = 0; k < bounds.length; k += 2)
    if (occurrences[names[bounds[k]] >> 1] !== bounds[k + 1]) return false;
  return true;
}
