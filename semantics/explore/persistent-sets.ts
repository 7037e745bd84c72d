// Partial-order reduction for soup-space.ts, by persistent sets. It needs no typing and no annotation.
//
// The parts of a rule find each other by names that they share, or that one restriction binds. So a
// part is tied to the names through which it matches a part of some rule, and a set of parts is closed
// if it has every part that mentions a name to which a member is tied. No part outside has such a name,
// or can come to have it, since no rule guesses names. So whatever the others do, they neither join a step of the
// set, nor enable or disable one. Any way to a final state then has a step that the set can take
// now, and can be reordered to begin with it; and it is enough to follow the steps of one closed set.
//
// In `(νa)(a<u>.0 | a(x).0 | a(y).0) | (νb)(b<u>.0 | b(z).0)` the last two parts are closed, and their
// one step is followed alone. The first three are closed only together, so both sides of their race are followed.
//
// Rules for errors tie parts too. A part is tied to all others if it matches a rule whose parts share no name.
import { memoize } from '../core/memoize';
import { textOf } from '../core/terms/term';
import type { Shape, Shapes } from '../search/normal-form/shapes';
import type { Expansion, MoveTable } from './move-table';

/** The slots of a shape's names, and the constants, to which it is tied. */
interface Ties {
  readonly slots: readonly number[];
  readonly constants: readonly string[];
}

const UNTIED: Ties = { slots: [], constants: [] };

export class PersistentSets {
  /** By shape; null if it is tied to every part. */
  private readonly ties: (Ties | null)[] = [];

  /** With `hasDeclarations`, any part can come by a constant. */
  constructor(
    private readonly shapes: Shapes,
    private readonly tables: readonly MoveTable[],
    private readonly hasDeclarations: boolean,
  ) {}

  isClosed(at: Expansion, parts: readonly number[]): boolean {
    const { starts, names, occurrences } = at.layout;
    for (const part of parts) {
      const ties = this.tiesOf(at, part);
      if (ties === null) return parts.length === at.count;
      if (ties.constants.length > 0) return this.closure(at, parts).length === parts.length;
      for (const slot of ties.slots) {
        const binder = names[starts[part] + slot] >> 1;
        let inside = 0;
        for (const member of parts)
          for (let i = starts[member]; i < starts[member + 1]; i++)
            if (names[i] >> 1 === binder) inside++;
        if (inside < occurrences[binder]) return false;
      }
    }
    return true;
  }

  /** The smallest closed set that has one of these groups in it. */
  smallestAround(at: Expansion, groups: readonly (readonly number[])[]): readonly number[] {
    return groups
      .map(this.closuresIn(at))
      .reduce((best, set) => (set.length < best.length ? set : best));
  }

  closuresIn(at: Expansion): (parts: readonly number[]) => number[] {
    const mentions = this.mentionsIn(at);
    return (parts) => this.closure(at, parts, mentions);
  }

  private closure(
    at: Expansion,
    start: readonly number[],
    mentions = this.mentionsIn(at),
  ): number[] {
    const { starts, names } = at.layout;
    const set = new Set(start);
    const followed = new Set<number | string>();
    for (const part of set) {
      const ties = this.tiesOf(at, part);
      if (ties === null) return Array.from({ length: at.count }, (_, i) => i);
      for (const name of [
        ...ties.slots.map((slot) => names[starts[part] + slot] >> 1),
        ...ties.constants,
      ]) {
        if (!followed.has(name)) for (const other of mentions.get(name) ?? []) set.add(other);
        followed.add(name);
      }
    }
    return [...set];
  }

  /** The parts that mention each binder and each constant. */
  private mentionsIn({
    layout: { starts, names },
    count,
    state,
  }: Expansion): Map<number | string, number[]> {
    const mentions = new Map<number | string, number[]>();
    for (let part = 0; part < count; part++) {
      const binders = names.slice(starts[part], starts[part + 1]).map((name) => name >> 1);
      for (const name of [...binders, ...this.shapes.all[state[part + 1]].constants])
        memoize(mentions, name, () => []).push(part);
    }
    return mentions;
  }

  private tiesOf({ state }: Expansion, part: number): Ties | null {
    const id = state[part + 1];
    if (this.ties[id] === undefined) this.ties[id] = this.examine(this.shapes.all[id]);
    return this.ties[id];
  }

  private examine(shape: Shape): Ties | null {
    if (shape.isLocal) return UNTIED;
    const tied = new Set<string>();
    for (const table of this.tables) {
      const names = table.tiesOf(shape);
      if (names === null) return null;
      for (const name of names) tied.add(textOf(name));
    }
    const slots = shape.names.flatMap((name, slot) => (tied.delete(textOf(name)) ? slot : []));
    const constants = [...tied];
    const isKnown = (name: string): boolean =>
      !this.hasDeclarations && shape.constants.includes(name);
    return constants.every(isKnown) ? { slots, constants } : null;
  }
}
