// Shrinks a counterexample, in any grammar. It lists the inputs that differ by one simplification:
// a subterm gives way to a small term of its sort, to one of its own parts or to the body of a
// binder; a collection loses an entry; an integer is halved. The caller tests which of them still
// fail.
import { sortOf } from '../../core/grammar';
import { memoize } from '../../core/memoize';
import { mapEach, mapEntries, mapWithout, partsIn, row } from '../../core/terms/collections';
import { equal } from '../../core/terms/equality';
import { substitute } from '../../core/terms/substitution';
import { isInfinite, leaf, node, type Term, textOf, withArgs } from '../../core/terms/term';
import { Random } from '../../explore/random';
import { type Placed, sitesIn } from './sites';
import { type Choices, TermSource } from './terms';

const SMALL_TERMS = 12;

function replaced(term: Term, old: Term, other: Term): Term {
  if (term.op === old.op && equal(term, old)) return other;
  if (term.kind === 'map')
    return mapEach(term, ({ name, value }) => [name, replaced(value, old, other)]);
  return term.args.length === 0 || isInfinite(term)
    ? term
    : withArgs(
        term,
        term.args.map((arg) => replaced(arg, old, other)),
      );
}

export class Shrinker {
  private readonly small = new Map<string, Term[]>();

  constructor(private readonly choices: Choices) {}

  /** The inputs with one simplification, the boldest first. */
  *smaller(inputs: readonly Placed[]): Generator<Placed[]> {
    for (const [i, input] of inputs.entries())
      for (const site of sitesIn(this.choices.grammar, input))
        for (const other of this.simpler(site))
          yield inputs.with(i, { ...input, term: site.replaced(other) });
    // A type often stands in several places, which must change together.
    for (const part of partsIn(inputs.map(({ term }) => term))) {
      const sort = part.kind === 'node' && part.free === null ? sortOf(part.op) : undefined;
      for (const other of sort ? this.simpler({ term: part, sort, dialect: undefined }) : [])
        yield inputs.map((input) => ({ ...input, term: replaced(input.term, part, other) }));
    }
  }

  private smallTerms({ sort, dialect }: Placed): Term[] {
    return memoize(this.small, `${sort.name} ${dialect}`, () => {
      const source = new TermSource(this.choices, new Random(0));
      return Array.from({ length: 8 * SMALL_TERMS }, (_, i) => source.term(sort, i % 5, dialect))
        .filter((term, i, all) => all.findIndex((other) => equal(other, term)) === i)
        .sort((a, b) => a.size - b.size)
        .slice(0, SMALL_TERMS);
    });
  }

  /** What could stand in the place of the whole term. */
  private simpler(input: Placed): Term[] {
    const { term, sort } = input;
    const { op, args } = term;
    if (term.kind === 'integer') return term.value === 0n ? [] : [leaf(op, term.value / 2n)];
    if (term.kind === 'map') return mapEntries(term).map(({ name }) => mapWithout(term, name));
    if (term.kind === 'set') return args.map((_, i) => node(op, args.toSpliced(i, 1)));
    if (term.kind === 'row')
      return args.length === 1
        ? []
        : args.map((_, i) => row(op, term.labels.toSpliced(i, 1), args.toSpliced(i, 1)));
    const parts = partsIn(args).filter((part) => part.op.sorts.has(sort.name));
    // A body that is taken out of its binder needs something for the name.
    const opened = [term, ...args].flatMap((binder) =>
      binder.op.binders
        .map((position) => binder.args[position])
        .filter((name) => name.op.sorts.has(sort.name))
        .flatMap((name) =>
          [...args, ...this.smallTerms(input)]
            .filter((filler) => filler.op.sorts.has(sort.name) && filler !== binder)
            .map((filler) => substitute(binder.args[binder.op.scope], [[textOf(name), filler]])),
        ),
    );
    return [...this.smallTerms(input), ...parts, ...opened]
      .filter((other) => other.size < term.size && other.op.sorts.has(sort.name))
      .sort((a, b) => a.size - b.size);
  }
}
