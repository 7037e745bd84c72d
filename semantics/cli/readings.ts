import { calculusOf } from '../api/calculi';
import { grammar } from '../gradual-gv/reading/grammar';
import { namedRules } from '../gradual-gv/reading/rule-sets';
import { sourceOf } from '../language/input/source';
import { asciiRule } from '../language/rule-text/respelling';
import { compileRule } from '../language/rules/compile';
import { readConclusion } from '../language/rules/premise-syntax';
import { Session } from '../session';

/** The readings of the built-in rules, in both spellings, for the build to save. */
export function saveReadings(): string {
  for (const rule of [...namedRules('printed').rules, ...namedRules().rules]) {
    for (const spelled of [rule, asciiRule(rule, grammar)]) {
      compileRule(grammar, spelled);
      readConclusion(grammar, { conclusion: spelled.conclusion });
    }
  }
  // A run checks the laws of the congruence.
  new Session(calculusOf(namedRules()), sourceOf('()', '<build>')).run({});
  return grammar.readings.save();
}

export function loadReadings(saved: string): void {
  grammar.readings.load(saved);
}
