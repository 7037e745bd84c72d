// The roles of a calculus, inferred once: what steps, what is typed, and what is a value.
import { InputError } from '../../core/errors';
import type { JudgmentInfo, SortInfo } from '../../core/grammar';
import { memoize } from '../../core/memoize';
import type { Theory } from '../theory';
import { type Reduction, reductionOf } from './reduction';
import { type TypingRole, typingsOf } from './typing';
import { valueJudgments } from './values';

/** An error says that a role is missing or not clear, and which attribute would settle it. */
export interface CalculusRoles {
  readonly reduction: Reduction | InputError;
  readonly typings: readonly TypingRole[];
  readonly valuesOf: (sort: SortInfo) => readonly JudgmentInfo[] | InputError;
}

const known = new WeakMap<Theory, CalculusRoles>();

export function rolesOf(theory: Theory): CalculusRoles {
  return memoize(known, theory, () => {
    const reduction = reductionOf(theory);
    const values = new Map<SortInfo, JudgmentInfo[] | InputError>();
    return {
      reduction,
      typings: typingsOf(theory, reduction instanceof InputError ? undefined : reduction),
      valuesOf: (sort) => memoize(values, sort, () => valueJudgments(theory, sort)),
    };
  });
}
