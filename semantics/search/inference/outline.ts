import { memoize } from '../../core/memoize';
import { type Pattern, slotOf, slotsOf, subpatterns } from '../../core/rules/pattern';
import { type CompiledRule, patternsIn, type Premise, rangeOf } from '../../core/rules/rule';
import { typeSlots } from '../../engine/premise-order';

/** The premises and metavariables of a rule, by what inference does with them. */
export interface Outline {
  /** The premises about subterms. */
  readonly typings: readonly Premise[];
  /** The other premises that compute or bound a type. */
  readonly others: readonly Premise[];
  /** The premises that may compute something, and that only the prover can run (deferred.ts). */
  readonly deferred: readonly Premise[];
  /** The metavariables that are the whole type of several subterms. */
  readonly shared: readonly number[];
  readonly inferred: readonly number[];
}

const outlines = new WeakMap<CompiledRule, Outline>();

export function outline(rule: CompiledRule): Outline {
  let known = outlines.get(rule);
  if (known === undefined) {
    const typings = rule.premises.filter((premise) => isAboutSubterm(rule, premise));
    const given = new Set(slotsOf(rule.conclusion[1]));
    const isOpen = (premise: Premise): boolean =>
      patternsIn(premise)
        .flatMap(slotsOf)
        .some(
          (slot) =>
            !given.has(slot) &&
            !environmentSlots(rule).has(slot) &&
            !rangeOf(premise).local.includes(slot),
        );
    const deferred = rule.premises.filter(
      (premise) =>
        !typings.includes(premise) &&
        premise.kind !== 'fails' &&
        premise.judgment.data.builtin !== 'unequal' &&
        (premise.kind === 'filter' ||
          premise.judgment.data.builtin !== undefined ||
          premise.judgment.data.modes.some((mode) => mode.includes('o'))) &&
        !isUnifiable(premise) &&
        isOpen(premise),
    );
    const computes = ({ judgment, args }: Premise): boolean =>
      judgment.data.builtin !== undefined ||
      judgment.name === rule.judgment.data.subsumption ||
      args.some((arg, i) => judgment.data.modes[0][i] === 'o' && arg.kind !== 'constant');
    const whole = typings.flatMap(({ args, kind }) =>
      Array<Pattern | undefined>(kind === 'each' ? 2 : 1)
        .fill(args.at(2))
        .flatMap((type) => slotOf(type) ?? []),
    );
    const shared = whole.filter((slot, i) => whole.indexOf(slot) !== i);
    known = {
      typings,
      shared,
      deferred,
      others: rule.premises.filter(
        (premise) => !typings.includes(premise) && !deferred.includes(premise) && computes(premise),
      ),
      inferred: typeSlots(rule),
    };
    outlines.set(rule, known);
  }
  return known;
}

/** Whether `Constraints.impose` makes all of a premise into constraints. */
function isUnifiable({ kind, judgment: { data }, args }: Premise): boolean {
  const isPlain = ({ kind, op }: Pattern): boolean =>
    kind !== 'computed' && kind !== 'plug' && op.kind !== 'map' && op.kind !== 'context';
  return (
    (kind === 'holds' || kind === 'each') &&
    subpatterns(args).every(isPlain) &&
    (data.builtin === undefined ||
      data.builtin === 'subset' ||
      (data.builtin === 'member' && args[0].op.kind === 'atom') ||
      (data.builtin === 'equal' && args[0].op.kind === 'node'))
  );
}

/** `Γ` of `Γ, x:T`. */
function baseOf(map: Pattern): Pattern {
  return map.kind === 'extend' ? baseOf(map.map) : map;
}

const environments = new WeakMap<CompiledRule, Set<number>>();

/** The metavariables that stand for a part of the conclusion's environment. */
export function environmentSlots(rule: CompiledRule): ReadonlySet<number> {
  return memoize(environments, rule, () => {
    const slots = new Set([slotOf(baseOf(rule.conclusion[0])) ?? -1]);
    for (const slot of slots)
      for (const { judgment, kind, args } of rule.premises)
        if (judgment.data.splits && kind === 'holds' && slotOf(args[0]) === slot)
          for (const half of args.slice(1)) slots.add(slotOf(baseOf(half)) ?? -1);
    slots.delete(-1);
    return slots;
  });
}

/** Whether a premise types a term that the subject gives, under names whose types the scope gives. */
function isAboutSubterm(rule: CompiledRule, premise: Premise): boolean {
  const { judgment, kind, args } = premise;
  if (!judgment.data.subsumption || (kind !== 'holds' && kind !== 'each')) return false;
  const base = baseOf(args[0]);
  const given = [...slotsOf(rule.conclusion[1]), ...rangeOf(premise).local];
  return (
    (base.kind === 'constant' || environmentSlots(rule).has(slotOf(base) ?? -1)) &&
    slotsOf(args[1]).every((slot) => given.includes(slot))
  );
}
