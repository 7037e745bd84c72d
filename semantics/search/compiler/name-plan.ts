// Works out what the code of a rule must do about names ("Bound names" and "New names" in
// docs/meaning.md), so that it does no more than that.
//
//     (λx. e) v ⇝ e[v/x]                      x is inert: its spelling cannot matter, so it is not renamed
//     Γ ⊢ λx:T. e : T → U  if  Γ, x:T ⊢ e : U    x is renamed apart from the inputs, and U checked for it
//     ⟨λx. e, ρ, v⟩ ⟶ ⟨e, ρ[x ↦ v]⟩             x is new, and comes from the supply (name-supply.ts)
//
// Precondition: no new name may coincide with a name in use, so that each can simply be unlike all
// others. `planNames` checks that, and otherwise the rule is left to the interpreter.
import { isNegative, metavariablesIn, namesMadeBy } from '../../core/rules/bound-names';
import { bindersIn, type Pattern, slotOf, slotsOf } from '../../core/rules/pattern';
import {
  type CompiledRule,
  inputsOf,
  outputsOf,
  patternsOf,
  type Premise,
} from '../../core/rules/rule';
import type { Instruction } from '../../engine/premise-order';
import type { Theory } from '../../language/theory';

export const MAY_BE_ANY = 'has a name that may be any, and is not `@fresh`';

/** Each is a list of slots. */
export interface NamePlan {
  readonly inert: readonly number[];
  readonly made: readonly number[];
  /** The bound names that could get into an output, and must not. */
  readonly confined: readonly number[];
  /** Whether the rule or one of its premises can make a name. */
  readonly meetsNewNames: boolean;
}

function occurrencesIn(sources: readonly Pattern[]): ReturnType<typeof metavariablesIn> {
  return sources.flatMap((source) => metavariablesIn(source));
}

/** Whether it is matched once, and all that is in its scope stays there and in no other. */
function isInert(rule: CompiledRule, slot: number, matched: readonly Pattern[]): boolean {
  const isIt = (binder: Pattern): boolean => slotOf(binder) === slot;
  const inside = occurrencesIn(matched).filter(({ around }) => around.includes(slot));
  const scoped = inside.map((each) => each.slot);
  return (
    bindersIn(matched).filter(isIt).length === 1 &&
    !rule.names.apart.some((other) => scoped.includes(other)) &&
    occurrencesIn(matched).filter((each) => scoped.includes(each.slot)).length ===
      new Set(scoped).size &&
    occurrencesIn(patternsOf(rule)).every(({ slot: other, around }) =>
      scoped.includes(other)
        ? around.length === 1 && around[0] === slot
        : other !== slot && !around.includes(slot),
    )
  );
}

/** Whether a bound name can be free in the outputs, going by what is passed where. */
function mayReach(
  slot: number,
  inputs: readonly Pattern[],
  premises: readonly (readonly [Premise, mode: string])[],
  outputs: readonly Pattern[],
): boolean {
  const holders = new Set([slot]);
  const exposes = (sources: readonly Pattern[]): boolean =>
    occurrencesIn(sources).some((each) => holders.has(each.slot) && !each.around.includes(slot));
  const take = (sources: readonly Pattern[], isExposed: boolean): void => {
    for (const each of occurrencesIn(sources))
      if (isExposed || each.around.includes(slot)) holders.add(each.slot);
  };
  take(inputs, false);
  for (const [{ args }, mode] of premises)
    take(outputsOf(args, mode), exposes(inputsOf(args, mode)));
  return exposes(outputs);
}

/** Undefined where the precondition fails. */
export function planNames(
  theory: Theory,
  rule: CompiledRule,
  mode: string,
  instructions: readonly Instruction[],
): NamePlan | undefined {
  const { names, fresh, judgment, conclusion, metavariables } = rule;
  if (names.given.length + names.arbitrary.length > 0) return undefined;
  const premises = instructions.flatMap((each) =>
    each.kind === 'premise' ? [[each.premise, each.mode] as const] : [],
  );
  const inputs = inputsOf(conclusion, mode);
  const invented = instructions.flatMap((each) => (each.kind === 'fresh' ? each.slot : []));
  const made = namesMadeBy(rule);
  const making = premises.filter(([premise]) => theory.nameMakerFor(premise.judgment));
  const meetsNewNames = made.length + making.length > 0;

  const isMain = ({ mainMode }: typeof judgment, used: string): boolean =>
    used === mainMode && used.includes('o');
  const comparesNames = ([premise, used]: (typeof premises)[number]): boolean => {
    const before = premises.slice(
      0,
      premises.findIndex(([other]) => other === premise),
    );
    const known = [...inputs, ...before.flatMap(([{ args }]) => args)].flatMap(slotsOf);
    return outputsOf(premise.args, used)
      .flatMap(slotsOf)
      .some(
        (slot) =>
          [...known, ...invented].includes(slot) &&
          theory.grammar.holdsNames(metavariables[slot].sort),
      );
  };
  if (
    !fresh.every((slot) => invented.includes(slot)) ||
    (meetsNewNames && !isMain(judgment, mode)) ||
    making.some((each) => !isMain(each[0].judgment, each[1]) || comparesNames(each))
  )
    return undefined;

  const positive = premises.filter(([premise]) => !isNegative(premise));
  const matched = [...inputs, ...positive.flatMap(([{ args }, used]) => outputsOf(args, used))];
  const bound = names.apart.filter(
    (slot) => !made.includes(slot) && metavariables[slot].sort.op.kind === 'name',
  );
  const inert = bound.filter((slot) => isInert(rule, slot, matched));
  const confined = bound.filter(
    (slot) =>
      !inert.includes(slot) &&
      !names.escaping.includes(slot) &&
      mayReach(slot, inputs, positive, outputsOf(conclusion, mode)),
  );
  return { inert, made, confined: [...confined, ...theory.bindingContexts(rule)], meetsNewNames };
}
