// What execution.ts needs of a run, which soup-run.ts and term-run.ts each provide.
import type { Bindings } from '../core/rules/pattern';
import type { CompiledRule } from '../core/rules/rule';
import type { Term } from '../core/terms/term';

/** Picks among the steps that are enabled: at random, or as a schedule says. */
export interface Chooser {
  /** A number below `bound`, the same until `advance` is called. */
  peek(bound: number): number;
  /** So many steps have been taken. */
  advance(times: number): void;
}

/** What a step did. */
export interface Detail {
  /** Of the rule that has the contexts. Empty for a step that only rewrites a term in its context, unless its rule explains itself. */
  readonly bindings: Bindings;
  /** The same for the rule that names the step, which may be one further in. */
  readonly values: Bindings;
  /** In a calculus of processes: the parts it consumed, and what each of them became. */
  readonly consumed?: readonly Term[];
  readonly produced?: readonly Term[];
  readonly label?: Term;
}

export const NO_DETAIL: Detail = { bindings: [], values: [] };

/** A configuration that is changed in place. */
export interface Run {
  readonly mayHaveMissed: boolean;
  snapshot(): () => Term;
  /**
   * Picks an enabled step, which the next `take` or `takeInDetail` takes. It may first take up to `most`
   * steps that leave no choice and do not explain themselves, and then tells `onSteps` how many.
   */
  choose(
    chooser: Chooser,
    most?: number,
    onSteps?: (count: number) => void,
  ): CompiledRule | undefined;
  take(): void;
  takeInDetail(): Detail;
}
