// The interface that the two ways of deciding the congruence share: listing and normal forms.
import { KeyTable } from '../../core/terms/keys';
import { type Term, textOf } from '../../core/terms/term';
import type { Incompleteness } from '../goals';
import type { Proof } from './proofs';

/** Which terms count as one, beyond those that are congruent. */
export interface KeyOptions {
  /** The arguments that a constructor declares unordered have no order. */
  readonly ignoreOrder: boolean;
  /** The free names that keep their spelling; all, if absent. The others may be renamed. */
  readonly isConstant?: (name: string) => boolean;
}

export interface Comparison {
  /** Present if the terms are congruent. */
  readonly proof?: () => Proof;
  readonly incompleteness?: Incompleteness;
}

export interface Equivalence {
  /** A function whose results are equal exactly for congruent terms. */
  keys(options: KeyOptions): (term: Term) => string;
  /** A function that gives one and the same term for congruent ones. */
  representatives(): (term: Term) => Term;
  compare(left: Term, right: Term): Comparison;
}

/** Keys of terms as they stand, up to renaming. */
export function literalKeys({
  ignoreOrder,
  isConstant = (): boolean => true,
}: KeyOptions): (term: Term) => string {
  const table = new KeyTable(ignoreOrder);
  return (term) =>
    table.abstract(term, (name) => (isConstant(textOf(name)) ? undefined : `:${name.op.id}`)).key;
}
