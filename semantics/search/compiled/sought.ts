import { inputsOf, patternsIn, type CompiledRule } from '../../kernel/rules/compile';
import { slotOf, slotsOf, type Pattern, type PlugPattern } from '../../kernel/rules/pattern';
import { instructionsFor, type Instruction } from '../../kernel/rules/premise-order';
import type { Grammar } from '../../kernel/syntax/grammar';
import type { FastProver } from '../prover';
import { Sifting, takesAll } from './sieve';

/** A rule that looks at a term in a context. */
export interface Site {
  readonly rule: CompiledRule;
  readonly plug: PlugPattern;
  /** The premises that need nothing but this term and its context. */
  readonly instructions: readonly Instruction[];
  /** What the rule puts in the hole, if that is all that it does. */
  readonly replacement: Pattern | undefined;
}

/** A pattern that some rule is about, with its premises divided by what they need. */
export class Sought {
  readonly sifting: Sifting;
  /** The instructions that need only what the sieve keeps, and the rest. */
  readonly early: Instruction[] = [];
  readonly late: Instruction[] = [];

  /** `given` are the slots that have values at the start. `outer` is the rule that has the context. */
  constructor(
    grammar: Grammar,
    readonly rule: CompiledRule,
    readonly source: Pattern,
    instructions: readonly Instruction[],
    readonly replacement?: Pattern,
    given: readonly number[] = slotsOf(source),
    readonly outer = rule,
  ) {
    const premises = instructions.flatMap((each) =>
      each.kind === 'premise' ? [each.premise] : [],
    );
    const mentioned = premises.flatMap(patternsIn).flatMap(slotsOf);
    // The members of a class are listed over the labels of every type at hand.
    const lists = instructions.some(({ kind }) => kind === 'generate');
    const matters = (slot: number): boolean =>
      mentioned.includes(slot) || (lists && rule.metavariables[slot].sort.op.kind === 'node');
    this.sifting = new Sifting(grammar, rule, source, premises, matters);

    const { kept, settled } = this.sifting;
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
          : instruction.kind === 'generate' && this.late.length === 0;
      (isEarly ? this.early : this.late).push(instruction);
      for (const slot of slots) if (!known.has(slot)) (isEarly ? known : unknown).add(slot);
    }
  }
}

/** What a site looks for. A bare metavariable stands for the rules of the first premise about it. */
export function soughtAt(prover: FastProver, site: Site): Sought[] {
  const { calculus } = prover;
  const { grammar } = calculus;
  const { rule, plug, instructions, replacement } = site;
  const slot = slotOf(plug.filler);
  const asks = instructions.find(
    (each) =>
      each.kind === 'premise' &&
      each.premise.kind === 'holds' &&
      !each.premise.judgment.data.builtin &&
      slot !== undefined &&
      each.premise.args.map(slotOf).includes(slot),
  );
  if (asks?.kind !== 'premise') {
    const alone = rule.hasBinders ? undefined : replacement;
    return [new Sought(grammar, rule, plug.filler, instructions, alone, slotsOf(plug))];
  }

  const { premise, mode } = asks;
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
  return calculus
    .rulesOf(judgment)
    .map(
      (inner) =>
        new Sought(
          grammar,
          inner,
          inner.conclusion[position],
          isOnlyInput ? instructionsFor(calculus, inner, mode) : [],
          passesOn ? inner.conclusion[1] : undefined,
          undefined,
          rule,
        ),
    );
}
