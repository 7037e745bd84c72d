import type { Doubt } from '../kernel/plain/goals';
import type { CompiledRule } from '../kernel/rules/compile';
import type { Bindings } from '../kernel/rules/pattern';
import type { JudgmentInfo } from '../kernel/syntax/grammar';
import type { Term } from '../kernel/terms/term';

/** Takes a successor. The vector is only valid during the call. */
export type Sink = (vector: Int32Array, length: number, rule: CompiledRule) => void;

/** A step on a configuration. Its bindings may be left out unless its rule explains itself. */
export interface Followed<Concrete> {
  readonly to: Concrete;
  readonly rule: CompiledRule;
  readonly bindings: Bindings;
}

/**
 * A transition system whose states are integer vectors, equal exactly when the states are.
 * A `Concrete` is a configuration with the names that a user would see.
 */
export interface Space<Concrete = unknown> {
  readonly initial: Int32Array;
  readonly start: Concrete;
  /** Set once some state may have had successors that were not found. */
  readonly doubt: Doubt | undefined;
  /** Gives each successor to `sink`, and says whether the state is an error. */
  expand(vector: Int32Array, length: number, sink: Sink): boolean;
  /** Takes the step from `source` to `target` on a configuration that `source` stands for. */
  follow(from: Concrete, source: Int32Array, target: Int32Array): Followed<Concrete>;
  termOf(configuration: Concrete): Term;
}

/** The judgments that make a transition system. */
export interface TransitionSystem {
  readonly step: JudgmentInfo;
  readonly error?: JudgmentInfo;
}

export function judgmentsOf({ step, error }: TransitionSystem): JudgmentInfo[] {
  return error ? [step, error] : [step];
}
