// What a search is asked and what it gives back: goals, answers, failures and incompleteness.
import type { Derivation } from '../core/derivation';
import { LimitError } from '../core/errors';
import type { JudgmentInfo } from '../core/grammar';
import type { Bindings } from '../core/rules/pattern';
import type { CompiledRule, Premise } from '../core/rules/rule';
import { equal } from '../core/terms/equality';
import { type Span, type Term, textOf } from '../core/terms/term';
import type { NewName } from './new-names';

export interface Goal {
  readonly judgment: JudgmentInfo;
  readonly mode: string;
  /** An output is `_`, or for a guided judgment as much of it as is known. */
  readonly args: readonly Term[];
  /** Only these rules may end the derivation. */
  readonly rules: readonly CompiledRule[] | undefined;
  readonly plan: Plan | undefined;
  /** For a premise: whether its inputs are smaller than those of its conclusion, and whether it is negated. */
  isSmaller: boolean;
  isDenied: boolean;
}

export function goalOf(
  judgment: JudgmentInfo,
  mode: string,
  args: readonly Term[],
  rules?: readonly CompiledRule[],
  plan?: Plan,
): Goal {
  return { judgment, mode, args, rules, plan, isSmaller: false, isDenied: false };
}

export function isSameGoal(a: Goal, b: Goal): boolean {
  return (
    a.judgment === b.judgment &&
    a.mode === b.mode &&
    a.rules === b.rules &&
    a.args.every((arg, i) => equal(arg, b.args[i]))
  );
}

/** What was decided beforehand for one node of a derivation: its rule and its types. */
export interface Plan {
  readonly rule: CompiledRule;
  readonly preset: Bindings;
  /** The type that it concludes. */
  readonly type: Term | undefined;
  /** Null where no rule fits the subject of a premise. */
  readonly premises: Map<string, Plan | null>;
}

/** The key of a premise in `Plan.premises`. A premise for each of several labels has one for each. */
export function planKey({ place }: Premise, label: Term | undefined): string {
  return `${place} ${label ? textOf(label) : ''}`;
}

/** The rule at the root of a derivation, and those inside it that name its step. */
export interface Applied {
  readonly rule: CompiledRule;
  /** The answer by which a premise computed a term: the step inside a context, say. */
  readonly inner: Applied | undefined;
  /** Compiled code keeps them only for a rule that has words of its own. */
  readonly bindings: Bindings;
}

export interface Answer extends Applied {
  readonly args: readonly Term[];
  readonly tree: Derivation | undefined;
  /** The names that it has and its goal lacks, if any. */
  readonly made?: readonly NewName[];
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

/** Why a search may have missed answers. */
export interface Incompleteness {
  /** A `guess` may come right with what the goal suggests; a `gap` was left unsearched. */
  readonly kind: 'guess' | 'gap';
  readonly message: string;
  /** What would settle it, if not a tree. */
  readonly remedy?: string;
}

export function graver(
  first: Incompleteness | undefined,
  second: Incompleteness | undefined,
): Incompleteness | undefined {
  return first?.kind === 'guess' && second?.kind === 'gap' ? second : (first ?? second);
}

export function notKnown({ message, remedy }: Incompleteness, span?: Span): LimitError {
  const settled = remedy ?? 'a derivation that `verify` accepts would settle it';
  return new LimitError('not-known', `not known: ${message}; ${settled}`, span);
}

/** Every answer is right. They are all the answers only if there is no `incompleteness`. */
export interface Result {
  readonly answers: readonly Answer[];
  readonly failure: Failure | undefined;
  readonly incompleteness: Incompleteness | undefined;
}

/** A computation that asks for the results of goals. */
export type Asking<T> = Generator<Goal, T, Result>;
