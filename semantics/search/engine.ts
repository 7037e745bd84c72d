// The engine with every shortcut. Where the rules do not meet the precondition of one, it steps
// aside and the reason is added to `slowPaths`. The functions at the end give explore/ the
// shortcuts that it uses directly.
import type { Structure } from '../../rules/format';
import type { Grammar, JudgmentInfo } from '../core/grammar';
import { memoize } from '../core/memoize';
import type { Term } from '../core/terms/term';
import { Roles } from '../engine/congruence/roles';
import { Engine, type EngineOptions, type Solutions } from '../engine/engine';
import type { ProverOptions } from '../engine/prover';
import type { Theory } from '../language/theory';
import { infer } from './inference/infer';
import { FastCongruence } from './normal-form/congruence';
import type { RedexRule } from './normal-form/redex-rules';
import { Redexes } from './normal-form/redexes';
import { Soups } from './normal-form/soup';
import { type FastOptions, FastProver, type Obstacle, obstacleText } from './prover';
import { Focusing } from './refocusing/focus';
import { type Survey, surveyParts, surveyTerms } from './refocusing/sites';

export interface FastEngineOptions
  extends
    EngineOptions,
    Pick<FastOptions, 'memoized' | 'assumesMetatheory' | 'warmUp' | 'isBuiltIn'> {}

const structures = new WeakMap<Theory, { soups: Soups; roles: Roles }>();

export class FastEngine extends Engine {
  declare readonly prover: FastProver;
  declare readonly tracer: FastProver;
  declare readonly congruence: (() => FastCongruence) | undefined;
  declare protected readonly options: FastEngineOptions;

  /** Told of each shortcut that steps aside. */
  onSlowPath?: FastOptions['onSlowPath'];

  constructor(theory: Theory, options: FastEngineOptions = {}) {
    super(theory, options);
  }

  /** The rules of a judgment over soups, if its steps can be taken on soups alone. */
  redexes(judgment: JudgmentInfo): Redexes | undefined {
    const congruence = this.congruence?.();
    const closure = congruence?.roles.closureOf(judgment);
    const redexes = closure && congruence?.redexes(closure);
    const obstacle =
      redexes && ('why' in redexes ? redexes : this.dependsOnWholeState(redexes, judgment));
    if (obstacle) this.noteSlowPath(obstacle, 'each state is searched afresh');
    return redexes instanceof Redexes && !obstacle ? redexes : undefined;
  }

  /** An engine with these options and declarations for other rules. It tells this one of its slow paths, or nobody. */
  under(theory: Theory, tells: boolean): FastEngine {
    const engine = new FastEngine(theory, this.options);
    engine.declare(this.prover.options.tables);
    if (tells)
      engine.onSlowPath = (obstacle, instead): void => this.noteSlowPath(obstacle, instead);
    return engine;
  }

  noteSlowPath(obstacle: Obstacle, instead: string): void {
    this.onSlowPath?.(obstacle, instead);
    const note = `slow path: ${obstacleText(obstacle)}, so ${instead}`;
    if (!this.slowPaths.has(note)) this.onNote?.(note);
    this.slowPaths.add(note);
  }

  override ignoresOrder(judgments: readonly JudgmentInfo[]): boolean {
    return (
      judgments.every((judgment) => this.prover.assumesMetatheory(judgment)) ||
      super.ignoresOrder(judgments)
    );
  }

  protected override proverFor(shared: ProverOptions): FastProver {
    const { memoized, assumesMetatheory, warmUp, isBuiltIn } = this.options;
    const onSlowPath = (obstacle: Obstacle, instead: string): void =>
      this.noteSlowPath(obstacle, instead);
    return new FastProver(this.theory, {
      ...shared,
      assumesMetatheory,
      warmUp,
      isBuiltIn,
      onSlowPath,
      memoized: shared.trees ? undefined : memoized,
    });
  }

  protected override congruenceFor(structure: Structure): FastCongruence {
    const { soups, roles } = memoize(structures, this.theory, () => {
      const soups = new Soups(this.grammar, structure);
      return { soups, roles: new Roles(this.theory, soups, structure.congruence) };
    });
    return new FastCongruence(roles, soups, this.prover, this.tracer, this.options.arrangements);
  }

  protected override attempt(
    prover: FastProver,
    judgment: JudgmentInfo,
    goal: Term,
    mode: string,
  ): Solutions {
    if (judgment.data.subsumption) {
      const [environment, subject, type] = goal.args;
      const { results, defaulted } = infer(prover, environment, [{ judgment, subject, type }]);
      return { ...results[0], defaulted };
    }
    const solutions = super.attempt(prover, judgment, goal, mode);
    // Where the usual guess is the best, a goal that has no answer with it has none with any.
    const hopeless =
      solutions.answers.length === 0 &&
      !solutions.other &&
      solutions.incompleteness?.kind === 'guess';
    return hopeless && prover.assumesMetatheory(judgment)
      ? { ...solutions, incompleteness: undefined }
      : solutions;
  }

  /** A fresh label, or a name that a premise makes, must avoid the whole state, so no result could be kept. */
  private dependsOnWholeState({ rules }: Redexes, judgment: JudgmentInfo): Obstacle | undefined {
    if (this.prover.assumesMetatheory(judgment)) return undefined;
    const labelling = this.theory.labelMakerBehind(judgment);
    if (labelling) return { rule: labelling, why: 'makes a fresh label' };
    const naming = rules.map(({ rule }) => this.theory.nameMakerBehind(rule)).find(Boolean);
    return naming && { rule: naming, why: 'makes a new name inside a step' };
  }
}

export function redexesOf(engine: Engine, judgment: JudgmentInfo): Redexes | undefined {
  return engine instanceof FastEngine ? engine.redexes(judgment) : undefined;
}

const soupsByGrammar = new WeakMap<Grammar, Soups>();

/** Takes the processes of a calculus apart, if it has any. */
export function soupsOf({ grammar }: Engine): Soups | undefined {
  const { structure } = grammar.language;
  return structure && memoize(soupsByGrammar, grammar, () => new Soups(grammar, structure));
}

type Rules = readonly RedexRule[];

const surveys = new WeakMap<Rules, Map<Rules | undefined, Survey>>();

export function surveyOfParts(steps: Redexes, errors?: Redexes): Survey {
  const known = memoize(surveys, steps.rules, () => new Map<Rules | undefined, Survey>());
  return memoize(known, errors?.rules, () => surveyParts(errors ? [steps, errors] : [steps]));
}

/** Focuses parts for the rules of steps, and those of errors if they are given too. */
export function partFocusing(steps: Redexes, errors?: Redexes): Focusing {
  return new Focusing(steps.prover, surveyOfParts(steps, errors));
}

/** Focuses whole terms, where every rule of the judgment looks into a context. */
export function termFocusing(engine: Engine, judgment: JudgmentInfo): Focusing | undefined {
  if (!(engine instanceof FastEngine)) return undefined;
  const survey = surveyTerms(engine.prover, judgment);
  // The frames that are put aside show their free names, but not their labels.
  const rule = survey && engine.theory.labelMakerBehind(judgment);
  if (rule)
    engine.noteSlowPath({ rule, why: 'makes a fresh label' }, 'each step searches from the root');
  return survey && !rule ? new Focusing(engine.prover, survey) : undefined;
}

export interface SearchOptions extends FastEngineOptions {
  /** Take no shortcut. */
  readonly plain?: boolean;
}
