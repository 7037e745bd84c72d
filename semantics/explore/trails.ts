// Recovers the terms of a trace. A search keeps only vectors of integers, which have lost the
// program's own names, so the steps to a state are replayed from the start, or from the nearest
// configuration that was kept. One is kept if it was asked for, if the search branches there, or if
// it is next to a step whose rule explains itself. The others are made again on demand.
import { present } from '../core/errors';
import type { Term } from '../core/terms/term';
import { NO_DETAIL } from './run';
import type { Choice, Followed, Space } from './space';

/** A configuration as a user would see it, with the step that led to it. */
export class Visited {
  /** `bindings` are empty unless the rule explains itself. The start has no step. */
  constructor(
    private readonly trails: Trails,
    readonly state: number,
    readonly step?: Omit<Followed<never>, 'to'> & { readonly from: Visited },
  ) {}

  term(): Term {
    return this.trails.termAt(this.state);
  }
}

/** The tree of first discoveries in a search. */
export interface Discoveries {
  parentOf(state: number): number;
  vectorOf(state: number): Int32Array;
  branches(state: number): boolean;
}

const MOST_RECENT = 100_000;

export class Trails {
  private readonly visited = new Map<number, Visited>();
  private readonly kept = new Map<number, unknown>();
  /** The configurations that `exampleAt` has made, in two generations. */
  private readonly recent = [new Map<number, unknown>(), new Map<number, unknown>()];

  constructor(
    private readonly space: Space,
    private readonly discoveries: Discoveries,
  ) {
    this.kept.set(0, space.start);
    this.visited.set(0, new Visited(this, 0));
  }

  visit(state: number): Visited {
    if (!this.visited.has(state)) this.reach(state);
    return present(this.visited.get(state));
  }

  termAt(state: number): Term {
    return this.space.termOf(this.reach(state));
  }

  /** The steps through some states, each a successor of the one before, after a shortest trace to the first. */
  onward([first, ...rest]: readonly number[]): Choice[] {
    const { space, discoveries } = this;
    let [configuration, source] = [this.reach(first), discoveries.vectorOf(first)];
    return rest.map((state) => {
      const target = discoveries.vectorOf(state);
      const { to, choice } = space.follow(configuration, source, target);
      [configuration, source] = [to, target];
      return choice;
    });
  }

  /** Some term of a state, for a caller that wants those of very many. Only the latest are kept. */
  exampleAt(goal: number): Term {
    const { space, discoveries, recent } = this;
    if (space.exampleOf) return space.exampleOf(discoveries.vectorOf(goal));
    const path: number[] = [];
    let state = goal;
    for (
      ;
      state > 0 && !recent.some((each) => each.has(state));
      state = discoveries.parentOf(state)
    )
      path.push(state);
    let configuration = recent[0].get(state) ?? recent[1].get(state) ?? space.start;
    for (const next of path.reverse()) {
      const [source, target] = [state, next].map((each) => discoveries.vectorOf(each));
      [state, configuration] = [next, space.follow(configuration, source, target).to];
      if (recent[0].set(state, configuration).size === MOST_RECENT) recent.unshift(new Map());
      recent.length = 2;
    }
    return space.termOf(configuration);
  }

  private reach(goal: number): unknown {
    const { space, discoveries, kept, visited } = this;
    const path: number[] = [];
    let state = goal;
    for (; !kept.has(state); state = discoveries.parentOf(state)) path.push(state);
    let configuration = kept.get(state);
    let source = discoveries.vectorOf(state);
    for (const next of path.reverse()) {
      const target = discoveries.vectorOf(next);
      const { to, rule, choice, bindings, values, label } = space.follow(
        configuration,
        source,
        target,
      );
      if (rule.data.explain) kept.set(state, configuration);
      if (next === goal || rule.data.explain || discoveries.branches(next)) kept.set(next, to);
      const detail = rule.data.explain ? { bindings, values } : NO_DETAIL;
      const from = present(visited.get(state));
      const step = { from, rule, choice, bindings: detail.bindings, values: detail.values, label };
      if (!visited.has(next)) visited.set(next, new Visited(this, next, step));
      [state, configuration, source] = [next, to, target];
    }
    return configuration;
  }
}

type Arrival = NonNullable<Visited['step']> & { to: Visited };

export function stepsTo(visited: Visited): Arrival[] {
  const steps: Arrival[] = [];
  for (let to = visited; to.step; to = to.step.from) {
    const { from, rule, choice, bindings, values, label } = to.step;
    steps.push({ from, rule, choice, bindings, values, label, to });
  }
  return steps.reverse();
}
