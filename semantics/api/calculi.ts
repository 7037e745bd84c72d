import type { Calculus } from '../calculus';
import { gradualCalculus } from '../gradual-gv/calculus';
import { isGradualGV } from '../gradual-gv/reading/grammar';
import { type Lang, langNamed } from '../gradual-gv/reading/languages';
import type { RuleSet } from '../language/rule-set';
import { ruleFileCalculus } from './rule-file-calculus';

/** The calculus of a rule set. Only Gradual GV has several languages. */
export function calculusOf(rules: RuleSet, lang?: Lang): Calculus {
  return isGradualGV(rules.grammar) ? gradualCalculus(rules, lang) : ruleFileCalculus(rules);
}

/** The same, for layers that know a language only by its name. */
export function calculusNamed(rules: RuleSet, lang: string | undefined): Calculus {
  return calculusOf(rules, langNamed(lang));
}
