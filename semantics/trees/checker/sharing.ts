// An entry of an environment is shared if every premise gets it, so a brief tree may leave it out
// where it is not used. Without a judgment that splits environments, every entry is shared. With
// one, as in a linear type system, an entry is shared if the rules for splitting put it in both
// halves.
import { present } from '../../core/errors';
import { grammarOf, type JudgmentInfo, type Slot } from '../../core/grammar';
import { memoize } from '../../core/memoize';
import { emptyMap, extendMap, mapEntries, mapWithoutAll } from '../../core/terms/collections';
import type { MapEntry, Op, Term } from '../../core/terms/term';
import type { Prover } from '../../engine/prover';

const environments = new WeakMap<Op, boolean>();

/**
 * Whether a map is handed down a tree, whole or split, so that a brief tree may leave entries out.
 * One that rules compute or keep in a term is a store, and is always written in full.
 */
export function isEnvironment({ op }: { readonly op: Op }): boolean {
  if (op.kind !== 'map') return false;
  return memoize(environments, op, () => {
    const grammar = present(grammarOf(op));
    const isOurs = ({ sort }: Slot): boolean => sort.op === op;
    const judgments = [...grammar.judgments.values()].filter(({ form }) => form.slots.some(isOurs));
    if (judgments.some(({ data }) => data.splits)) return true;
    const isComputed = judgments.some(({ data, form }) =>
      form.slots.some(
        (slot) => isOurs(slot) && data.modes.some((mode) => mode[slot.index] === 'o'),
      ),
    );
    const forms = [...grammar.sorts.values()].flatMap((sort) => grammar.constructorsOf(sort));
    return !isComputed && !forms.some(({ slots }) => slots.some(isOurs));
  });
}

export class Sharing {
  private readonly splitting: readonly JudgmentInfo[];
  private readonly known = new Map<Op, Map<Term, boolean>>();

  constructor(private readonly prover: Prover) {
    this.splitting = [...prover.theory.grammar.judgments.values()].filter(
      ({ data }) => data.splits,
    );
  }

  /** Whether the rules for splitting put it in both halves. */
  isShared(map: Term, { name, value }: MapEntry): boolean {
    return memoize(
      memoize(this.known, name.op, () => new Map<Term, boolean>()),
      value,
      () => {
        const one = present(extendMap(emptyMap(map.op), name, value));
        return this.splitting.every(
          (judgment) =>
            judgment.form.slots[0].sort.op !== map.op ||
            this.prover.holds(judgment, [one, one, one]),
        );
      },
    );
  }

  /** The entries of `map` that are shared or `wanted`. */
  part(map: Term, wanted: (entry: MapEntry) => boolean): Term {
    return mapWithoutAll(
      map,
      mapEntries(map).filter((entry) => !wanted(entry) && !this.isShared(map, entry)),
    );
  }
}
