// `defineCalculus`: a grammar and rules given as objects, behind the session that serves a rule
// file.
import type { Either } from 'fp-ts/lib/Either.js';
import * as t from 'io-ts';
import type { Language, Rule } from '../../rules/format';
import type { Calculus } from '../calculus';
import { InputError } from '../core/errors';
import { Grammar } from '../core/grammar';
import type { Term } from '../core/terms/term';
import { validate } from '../engine/engine';
import { readRelationProgram } from '../explore/rule-file/program';
import type { Bounds } from '../explore/search';
import { stepsTo } from '../explore/trails';
import type { Certificate } from '../kernel/format';
import { inSource, type Problem } from '../language/input/problem';
import { decodeRuleObjects } from '../language/input/rule-objects';
import { sourceOf } from '../language/input/source';
import { warn } from '../language/input/warnings';
import { print } from '../language/notation/layout';
import { readJudgment } from '../language/notation/read';
import { RuleSet } from '../language/rule-set';
import { warnOfAmbiguities } from '../language/rules/ambiguities';
import { isCertificate } from '../trees/certificates/certificate-json';
import { verifyTree } from '../trees/checker/trees';
import { literalPresenter } from '../trees/forest';
import { completeTerm } from '../trees/notation';
import { decodeTree, type Tree } from '../trees/tree-json';
import { verifyInput } from '../trees/verification';
import { LanguageCodec } from './language-codec';
import { argument, type CertificateOptions, type Options, withOptions } from './options';
import { derivedResult, type DeriveResult } from './results';
import { ruleFileCalculus } from './rule-file-calculus';
import { Session } from '../session';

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
  derive(
    judgment: string,
    options?: CustomOptions & Pick<CertificateOptions, 'certificate'>,
  ): Either<Problem, DeriveResult>;
  /** Explores the relation of the named judgment, which has one input and one output. */
  explore(
    relation: string,
    term: string,
    options?: CustomOptions & Pick<Bounds, 'maxStates' | 'maxSteps'>,
  ): Either<Problem, CustomExploration>;
  verify(tree: Certificate | Tree): Either<Problem, { ok: boolean; message?: string }>;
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
    const calculus = ruleFileCalculus(new RuleSet('custom', grammar, decoded));
    const { theory } = calculus.notation;
    validate(theory);
    warnOfAmbiguities(grammar, decoded);
    // Here an empty goal has the code `no-judgment`, as any other text that is none.
    const readGoal = (text: string): Term =>
      completeTerm(
        theory,
        readJudgment(grammar, text, [...grammar.judgments.values()], { unknowns: true }),
      );
    return methodsOf({ ...calculus, notation: { ...calculus.notation, readGoal } }, defaults);
  });
}

function methodsOf(calculus: Calculus, defaults: CustomOptions): CustomCalculus {
  const { notation, rules } = calculus;
  const withSession = <O extends CustomOptions, T>(
    chosen: Calculus,
    text: string,
    given: O | undefined,
    work: (session: Session, options: O) => T,
  ): Either<Problem, T> =>
    withOptions(
      given,
      (options) => {
        const source = sourceOf(argument(t.string, text, 'the text'));
        const plain = options.plain ?? defaults.plain;
        return inSource(source, () => work(new Session(chosen, source, { plain }), options));
      },
      defaults.onWarning,
    );
  const steppingBy = (relation: string): Calculus => ({
    ...calculus,
    read: (source, engine) =>
      readRelationProgram(
        source,
        engine,
        rules.grammar.judgment(argument(t.string, relation, 'the relation')),
      ),
  });

  return {
    derive: (judgment, given) =>
      withSession(calculus, judgment, given, (session, { certificate }) =>
        derivedResult(session, session.answer(), literalPresenter(session.engine), { certificate }),
      ),
    explore: (relation, term, given) => withSession(steppingBy(relation), term, given, explored),
    verify: (tree) =>
      withOptions(defaults, () => {
        const engine = calculus.engine();
        const { ok, fault } = isCertificate(tree)
          ? verifyInput(tree, notation, { engine })
          : verifyTree(decodeTree(tree), notation.treeReader(engine), engine);
        return { ok, ...(fault && { message: `${fault.rule}: ${fault.message}` }) };
      }),
  };
}

function explored(session: Session, bounds: Bounds): CustomExploration {
  const search = session.explore(bounds).search.advance();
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
    notes: [...session.notes(), ...(shortfall === undefined ? [] : [`incomplete: ${shortfall}`])],
  };
}
