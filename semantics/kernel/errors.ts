import type { Span } from './terms/term';

/** Input that cannot be used: bad syntax, a malformed rule, an unanswerable question. */
export class InputError extends Error {
  constructor(
    message: string,
    readonly span?: Span,
  ) {
    super(message);
  }
}

/** The work was stopped by a limit before it had an answer. */
export class LimitError extends Error {
  constructor(
    message: string,
    readonly span?: Span,
  ) {
    super(message);
  }
}

/** The bounds that docs/commands.md lists. */
export const limits = {
  fileBytes: 16 * 1024 * 1024,
  nesting: 50_000,
  proofDepth: 300_000,
  proofGoals: 20_000_000,
  treeNodes: 1_000_000,
  treeDepth: 1_000,
  printedNodes: 5_000_000,
  congruenceClass: 20_000,
  derivedProcesses: 500,
  steps: 20_000_000,
  states: 20_000_000,
};

/** Narrows away `undefined` where the surrounding code has ruled it out. */
export function present<T>(value: T | undefined | null, what = 'a value'): T {
  if (value === undefined || value === null) throw new Error(`expected ${what}`);
  return value;
}
