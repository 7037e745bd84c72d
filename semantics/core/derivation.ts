import { checkpoint } from './checkpoint';
import type { Term } from './terms/term';

/** A derivation tree. Its conclusions are terms whose constructor is a judgment. */
export interface Derivation {
  readonly rule: string;
  readonly conclusion: Term;
  readonly premises: readonly Derivation[];
}

/** Every node, parents first and without recursion. */
export function* nodesOf<Node extends { readonly premises: readonly Node[] }>(
  root: Node,
): Generator<Node> {
  const stack = [root];
  for (let node = stack.pop(); node; node = stack.pop()) {
    checkpoint();
    yield node;
    for (let i = node.premises.length - 1; i >= 0; i--) stack.push(node.premises[i]);
  }
}

/** Rebuilds a tree from the leaves up, without recursion. A shared subtree is visited once. */
export function foldTree<Node extends { readonly premises: readonly Node[] }, Result>(
  root: Node,
  combine: (node: Node, premises: Result[]) => Result,
): Result {
  const done = new Map<Node, Result>();
  const stack = [root];
  while (stack.length > 0) {
    const node = stack[stack.length - 1];
    const waiting = node.premises.filter((premise) => !done.has(premise));
    if (waiting.length > 0) stack.push(...waiting.reverse());
    else if (stack.pop() && !done.has(node))
      done.set(
        node,
        combine(
          node,
          node.premises.map((premise) => done.get(premise) as Result),
        ),
      );
  }
  return done.get(root) as Result;
}

export function mapConclusions(tree: Derivation, change: (conclusion: Term) => Term): Derivation {
  return foldTree<Derivation, Derivation>(tree, ({ rule, conclusion }, premises) => ({
    rule,
    conclusion: change(conclusion),
    premises,
  }));
}

/** Stands in place of a rule for a leaf that repeats the ancestor `distance` nodes above it. */
export function repeatRule(distance: number): string {
  return `Repeat-${distance}`;
}
