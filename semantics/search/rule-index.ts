// Narrows down the rules to try on a goal. The index drops only rules whose conclusion cannot
// match.
import type { Rule } from '../../rules/format';
import type { Grammar } from '../core/grammar';
import { admitsOp } from '../core/rules/pattern';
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
export function withoutSubsumed(grammar: Grammar, rules: readonly CompiledRule[]): CompiledRule[] {
  const ascii = (text: string): string => grammar.ascii(text);
  const rest = ({ conclusion, hint, fresh, choose }: Rule): string =>
    JSON.stringify([ascii(conclusion), hint, fresh, choose]);
  const subsumes = (wide: CompiledRule, narrow: CompiledRule): boolean =>
    wide.conclusion[1].op === narrow.conclusion[1].op &&
    wide.data.premises.length < narrow.data.premises.length &&
    rest(wide.data) === rest(narrow.data) &&
    wide.data.premises
      .map(ascii)
      .every((premise) => narrow.data.premises.map(ascii).includes(premise));
  return rules.filter((rule) => !rules.some((other) => subsumes(other, rule)));
}
