import type { Derivation } from '../../kernel/derivation';
import type { CompiledRule } from '../../kernel/rules/compile';
import type { Bindings } from '../../kernel/rules/pattern';
import type { Term } from '../../kernel/terms/term';

/** One way in which a judgment holds of a term: for a reduction, one step. */
export interface Consequence {
  /** The rule at the heart of it. */
  readonly rule: CompiledRule;
  readonly bindings: Bindings;
  readonly outputs: readonly Term[];
  /** The parts that the rule is about, where there is a normal form. */
  readonly consumed?: readonly Term[];
  /** The whole tree. With `target`, it ends in that term, which must be congruent to the output. */
  derivation(target?: Term): Derivation;
}

/** A judgment about one term, up to whatever congruence the rules define. */
export interface Relation {
  consequences(term: Term): Consequence[];
}

export interface Equivalence {
  /** Equal exactly for congruent terms. With `asState`, also up to what states ignore. */
  key(term: Term, asState: boolean): string;
  derivation(left: Term, right: Term): Derivation | undefined;
}

/** The subterms that a rule found inside its contexts. */
export function fociOf(bindings: Bindings): Term[] {
  return bindings.flatMap((value) => (value?.kind === 'context' ? value.args : []));
}
