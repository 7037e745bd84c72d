// What execution.ts needs of a run, which soup-run.ts and term-run.ts each provide.
import type { Bindings } from '../core/rules/pattern';
import type { CompiledRule } from '../core/rules/rule';
import type { Term } from '../core/terms/term';
import type { Random } from './random';

/** What a step did. */
export interface Detail {
  /** Of the rule that has the contexts. Empty for a step that only rewrites a term in its context, unless its rule explains itself. */
  readonly bindings: Bindings;
  /** The same for the rule that names the step, which may be one further in. */
  readonly values: Bindings;
  /** Where the rules have a normal form: the parts it consumed, and what each of them became. */
  readonly consumed?: readonly Term[];
  readonly produced?: readonly Term[];
  readonly label?: Term;
}

export const NO_DETAIL: Detail = { bindings: [], values: [] };

/** A configuration that is changed in place. */
export interface Run {
  /** Its parts, where the rules have a normal form. */
  readonly parts: readonly Term[];
  readonly mayHaveMissed: boolean;
  snapshot(): () => Term;
  /**
   * Picks an enabled step, which the next `take` or `takeInDetail` takes. It may first take up to `most`
   * steps that leave no choice and do not explain themselves, and then tells `onSteps` how many.
   */
  choose(
    random: Random,
    most?: number,
    onSteps?: (count: number) => void,
  ): CompiledRule | undefined;
  take(): void;
  takeInDetail(): Detail;
}
