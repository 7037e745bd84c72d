// Works out what the rules look for in the hole of an evaluation context: their redex patterns.
// summaries.ts builds its decision trees from these, and contraction.ts compiles them.
//
// The input is a site (sites.ts), which is a place where a rule matches `E[p]`. Usually `p` is the
// redex pattern. But if `p` is a bare metavariable that a premise hands to a judgment, then each
// rule of that judgment gives one. In the λ-calculus with booleans, the one site of the rule Step,
// `E[e] ⟶ E[f]  if  e ⇝ f`, gives three:
//
//     rule      source                    prefilter                   replacement
//     Beta      (λx:T. e) v               (λ_:_. _) <a value>         e[v/x]
//     IfTrue    if true then e else f     if true then _ else _       e
//     IfFalse   if false then e else f    if false then _ else _      f
//
// Each has Step as its `outer` rule. The prefilter (prefilter.ts) is the part of the pattern that
// can be tested without regard to names. The premises that it does not decide, of which these rules
// have none, are put in two stages. Early ones need only the interned terms, such as types, that
// the prefilter keeps, so they can be solved once for many redexes. Late ones run for each redex.
//
// The patterns may admit too much but never too little: a term in the hole to which the site's rule
// applies passes one of their prefilters. That needs no precondition. A `replacement` does: the
// rule must do nothing but put it in the hole. `replacementIn` in sites.ts and `redexPatternsAt`
// check that. Otherwise there is no replacement, and the step is left to the ordinary matcher.
import type { Grammar } from '../../core/grammar';
import { lazy } from '../../core/memoize';
import {
  type Pattern,
  type PlugPattern,
  slotOf,
  slotsOf,
  takesAll,
} from '../../core/rules/pattern';
import { type CompiledRule, inputsOf, patternsIn, type Premise } from '../../core/rules/rule';
import { type Instruction, instructionsFor } from '../../engine/premise-order';
import { namesStep } from '../../language/roles/steps';
import type { Theory } from '../../language/theory';
import type { FastProver } from '../prover';
import { Prefilter } from './prefilter';

/** A place where a rule matches `E[p]`, which is its `plug`. */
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

/** The terms that `rule` may apply to are those that match `source`. */
export interface RedexPattern {
  readonly rule: CompiledRule;
  /** The rule that has the context, which may be another. */
  readonly outer: CompiledRule;
  readonly source: Pattern;
  readonly replacement: Pattern | undefined;
  readonly prefilter: Prefilter;
  readonly stages: () => Stages;
}

/** `given` are the slots that matching fills. Those that the filter does not keep are known late. */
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
        : 'slot' in instruction
          ? [instruction.slot]
          : [];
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
  // Generating the members of a class uses the labels of every type at hand, so all types matter.
  const generates = rule.metavariables.some(
    ({ pattern, sort }, slot) => pattern.termClass && sort.data.interned && !own.includes(slot),
  );
  const matters = (slot: number): boolean =>
    mentioned.includes(slot) || (generates && rule.metavariables[slot].sort.op.kind === 'node');
  return new Prefilter(grammar, rule, source, premises, matters);
}

/**
 * The redex pattern for one argument of a rule's conclusion. Give a `mode` only if that argument is
 * its one input. The rule's premises are then taken into account too.
 */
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

/** The redex patterns of a site. Of several premises about a bare metavariable, the first is used. */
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
    // With `e = v w`, only an application can be a redex.
    const equation = premises.find(
      ({ kind, judgment, args }) =>
        kind === 'holds' &&
        judgment.data.builtin === 'equal' &&
        slot !== undefined &&
        slotOf(args[0]) === slot,
    );
    const prefilter = equation
      ? Object.assign(new Prefilter(grammar, undefined, equation.args[1]), { exact: false })
      : prefilterFor(grammar, rule, plug.filler, premises);
    const stages = lazy(() => stagesOf(instructions, prefilter, slotsOf(plug)));
    return [
      {
        rule,
        outer: rule,
        source: plug.filler,
        replacement,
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
  // Only in `E[e] ⟶ E[f]  if  e ⇝ f` is the inner rule's result just what goes into the hole.
  const passesOn =
    isOnlyInput &&
    mode === 'io' &&
    instructions.length === 1 &&
    namesStep(rule, rule.premises[0]) &&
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
