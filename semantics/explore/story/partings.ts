// Finds where the runs to two outcomes part. Two shortest traces may differ early, in an order that
// decides nothing. So on the way to each, it is the step after which the other is out of reach.
import { checkpoint } from '../../core/checkpoint';
import type { Edges } from '../paths';
import type { Search } from '../search';
import { stepsTo } from '../trails';

export interface Parting {
  /** Two outcomes, by their places in the list. */
  outcomes: [number, number];
  /** For each, the step of its trace after which the other is out of reach, from 1. */
  steps: [number, number];
}

const MOST_OUTCOMES = 6;

/** For each state, a bit for each of these final states that it leads to. */
function finalsInReach(
  { states, firstEdge, targets }: Edges,
  finals: readonly number[],
): Int32Array {
  const reach = new Int32Array(states);
  finals.forEach((state, i) => (reach[state] = 1 << i));
  // Most edges lead to a later state, so a pass or two from the end settles all.
  for (let hasGrown = true; hasGrown;) {
    checkpoint(states);
    hasGrown = false;
    for (let state = states - 1; state >= 0; state--) {
      const known = reach[state];
      for (let edge = firstEdge[state]; edge < firstEdge[state + 1]; edge++)
        reach[state] |= reach[targets[edge]];
      hasGrown ||= reach[state] !== known;
    }
  }
  return reach;
}

/** For a search that has covered everything. */
export function partingsIn(search: Search): Parting[] {
  const finals = search.finals.slice(0, MOST_OUTCOMES);
  if (finals.length < 2) return [];
  const reach = finalsInReach(search.edges, finals);
  const stepThatLoses = (own: number, other: number): number =>
    stepsTo(search.visit(finals[own])).findIndex(({ to }) => !(reach[to.state] & (1 << other))) + 1;
  return [...finals.keys()].slice(1).map((other) => ({
    outcomes: [0, other],
    steps: [stepThatLoses(0, other), stepThatLoses(other, 0)],
  }));
}
