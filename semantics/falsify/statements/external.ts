import { isStatic, TypeSource } from '../../gradual-gv/generator/types';
import { mainOf } from '../../gradual-gv/reading/program';
import { grammar } from '../../gradual-gv/reading/rule-set';
import { LabelNames } from '../../kernel/syntax/label-names';
import { mentions } from '../../kernel/terms/collections';
import { equal } from '../../kernel/terms/equality';
import { mapTerm } from '../../kernel/terms/rewrite';
import { type Span, subterms, type Term, textOf, UNKNOWN, withArg } from '../../kernel/terms/term';
import { ANNOTATIONS, blurred, blurredEnvironment, lessPrecise } from '../blurring';
import { type Claim, entriesOf, environmentOf, type Facts } from '../facts';
import { expect, follows, type ProgramStatement, show, type Verdict } from '../statement';
import { Subject, type Typing } from '../subject';

/** The whole program, and a few of its parts. */
function typings(subject: Subject, count: number): Typing[] {
  const all = subject.externalTypings();
  return [...all.slice(-1), ...subject.sample(all.slice(0, -1), count)];
}

/** Terms to give to the algorithm, whether or not Fig. 11 types them. */
function goals(subject: Subject): (readonly Term[])[] {
  return subject.program.lang === 'ggve'
    ? [[subject.environment(), mainOf(subject.program).body], ...typings(subject, 2).slice(1)]
    : [];
}

function isStaticEnvironment(environment: Term): boolean {
  return entriesOf(environment).every(([, type]) => isStatic(type));
}

function staticTypings(subject: Subject): Typing[] {
  return typings(subject, 2).filter(
    ([G, e]) =>
      isStaticEnvironment(G) && [...subterms(e)].every((part) => part.id === 0 || isStatic(part)),
  );
}

function hasStaticEnvironments(facts: Facts, G: Term, e: Term): boolean {
  return facts
    .collect(['externalTyping'], () => facts.holds('externalTyping', G, e))
    .every(([environment]) => isStaticEnvironment(environment));
}

/** Theorem 10's claim about one typing and a less precise term and environment. */
function staysAsPrecise(facts: Facts, [G, e, T]: Typing, D: Term, f: Term): Verdict {
  if (!facts.holds('environmentPrecision', G, D) || !facts.holds('termPrecision', e, f))
    return undefined;
  const { answers, doubt } = facts.engine.prover.ask(grammar.judgment('externalTyping'), [
    D,
    f,
    UNKNOWN,
  ]);
  const types = answers.map(({ args }) => args[2]);
  if (types.some((U) => facts.holds('naiveSubtype', T, U))) return true;
  // Another residual might give a type that will do.
  if (doubt) return undefined;
  const given: Claim = ['externalTyping', G, e, T];
  return types.length > 0
    ? expect(false, [given, ['externalTyping', D, f, types[0]]], ['naiveSubtype', T, types[0]])
    : expect(false, [given], ['externalTyping', D, f, UNKNOWN]);
}

/** `e` with the annotations that static GV's derivation for its erasure has, and no others. */
function reannotated(e: Term, derived: readonly Typing[]): Term {
  const types = new Map<Span | undefined, Term>(
    derived
      .toReversed()
      .filter(([, f]) => f.op.hint >= 0)
      .map(([, f, type]) => [f.span, type.args[0]]),
  );
  return mapTerm(e, (part) => {
    const [index, type] = [ANNOTATIONS.get(part.op.name), types.get(part.span)];
    return part.op.name === 'ascribe'
      ? part.args[0]
      : index !== undefined && type
        ? withArg(part, index, type)
        : part;
  });
}

function completeness(
  facts: Facts,
  [G, e, T]: Typing,
  other: Term,
  linear: Term | undefined,
): Verdict {
  const given: Claim = ['externalTyping', G, e, T];
  const [, , type, names] = facts.answers(['checkExpr', other, e]).at(0) ?? [];
  if (!type || !names) return expect(false, [given], ['checkExpr', other, e, UNKNOWN, UNKNOWN]);
  const known: Claim[] = [given, ['checkExpr', other, e, type, names]];
  return linear && equal(linear, names)
    ? follows(facts, known, ['negativeSubtype', type, T])
    : expect(false, known, 'those are not the linear names of the environment');
}

/** Sections 4.3 and 4.4, and the appendix. */
export const externalStatements: ProgramStatement[] = [
  {
    name: 'theorem-8',
    says: 'cast insertion succeeds on a well-typed expression, and keeps its type',
    test: (subject, facts) =>
      typings(subject, 2).map(([G, e, T]) => {
        const given: Claim = ['externalTyping', G, e, T];
        const f = facts.answers(['castInsertion', G, e, UNKNOWN, T]).at(0)?.[2];
        return f
          ? follows(facts, [given], ['internalTyping', G, new LabelNames().meet([f]).apply(f), T])
          : expect(false, [given], ['castInsertion', G, e, UNKNOWN, T]);
      }),
  },
  {
    name: 'program-process',
    says: 'section 3.2.4: a program translates to an expression that is well typed as a process',
    *test(subject, facts): Iterable<Verdict> {
      const { lang, hasDeclarations } = subject.program;
      const given: Claim = ['program', mainOf(subject.program).body];
      if (lang !== 'ggve' || hasDeclarations || !facts.holds(...given)) return;
      const initial = subject.states().at(0);
      yield expect(
        initial !== undefined && subject.isTyped(initial) !== false,
        [given],
        'it gives no well-typed process',
      );
    },
  },
  {
    name: 'embedding',
    says: 'section 3.2.6: every closed term of Uni GV embeds as a well-typed one',
    *test(subject): Iterable<Verdict> {
      const { program } = subject;
      if (
        program.lang !== 'uni' ||
        program.definitions.some(({ body }) =>
          [...subterms(body)].some(
            (part) => part.op.sort === 'Variable' && mentions(body, textOf(part)),
          ),
        )
      )
        return;
      const initial = subject.states().at(0);
      const typed = initial && subject.isTyped(initial);
      if (initial === undefined || typed !== undefined)
        yield (
          typed === true || {
            message: initial ? 'its embedding is ill typed' : 'it has no embedding',
          }
        );
    },
  },
  {
    name: 'theorem-9',
    says: 'a static typing erases to one of GV, and a typing of GV has annotations that make it a static one',
    caveat:
      'part 2 tries the annotations of the derivation found; it skips terms with a branch that their type lacks, where Fig. 9 allows any residual and search takes DC',
    *test(subject, facts): Iterable<Verdict> {
      for (const [G, e, T] of staticTypings(subject)) {
        const given: Claim = ['externalTyping', G, e, T];
        const f = facts.result('erase', e);
        if (f === undefined) yield expect(false, [given], ['erase', e, UNKNOWN]);
        if (f === undefined || !hasStaticEnvironments(facts, G, e)) continue;
        yield expect(
          isStatic(T) && facts.answers(['internalTyping', G, f, T], facts.staticEngine).length > 0,
          [given],
          ['internalTyping', G, f, T],
        );
        const derived = facts.collect(['internalTyping'], () =>
          facts.answers(['internalTyping', G, f], facts.staticEngine),
        );
        const [annotated, U] = [reannotated(e, derived), derived.at(-1)?.[2]];
        if (!U || !hasStaticEnvironments(facts, G, annotated)) continue;
        const found = facts.result('externalTyping', G, annotated);
        yield expect(
          found !== undefined && facts.holds('subtype', found, U),
          [['internalTyping', G, f, U]],
          `\`${show(annotated)}\` has no type below that`,
        );
      }
    },
  },
  {
    name: 'proposition-2',
    says: 'cast insertion on a static expression is erasure, at a static type',
    correction: {
      erratum: 'proposition-2-branches',
      says: 'provided that every environment in the derivation is static',
    },
    test: (subject, facts, asPrinted) =>
      staticTypings(subject).map(([G, e]) => {
        const [, , f, T] = facts.answers(['castInsertion', G, e]).at(0) ?? [];
        if (!f || !T || !(asPrinted || hasStaticEnvironments(facts, G, e))) return undefined;
        return expect(
          isStatic(T) && facts.holds('erase', e, f),
          [['castInsertion', G, e, new LabelNames().meet([f]).apply(f), T]],
          'that is not the erasure at a static type',
        );
      }),
  },
  {
    name: 'precision',
    says: 'section 4.4: making annotations dynamic gives a less precise term and environment',
    test: (subject, facts) =>
      typings(subject, 1).flatMap(([G, e]) => [
        follows(facts, [], ['termPrecision', e, blurred(subject, e)]),
        follows(facts, [], ['environmentPrecision', G, blurredEnvironment(subject, G)]),
      ]),
  },
  {
    name: 'theorem-10',
    says: 'the static gradual guarantee fails: less precise annotations can give a type that is not less precise, or none',
    seeksWitness: true,
    test: (subject, facts) =>
      subject
        .sample(
          subject.externalTypings().filter(([, e]) => e.size > 4),
          8,
        )
        .flatMap((typing) => {
          const [G, e] = typing;
          return [
            staysAsPrecise(facts, typing, blurredEnvironment(subject, G), e),
            ...lessPrecise(subject, e).map((f) => staysAsPrecise(facts, typing, G, f)),
          ];
        }),
  },
  {
    name: 'lemma-19',
    says: 'CheckExpr gives the same without a linear variable that it does not report',
    *test(subject, facts): Iterable<Verdict> {
      const all =
        subject.program.lang === 'ggve'
          ? facts.collect(['checkExpr'], () =>
              facts.holds('checkExpr', subject.environment(), mainOf(subject.program).body),
            )
          : [];
      for (const [G, e, T, X] of subject.sample(all, 3)) {
        const unused = entriesOf(G).findLast(
          ([name, type]) => !mentions(X, textOf(name)) && !facts.isUnrestricted(type),
        );
        if (unused)
          yield follows(
            facts,
            [['checkExpr', G, e, T, X]],
            [
              'checkExpr',
              environmentOf(entriesOf(G).filter(([name]) => name !== unused[0])),
              e,
              T,
              X,
            ],
          );
      }
    },
  },
  {
    name: 'theorem-11',
    says: 'CheckExpr is sound for Fig. 11',
    test: (subject, facts) =>
      goals(subject).map(([G, e]) => {
        const [, , T, X] = facts.answers(['checkExpr', G, e]).at(0) ?? [];
        return T && X && facts.holds('linearNames', G, X)
          ? follows(facts, [['checkExpr', G, e, T, X]], ['externalTyping', G, e, T])
          : undefined;
      }),
  },
  {
    name: 'theorem-12',
    says: 'CheckExpr is complete for Fig. 11, and finds a least type for <:-',
    caveat:
      'on the typings that search finds, which give the residual DC to a branch that the type lacks',
    test: (subject, facts) =>
      typings(subject, 2).map((typing) =>
        completeness(facts, typing, typing[0], facts.result('linearNames', typing[0])),
      ),
  },
  {
    name: 'lemma-24',
    says: "completeness holds under any G' with G(x) <:- G'(x), and reports the linear names of G",
    correction: {
      erratum: 'lemma-24-environments',
      says: "under any G' with G'(x) <:- G(x), reporting the names of G that are linear in G'",
    },
    test: (subject, facts, asPrinted) =>
      typings(subject, 3).map((typing) => {
        const related = (type: Term, other: Term): boolean =>
          asPrinted
            ? facts.holds('negativeSubtype', type, other)
            : facts.holds('negativeSubtype', other, type);
        const other = environmentOf(
          entriesOf(typing[0]).map(([name, type]) => [
            name,
            [new TypeSource(subject.random).relative(type), type].find((each) =>
              related(type, each),
            ) ?? type,
          ]),
        );
        return completeness(
          facts,
          typing,
          other,
          facts.result('linearNames', asPrinted ? typing[0] : other),
        );
      }),
  },
];
