import { calculusOf } from '../../semantics/api/calculi';
import { FIXTURE_SETTING, paperFixtures } from '../../semantics/api/fixtures';
import { type Check, checksOf } from '../../semantics/conform/run';
import { validate } from '../../semantics/engine/engine';
import { Hunt } from '../../semantics/falsify/hunt';
import { gradualRules, namedRules } from '../../semantics/gradual-gv/reading/rule-sets';
import { problemOf } from '../../semantics/language/input/problem';
import type { Mutant } from './mutate';

/** `refused`: the rule set does not load, so no command would run it. */
export type Fate = 'refused' | 'conform' | 'falsify' | 'survived';

const PROGRAMS = 60;
const standard = namedRules();
let checks: Check[] | undefined;
const users = new Map<string, Set<Check>>();

/** The checks that can tell: the rule's own, then those that use a rule of its judgment. */
function checksFor({ rule }: Mutant) {
  if (checks === undefined) {
    checks = checksOf(paperFixtures(), FIXTURE_SETTING);
    for (const check of checks)
      check.run(standard, (name) => users.set(name, (users.get(name) ?? new Set()).add(check)));
  }
  const siblings = standard.rules.filter(({ judgment }) => judgment === rule.judgment);
  return new Set([
    ...checks.filter(({ fixture }) => fixture.rule === rule.name),
    ...(users.get(rule.name) ?? []),
    ...checks.filter(({ fixture }) => siblings.some(({ name }) => name === fixture.rule)),
    ...checks.filter(({ fixture }) => fixture.erratum === (rule.repair ?? '')),
  ]);
}

export function fateOf(mutant: Mutant): Fate {
  const rules = gradualRules(
    'mutant',
    standard.rules.map((rule) => (rule.name === mutant.rule.name ? mutant.rule : rule)),
    true,
  );
  const killed = [...checksFor(mutant)].some(({ run }) => run(rules) !== undefined);
  try {
    validate(rules.theory());
  } catch (error) {
    if (problemOf(error).kind === 'input') return 'refused';
  }
  if (killed) return 'conform';
  const hunt = new Hunt(calculusOf(rules).inputs(), { seed: 1, inputs: PROGRAMS });
  while (!hunt.done && !hunt.refuted) hunt.round();
  return hunt.refuted ? 'falsify' : 'survived';
}
