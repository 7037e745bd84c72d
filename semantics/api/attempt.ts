import { left, right, type Either } from 'fp-ts/lib/Either.js';
import { problemOf, type Problem } from '../language/input/problem';

/** Anything can be thrown, even what throws again when it is looked at. */
function described(error: unknown): string {
  try {
    return error instanceof Error ? String(error.stack ?? error.message) : typeof error;
  } catch {
    return typeof error;
  }
}

function problemOrFault(error: unknown): Problem {
  try {
    return problemOf(error);
  } catch {
    return {
      kind: 'limit',
      code: 'fault',
      message: `there is no answer, because of a fault in ggv or in a value that it was given: ${described(error)}`,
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
