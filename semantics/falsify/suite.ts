// The statements that one hunt tests, each part with the plan by which it is tested.
import { InputError } from '../core/errors';
import { suggestion } from '../language/input/suggestion';
import type { RuleSet, Stated } from '../language/rule-set';
import { compileStatement } from '../language/rules/statements';
import type { Theory } from '../language/theory';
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

  constructor(
    rules: RuleSet,
    theory: Theory,
    all: readonly (Stated | Described)[],
    { name, asPrinted }: SuiteOptions,
  ) {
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
        .map((part) => planOf(theory, part));
    };
    this.asPrinted = asPrinted;
    this.drawer = new Drawer(theory, ({ data }) => inherited.size > 0 && !inherited.has(data));
    this.chosen = all
      .filter((_, i) => name === undefined || names[i] === name)
      .map((statement) => ({ statement, plans: 'data' in statement ? plansOf(statement) : [] }));
  }

  get described(): Described[] {
    return this.chosen.map(({ statement }) => descriptionOf(statement));
  }
}
