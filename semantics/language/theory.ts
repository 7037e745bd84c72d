// A theory is a grammar with the rules that are in force, indexed by judgment. It is all that an
// engine needs. A rule is compiled when its judgment is first asked for, so a command pays only for
// those that it uses.
import type { Rule, TermClass } from '../../rules/format';
import { present } from '../core/errors';
import type { Grammar, JudgmentInfo, SortInfo } from '../core/grammar';
import { memoize } from '../core/memoize';
import { makesNames } from '../core/rules/bound-names';
import { Builder } from '../core/rules/build';
import { type CompiledRule, RuleError } from '../core/rules/rule';
import type { Op } from '../core/terms/term';
import { type ContextRules, Contexts } from './contexts';
import { compileRule } from './rules/compile';

export class Theory {
  readonly builder: Builder;
  /** The sort that the congruence is about. */
  readonly structured: SortInfo | undefined;
  readonly contexts = new Contexts(({ sort }) =>
    this.rulesOf(this.grammar.judgment(present(this.grammar.sort(sort).data.context).judgment)),
  );
  private readonly byName = new Map<string, Rule>();
  private readonly byJudgment = new Map<string, readonly CompiledRule[]>();
  private readonly borrowed = new Map<JudgmentInfo, readonly CompiledRule[]>();
  private readonly binding = new Map<CompiledRule, readonly number[]>();
  private readonly nameMakers = new Map<JudgmentInfo, CompiledRule | undefined>();
  private readonly labelMakers = new Map<JudgmentInfo, CompiledRule | undefined>();
  private lender: Theory | undefined;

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
    if (rule) return compileRule(this.grammar, rule);
    const lent = this.lender?.rule(name);
    return lent && this.borrowed.has(lent.judgment) ? lent : undefined;
  }

  /** Its grammar, after that of the judgments which it has borrowed. */
  get grammars(): Grammar[] {
    return [...(this.lender ? [this.lender.grammar] : []), this.grammar];
  }

  judgment(name: string): JudgmentInfo {
    return this.grammar.judgments.get(name) ?? (this.lender ?? this).grammar.judgment(name);
  }

  /** The sort of contexts that a judgment defines, if it defines one. */
  contextSortOf({ name }: JudgmentInfo): SortInfo | undefined {
    return [...this.grammar.sorts.values()].find(({ data }) => data.context?.judgment === name);
  }

  /** Lets search use the judgments that an extension of its grammar defines. No rule of its own can. */
  borrowFrom(other: Theory): void {
    this.lender = other;
    for (const judgment of other.grammar.judgments.values())
      if (this.grammar.judgments.get(judgment.name) !== judgment)
        this.borrowed.set(judgment, other.rulesOf(judgment));
  }

  /** Gives rules to a judgment that search has derived, and that is in no grammar. */
  define(judgment: JudgmentInfo, rules: readonly CompiledRule[]): void {
    this.borrowed.set(judgment, rules);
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
    return this.contexts.start(context);
  }

  /** Whether matching a rule can take a name out of a binder, its own or one in a context. */
  opensBinders(rule: CompiledRule): boolean {
    return rule.hasBinders || this.bindingContexts(rule).length > 0;
  }

  /** The slots of a rule's contexts whose frames can bind names. */
  bindingContexts(rule: CompiledRule): readonly number[] {
    return (
      this.binding.get(rule) ??
      memoize(this.binding, rule, () =>
        rule.names.apart.filter((slot) => {
          const { op } = rule.metavariables[slot].sort;
          return op.kind === 'context' && this.contexts.binds(op);
        }),
      )
    );
  }

  /** A rule that can bring a new name into a premise of this one, if there is any. */
  nameMakerBehind({ premises }: CompiledRule): CompiledRule | undefined {
    return premises.map(({ judgment }) => this.nameMakerFor(judgment)).find(Boolean);
  }

  nameMakerFor(judgment: JudgmentInfo): CompiledRule | undefined {
    if (judgment.data.builtin) return undefined;
    return memoize(this.nameMakers, judgment, () => this.rulesBehind([judgment]).find(makesNames));
  }

  /** A rule that can bring a fresh label into this judgment, if there is any. */
  labelMakerBehind(judgment: JudgmentInfo): CompiledRule | undefined {
    return memoize(this.labelMakers, judgment, () =>
      this.rulesBehind([judgment]).find(({ fresh, metavariables }) =>
        fresh.some((slot) => metavariables[slot].sort.op.kind !== 'name'),
      ),
    );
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
