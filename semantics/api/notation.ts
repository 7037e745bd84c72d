// Which notation a rule set has. It stands apart from calculi.ts so that `verify` loads no
// shortcut.
import { InputError } from '../core/errors';
import { isGradualGV } from '../gradual-gv/reading/grammar';
import type { Lang } from '../gradual-gv/reading/languages';
import { gradualNotation } from '../gradual-gv/reading/notation';
import type { RuleSet } from '../language/rule-set';
import { grammarNotation, type Notation } from '../trees/notation';

export function notationFor(rules: RuleSet, lang?: Lang): Notation {
  return isGradualGV(rules.grammar)
    ? gradualNotation(rules, lang)
    : grammarNotation(rules.theory());
}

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
