// A rule that only rewrites a term in its context, as a function from the redex to the result. The
// compiler writes it (compiler/rule-code.ts), from the redex pattern and the premises that are left to
// run for each redex. If the redex has passed an exact prefilter, the code tests no constructor or class.
//
// Precondition: the redex pattern has a replacement (redex-patterns.ts), and the rule has no `explain`.
// `guardOf` checks that. `apply` checks that the rule can be compiled, applies in exactly
// one way, and makes no name. Where either fails, the caller takes the step by the ordinary search.
//
// Any other rule gets a guard, which is compiled in the same way and can only tell that it does not apply.
import { memoize } from '../../core/memoize';
import { type Bindings, type Pattern, slotsOf } from '../../core/rules/pattern';
import { type CompiledRule, patternsIn } from '../../core/rules/rule';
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

/** Rules out a rule for a redex, by the premises that need no context. `preset` has the values that its early premises gave. */
export class Guard {
  readonly rule: CompiledRule;
  /** Null if it cannot be compiled. */
  code: ClauseFunction | null | undefined = undefined;

  constructor(
    readonly pattern: RedexPattern,
    readonly preset: Bindings,
  ) {
    this.rule = pattern.rule;
  }

  /** Null if the rule does not apply. Undefined if the rules must be asked. */
  apply(redex: Term, { executor }: FastProver): Term | null | undefined {
    if (this.code === undefined && executor?.isWarm(this.pattern, GOALS_OF_A_STEP))
      this.code = codeFor(executor, this.pattern, this.preset) ?? null;
    const found = this.code ? executor?.attempt(this, [redex], contract) : undefined;
    return found && (executor?.made ? undefined : this.resultOf?.(found));
  }

  protected resultOf?(found: Found): Term | undefined;
}

/** A rule that rewrites a term wherever it stands. `apply` gives the result, if there is just one. */
export class Contraction extends Guard {
  protected override resultOf({ next, inner, first }: Found): Term | undefined {
    return next === null && !inner ? first : undefined;
  }
}

function contract(
  { code, preset }: Guard,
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
  const { rule, source, stages, prefilter } = pattern;
  const replacement = replacementOf(pattern);
  const slots = preset.flatMap((value, slot) => (value ? slot : []));
  const known = memoize(compiled, pattern, () => new Map<string, ClauseFunction | undefined>());
  return memoize(known, slots.join(), () =>
    procedures.ofClause({
      rule,
      mode: 'io',
      inputs: [source],
      outputs: replacement ? [replacement] : [],
      instructions: replacement ? stages().late : untilContext(rule, stages().late),
      preset: slots,
      isPrefiltered: prefilter.exact,
    }),
  );
}

/** A rule that explains itself needs its context for that. */
function replacementOf({ rule, replacement }: RedexPattern): Pattern | undefined {
  return rule.data.explain ? undefined : replacement;
}

function untilContext(
  { metavariables }: CompiledRule,
  instructions: readonly Instruction[],
): readonly Instruction[] {
  const isContext = (slot: number): boolean => metavariables[slot].sort.op.kind === 'context';
  const end = instructions.findIndex(
    (each) => each.kind !== 'premise' || patternsIn(each.premise).flatMap(slotsOf).some(isContext),
  );
  return end < 0 ? instructions : instructions.slice(0, end);
}

export function guardOf(pattern: RedexPattern, preset: Bindings): Guard {
  return new (replacementOf(pattern) ? Contraction : Guard)(pattern, preset);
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
