// Finds where a run can go on for ever: the strongly connected components of the graph of states
// that contain a cycle, here called circuits.
import { checkpoint } from '../core/checkpoint';
import { componentsOf } from '../core/components';
import { present } from '../core/errors';
import { type Edges } from './paths';

/** States that all lead to each other, with a shortest cycle through the first of them. */
export interface Circuit {
  readonly states: readonly number[];
  readonly cycle: readonly number[];
  /** Whether no step leaves them. */
  readonly isClosed: boolean;
}

function successorsOf({ firstEdge, targets }: Edges, state: number): Int32Array {
  return targets.subarray(firstEdge[state], firstEdge[state + 1]);
}

function cycleThrough(edges: Edges, component: Int32Array, start: number): number[] {
  const parents = new Map([[start, -1]]);
  for (const [state] of parents)
    for (const next of successorsOf(edges, state)) {
      checkpoint();
      if (next === start) {
        const cycle = [];
        for (let at = state; at >= 0; at = present(parents.get(at))) cycle.push(at);
        return cycle.reverse();
      }
      if (component[next] === component[start] && !parents.has(next)) parents.set(next, state);
    }
  return present<number[]>(undefined, 'a cycle');
}

/** The nearest `most` circuits that a run cannot leave; if there is none, the nearest of the others. */
export function circuitsIn(edges: Edges, most: number): { circuits: Circuit[]; closed: number } {
  const { states, firstEdge, targets } = edges;
  const component = componentsOf({
    count: states,
    degree: (state) => firstEdge[state + 1] - firstEdge[state],
    successor: (state, index) => targets[firstEdge[state] + index],
  });
  const [cyclic, left] = [0, 1].map(() => new Uint8Array(states));
  for (let state = 0; state < states; state++)
    for (const next of successorsOf(edges, state))
      (component[next] === component[state] ? cyclic : left)[component[state]] = 1;
  const found = [...new Set(component.filter((number) => cyclic[number] > 0))];
  const closed = found.filter((number) => left[number] === 0);
  const circuits = (closed.length > 0 ? closed.slice(0, most) : found.slice(0, 1)).map((number) => {
    const members: number[] = [];
    component.forEach((each, state) => each === number && members.push(state));
    return {
      states: members,
      cycle: cycleThrough(edges, component, members[0]),
      isClosed: left[number] === 0,
    };
  });
  return { circuits, closed: closed.length };
}
