// Some shortcuts rest on the paper's theorems, which no inspection of a rule can confirm: a
// subterm's own type is its best, the residual DC loses no typing (Theorem 12), and joins can be taken
// in any order. They are used where the rules behind a
// judgment are ours.
import type { JudgmentInfo } from '../core/grammar';
import { lazy, memoize } from '../core/memoize';
import { isSameRule } from '../core/rules/renaming';
import type { CompiledRule } from '../core/rules/rule';
import { Engine } from '../engine/engine';
import type { ShortcutOff } from '../explore/shortcuts';
import type { RuleSet } from '../language/rule-set';
import type { Theory } from '../language/theory';
import { FastEngine, type FastEngineOptions, type SearchOptions } from '../search/engine';
import type { Obstacle } from '../search/prover';
import { withoutSubsumed } from '../search/rule-index';
import { grammar } from './reading/grammar';
import type { Lang } from './reading/languages';
import { isBuiltIn, namedRules, theoryFor } from './reading/rule-sets';

function behind(theory: Theory, judgments: readonly JudgmentInfo[]): CompiledRule[] {
  const all = theory.rulesBehind(judgments);
  const typing = all.filter(({ judgment }) => judgment.data.subsumption);
  return [...all.filter((rule) => !typing.includes(rule)), ...withoutSubsumed(typing)];
}

function firstMissing(
  rules: readonly CompiledRule[],
  from: readonly CompiledRule[],
): CompiledRule | undefined {
  const same = new Set(from);
  return rules.find((rule) => !same.has(rule) && !from.some((other) => isSameRule(rule, other)));
}

/** Whether these judgments mean under `rules` just what they do under `standard`. */
export function agreesWith(
  standard: RuleSet,
  rules: RuleSet,
  lang: Lang | undefined,
  judgments: readonly JudgmentInfo[],
): boolean {
  return differenceFrom(standard, rules, lang, judgments) === undefined;
}

function differenceFrom(
  standard: RuleSet,
  rules: RuleSet,
  lang: Lang | undefined,
  judgments: readonly JudgmentInfo[],
): Obstacle | undefined {
  if (rules === standard) return undefined;
  const [ours, theirs] = [standard, rules].map((each) => behind(theoryFor(each, lang), judgments));
  const added = firstMissing(theirs, ours);
  const removed = firstMissing(ours, theirs);
  return added
    ? { rule: added, why: `is not among the ${standard.name} rules` }
    : removed && { rule: removed, why: 'is missing' };
}

/** The shortcuts that rest on the paper's theorems, and that these rules do not get. */
export function assumptionsLost(rules: RuleSet): ShortcutOff[] {
  const lost = (lang: Lang, names: string[], instead: string): ShortcutOff[] => {
    const judgments = names.map((name) => grammar.judgment(name));
    const obstacle = differenceFrom(namedRules(), rules, lang, judgments);
    return obstacle && !isBuiltIn(rules) ? [{ obstacle, instead }] : [];
  };
  return [
    ...lost('ggvi', ['processTyping'], 'inference also tries subsumption at every subterm'),
    ...lost('ggve', ['externalTyping'], 'a program that fails to type may be "not known"'),
  ];
}

/** The built-in rules are read only when they are needed, and to compile a judgment is to read all behind it. */
const WARM_UP = 2_000;

const repairedRules = lazy(() => new Set(namedRules().rules));
const assumptions = new WeakMap<Theory, Map<JudgmentInfo, boolean>>();

export function engineFor(rules: RuleSet, lang?: Lang, options: SearchOptions = {}): Engine {
  return options.plain
    ? new Engine(theoryFor(rules, lang), options)
    : fastEngineFor(rules, lang, options);
}

export function fastEngineFor(
  rules: RuleSet,
  lang?: Lang,
  options: FastEngineOptions = {},
): FastEngine {
  const theory = theoryFor(rules, lang);
  const known = memoize(assumptions, theory, () => new Map<JudgmentInfo, boolean>());
  const assumesMetatheory = (judgment: JudgmentInfo): boolean =>
    isBuiltIn(rules) ||
    memoize(known, judgment, () =>
      [namedRules(), namedRules('printed')].some((standard) =>
        agreesWith(standard, rules, lang, [judgment]),
      ),
    );
  return new FastEngine(theory, {
    ...options,
    assumesMetatheory,
    warmUp: options.warmUp ?? (isBuiltIn(rules) ? WARM_UP : 0),
    isBuiltIn: ({ data }) => isBuiltIn(rules) || repairedRules().has(data),
  });
}
