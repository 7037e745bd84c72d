import type { Statement } from '../../../rules/format';
import { present } from '../../core/errors';
import { builtInFile, STATEMENTS } from '../reading/rule-file';
import type { RuleSet } from '../reading/rule-set';

/** A statement, with the rule set in whose grammar it is read. */
export interface Stated {
  readonly data: Statement;
  readonly home: RuleSet;
  readonly isPaper: boolean;
}

/** The paper's statements, with the judgments that only they need. */
export function paperStatements(): RuleSet {
  return present(builtInFile(STATEMENTS));
}

/** Those of the paper, unless the calculus is another, and the rule set's own, which replace them by name. */
export function statementsOf(rules: RuleSet): Stated[] {
  const own = rules.statements.map((data) => ({ data, home: rules, isPaper: false }));
  if (rules.isOwnCalculus) return own;
  const paper = paperStatements();
  if (rules.file?.sources.some(({ text }) => text === paper.file?.sources[0].text)) {
    const texts = new Set(paper.statements.map((data) => JSON.stringify(data)));
    return own.map((each) => ({ ...each, isPaper: texts.has(JSON.stringify(each.data)) }));
  }
  return [
    ...paper.statements
      .filter(({ name }) => !own.some(({ data }) => data.name === name))
      .map((data) => ({ data, home: paper, isPaper: true })),
    ...own,
  ];
}
