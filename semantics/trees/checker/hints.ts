// A hint is an optional annotation in a term. Equality ignores hints, but some rules read them, so
// a tree could cheat by changing one between a node and its premise. To prevent that, the hints of
// a conclusion are handed down to its premises, and a rule that reads one must agree with it.
import { present } from '../../core/errors';
import type { JudgmentInfo } from '../../core/grammar';
import { memoize } from '../../core/memoize';
import { type Equation, equationsOf, Matcher, type Oracle } from '../../core/rules/match';
import { type Bindings, isConstant, subpatterns } from '../../core/rules/pattern';
import { type CompiledRule, inputsOf } from '../../core/rules/rule';
import { facing } from '../../core/terms/alignment';
import { rewrite } from '../../core/terms/rewrite';
import { ABSENT, type Term, withArg, withArgs } from '../../core/terms/term';
import type { Theory } from '../../language/theory';
import type { RightNode } from './checker';

function inputEquations({ conclusion, judgment }: CompiledRule, { args }: Term): Equation[] {
  return inputsOf(equationsOf(conclusion, args), judgment.data.modes[0]);
}

function readsHint({ conclusion, judgment }: CompiledRule): boolean {
  return subpatterns(inputsOf(conclusion, judgment.data.modes[0])).some(
    (part) =>
      part.kind === 'node' && part.op.hint >= 0 && !isConstant(part.args[part.op.hint], ABSENT),
  );
}

/** `term` with every hint that `source` has in the same place. */
function withHintsOf(term: Term, source: Term): Term {
  return rewrite<Term | undefined>(term, source, (part, other) => {
    if (other?.op !== part.op || other === part || part.id > 0) return part;
    const { hint } = part.op;
    const hinted =
      hint >= 0 && other.args[hint] !== ABSENT ? withArg(part, hint, other.args[hint]) : part;
    return { term: hinted, scopeOf: (index) => facing(part, index, other) };
  });
}

export class Hints {
  private readonly dependent = new Map<JudgmentInfo, boolean>();

  constructor(
    private readonly theory: Theory,
    private readonly oracle: Oracle,
  ) {}

  /** Whether the hints that the rule reads are the values that the node gives them. */
  agree(rule: CompiledRule, conclusion: Term, bindings: Bindings): boolean {
    return (
      !readsHint(rule) ||
      new Matcher(this.theory.builder, this.oracle).solutions(
        inputEquations(rule, conclusion),
        bindings,
      ).length > 0
    );
  }

  /** A premise may leave out or change a hint that its conclusion has, so that is put back. */
  handDown({ bindings, subtrees }: RightNode, premises: readonly Term[]): Term[] {
    const { theory } = this;
    return premises.map((premise, index) => {
      if (!this.dependsOnHints(theory.judgment(premise.op.name))) return premise;
      const { args } = present(subtrees.find((subtree) => subtree.index === index));
      const sources = args.map((arg) => theory.builder.build(arg, bindings));
      return withArgs(
        premise,
        premise.args.map((arg, i) => (sources[i] ? withHintsOf(arg, sources[i]) : arg)),
      );
    });
  }

  private dependsOnHints(judgment: JudgmentInfo): boolean {
    return memoize(this.dependent, judgment, () =>
      this.theory.rulesBehind([judgment]).some(readsHint),
    );
  }
}
