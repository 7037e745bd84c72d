// Hash consing for cyclic terms, which stand for regular infinite trees. Two terms with the same
// infinite unfolding are one object, so the solutions of X = a → X and of Y = a → (a → Y) are
// identical, and equality and matching need no special case for cycles.
//
// The input is a draft: a strongly connected graph, whose arguments are its own nodes or terms that
// are interned or shared already. Each node is hashed by the first few levels of its unfolding, and the draft
// is compared with the known cyclic terms of the same hash. If none is bisimilar to it, it is
// minimised by partition refinement, as an automaton is, and its classes become new terms.
import { checkpoint } from '../checkpoint';
import { present } from '../errors';
import { memoize } from '../memoize';
import {
  type CycleNode,
  identityOf,
  internCycle,
  isInfinite,
  shelfOfCycle,
  type Term,
} from './term';

/** The nodes of a graph in which each leads to every other. */
export type CycleDraft = readonly Omit<CycleNode, 'hash'>[];

/** How many levels of an unfolding its hash depends on. */
const DEPTH = 4;

function labelsIn(like: Term): readonly Term[] {
  return like.kind === 'row' ? like.labels : [];
}

/** Nodes with one unfolding get one hash, however they are shared. */
function hashesOf(draft: CycleDraft): number[] {
  const memos = Array.from({ length: DEPTH + 1 }, () => new Map<Term | number, number>());
  const hashOf = (part: Term | number, depth: number): number => {
    if (typeof part !== 'number' && !isInfinite(part)) return part.hash;
    return memoize(memos[depth], part, () => {
      const { like, args } =
        typeof part === 'number' ? draft[part] : { like: part, args: part.args };
      const inner = depth > 0 ? args.map((arg) => hashOf(arg, depth - 1)) : [];
      return [...labelsIn(like).map(({ hash }) => hash), ...inner].reduce(
        (sum, hash) => (Math.imul(sum, 0x2f0b4c47) + hash) >> 2,
        like.op.id,
      );
    });
  };
  return draft.map((_, i) => hashOf(i, DEPTH));
}

/** The term for each node, if the node `start` has the same unfolding as `candidate`. */
function bisimulation(
  draft: CycleDraft,
  start: number,
  candidate: Term,
): Map<number, Term> | undefined {
  const terms = new Map([[start, candidate]]);
  for (const [index, term] of terms) {
    checkpoint();
    const { like, args } = draft[index];
    if (like.op !== term.op || args.length !== term.args.length) return undefined;
    if (labelsIn(like).some((label, i) => label !== labelsIn(term)[i])) return undefined;
    for (const [i, arg] of args.entries())
      if (
        (typeof arg === 'number' ? memoize(terms, arg, () => term.args[i]) : arg) !== term.args[i]
      )
        return undefined;
  }
  return terms;
}

/** Numbers the nodes so that those with one unfolding share a number. A class is split until it is stable. */
function classesOf(draft: CycleDraft): number[] {
  const classes = draft.map(() => 0);
  const sizes = [draft.length];
  const users = draft.map((): number[] => []);
  for (const [i, { args }] of draft.entries())
    for (const arg of args) if (typeof arg === 'number') users[arg].push(i);
  const signature = ({ like, args }: CycleDraft[number]): string =>
    [
      like.op.id,
      ...labelsIn(like).map(({ id }) => id),
      ...args.map((arg) => (typeof arg === 'number' ? -classes[arg] : identityOf(arg))),
    ].join();

  for (let changed = new Set(draft.keys()); changed.size > 0;) {
    checkpoint(changed.size);
    const splits = new Map<number, Map<string, number[]>>();
    for (const i of changed)
      memoize(
        memoize(splits, classes[i], () => new Map<string, number[]>()),
        signature(draft[i]),
        () => [],
      ).push(i);
    changed = new Set();
    for (const [old, bySignature] of splits) {
      const parts = [...bySignature.values()].sort((a, b) => b.length - a.length);
      // Members whose successors did not move keep the number, or failing them the largest part.
      if (parts.reduce((total, { length }) => total + length, 0) === sizes[old]) parts.shift();
      for (const part of parts) {
        sizes[old] -= part.length;
        for (const i of part) {
          classes[i] = sizes.length;
          for (const user of users[i]) changed.add(user);
        }
        sizes.push(part.length);
      }
    }
  }
  return classes;
}

/** The term for each node of a draft. */
export function cyclicTerms(draft: CycleDraft): Term[] {
  const hashes = hashesOf(draft);
  const known = shelfOfCycle(draft).cycles;
  const alike = (i: number): Term[] => known.get(hashes[i]) ?? [];
  const rarest = hashes.reduce(
    (best, _, i) => (alike(i).length < alike(best).length ? i : best),
    0,
  );
  for (const candidate of alike(rarest)) {
    const terms = bisimulation(draft, rarest, candidate);
    if (terms) return draft.map((_, i) => present(terms.get(i)));
  }
  const classes = classesOf(draft);
  const nodes: CycleNode[] = [];
  for (const [i, { like, args }] of draft.entries())
    nodes[classes[i]] ??= {
      like,
      hash: hashes[i],
      args: args.map((arg) => (typeof arg === 'number' ? classes[arg] : arg)),
    };
  const terms = internCycle(nodes);
  for (const [i, term] of terms.entries()) memoize(known, nodes[i].hash, () => []).push(term);
  return classes.map((number) => terms[number]);
}
