// A rule whose last premise gives just its own outputs, as in `e f ⇓ v  if  … and e'[w/x] ⇓ v`, needs
// none of its metavariables while that premise is open. In a deep derivation (calls.ts) it leaves
// only a `Tail` on the stack, which is the same object each time, and the terms that it held can be collected.
import { admitsOp, type MetaPattern } from '../../core/rules/pattern';
import type { CompiledRule } from '../../core/rules/rule';
import type { Term } from '../../core/terms/term';
import type { Executor } from './executor';
import { Found, withAnswer } from './found';
import type { Request } from './procedures';

export class Tail {
  constructor(
    private readonly rule: CompiledRule,
    private readonly outputs: readonly MetaPattern[],
    private readonly premiseNamesStep: boolean,
  ) {}

  /** The answers of the rule, given those of the premise. */
  concluded(run: Executor, depth: number, answers: Found | null): Found | null {
    const fits = (source: MetaPattern, term: Term): boolean =>
      admitsOp(source, term.op) &&
      (!source.termClass || run.belongs(depth, source.termClass, term));
    let found: Found | null = null;
    for (let each = answers; each !== null; each = each.next) {
      const answer = each;
      if (!this.outputs.every((source, i) => fits(source, answer.output(i)))) continue;
      const { first, second, extras } = answer;
      const inner = this.premiseNamesStep ? answer : undefined;
      const others = extras?.others && { others: extras.others };
      found = withAnswer(found, new Found(this.rule, inner, first, second, others));
    }
    return found;
  }
}

export class TailCall {
  constructor(
    readonly tail: Tail,
    readonly request: Request,
  ) {}
}
