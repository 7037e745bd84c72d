import { DC, DYN, INT, isSession, LIN, make, UN, UNIT } from '../../gradual-gv/generator/types';
import { grammar } from '../../gradual-gv/reading/rule-set';
import type { Derivation } from '../../kernel/derivation';
import { mentions, plug } from '../../kernel/terms/collections';
import { equal } from '../../kernel/terms/equality';
import { lookup, values } from '../../kernel/terms/name-map';
import { freshName, substitute } from '../../kernel/terms/substitution';
import { ABSENT, asMap, leaf, textOf, type Frame, type Term } from '../../kernel/terms/term';
import { claimTerm, entriesOf, environmentOf, nameSet, type Claim, type Facts } from '../facts';
import { expect, follows, implies, type ProgramStatement, type Verdict } from '../statement';
import type { Subject, Typing } from '../subject';
import { Forms } from './forms';

const VARIABLE = grammar.sort('Variable').op;

function typing(environment: Term, term: Term, type: Term): Claim {
  return ['internalTyping', environment, term, type];
}

function freshVariable(...around: Term[]): Term {
  return leaf(
    VARIABLE,
    freshName('x', (name) => around.some((term) => mentions(term, name))),
  );
}

function valueTypings(subject: Subject, count: number): Typing[] {
  return subject
    .sample(subject.internalTypings(), count)
    .filter(([, term]) => subject.facts.holds('value', term));
}

const INJECTED = new Forms([['w : G =p=> ★', 'un(G)'], ['a']]);
const ENDPOINT = new Forms([['c']]);
const INJECTED_SESSION = new Forms([['w : GS =p=> ⊛']]);

/** Whether a value has one of the forms that Lemma 11 allows at its type; undefined if it names none. */
function isCanonical(facts: Facts, value: Term, T: Term): boolean | undefined {
  const { op, args } = value;
  const castBelow = op.name === 'cast' && facts.holds('subtype', args[3], T);
  if (T === DYN) return INJECTED.include(facts, value);
  if (T === UNIT) return op.name === 'unitValue';
  if (isSession(T))
    return (
      ENDPOINT.include(facts, value) ||
      (T === DC && INJECTED_SESSION.include(facts, value)) ||
      (castBelow && isSession(args[1]))
    );
  if (T.op.name === 'function')
    return (
      (op.name === 'lambda' && facts.holds('multiplicityOrder', args[0], T.args[1])) ||
      (castBelow && args[1].op === T.op)
    );
  return T.op.name === 'product'
    ? op.name === 'pair' && facts.holds('multiplicityOrder', args[2], T.args[1])
    : undefined;
}

/** The part of a typing derivation that stands where the hole of the context does. */
function subderivation(tree: Derivation, innermost: Frame | null): Derivation | undefined {
  if (innermost === null) return tree;
  let outer = subderivation(tree, innermost.outer);
  const about = (term: Term, twinsBefore = 0): Derivation | undefined =>
    outer?.premises
      .filter(
        ({ conclusion }) => conclusion.op === tree.conclusion.op && equal(conclusion.args[1], term),
      )
      .at(twinsBefore);
  for (let same = about(innermost.node); same; same = about(innermost.node)) outer = same;
  // A function may be applied to a term equal to itself, at another type.
  const {
    node: { args },
    index,
  } = innermost;
  return about(args[index], args.slice(0, index).filter((arg) => equal(arg, args[index])).length);
}

/** One typing of E[e] from the subject, with what its derivation has for e. */
function decomposed(
  subject: Subject,
  facts: Facts,
): { whole: Typing; frames: Frame | null; inner: Typing | undefined; outside: Term }[] {
  return subject
    .sample(
      subject.internalTypings().filter(([, term]) => term.size > 3 && term.size < 40),
      1,
    )
    .flatMap((whole) => {
      const tree = facts.engine
        .solve(claimTerm(['internalTyping', ...whole]), true)
        .answers.at(0)?.tree;
      const { frames } = facts.positions(whole[1]).at(-1) ?? { frames: null };
      if (!tree || !frames) return [];
      const inner = subderivation(tree, frames)?.conclusion.args;
      const outside = environmentOf(
        entriesOf(whole[0]).filter(
          ([name, type]) =>
            !inner || !mentions(inner[0], textOf(name)) || facts.isUnrestricted(type),
        ),
      );
      return [{ whole, frames, inner, outside }];
    });
}

/** The lemmas of section 4.1 on the typing of internal expressions. */
export const internalTypingStatements: ProgramStatement[] = [
  {
    name: 'lemma-1',
    says: 'weakening: a typing stays with one more unrestricted variable',
    test: (subject, facts) =>
      subject.sample(subject.internalTypings(), 2).map(([G, e, T]) => {
        const U = subject.random.pick([INT, DYN, T]);
        return facts.isUnrestricted(U)
          ? follows(
              facts,
              [typing(G, e, T)],
              typing(environmentOf([...entriesOf(G), [freshVariable(G, e), U]]), e, T),
            )
          : undefined;
      }),
  },
  {
    name: 'lemma-2',
    says: 'strengthening: a typing stays without a variable that does not occur',
    test: (subject, facts) =>
      subject.sample(subject.internalTypings(), 3).map(([G, e, T]) => {
        const unused = entriesOf(G).findLast(([name]) => !mentions(e, textOf(name)));
        return (
          unused &&
          follows(
            facts,
            [typing(G, e, T)],
            typing(environmentOf(entriesOf(G).filter(([name]) => name !== unused[0])), e, T),
          )
        );
      }),
  },
  {
    name: 'lemma-5',
    says: 'a value of unrestricted type has an unrestricted environment',
    test: (subject, facts) =>
      valueTypings(subject, 30).map(([G, v, T]) =>
        facts.isUnrestricted(T)
          ? follows(facts, [typing(G, v, T)], ['environmentMultiplicity', UN, G])
          : undefined,
      ),
  },
  {
    name: 'lemma-6',
    says: 'substituting a value of its type for a variable keeps a typing',
    *test(subject, facts): Iterable<Verdict> {
      const closed = valueTypings(subject, 40).filter(([, v]) =>
        values(v.free).every(({ op }) => op !== VARIABLE),
      );
      for (const [G, e, T] of subject.sample(subject.internalTypings(), 12)) {
        const x = values(e.free).find(({ op }) => op === VARIABLE);
        const [own, v, U] =
          closed.find(
            ([, value, type]) =>
              x &&
              type === lookup(asMap(G).entries, textOf(x))?.value &&
              values(value.free)
                .map(textOf)
                .every((text) => !mentions(G, text)),
          ) ?? [];
        if (!x || !own || !v || !U) continue;
        const [brought, kept] = [
          entriesOf(own).filter(([name]) => mentions(v, textOf(name))),
          entriesOf(G).filter(([name]) => textOf(name) !== textOf(x)),
        ];
        const shared = (entries: [Term, Term][]): [Term, Term][] =>
          entries.filter(([, type]) => facts.isUnrestricted(type));
        const [first, second, whole] = [
          [...shared(kept), ...brought],
          [...kept, ...shared(brought)],
          [...kept, ...brought],
        ].map(environmentOf);
        const given = [
          typing(first, v, U),
          typing(environmentOf([...entriesOf(second), [x, U]]), e, T),
          ['split', whole, first, second] as const,
        ];
        yield implies(facts, given, typing(whole, substitute(e, [[textOf(x), v]]), T));
        return;
      }
    },
  },
  {
    name: 'lemma-7',
    says: 'a derivation for E[e] has one for e at the hole, under a part of its environment',
    caveat: 'on the derivation that search finds, not on every derivation',
    test: (subject, facts) =>
      decomposed(subject, facts).map(({ whole, inner, outside }) =>
        inner
          ? follows(facts, [['internalTyping', ...whole]], ['split', whole[0], outside, inner[0]])
          : expect(false, [['internalTyping', ...whole]], 'its derivation has nothing at the hole'),
      ),
  },
  {
    name: 'lemma-8',
    says: 'any expression of the type at the hole may take the place of e in E[e]',
    caveat: 'on the derivation that search finds, with a variable or an application in the hole',
    *test(subject, facts): Iterable<Verdict> {
      for (const { whole, frames, inner, outside } of decomposed(subject, facts)) {
        if (inner === undefined) continue;
        const [G, e, U] = inner;
        const x = freshVariable(whole[0], whole[1]);
        const linear = !facts.isUnrestricted(U);
        const [own, filler] = linear
          ? [
              environmentOf([
                ...entriesOf(G).filter(([, type]) => facts.isUnrestricted(type)),
                [x, U],
              ]),
              x,
            ]
          : [G, make('apply', make('lambda', LIN, x, ABSENT, x), e)];
        yield implies(
          facts,
          [typing(own, filler, U)],
          typing(
            environmentOf([...entriesOf(outside), ...entriesOf(own)]),
            plug(frames, filler),
            whole[2],
          ),
        );
      }
    },
  },
  {
    name: 'lemma-9',
    says: 'the linear names of the environment are exactly those free in the expression',
    test: (subject, facts) =>
      subject.sample(subject.internalTypings(), 8).map(([G, e, T]) => {
        const free = entriesOf(G).filter(
          ([name, type]) => mentions(e, textOf(name)) && facts.holds('multiplicity', LIN, type),
        );
        return follows(
          facts,
          [typing(G, e, T)],
          ['linearNames', G, nameSet(free.map(([name]) => name))],
        );
      }),
  },
  {
    name: 'lemma-11',
    says: 'canonical forms: the type of a value tells its form',
    test: (subject, facts) =>
      valueTypings(subject, 30).map(([G, v, T]) => {
        const canonical = entriesOf(G).every(([, type]) => type === DYN || isSession(type))
          ? isCanonical(facts, v, T)
          : undefined;
        return canonical === undefined
          ? undefined
          : expect(canonical, [typing(G, v, T)], 'the value has none of the forms of its type');
      }),
  },
  {
    name: 'theorem-1',
    says: 'preservation for expressions',
    *test(subject, facts): Iterable<Verdict> {
      const seen = new Set<Term>();
      for (const [G, e, T] of subject.internalTypings()) {
        if (seen.has(e)) continue;
        seen.add(e);
        for (const [, f] of facts.answers(['expressionStep', e]))
          yield follows(facts, [typing(G, e, T), ['expressionStep', e, f]], typing(G, f, T));
        // Those that reduction reaches are covered by Theorem 2 as well.
        if (seen.size >= 40) return;
      }
    },
  },
];
