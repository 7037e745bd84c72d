import type { Rule } from '../../../rules/format';
import type { Grammar, JudgmentInfo } from '../syntax/grammar';
import type { Op } from '../terms/term';
import { Builder } from './build';
import { compileRule, RuleError, type CompiledRule } from './compile';
import type { Pattern } from './pattern';

/** One layer of a context: a pattern with the context metavariable at `index`. */
export interface FrameRule {
  readonly rule: CompiledRule;
  readonly pattern: Pattern;
  readonly index: number;
}

/** A grammar with a set of rules. Rules are compiled when their judgment is first needed. */
export class Calculus {
  readonly builder: Builder;
  private readonly byName = new Map<string, Rule>();
  private readonly byJudgment = new Map<string, CompiledRule[]>();
  private readonly frames = new Map<Op, FrameRule[]>();

  /** With `labelled`, the `judgment` field of every rule is trusted, which saves reading it. */
  constructor(
    readonly grammar: Grammar,
    readonly rules: readonly Rule[],
    private readonly labelled = false,
  ) {
    this.builder = new Builder(grammar);
    for (const rule of rules) {
      if (this.byName.has(rule.name)) throw new RuleError(rule.name, `two rules have this name`);
      this.byName.set(rule.name, rule);
    }
  }

  without(rules: readonly Rule[]): Calculus {
    return new Calculus(
      this.grammar,
      this.rules.filter((rule) => !rules.includes(rule)),
      this.labelled,
    );
  }

  rule(name: string): CompiledRule | undefined {
    const rule = this.byName.get(name);
    return rule && compileRule(this.grammar, rule);
  }

  rulesOf({ name }: JudgmentInfo): readonly CompiledRule[] {
    let rules = this.byJudgment.get(name);
    if (rules === undefined) {
      const candidates = this.labelled
        ? this.rules.filter((rule) => rule.judgment === name)
        : this.rules;
      rules = candidates
        .map((rule) => compileRule(this.grammar, rule))
        .filter((rule) => rule.judgment.name === name);
      this.byJudgment.set(name, rules);
    }
    return rules;
  }

  /** The rules of a sort of contexts. The one for the bare hole has index -1. */
  framesOf(context: Op): readonly FrameRule[] {
    let frames = this.frames.get(context);
    if (frames === undefined) {
      const judgment = this.grammar.judgment(
        this.grammar.sort(context.sort).data.context?.judgment ?? '',
      );
      frames = this.rulesOf(judgment).map((rule) => {
        const [pattern] = rule.conclusion;
        const index = pattern.args.findIndex((arg) => arg.op === context);
        if (index < 0 && pattern.op.name !== 'hole')
          throw new RuleError(rule.name, `a frame needs a context as one of its direct parts`);
        return { rule, pattern, index };
      });
      this.frames.set(context, frames);
    }
    return frames;
  }
}
