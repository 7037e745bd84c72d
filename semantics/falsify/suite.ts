// The statements that a rule set is tested against, each with the inputs that suit it.
import { InputError } from '../core/errors';
import type { SortInfo } from '../core/grammar';
import { isProgramInput, ProgramSupplier } from '../gradual-gv/hunt/program-supplier';
import { isExhaustive, tupleLength, tupleSupplier } from '../gradual-gv/hunt/tuple-supplier';
import type { ProgramStatement, TypeStatement } from '../gradual-gv/hunt/verdicts';
import { grammar } from '../gradual-gv/reading/grammar';
import { theoryFor } from '../gradual-gv/reading/rule-sets';
import { codedStatements } from '../gradual-gv/statements';
import { statementsOf } from '../gradual-gv/statements/written';
import { suggestion } from '../language/input/suggestion';
import type { RuleSet, Stated } from '../language/rule-set';
import { compileStatement } from '../language/rules/statements';
import type { Described, DrawnStatement, Verdict } from './statement';
import { Drawer } from './written/drawn';
import { planOf, type TestPlan } from './written/plan';
import { Trial } from './written/trial';

const KINDS = ['lemma', 'proposition', 'theorem', 'corollary'];

/** What a part may ask about one program. A conjecture or a witness is sought with more patience. */
const [BUDGET, PATIENT_BUDGET] = [120, 1500];

type Listed = Stated | ProgramStatement;

function describe(listed: Listed): Described {
  return 'data' in listed ? listed.data : listed;
}

function rank(listed: Listed): number {
  const [, kind = '', number] = /^([a-z]+)-(\d+)$/.exec(describe(listed).name) ?? [];
  if (KINDS.includes(kind)) return 100 * KINDS.indexOf(kind) + Number(number);
  return 100 * KINDS.length + Number('data' in listed && !listed.isPaper);
}

/** The numbered statements by kind and number, then the claims of the text, then the rule set's own. */
function listedFor(rules: RuleSet): Listed[] {
  const written = statementsOf(rules);
  if (rules.isOwnCalculus) return written;
  const coded = codedStatements.filter(
    ({ name }) => !written.some(({ data }) => data.name === name),
  );
  return [...written, ...coded].sort((a, b) => rank(a) - rank(b));
}

export function describedFor(rules: RuleSet): Described[] {
  return listedFor(rules).map(describe);
}

export class Suite {
  readonly described: Described[];
  readonly ofTypes: TypeStatement[] = [];
  readonly ofPrograms: ProgramStatement[] = [];
  readonly drawn: DrawnStatement[] = [];
  readonly drawer: Drawer;

  /** With a name, only that statement. */
  constructor(
    private readonly rules: RuleSet,
    name: string | undefined,
    private readonly asPrinted: boolean,
  ) {
    const all = listedFor(rules);
    const chosen = all.filter((each) => name === undefined || describe(each).name === name);
    if (all.length === 0)
      throw new InputError('usage', `${rules.name} has no \`statement\` to test`);
    if (chosen.length === 0)
      throw new InputError(
        'usage',
        `there is no statement \`${name ?? ''}\`${
          suggestion(
            name ?? '',
            all.map((each) => describe(each).name),
          ) || '; --list shows them'
        }`,
      );
    const inherited = new Set(rules.file?.base?.rules);
    this.drawer = new Drawer(
      theoryFor(rules, 'ggvi'),
      ({ data }) => inherited.size > 0 && !inherited.has(data),
    );
    this.described = chosen.map(describe);
    for (const each of chosen)
      if ('data' in each) this.add(each);
      else this.ofPrograms.push(each);
  }

  /** Whether terms of this sort can have forms that the tuned generator never writes. */
  isExtended(sort: SortInfo): boolean {
    const { grammar: own } = this.rules;
    return [...own.sortsInside(sort)].some(
      (inner) =>
        grammar.sorts.get(inner.name) !== inner ||
        own.constructorsOf(inner).length > grammar.constructorsOf(inner).length,
    );
  }

  private add({ data, home, isPaper }: Stated): void {
    const { rules, drawer } = this;
    const { theory } = drawer;
    if (home !== rules) theory.borrowFrom(home.theory());
    const plans = compileStatement(home.grammar, data)
      .filter((part) => part.data.wording !== (this.asPrinted ? 'corrected' : 'printed'))
      .map((part) => planOf(theory, part));
    const ours = rules.isOwnCalculus ? [] : plans;
    const ofPrograms = ours.filter(({ inputs }) => inputs.some(isProgramInput));
    const ofTypes = ours.filter((plan) => !ofPrograms.includes(plan) && tupleLength(plan) > 0);
    const isNew = ({ inputs, part }: TestPlan): boolean =>
      inputs.some(({ sort }) => this.isExtended(sort)) ||
      (!isPaper && part.hypotheses.some(({ judgment }) => !grammar.judgments.has(judgment.name)));
    // Generated programs seldom have a given form.
    const isParticular = ({ inputs }: TestPlan): boolean =>
      inputs.some(({ pattern }) => pattern.kind !== 'meta');
    // The paper's statements meet new expressions in the programs that are drawn.
    const drawn = plans.filter(
      (plan) =>
        (!isPaper && isParticular(plan)) ||
        (ofPrograms.includes(plan)
          ? !isPaper && isNew(plan)
          : !ofTypes.includes(plan) || isNew(plan)),
    );
    this.drawn.push(...drawn.map((plan) => ({ ...data, plan })));
    if (ofTypes.length > 0)
      this.ofTypes.push({
        ...data,
        types: Math.max(...ofTypes.map(tupleLength)),
        isSampled: drawn.length + ofPrograms.length > 0 || !ofTypes.every(isExhaustive),
        *test(tuple, { engine }): Iterable<Verdict> {
          for (const plan of ofTypes)
            yield* new Trial(engine, plan, tupleSupplier(drawer, plan, tuple)).verdicts();
        },
      });
    const budget = isPaper && !data.seeksWitness ? BUDGET : PATIENT_BUDGET;
    if (ofPrograms.length > 0)
      this.ofPrograms.push({
        ...data,
        *test(subject, { engine }): Iterable<Verdict> {
          for (const plan of ofPrograms)
            yield* new Trial(
              engine,
              plan,
              new ProgramSupplier(drawer, plan, subject, budget),
            ).verdicts();
        },
      });
  }
}
