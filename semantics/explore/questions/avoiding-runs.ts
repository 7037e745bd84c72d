// Looks for a run that stays among some of the states that a search has found: one that ends there,
// or else one that goes round a loop. All the other states are taken as one, which leads nowhere.
import { checkpoint } from '../../core/checkpoint';
import { circuitsIn } from '../loops';
import type { Edges } from '../paths';

export interface AvoidingRun {
  /** From the start. */
  readonly path: readonly number[];
  /** For a loop: its states, from the last of the path on. */
  readonly cycle?: readonly number[];
  /** Whether no step leads from the loop to a state that is avoided, or not yet expanded. */
  readonly isClosed?: boolean;
}

export interface Region {
  /** The nearest first. */
  readonly states: readonly number[];
  run(isFinal: (state: number) => boolean): AvoidingRun | undefined;
}

/** The states that the start leads to by way of those that are allowed. */
export function regionOf(all: Edges, isAllowed: (state: number) => boolean): Region {
  const states = isAllowed(0) ? [0] : [];
  const numbers = new Int32Array(all.states).fill(-1).fill(0, 0, 1);
  const parents = new Int32Array(all.states);
  const firstEdge = new Uint32Array(all.states + 2);
  const targets = new Int32Array(all.firstEdge[all.states]);
  let count = 0;
  for (let own = 0; own < states.length; own++) {
    checkpoint();
    for (let edge = all.firstEdge[states[own]]; edge < all.firstEdge[states[own] + 1]; edge++) {
      const next = all.targets[edge];
      if (numbers[next] < 0 && isAllowed(next))
        parents[(numbers[next] = states.push(next) - 1)] = own;
      targets[count++] = numbers[next];
    }
    firstEdge[own + 1] = count;
  }
  const outside = states.length;
  firstEdge[outside + 1] = count;
  for (let edge = 0; edge < count; edge++) if (targets[edge] < 0) targets[edge] = outside;
  const pathTo = (goal: number): number[] => {
    const path = [states[goal]];
    for (let own = goal; own > 0;) path.push(states[(own = parents[own])]);
    return path.reverse();
  };
  return {
    states,
    run(isFinal): AvoidingRun | undefined {
      const final = states.findIndex(isFinal);
      if (final >= 0) return { path: pathTo(final) };
      const edges = { states: outside + 1, firstEdge, targets };
      const circuit = mayHaveCycle(edges) ? circuitsIn(edges, 1).circuits.at(0) : undefined;
      return (
        circuit && {
          path: pathTo(circuit.cycle[0]),
          cycle: circuit.cycle.map((own) => states[own]),
          isClosed: circuit.isClosed,
        }
      );
    },
  };
}

/** Every cycle has an edge that does not lead to a later state. */
function mayHaveCycle({ states, firstEdge, targets }: Edges): boolean {
  for (let state = 0; state < states; state++)
    for (let edge = firstEdge[state]; edge < firstEdge[state + 1]; edge++)
      if (targets[edge] <= state) return true;
  return false;
}
