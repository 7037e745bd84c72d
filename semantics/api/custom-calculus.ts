import type { Either } from 'fp-ts/lib/Either.js';
import * as t from 'io-ts';
import type { Language, Rule } from '../../rules/format';
import { InputError } from '../core/errors';
import { Grammar } from '../core/grammar';
import { mentions } from '../core/terms/collections';
import { type Term, textOf } from '../core/terms/term';
import { answered } from '../engine/answered';
import { withCycles } from '../engine/definitions';
import { Engine } from '../engine/engine';
import { type Bounds, Search, spaceFor } from '../explore/search';
import { stepsTo } from '../explore/trails';
import { inSource, type Problem } from '../language/input/problem';
import { decodeRuleObjects } from '../language/input/rule-objects';
import { sourceOf } from '../language/input/source';
import { warn } from '../language/input/warnings';
import { print } from '../language/notation/layout';
import { readJudgment, readTerm } from '../language/notation/read';
import { type NameSorts, resolveNames } from '../language/notation/scope';
import { Theory } from '../language/theory';
import { FastEngine } from '../search/engine';
import { verifyTree } from '../trees/checker/trees';
import { decodeTree, type Tree } from '../trees/tree-json';
import { LanguageCodec } from './language-codec';
import { argument, type Options, withOptions } from './options';
import { type DeriveResult, deriveResult } from './results';

export interface CustomExploration {
  complete: boolean;
  states: number;
  transitions: number;
  interleavings: string | null;
  finals: { term: string; trace: string[] }[];
  /** The slow paths taken, and why the search is incomplete if it is. ggv always gives it. */
  notes?: string[];
}

export interface CustomOptions extends Pick<Options, 'onWarning'> {
  /** Take no shortcut. */
  plain?: boolean;
}

/** A calculus of your own, run by the same engine. */
export interface CustomCalculus {
  /** Derives a judgment, in which `_` stands for an output. */
  derive(judgment: string, options?: CustomOptions): Either<Problem, DeriveResult>;
  /** Explores the relation of the named judgment, which has one input and one output. */
  explore(
    relation: string,
    term: string,
    options?: CustomOptions & Pick<Bounds, 'maxStates' | 'maxSteps'>,
  ): Either<Problem, CustomExploration>;
  verify(tree: Tree): Either<Problem, { ok: boolean; message?: string }>;
}

/** Loads a grammar with its rules, or says which rule cannot be read or run. */
export function defineCalculus(
  language: Language,
  rules: readonly Rule[],
  shared: CustomOptions = {},
): Either<Problem, CustomCalculus> {
  return withOptions(shared, (defaults) => {
    const grammar = new Grammar(argument(LanguageCodec, language, 'language'));
    const decoded = decodeRuleObjects(rules);
    const bare = rules.findIndex(({ premises }) => premises === undefined);
    if (bare >= 0) throw new InputError('json', `rules[${bare}].premises is missing (a list)`);
    for (const [i, { dialects = [] }] of decoded.entries())
      for (const dialect of dialects)
        if (!grammar.dialects.includes(dialect))
          warn(`rules[${i}].dialects has \`${dialect}\`, which the language lacks`);
    const theory = new Theory(grammar, decoded);
    const withText = <O extends CustomOptions, T>(
      text: string,
      given: O | undefined,
      work: (options: O) => T,
    ): Either<Problem, T> =>
      withOptions(
        given,
        (options) => inSource(sourceOf(argument(t.string, text, 'the text')), () => work(options)),
        defaults.onWarning,
      );
    new Engine(theory).validate();
    const engineWith = ({ plain = defaults.plain }: CustomOptions = {}): Engine =>
      plain ? new Engine(theory) : new FastEngine(theory);
    const finished = (term: Term, known?: NameSorts): Term =>
      resolveNames(
        grammar,
        withCycles(new Engine(theory).prover, term, ({ args, span }) => {
          throw new InputError('name', `nothing binds \`${textOf(args[0])}\``, span);
        }),
        known,
      );
    return {
      derive: (judgment, given) =>
        withText(judgment, given, (options) => {
          const goal = finished(
            readJudgment(grammar, judgment, [...grammar.judgments.values()], { unknowns: true }),
          );
          const engine = engineWith(options);
          return deriveResult(answered(engine, goal, engine.solve(goal, true)));
        }),
      explore: (relation, term, given) =>
        withText(term, given, (options) => {
          const engine = engineWith(options);
          const step = grammar.judgment(argument(t.string, relation, 'the relation'));
          const [from, to, ...more] = step.form.slots;
          if (
            !step.data.modes.includes('io') ||
            more.length > 0 ||
            !to.sort.within.has(from.sort.name)
          )
            throw new InputError(
              'usage',
              `the judgment ${relation} does not take a term to another of its sort`,
            );
          const initial = finished(readTerm(grammar, term, [step.form.slots[0].sort.name]));
          const search = new Search(
            spaceFor(engine, { step }, initial, {
              isConstant: (name) => mentions(initial, name),
              reduce: false,
            }),
            options,
          ).advance();
          const { shortfall, states, transitions } = search;
          const finals = search.finals
            .map((state) => search.visit(state))
            .map((visited) => ({
              term: print(visited.term()),
              trace: stepsTo(visited).map(({ rule }) => rule.name),
            }));
          return {
            complete: shortfall === undefined,
            states,
            transitions,
            interleavings: search.interleavings(),
            finals,
            notes: [
              ...engine.slowPaths,
              ...(shortfall === undefined ? [] : [`incomplete: ${shortfall}`]),
            ],
          };
        }),
      verify: (tree) =>
        withOptions(defaults, () => {
          const { ok, fault } = verifyTree(decodeTree(tree), {
            theory,
            complete: finished,
          });
          return { ok, ...(fault && { message: `${fault.rule}: ${fault.message}` }) };
        }),
    };
  });
}
