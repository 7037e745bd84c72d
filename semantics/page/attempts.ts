import { setMonitor, Stopped } from '../core/checkpoint';
import { problemOf } from '../language/input/problem';

/** In seconds. Rules that are half written may never answer, and the page must stay usable. */
const PATIENCE = 10;

let limit: { deadline: number; seconds: number } | undefined;

setMonitor(() => {
  if (limit && performance.now() > limit.deadline)
    throw new Stopped(`not known: the page gave up after ${limit.seconds} s`);
});

/** The result of `work`, or the refusal that it met. */
export function tried<T>(work: () => T, seconds = PATIENCE): T | Error {
  const outer = limit;
  limit = { deadline: performance.now() + 1000 * seconds, seconds };
  try {
    return work();
  } catch (error) {
    problemOf(error);
    return error as Error;
  } finally {
    limit = outer;
  }
}
