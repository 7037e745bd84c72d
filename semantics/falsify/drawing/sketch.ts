// Sketches are terms with holes, which first-order unification fills. It has an occurs check,
// respects sorts, and keeps a trail so that a failed attempt can be undone. Sketches only propose
// inputs: the engine judges each.
import { checkpoint } from '../../core/checkpoint';
import type { SortInfo } from '../../core/grammar';
import { emptyMap, extendMap, mapEntries, row } from '../../core/terms/collections';
import { equal } from '../../core/terms/equality';
import { ABSENT, isInfinite, node, type Op, type Term, textOf } from '../../core/terms/term';

export interface Hole {
  readonly is: 'hole';
  readonly sort: SortInfo;
  filling: Sketch | undefined;
}

/** A node, or with `keys` a row or a map: one key for each argument. */
export interface Branching {
  readonly is: 'branching';
  readonly op: Op;
  readonly args: readonly Sketch[];
  readonly keys?: readonly Term[];
}

/** A word, a number, a set or a cyclic term. */
export interface Whole {
  readonly is: 'whole';
  readonly term: Term;
}

export type Sketch = Hole | Branching | Whole;

export function holeOf(sort: SortInfo): Hole {
  return { is: 'hole', sort, filling: undefined };
}

export function branching(op: Op, args: readonly Sketch[], keys?: readonly Term[]): Branching {
  return { is: 'branching', op, args, keys };
}

export function sketchOf(term: Term): Sketch {
  if (term.kind === 'map') {
    const entries = mapEntries(term);
    return branching(
      term.op,
      entries.map(({ value }) => sketchOf(value)),
      entries.map(({ name }) => name),
    );
  }
  return (term.kind === 'node' || term.kind === 'row') && !isInfinite(term)
    ? branching(term.op, term.args.map(sketchOf), term.kind === 'row' ? term.labels : undefined)
    : { is: 'whole', term };
}

/** The term with this root, given those for its arguments. */
export function assembled({ op, keys }: Branching, args: readonly Term[]): Term {
  if (keys === undefined) return node(op, args);
  return op.kind === 'row'
    ? row(op, keys, args)
    : keys.reduce((map, key, i) => extendMap(map, key, args[i]) ?? map, emptyMap(op));
}

export function isKnown(sketch: Sketch): boolean {
  const inner = resolved(sketch);
  return inner.is === 'branching' ? inner.args.every(isKnown) : inner.is === 'whole';
}

/** Of a sketch that `isKnown`. */
export function termOf(sketch: Sketch): Term {
  const inner = resolved(sketch);
  if (inner.is === 'hole') throw new Error('expected a sketch with no hole');
  return inner.is === 'whole' ? inner.term : assembled(inner, inner.args.map(termOf));
}

export function holesIn(sketch: Sketch): Hole[] {
  const inner = resolved(sketch);
  if (inner.is === 'branching') return inner.args.flatMap(holesIn);
  return inner.is === 'hole' ? [inner] : [];
}

/** The same holes in the same places, and equal elsewhere. */
export function isSameSketch(first: Sketch, second: Sketch): boolean {
  const [a, b] = [resolved(first), resolved(second)];
  if (a === b) return true;
  if (a.is === 'whole') return b.is === 'whole' && equal(a.term, b.term);
  return (
    a.is === 'branching' &&
    b.is === 'branching' &&
    a.op === b.op &&
    a.args.length === b.args.length &&
    a.args.every((arg, i) => a.keys?.[i] === b.keys?.[i] && isSameSketch(arg, b.args[i]))
  );
}

export function resolved(sketch: Sketch): Sketch {
  // Every walk over a sketch comes by here, and shared parts can make one exponential.
  checkpoint();
  let current = sketch;
  while (current.is === 'hole' && current.filling) current = current.filling;
  return current;
}

export function indexOfKey({ keys = [] }: Branching, key: Term): number {
  return keys.findIndex((other) => textOf(other) === textOf(key));
}

function occursIn(hole: Hole, sketch: Sketch): boolean {
  const inner = resolved(sketch);
  return inner.is === 'branching' ? inner.args.some((arg) => occursIn(hole, arg)) : inner === hole;
}

function isAbsent(sketch: Sketch): boolean {
  return sketch.is === 'whole' && sketch.term === ABSENT;
}

/** What has to hold, and may not be ready to be told. With `isLast` it must make do with what there is. */
export type Postponed = (isLast: boolean) => boolean | 'later';

/** Fills holes, and can take that back. */
export class Unifier {
  private readonly undos: (() => void)[] = [];
  private waiting: readonly Postponed[] = [];

  /** Runs `work`, and takes back what it did unless it succeeds. */
  attempt(work: () => boolean): boolean {
    const mark = this.undos.length;
    if (work()) return true;
    for (const undo of this.undos.splice(mark).reverse()) undo();
    return false;
  }

  /** Runs `work`, and takes back what it did in any case. */
  couldDo(work: () => boolean): boolean {
    let could = false;
    this.attempt(() => ((could = work()), false));
    return could;
  }

  /** For a change that a failed attempt has to take back. */
  onUndo(undo: () => void): void {
    this.undos.push(undo);
  }

  get isSettled(): boolean {
    return this.waiting.length === 0;
  }

  postpone(condition: Postponed): void {
    this.setWaiting([...this.waiting, condition]);
  }

  /** Meets the postponed conditions that are ready. With `isLast`, the others too, the oldest first. */
  settle(isLast = false): boolean {
    for (let i = 0; i < this.waiting.length; i++) {
      const all = this.waiting;
      // A condition may settle others, and must not meet itself there.
      this.setWaiting(all.toSpliced(i, 1));
      const result = all[i](false);
      if (result === false) return false;
      if (result === 'later') this.setWaiting(all);
      else i = -1;
    }
    const [oldest, ...others] = this.waiting as (Postponed | undefined)[];
    if (!isLast || oldest === undefined) return true;
    this.setWaiting(others as Postponed[]);
    return oldest(true) !== false && this.settle(true);
  }

  unify(first: Sketch, second: Sketch): boolean {
    const [a, b] = [resolved(first), resolved(second)];
    if (a === b || isAbsent(a) || isAbsent(b)) return true;
    if (a.is === 'hole' || b.is === 'hole') return this.fill(a, b) || this.fill(b, a);
    if (a.is === 'whole' || b.is === 'whole')
      return a.is === 'whole' && b.is === 'whole' && equal(a.term, b.term);
    return (
      a.op === b.op &&
      a.args.length === b.args.length &&
      a.args.every((arg, i) => {
        const index = a.keys ? indexOfKey(b, a.keys[i]) : i;
        return index >= 0 && this.unify(arg, b.args[index]);
      })
    );
  }

  unifyAll(first: readonly Sketch[], second: readonly Sketch[]): boolean {
    return first.every((sketch, i) => this.unify(sketch, second[i]));
  }

  private fill(hole: Sketch, sketch: Sketch): boolean {
    const { sorts } =
      sketch.is === 'hole' ? sketch.sort.op : sketch.is === 'whole' ? sketch.term.op : sketch.op;
    if (hole.is !== 'hole' || !sorts.has(hole.sort.name) || occursIn(hole, sketch)) return false;
    hole.filling = sketch;
    this.undos.push(() => (hole.filling = undefined));
    return true;
  }

  private setWaiting(waiting: readonly Postponed[]): void {
    const earlier = this.waiting;
    this.waiting = waiting;
    this.undos.push(() => (this.waiting = earlier));
  }
}
