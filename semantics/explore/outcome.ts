// How a run ends, in the form that the JSON and the library have for every calculus.
import type { Location } from '../language/input/source';
import type { OUTCOME_KINDS } from '../language/roles/outcome';
import type { Account } from './story/account';

export type OutcomeKind = (typeof OUTCOME_KINDS)[number];

/** Something about a final state that a person would want to know, and where to look. */
export interface Explanation {
  message: string;
  rule?: string;
  places: (Location & { message: string; label?: string })[];
}

export interface Outcome {
  kind: OutcomeKind;
  /** The finished threads other than `<()>`; in a calculus of your own, the value. */
  values: string[];
  /** The labels of each `blame`. */
  blames: string[][];
  explanations: Explanation[];
  /** The final configuration. */
  state: string;
}

/** A way to go on for ever: `trace` leads to `state`, and `cycle` from there back to it. Its schedule goes round once. */
export interface Loop extends Account {
  trace: string[];
  cycle: string[];
  /** Where steps have labels: those of `trace`, then those of `cycle`. */
  labels?: string[];
  state: string;
  /** Whether some schedule still leaves it. */
  canBeLeft: boolean;
  /** The blames on the way in, and the threads that can never step again. */
  explanations: Explanation[];
}

export function isSuccess({ kind }: Outcome): boolean {
  return kind === 'value' || kind === 'normal-form';
}

/** For a calculus that has no blame. */
export function plainOutcome({
  kind,
  values,
  explanations,
  state,
}: Omit<Outcome, 'blames'>): Outcome {
  return { kind, values, blames: [], explanations, state };
}
