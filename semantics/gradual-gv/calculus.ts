// Gradual GV, or a patch of it, as a calculus.
import type * as Hunt from './hunt/generator';
import type * as Written from './statements/written';
import type * as Supply from './supply';
import type { Calculus } from '../calculus';
import { lazy } from '../core/memoize';
import type { RuleSet } from '../language/rule-set';
import { answer } from './answers';
import { assumptionsLost, engineFor, fastEngineFor } from './engines';
import { GradualProgram } from './program';
import { grammar } from './reading/grammar';
import type { Lang } from './reading/languages';
import { gradualNotation } from './reading/notation';
import { errataIn, namedRules } from './reading/rule-sets';
import { formsOfExpressions } from './render/grammar';

/* eslint-disable @typescript-eslint/no-require-imports -- few commands need these, loading them adds 6% to the start-up, and the library cannot wait for import() */
const written = lazy(() => require('./statements/written') as typeof Written);
const generator = lazy(() => require('./hunt/generator') as typeof Hunt);
const supply = lazy(() => require('./supply') as typeof Supply);
/* eslint-enable @typescript-eslint/no-require-imports */

/** Fig. 8 is the grammar of the external language. */
const GRAMMAR_FIGURE = 8;

/** Without a language, all the rules are in force, and a program is an external one. */
export function gradualCalculus(rules: RuleSet, lang: Lang | undefined): Calculus {
  return {
    rules,
    notation: gradualNotation(rules, lang),
    engine: (options) => engineFor(rules, lang, options),
    read: (source, engine, typeface) =>
      new GradualProgram(source, lang ?? 'ggve', rules, engine, typeface),
    answer,
    statements: () => written().statementsOf(rules),
    inputs: () => generator().gradualInputs(rules),
    programs: () => supply().gradualSupply(rules),
    auditSetting: () => ({
      engine: () => fastEngineFor(rules),
      base: namedRules(),
      shortcutsOff: assumptionsLost(rules),
      reasons: errataIn(rules),
    }),
    fixtureSets: ['paper'],
    ruleNames: () =>
      [rules, namedRules(), namedRules('printed')].flatMap((each) =>
        each.rules.map(({ name }) => name),
      ),
    productionOf: (figure) =>
      figure === GRAMMAR_FIGURE
        ? { stems: grammar.sort('Expression').data.stems, forms: formsOfExpressions('ggve') }
        : undefined,
  };
}
