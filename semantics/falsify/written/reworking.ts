// Inputs that are made from others by a derivation. A part is cut out, and a random derivation of the
// leading hypothesis fills the gap, so the result tends to meet it again.
import { formOf, type SortInfo } from '../../core/grammar';
import type { Term } from '../../core/terms/term';
import { Random } from '../../explore/random';
import { type Placed, type Site, sizeOf } from '../drawing/sites';
import { holeOf, type Sketch, sketchOf } from '../drawing/sketch';
import type { Drawer } from './drawn';
import type { TestPlan } from './plan';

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
  [site, index]: readonly [Site, number],
  random: Random,
): Placed[] | undefined {
  const begun = terms.map(({ term, sort }, i) =>
    i === index ? withHoles(term, (each) => each === site.term, sort) : sketchOf(term),
  );
  const size = 1 + random.below(6);
  return leading && drawer.attempt(part.rule, [leading], inputs, { random, size, begun });
}

/**
 * A smaller term may need other types, in its annotations or beside it. So after the plain simplifications
 * come the same again, with all that has the sort of the leading hypothesis' last argument worked out afresh.
 */
export function* smallerInputs(
  drawer: Drawer,
  plan: TestPlan,
  terms: readonly Placed[],
): Generator<Placed[]> {
  const { part, inputs, leading } = plan;
  yield* drawer.shrinker.smaller(terms);
  const typeSort = leading?.judgment.form.slots.at(-1)?.sort;
  if (!leading || typeSort?.op.kind !== 'node') return;
  for (const candidate of [terms, ...drawer.shrinker.smaller(terms)]) {
    const begun = candidate.map(({ term, sort }) =>
      withHoles(term, (_, at) => at === typeSort, sort),
    );
    const found = drawer.attempt(part.rule, [leading], inputs, {
      random: new Random(0),
      size: 1,
      begun,
    });
    if (found && sizeOf(found) < sizeOf(terms)) yield found;
  }
}
