// What a step does, up to renaming. moves.ts works that out, and layouts.ts applies it to a state.
import type { CompiledRule } from '../core/rules/rule';

/**
 * What a rule does to the names of a group of parts. A source is twice an index into the group's
 * names, plus one for that name's partner; indices past the end are fresh binders.
 */
export interface Effect {
  readonly id: number;
  /** Pairs of an index and a count: that binder's names may occur so often and no more. */
  readonly exclusive: readonly number[];
  /** The change in the number of binders of each kind. */
  readonly binders: readonly number[];
  readonly fresh: number;
  /** The names of each product. */
  readonly sources: readonly (readonly number[])[];
  /** Whether one part becomes another with the same names in the same slots. */
  readonly keepsNames: boolean;
}

/** What a rule does to a group of parts, up to renaming. */
export interface Move {
  readonly rule: CompiledRule;
  readonly products: readonly number[];
  readonly effect: Effect;
}
