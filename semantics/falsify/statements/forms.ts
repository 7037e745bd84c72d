import { grammar } from '../../gradual-gv/reading/rule-set';
import { compileRule, type CompiledRule } from '../../kernel/rules/compile';
import type { Term } from '../../kernel/terms/term';
import type { Facts } from '../facts';

/** A form of expression that a statement speaks of, in the notation of the rules. */
export class Forms {
  private compiled: CompiledRule[] | undefined;

  /** Each form may be followed by side conditions. */
  constructor(private readonly forms: readonly (readonly string[])[]) {}

  include(facts: Facts, term: Term): boolean {
    this.compiled ??= this.forms.map(([form, ...premises]) =>
      compileRule(grammar, { name: '', figure: null, premises, conclusion: `value(${form})` }),
    );
    const { prover } = facts.engine;
    const fitting = this.compiled.filter((rule) => prover.classes.fits(rule.conclusion[0], term));
    return (
      fitting.length > 0 &&
      prover.ask(grammar.judgment('value'), [term], fitting).answers.length > 0
    );
  }
}
