// Turns what a search found into nodes and edges for drawing.
import type { Term } from '../core/terms/term';
import type { Exploration } from './exploration';
import type { Machine } from './machine';
import type { Outcome } from './outcome';

export interface GraphNode {
  readonly id: number;
  /** For printing. */
  readonly term: () => Term;
  /** For a final state. */
  readonly outcome: Outcome | undefined;
  readonly isError: boolean;
  /** It has successors that the graph does not show. */
  readonly isCut: boolean;
  /** For a question. */
  readonly meets: boolean;
  readonly isOnWitness: boolean;
}

export interface GraphEdge {
  readonly from: number;
  readonly to: number;
  /** More than one where a chain of forced steps is folded. */
  readonly rules: readonly string[];
  /** Of each of those steps, if steps have labels. */
  readonly labels: readonly Term[];
  /** The state that the first step reaches. */
  readonly next: number;
  readonly isOnWitness: boolean;
}

/** What a question has found out about the states. */
export interface GraphMarks {
  meets(state: number): boolean;
  readonly run:
    { readonly path: readonly number[]; readonly cycle?: readonly number[] } | undefined;
}

export interface Graph {
  readonly nodes: readonly GraphNode[];
  readonly edges: readonly GraphEdge[];
  readonly partsOf: Machine['partsOf'];
}

/** Those of the witness, and for a loop once round. */
export function statesAlong(marks: GraphMarks | undefined): readonly number[] {
  const { path = [], cycle } = marks?.run ?? {};
  return cycle ? [...path, ...cycle.slice(1), cycle[0]] : path;
}

/** The first `most` states of a search that kept its graph. `fold` joins chains of forced steps, but for any that changes a mark. */
export function graphOf(
  exploration: Exploration,
  fold: boolean,
  most = Infinity,
  marks?: GraphMarks,
): Graph {
  const { search } = exploration;
  const count = Math.min(most, search.states);
  const [finals, errors] = [new Set(search.finals), new Set(search.errors)];
  const out = Array.from({ length: count }, (_, id) =>
    search.edgesFrom(id).filter(({ target }) => target < count),
  );
  const incoming = new Int32Array(count);
  for (const { target } of out.flat()) incoming[target]++;
  const isCut = (id: number): boolean =>
    !finals.has(id) &&
    (id >= search.expanded - Number(search.stopped !== undefined) ||
      out[id].length < search.edgesFrom(id).length);
  const meets = (id: number): boolean => marks?.meets(id) === true;
  const witness = statesAlong(marks);
  const [onWitness, steps] = [
    new Set(witness),
    new Set(witness.map((id, i) => `${witness[i - 1]} ${id}`)),
  ];
  const hidden = (id: number): boolean =>
    fold &&
    id > 0 &&
    incoming[id] === 1 &&
    out[id].length === 1 &&
    !errors.has(id) &&
    !isCut(id) &&
    id !== witness.at(-1) &&
    meets(id) === meets(search.parentOf(id));

  const shown = out.map((_, id) => id).filter((id) => !hidden(id));
  const edges = shown.flatMap((from) =>
    out[from].map((first): GraphEdge => {
      const chain = [first];
      let to = first.target;
      for (; hidden(to); to = out[to][0].target) chain.push(out[to][0]);
      return {
        from,
        to,
        rules: chain.map(({ rule }) => rule),
        labels: chain.flatMap(({ label }) => label ?? []),
        next: first.target,
        isOnWitness: steps.has(`${from} ${first.target}`),
      };
    }),
  );
  const nodes = shown.map((id) => ({
    id,
    term: () => exploration.machine.shown(search.visit(id).term()),
    outcome: finals.has(id) ? exploration.outcome(id) : undefined,
    isError: errors.has(id),
    isCut: isCut(id),
    meets: meets(id),
    isOnWitness: onWitness.has(id),
  }));
  return { nodes, edges, partsOf: (state) => exploration.machine.partsOf(state) };
}
