import { DC, DYN, isStatic, LIN, UN } from '../../gradual-gv/generator/types';
import { grammar } from '../../gradual-gv/reading/rule-set';
import { equal } from '../../kernel/terms/equality';
import { labelsOf, leaf, node, textOf, withArg, type Term } from '../../kernel/terms/term';
import { environmentOf, nameSet, type Claim } from '../facts';
import { expect, implies, type TypeStatement, type Verdict } from '../statement';

const NAMES = ['x', 'y', 'z'].map((text) => leaf(grammar.sort('Variable').op, text));
const ALGORITHMS = new Map(
  Object.entries({
    function: 'matchingFun',
    product: 'matchingProd',
    output: 'matchingSend',
    input: 'matchingReceive',
    internalChoice: 'matchingSelect',
    externalChoice: 'matchingCase',
  }),
);

/** The call by which the appendix computes a type of the same form as `matched`. */
function algorithmFor(type: Term, matched: Term): Claim {
  const name = ALGORITHMS.get(matched.op.name) ?? '';
  const labels =
    name === 'matchingSelect'
      ? [labelsOf(matched.args[0])[0]]
      : name === 'matchingCase'
        ? [node(grammar.sort('Labels').op, labelsOf(matched.args[0]))]
        : [];
  return [name, type, ...labels];
}

/** Statements about join, meet, matching and splitting. */
export const operationStatements: TypeStatement[] = [
  {
    name: 'lemma-4',
    says: 'if G = G1 o G2 and un(G1) then G = G2',
    types: 3,
    test: (types, facts) =>
      facts
        .answers(['split', environmentOf(types.map((type, i) => [NAMES[i], type]))])
        .map(([whole, left, right]) => {
          const unrestricted: Claim = ['environmentMultiplicity', UN, left];
          return facts.holds(...unrestricted)
            ? expect(
                equal(whole, right),
                [['split', whole, left, right], unrestricted],
                'the other half is not the whole',
              )
            : undefined;
        }),
  },
  {
    name: 'lemma-14',
    says: 'a join is an upper bound for <:-, and a meet a lower bound for <:+',
    types: 2,
    test: ([T, U], facts) => [
      ...facts
        .answers(['join', T, U])
        .map(([, , V]) =>
          implies(facts, [['join', T, U, V]], ['negativeSubtype', T, V], ['negativeSubtype', U, V]),
        ),
      ...facts
        .answers(['meet', T, U])
        .map(([, , V]) =>
          implies(facts, [['meet', T, U, V]], ['positiveSubtype', V, T], ['positiveSubtype', V, U]),
        ),
    ],
  },
  {
    name: 'lemma-15',
    says: 'two types with an upper bound for <:- have a join below it; dually for meet and <:+',
    types: 3,
    *test([T, U, V], facts): Iterable<Verdict> {
      const below = (type: Term): Claim => ['negativeSubtype', type, V];
      const above = (type: Term): Claim => ['positiveSubtype', V, type];
      for (const [operation, bound] of [
        ['join', below],
        ['meet', above],
      ] as const) {
        if (!facts.holds(...bound(T)) || !facts.holds(...bound(U))) continue;
        const result = facts.result(operation, T, U);
        yield result
          ? implies(facts, [bound(T), bound(U), [operation, T, U, result]], bound(result))
          : expect(false, [bound(T), bound(U)], `their ${operation} is undefined`);
      }
    },
  },
  {
    name: 'lemma-16',
    says: 'both types are consistent subtypes of their join',
    types: 2,
    test: ([T, U], facts) =>
      facts
        .answers(['join', T, U])
        .map(([, , V]) =>
          implies(
            facts,
            [['join', T, U, V]],
            ['consistentSubtype', T, V],
            ['consistentSubtype', U, V],
          ),
        ),
  },
  {
    name: 'lemma-17',
    says: 'if T |> U then T <~ U',
    types: 2,
    test: ([T, U], facts) =>
      [U, ...facts.answers(['matches', T]).map((args) => args[1])].map((V) =>
        implies(facts, [['matches', T, V]], ['consistentSubtype', T, V]),
      ),
  },
  {
    name: 'lemma-18',
    says: 'on static types <~ is <:, matching is equality or <:, and join is the least upper bound for <:',
    types: 3,
    *test([T, U, V], facts): Iterable<Verdict> {
      for (const M of T === DYN || T === DC
        ? []
        : [U, ...facts.answers(['matches', T]).map((args) => args[1])]) {
        if (!facts.holds('matches', T, M)) continue;
        yield M.op.name.endsWith('Choice')
          ? implies(facts, [['matches', T, M]], ['subtype', T, M])
          : expect(T === M, [['matches', T, M]], 'the two types differ');
        if (isStatic(T) && M.op.name !== 'externalChoice')
          yield expect(isStatic(M), [['matches', T, M]], 'the result is not static');
      }
      if (!isStatic(T) || !isStatic(U)) return;
      yield implies(facts, [['consistentSubtype', T, U]], ['subtype', T, U]);
      const join = facts.result('join', T, U);
      const bounded: Claim[] = [
        ['subtype', T, V],
        ['subtype', U, V],
      ];
      if (join) yield expect(isStatic(join), [['join', T, U, join]], 'the join is not static');
      if (join)
        yield implies(facts, [['join', T, U, join]], ['subtype', T, join], ['subtype', U, join]);
      if (isStatic(V) && bounded.every((claim) => facts.holds(...claim)))
        yield join
          ? implies(facts, bounded, ['subtype', join, V])
          : expect(false, bounded, 'their join is undefined');
    },
  },
  {
    name: 'lemma-20',
    says: 'removing each of two disjoint halves of its linear names splits an environment',
    types: 3,
    *test(types, facts): Iterable<Verdict> {
      const without = (names: readonly Term[]): Term =>
        environmentOf(
          types
            .map((type, i) => [NAMES[i], type] as const)
            .filter(([name]) => !names.includes(name)),
        );
      const linear = NAMES.filter((name) =>
        facts.result('linearNames', without([]))?.args.map(textOf).includes(textOf(name)),
      );
      for (let bits = 0; bits < 1 << linear.length; bits++) {
        const [first, second] = [1, 0].map((side) =>
          linear.filter((_, i) => ((bits >> i) & 1) === side),
        );
        yield implies(
          facts,
          [],
          ['split', without([]), without(second), without(first)],
          ['linearNames', without(second), nameSet(first)],
          ['linearNames', without(first), nameSet(second)],
        );
      }
    },
  },
  {
    name: 'lemma-21',
    says: "if T' <:- T and T |> U, the appendix's matching of T' gives a negative subtype of U",
    correction: {
      erratum: 'lemma-21-multiplicity',
      says: 'for function and pair types, of U with its multiplicity made lin',
    },
    types: 2,
    *test([lower, T], facts, asPrinted): Iterable<Verdict> {
      if (!facts.holds('negativeSubtype', lower, T)) return;
      for (const [, U] of facts.answers(['matches', T])) {
        const given: Claim[] = [
          ['negativeSubtype', lower, T],
          ['matches', T, U],
        ];
        const computed = facts.result(...algorithmFor(lower, U));
        const bound = U.args.length === 3 && !asPrinted ? withArg(U, 1, LIN) : U;
        yield computed
          ? implies(facts, given, ['negativeSubtype', computed, bound])
          : expect(false, given, "the appendix's matching fails");
      }
    },
  },
];
