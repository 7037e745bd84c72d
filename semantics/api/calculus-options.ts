import { InputError } from '../core/errors';
import { isGradualGV } from '../gradual-gv/reading/grammar';
import type { RuleSet } from '../language/rule-set';

/** Refuses the options that only Gradual GV gives a meaning to. `spelled` is how the caller writes one. */
export function checkOptionsApply(
  rules: RuleSet,
  options: { lang?: string; program?: string },
  spelled: (option: string) => string,
): void {
  if (isGradualGV(rules.grammar)) return;
  for (const [option, lack] of [
    ['lang', 'one language'],
    ['program', 'no definitions to unfold'],
  ] as const)
    if (options[option] !== undefined)
      throw new InputError(
        'usage',
        `${spelled(option)} is for Gradual GV; the calculus \`${rules.name}\` has ${lack}`,
      );
}
