// A judgment that computes its result is hard to solve backwards, but often says only a few things. The
// types of instantiated constants, for one, come down to some sketches such as
//
//     cons @ ?1  has  ?1 → list ?1 → list ?1
//
// They are found by deriving the judgment many times with all its arguments open. If that keeps giving the
// same few, a random derivation picks one of those in place of a rule, and unification does the rest.
import type { JudgmentInfo } from '../../core/grammar';
import { memoize } from '../../core/memoize';
import { print } from '../../language/notation/layout';
import { type Hole, holeOf, resolved, type Sketch } from './sketch';

export type Scheme = readonly Sketch[];

/** The list counts as complete when so many derivations in a row have added nothing. */
const [PATIENCE, MOST_SCHEMES] = [100, 40];

/** With new holes. */
export function instanceOfScheme(scheme: Scheme): Scheme {
  const holes = new Map<Hole, Hole>();
  const copy = (sketch: Sketch): Sketch => {
    const inner = resolved(sketch);
    if (inner.is === 'hole') return memoize(holes, inner, () => holeOf(inner.sort));
    return inner.is === 'whole' ? inner : { ...inner, args: inner.args.map(copy) };
  };
  return scheme.map(copy);
}

function keyOfScheme(scheme: Scheme): string {
  const holes = new Map<Hole, number>();
  const key = (sketch: Sketch): string => {
    const inner = resolved(sketch);
    if (inner.is === 'hole') return `?${memoize(holes, inner, () => holes.size)}`;
    if (inner.is === 'whole') return print(inner.term);
    return `${inner.op.id}(${[...(inner.keys ?? []).map((each) => print(each)), ...inner.args.map(key)].join()})`;
  };
  return scheme.map(key).join();
}

/** `derive` says whether it has filled in the arguments, and left no condition open. */
export function schemesOf(
  { form }: JudgmentInfo,
  derive: (args: Scheme, size: number) => boolean,
): Scheme[] | undefined {
  const found = new Map<string, Scheme>();
  for (let i = 0, last = 0; i - last < PATIENCE; i++) {
    const args = form.slots.map(({ sort }) => holeOf(sort));
    if (!derive(args, i % 5)) return undefined;
    if (found.size < found.set(keyOfScheme(args), args).size) last = i;
    if (found.size > MOST_SCHEMES) return undefined;
  }
  return [...found.values()];
}
