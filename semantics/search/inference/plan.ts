// Turns sketches whose constraints have been solved into plans, which tell the prover the rule and
// the types for each subterm. The subsumption rule is inserted wherever a subterm's own type
// differs from the one that is wanted of it.
import { present } from '../../core/errors';
import type { JudgmentInfo } from '../../core/grammar';
import { memoize } from '../../core/memoize';
import { slotOf } from '../../core/rules/pattern';
import { equal } from '../../core/terms/equality';
import type { Term } from '../../core/terms/term';
import type { Task } from '../../core/trampoline';
import { type Plan, planKey } from '../../engine/goals';
import type { Prover } from '../../engine/prover';
import { outline } from './outline';
import { type SettledSketches, subsumptionRule, type Use } from './sketch';
import type { TypeUnifier } from './unknowns';

/** Plans that depend only on the types of free names are kept in `settled`, for later inferences. */
export class Planner {
  constructor(
    private readonly prover: Prover,
    private readonly unifier: TypeUnifier,
    private readonly settled: SettledSketches | undefined,
  ) {}

  *plan(judgment: JudgmentInfo, { sketch, wanted }: Use): Task<Plan | undefined> {
    if (sketch === undefined) return undefined;
    const { rule } = sketch;
    const own = sketch.type && this.unifier.resolve(sketch.type);
    const asked = wanted && this.unifier.resolve(wanted);
    const plan: Plan = sketch.plan ?? {
      rule,
      type: own,
      preset: sketch.instance?.solution(outline(rule).inferred) ?? [],
      premises: new Map(),
    };
    for (const [key, use] of sketch.premises) {
      const inner = yield this.plan(use.sketch?.rule.judgment ?? judgment, use);
      plan.premises.set(key, inner ?? null);
    }
    if (sketch.settled && this.settled) {
      const { subject, key } = sketch.settled;
      const finished = { rule, type: own, premises: new Map<string, Use>(), plan };
      memoize(this.settled, subject, () => new Map()).set(key, finished);
    }
    const subsumption =
      asked && !(own && equal(own, asked)) ? subsumptionRule(this.prover, judgment) : undefined;
    const premise = subsumption?.premises.find((other) => other.judgment === judgment);
    if (!subsumption || !premise) return plan;
    const preset = new Array<Term | undefined>(subsumption.metavariables.length);
    preset[present(slotOf(subsumption.conclusion[2]))] = asked;
    return {
      rule: subsumption,
      type: asked,
      preset,
      premises: new Map([[planKey(premise, undefined), plan]]),
    };
  }
}
