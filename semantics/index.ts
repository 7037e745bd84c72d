import type { Either } from 'fp-ts/lib/Either.js';
import type { Rule } from '../rules/format';
import { attempt } from './api/attempt';
import { BaseSession } from './api/base-session';
import { openSession } from './api/open-session';
import * as results from './api/results';
import { decodeFixtures } from './conform/fixtures';
import { usualFixtures } from './conform/paper';
import { type ConformResult, runFixtures } from './conform/run';
import type { Taken } from './explore/schedule';
import { type FalsifyOptions, type FalsifyResult, hunt } from './falsify/hunt';
import { answer } from './gradual-gv/answers';
import { engineFor, proposerFor } from './gradual-gv/engines';
import { readGoal } from './gradual-gv/reading/judgments';
import { tablesOf } from './gradual-gv/reading/program';
import {
  builtInFile,
  RULE_SETS,
  ruleSetFrom,
  ruleSetFromJson,
} from './gradual-gv/reading/rule-file';
import { type Lang, langOf, namedRules, type RuleSet } from './gradual-gv/reading/rule-set';
import { readTrees, type VerifyResult, verifySource } from './gradual-gv/reading/verification';
import { InputError } from './kernel/errors';
import { inSource, type Problem } from './kernel/input/problem';
import { type Source, sourceOf } from './kernel/input/source';
import { suggestion } from './kernel/input/suggestion';
import { decodeTrees, type Tree } from './kernel/input/tree-json';
import type { ExploreResult } from './machine/exploration';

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
export type { Location } from './kernel/input/source';
export { FORMAT_VERSION } from './kernel/input/version';
export type { Explanation, Loop, Outcome, OutcomeKind } from './machine/machine';
export type {
  ConformResult,
  ExploreResult,
  FalsifyOptions,
  FalsifyResult,
  Lang,
  Problem,
  Tree,
  VerifyResult,
};

export type RuleSetName =
  'printed' | 'repaired' | 'lifted-join' | 'lazy-endpoints' | 'multi-shot' | 'lambda' | 'pi';

/** A `.rules` file. */
export interface RuleText {
  text: string;
  /** The name to use in messages. */
  file?: string;
  /** The texts of the files that it extends, by the names that `extends` gives them. */
  files?: Readonly<Record<string, string>>;
}

export interface Options {
  /** `repaired` by default. A list or a text is validated once, so pass the same object again to save that. */
  rules?: RuleSetName | RuleText | readonly Rule[];
  /** Repairs to leave out of `repaired`. */
  without?: readonly string[];
  /** By default that of the extension of `file`, or else `ggve`. */
  lang?: Lang;
  /** Take no shortcut. It is slow, and says so when it cannot finish. */
  plain?: boolean;
  /** The name to use in messages. */
  file?: string;
}

export interface TreeOptions extends Options {
  /** Trees leave out bookkeeping, as a person would. */
  brief?: boolean;
}

const validated = new WeakMap<object, { json: string; rules: RuleSet }>();

function fromText({ text, file = '<rules>', files = {} }: RuleText): RuleSet {
  return ruleSetFrom(sourceOf(text, file), (name) =>
    Object.hasOwn(files, name) ? sourceOf(files[name], name) : undefined,
  );
}

function ruleSetOf(options: Options & { program?: string }): RuleSet {
  const rules = rulesNamed(options);
  rules.refuseInOwnCalculus('`lang`', options.lang, 'one language');
  rules.refuseInOwnCalculus('`program`', options.program, 'no definitions to unfold');
  return rules;
}

function rulesNamed({ rules = 'repaired', without = [] }: Options): RuleSet {
  if (rules === 'printed' || rules === 'repaired') return namedRules(rules, without);
  if (typeof rules === 'string') {
    const found = builtInFile(rules);
    if (found) return found;
    throw new InputError(
      'usage',
      `there is no rule set \`${rules}\`${suggestion(rules, RULE_SETS)}`,
    );
  }
  // The caller may have edited the list since it was last seen.
  const json = JSON.stringify(rules);
  const known = validated.get(rules);
  const ruleSet =
    known?.json === json
      ? known.rules
      : 'text' in rules
        ? fromText(rules)
        : ruleSetFromJson(JSON.parse(json), 'custom');
  validated.set(rules, { json, rules: ruleSet });
  return ruleSet;
}

function withSource<T>(
  text: string,
  options: Options,
  work: (source: Source, lang: Lang, rules: RuleSet) => T,
): Either<Problem, T> {
  return attempt(() => {
    const [rules, source] = [ruleSetOf(options), sourceOf(text, options.file)];
    return inSource(source, () => work(source, options.lang ?? langOf(options.file ?? ''), rules));
  });
}

function withProgram<T>(
  text: string,
  options: Options,
  work: (session: BaseSession) => T,
): Either<Problem, T> {
  return withSource(text, options, (source, lang, rules) =>
    work(openSession(source, lang, rules, { plain: options.plain })),
  );
}

/** Type-checks a program. An ill-typed one is a problem of kind `type`. */
export function check(
  program: string,
  options: Options = {},
): Either<Problem, results.CheckResult> {
  return withProgram(program, options, results.checkResult);
}

/** Translates a program into the internal language. */
export function elaborate(
  program: string,
  options: Options = {},
): Either<Problem, results.ElaborateResult> {
  return withProgram(program, options, results.elaborateResult);
}

/** Runs one schedule, which `seed` picks. */
export function run(
  program: string,
  options: Options & { seed?: number; maxSteps?: number; trace?: boolean } = {},
): Either<Problem, results.RunResult> {
  return withProgram(program, options, (session) => {
    const trace: Taken[] | undefined = options.trace ? [] : undefined;
    const running = session.run(options, trace && ((taken): number => trace.push(taken)));
    running.schedule.advance(running.limit);
    return results.runResult(session, running, trace);
  });
}

/** Every one-step reduction, each with its derivation. */
export function step(
  program: string,
  options: TreeOptions = {},
): Either<Problem, results.StepResult> {
  return withProgram(program, options, (session) =>
    results.stepResult(session, undefined, options.brief),
  );
}

/** Explores every interleaving. At a limit the result says that it is incomplete. */
export function explore(
  program: string,
  options: Options & { reduce?: boolean; maxStates?: number; maxSteps?: number } = {},
): Either<Problem, ExploreResult> {
  return withProgram(program, options, (session) => {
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
  return withSource(judgment, options, ({ text }, lang, rules) => {
    const engine = engineFor(rules, lang, { plain: options.plain });
    const derived = answer(readGoal(text, lang, engine), engine, true);
    return results.forestResult(
      derived,
      results.forestOf(derived, options.brief ? { engine } : undefined),
    );
  });
}

/** Derives the typing of a program: that of `main`, then those of its other definitions. */
export function deriveProgram(
  program: string,
  options: TreeOptions & { only?: string } = {},
): Either<Problem, results.DeriveResult> {
  return withProgram(program, options, (session) => {
    const derived = session.derive(options.only);
    return results.forestResult(
      derived,
      results.forestOf(derived, options.brief ? session : undefined),
    );
  });
}

/** Checks a tree, or its text, against the rules. `program` has the definitions that it unfolds. */
export function verify(
  tree: Tree | string,
  options: TreeOptions & { program?: string } = {},
): Either<Problem, VerifyResult> {
  return withSource(typeof tree === 'string' ? tree : '', options, (source, lang, rules) => {
    const text = options.program === undefined ? undefined : sourceOf(options.program);
    const tables =
      text &&
      inSource(text, () =>
        tablesOf(openSession(text, lang, rules, { plain: options.plain }).elaborate()),
      );
    const read = (brief: boolean): Tree[] =>
      typeof tree === 'string' ? readTrees(source, brief) : decodeTrees(tree);
    const propose = options.brief ? proposerFor(rules, options.lang) : undefined;
    return verifySource(read, rules, {
      lang: options.lang,
      tables,
      source,
      brief: options.brief,
      propose,
    });
  });
}

/** The rule objects, as a copy that may be edited and passed back as `rules`. */
export function rules(options: Options & { figure?: number } = {}): Either<Problem, Rule[]> {
  return attempt(() => {
    const ruleSet = ruleSetOf(options);
    return results.rulesResult(ruleSet, results.selectRules(ruleSet, { figure: options.figure }));
  });
}

/** Runs the paper's fixtures, or `fixtures`: the JSON of a fixture file. */
export function conform(
  options: Options & { fixtures?: unknown } = {},
): Either<Problem, ConformResult> {
  return attempt(() =>
    runFixtures(
      options.fixtures === undefined
        ? usualFixtures(ruleSetOf(options))
        : decodeFixtures(options.fixtures, 'fixtures'),
      ruleSetOf(options),
    ),
  );
}

/** Hunts for counterexamples to the paper's statements. */
export function falsify(options: Options & FalsifyOptions = {}): Either<Problem, FalsifyResult> {
  return attempt(() => hunt(ruleSetOf(options), options));
}
