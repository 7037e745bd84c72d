// What the tests of the variants share: the statements on one program, without a whole hunt.
import { builtInFile, ruleSetFrom } from '../../semantics/api/rule-files';
import { Suite } from '../../semantics/falsify/suite';
import { Facts } from '../../semantics/gradual-gv/hunt/facts';
import { gradualInputs } from '../../semantics/gradual-gv/hunt/generator';
import { parseInput } from '../../semantics/gradual-gv/hunt/inputs';
import { Subject } from '../../semantics/gradual-gv/hunt/subject';
import { GradualSuite } from '../../semantics/gradual-gv/hunt/suite';
import { namedRules } from '../../semantics/gradual-gv/reading/rule-sets';
import { sourceOf } from '../../semantics/language/input/source';

/**
 * Whether a program refutes a statement, under a built-in file or the text of one. Undefined if it
 * does not meet the hypotheses.
 */
export function refutes(text: string, name: string, ruleFile: string): boolean | undefined {
  const rules = builtInFile(ruleFile) ?? ruleSetFrom(sourceOf(ruleFile));
  const { theory, statements } = gradualInputs(rules);
  const suite = new Suite(rules, theory, statements, { name, asPrinted: false });
  const facts = new Facts(rules, new Set());
  const subject = new Subject(parseInput({ text, lang: 'ggve' }, facts.engine)!, facts);
  const verdicts = new GradualSuite(rules, suite).ofPrograms.flatMap((statement) => [
    ...statement.test(subject.rewound(), facts, false),
  ]);
  if (verdicts.some((verdict) => typeof verdict === 'object')) return true;
  return verdicts.includes(true) ? false : undefined;
}

/** The names of the rules that a built-in file adds to the repaired ones, or replaces. */
export function ownRulesOf(file: string): string[] {
  const paper = new Map(namedRules().rules.map((rule) => [rule.name, JSON.stringify(rule)]));
  return builtInFile(file)!
    .rules.filter((rule) => JSON.stringify(rule) !== paper.get(rule.name))
    .map(({ name }) => name);
}
