import { type Pattern, slotOf } from '../../core/rules/pattern';
import type { CompiledRule, Premise } from '../../core/rules/rule';
import { typeSlots } from '../../engine/premise-order';

/** The premises and metavariables of a rule, by what inference does with them. */
export interface Outline {
  /** The premises about subterms. */
  readonly typings: readonly Premise[];
  /** The other premises that compute or bound a type. */
  readonly others: readonly Premise[];
  /** The metavariables that are the whole type of several subterms. */
  readonly shared: readonly number[];
  readonly inferred: readonly number[];
}

const outlines = new WeakMap<CompiledRule, Outline>();

export function outline(rule: CompiledRule): Outline {
  let known = outlines.get(rule);
  if (known === undefined) {
    const typings = rule.premises.filter(
      ({ judgment, kind }) => judgment.data.subsumption && kind !== 'fails',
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
      others: rule.premises.filter((premise) => !typings.includes(premise) && computes(premise)),
      inferred: typeSlots(rule),
    };
    outlines.set(rule, known);
  }
  return known;
}
