// A rule that only rewrites a term in its context, as a function from the redex to the result. The
// compiler writes it (compiler/rule-code.ts), from the redex pattern and the premises that are left to
// run for each redex. If the redex has passed an exact prefilter, the code tests no constructor or class.
//
// Precondition: the redex pattern has a replacement (redex-patterns.ts), and the rule has no `explain`.
// `contractionOf` checks that. `apply` checks that the rule can be compiled, applies in exactly
// one way, and makes no name. Where either fails, the caller takes the step by the ordinary search.
import { present } from '../../core/errors';
import { memoize } from '../../core/memoize';
import type { Bindings } from '../../core/rules/pattern';
import type { CompiledRule } from '../../core/rules/rule';
import type { Term } from '../../core/terms/term';
import type { Instruction } from '../../engine/premise-order';
import { Application, type Branch, branchOf } from '../../engine/premises';
import type { Executor } from '../compiler/executor';
import type { Found } from '../compiler/found';
import type { ClauseFunction } from '../compiler/procedures';
import type { FastProver } from '../prover';
import type { RedexPattern } from './redex-patterns';

/** A step by the ordinary search takes as long as so many goals. */
const GOALS_OF_A_STEP = 700;

/** A rule that rewrites a term wherever it stands. `preset` has the values that its early premises gave. */
export class Contraction {
  readonly rule: CompiledRule;
  /** Null if it cannot be compiled. */
  code: ClauseFunction | null | undefined = undefined;

  constructor(
    readonly pattern: RedexPattern,
    readonly preset: Bindings,
  ) {
    this.rule = pattern.rule;
  }

  /** Null if the rule does not apply. Undefined unless it applies in just one way; the rules must then be asked. */
  apply(redex: Term, { executor }: FastProver): Term | null | undefined {
    if (this.code === undefined && executor?.isWarm(this.pattern, GOALS_OF_A_STEP))
      this.code = codeFor(executor, this.pattern, this.preset) ?? null;
    const found = this.code ? executor?.attempt(this, [redex], contract) : undefined;
    if (found === null) return null;
    return found?.next === null && !found.inner && !executor?.made ? found.first : undefined;
  }
}

function contract(
  { code, preset }: Contraction,
  run: Executor,
  depth: number,
  inputs: readonly Term[],
): Found | null {
  return (code as ClauseFunction)(run, depth, preset, inputs[0]);
}

const compiled = new WeakMap<RedexPattern, Map<string, ClauseFunction | undefined>>();

function codeFor(
  { procedures }: Executor,
  pattern: RedexPattern,
  preset: Bindings,
): ClauseFunction | undefined {
  const { rule, source, replacement, stages, prefilter } = pattern;
  const slots = preset.flatMap((value, slot) => (value ? slot : []));
  const known = memoize(compiled, pattern, () => new Map<string, ClauseFunction | undefined>());
  return memoize(known, slots.join(), () =>
    procedures.ofClause({
      rule,
      mode: 'io',
      inputs: [source],
      outputs: [present(replacement)],
      instructions: stages().late,
      preset: slots,
      isPrefiltered: prefilter.exact,
    }),
  );
}

export function contractionOf(pattern: RedexPattern, preset: Bindings): Contraction | undefined {
  // A rule that explains itself needs its context for that.
  return pattern.replacement && !pattern.rule.data.explain
    ? new Contraction(pattern, preset)
    : undefined;
}

/** Every way in which some premises hold, or undefined if that is not known or might not last. */
export function certainly(
  prover: FastProver,
  rule: CompiledRule,
  instructions: readonly Instruction[],
  bindings: Bindings,
  inputs: readonly Term[],
): Branch[] | undefined {
  if (instructions.length === 0) return [branchOf(bindings)];
  const { unrepeatable } = prover;
  const application = new Application(rule, inputs);
  const branches = prover.run(
    prover.runner.follow(application, instructions, [branchOf(bindings)]),
  );
  return application.incompleteness || unrepeatable !== prover.unrepeatable ? undefined : branches;
}
