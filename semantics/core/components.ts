// Strongly connected components, by Tarjan's algorithm. It keeps its own stack, so a long path
// cannot overflow that of JavaScript.
import { checkpoint } from './checkpoint';

/** A graph whose nodes are the numbers below `count`. */
export interface Digraph {
  readonly count: number;
  degree(node: number): number;
  successor(node: number, index: number): number;
}

/** For each node, the number of its strongly connected component. No edge leads to a higher number. */
export function componentsOf(graph: Digraph): Int32Array {
  const { count } = graph;
  const component = new Int32Array(count).fill(-1);
  const [preorder, lowlink, tried] = [0, 1, 2].map(() => new Int32Array(count));
  const [path, waiting]: number[][] = [[], []];
  let [visits, components] = [0, 0];
  const enter = (node: number): void => {
    checkpoint();
    preorder[node] = lowlink[node] = ++visits;
    path.push(node);
    waiting.push(node);
  };
  for (let root = 0; root < count; root++) {
    if (preorder[root] === 0) enter(root);
    while (path.length > 0) {
      const node = path[path.length - 1];
      if (tried[node] < graph.degree(node)) {
        const next = graph.successor(node, tried[node]++);
        if (preorder[next] === 0) enter(next);
        else if (component[next] < 0) lowlink[node] = Math.min(lowlink[node], preorder[next]);
        continue;
      }
      path.pop();
      const parent = path.at(-1);
      if (parent !== undefined) lowlink[parent] = Math.min(lowlink[parent], lowlink[node]);
      if (lowlink[node] < preorder[node]) continue;
      while (component[node] < 0) component[waiting.pop() as number] = components;
      components++;
    }
  }
  return component;
}

/** The components of some items, each after those that it leads to. Other successors are ignored. */
export function groupsOf<T>(
  items: readonly T[],
  successors: (item: T) => readonly T[],
): { members: T[]; isCycle: boolean }[] {
  const numbers = new Map(items.map((item, i) => [item, i]));
  const edges = items.map((item) => successors(item).flatMap((next) => numbers.get(next) ?? []));
  const component = componentsOf({
    count: items.length,
    degree: (node) => edges[node].length,
    successor: (node, i) => edges[node][i],
  });
  const groups: { members: T[]; isCycle: boolean }[] = [];
  for (const [i, item] of items.entries()) {
    const group = (groups[component[i]] ??= { members: [], isCycle: false });
    group.members.push(item);
    group.isCycle ||= edges[i].some((next) => component[next] === component[i]);
  }
  return groups;
}
