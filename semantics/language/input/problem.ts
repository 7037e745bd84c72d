import { Stopped } from '../../core/checkpoint';
import { InputError, LimitError, type InputCode, type LimitCode } from '../../core/errors';
import type { Span } from '../../core/terms/term';
import { locate, type Location, type Source } from './source';
import { warningAbout } from './warnings';

/** Why there is no result: unusable input, an ill-typed program, or a limit that came first. */
export interface Problem extends Partial<Location> {
  kind: 'input' | 'type' | 'limit';
  /** A finer reason, which stays the same when the message is reworded. ggv always gives one. */
  code?: InputCode | LimitCode | 'ill-typed';
  message: string;
  /** For a type error: the rule and the premise that failed. */
  rule?: string;
  premise?: string;
  /** Other places that matter, such as the first use of a variable that is used twice. */
  related?: (Location & { message: string })[];
}

export interface Remark {
  readonly message: string;
  readonly span: Span | undefined;
}

export class IllTyped extends Error {
  constructor(
    message: string,
    readonly span: Span | undefined,
    readonly rule?: string,
    readonly premise?: string,
    readonly related: readonly Remark[] = [],
  ) {
    super(message);
  }
}

/** A problem whose place is already known. */
export class Located extends Error {
  constructor(readonly problem: Problem) {
    super(problem.message);
  }
}

/** Rethrows whatever is a fault of ours and not of the input. */
export function problemOf(error: unknown, source?: Source): Problem {
  if (error instanceof Located) return error.problem;
  const place = (span: Span | undefined): Partial<Location> =>
    source && span ? locate(source, span) : source ? { file: source.name } : {};
  if (error instanceof InputError)
    return { kind: 'input', code: error.code, message: error.message, ...place(error.span) };
  if (error instanceof LimitError)
    return { kind: 'limit', code: error.code, message: error.message, ...place(error.span) };
  if (error instanceof Stopped)
    return { kind: 'limit', code: 'stopped', message: error.message, ...place(undefined) };
  if (error instanceof RangeError)
    return {
      kind: 'limit',
      code: 'too-large',
      message: `the input is too large for this machine (${error.message})`,
      ...place(undefined),
    };
  if (!(error instanceof IllTyped)) throw error;
  const related = error.related.flatMap(({ message, span }) =>
    source && span ? [{ message, ...locate(source, span) }] : [],
  );
  return {
    kind: 'type',
    code: 'ill-typed',
    message: error.message,
    ...place(error.span),
    rule: error.rule,
    premise: error.premise,
    related,
  };
}

/** Runs `work`, and places any problem with it in `source`. */
export function inSource<T>(source: Source, work: () => T): T {
  try {
    return warningAbout(source.name, work);
  } catch (error) {
    throw new Located(problemOf(error, source));
  }
}
