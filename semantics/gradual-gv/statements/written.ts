import { present } from '../../core/errors';
import { lazy } from '../../core/memoize';
import { validate } from '../../engine/engine';
import { Loader } from '../../language/loader';
import { ownStatements, type RuleSet, type Stated } from '../../language/rule-set';
import { gradualBuiltIns, STATEMENTS } from '../reading/rule-sets';

/** The paper's statements, with the judgments that only they need. */
const paperStatements = lazy(() =>
  new Loader(gradualBuiltIns, validate).load(present(gradualBuiltIns.source(STATEMENTS))),
);

/** Those of the paper, and the rule set's own, which replace them by name. */
export function statementsOf(rules: RuleSet): Stated[] {
  const own = ownStatements(rules);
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
