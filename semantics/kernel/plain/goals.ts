import type { Derivation } from '../derivation';
import type { CompiledRule, Premise } from '../rules/compile';
import type { Bindings } from '../rules/pattern';
import type { JudgmentInfo } from '../syntax/grammar';
import { textOf, type Term } from '../terms/term';

/** What inference decided for one node of a derivation: its rule and its types. */
export interface Plan {
  readonly rule: CompiledRule;
  readonly preset: Bindings;
  /** The type that it concludes. */
  readonly type: Term | undefined;
  /** By `planKey`. */
  readonly premises: Map<string, Plan>;
}

export function planKey(premise: Premise, label: Term | undefined): string {
  return `${premise.index} ${label ? textOf(label) : ''}`;
}

export interface Goal {
  readonly judgment: JudgmentInfo;
  readonly mode: string;
  /** An output is `_`, or for a guided judgment as much of it as is known. */
  readonly args: readonly Term[];
  readonly plan?: Plan;
  /** Only these rules may end the derivation. */
  readonly rules?: readonly CompiledRule[];
}

export interface Answer {
  readonly args: readonly Term[];
  readonly rule: CompiledRule;
  readonly bindings: Bindings;
  readonly tree: Derivation | undefined;
}

/** How far one rule got. */
export interface Attempt {
  readonly rule: CompiledRule;
  readonly bindings: Bindings;
  /** The derivations of the premises that held, if trees are being built. */
  readonly proved: readonly Derivation[];
  readonly progress: number;
  /** Absent if every premise held and the conclusion is undefined. */
  readonly premise?: Premise;
  /** Why the premise has no derivation. */
  readonly cause?: Failure;
  /** What was derived for the premise, where that is not what the rule asks for. */
  readonly derived?: Term;
  /** The map entry at fault, and its uses if it was wanted on both sides of a split. */
  readonly entry?: { readonly name: Term; readonly value: Term; readonly uses: readonly Term[] };
}

export interface Failure {
  readonly goal: Goal;
  /** The attempt that got furthest; absent if no conclusion matched. */
  readonly attempt: Attempt | undefined;
}

export interface Result {
  readonly answers: readonly Answer[];
  readonly failure: Failure | undefined;
}

/** A computation that asks for the results of goals. */
export type Asking<T> = Generator<Goal, T, Result>;
