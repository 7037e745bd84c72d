import type { Either } from 'fp-ts/lib/Either.js';
import type { Language, Rule } from '../../rules/format';
import { Search, spaceFor, type Bounds } from '../explore/search';
import { stepsTo } from '../explore/space';
import { verifyTree } from '../kernel/checker/trees';
import type { Problem } from '../kernel/input/problem';
import { sourceOf } from '../kernel/input/source';
import { decodeTree, type Tree } from '../kernel/input/tree-json';
import { partialTree } from '../kernel/plain/why-not';
import { Calculus } from '../kernel/rules/calculus';
import { Grammar } from '../kernel/syntax/grammar';
import { print } from '../kernel/syntax/layout';
import { readJudgment, readTerm } from '../kernel/syntax/read';
import { resolveNames } from '../kernel/syntax/scope';
import { mentions } from '../kernel/terms/collections';
import { UNKNOWN } from '../kernel/terms/term';
import { Engine } from '../search/engine';
import { attempt } from './attempt';
import { deriveResult, type DeriveResult } from './results';

export interface CustomExploration {
  complete: boolean;
  states: number;
  transitions: number;
  interleavings: string | null;
  finals: { term: string; trace: string[] }[];
}

/** A calculus of your own, run by the same engine. */
export interface CustomCalculus {
  /** Derives a judgment, in which `_` stands for an output. */
  derive(judgment: string): Either<Problem, DeriveResult>;
  /** Explores the relation of the named judgment, which has one input and one output. */
  explore(
    relation: string,
    term: string,
    bounds?: Pick<Bounds, 'maxStates' | 'maxSteps'>,
  ): Either<Problem, CustomExploration>;
  verify(tree: Tree): Either<Problem, { ok: boolean; message?: string }>;
}

/** Loads a grammar with its rules, or says which rule cannot be read or run. */
export function defineCalculus(
  language: Language,
  rules: readonly Rule[],
): Either<Problem, CustomCalculus> {
  return attempt(() => {
    const grammar = new Grammar(language);
    const engine = new Engine(new Calculus(grammar, rules));
    engine.validate();
    return {
      derive: (judgment) =>
        attempt(() => {
          const goal = resolveNames(
            grammar,
            readJudgment(grammar, judgment, [...grammar.judgments.values()], { unknowns: true }),
          );
          const { solutions, failure } = engine.solve(goal, true);
          const outputs = solutions.map(({ args }) =>
            args.filter((_, i) => goal.args[i] === UNKNOWN),
          );
          return deriveResult(
            {
              outputs,
              trees: solutions.flatMap(({ tree }) => tree ?? []),
              whyNot: failure && partialTree(engine.calculus, failure),
              notes: [],
            },
            grammar,
          );
        }, sourceOf(judgment)),
      explore: (relation, term, bounds) =>
        attempt(() => {
          const step = grammar.judgment(relation);
          const initial = resolveNames(
            grammar,
            readTerm(grammar, term, [step.form.slots[0].sort.name]),
          );
          const search = new Search(
            spaceFor(engine, { step }, initial, {
              isConstant: (name) => mentions(initial, name),
              reduce: false,
            }),
            bounds,
          ).advance();
          const { stopped, states, transitions } = search;
          const finals = search.finals
            .map((state) => search.visit(state))
            .map((visited) => ({
              term: print(grammar, visited.term()),
              trace: stepsTo(visited).map(({ rule }) => rule.name),
            }));
          return {
            complete: stopped === undefined,
            states,
            transitions,
            interleavings: search.interleavings(),
            finals,
          };
        }, sourceOf(term)),
      verify: (tree) =>
        attempt(() => {
          const { ok, fault } = verifyTree(decodeTree(tree), {
            calculus: engine.calculus,
            complete: (statement, known) => resolveNames(grammar, statement, known),
          });
          return { ok, ...(fault && { message: `${fault.rule}: ${fault.message}` }) };
        }),
    };
  });
}
