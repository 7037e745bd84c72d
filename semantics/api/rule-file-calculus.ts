import type { Calculus } from '../calculus';
import { answered } from '../engine/answered';
import { Engine } from '../engine/engine';
import { readRuleFileProgram } from '../explore/rule-file/program';
import { ruleFileSupply } from '../explore/rule-file/supply';
import { drawnInputs } from '../falsify/generator';
import { ownStatements, type RuleSet } from '../language/rule-set';
import { FastEngine } from '../search/engine';
import { grammarNotation } from '../trees/notation';

/** A calculus that has its grammar and rules and nothing more. The roles of its judgments are inferred. */
export function ruleFileCalculus(rules: RuleSet): Calculus {
  const theory = rules.theory();
  return {
    rules,
    notation: grammarNotation(theory),
    engine: (options) =>
      options?.plain ? new Engine(theory, options) : new FastEngine(theory, options),
    read: readRuleFileProgram,
    answer: (goal, engine) => answered(engine, goal, engine.solve(goal, true)),
    statements: () => ownStatements(rules),
    inputs: () => drawnInputs(rules),
    programs: () => ruleFileSupply(theory),
    auditSetting: () => ({ engine: () => new FastEngine(theory) }),
    fixtureSets: [],
    ruleNames: () => rules.rules.map(({ name }) => name),
  };
}
