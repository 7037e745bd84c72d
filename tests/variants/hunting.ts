// What the tests of the variants share.
import type { Lang } from '../../semantics';
import { builtInFile } from '../../semantics/api/rule-files';
import { namedRules } from '../../semantics/gradual-gv/reading/rule-sets';
import { verdictsOn } from '../support/subjects';

/** Whether a program refutes a statement; undefined if it does not meet the hypotheses. */
export function refutes(
  text: string,
  name: string,
  rules: string,
  lang?: Lang,
): boolean | undefined {
  let met = false;
  for (const verdict of verdictsOn(name, text, rules, lang)) {
    if (typeof verdict === 'object' && 'message' in verdict) return true;
    met ||= verdict === true;
  }
  return met ? false : undefined;
}

/** The names of the rules that a built-in file adds to the repaired ones, or replaces. */
export function ownRulesOf(file: string): string[] {
  const paper = new Map(namedRules().rules.map((rule) => [rule.name, JSON.stringify(rule)]));
  return builtInFile(file)!
    .rules.filter((rule) => JSON.stringify(rule) !== paper.get(rule.name))
    .map(({ name }) => name);
}
