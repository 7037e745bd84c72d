// The statements that one hunt tests, each part with the plan by which it is tested.
import { InputError } from '../core/errors';
import type { JudgmentInfo } from '../core/grammar';
import { suggestion } from '../language/input/suggestion';
import type { Stated } from '../language/rule-set';
import { claimOf } from '../language/rules/run-premises';
import { compileStatement } from '../language/rules/statements';
import type { InputGenerator } from './generator';
import { withClosuresAsRuns } from './runs/closures';
import { checkOperands } from './runs/operands';
import { type Described, descriptionOf } from './statement';
import { Drawer } from './written/drawn';
import { planOf, type TestPlan } from './written/plan';

export interface Planned {
  readonly statement: Stated | Described;
  /** None for a statement that is code. */
  readonly plans: readonly TestPlan[];
}

export interface SuiteOptions {
  /** Only the statement of this name. */
  readonly name?: string;
  readonly asPrinted: boolean;
}

export class Suite {
  readonly chosen: readonly Planned[];
  readonly asPrinted: boolean;
  readonly drawer: Drawer;
  /** The judgments that a search of the states stands in for, so that their rules need not fire. */
  readonly closures = new Set<JudgmentInfo>();

  constructor(
    private readonly generator: InputGenerator,
    { name, asPrinted }: SuiteOptions,
  ) {
    const { rules, theory, statements: all, dynamics } = generator;
    const names = all.map((each) => descriptionOf(each).name);
    if (all.length === 0)
      throw new InputError('usage', `${rules.name} has no \`statement\` to test`);
    if (name !== undefined && !names.includes(name))
      throw new InputError(
        'usage',
        `there is no statement \`${name}\`${suggestion(name, names) || '; --list shows them'}`,
      );
    const inherited = new Set(rules.file?.base?.rules);
    const plansOf = ({ data, home }: Stated): TestPlan[] => {
      if (home !== rules) theory.borrowFrom(home.theory());
      return compileStatement(home.grammar, data)
        .filter((part) => part.data.wording !== (asPrinted ? 'corrected' : 'printed'))
        .map((part) => {
          checkOperands(part.rule, (dialect) => generator.stateSorts(dialect));
          const quicker = withClosuresAsRuns(part, theory, dynamics.at(0));
          for (const premise of part.hypotheses)
            if (!quicker.hypotheses.includes(premise)) this.closures.add(premise.judgment);
          return planOf(theory, quicker);
        });
    };
    this.asPrinted = asPrinted;
    this.drawer = new Drawer(theory, ({ data }) => inherited.size > 0 && !inherited.has(data));
    this.chosen = all
      .filter((_, i) => name === undefined || names[i] === name)
      .map((statement) => ({ statement, plans: 'data' in statement ? plansOf(statement) : [] }));
  }

  /** The names of the rules that the statements depend on. Undefined if one of them is code. */
  rulesBehind(): Set<string> | undefined {
    const { theory, dynamics } = this.generator;
    if (this.chosen.some(({ statement }) => !('data' in statement))) return undefined;
    const parts = this.chosen.flatMap(({ plans }) => plans.map(({ part }) => part.rule));
    const judgments = parts.flatMap(({ premises, metavariables }) => [
      ...premises.flatMap((premise) => (claimOf(premise) ? dynamics : premise.judgment)),
      ...metavariables.flatMap(({ pattern }) =>
        pattern.termClass ? (theory.judgment(pattern.termClass.judgment) ?? []) : [],
      ),
    ]);
    return new Set(theory.rulesBehind(judgments).map(({ name }) => name));
  }

  get described(): Described[] {
    return this.chosen.map(({ statement }) => descriptionOf(statement));
  }
}
