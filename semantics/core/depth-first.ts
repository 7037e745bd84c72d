import { checkpoint } from './checkpoint';

/** Every state that is `depth` steps from the start, lazily and without recursion. */
export function* depthFirst<State>(
  start: State,
  depth: number,
  step: (state: State, level: number) => Iterable<State>,
): Generator<State> {
  const stack: Iterator<State>[] = [[start].values()];
  while (stack.length > 0) {
    checkpoint();
    const next = stack[stack.length - 1].next();
    if (next.done) stack.pop();
    else if (stack.length > depth) yield next.value;
    else stack.push(step(next.value, stack.length - 1)[Symbol.iterator]());
  }
}
