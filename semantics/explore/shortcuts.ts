// Which of the shortcuts for runs and searches a reduction does not get, whatever the program.
import { InputError } from '../core/errors';
import type { JudgmentInfo } from '../core/grammar';
import { subpatterns } from '../core/rules/pattern';
import { rolesOf } from '../language/roles/calculus-roles';
import { type FastEngine, surveyOfParts } from '../search/engine';
import type { Obstacle } from '../search/prover';
import { redexPatternsAt } from '../search/refocusing/redex-patterns';
import { surveyTerms } from '../search/refocusing/sites';
import { TAKES_RUNNING } from '../search/refocusing/summaries';
import { obstacleToVectors } from './search';

/** `instead` says what is done without the shortcut. */
export interface ShortcutOff {
  readonly obstacle: Obstacle;
  readonly instead: string;
}

const FROM_THE_TOP = 'each step searches from the root';

/** For the reduction of a calculus, which is compiled unless it has processes. */
export function shortcutsOff(engine: FastEngine): ShortcutOff[] {
  const { reduction } = rolesOf(engine.theory);
  if (reduction instanceof InputError) return [];
  const { judgment, mode, isBigStep } = reduction;
  const interpreted = engine.prover.isClosed(judgment)
    ? []
    : (engine.prover.executor?.procedures.obstaclesBehind(judgment, mode) ?? []);
  return [
    ...(isBigStep ? [] : stepShortcutsOff(engine, [judgment])),
    ...interpreted.map((obstacle) => ({ obstacle, instead: 'it is interpreted' })),
  ];
}

/** Those of the normal form and of refocusing. The first judgment is the one that takes steps. */
export function stepShortcutsOff(
  engine: FastEngine,
  judgments: readonly JudgmentInfo[],
): ShortcutOff[] {
  const { theory, prover } = engine;
  const [judgment] = judgments;
  const found: ShortcutOff[] = [];
  const note = (obstacle: Obstacle | undefined, instead: string): unknown =>
    obstacle && found.push({ obstacle, instead });
  engine.onSlowPath = note;
  if (engine.congruence?.().roles.closureOf(judgment)) {
    const [steps, errors] = judgments.map((each) => engine.redexes(each));
    const survey = steps && surveyOfParts(steps, errors);
    const takesAny = survey?.wholes.find(
      ({ source }) => source.kind === 'meta' && !source.termClass && source.op.kind === 'node',
    );
    note(steps && obstacleToVectors(steps), 'each state is searched afresh');
    note(
      survey?.obstacle ?? (takesAny && { rule: takesAny.rule, why: TAKES_RUNNING }),
      FROM_THE_TOP,
    );
    const patterns = survey?.sites.flatMap((site) => redexPatternsAt(prover, site));
    const nested = patterns?.find(({ source }) => source.kind === 'plug');
    note(
      nested && { rule: nested.rule, why: 'has a context inside the context of a step' },
      FROM_THE_TOP,
    );
    return found;
  }
  const rules = theory.rulesOf(judgment);
  const looksIn = rules.filter(({ conclusion }) =>
    subpatterns(conclusion).some(({ kind }) => kind === 'plug'),
  );
  // With no contexts, compiled code keeps its place by the congruence rules.
  if (looksIn.length === 0) return found;
  const other = rules.find(
    ({ conclusion }) => conclusion.length !== 2 || conclusion[0].kind !== 'plug',
  );
  const labelling = theory.labelMakerBehind(judgment);
  const survey = other ? undefined : surveyTerms(prover, judgment);
  const isInPlace = (mode: string): boolean =>
    (prover.executor?.procedures.forSteps(judgment, mode)?.judgment ?? judgment) !== judgment;
  if (other && isInPlace(judgment.mainMode)) return found;
  if (other)
    note({ rule: other, why: 'is no step of a term in a context, `E[e] --> f`' }, FROM_THE_TOP);
  else if (!survey)
    note(
      { rule: rules[0], why: 'has a context whose frames cannot come in any order' },
      FROM_THE_TOP,
    );
  else
    note(
      survey.obstacle ?? (labelling && { rule: labelling, why: 'makes a fresh label' }),
      FROM_THE_TOP,
    );
  return found;
}
