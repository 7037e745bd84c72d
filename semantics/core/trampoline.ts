import { checkpoint } from './checkpoint';

/** A recursive function as a generator: it yields the calls it would make. */
export type Task<T> = Generator<Task<T>, T, T>;

/** Runs a task on the heap, so that its depth is not bounded by the JavaScript stack. */
export function trampoline<T>(root: Task<T>): T {
  const stack = [root];
  let step = root.next();
  for (;;) {
    if (!step.done) {
      checkpoint();
      stack.push(step.value);
      step = step.value.next();
      continue;
    }
    stack.pop();
    if (stack.length === 0) return step.value;
    step = stack[stack.length - 1].next(step.value);
  }
}
