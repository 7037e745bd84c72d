import type { Derivation } from '../../core/derivation';
import { mentions, plug } from '../../core/terms/collections';
import { equal } from '../../core/terms/equality';
import { freshName } from '../../core/terms/substitution';
import { ABSENT, type Frame, leaf, type Term, textOf } from '../../core/terms/term';
import type { Verdict } from '../../falsify/statement';
import { LIN, make } from '../generator/types';
import { type Claim, claimTerm, entriesOf, environmentOf, type Facts } from '../hunt/facts';
import type { Subject, TypingInstance } from '../hunt/subject';
import { expect, follows, implies, type ProgramStatement } from '../hunt/verdicts';
import { grammar } from '../reading/grammar';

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
    node: { args, op },
    index,
  } = innermost;
  const twins = args
    .slice(0, index)
    .filter((arg, i) => !op.binders.includes(i) && equal(arg, args[index]));
  return about(args[index], twins.length);
}

/** One typing of E[e] from the subject, with what its derivation has for e. */
function decomposed(
  subject: Subject,
  facts: Facts,
): {
  whole: TypingInstance;
  frames: Frame | null;
  inner: TypingInstance | undefined;
  outside: Term;
}[] {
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

/** The lemmas of section 4.1 that speak of a derivation. */
export const subDerivationStatements: ProgramStatement[] = [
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
];
