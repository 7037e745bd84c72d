// Lists the moves of a state in soup-space.ts by table look-up. A move is what a rule does to a
// group of parts, up to renaming. It depends only on the shapes of those parts and on which names
// they share, so moves.ts works it out once for each such combination, and it is kept here. One
// condition depends on the rest of the state and is tested each time: no other part may mention a
// binder that the rule takes in.
//
// To avoid trying every group, each shape is examined once for its abilities: whether it can step
// alone, and whether it can be the first or second part of a rule for two. Such a rule usually
// links its parts by a name, as x links `x<z>.P | x(y).Q`. The slot of that name in a shape is its
// port, and pairs are found by a join on the binders at the ports. Where a shape has no single
// port, all pairs are tried, and for a rule of three or more parts all groups.
import { checkpoint } from '../core/checkpoint';
import { type Term, textOf } from '../core/terms/term';
import { linkOf } from '../search/normal-form/indexed-soup';
import type { Redexes } from '../search/normal-form/redexes';
import type { Shape, Shapes } from '../search/normal-form/shapes';
import { withRoom } from '../search/vectors';
import type { Move } from './effect';
import { type Group, isPrivate, type Layout, type Layouts, relationIn } from './layouts';
import type { MoveFinder } from './moves';

const NO_NAMES: readonly Term[] = [];

/** What the rules can do with parts of one shape. */
class Abilities {
  alone = false;
  /** Its moves alone, once known, unless they depend on which of its names are partners. */
  moves: readonly Move[] | undefined = undefined;
  dependsOnPartners = false;
  /** A bit for each rule of two parts in which it can be the first or the second. */
  first = 0;
  second = 0;
  /** The slot through which it must be connected to the other, or `ANY_PORT`. */
  port = ANY_PORT;
  /** The sizes of the larger groups that it can lead. */
  leads: Set<number> | undefined = undefined;
  /** The moves of the groups that it leads, by the other shapes and how the names relate. */
  groups: Map<number | string, readonly Move[]> | undefined = undefined;
  /** The names through which it matches a part of some rule; null if a rule links its parts by none. */
  ties: readonly Term[] | null = NO_NAMES;
}

/** A pairing function, whose result is a small integer if its arguments are small. */
function paired(a: number, b: number): number {
  return a < 1 << 20 && b < 1 << 10 ? (a << 10) | b : -1 - (b * 2 ** 26 + a);
}

const ANY_PORT = -1;
const UNABLE = new Abilities();

/** A state that is being expanded. `order` has its parts, the one with the oldest shape first. */
export interface Expansion {
  state: Int32Array;
  count: number;
  layout: Layout;
  order: number[];
}

/** `group` is only valid during the call. */
export type MoveSink = (move: Move, group: Group) => void;

export class MoveTable {
  private readonly abilities: Abilities[] = [];
  private readonly group: Group = { parts: [0, 0], size: 0 };

  /** For each binder, a linked list of the parts that can be second and have it at their port. */
  private firstWaiting = new Int32Array(16);
  private nextWaiting = new Int32Array(16);

  constructor(
    private readonly redexes: Redexes,
    private readonly shapes: Shapes,
    private readonly layouts: Layouts,
    private readonly finder: MoveFinder,
    private readonly rewrites: boolean,
  ) {}

  forEach(at: Expansion, sink: MoveSink): void {
    const { group, abilities } = this;
    const { state, count, order, layout } = at;
    const { starts, names, limit } = layout;
    if (limit > this.firstWaiting.length) this.firstWaiting = withRoom(this.firstWaiting, limit);
    if (count > this.nextWaiting.length) this.nextWaiting = withRoom(this.nextWaiting, count);
    const { firstWaiting, nextWaiting } = this;
    for (let binder = 0; binder < limit >> 1; binder++) firstWaiting[binder] = -1;
    let allLinked = true;
    for (let k = count - 1; k >= 0; k--) {
      const part = order[k];
      const { second, port } = (abilities[state[part + 1]] ??= this.examine(state[part + 1]));
      if (second === 0) continue;
      if (port === ANY_PORT) allLinked = false;
      else {
        const binder = names[starts[part] + port] >> 1;
        nextWaiting[part] = firstWaiting[binder];
        firstWaiting[binder] = part;
      }
    }
    for (let k = 0; k < count; k++) {
      const part = (group.parts[0] = order[k]);
      const own = abilities[state[part + 1]];
      if (own.alone) this.emit(at, own, 1, sink);
      if (own.first !== 0) {
        if (allLinked && own.port !== ANY_PORT) {
          const binder = names[starts[part] + own.port] >> 1;
          for (let other = firstWaiting[binder]; other >= 0; other = nextWaiting[other])
            this.pair(at, own, other, sink);
        } else for (let other = 0; other < count; other++) this.pair(at, own, order[other], sink);
      }
      if (own.leads) for (const size of own.leads) this.everyGroup(at, own, 1, size, sink);
    }
  }

  tiesOf({ id }: Shape): readonly Term[] | null {
    return (this.abilities[id] ??= this.examine(id)).ties;
  }

  private pair(at: Expansion, leader: Abilities, other: number, sink: MoveSink): void {
    const { parts } = this.group;
    if (other === parts[0] || (leader.first & this.abilities[at.state[other + 1]].second) === 0)
      return;
    parts[1] = other;
    this.emit(at, leader, 2, sink);
  }

  private everyGroup(
    at: Expansion,
    leader: Abilities,
    filled: number,
    size: number,
    sink: MoveSink,
  ): void {
    checkpoint();
    if (filled === size) return this.emit(at, leader, size, sink);
    const { parts } = this.group;
    for (const part of at.order.slice(0, at.count)) {
      if (parts.slice(0, filled).includes(part)) continue;
      parts[filled] = part;
      this.everyGroup(at, leader, filled + 1, size, sink);
    }
  }

  private emit(at: Expansion, leader: Abilities, size: number, sink: MoveSink): void {
    const { group } = this;
    group.size = size;
    const moves =
      size === 1 && !leader.dependsOnPartners
        ? (leader.moves ??= this.compute(at))
        : this.recall(at, leader);
    for (let k = 0; k < moves.length; k++)
      if (isPrivate(at.layout, group, moves[k].effect.exclusive)) sink(moves[k], group);
  }

  private recall(at: Expansion, leader: Abilities): readonly Move[] {
    const { parts, size } = this.group;
    const { state, layout } = at;
    const key =
      size === 2
        ? paired(state[parts[1] + 1], this.layouts.relationOfPair(layout, this.group))
        : `${parts
            .slice(0, size)
            .map((part) => state[part + 1])
            .join()} ${relationIn(layout, this.group)}`;
    const groups = (leader.groups ??= new Map<number | string, readonly Move[]>());
    let moves = groups.get(key);
    if (moves === undefined) groups.set(key, (moves = this.compute(at)));
    return moves;
  }

  private compute({ state, layout: { starts, names } }: Expansion): Move[] {
    const members = this.group.parts.slice(0, this.group.size).map((part) => ({
      shape: this.shapes.all[state[part + 1]],
      ids: names.slice(starts[part], starts[part + 1]),
    }));
    return this.finder.movesOf(this.redexes, members, this.rewrites);
  }

  private examine(id: number): Abilities {
    const shape = this.shapes.all[id];
    const { names, isLocal } = shape;
    if (isLocal && !this.rewrites) return UNABLE;
    const abilities = new Abilities();
    abilities.alone = isLocal;
    const ports = new Set<number>();
    for (const offer of isLocal ? [] : this.finder.offersOf(this.redexes, shape)) {
      const { pattern, position, bindings } = offer;
      const size = pattern.parts.length;
      const ties = pattern.ties?.[position].flatMap((slot) => bindings[slot] ?? []);
      abilities.ties = (ties && abilities.ties?.concat(ties)) ?? null;
      if (size === 1) {
        abilities.alone = true;
        abilities.dependsOnPartners ||= pattern.binders.some(({ slots }) => slots.length > 1);
      } else if (size === 2) {
        abilities[position === 0 ? 'first' : 'second'] |=
          1 << (this.redexes.rules.indexOf(pattern) % 30);
        const link = linkOf(offer);
        ports.add(names.findIndex((name) => textOf(name) === link));
      } else if (position === 0) (abilities.leads ??= new Set()).add(size);
    }
    if (ports.size === 1) [abilities.port] = ports;
    return isLocal || abilities.ties !== NO_NAMES ? abilities : UNABLE;
  }
}
