import { hasCode, limits, present } from '../kernel/errors';
import type { Engine } from '../kernel/plain/engine';
import type { CompiledRule } from '../kernel/rules/compile';
import type { Term } from '../kernel/terms/term';
import { FastEngine, redexesOf } from '../search/engine';
import { VectorStore, withRoom } from '../search/vectors';
import { SoupSpace, type SoupSpaceOptions } from './soup-space';
import {
  judgmentsOf,
  TermSpace,
  type Sink,
  type Space,
  type TransitionSystem,
  type Visited,
} from './space';

export interface Bounds {
  readonly maxStates?: number;
  /** No state further than this many steps from the start is visited. */
  readonly maxSteps?: number;
  /** Keep the rule of each transition, for drawing. */
  readonly graph?: boolean;
}

/** The fastest representation of states that the rules allow. */
export function spaceFor(
  engine: Engine,
  system: TransitionSystem,
  initial: Term,
  options: Omit<SoupSpaceOptions, 'ignoreOrder'>,
): Space {
  const [steps, errors] = judgmentsOf(system).map((judgment) => redexesOf(engine, judgment));
  const ambiguous = steps?.soups.ambiguous;
  if (ambiguous && engine instanceof FastEngine)
    engine.noteSlowPath(
      { why: `the sort of a name does not say that ${ambiguous.name} binds it, or how` },
      'each state is searched afresh',
    );
  return steps && !ambiguous && (errors || !system.error)
    ? new SoupSpace(steps, errors, initial, {
        ...options,
        ignoreOrder: engine.ignoresOrder(judgmentsOf(system)),
      })
    : new TermSpace(engine, system, initial, options.isConstant);
}

/** Breadth-first search that can be paused. States are numbered in order of discovery. */
export class Search {
  /** States below this number have been expanded. */
  expanded = 0;
  transitions = 0;
  readonly finals: number[] = [];
  readonly errors: number[] = [];
  /** Why the search ended early, if it did. */
  stopped: string | undefined;
  private readonly store = new VectorStore();
  private parents = new Int32Array(1024);
  /** The successors of state `s` are `targets` from `firstEdge[s]` up to `firstEdge[s + 1]`. */
  private firstEdge = new Uint32Array(1024);
  private targets = new Int32Array(1024);
  private readonly edgeRules: CompiledRule[] = [];
  private current = new Int32Array(256);
  private depth = 0;
  private depthEnd = 1;
  private readonly maxStates: number;
  private readonly visited = new Map<number, Visited>();

  constructor(
    private readonly space: Space,
    private readonly bounds: Bounds = {},
  ) {
    this.maxStates = bounds.maxStates ?? limits.states;
    this.store.add(space.initial, space.initial.length, false);
    this.visited.set(0, space.start);
  }

  get states(): number {
    return this.store.size;
  }

  /** Why the search did not cover everything, if it has ended and did not. */
  get shortfall(): string | undefined {
    return this.stopped ?? this.space.doubt?.message;
  }

  get done(): boolean {
    return this.stopped !== undefined || this.expanded === this.states;
  }

  /** Expands up to `count` more states. */
  advance(count = Infinity): this {
    const { store, space, sink } = this;
    for (
      let left = count;
      left > 0 && this.expanded < store.size && this.stopped === undefined;
      left--
    ) {
      const state = this.expanded;
      if (state === this.depthEnd) [this.depth, this.depthEnd] = [this.depth + 1, store.size];
      const current = (this.current = withRoom(this.current, store.bound(state)));
      try {
        if (space.expand(current, store.read(state, current), sink)) this.errors.push(state);
      } catch (error) {
        if (!hasCode(error, 'too-large') && !hasCode(error, 'not-known')) throw error;
        this.stopped = error.message;
      }
      if (this.transitions === this.firstEdge[state] && this.stopped === undefined)
        this.finals.push(state);
      this.firstEdge = withRoom(this.firstEdge, state + 2);
      this.firstEdge[++this.expanded] = this.transitions;
    }
    return this;
  }

  edgesFrom(state: number): { target: number; rule: string }[] {
    if (state >= this.expanded) return [];
    const first = this.firstEdge[state];
    return Array.from(this.targets.subarray(first, this.firstEdge[state + 1]), (target, k) => ({
      target,
      rule: this.edgeRules.at(first + k)?.name ?? '',
    }));
  }

  /** The number of maximal paths, "infinite" if there is a cycle, or null if the search fell short. */
  interleavings(): string | null {
    if (this.shortfall !== undefined) return null;
    const { firstEdge, targets, states } = this;
    const waiting = new Int32Array(states);
    for (let edge = 0; edge < this.transitions; edge++) waiting[targets[edge]]++;
    // A count is dropped once it has been passed on, so only a frontier of them is alive.
    const counts = new Array<bigint>(states).fill(0n);
    const queue = new Int32Array(states);
    let queued = waiting[0] === 0 ? 1 : 0;
    let total = 0n;
    counts[0] = 1n;
    for (let next = 0; next < queued; next++) {
      const state = queue[next];
      const count = counts[state];
      counts[state] = 0n;
      if (firstEdge[state] === firstEdge[state + 1]) total += count;
      for (let edge = firstEdge[state]; edge < firstEdge[state + 1]; edge++) {
        const target = targets[edge];
        counts[target] += count;
        if (--waiting[target] === 0) queue[queued++] = target;
      }
    }
    return queued === states ? total.toString() : 'infinite';
  }

  /** A state as a configuration, reached by a shortest trace. */
  visit(state: number): Visited {
    const path: number[] = [];
    for (let current = state; !this.visited.has(current); current = this.parents[current])
      path.push(current);
    for (const next of path.reverse()) {
      const parent = this.parents[next];
      this.visited.set(
        next,
        this.space.follow(
          present(this.visited.get(parent)),
          this.store.vector(parent),
          this.store.vector(next),
        ),
      );
    }
    return present(this.visited.get(state));
  }

  private readonly sink: Sink = (vector, length, rule) => {
    const { store, expanded: source } = this;
    const known = store.size;
    const tooDeep = this.depth === this.bounds.maxSteps;
    const target = store.add(vector, length, tooDeep || known >= this.maxStates);
    if (target < 0) {
      this.stopped = tooDeep
        ? `the limit of ${this.depth} steps was reached`
        : `the limit of ${this.maxStates} states was reached`;
      return;
    }
    if (target === known) (this.parents = withRoom(this.parents, known + 1))[target] = source;
    else
      for (let edge = this.firstEdge[source]; edge < this.transitions; edge++)
        if (this.targets[edge] === target) return;
    if (this.transitions === this.targets.length)
      this.targets = withRoom(this.targets, this.transitions + 1);
    this.targets[this.transitions++] = target;
    if (this.bounds.graph) this.edgeRules.push(rule);
  };
}
