// Finds the rules that can never fire. It errs on the safe side: a rule is reported only if its
// conditions contradict each other, or if it needs a premise that no living rule could conclude.
// The living rules are a least fixed point, so `e ok  if  e ok` alone is dead, unless `ok` is
// coinductive.
import { isSamePattern, mayOverlap, type Pattern } from '../core/rules/pattern';
import type { CompiledRule, Premise } from '../core/rules/rule';
import { premiseText } from '../engine/why-not';
import type { RuleSet } from '../language/rule-set';
import { compileRule } from '../language/rules/compile';
import type { Theory } from '../language/theory';
import { comparisonsAmong, haveNoSolution } from './bounds';
import { placeOf, reasonIn, type RuleFinding } from './findings';

type Lives = (rule: CompiledRule) => boolean;

function contradiction(theory: Theory, { premises }: CompiledRule): string | undefined {
  const quoted = (premise: Premise): string => `\`${premiseText(theory, premise)}\``;
  for (const premise of premises) {
    const { kind, judgment, args } = premise;
    const { builtin } = judgment.data;
    const isDenied =
      kind === 'fails' ? builtin === 'equal' : kind === 'holds' && builtin === 'unequal';
    if (
      isDenied
        ? isSamePattern(args[0], args[1])
        : kind === 'holds' && builtin === 'equal' && !mayBeEqual(theory, args[0], args[1])
    )
      return `${quoted(premise)} never holds`;
    const opposite = premises.find(
      (other) =>
        kind === 'holds' &&
        (other.kind === 'fails'
          ? other.judgment === judgment
          : builtin === 'equal' && other.judgment.data.builtin === 'unequal') &&
        other.args.every((arg, i) => isSamePattern(arg, args[i])),
    );
    if (opposite) return `${quoted(premise)} and ${quoted(opposite)} exclude each other`;
  }
  const comparisons = comparisonsAmong(premises);
  return haveNoSolution(comparisons)
    ? `no integers meet ${comparisons.map(quoted).join(' and ')}`
    : undefined;
}

/** The same as `mayOverlap`, but it also looks at the forms of a class. */
function mayBeEqual(theory: Theory, a: Pattern, b: Pattern, depth = 0): boolean {
  if (!mayOverlap(a, b)) return false;
  if (a.kind === 'node' && b.kind === 'node')
    return a.args.every((arg, i) => i === a.op.hint || mayBeEqual(theory, arg, b.args[i], depth));
  const [own, other] = a.kind === 'meta' ? [a, b] : [b, a];
  if (own.kind !== 'meta' || !own.termClass || other.kind !== 'node' || depth > 3) return true;
  return theory
    .classRules(own.termClass)
    .some(({ conclusion }) => mayBeEqual(theory, conclusion[0], other, depth + 1));
}

/** What a rule needs that no rule could give. */
function lack(theory: Theory, rule: CompiledRule, lives: Lives): string | undefined {
  const unmet = rule.premises.find(
    ({ kind, judgment, args }) =>
      kind === 'holds' &&
      !judgment.data.builtin &&
      !theory
        .rulesOf(judgment)
        .some(
          (other) =>
            lives(other) && other.conclusion.every((arg, i) => mayBeEqual(theory, arg, args[i])),
        ),
  );
  if (unmet) return `no rule can derive its premise \`${premiseText(theory, unmet)}\``;
  const empty = rule.metavariables.find(({ pattern, sort }) => {
    const defining = pattern.termClass ?? sort.data.context;
    return (
      pattern.kind === 'meta' &&
      defining &&
      !theory.rulesOf(theory.judgment(defining.judgment)).some(lives)
    );
  });
  return empty && `there is no term that ${empty.name} could stand for`;
}

export function deadRules(ruleSet: RuleSet): RuleFinding[] {
  const theory = ruleSet.theory();
  const all = ruleSet.rules.map((rule) => compileRule(ruleSet.grammar, rule));
  const possible = new Set(all.filter((rule) => !contradiction(theory, rule)));
  for (let size = -1; size !== possible.size;) {
    size = possible.size;
    for (const rule of possible)
      if (lack(theory, rule, (other) => possible.has(other))) possible.delete(rule);
  }
  const living = new Set<CompiledRule>();
  const lives: Lives = (rule) => (rule.judgment.data.coinductive ? possible : living).has(rule);
  for (let size = -1; size !== living.size;) {
    size = living.size;
    for (const rule of possible)
      if (!living.has(rule) && !lack(theory, rule, lives)) living.add(rule);
  }
  return all
    .filter((rule) => !living.has(rule))
    .map((rule) => ({
      kind: 'dead-rule',
      message: `rule ${rule.name} can never fire: ${contradiction(theory, rule) ?? lack(theory, rule, lives)}`,
      rules: [rule.name],
      ...reasonIn([rule.data]),
      ...placeOf(ruleSet, rule.data),
    }));
}
