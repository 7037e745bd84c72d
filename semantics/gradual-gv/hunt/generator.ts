// The inputs that `falsify` gets for Gradual GV: in each round some tuples of types, and a program.
import { Random } from '../../explore/random';
import type { Findings, HuntResult } from '../../falsify/findings';
import type { InputGenerator, OwnRounds, ProgramCounts } from '../../falsify/generator';
import { type Described, descriptionOf } from '../../falsify/statement';
import type { Suite } from '../../falsify/suite';
import type { TestPlan } from '../../falsify/written/plan';
import type { RuleSet, Stated } from '../../language/rule-set';
import { plural } from '../../render/style';
import { fastEngineFor } from '../engines';
import { extensionOf } from '../reading/languages';
import { theoryFor } from '../reading/rule-sets';
import { codedStatements } from '../statements';
import { treesCheck } from '../statements/trees-check';
import { statementsOf } from '../statements/written';
import { Facts } from './facts';
import { ProgramRounds } from './program-rounds';
import { runnableAt, stateSortsIn } from './runnable';
import { GradualSuite } from './suite';
import { TypeRounds } from './type-rounds';

const KINDS = ['lemma', 'proposition', 'theorem', 'corollary'];

function rank(statement: Stated | Described): number {
  const [, kind = '', number] = /^([a-z]+)-(\d+)$/.exec(descriptionOf(statement).name) ?? [];
  if (KINDS.includes(kind)) return 100 * KINDS.indexOf(kind) + Number(number);
  return 100 * KINDS.length + Number('data' in statement && !statement.isPaper);
}

/** The numbered statements by kind and number, then the claims of the text, then the rule set's own. */
function allStatements(rules: RuleSet): (Stated | Described)[] {
  const written = statementsOf(rules);
  const coded = codedStatements.filter(
    ({ name }) => !written.some(({ data }) => data.name === name),
  );
  return [...written, ...coded].sort((a, b) => rank(a) - rank(b));
}

class GradualRounds implements OwnRounds {
  readonly statements: readonly Described[];
  readonly firesAllRules: boolean;
  private readonly suite: GradualSuite;
  private readonly types: TypeRounds;
  private readonly programs: ProgramRounds;
  private facts: Facts | undefined;

  constructor(
    private readonly rules: RuleSet,
    planned: Suite,
    private readonly findings: Findings,
    private readonly fired: Set<string>,
  ) {
    const suite = (this.suite = new GradualSuite(rules, planned));
    this.statements = [...suite.ofTypes, ...suite.ofPrograms];
    this.firesAllRules = suite.ofPrograms.includes(treesCheck);
    this.types = new TypeRounds(suite.ofTypes, findings);
    this.programs = new ProgramRounds(suite, findings, planned.asPrinted);
  }

  get counts(): ProgramCounts {
    return this.programs.counts;
  }

  covers(plan: TestPlan): boolean {
    return this.suite.covered.has(plan);
  }

  play(round: number, [forTypes, forPrograms]: readonly [number, number]): void {
    const { suite } = this;
    const facts = (): Facts => (this.facts ??= new Facts(this.rules, this.fired));
    const hasPrograms = this.findings.open(suite.ofPrograms).length > 0;
    // Small types soon run out of surprises, and programs do not.
    const hasTypes = !hasPrograms || round < 100 || round % (round < 10_000 ? 4 : 32) === 0;
    if (hasTypes && suite.ofTypes.length > 0) this.types.play(round, new Random(forTypes), facts());
    if (hasPrograms) this.programs.play(round, new Random(forPrograms), facts());
  }

  renew(): void {
    this.facts = undefined;
  }
}

function huntSummary({
  seed,
  asPrinted,
  programs,
  damaged: copies,
  truncated,
  states,
}: HuntResult): string {
  return [
    `seed ${seed}, statements as ${asPrinted ? 'printed' : 'corrected'}`,
    `${plural(programs, 'program')} and ${copies} damaged ${copies === 1 ? 'copy' : 'copies'}, ${plural(states, 'state')}`,
    ...(truncated > 0 ? [`${truncated} had too many states and were checked at the nearest`] : []),
  ].join('; ');
}

export function gradualInputs(rules: RuleSet): InputGenerator {
  return {
    rules,
    theory: theoryFor(rules, 'ggvi'),
    statements: allStatements(rules),
    engine: (options) => fastEngineFor(rules, 'ggvi', options),
    dynamics: ['processStep', 'error', 'returns', 'waits'].map((name) =>
      rules.grammar.judgment(name),
    ),
    stateSorts: (dialect) => stateSortsIn(rules, dialect),
    runnable: (state, dialect, engine) => runnableAt(state, dialect, { rules, engine }),
    rounds: (suite, findings, fired) => new GradualRounds(rules, suite, findings, fired),
    summary: huntSummary,
    fileKind: (lang) => `.${extensionOf(lang)} file`,
  };
}
