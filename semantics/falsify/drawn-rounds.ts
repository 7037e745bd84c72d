// Inputs that are drawn from the rules and the grammar.
import type { Engine } from '../engine/engine';
import { Random } from '../explore/random';
import { confirm } from '../trees/certificates/own-trees';
import type { Placed } from './drawing/shrinking';
import type { Findings } from './findings';
import type { DrawnStatement, Verdict } from './statement';
import type { Drawer } from './written/drawn';

/** Small inputs come first, and stay frequent. */
export function sizeIn(round: number, random: Random): number {
  const largest = Math.min(24, 2 + Math.floor(Math.sqrt(round)));
  return 1 + random.below(random.chance(50) ? largest : Math.min(largest, 8));
}

export class DrawnRounds {
  drawn = 0;

  constructor(
    private readonly drawer: Drawer,
    readonly statements: readonly DrawnStatement[],
    private readonly findings: Findings,
  ) {}

  /** One input for each part. Each gets the same seed, so that none depends on what else is open. */
  play(round: number, seed: number, engine: Engine): void {
    const { drawer, findings } = this;
    for (const statement of this.statements) {
      const { plan } = statement;
      const isFixed = plan.inputs.length === 0 && round > 1;
      if (isFixed || findings.open([statement]).length === 0) continue;
      const random = new Random(seed);
      const inputs = drawer.inputsFor(plan, random, sizeIn(round, random));
      const test = (terms: Placed[]): Iterable<Verdict> => drawer.verdicts(engine, plan, terms);
      this.drawn++;
      const refutation = findings.count(statement, () => test(inputs));
      if (refutation === undefined) continue;
      const smaller = (terms: Placed[]): Iterable<Placed[]> => drawer.shrinker.smaller(terms);
      const [, smallest] = findings.shrink([inputs, refutation], smaller, test);
      confirm(engine, smallest.holding ?? []);
      findings.record(statement, smallest);
    }
  }
}
