import { left, right, type Either } from 'fp-ts/lib/Either.js';
import { problemOf, type Problem } from '../kernel/input/problem';
import type { Source } from '../kernel/input/source';

/** Turns what the inner layers throw into the value that the library returns. */
export function attempt<T>(work: () => T, source?: Source): Either<Problem, T> {
  try {
    return right(work());
  } catch (error) {
    return left(problemOf(error, source));
  }
}
