// Narrows down the rules to try on a goal. The index drops only rules whose conclusion cannot
// match.
import { admitsOp } from '../core/rules/pattern';
import { subsumes } from '../core/rules/renaming';
import type { CompiledRule } from '../core/rules/rule';
import type { Term } from '../core/terms/term';

/** The rules of a judgment by the constructor of its most telling input. */
export class RuleIndex {
  private readonly byOp = new Map<unknown, readonly CompiledRule[]>();
  readonly position: number;

  constructor(
    readonly rules: readonly CompiledRule[],
    mode: string,
  ) {
    const telling = (position: number): number =>
      mode[position] === 'i'
        ? rules.filter(
            (rule) =>
              rule.conclusion[position].kind === 'node' ||
              rule.conclusion[position].kind === 'constant',
          ).length
        : -1;
    this.position = [...mode].reduce(
      (best, _, position) => (telling(position) > telling(best) ? position : best),
      0,
    );
  }

  candidates(args: readonly Term[]): readonly CompiledRule[] {
    const { op } = args[this.position];
    let rules = this.byOp.get(op);
    if (rules === undefined) {
      rules = this.rules.filter((rule) => admitsOp(rule.conclusion[this.position], op));
      this.byOp.set(op, rules);
    }
    return rules;
  }
}

/** The rules but for those that are another rule with more premises. */
export function withoutSubsumed(rules: readonly CompiledRule[]): CompiledRule[] {
  return rules.filter(
    (rule) =>
      !rules.some((other) => other.premises.length < rule.premises.length && subsumes(other, rule)),
  );
}
