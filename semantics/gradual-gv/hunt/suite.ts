// Which inputs suit each statement about Gradual GV. A part that is about expressions or processes
// meets generated programs, and one about types meets tuples of types. Those generators write only
// the paper's forms, so a part also gets inputs drawn from the rules if a patch has added to its
// sorts, or if it asks for a particular form.
import type { SortInfo } from '../../core/grammar';
import { isRefutation, type Verdict } from '../../falsify/statement';
import type { Suite } from '../../falsify/suite';
import type { Drawer } from '../../falsify/written/drawn';
import { speaksOfRuns, type TestPlan } from '../../falsify/written/plan';
import { Trial } from '../../falsify/written/trial';
import type { RuleSet, Stated } from '../../language/rule-set';
import { claimOf } from '../../language/rules/run-premises';
import { grammar } from '../reading/grammar';
import { codedStatements } from '../statements';
import { withChannelTypes } from './blurring';
import { inputOf } from './inputs';
import { isProgramInput, ProgramSupplier } from './program-supplier';
import { Subject } from './subject';
import { isExhaustive, tupleLength, tupleSupplier } from './tuple-supplier';
import type { ProgramStatement, TypeStatement } from './verdicts';

/** What a part may ask about one program. A conjecture or a witness is sought with more patience. */
const [BUDGET, PATIENT_BUDGET] = [120, 1500];

export class GradualSuite {
  readonly ofTypes: TypeStatement[] = [];
  readonly ofPrograms: ProgramStatement[] = [];
  /** The parts that need no drawn inputs. */
  readonly covered = new Set<TestPlan>();
  readonly drawer: Drawer;

  constructor(
    private readonly rules: RuleSet,
    { chosen, drawer }: Suite,
  ) {
    this.drawer = drawer;
    for (const { statement, plans } of chosen)
      if ('data' in statement) this.add(statement, plans);
      else this.ofPrograms.push(...codedStatements.filter((each) => each === statement));
  }

  /** Whether terms of this sort can have forms that the generators never write. */
  isExtended(sort: SortInfo): boolean {
    const { grammar: own } = this.rules;
    return [...own.sortsInside(sort)].some(
      (inner) =>
        grammar.sorts.get(inner.name) !== inner ||
        own.constructorsOf(inner).length > grammar.constructorsOf(inner).length,
    );
  }

  private add({ data, isPaper }: Stated, plans: readonly TestPlan[]): void {
    const { drawer } = this;
    const ofPrograms = plans.filter(({ inputs }) => inputs.some(isProgramInput));
    const ofTypes = plans.filter((plan) => !ofPrograms.includes(plan) && tupleLength(plan) > 0);
    const isNew = ({ inputs, part }: TestPlan): boolean =>
      inputs.some(({ sort }) => this.isExtended(sort)) ||
      (!isPaper &&
        part.hypotheses.some(
          (premise) => !claimOf(premise) && !grammar.judgments.has(premise.judgment.name),
        ));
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
    for (const plan of plans) if (!drawn.includes(plan)) this.covered.add(plan);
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
    const verdictsOn = function* (subject: Subject): Generator<Verdict> {
      for (const plan of ofPrograms) {
        const supplier = new ProgramSupplier(drawer, plan, subject, budget);
        yield* new Trial(subject.facts.engine, plan, supplier).verdicts();
      }
    };
    const runsVariations = ofPrograms.some(
      (plan) =>
        speaksOfRuns(plan) && plan.inputs.filter(({ dialect }) => dialect === 'ggve').length > 1,
    );
    if (ofPrograms.length > 0)
      this.ofPrograms.push({
        ...data,
        *test(subject, facts): Iterable<Verdict> {
          yield* verdictsOn(subject);
          const spelled =
            runsVariations &&
            subject.program.lang === 'ggve' &&
            withChannelTypes(subject.program, facts);
          if (!spelled) return;
          for (const verdict of verdictsOn(new Subject(spelled, facts)))
            yield isRefutation(verdict) ? { ...verdict, program: inputOf(spelled) } : verdict;
        },
      });
  }
}
