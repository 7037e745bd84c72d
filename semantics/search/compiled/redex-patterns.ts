import type { Grammar } from '../../core/grammar';
import { lazy } from '../../core/memoize';
import { type Pattern, type PlugPattern, slotOf, slotsOf } from '../../core/rules/pattern';
import { type CompiledRule, inputsOf, patternsIn, type Premise } from '../../core/rules/rule';
import { type Instruction, instructionsFor } from '../../engine/premise-order';
import type { Theory } from '../../language/theory';
import type { FastProver } from '../prover';
import { Prefilter, takesAll } from './prefilter';

/** A rule that looks at a term in a context. */
export interface Site {
  readonly rule: CompiledRule;
  readonly plug: PlugPattern;
  /** The premises that need nothing but this term and its context. */
  readonly instructions: readonly Instruction[];
  /** What the rule puts in the hole, if that is all that it does. */
  readonly replacement: Pattern | undefined;
}

/** The instructions of a rule that need only what its filter keeps, and the rest. */
export interface Stages {
  readonly early: readonly Instruction[];
  readonly late: readonly Instruction[];
}

/** A pattern that some rule is about. */
export interface RedexPattern {
  readonly rule: CompiledRule;
  /** The rule that has the context, which may be another. */
  readonly outer: CompiledRule;
  readonly source: Pattern;
  readonly replacement: Pattern | undefined;
  readonly prefilter: Prefilter;
  readonly stages: () => Stages;
}

/** `given` are the slots that have values at the start. */
function stagesOf(
  instructions: readonly Instruction[],
  { kept, settled }: Prefilter,
  given: readonly number[],
): Stages {
  const [early, late]: Instruction[][] = [[], []];
  const known = new Set(kept);
  const unknown = new Set(given.filter((slot) => !kept.has(slot)));
  for (const instruction of instructions) {
    if (instruction.kind === 'premise' && settled.has(instruction.premise)) continue;
    const slots =
      instruction.kind === 'premise'
        ? patternsIn(instruction.premise).flatMap(slotsOf)
        : [instruction.slot];
    const isEarly =
      instruction.kind === 'premise'
        ? instruction.premise.judgment.data.builtin !== 'lookup' &&
          !slots.some((slot) => unknown.has(slot))
        : instruction.kind === 'generate' && late.length === 0;
    (isEarly ? early : late).push(instruction);
    for (const slot of slots) if (!known.has(slot)) (isEarly ? known : unknown).add(slot);
  }
  return { early, late };
}

function prefilterFor(
  grammar: Grammar,
  rule: CompiledRule,
  source: Pattern,
  premises: readonly Premise[],
): Prefilter {
  const mentioned = premises.flatMap(patternsIn).flatMap(slotsOf);
  const own = slotsOf(source);
  // The members of a class are listed over the labels of every type at hand.
  const generates = rule.metavariables.some(
    ({ pattern, sort }, slot) => pattern.termClass && sort.data.interned && !own.includes(slot),
  );
  const matters = (slot: number): boolean =>
    mentioned.includes(slot) || (generates && rule.metavariables[slot].sort.op.kind === 'node');
  return new Prefilter(grammar, rule, source, premises, matters);
}

/** An argument of a rule's conclusion. With a `mode` it is the only input, and the premises count too. */
export function redexPatternOf(
  theory: Theory,
  rule: CompiledRule,
  position: number,
  mode: string | undefined,
): RedexPattern {
  const source = rule.conclusion[position];
  const prefilter = prefilterFor(theory.grammar, rule, source, mode ? rule.premises : []);
  const stages = lazy(() =>
    stagesOf(mode ? instructionsFor(theory, rule, mode) : [], prefilter, slotsOf(source)),
  );
  return { rule, outer: rule, source, replacement: undefined, prefilter, stages };
}

/** What a site looks for. A bare metavariable stands for the rules of the first premise about it. */
export function redexPatternsAt(prover: FastProver, site: Site): RedexPattern[] {
  const { theory } = prover;
  const { grammar } = theory;
  const { rule, plug, instructions, replacement } = site;
  const slot = slotOf(plug.filler);
  const delegating = instructions.find(
    (each) =>
      each.kind === 'premise' &&
      each.premise.kind === 'holds' &&
      !each.premise.judgment.data.builtin &&
      slot !== undefined &&
      each.premise.args.map(slotOf).includes(slot),
  );
  if (delegating?.kind !== 'premise') {
    const premises = instructions.flatMap((each) =>
      each.kind === 'premise' ? [each.premise] : [],
    );
    const prefilter = prefilterFor(grammar, rule, plug.filler, premises);
    const stages = lazy(() => stagesOf(instructions, prefilter, slotsOf(plug)));
    return [
      {
        rule,
        outer: rule,
        source: plug.filler,
        replacement: rule.hasBinders ? undefined : replacement,
        prefilter,
        stages,
      },
    ];
  }

  const { premise, mode } = delegating;
  const { judgment, args } = premise;
  const position = args.map(slotOf).indexOf(slot);
  const isOnlyInput =
    inputsOf(args, mode).length === 1 && mode[position] === 'i' && !prover.isGuided(judgment);
  const [from, to] = judgment.form.slots;
  const passesOn =
    isOnlyInput &&
    mode === 'io' &&
    instructions.length === 1 &&
    from.sort === to.sort &&
    replacement !== undefined &&
    takesAll(plug.filler, from.sort) &&
    takesAll(replacement, to.sort) &&
    replacement.slot === slotOf(args[1]) &&
    replacement.slot !== slot;
  return theory.rulesOf(judgment).map((inner) => ({
    ...redexPatternOf(theory, inner, position, isOnlyInput ? mode : undefined),
    outer: rule,
    replacement: passesOn ? inner.conclusion[1] : undefined,
  }));
}
