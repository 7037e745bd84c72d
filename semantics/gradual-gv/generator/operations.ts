// Reads a typing rule as an operation that a writer of programs can use. From
//
//     Γ ⊢ e : T    T ▷ option U    Δ, x:U ⊢ f1 : V    Δ ⊢ f2 : V
//     ──────────────────────────────────────────────────────────
//     Γ ∘ Δ ⊢ try x = e then f1 else f2 : V
//
// it takes the operands `e`, `f1` and `f2`, each with its type and the variables bound in it, and
// the condition `T ▷ option U`. An environment that is split no further is a share: a linear variable
// goes to one share, and must be used by every operand that has that share. Here `e` has the share Γ,
// and both branches have Δ. A share that no operand has drops its variables.
import { bindersIn, type Pattern, slotOf, slotsOf, subpatterns } from '../../core/rules/pattern';
import type { CompiledRule, Premise } from '../../core/rules/rule';

/** The shares of an environment, each by the slot of its metavariable. */
export type Shares = readonly number[];

/** Shares that hold no linear variable if the multiplicity is `un`. */
export interface Restriction {
  readonly multiplicity: Pattern;
  readonly shares: Shares;
}

export interface Operation {
  readonly rule: CompiledRule;
  readonly form: Pattern;
  readonly result: Pattern;
  /** The premises that type its operands. One with a range stands for an operand at each label. */
  readonly operands: readonly Premise[];
  /** The premises about types, labels and constants. */
  readonly conditions: readonly Premise[];
  readonly shares: Shares;
  readonly restrictions: readonly Restriction[];
  /** False if a premise or a computed type was passed over, so that its uses may be ill typed. */
  readonly isExact: boolean;
}

const RESTRICTING = ['environmentMultiplicity', 'environmentAtMost'];

/** The names that `Δ, x:T` adds to an environment, with their types. */
export function addedTo(environment: Pattern): [name: Pattern, type: Pattern][] {
  return environment.kind === 'extend'
    ? [...addedTo(environment.map), [environment.key, environment.value]]
    : [];
}

export function sharesOf(rule: CompiledRule, environment: Pattern): Shares {
  const splits = rule.premises.filter(({ judgment }) => judgment.name === 'split');
  const below = (whole: Pattern, unused: readonly Premise[]): number[] => {
    if (whole.kind === 'extend') return below(whole.map, unused);
    if (whole.kind !== 'meta') return [];
    const split = unused.find(({ args }) => slotOf(args[0]) === whole.slot);
    const others = unused.filter((other) => other !== split);
    return split ? split.args.slice(1).flatMap((half) => below(half, others)) : [whole.slot];
  };
  return below(environment, splits);
}

/** Undefined if the rule is about a name in scope, as that of variables is, or about any expression. */
export function asOperation(rule: CompiledRule): Operation | undefined {
  const [environment, form, result] = rule.conclusion;
  const binders = bindersIn([form]).flatMap(slotsOf);
  const metavariables = subpatterns([form]).filter(
    (part) => part.kind === 'meta' || part.kind === 'member',
  );
  const expressions = metavariables.filter(({ op }) => op.sort === 'Expression');
  const hasFreeName = metavariables.some(
    ({ op, slot }) => op.sorts.has('Name') && !binders.includes(slot),
  );
  if (environment.kind === 'extend' || hasFreeName || expressions.some((part) => part === form))
    return undefined;

  const isOperand = ({ judgment, kind, args: [, subject] }: Premise): boolean =>
    judgment === rule.judgment &&
    (kind === 'holds' || kind === 'each') &&
    (subject.kind === 'meta' || subject.kind === 'member') &&
    expressions.some(({ slot }) => slot === subject.slot);
  const isCondition = ({ kind, args }: Premise): boolean =>
    kind !== 'entries' &&
    kind !== 'filter' &&
    subpatterns(args).every(({ op }) => op.kind !== 'map' && op.sort !== 'Expression');
  const isSharing = ({ judgment, kind }: Premise): boolean =>
    kind === 'holds' && ['split', ...RESTRICTING].includes(judgment.name);
  const operands = rule.premises.filter(isOperand);
  const types = [result, ...operands.map(({ args }) => args[2])];
  return {
    rule,
    form,
    result,
    operands,
    conditions: rule.premises.filter(isCondition),
    shares: sharesOf(rule, environment),
    restrictions: rule.premises
      .filter((premise) => isSharing(premise) && premise.judgment.name !== 'split')
      .map(({ args }) => ({ multiplicity: args[0], shares: sharesOf(rule, args[1]) })),
    isExact:
      rule.premises.every((each) => isOperand(each) || isCondition(each) || isSharing(each)) &&
      subpatterns(types).every(({ kind }) => kind !== 'computed'),
  };
}
