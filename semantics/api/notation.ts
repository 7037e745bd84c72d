import { InputError } from '../core/errors';
import { isGradualGV } from '../gradual-gv/reading/grammar';
import type { RuleSet } from '../language/rule-set';

/** Refuses an option that only Gradual GV gives a meaning to. */
export function refuseUnlessGradual(
  rules: RuleSet,
  option: string,
  value: unknown,
  lack: string,
): void {
  if (value !== undefined && !isGradualGV(rules.grammar))
    throw new InputError(
      'usage',
      `${option} is for Gradual GV; the calculus \`${rules.name}\` has ${lack}`,
    );
}
