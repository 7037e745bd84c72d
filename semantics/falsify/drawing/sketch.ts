// Sketches are terms with holes, which first-order unification fills. It has an occurs check,
// respects sorts, and keeps a trail so that a failed attempt can be undone. Sketches only propose
// inputs: the engine judges each.
import { checkpoint } from '../../core/checkpoint';
import type { SortInfo } from '../../core/grammar';
import { mapEntries } from '../../core/terms/collections';
import { equal } from '../../core/terms/equality';
import { ABSENT, isInfinite, type Op, type Term, textOf } from '../../core/terms/term';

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

/** Fills holes, and can take that back. */
export class Unifier {
  private readonly undos: (() => void)[] = [];
  /** Holes whose terms have to be in a class, with its judgment. */
  private demands: readonly (readonly [judgment: string, hole: Hole])[] = [];

  /** Runs `work`, and takes back what it did unless it succeeds. */
  attempt(work: () => boolean): boolean {
    const mark = this.undos.length;
    if (work()) return true;
    for (const undo of this.undos.splice(mark).reverse()) undo();
    return false;
  }

  demand(judgment: string, hole: Hole): void {
    this.setDemands([...this.demands, [judgment, hole]]);
  }

  /** Takes a demand whose hole has been filled, or with `isLast` any. */
  nextDemand(isLast: boolean): readonly [judgment: string, hole: Hole] | undefined {
    const next = this.demands.find(([, hole]) => isLast || resolved(hole).is !== 'hole');
    if (next) this.setDemands(this.demands.filter((other) => other !== next));
    return next;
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

  private fill(hole: Sketch, sketch: Sketch): boolean {
    const { sorts } =
      sketch.is === 'hole' ? sketch.sort.op : sketch.is === 'whole' ? sketch.term.op : sketch.op;
    if (hole.is !== 'hole' || !sorts.has(hole.sort.name) || occursIn(hole, sketch)) return false;
    hole.filling = sketch;
    this.undos.push(() => (hole.filling = undefined));
    return true;
  }

  private setDemands(demands: Unifier['demands']): void {
    const earlier = this.demands;
    this.demands = demands;
    this.undos.push(() => (this.demands = earlier));
  }
}
