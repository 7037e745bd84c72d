// Explores every interleaving of a program, by explicit-state breadth-first search. The search sees
// a state only as a vector of integers, which a `Space` expands into its successors. `spaceFor`
// picks soup-space.ts if the rules meet its precondition, and otherwise compiled-space.ts or term-space.ts.
//
// States are interned and numbered in order of discovery, so the queue is just the states from
// `expanded` on, and the chain of parents from a state is a shortest trace to it. Edges are kept in
// compressed sparse rows. Two steps from one state to another count as one transition, unless their
// labels differ. Terms are made again only for the states that are shown (see trails.ts).
//
// The search can be paused and resumed. If it meets a bound, or the rules may allow a step that was
// not found, `shortfall` says so, and interleavings are not counted.
//
// Two parts that each take one step, independently and to different results, give 4 states, 4
// transitions and 2 interleavings.
import { checkpoint, Stopped } from '../core/checkpoint';
import { hasCode, limits, present } from '../core/errors';
import type { CompiledRule } from '../core/rules/rule';
import { equal } from '../core/terms/equality';
import type { Term } from '../core/terms/term';
import type { Engine } from '../engine/engine';
import { FastEngine, redexesOf, termFocusing } from '../search/engine';
import type { Redexes } from '../search/normal-form/redexes';
import type { Obstacle } from '../search/prover';
import { VectorStore, withRoom } from '../search/vectors';
import { CompiledSpace } from './compiled-space';
import { compiledSteps } from './compiled-steps';
import { circuitsIn } from './loops';
import { countPaths, type Edges } from './paths';
import { SoupSpace, type SoupSpaceOptions } from './soup-space';
import { type Choice, judgmentsOf, type Sink, type Space, type TransitionSystem } from './space';
import { TermSpace } from './term-space';
import { stepsTo, Trails, type Visited } from './trails';

export interface Bounds {
  readonly maxStates?: number;
  /** No state further than this many steps from the start is visited. */
  readonly maxSteps?: number;
  /** Keep the rule of each transition, for drawing. */
  readonly graph?: boolean;
}

export interface Strategy extends Bounds {
  /** Whether a reduced search must not put a step off for ever, since it might lead to something sought. */
  readonly mustNotPutOff?: () => boolean;
  /** Such a state is not expanded, and is not final. */
  readonly isLeaf?: (state: number) => boolean;
}

/** The fastest representation of states that the rules allow. */
export function spaceFor(
  engine: Engine,
  system: TransitionSystem,
  initial: Term,
  options: Omit<SoupSpaceOptions, 'ignoreOrder'>,
): Space {
  const ofTerms = (): Space => {
    const focusing =
      system.error || system.stepsFrom ? undefined : termFocusing(engine, system.step);
    const compiled = !system.error && !focusing?.focus(initial) && compiledSteps(engine, system);
    return compiled
      ? new CompiledSpace(engine, system, compiled, initial, options.isConstant)
      : new TermSpace(engine, system, focusing, initial, options.isConstant);
  };
  if (system.stepsFrom) return ofTerms();
  const [steps, errors] = judgmentsOf(system).map((judgment) => redexesOf(engine, judgment));
  const obstacle = steps && obstacleToVectors(steps);
  if (obstacle && engine instanceof FastEngine)
    engine.noteSlowPath(obstacle, 'each state is searched afresh');
  return steps && !obstacle && (errors || !system.error)
    ? new SoupSpace(steps, errors, initial, {
        ...options,
        ignoreOrder: engine.ignoresOrder(judgmentsOf(system)),
      })
    : ofTerms();
}

/** Why a state cannot be kept as a vector of shapes and names. */
export function obstacleToVectors({
  soups: { ambiguous },
  symmetry,
}: Redexes): Obstacle | undefined {
  if (symmetry) return { rule: symmetry, why: 'reorders the parts of a form' };
  return (
    ambiguous && { why: `the sort of a name does not say that ${ambiguous.name} binds it, or how` }
  );
}

export class Search {
  /** States below this number have been expanded. */
  expanded = 0;
  transitions = 0;
  readonly finals: number[] = [];
  readonly errors: number[] = [];
  /** Why the search ended early, if it did. */
  stopped: string | undefined;
  /** Whether that was one of its own bounds. */
  isAtBound = false;
  private readonly store = new VectorStore();
  private parents = new Int32Array(1024);
  /** The successors of state `s` are `targets` from `firstEdge[s]` up to `firstEdge[s + 1]`. */
  private firstEdge = new Uint32Array(1024);
  private targets = new Int32Array(1024);
  private readonly edgeRules: CompiledRule[] = [];
  /** Empty unless steps have labels. */
  private readonly edgeLabels: Term[] = [];
  private current = new Int32Array(256);
  private depth = 0;
  private depthEnd = 1;
  private readonly maxStates: number;
  private readonly trails: Trails;

  constructor(
    private readonly space: Space,
    private readonly bounds: Strategy = {},
  ) {
    this.maxStates = bounds.maxStates ?? limits.states;
    this.store.add(space.initial, 0, space.initial.length);
    this.trails = new Trails(space, {
      parentOf: (state): number => this.parentOf(state),
      vectorOf: (state): Int32Array => this.store.vector(state),
      branches: (state): boolean =>
        state >= this.expanded || this.firstEdge[state + 1] > this.firstEdge[state] + 1,
    });
  }

  get states(): number {
    return this.store.size;
  }

  /** Why the search did not cover everything, if it has ended and did not. */
  get shortfall(): string | undefined {
    return this.stopped ?? this.space.incompleteness?.message;
  }

  /** Whether a step may have been missed, so that a state which seems final may not be. */
  get mayMissSteps(): boolean {
    return this.space.incompleteness !== undefined;
  }

  get done(): boolean {
    return this.stopped !== undefined || this.expanded === this.states;
  }

  /** Expands up to `count` more states. If it throws `Stopped`, what it has found still stands. */
  advance(count = Infinity): this {
    const { store, space, sink } = this;
    let interruption: Stopped | undefined;
    for (
      let left = count;
      left > 0 && this.expanded < store.size && this.stopped === undefined;
      left--
    ) {
      const state = this.expanded;
      if (state === this.depthEnd) [this.depth, this.depthEnd] = [this.depth + 1, store.size];
      const current = (this.current = withRoom(this.current, store.bound(state)));
      const isLeaf = this.bounds.isLeaf?.(state) === true;
      try {
        checkpoint(store.bound(state));
        const length = store.read(state, current);
        if (!isLeaf && space.expand(current, length, sink)) this.errors.push(state);
        if (this.bounds.mustNotPutOff && this.leadsBack(state) && this.bounds.mustNotPutOff())
          space.expand(current, length, sink, true);
      } catch (error) {
        if (error instanceof Stopped) interruption = error;
        else if (!hasCode(error, 'too-large') && !hasCode(error, 'not-known')) throw error;
        this.stopped = error.message;
      }
      if (this.transitions === this.firstEdge[state] && this.stopped === undefined && !isLeaf)
        this.finals.push(state);
      this.firstEdge = withRoom(this.firstEdge, state + 2);
      this.firstEdge[++this.expanded] = this.transitions;
    }
    if (interruption) throw interruption;
    return this;
  }

  edgesFrom(state: number): { target: number; rule: string; label?: Term }[] {
    if (state >= this.expanded) return [];
    const first = this.firstEdge[state];
    return Array.from(this.targets.subarray(first, this.firstEdge[state + 1]), (target, k) => ({
      target,
      rule: this.edgeRules.at(first + k)?.name ?? '',
      label: this.edgeLabels.at(first + k),
    }));
  }

  /** The number of maximal paths, "infinite" if there is a cycle, or null if the search fell short. */
  interleavings(): string | null {
    if (this.shortfall !== undefined) return null;
    return countPaths(this.edges)?.toString() ?? 'infinite';
  }

  circuits(most: number): ReturnType<typeof circuitsIn> {
    return circuitsIn(this.edges, most);
  }

  /** A state that has not been expanded has none. */
  get edges(): Edges {
    const { targets, states, expanded, transitions } = this;
    const firstEdge = (this.firstEdge = withRoom(this.firstEdge, states + 1));
    return { states, targets, firstEdge: firstEdge.fill(transitions, expanded + 1, states + 1) };
  }

  /** The rule and the label of a transition. */
  stepBetween(source: number, target: number): { rule: CompiledRule; label?: Term } {
    const vector = this.store.vector(source).slice();
    let found: { rule: CompiledRule; label?: Term } | undefined;
    this.space.expand(
      vector,
      vector.length,
      (next, length, rule, label) => {
        if (this.store.add(next, 0, length, true) === target) found ??= { rule, label };
      },
      true,
    );
    return present(found);
  }

  /** A state as a configuration, reached by a shortest trace. */
  visit(state: number): Visited {
    return this.trails.visit(state);
  }

  parentOf(state: number): number {
    return this.parents[state];
  }

  /** The states of a shortest trace. */
  pathTo(goal: number): number[] {
    const path = [goal];
    for (let state = goal; state > 0;) path.push((state = this.parents[state]));
    return path.reverse();
  }

  /** Some term that a state stands for. */
  exampleAt(state: number): Term {
    return this.trails.exampleAt(state);
  }

  /** The marks of its parts, if the space keeps any. It must not have been expanded yet. */
  marksAt(state: number): number[] | undefined {
    const { store, space } = this;
    if (!space.marksOf) return undefined;
    this.current = withRoom(this.current, store.bound(state));
    return space.marksOf(this.current, store.read(state, this.current));
  }

  keyOfMarked(state: number): string | undefined {
    return this.space.keyOfMarked?.(this.store.vector(state));
  }

  /** The way to the first of some states by a shortest trace, and on through the others. */
  choicesThrough(states: readonly number[]): Choice[] {
    const shortest = stepsTo(this.visit(states[0])).map(({ choice }) => choice);
    return [...shortest, ...this.trails.onward(states)];
  }

  /** Every cycle has such a state. */
  private leadsBack(state: number): boolean {
    return this.targets
      .subarray(this.firstEdge[state], this.transitions)
      .some((target) => target <= state);
  }

  private readonly sink: Sink = (vector, length, rule, label) => {
    const { store, expanded: source } = this;
    const known = store.size;
    const tooDeep = this.depth === this.bounds.maxSteps;
    const target = store.add(vector, 0, length, tooDeep || known >= this.maxStates);
    if (target < 0) {
      this.isAtBound = true;
      this.stopped = tooDeep
        ? `the limit of ${this.depth} steps was reached`
        : `the limit of ${this.maxStates} states was reached`;
      return;
    }
    if (target === known) (this.parents = withRoom(this.parents, known + 1))[target] = source;
    else
      for (let edge = this.firstEdge[source]; edge < this.transitions; edge++)
        if (this.targets[edge] === target && (!label || equal(label, this.edgeLabels[edge])))
          return;
    if (this.transitions === this.targets.length)
      this.targets = withRoom(this.targets, this.transitions + 1);
    this.targets[this.transitions++] = target;
    if (this.bounds.graph) this.edgeRules.push(rule);
    if (label) this.edgeLabels.push(label);
  };
}
