import { mapTerm } from '../../core/terms/rewrite';
import { type Span, subterms, type Term, UNKNOWN, withArg } from '../../core/terms/term';
import type { Verdict } from '../../falsify/statement';
import { LabelNames } from '../../language/notation/label-names';
import { isStatic } from '../generator/types';
import { ANNOTATIONS, blurred, blurredEnvironment } from '../hunt/blurring';
import { type Claim, entriesOf, type Facts } from '../hunt/facts';
import type { Subject, TypingInstance } from '../hunt/subject';
import { expect, follows, type ProgramStatement, show } from '../hunt/verdicts';

/** The whole program, and a few of its parts. */
function typings(subject: Subject, count: number): TypingInstance[] {
  const all = subject.externalTypings();
  return [...all.slice(-1), ...subject.sample(all.slice(0, -1), count)];
}

function isStaticEnvironment(environment: Term): boolean {
  return entriesOf(environment).every(([, type]) => isStatic(type));
}

function staticTypings(subject: Subject): TypingInstance[] {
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

/** `e` with the annotations that static GV's derivation for its erasure has, and no others. */
function reannotated(e: Term, derived: readonly TypingInstance[]): Term {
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

/** The statements of section 4.3 that speak of the environments in a derivation, and a check of blurring. */
export const externalStatements: ProgramStatement[] = [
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
];
