// Memoizes goals up to the congruence. A premise about a part of a process comes up once for each
// arrangement of the whole, so its result is kept until the next outermost goal of this kind.
//
// Precondition: a rule lets the congruence rearrange the judgment's subject. `solve` checks that,
// and otherwise runs the search without keeping anything.
import { present } from '../core/errors';
import { lazy, memoize } from '../core/memoize';
import type { Asking, Goal, Result } from '../engine/goals';
import type { Prover } from '../engine/prover';

export class ClosedGoals {
  private kept: Map<string, [Goal, Result][]> | undefined;

  private readonly keys = lazy(() =>
    present(this.prover.options.congruence)().equivalence.keys({ ignoreOrder: false }),
  );

  constructor(private readonly prover: Prover) {}

  /** `search` is run only if no congruent goal has been solved. */
  *solve(goal: Goal, search: Asking<Result>): Asking<Result> {
    const { prover, kept } = this;
    const congruence = present(prover.options.congruence)();
    const closure = congruence.roles.closureOf(goal.judgment);
    if (!closure?.into) return yield* search;
    if (!prover.isInsideClosedGoal || !kept) {
      this.kept = new Map();
      return yield* search;
    }
    const alike = memoize(kept, this.keys()(goal.args[closure.subject]), () => []);
    for (const [other, result] of alike) {
      const transfer = congruence.transfer(other, goal);
      if (transfer) return { ...result, answers: result.answers.map(transfer) };
    }
    const { unrepeatable } = prover;
    const result = yield* search;
    if (unrepeatable === prover.unrepeatable) alike.push([goal, result]);
    return result;
  }
}
