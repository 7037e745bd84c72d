// A theory is a grammar with the rules that are in force, indexed by judgment. It is all that an
// engine needs. A rule is compiled when its judgment is first asked for, so a command pays only for
// those that it uses.
import type { Rule, TermClass } from '../../rules/format';
import { present } from '../core/errors';
import type { Grammar, JudgmentInfo, SortInfo } from '../core/grammar';
import { memoize } from '../core/memoize';
import { Builder } from '../core/rules/build';
import { type NodePattern, partsOf } from '../core/rules/pattern';
import { type CompiledRule, RuleError } from '../core/rules/rule';
import type { Op } from '../core/terms/term';
import { compileRule } from './rules/compile';

/** One layer of a context: a pattern with the context metavariable at `index`. */
export interface FrameRule {
  readonly pattern: NodePattern;
  readonly index: number;
}

/** The rules of a sort of contexts. Without one for the bare hole there are no contexts. */
export interface ContextRules {
  readonly hasHole: boolean;
  readonly frames: readonly FrameRule[];
}

export class Theory {
  readonly builder: Builder;
  /** The sort that the congruence is about. */
  readonly structured: SortInfo | undefined;
  private readonly byName = new Map<string, Rule>();
  private readonly byJudgment = new Map<string, readonly CompiledRule[]>();
  private readonly borrowed = new Map<JudgmentInfo, readonly CompiledRule[]>();
  private readonly contexts = new Map<Op, ContextRules>();

  /** With `labelled`, the `judgment` field of every rule is trusted, which saves reading it. */
  constructor(
    readonly grammar: Grammar,
    readonly rules: readonly Rule[],
    private readonly labelled = false,
  ) {
    this.builder = new Builder(grammar);
    const { structure } = grammar.language;
    this.structured = structure && grammar.sort(grammar.op(structure.parallel).sort);
    for (const rule of rules) {
      if (this.byName.has(rule.name)) throw new RuleError(rule.name, `two rules have this name`);
      this.byName.set(rule.name, rule);
    }
  }

  rule(name: string): CompiledRule | undefined {
    const rule = this.byName.get(name);
    return rule && compileRule(this.grammar, rule);
  }

  /** Lets search use the judgments that an extension of its grammar defines. No rule of its own can. */
  borrowFrom(other: Theory): void {
    for (const judgment of other.grammar.judgments.values())
      if (this.grammar.judgments.get(judgment.name) !== judgment)
        this.borrowed.set(judgment, other.rulesOf(judgment));
  }

  rulesOf(judgment: JudgmentInfo): readonly CompiledRule[] {
    const { name } = judgment;
    let rules = this.borrowed.get(judgment) ?? this.byJudgment.get(name);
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

  contextRules(context: Op): ContextRules {
    return memoize(this.contexts, context, () => {
      const { judgment } = present(this.grammar.sort(context.sort).data.context);
      const rules = this.rulesOf(this.grammar.judgment(judgment));
      const frames = rules.flatMap(({ name, conclusion: [pattern] }) => {
        if (pattern.op.name === 'hole') return [];
        const index = partsOf(pattern).findIndex((arg) => arg.op === context);
        if (pattern.kind !== 'node' || index < 0)
          throw new RuleError(name, 'a frame needs a context as one of its direct parts');
        return [{ pattern, index }];
      });
      return { hasHole: frames.length < rules.length, frames };
    });
  }

  classRules({ judgment }: TermClass): readonly CompiledRule[] {
    return this.rulesOf(this.grammar.judgment(judgment));
  }

  /** The rules of these judgments, and of all that they appeal to, directly or not. */
  rulesBehind(judgments: readonly JudgmentInfo[]): CompiledRule[] {
    const reached = new Set(judgments);
    for (const judgment of reached) {
      for (const { premises, metavariables } of this.rulesOf(judgment)) {
        for (const premise of premises) reached.add(premise.judgment);
        for (const { sort, pattern } of metavariables) {
          const defining = pattern.termClass ?? sort.data.context;
          if (defining) reached.add(this.grammar.judgment(defining.judgment));
        }
      }
    }
    return [...reached].flatMap((judgment) => this.rulesOf(judgment));
  }
}
