// Inputs that are made from others by a derivation. A part is cut out, and a random derivation of the
// leading hypothesis fills the gap, so the result tends to meet it again.
import { formOf, type SortInfo } from '../../core/grammar';
import type { Term } from '../../core/terms/term';
import { Random } from '../../explore/random';
import { type Placed, type EditSite, sitesIn, sizeOf } from '../drawing/sites';
import { holeOf, type Sketch, sketchOf } from '../drawing/sketch';
import type { Drawer } from './drawn';
import type { TestPlan } from './plan';

/** Derivations for each part of a counterexample, and the rules that each way of shrinking by derivations may try. */
const [REGROWINGS, TRIES_TO_SHRINK] = [12, 800];

/** With a hole wherever `cut` gives a sort. */
function withHoles(
  term: Term,
  cut: (part: Term, sort: SortInfo) => boolean,
  sort?: SortInfo,
): Sketch {
  if (sort && cut(term, sort)) return holeOf(sort);
  const sketch = sketchOf(term);
  if (sketch.is !== 'branching' || term.kind === 'map') return sketch;
  const slots = formOf(term.op)?.slots;
  return { ...sketch, args: term.args.map((arg, i) => withHoles(arg, cut, slots?.[i].sort)) };
}

/** The inputs with a new term at one site, of the input with this index. */
export function regrown(
  drawer: Drawer,
  { part, inputs, leading }: TestPlan,
  terms: readonly Placed[],
  [site, index]: readonly [EditSite, number],
  random: Random,
  size = 1 + random.below(6),
): Placed[] | undefined {
  const begun = terms.map(({ term, sort }, i) =>
    i === index ? withHoles(term, (each) => each === site.term, sort) : sketchOf(term),
  );
  return leading && drawer.attempt(part.rule, [leading], inputs, { random, size, begun });
}

/** The same with all that has the sort of the leading hypothesis' last argument worked out afresh. */
function retyped(
  drawer: Drawer,
  { part, inputs, leading }: TestPlan,
  terms: readonly Placed[],
): Placed[] | undefined {
  const typeSort = leading?.judgment.form.slots.at(-1)?.sort;
  if (!leading || typeSort?.op.kind !== 'node') return undefined;
  const begun = terms.map(({ term, sort }) => withHoles(term, (_, at) => at === typeSort, sort));
  return drawer.attempt(part.rule, [leading], inputs, { random: new Random(0), size: 1, begun });
}

/**
 * First the plain simplifications. But a smaller term may need other types, in its annotations or beside it,
 * so they come again with new ones. Last come small derivations in the place of each large part.
 */
export function* smallerInputs(
  drawer: Drawer,
  plan: TestPlan,
  terms: readonly Placed[],
): Generator<Placed[]> {
  const ifSmaller = (found: Placed[] | undefined): Placed[][] =>
    found && sizeOf(found) < sizeOf(terms) ? [found] : [];
  yield* drawer.shrinker.smaller(terms);
  const lastTry = drawer.tries + TRIES_TO_SHRINK;
  for (const candidate of [terms, ...drawer.shrinker.smaller(terms)])
    if (drawer.tries < lastTry) yield* ifSmaller(retyped(drawer, plan, candidate));
  for (const [index, input] of terms.entries())
    for (const site of sitesIn(drawer.theory.grammar, input))
      for (
        let seed = 0;
        seed < REGROWINGS && site.term.size > 3 && drawer.tries < lastTry + TRIES_TO_SHRINK;
        seed++
      )
        yield* ifSmaller(
          regrown(drawer, plan, terms, [site, index], new Random(seed), 1 + (seed % 3)),
        );
}
