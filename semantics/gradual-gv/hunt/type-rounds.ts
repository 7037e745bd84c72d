// Tuples of types: the next of those that are enumerated, and some related ones.
import type { Term } from '../../core/terms/term';
import type { Random } from '../../explore/random';
import type { Findings } from '../../falsify/findings';
import type { Verdict } from '../../falsify/statement';
import { confirm } from '../../trees/certificates/own-trees';
import { allTuples, TypeSource } from '../generator/types';
import { shrinks } from '../generator/variations';
import type { Facts } from './facts';
import type { TypeStatement } from './verdicts';

const LENGTHS = [1, 2, 3];
const EARLY_ROUNDS = 3;
/** For each length of tuple: how many are enumerated in a round, while small and afterwards. */
const ENUMERATED = [
  [4, 1],
  [48, 4],
  [8, 1],
];

function smaller(types: Term[]): Term[][] {
  return types.flatMap((type, i) =>
    [...shrinks(type, ({ op }) => op.sorts.has('Type'))].map((other) => types.with(i, other)),
  );
}

export class TypeRounds {
  private readonly tuples = LENGTHS.map(allTuples);
  private readonly complete = LENGTHS.map(() => 0);

  constructor(
    private readonly statements: readonly TypeStatement[],
    private readonly findings: Findings,
  ) {}

  play(round: number, random: Random, facts: Facts): void {
    for (const length of LENGTHS) this.tryTuples(length, round, random, facts);
  }

  private tryTuples(length: number, round: number, random: Random, facts: Facts): void {
    const { findings, complete } = this;
    const about = this.statements.filter(({ types }) => types === length);
    const source = new TypeSource(random);
    const related = Array.from({ length: length === 3 ? 4 : 2 }, () =>
      source.type(2 + random.below(6)),
    ).map((type) => Array.from({ length }, () => source.relative(type)));
    if (findings.open(about).length === 0) return;
    const [early, late] = ENUMERATED[length - 1];
    for (let i = 0; i < (complete[length - 1] < 5 - length ? early : late); i++) {
      const [tuple, size] = this.tuples[length - 1].next().value as [Term[], number];
      complete[length - 1] = size - 1;
      for (const statement of findings.open(about)) {
        if (!statement.isSampled) findings.of(statement).exhaustiveTo = size - 1;
        this.tryTypes(statement, tuple, facts);
      }
    }
    // Recursive types join in after the first rounds, which the smallest types have to themselves.
    for (let i = 0; round > EARLY_ROUNDS && i < length; i++) {
      const type = source.recursive(1 + random.below(3));
      related.push(Array.from({ length }, () => source.relative(type)));
    }
    for (const tuple of related)
      for (const statement of findings.open(about)) this.tryTypes(statement, tuple, facts);
  }

  private tryTypes(statement: TypeStatement, tuple: Term[], facts: Facts): void {
    const { findings } = this;
    const test = (types: Term[]): Iterable<Verdict> => statement.test(types, facts);
    const refutation = findings.count(statement, () => test(tuple));
    if (refutation === undefined) return;
    const [, smallest] = findings.shrink([tuple, refutation], smaller, test);
    confirm(facts.engine, smallest.holding ?? []);
    findings.record(statement, smallest);
  }
}
