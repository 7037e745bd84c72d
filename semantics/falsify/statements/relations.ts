import {
  DC,
  DYN,
  isSession,
  LABELS,
  LIN,
  remade,
  typesOfSize,
  UN,
} from '../../gradual-gv/generator/types';
import { grammar } from '../../gradual-gv/reading/rule-set';
import { candidates } from '../../kernel/plain/generate';
import { facing } from '../../kernel/terms/alignment';
import { type Term, UNKNOWN, withArgs } from '../../kernel/terms/term';
import type { Claim, Facts } from '../facts';
import { equivalent, expect, implies, show, type TypeStatement, type Verdict } from '../statement';

const ORDERS = ['subtype', 'positiveSubtype', 'negativeSubtype', 'naiveSubtype'];
const LABEL_SETS = [1, 2, 3, 4, 5, 6, 7].map((bits) => LABELS.filter((_, i) => bits & (1 << i)));

/** The ground types, or the ground session types, over the labels in use. */
function grounds(facts: Facts, judgment: string): Term[] {
  const termClass = grammar.language.classes?.find((each) => each.judgment === judgment);
  return termClass
    ? candidates(facts.engine.calculus, termClass, LABEL_SETS).filter((type) =>
        facts.holds(judgment, type),
      )
    : [];
}

/** Each kind of ground type that applies to T. */
function groundKinds(T: Term): string[] {
  return [...(T === DYN ? [] : ['ground']), ...(T !== DC && isSession(T) ? ['groundSession'] : [])];
}

/** `outer` with the parts of `other` wherever either is dynamic: the type between the two. */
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

/** Statements about the relations between types: sections 3.1.1, 3.2.1 and 4. */
export const relationStatements: TypeStatement[] = [
  {
    name: 'duality-involution',
    says: 'every session type has one dual, whose dual it is',
    types: 1,
    *test([S], facts): Iterable<Verdict> {
      if (!isSession(S)) return;
      const duals = facts.answers(['dual', S]);
      yield duals.length === 1
        ? implies(facts, [['dual', S, duals[0][1]]], ['dual', duals[0][1], S])
        : { message: `\`${show(S)}\` has ${duals.length} duals`, judgment: `dual ${show(S)} = _` };
    },
  },
  {
    name: 'duality-inverts',
    says: 'S <: R iff dual R <: dual S, and dual S <~ R iff dual R <~ S',
    types: 2,
    *test([S, R], facts): Iterable<Verdict> {
      const [dualS, dualR] = [S, R].map((type) =>
        isSession(type) ? facts.result('dual', type) : undefined,
      );
      if (!dualS || !dualR) return;
      yield* equivalent(facts, [['subtype', S, R]], [['subtype', dualR, dualS]]);
      yield* equivalent(
        facts,
        [['consistentSubtype', S, R]],
        [['consistentSubtype', dualR, dualS]],
      );
    },
  },
  {
    name: 'multiplicity',
    says: 'every type is either un or lin, and lin:>(T) holds of all',
    types: 1,
    *test([T], facts): Iterable<Verdict> {
      const found = facts.answers(['multiplicity', UNKNOWN, T]);
      yield (
        found.length === 1 || {
          message: `\`${show(T)}\` has ${found.length} multiplicities`,
          judgment: `_(${show(T)})`,
        }
      );
      yield implies(facts, [], ['multiplicityAtMost', LIN, T]);
    },
  },
  {
    name: 'reflexivity',
    says: '<:, <:+, <:-, [=, <~ and ~ are reflexive',
    types: 1,
    test: ([T], facts) =>
      [...ORDERS, 'consistentSubtype', 'consistent'].map((relation) =>
        implies(facts, [], [relation, T, T]),
      ),
  },
  {
    name: 'transitivity',
    says: '<:, <:+, <:- and [= are transitive',
    types: 3,
    test: ([T, U, V], facts) =>
      ORDERS.map((relation) =>
        implies(
          facts,
          [
            [relation, T, U],
            [relation, U, V],
          ],
          [relation, T, V],
        ),
      ),
  },
  {
    name: 'antisymmetry',
    says: '<:, <:+ and [= are antisymmetric',
    types: 2,
    test: ([T, U], facts) =>
      ['subtype', 'positiveSubtype', 'naiveSubtype'].map((relation) => {
        const both: Claim[] = [
          [relation, T, U],
          [relation, U, T],
        ];
        return both.every((claim) => facts.holds(...claim))
          ? expect(T === U, both, 'the two types differ')
          : undefined;
      }),
  },
  {
    name: 'symmetry',
    says: '~ is symmetric',
    types: 2,
    test: ([T, U], facts) => [implies(facts, [['consistent', T, U]], ['consistent', U, T])],
  },
  {
    name: 'lemma-10',
    says: 'a type other than DYN is consistent with one ground type, and likewise for sessions; on ground types <~ is <:',
    types: 1,
    *test([T], facts): Iterable<Verdict> {
      for (const kind of groundKinds(T)) {
        const all = grounds(facts, kind);
        const found = all.filter((G) => facts.holds('consistent', G, T));
        yield (
          found.length === 1 || {
            message: `\`${show(T)}\` is consistent with ${found.length} types G that have ${kind}(G)`,
            judgment: `${show(found.at(1) ?? T)} ~ ${show(T)}`,
          }
        );
        for (const H of all)
          yield* equivalent(
            facts,
            [['consistentSubtype', found[0], H]],
            [['subtype', found[0], H]],
          );
      }
    },
  },
  {
    name: 'theorem-5',
    says: 'T <: U implies T <:+ U and T <:- U; T [= U iff T <:+ U and U <:- T',
    types: 2,
    test: ([T, U], facts) => [
      implies(facts, [['subtype', T, U]], ['positiveSubtype', T, U], ['negativeSubtype', T, U]),
      ...equivalent(
        facts,
        [['naiveSubtype', T, U]],
        [
          ['positiveSubtype', T, U],
          ['negativeSubtype', U, T],
        ],
      ),
    ],
  },
  {
    name: 'lemma-12',
    says: 'a type is a positive subtype of the ground type that it is consistent with',
    types: 1,
    test: ([T], facts) =>
      groundKinds(T).flatMap((kind) =>
        grounds(facts, kind).map((G) =>
          implies(facts, [['consistent', T, G]], ['positiveSubtype', T, G]),
        ),
      ),
  },
  {
    name: 'proposition-1',
    says: "T <~ U iff T ~ T' <: U for some T', and iff T <: U' ~ U for some U'",
    caveat:
      'the type in between is sought by merging the two, and then among all types up to size 3',
    types: 3,
    *test([T, U, V], facts): Iterable<Verdict> {
      yield implies(
        facts,
        [
          ['consistent', T, V],
          ['subtype', V, U],
        ],
        ['consistentSubtype', T, U],
      );
      yield implies(
        facts,
        [
          ['subtype', T, V],
          ['consistent', V, U],
        ],
        ['consistentSubtype', T, U],
      );
      if (!facts.holds('consistentSubtype', T, U)) return;
      const some = (first: Term, fits: (middle: Term) => boolean): boolean =>
        fits(first) || [1, 2, 3].some((size) => typesOfSize(size).some(fits));
      const found =
        some(
          between(T, U),
          (M) => facts.holds('consistent', T, M) && facts.holds('subtype', M, U),
        ) &&
        some(between(U, T), (M) => facts.holds('subtype', T, M) && facts.holds('consistent', M, U));
      yield expect(found, [['consistentSubtype', T, U]], 'no type was found in between');
    },
  },
  {
    name: 'lemma-13',
    says: '<: is within <:+ and <:-, which are within <~',
    types: 2,
    test: ([T, U], facts) =>
      ['positiveSubtype', 'negativeSubtype'].flatMap((polar) => [
        implies(facts, [['subtype', T, U]], [polar, T, U]),
        implies(facts, [[polar, T, U]], ['consistentSubtype', T, U]),
      ]),
  },
  {
    name: 'lemma-22',
    says: 'if T <:- U and un(U) then un(T)',
    types: 2,
    test: ([T, U], facts) => [
      implies(
        facts,
        [
          ['negativeSubtype', T, U],
          ['multiplicity', UN, U],
        ],
        ['multiplicity', UN, T],
      ),
    ],
  },
  {
    name: 'lemma-23',
    says: 'T1 <:- T2 <~ T3 implies T1 <~ T3, and so does T1 <~ T2 <:+ T3',
    types: 3,
    test: ([T, U, V], facts) => [
      implies(
        facts,
        [
          ['negativeSubtype', T, U],
          ['consistentSubtype', U, V],
        ],
        ['consistentSubtype', T, V],
      ),
      implies(
        facts,
        [
          ['consistentSubtype', T, U],
          ['positiveSubtype', U, V],
        ],
        ['consistentSubtype', T, V],
      ),
    ],
  },
];
