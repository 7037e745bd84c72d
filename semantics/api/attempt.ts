import { left, right, type Either } from 'fp-ts/lib/Either.js';
import { problemOf, type Problem } from '../kernel/input/problem';

function problemOrFault(error: unknown): Problem {
  try {
    return problemOf(error);
  } catch {
    const what = error instanceof Error ? (error.stack ?? error.message) : typeof error;
    return {
      kind: 'limit',
      code: 'fault',
      message: `there is no answer, because of a fault in ggv or in a value that it was given: ${what}`,
    };
  }
}

/** Turns whatever the inner layers throw into the value that the library returns. */
export function attempt<T>(work: () => T): Either<Problem, T> {
  try {
    return right(work());
  } catch (error) {
    return left(problemOrFault(error));
  }
}
