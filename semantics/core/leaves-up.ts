/**
 * For a recursion that keeps its results on the nodes, and has gone as deep as the stack allows: visits
 * all that is below `root` and not done, each node after its parts, so that the recursion then stops at once.
 */
export function fillFromLeaves<T>(
  root: T,
  waitingParts: (node: T) => readonly T[],
  visit: (node: T) => unknown,
): void {
  const stack = [root];
  while (stack.length > 0) {
    const node = stack[stack.length - 1];
    const waiting = waitingParts(node);
    for (const part of waiting) stack.push(part);
    if (waiting.length === 0 && stack.pop() !== root) visit(node);
  }
}
