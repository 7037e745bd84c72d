// The library. Each function checks its options, finds the calculus of the rules, asks a `Session`,
// and returns what its command prints as JSON. None throws. Every export here is promised to stay.
import type { Either } from 'fp-ts/lib/Either.js';
import * as t from 'io-ts';
import * as results from './api/results';
import type { Rule } from '../rules/format';
import { calculusNamed, calculusOf } from './api/calculi';
import { FIXTURE_SETTING, usualFixtures } from './api/fixtures';
import {
  argument,
  type ComparedRules,
  type Options,
  type TreeOptions,
  withOptions,
} from './api/options';
import type { FalsifyResult } from './api/results';
import { comparedRules, ruleSetOf } from './api/rule-option';
import { type RunOptions, Session } from './session';
import { audit } from './audit/audit';
import type { AuditResult } from './audit/findings';
import { decodeFixtures } from './conform/fixtures';
import { type ConformResult, runFixtures } from './conform/run';
import { limits } from './core/errors';
import { lazily } from './core/memoize';
import { DiffHunt, type DiffOptions } from './diff/hunt';
import type { DiffResult } from './diff/result';
import { chainOfSteps } from './explore/chain';
import type { ExploreOptions, ExploreResult } from './explore/exploration';
import type { AnswerResult } from './explore/questions/inquiry';
import { questionIn, type QuestionOptions } from './explore/questions/question';
import { storyOf } from './explore/story/narrator';
import { type FalsifyOptions, hunt } from './falsify/hunt';
import { type Lang, langOf } from './gradual-gv/reading/languages';
import type { Certificate } from './kernel/format';
import { inSource, type Problem } from './language/input/problem';
import { type Source, sourceOf } from './language/input/source';
import { describe } from './language/roles/description';
import type { RuleSet } from './language/rule-set';
import { type GrammarResult, grammarResult } from './render/grammar-text';
import { literalPresenter } from './trees/forest';
import type { Tree } from './trees/tree-json';
import { verifyInput, type VerifyResult } from './trees/verification';

export type { Language, Rule, Statement } from '../rules/format';
export {
  defineCalculus,
  type CustomCalculus,
  type CustomExploration,
  type CustomOptions,
} from './api/custom-calculus';
export type {
  CheckResult,
  DeriveResult,
  ElaborateResult,
  RunResult,
  StepResult,
  TakenResult,
} from './api/results';
export type { Certificate, CertificateNode, CertificateTerm } from './kernel/format';
export type {
  CertificateOptions,
  ComparedRules,
  Options,
  RuleSetName,
  RuleText,
  TreeOptions,
} from './api/options';
export type { Warning } from './language/input/warnings';
export type { Location } from './language/input/source';
export { FORMAT_VERSION } from './language/input/version';
export type { Explanation, Loop, Outcome, OutcomeKind } from './explore/outcome';
export type { Witness } from './explore/questions/inquiry';
export type { Starved } from './explore/questions/starvation';
export type { Parting } from './explore/story/partings';
export type { StoryLine } from './explore/story/narrator';
export type { RuleFinding } from './audit/findings';
export type { SyntaxChange } from './diff/changes';
export type { DiffWitness, RuleDifference } from './diff/result';
export type {
  AnswerResult,
  AuditResult,
  GrammarResult,
  ConformResult,
  DiffOptions,
  DiffResult,
  ExploreResult,
  FalsifyOptions,
  FalsifyResult,
  Lang,
  Problem,
  Tree,
  VerifyResult,
};

function withSource<O extends Options, T>(
  text: string,
  given: O,
  work: (source: Source, lang: Lang, rules: RuleSet, options: O) => T,
): Either<Problem, T> {
  return withOptions(given, (options) => {
    const source = sourceOf(argument(t.string, text, 'the first argument'), options.file);
    const [rules, lang] = [ruleSetOf(options), options.lang ?? langOf(options.file ?? '')];
    return inSource(source, () => work(source, lang, rules, options));
  });
}

function withSession<O extends Options, T>(
  text: string,
  given: O,
  work: (session: Session, options: O) => T,
): Either<Problem, T> {
  return withSource(text, given, (source, lang, rules, options) =>
    work(new Session(calculusOf(rules, lang), source, { plain: options.plain }), options),
  );
}

/** Type-checks a program. An ill-typed one is a problem of kind `type`. */
export function check(
  program: string,
  options: Options = {},
): Either<Problem, results.CheckResult> {
  return withSession(program, options, (session) => results.checkResult(session));
}

/** Translates a program into the internal language. */
export function elaborate(
  program: string,
  options: Options = {},
): Either<Problem, results.ElaborateResult> {
  return withSession(program, options, (session) => results.elaborateResult(session));
}

/** Runs one schedule: the one given, or one that `seed` picks. A `brief` trace has a story too. */
export function run(
  program: string,
  options: TreeOptions & RunOptions = {},
): Either<Problem, results.RunResult> {
  return withSession(program, options, (session, options) => {
    const { machine } = session;
    const running = session.run(options).advance();
    const replayed = running.replayer();
    const result = {
      ...results.runResult(session, running),
      ...(options.trace && { trace: Array.from(replayed(), results.takenResult) }),
      ...(options.trace && options.brief && { story: [...storyOf(machine, replayed())] }),
    };
    const chain = chainOfSteps(machine, replayed());
    return results.withCertificate(result, options.certificate, session, chain, 'run');
  });
}

/** Every one-step reduction, each with its derivation. */
export function step(
  program: string,
  options: TreeOptions = {},
): Either<Problem, results.StepResult> {
  return withSession(program, options, (session, options) => {
    const steps = session.stepForTrees();
    const trees = lazily(steps.reductions, (reduction) => reduction.derivation());
    return results.withCertificate(
      results.stepResult(session, steps, options.brief),
      options.certificate,
      session,
      trees,
    );
  });
}

type ExploreSettings = Options & Omit<ExploreOptions, 'graph'>;
type OneQuestion = { find: string } | { always: string } | { eventually: string };

/** Answers a question about the states that a program can reach. */
export function explore(
  program: string,
  options: ExploreSettings & OneQuestion,
): Either<Problem, AnswerResult>;
/** Explores every interleaving. At a limit the result says that it is incomplete. */
export function explore(program: string, options?: ExploreSettings): Either<Problem, ExploreResult>;
export function explore(
  program: string,
  options: ExploreSettings & QuestionOptions = {},
): Either<Problem, ExploreResult | AnswerResult> {
  return withSession(program, options, (session, options) => {
    const question = questionIn(options);
    if (question) return session.ask(question, options).advance().result();
    const exploration = session.explore(options);
    exploration.search.advance();
    return exploration.result();
  });
}

/** Derives a judgment, in which `_` stands for an output. */
export function derive(
  judgment: string,
  options: TreeOptions = {},
): Either<Problem, results.DeriveResult> {
  return withSession(judgment, options, (session, options) =>
    results.derivedResult(session, session.answer(), literalPresenter(session.engine), options),
  );
}

/** Derives the typing of a program: that of `main`, then those of its other definitions. */
export function deriveProgram(
  program: string,
  options: TreeOptions & { only?: string } = {},
): Either<Problem, results.DeriveResult> {
  return withSession(program, options, (session, options) =>
    results.derivedResult(
      session,
      session.derive(options.only),
      session.program.presenter,
      options,
    ),
  );
}

/** Checks a certificate, a tree, or the text of either, against the rules. `program` has the definitions that it unfolds. */
export function verify(
  tree: Certificate | Tree | string,
  options: TreeOptions & { program?: string } = {},
): Either<Problem, VerifyResult> {
  return withSource('', options, (_, lang, rules, options) => {
    const source = sourceOf(
      typeof tree === 'string' ? tree : '',
      options.file,
      limits.certificateBytes,
    );
    const text = options.program === undefined ? undefined : sourceOf(options.program);
    const tables =
      text &&
      inSource(text, () =>
        new Session(calculusOf(rules, lang), text, { plain: options.plain }).elaborate().tables(),
      );
    const calculus = calculusOf(rules, options.lang);
    const given = { engine: calculus.engine(), tables, source, brief: options.brief };
    return inSource(source, () =>
      verifyInput(typeof tree === 'string' ? source.text : tree, calculus.notation, given),
    );
  });
}

/** The rule objects, as a copy that may be edited and passed back as `rules`. */
export function rules(options: Options & { figure?: number } = {}): Either<Problem, Rule[]> {
  return withOptions(options, (options) => {
    const ruleSet = ruleSetOf(options);
    return results.rulesResult(ruleSet, results.selectRules(ruleSet, { figure: options.figure }));
  });
}

/** The grammar and the judgments, with the roles that were inferred. */
export function describeGrammar(options: Options = {}): Either<Problem, GrammarResult> {
  return withOptions(options, (options) => grammarResult(describe(ruleSetOf(options).theory())));
}

/** Looks for missing cases, overlaps, dead rules and shortcuts that are off. */
export function checkRules(options: Options = {}): Either<Problem, AuditResult> {
  return withOptions(options, (options) => {
    const calculus = calculusOf(ruleSetOf(options));
    return audit(calculus.rules, calculus.auditSetting());
  });
}

/** Runs the paper's fixtures, or `fixtures`: the JSON of a fixture file. */
export function conform(
  options: Options & { fixtures?: unknown } = {},
): Either<Problem, ConformResult> {
  return withOptions(options, (options) =>
    runFixtures(
      options.fixtures === undefined
        ? usualFixtures(ruleSetOf(options))
        : decodeFixtures(FIXTURE_SETTING, options.fixtures, 'fixtures'),
      ruleSetOf(options),
      FIXTURE_SETTING,
    ),
  );
}

/** Hunts for counterexamples to the paper's statements. */
export function falsify(options: Options & FalsifyOptions = {}): Either<Problem, FalsifyResult> {
  // The languages that a counterexample can be in are those of `Lang`.
  return withOptions(
    options,
    (options) => hunt(calculusOf(ruleSetOf(options)).inputs(), options) as FalsifyResult,
  );
}

/** Lists the rules that differ, and hunts for programs and judgments that show it. */
export function diff(
  first: ComparedRules,
  second: ComparedRules,
  options: Pick<Options, 'onWarning'> & DiffOptions = {},
): Either<Problem, DiffResult> {
  return withOptions(options, (options) => {
    const sets = [
      comparedRules(first, 'the first argument'),
      comparedRules(second, 'the second argument'),
    ] as const;
    return new DiffHunt(sets, calculusNamed, options).advance().result();
  });
}
