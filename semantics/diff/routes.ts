// Ways from a rule up to a judgment that rests on it.
import type { JudgmentInfo } from '../core/grammar';
import { memoize } from '../core/memoize';
import type { Pattern } from '../core/rules/pattern';
import type { CompiledRule, Premise } from '../core/rules/rule';
import type { Random } from '../explore/random';
import type { Theory } from '../language/theory';

/** A rule on a route. The conclusion of the next one is `args`, and settles `premise`. */
export interface RouteStep {
  readonly rule: CompiledRule;
  readonly args: readonly Pattern[];
  readonly premise?: Premise;
}

const LONGEST = 7;

/** Among the rules that some judgments rest on. */
export class Routes {
  readonly rules: readonly CompiledRule[];
  private readonly users = new Map<JudgmentInfo, RouteStep[]>();

  constructor(theory: Theory, judgments: readonly JudgmentInfo[]) {
    this.rules = theory.rulesBehind(judgments);
    const add = (judgment: JudgmentInfo, link: RouteStep): number =>
      memoize(this.users, judgment, () => []).push(link);
    for (const rule of this.rules) {
      for (const premise of rule.premises)
        add(premise.judgment, {
          rule,
          args: premise.args,
          premise: premise.kind === 'holds' ? premise : undefined,
        });
      for (const { pattern } of rule.metavariables)
        if (pattern.termClass)
          add(theory.grammar.judgment(pattern.termClass.judgment), { rule, args: [pattern] });
    }
  }

  /** Whether some route from a rule that `isTop` leads to this one. */
  leadTo(rule: CompiledRule, isTop: (rule: CompiledRule) => boolean): boolean {
    const reached = new Set([rule]);
    for (const { judgment } of reached)
      for (const link of this.users.get(judgment) ?? []) reached.add(link.rule);
    return [...reached].some(isTop);
  }

  /** A random route whose first rule `isTop` and whose last is `rule`. It goes on past a top `onward` times in a hundred. */
  to(
    rule: CompiledRule,
    isTop: (rule: CompiledRule) => boolean,
    onward: number,
    random: Random,
  ): RouteStep[] | undefined {
    let [route, found]: [RouteStep[], RouteStep[] | undefined] = [[{ rule, args: [] }], undefined];
    while (route.length <= LONGEST) {
      if (isTop(route[0].rule)) found = route;
      const users = this.users.get(route[0].rule.judgment) ?? [];
      if (users.length === 0 || (found === route && !random.chance(onward))) break;
      // Each judgment has the same chance, however many rules it has.
      const judgment = random.pick([...new Set(users.map((link) => link.rule.judgment))]);
      route = [random.pick(users.filter((link) => link.rule.judgment === judgment)), ...route];
    }
    return found;
  }
}
