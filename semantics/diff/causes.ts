// Says whether a difference is due to a given rule. That a derivation uses the rule is not enough,
// since the other set may have one that does as well there.
//
// So the set that has the rule borrows the other's rules for that judgment, and is asked twice: with
// the rule and without it. The rule is a cause if a disputed answer comes or goes. If a patch splits
// T-App into two rules that say the same, and also breaks T-If, then `f (if ...)` is put down to T-If
// alone: with the old T-App at hand, neither half is missed.
import type { Rule } from '../../rules/format';
import { InputError } from '../core/errors';
import type { JudgmentInfo } from '../core/grammar';
import { memoize } from '../core/memoize';
import type { CompiledRule } from '../core/rules/rule';
import { RuleSet } from '../language/rule-set';
import { compileRule } from '../language/rules/compile';
import { type RulePair, meanTheSame } from './changes';
import type { Counterparts } from './counterparts';
import type { Disagreement, Judge } from './judge';
import type { Side } from './side';

interface Experiment {
  readonly side: number;
  readonly withRule: Side;
  readonly withoutRule: Side;
}

export class Causes {
  private readonly experiments = new Map<RulePair, Experiment[]>();
  private readonly borrowed = new Map<CompiledRule, Rule | undefined>();

  constructor(
    private readonly judge: Judge,
    private readonly changes: readonly RulePair[],
    private readonly counterparts: Counterparts,
  ) {}

  isCause(change: RulePair, { query, responses, disputed }: Disagreement): boolean {
    const has = this.judge.matcher(responses);
    return memoize(this.experiments, change, () => this.experimentsOn(change)).some(
      ({ side, withRule, withoutRule }) => {
        if (responses[side].status === 'unreadable') return false;
        const before =
          withRule === this.judge.sides[side] ? responses[side] : withRule.respond(query);
        const after = withoutRule.respond(query);
        if ([before, after].some(({ status }) => status === 'undecided')) return false;
        return disputed.some((answer) => has(before, answer) !== has(after, answer));
      },
    );
  }

  renew(): void {
    for (const { withRule, withoutRule } of [...this.experiments.values()].flat())
      for (const side of [withRule, withoutRule]) side.renew();
  }

  private experimentsOn(change: RulePair): Experiment[] {
    const sides = [0, 1].filter((side) => change[side]);
    // A set that cannot read the other's version would miss its own, whatever the two say.
    const fair = sides.filter((side) => this.borrow(change[1 - side], side));
    return (fair.length > 0 ? fair : sides).flatMap((side) => {
      const rule = change[side];
      return rule ? this.experiment(rule, side) : [];
    });
  }

  private experiment(rule: CompiledRule, side: number): Experiment {
    const { counterparts, judge } = this;
    const [own, other] = [judge.sides[side], judge.sides[1 - side]];
    const isRival = ({ op }: JudgmentInfo): boolean =>
      counterparts.op(op) === counterparts.op(rule.judgment.op);
    // What a new helper judgment does, the other set may do in any of its rules.
    const isHelper = ![...other.rules.grammar.judgments.values()].some(isRival);
    const rivals = this.changes.flatMap((change) => {
      const rival = change[1 - side];
      return (rival && (isHelper || isRival(rival.judgment)) && this.borrow(rival, side)) || [];
    });
    const { name, grammar, rules } = own.rules;
    const having = (kept: readonly Rule[]): Side =>
      own.withRules(new RuleSet(name, grammar, [...kept, ...rivals], own.rules));
    return {
      side,
      withRule: rivals.length > 0 ? having(rules) : own,
      withoutRule: having(rules.filter((each) => each !== rule.data)),
    };
  }

  /** A rule of the other set, if its text says the same in the grammar of this one. */
  private borrow(rule: CompiledRule | undefined, side: number): Rule | undefined {
    if (rule === undefined) return undefined;
    const { counterparts, judge } = this;
    const [here, there] = [side, 1 - side].map((each) => judge.sides[each].rules.grammar);
    return memoize(this.borrowed, rule, () => {
      const judgment = [...here.judgments.values()].find(
        ({ op }) => counterparts.op(op) === counterparts.op(rule.judgment.op),
      );
      const copy = { ...rule.data, name: `${rule.name} (borrowed)`, judgment: judgment?.name };
      try {
        const read = judgment && counterparts.rule(compileRule(here, copy), here);
        return read && meanTheSame(read, counterparts.rule(rule, there), here) ? copy : undefined;
      } catch (error) {
        if (error instanceof InputError) return undefined;
        throw error;
      }
    });
  }
}
