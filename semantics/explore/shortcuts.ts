// Which of the shortcuts for runs and searches a reduction does not get, whatever the program.
import { InputError } from '../core/errors';
import { rolesOf } from '../language/roles/calculus-roles';
import { surveyParts, surveyTerms } from '../search/refocusing/sites';
import type { FastEngine } from '../search/engine';
import type { Obstacle } from '../search/prover';
import { obstacleToVectors } from './search';

/** `instead` says what is done without the shortcut. */
export interface ShortcutOff {
  readonly obstacle: Obstacle;
  readonly instead: string;
}

const FROM_THE_TOP = 'each step searches from the root';

export function shortcutsOff(engine: FastEngine): ShortcutOff[] {
  const { theory, prover } = engine;
  const { reduction } = rolesOf(theory);
  if (reduction instanceof InputError || reduction.isBigStep) return [];
  const { judgment, mode } = reduction;
  const found: ShortcutOff[] = [];
  const note = (obstacle: Obstacle | undefined, instead: string): unknown =>
    obstacle && found.push({ obstacle, instead });
  engine.onSlowPath = note;
  if (engine.congruence?.().roles.closureOf(judgment)) {
    const redexes = engine.redexes(judgment);
    note(redexes && obstacleToVectors(redexes), 'each state is searched afresh');
    note(redexes && surveyParts([redexes]).obstacle, FROM_THE_TOP);
    return found;
  }
  const rules = theory.rulesOf(judgment);
  const looksIn = rules.filter(({ conclusion }) => conclusion[0].kind === 'plug');
  const other = rules.find((rule) => mode !== 'io' || !looksIn.includes(rule));
  const stepwise = looksIn.find(
    ({ conclusion: [plug] }) => plug.kind === 'plug' && !theory.contexts.isUniform(plug.context.op),
  );
  const labelling = theory.labelMakerBehind(judgment);
  if (other)
    note({ rule: other, why: 'is no step of a term in a context, `E[e] --> f`' }, FROM_THE_TOP);
  else if (stepwise)
    note(
      { rule: stepwise, why: 'has a context whose frames cannot come in any order' },
      FROM_THE_TOP,
    );
  else
    note(
      surveyTerms(prover, judgment)?.obstacle ??
        (labelling && { rule: labelling, why: 'makes a fresh label' }),
      FROM_THE_TOP,
    );
  return found;
}
