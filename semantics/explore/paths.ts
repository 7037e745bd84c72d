// Counts the interleavings of a program, which are the maximal paths in its graph of states. It
// visits the states in reverse topological order: a final state has one path, and any other the sum
// over its successors. Counts can be huge, so instead of keeping a bigint for each state it makes
// one pass over the graph for each digit, in a large base.
import { checkpoint } from '../core/checkpoint';

/** The successors of state `s` are `targets` from `firstEdge[s]` up to `firstEdge[s + 1]`. */
export interface Edges {
  readonly states: number;
  readonly firstEdge: Uint32Array;
  readonly targets: Int32Array;
}

/** The states with each before its successors, or undefined if there is a cycle. */
function inOrder({ states, firstEdge, targets }: Edges): Int32Array | undefined {
  let forward = true;
  for (let state = 0; state < states; state++)
    for (let edge = firstEdge[state]; edge < firstEdge[state + 1]; edge++)
      forward &&= targets[edge] > state;
  if (forward) return new Int32Array(states).map((_, state) => state);
  const waiting = new Int32Array(states);
  for (let edge = 0; edge < firstEdge[states]; edge++) waiting[targets[edge]]++;
  const queue = new Int32Array(states);
  let queued = waiting[0] === 0 ? 1 : 0;
  for (let next = 0; next < queued; next++) {
    const state = queue[next];
    for (let edge = firstEdge[state]; edge < firstEdge[state + 1]; edge++)
      if (--waiting[targets[edge]] === 0) queue[queued++] = targets[edge];
  }
  return queued === states ? queue : undefined;
}

/** Works out one digit of every state's count, the carries being those of the last. True if any is left. */
function nextDigit(
  { states, firstEdge, targets }: Edges,
  order: Int32Array,
  base: number,
  digits: Float64Array,
  carries: Int32Array,
): boolean {
  checkpoint(states);
  let carried = false;
  for (let k = states - 1; k >= 0; k--) {
    const state = order[k];
    let sum = carries[state];
    for (let edge = firstEdge[state], end = firstEdge[state + 1]; edge < end; edge++)
      sum += digits[targets[edge]];
    const carry = Math.floor(sum / base);
    digits[state] = sum - carry * base;
    carries[state] = carry;
    carried ||= carry > 0;
  }
  return carried;
}

/** The number of maximal paths from state 0, which reaches all the others; undefined if there is a cycle. */
export function countPaths(edges: Edges): bigint | undefined {
  const { states, firstEdge } = edges;
  const order = inOrder(edges);
  if (order === undefined) return undefined;
  const carries = new Int32Array(states);
  let widest = 1;
  for (let state = 0; state < states; state++) {
    const successors = firstEdge[state + 1] - firstEdge[state];
    if (successors === 0) carries[state] = 1;
    if (successors > widest) widest = successors;
  }
  // The base is as large as lets a double hold the sum over a state's successors exactly.
  const bits = 20 + Math.clz32(widest);
  const digits = new Float64Array(states);
  let total = 0n;
  for (let shift = 0n, more = true; more; shift += BigInt(bits)) {
    more = nextDigit(edges, order, 2 ** bits, digits, carries);
    total += BigInt(digits[0]) << shift;
  }
  return total;
}
