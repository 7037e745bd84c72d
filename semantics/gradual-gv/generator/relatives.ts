// Proposes values for a metavariable of a statement, given the terms at hand, which are those that
// the other metavariables already have. Independent random terms would seldom meet a hypothesis
// such as `T <: U`, so types and environments are made by changing those at hand a little.
import { facing } from '../../core/terms/alignment';
import { mentions, partsIn, set } from '../../core/terms/collections';
import { values } from '../../core/terms/name-map';
import { freshName } from '../../core/terms/substitution';
import { leaf, node, type Term, withArgs } from '../../core/terms/term';
import { candidates, canGenerate, constantsOf } from '../../engine/generate';
import type { Random } from '../../explore/random';
import { TermSource } from '../../falsify/drawing/terms';
import type { Drawer } from '../../falsify/written/drawn';
import type { Input } from '../../falsify/written/plan';
import { entriesOf, environmentOf } from '../hunt/facts';
import {
  CLOSE,
  DC,
  DYN,
  INT,
  LABELS,
  remade,
  typesOfSize,
  TypeSource,
  WAIT,
  withPart,
} from './types';

const LABEL_SETS = [1, 2, 3, 4, 5, 6, 7].map((bits) => LABELS.filter((_, i) => bits & (1 << i)));

/** The first type with the parts of the second wherever either is dynamic. */
function between(first: Term, second: Term): Term {
  return remade<[Term, Term | undefined]>(
    (again, outer, other) => {
      if (other === undefined || outer.op.sort === 'Multiplicity') return outer;
      if ([outer, other].some((type) => type === DYN || type === DC)) return other;
      return outer.op === other.op
        ? withArgs(
            outer,
            outer.args.map((part, i) => again(part, facing(outer, i, other))),
          )
        : outer;
    },
    first,
    second,
  );
}

function ofSort(terms: readonly Term[], sort: string): Term[] {
  return terms.filter(({ op }) => op.sorts.has(sort));
}

function pairsOf<T>(items: readonly T[]): [T, T][] {
  return items.flatMap((a, i) => items.flatMap((b, k): [T, T][] => (i === k ? [] : [[a, b]])));
}

function subsetsOf<T>(items: readonly T[]): T[][] {
  return items.reduce<T[][]>((all, item) => [...all, ...all.map((some) => [...some, item])], [[]]);
}

export class Relatives {
  private readonly types: TypeSource;

  constructor(
    private readonly drawer: Drawer,
    private readonly random: Random,
  ) {
    this.types = new TypeSource(random);
  }

  of({ pattern, sort, dialect }: Input, atHand: readonly Term[]): Term[] {
    const { theory, choices } = this.drawer;
    const termClass = pattern.kind === 'meta' ? pattern.termClass : undefined;
    if (termClass && canGenerate(theory, termClass))
      return candidates(theory, termClass, LABEL_SETS);
    const isTaken = (name: string): boolean => atHand.some((term) => mentions(term, name));
    switch (sort.name) {
      case 'Type':
      case 'Session':
        return ofSort(this.nearTypes(ofSort(atHand, 'Type')), sort.name);
      case 'Environment':
        return this.nearEnvironments(ofSort(atHand, sort.name));
      case 'Name':
      case 'Variable':
        return [leaf(theory.grammar.sort('Variable').op, freshName('x', isTaken))];
      case 'Names':
        return subsetsOf(atHand.flatMap(({ free }) => values(free)).slice(0, 4)).map((names) =>
          set(sort.op, names),
        );
      case 'Label':
        return LABELS;
      case 'Labels':
        return LABEL_SETS.map((labels) => node(sort.op, labels));
    }
    const source = new TermSource(choices, this.random);
    return (
      constantsOf(theory.grammar, sort) ?? [1, 3, 6].map((size) => source.term(sort, size, dialect))
    );
  }

  /** Many more, since one will do: a type between two at hand, or any small one. */
  *witnesses(input: Input, atHand: readonly Term[]): Generator<Term> {
    const types = input.sort.within.has('Type') ? ofSort(atHand, 'Type') : [];
    for (const [first, second] of pairsOf(types)) yield between(first, second);
    yield* this.of(input, atHand);
    if (types.length > 0) for (const size of [1, 2, 3]) yield* typesOfSize(size);
  }

  private nearTypes(types: readonly Term[]): Term[] {
    const near = types
      .slice(-4)
      .flatMap((type) => [
        type,
        this.types.relative(type),
        this.types.blur(type, 30),
        this.altered(type),
      ]);
    return [...new Set([...near, INT, DYN])];
  }

  /** The type with another session for one of its `end`s, so that a join may have to drop a label. */
  private altered(type: Term): Term {
    const ends = partsIn([type]).filter((part) => part === CLOSE || part === WAIT || part === DC);
    const other = this.types.session(1 + this.random.below(2));
    return ends.length > 0 ? withPart(type, this.random.pick(ends), other) : type;
  }

  /** Their unions; and the last one blurred, and with one entry changed. */
  private nearEnvironments(environments: readonly Term[]): Term[] {
    const entries = entriesOf(environments.at(-1) ?? environmentOf([]));
    const changed = entries
      .slice(-4)
      .flatMap((entry) =>
        [this.types.relative(entry[1]), this.types.shift(entry[1], false), DYN].map((type) =>
          entries.map((other) => (other === entry ? ([entry[0], type] as const) : other)),
        ),
      );
    return [
      ...pairsOf(environments.slice(-2))
        .slice(0, 1)
        .map((pair) => pair.flatMap(entriesOf)),
      ...this.random.shuffled([
        entries,
        ...(entries.length > 0
          ? [entries.map(([name, type]) => [name, this.types.blur(type, 30)] as const)]
          : []),
        ...this.random.shuffled(changed).slice(0, 3),
      ]),
    ].map(environmentOf);
  }
}
