import fc from 'fast-check';
import { derive, explore } from '../../semantics';
import { Canonicalizer } from '../../semantics/search/normal-form/canonical';
import { ok } from '../support/helpers';

type Component = [shape: number, ...names: number[]];
const BINDERS = 4;

function canonical(components: Component[]) {
  const canonicalizer = new Canonicalizer();
  canonicalizer.reset(
    components.length,
    4 * components.length,
    2 + Math.max(0, ...components.flat()),
  );
  for (const component of components)
    canonicalizer.add(component[0], component, 1, component.length);
  canonicalizer.run();
  return Array.from(canonicalizer.order, (i): Component => [
    components[i][0],
    ...components[i].slice(1).map((name) => canonicalizer.numbers[name]),
  ]);
}

const permutations = (items: number[]): number[][] =>
  items.length === 0
    ? [[]]
    : items.flatMap((item, i) =>
        permutations(items.toSpliced(i, 1)).map((rest) => [item, ...rest]),
      );
const renamings = permutations([0, 1, 2, 3]).flatMap((order) =>
  Array.from(
    { length: 16 },
    (_, flips) => (name: number) => 2 * order[name >> 1] + ((name ^ (flips >> (name >> 1))) & 1),
  ),
);
const renamed = (components: Component[], rename: (name: number) => number) =>
  components.map(([shape, ...names]): Component => [shape, ...names.map(rename)]);
const multiset = (components: Component[]) => components.map(String).sort().join(' ');

test('the canonical form is a renaming of its input, and the same for all renamings', () => {
  const name = fc.nat(2 * BINDERS - 1);
  const component = fc.oneof(
    fc.tuple(fc.constant(0), name),
    fc.tuple(fc.constant(1), name, name),
    fc.tuple(fc.constant(1), name, name),
  );
  const property = fc.property(
    fc.array(component, { maxLength: 7 }),
    fc.constantFrom(...renamings),
    (components, rename) => {
      const form = canonical(components as Component[]);
      expect(canonical(renamed(components as Component[], rename).reverse())).toEqual(form);
      expect(
        renamings.some(
          (each) => multiset(renamed(components as Component[], each)) === multiset(form),
        ),
      ).toBe(true);
    },
  );
  fc.assert(property, { seed: 4, numRuns: 1500 });
});

test('large symmetric graphs have one form, however they are listed and named', () => {
  const shuffled = (length: number) =>
    fc.shuffledSubarray([...Array(length).keys()], { minLength: length });
  const graphs = fc.integer({ min: 2, max: 40 }).chain((size) =>
    fc.record({
      // Each component joins its own binder to those of a stride, and perhaps of a permutation.
      stride: fc.nat(size),
      period: fc.integer({ min: 1, max: size }),
      links: fc.option(shuffled(size), { freq: 2 }),
      order: shuffled(size),
      names: shuffled(size),
      flips: fc.array(fc.nat(1), { minLength: size, maxLength: size }),
    }),
  );
  const property = fc.property(graphs, ({ stride, period, links, order, names, flips }) => {
    const components = order.map((_, i): Component => [
      Number(i % period === 0),
      2 * i,
      2 * ((i + stride) % order.length) + 1,
      ...(links ? [2 * links[i]] : []),
    ]);
    const other = renamed(
      order.map((i) => components[i]),
      (name) => 2 * names[name >> 1] + ((name & 1) ^ flips[name >> 1]),
    );
    expect(multiset(canonical(other))).toBe(multiset(canonical(components)));
  });
  fc.assert(property, { seed: 8, numRuns: 400 });
});

test('a ring of six differs from two rings of three, which colours alone cannot tell', () => {
  const rings = (next: number[]) =>
    next.map((_, i) => `(nu c${i},d${i})`).join('') +
    `(${next.map((k, i) => `<close c${i}; wait d${k}>`).join(' | ')})`;
  expect(ok(derive(`${rings([1, 2, 3, 4, 5, 0])} === ${rings([1, 2, 0, 4, 5, 3])}`)).holds).toBe(
    false,
  );
  expect(ok(derive(`${rings([1, 2, 3, 4, 5, 0])} === ${rings([3, 4, 5, 1, 2, 0])}`)).holds).toBe(
    true,
  );
});

test('the names of a blame have no order', () => {
  const process = (set: string) => `(nu c,d)(nu c1,d1)(blame p {${set}} | <close d> | <wait d1>)`;
  expect(
    ok(
      derive(`${process('c, c1')} === (nu c1,d1)(nu c,d)(blame p {c1, c} | <close d> | <wait d1>)`),
    ).holds,
  ).toBe(true);
  expect(ok(derive(`${process('c, c1')} === ${process('c, d1')}`)).holds).toBe(false);
});

test('twenty identical sessions cost no factorial', () => {
  const sessions = Array(20).fill('(nu c,d)(<close c> | <wait d>)').join(' | ');
  expect(ok(explore(sessions, { lang: 'ggvi' }))).toMatchObject({
    states: 21,
    transitions: 20,
    interleavings: '1',
  });
});
