import { asciiRule, grammar, namedRules } from '../gradual-gv/reading/rule-set';
import { compileRule } from '../kernel/rules/compile';

/** The readings of the built-in rules, in both spellings, for the build to save. */
export function saveReadings(): string {
  for (const rule of [...namedRules('printed').rules, ...namedRules().rules]) {
    compileRule(grammar, rule);
    compileRule(grammar, asciiRule(rule));
  }
  return grammar.readings.save();
}

export function loadReadings(saved: string): void {
  grammar.readings.load(saved);
}
