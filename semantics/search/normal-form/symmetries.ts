// An axiom such as `buffer c A d B ≡ buffer d B c A` only reorders the arguments of one part. The
// variants of a part are all that such axioms make of it. A soup holds any one of them, so:
//
// - each rule is matched in one variant for each way in which its parts could stand in the soup;
// - a soup is compared with every variant of each part put in, which no choice of one changes.
//
// Precondition: the axiom has no premises, and its form binds nothing. `symmetryOf` checks that.
import { formOf } from '../../core/grammar';
import { memoize } from '../../core/memoize';
import { type NodePattern, slotOf } from '../../core/rules/pattern';
import type { CompiledRule } from '../../core/rules/rule';
import { equal } from '../../core/terms/equality';
import { type Op, type Term, withArgs } from '../../core/terms/term';
import type { Soup } from './soup';

/** Argument `i` of the result is argument `order[i]` of what was given. */
type Order = readonly number[];

export interface Symmetry {
  readonly rule: CompiledRule;
  readonly op: Op;
  readonly order: Order;
}

/** A reordering, and the uses of axioms that lead to it, one after another. */
export interface Variant {
  readonly order: Order;
  readonly steps: readonly Order[];
}

export function symmetryOf(rule: CompiledRule): Symmetry | undefined {
  const [left, right] = rule.conclusion;
  if (left.kind !== 'node' || right.kind !== 'node' || left.op !== right.op) return undefined;
  const { op } = left;
  const slots = left.args.map(slotOf);
  const order = right.args.map((arg) => slots.indexOf(slotOf(arg)));
  const takesAll = left.args.every((arg, i) => {
    const slot = formOf(op)?.slots[i];
    return arg.kind === 'meta' && arg.op === slot?.sort.op && arg.termClass === slot.subset;
  });
  const isPermutation = !order.includes(-1) && new Set(order).size === order.length;
  return takesAll && isPermutation && op.scope < 0 && rule.premises.length === 0
    ? { rule, op, order }
    : undefined;
}

export function reordered(part: Term, order: Order): Term {
  return withArgs(
    part,
    order.map((from) => part.args[from]),
  );
}

export class Symmetries {
  private readonly groups = new Map<Op, Variant[]>();

  constructor(readonly all: readonly Symmetry[]) {}

  /** The first leaves a part as it is. */
  variantsOf({ op, args }: Term | NodePattern): readonly Variant[] {
    return memoize(this.groups, op, () => {
      const found: Variant[] = [{ order: [...args.keys()], steps: [] }];
      for (const { order, steps } of found)
        for (const step of this.all.filter((each) => each.op === op)) {
          const next = step.order.map((from) => order[from]);
          if (!found.some((other) => other.order.join() === next.join()))
            found.push({ order: next, steps: [...steps, step.order] });
        }
      return found;
    });
  }

  /** Each way in which parts could stand that some variants turn into these patterns. */
  patternsFor(parts: readonly NodePattern[]): { parts: NodePattern[]; variants: Variant[] }[] {
    return parts.reduce<{ parts: NodePattern[]; variants: Variant[] }[]>(
      (all, part) =>
        all.flatMap((earlier) =>
          this.variantsOf(part).map((variant) => ({
            parts: [
              ...earlier.parts,
              { ...part, args: part.args.map((_, i) => part.args[variant.order.indexOf(i)]) },
            ],
            variants: [...earlier.variants, variant],
          })),
        ),
      [{ parts: [], variants: [] }],
    );
  }

  /** The soup with every variant of each part. */
  expanded(soup: Soup): Soup {
    if (this.all.length === 0) return soup;
    const parts = soup.parts.flatMap((part) =>
      this.variantsOf(part).map(({ order, steps }) =>
        steps.length > 0 ? reordered(part, order) : part,
      ),
    );
    return { ...soup, parts };
  }

  /** For each of these parts, the variant that makes it one of the others, which are each used once. */
  matching(parts: readonly Term[], others: readonly Term[]): (Variant | undefined)[] {
    const left = [...others];
    return parts.map((part) =>
      this.variantsOf(part).find(({ order }) => {
        const index = left.findIndex((other) => equal(other, reordered(part, order)));
        return index >= 0 && left.splice(index, 1).length > 0;
      }),
    );
  }
}
