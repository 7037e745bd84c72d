import type { Span } from './terms/term';

/** What is wrong with an input. Code tells errors apart by this, never by their wording. */
export type InputCode =
  | 'usage'
  | 'file'
  | 'encoding'
  | 'json'
  | 'syntax'
  /** The text has the form of no judgment. */
  | 'no-judgment'
  /** The form exists, but not in this dialect. */
  | 'other-dialect'
  | 'name'
  | 'declaration'
  | 'goal'
  | 'tree'
  /** It cannot be read, or is that of another program or other rules. */
  | 'schedule'
  | 'grammar'
  | 'rule';

export type LimitCode =
  | 'too-large'
  /** A proof search reached its limit of goals, or of depth. */
  | 'endless'
  /** A search guessed or left something out, and found nothing. */
  | 'not-known'
  /** The command was interrupted, or memory ran short. */
  | 'stopped'
  /** The library met an exception that it did not expect. */
  | 'fault';

class CodedError<Code> extends Error {
  constructor(
    readonly code: Code,
    message: string,
    readonly span?: Span,
  ) {
    super(message);
  }
}

/** Input that cannot be used: bad syntax, a malformed rule, an unanswerable question. */
export class InputError extends CodedError<InputCode> {}

/** The work stopped before it had an answer. */
export class LimitError extends CodedError<LimitCode> {}

export function hasCode(
  error: unknown,
  code: InputCode | LimitCode,
): error is InputError | LimitError {
  return error instanceof CodedError && error.code === code;
}

/** The bounds that docs/commands.md lists. */
export const limits = {
  statesInDot: 200_000,
  statesInSvg: 1500,
  fileBytes: 16 * 1024 * 1024,
  productions: 500,
  forms: 5_000,
  judgments: 1_000,
  rules: 10_000,
  nesting: 50_000,
  proofDepth: 300_000,
  compiledDepth: 1_000_000,
  proofGoals: 20_000_000,
  plainGoals: 2_000_000,
  suggestedGoals: 200_000,
  repeatedAnswers: 2_000,
  splits: 4_096,
  treeNodes: 1_000_000,
  treeDepth: 1_000,
  certificateNodes: 1_000_000,
  certificateBytes: 256 * 1024 * 1024,
  printedNodes: 5_000_000,
  printedInTree: 40_000_000,
  printedInAll: 200_000_000,
  arrangements: 20_000,
  derivedProcesses: 500,
  steps: 20_000_000,
  states: 20_000_000,
};

/** Narrows away `undefined` where the surrounding code has ruled it out. */
export function present<T>(value: T | undefined | null, what = 'a value'): T {
  if (value === undefined || value === null) throw new Error(`expected ${what}`);
  return value;
}

/** The same error, with advice on a line of its own. */
export function advised(error: InputError, advice: string, span = error.span): InputError {
  return new InputError(error.code, `${error.message}\n${advice}`, span);
}
