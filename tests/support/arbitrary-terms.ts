import fc from 'fast-check';
import type { SortInfo } from '../../semantics/core/grammar';
import { row, set } from '../../semantics/core/terms/collections';
import { ABSENT, leaf, node, type Term } from '../../semantics/core/terms/term';
import { Random } from '../../semantics/explore/random';
import { grammar } from '../../semantics/gradual-gv/reading/grammar';

const NAMES = [
  'x',
  'y',
  'o',
  "x'",
  'x1',
  'error',
  'value',
  '__proto__',
  'constructor',
  'é',
  'ℓ₂',
  'int',
  'l',
  'type',
  'nu1',
];
const STRINGS = ['', 'a "b" \\ -- c', '</script>\n', 'é★\u2028', '“x”'];

function token(sort: SortInfo, random: Random): Term {
  if (sort.data.token === 'integer') return leaf(sort.op, random.pick([0n, 7n, -3n, 10n ** 30n]));
  if (sort.data.token === 'string') return leaf(sort.op, random.pick(STRINGS));
  if (sort.data.token === 'signedWord') return leaf(sort.op, random.pick(['p', '~p', 'l1', "~l'"]));
  return leaf(
    sort.op,
    random.pick(
      sort.name === 'Reference'
        ? ['a', 'b']
        : sort.name === 'Label'
          ? ['a', 'close', '__proto__']
          : NAMES,
    ),
  );
}

/** Any term that the grammar has in a dialect, well typed or not. */
function anyTerm(sort: SortInfo, dialect: string, random: Random, depth: number): Term {
  const inner = (name: string) => anyTerm(grammar.sort(name), dialect, random, depth - 1);
  if (sort.data.token) return token(sort, random);
  if (sort.data.set)
    return set(sort.op, [inner('Variable'), inner('Variable')].slice(random.below(3)));
  if (sort.data.row) {
    const labels = [...new Set([inner('Label'), inner('Label')])];
    return row(
      sort.op,
      labels,
      labels.map(() => inner(sort.data.row!.of)),
    );
  }
  const tokens = grammar
    .productionsOf(sort)
    .members.filter(
      ({ data, name }) => data.token && !['Endpoint', 'Reference', 'TopLevel'].includes(name),
    );
  if (tokens.length > 0 && (depth <= 0 || random.chance(15)))
    return token(random.pick(tokens), random);
  const all = [
    ...grammar.productionsOf(sort).prefixes,
    ...grammar.productionsOf(sort).infixes,
  ].filter(
    ({ data }) => data.op && !data.placeholder && (data.dialects?.includes(dialect) ?? true),
  );
  const shallow = all.filter(
    ({ slots }) =>
      slots.every((slot) => slot.sort !== sort) &&
      slots.length < 2 &&
      slots[0]?.sort.data.row === undefined,
  );
  const { op, slots } = random.pick(depth <= 0 && shallow.length > 0 ? shallow : all);
  const args = slots.map((slot) =>
    slot.index === op!.hint && random.chance(50) ? ABSENT : inner(slot.sort.name),
  );
  if (op!.name === 'cell')
    args[1] = node(grammar.op('cast'), [
      args[1],
      inner('Type'),
      inner('Blame'),
      node(grammar.op('dynamic'), []),
    ]);
  const binders = op!.binders.map((position) => args[position].text);
  return new Set(binders).size < binders.length
    ? anyTerm(sort, dialect, random, depth)
    : node(op!, args);
}

export function arbitraryTerm(sort: string, dialect: string) {
  return fc
    .tuple(fc.noShrink(fc.nat()), fc.integer({ min: 0, max: 5 }))
    .map(([seed, depth]) => anyTerm(grammar.sort(sort), dialect, new Random(seed), depth));
}
