// The fast representation of states for search.ts. A state is a multiset of shapes, which are parts
// up to renaming, with canonically numbered names (layouts.ts). Its steps are looked up in a table
// (move-table.ts), so the rules run once for each combination of shapes, and not in every state.
// Only `follow`, which replays a step for a trace, works on the terms that a user sees.
//
// Precondition: a step depends on its own parts alone, up to renaming, and the sort of a name says
// which restriction binds it. `spaceFor` in search.ts checks that, and otherwise uses
// term-space.ts.
//
// With `reduce` it takes, in each state, only the steps of one persistent set (persistent-sets.ts). For
// a question, none of them may be one that its condition could notice.
import { present } from '../core/errors';
import { lazy } from '../core/memoize';
import type { CompiledRule } from '../core/rules/rule';
import { type Term, textOf } from '../core/terms/term';
import type { Incompleteness } from '../engine/goals';
import { partFocusing } from '../search/engine';
import { Codec } from '../search/normal-form/codec';
import type { Redexes } from '../search/normal-form/redexes';
import { Shapes } from '../search/normal-form/shapes';
import type { Soup } from '../search/normal-form/soup';
import { unfolded } from '../search/refocusing/focus';
import type { Move } from './effect';
import { type Group, Layouts, relationIn } from './layouts';
import { type Expansion, type MoveSink, MoveTable } from './move-table';
import { MoveFinder } from './moves';
import { PersistentSets } from './persistent-sets';
import { type Candidate, SoupSteps } from './soup-steps';
import type { Followed, Sink, Space } from './space';

/** What a question wants to know of each part, as bits. */
export interface Watch {
  marksOf(part: Term): number;
  /** Whether the answer can depend on when a step is taken, given the bits of what it consumes and produces. */
  isVisible(before: number, after: number): boolean;
}

export interface SoupSpaceOptions {
  readonly isConstant: (name: string) => boolean;
  readonly ignoreOrder: boolean;
  /** Skip the orders of steps that cannot change the outcome. */
  readonly reduce: boolean;
  /** Once so many independent steps only remove parts, take one of those first, so that a loop does not leave ever more behind. */
  readonly mostGarbage?: number;
  readonly watch?: Watch;
}

/** A soup with the shape of each of its parts. */
interface Concrete extends Soup {
  readonly shapes: readonly number[];
}

/** Longer lists of parts are not sorted by insertion. */
const SHORT = 24;
/** Steps that a question can notice are also taken so often, in case the others never end. */
const VISIBLE_EVERY = 61;

function isSame(vector: Int32Array, length: number, other: Int32Array): boolean {
  return length === other.length && other.every((word, i) => word === vector[i]);
}

export class SoupSpace implements Space<Concrete> {
  readonly initial: Int32Array;
  readonly start: Concrete;
  incompleteness: Incompleteness | undefined;
  private readonly concrete: SoupSteps;
  private readonly codec: Codec;
  private readonly layouts: Layouts;
  private readonly steps: MoveTable;
  private readonly errors: MoveTable | undefined;
  private readonly at: Expansion;
  private sink: Sink = () => undefined;
  private isError = false;
  private readonly persistent: PersistentSets;
  /** In a reduced search: the parts whose steps are taken, once that is settled, and the moves that came up before. */
  private chosen: readonly number[] | undefined;
  private readonly passedOver: (readonly [Move, Group])[] = [];
  /** Whether a step that only removes parts has come up in a reduced search, and how many in this state. */
  private hasGarbage: boolean;
  private garbage = 0;
  /** Whether a reduced search for a question has left a step out. */
  hasSkipped = false;
  private expansions = 0;
  /** By shape. */
  private readonly marks: number[] = [];
  /** A state without parts is the unit, which has marks of its own. */
  private readonly marksOfUnit = lazy(() =>
    present(this.options.watch).marksOf(this.redexes.soups.unit),
  );

  constructor(
    private readonly redexes: Redexes,
    private readonly errorRules: Redexes | undefined,
    initial: Term,
    private readonly options: SoupSpaceOptions,
  ) {
    const { soups, collected } = redexes;
    const focusing = partFocusing(redexes, errorRules);
    this.concrete = new SoupSteps(redexes, focusing, options.isConstant);
    const shapes = new Shapes(soups, options.isConstant, options.ignoreOrder, focusing);
    this.codec = new Codec(soups, shapes, collected);
    const layouts = (this.layouts = new Layouts(this.codec));
    const finder = new MoveFinder(this.codec, layouts, focusing);
    this.steps = new MoveTable(redexes, shapes, layouts, finder, true);
    this.errors = errorRules && new MoveTable(errorRules, shapes, layouts, finder, false);
    const hasDeclarations = [...redexes.prover.options.tables.values()].some(
      ({ size }) => size > 0,
    );
    this.persistent = new PersistentSets(
      shapes,
      [this.steps, this.errors ?? []].flat(),
      hasDeclarations,
    );
    const soup = this.concrete.soupOf(initial);
    this.initial = layouts.encode(soup);
    this.start = {
      ...soup,
      shapes: this.codec.decompose(soup).components.map(({ shape }) => shape.id),
    };
    this.hasGarbage = options.reduce && options.mostGarbage === 1;
    this.at = { state: this.initial, count: 0, layout: layouts.get(this.initial[0]), order: [] };
  }

  expand(vector: Int32Array, length: number, sink: Sink, inFull = false): boolean {
    const at = this.load(vector, length);
    this.sink = sink;
    const { reduce, watch } = this.options;
    if (!reduce || inFull) this.steps.forEach(at, this.take);
    else if (watch) this.takeInvisibleSet(at, watch);
    else this.takePersistentSet(at);
    this.isError = false;
    this.errors?.forEach(at, this.note);
    this.incompleteness ??= this.redexes.incompleteness ?? this.errorRules?.incompleteness;
    return this.isError;
  }

  follow(soup: Concrete, source: Int32Array, target: Int32Array): Followed<Concrete> {
    let leading: { rule: CompiledRule; shapes: number[] } | undefined;
    this.steps.forEach(this.load(source, source.length), (move, group) => {
      if (leading) return;
      const shapes = group.parts.slice(0, group.size).map((part) => source[part + 1]);
      this.sink = (vector, length, rule): void => {
        if (isSame(vector, length, target)) leading = { rule, shapes };
      };
      this.take(move, group);
    });
    const { rule, shapes } = present(leading);
    const candidates = this.stepsBy(rule, shapes, soup);
    for (const [i, candidate] of candidates.entries()) {
      const followed = candidate();
      if (
        followed &&
        (i + 1 === candidates.length ||
          isSame(target, target.length, this.layouts.encode(followed.to)))
      )
        return {
          ...followed,
          to: this.withShapes(followed.to, soup, target),
        };
    }
    return present<Followed<Concrete>>(undefined, 'the same step again');
  }

  private withShapes({ binders, parts }: Soup, before: Concrete, state: Int32Array): Concrete {
    const bound = lazy(() => new Set(binders.flatMap(({ names }) => names.map(textOf))));
    const isBound = (name: string): boolean => bound().has(name);
    const shapeOf = (part: Term, place: number): number => {
      const old = before.parts.indexOf(part, place);
      return old >= 0 ? before.shapes[old] : this.codec.shapes.abstract(part, isBound).shape.id;
    };
    return { binders, parts, shapes: parts.length === 1 ? [state[1]] : parts.map(shapeOf) };
  }

  termOf(soup: Soup): Term {
    return this.concrete.termOf(soup);
  }

  marksOf(vector: Int32Array, length: number): number[] {
    const marks = this.marksOfShapes();
    if (length === 1) return [this.marksOfUnit()];
    const found: number[] = [];
    for (let i = 1; i < length; i++) if (marks[vector[i]] !== 0) found.push(marks[vector[i]]);
    return found;
  }

  keyOfMarked(vector: Int32Array): string {
    const marks = this.marksOfShapes();
    const parts: number[] = [];
    for (let i = 1; i < vector.length; i++) if (marks[vector[i]] !== 0) parts.push(i - 1);
    const relation = relationIn(this.layouts.get(vector[0]), { parts, size: parts.length });
    return `${parts.map((part) => vector[part + 1]).join()} ${relation}`;
  }

  /** A shape loses its example when it steps, so each is marked before any state that has it is expanded. */
  private marksOfShapes(): readonly number[] {
    const {
      marks,
      codec: { shapes },
    } = this;
    while (marks.length < shapes.all.length) {
      const part = unfolded(shapes.termOf(shapes.all[marks.length].example));
      marks.push(present(this.options.watch).marksOf(part));
    }
    return marks;
  }

  /** The steps of a soup by one rule, on parts of these shapes. */
  private stepsBy(rule: CompiledRule, shapes: readonly number[], soup: Concrete): Candidate[] {
    const places = [...soup.parts.keys()].filter((place) => shapes.includes(soup.shapes[place]));
    // A shape has no example once it is known to contract.
    return this.codec.shapes.all[shapes[0]].example === undefined
      ? places.map((place) => () => this.concrete.contracted(soup, place))
      : this.concrete.by(rule, soup, places);
  }

  private load(state: Int32Array, length: number): Expansion {
    const { at } = this;
    const count = (at.count = length - 1);
    at.state = state;
    if (at.layout.id !== state[0]) at.layout = this.layouts.get(state[0]);
    if (count > SHORT) {
      at.order = Array.from({ length: count }, (_, i) => i).sort(
        (a, b) => state[a + 1] - state[b + 1],
      );
      return at;
    }
    const { order } = at;
    for (let i = 0; i < count; i++) {
      let k = i;
      for (; k > 0 && state[order[k - 1] + 1] > state[i + 1]; k--) order[k] = order[k - 1];
      order[k] = i;
    }
    return at;
  }

  private takePersistentSet(at: Expansion): void {
    const { passedOver } = this;
    this.garbage = passedOver.length = 0;
    this.chosen = undefined;
    if (this.hasGarbage) this.steps.forEach(at, this.chooseGarbage);
    this.steps.forEach(at, this.takeIfChosen);
    if (passedOver.length === 0) return;
    this.chosen ??= this.persistent.smallestAround(
      at,
      passedOver.map(([, { parts }]) => parts),
    );
    for (const [move, group] of passedOver) this.takeIfChosen(move, group);
  }

  private takeInvisibleSet(at: Expansion, watch: Watch): void {
    const moves: [Move, Group][] = [];
    this.steps.forEach(at, (move, { parts, size }) => {
      // Garbage goes first, so that a loop does not leave ever more behind.
      moves[move.products.length > 0 ? 'push' : 'unshift']([
        move,
        { parts: parts.slice(0, size), size },
      ]);
    });
    const marks = this.marksOfShapes();
    const joined = (shapes: readonly number[]): number =>
      shapes.reduce((all, id) => all | marks[id], 0);
    const ofUnit = this.marksOfUnit();
    const visible = moves.filter(
      ([{ products }, { parts }]) =>
        watch.isVisible(joined(parts.map((part) => at.state[part + 1])), joined(products)) ||
        (ofUnit !== 0 && products.length === 0),
    );
    const barred = new Set(visible.flatMap(([, { parts }]) => parts));
    const closureOf = this.persistent.closuresIn(at);
    const isFree = ({ parts }: Group): boolean =>
      !closureOf(parts).some((part) => barred.has(part));
    // The oldest parts come first, so none is put off for ever by one that keeps changing.
    const first = moves.find(([, group]) => isFree(group));
    const set = first && closureOf(first[1].parts);
    const isDue = ++this.expansions % VISIBLE_EVERY === 0;
    for (const [move, group] of moves)
      if (!set || set.includes(group.parts[0]) || (isDue && !isFree(group))) this.take(move, group);
      else this.hasSkipped = true;
  }

  private chooseIfClosed({ parts, size }: Group): void {
    const members = parts.slice(0, size);
    if (this.persistent.isClosed(this.at, members)) this.chosen = members;
  }

  private readonly note = (): void => {
    this.isError = true;
  };

  private readonly chooseGarbage: MoveSink = (move, group) => {
    if (
      move.products.length === 0 &&
      ++this.garbage >= (this.options.mostGarbage ?? Infinity) &&
      !this.chosen
    )
      this.chooseIfClosed(group);
  };

  private readonly takeIfChosen: MoveSink = (move, group) => {
    const { parts, size } = group;
    this.hasGarbage ||= move.products.length === 0;
    if (!this.chosen) this.chooseIfClosed(group);
    if (!this.chosen)
      return void this.passedOver.push([move, { parts: parts.slice(0, size), size }]);
    for (let k = 0; k < size; k++) if (!this.chosen.includes(parts[k])) return;
    this.take(move, group);
  };

  private readonly take: MoveSink = (move, group) => {
    const { layouts } = this;
    const { state, count, layout } = this.at;
    const part = group.parts[0];
    if (move.effect.keepsNames && layouts.fitsInPlace(state, count + 1, part, move.products[0])) {
      const shape = state[part + 1];
      state[part + 1] = move.products[0];
      this.sink(state, count + 1, move.rule);
      state[part + 1] = shape;
    } else {
      const length = layouts.after(state, count + 1, layout, move, group);
      this.sink(layouts.out, length, move.rule);
    }
  };
}
