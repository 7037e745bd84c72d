// Structural congruence by way of a normal form, the soup of soup.ts. This class overrides the
// plain congruence, which lists every arrangement of a process: equivalence.ts compares two
// processes, and relation.ts finds the steps of one.
//
// Precondition: the standard laws hold, which laws.ts checks once for each theory, and the rules of
// the judgment asked for suit a soup, which relation.ts checks. Otherwise the plain congruence
// takes over, and the obstacle is reported in a note.
import { lazy, memoize } from '../../core/memoize';
import { partsOf } from '../../core/rules/pattern';
import { Congruence, type ClosedAnswers } from '../../engine/congruence/congruence';
import type { Equivalence } from '../../engine/congruence/equivalence';
import type { Closure, Roles } from '../../engine/congruence/roles';
import type { Asking, Goal } from '../../engine/goals';
import type { Prover } from '../../engine/prover';
import type { Theory } from '../../language/theory';
import { type FastProver, type Obstacle, obstacleText } from '../prover';
import { Conversions } from './conversions';
import { NormalEquivalence } from './equivalence';
import { type ExtraAxioms, Laws } from './laws';
import type { Redexes } from './redexes';
import { NormalRelation } from './relation';
import { Reordering } from './reordering';
import type { Soups } from './soup';

const examined = new WeakMap<Theory, ExtraAxioms | Obstacle>();

export class FastCongruence extends Congruence {
  readonly reordering: Reordering;
  private readonly relations = new Map<Closure, NormalRelation | Obstacle>();
  private readonly laws = lazy(() =>
    memoize(examined, this.roles.theory, () => new Laws(this, this.prover).examine()),
  );
  private readonly normal = lazy(() => {
    const laws = this.laws();
    if ('why' in laws) return undefined;
    const conversions = new Conversions(this, this.prover, laws);
    return { conversions, equivalence: new NormalEquivalence(this, conversions) };
  });

  constructor(
    roles: Roles,
    readonly soups: Soups,
    protected override readonly prover: FastProver,
    tracer: Prover,
    budget?: number,
  ) {
    super(roles, prover, tracer, budget);
    this.reordering = new Reordering(this.proofs, soups);
    for (const { op, rule } of roles.liftings)
      if (op.hint >= 0 && partsOf(rule.conclusion[0])[op.hint].kind === 'meta')
        soups.keepingHints.add(op);
  }

  override get equivalence(): Equivalence {
    const normal = this.normal();
    if (normal) return normal.equivalence;
    this.stepAside(this.laws() as Obstacle);
    return super.equivalence;
  }

  /** The rules of a judgment over soups, if steps need no axiom beyond the dropping of binders. */
  redexes(closure: Closure): Redexes | Obstacle | undefined {
    const redexes = this.relation(closure)?.redexes;
    const { rewrites = [], unfoldings = [] } = this.normal()?.conversions.extras ?? {};
    const [extra] = [...rewrites, ...unfoldings];
    return redexes && extra
      ? { rule: extra.rule, why: 'must be applied after every step' }
      : redexes;
  }

  override *find(closure: Closure, goal: Goal): Asking<ClosedAnswers> {
    return this.relation(closure)?.find(goal.args[0]) ?? (yield* super.find(closure, goal));
  }

  private relation(closure: Closure): NormalRelation | undefined {
    const relation = memoize(this.relations, closure, () => {
      const normal = this.normal();
      return normal
        ? NormalRelation.of(closure, this, normal.conversions, this.prover, this.tracer)
        : (this.laws() as Obstacle);
    });
    return relation instanceof NormalRelation ? relation : this.stepAside(relation);
  }

  private stepAside(obstacle: Obstacle): undefined {
    this.arrangements().cause ??= obstacleText(obstacle);
    this.prover.options.onSlowPath(
      obstacle,
      'the arrangements of each process are listed one by one',
    );
  }
}
