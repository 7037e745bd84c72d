// What each function of the library returns, which is also the JSON of its command. Terms are ASCII
// text that reads back. These types are public: a field may be added, and none may change.
import type { Rule, Statement } from '../../rules/format';
import type { Derivation } from '../core/derivation';
import { InputError } from '../core/errors';
import type { Answered } from '../engine/answered';
import type { Explanation, Outcome } from '../explore/outcome';
import type { Taken } from '../explore/execution';
import type { Running } from '../explore/schedules/running';
import type { Step } from '../explore/space';
import type { StoryLine } from '../explore/story/narrator';
import type { HuntResult } from '../falsify/findings';
import type { Lang } from '../gradual-gv/reading/languages';
import type { Certificate } from '../kernel/format';
import { suggestion } from '../language/input/suggestion';
import { FORMAT_VERSION } from '../language/input/version';
import { print } from '../language/notation/layout';
import type { RuleSet, Stated } from '../language/rule-set';
import { asciiRule, inAscii } from '../language/rule-text/respelling';
import { forestJson } from '../render/forest';
import { treeJson } from '../render/trees';
import { certified } from '../trees/certificates/own-trees';
import type { Forest, Presenter } from '../trees/forest';
import type { Tree } from '../trees/tree-json';
import type { TreeOptions } from './options';
import type { Session } from '../session';

export interface CheckResult {
  ok: true;
  /** The type of `main`; "process" for a process, and null if there is no `main` or the typing judgment gives no type. */
  type: string | null;
  notes: string[];
}

export interface ElaborateResult {
  program: string;
}

export interface TakenResult {
  rule: string;
  target: string;
  /** In a calculus whose steps have labels. */
  label?: string;
}

export interface RunResult {
  /** False if the step limit or the end of a schedule came first, or a step may have been missed; there is then no outcome. */
  complete: boolean;
  steps: number;
  outcome: Outcome | null;
  /** Replays these steps. ggv always gives it. */
  schedule?: string;
  /** Where a schedule has led, if the run could go on from there. */
  state?: string;
  trace?: TakenResult[];
  /** For a brief trace. */
  story?: StoryLine[];
  /** If it was asked for. */
  certificate?: Certificate;
  /** The slow paths taken, and why the run is incomplete if it is. ggv always gives it. */
  notes?: string[];
}

export interface StepResult {
  reductions: (TakenResult & { derivation: Tree })[];
  /** Why each thread that is no value and takes part in no reduction cannot step. */
  blocked: Explanation[];
  /** False if there may be other reductions. ggv always gives it, and `notes`. */
  complete?: boolean;
  /** If it was asked for. */
  certificate?: Certificate;
  notes?: string[];
}

export interface DeriveResult {
  holds: boolean;
  /** What stands for each `_`, answer after answer. */
  outputs: string[];
  derivations: Tree[];
  /** If it was asked for, and the judgment holds. */
  certificate?: Certificate;
  /** The partial tree that got furthest; a node with the rule "?" is where it stopped. */
  whyNot?: { tree: Tree; rule?: string; premise?: string; reason: string };
  notes: string[];
}

export type FalsifyResult = HuntResult<Lang>;

/** With `byAlias`, a recursive type has the name that the program gave it. */
export function checkResult(session: Session, byAlias = false): CheckResult {
  const { type, remarks } = session.program.check(byAlias);
  return { ok: true, type, notes: [...remarks, ...session.notes()] };
}

export function elaborateResult(session: Session): ElaborateResult {
  return { program: session.elaborate().text({ ascii: true }) };
}

export function takenResult({
  rule,
  after,
  label,
}: Pick<Taken, 'rule' | 'after' | 'label'>): TakenResult {
  return { rule: rule.name, target: print(after()), ...(label && { label: print(label) }) };
}

export function runResult(session: Session, running: Running, withSchedule = true): RunResult {
  const { execution } = running;
  const { finished, steps, incompleteness } = execution;
  return {
    complete: finished && !incompleteness,
    steps,
    outcome: running.outcome() ?? null,
    ...(withSchedule && { schedule: running.schedule }),
    ...(running.isAtEndOfSchedule && { state: session.machine.stateText(execution.term) }),
    notes: session.notes(incompleteness),
  };
}

export function reductionResult(
  step: Step,
  derivation = treeJson(step.derivation()),
): StepResult['reductions'][number] {
  return { ...takenResult({ ...step, after: () => step.outputs[0] }), derivation };
}

export function stepResult(
  session: Session,
  { reductions, blocked, incompleteness } = session.stepForTrees(),
  brief = false,
): StepResult {
  const forest = brief
    ? session.machine.presenter.brief(reductions.map((step) => step.derivation()))
    : undefined;
  return {
    reductions: reductions.map((step, i) =>
      reductionResult(step, forest && forestJson(forest)(forest.trees[i])),
    ),
    blocked,
    complete: !incompleteness,
    notes: session.notes(incompleteness),
  };
}

export function deriveResult({ outputs, trees, whyNot, notes }: Answered): DeriveResult {
  return {
    holds: outputs.length > 0,
    outputs: outputs.flat().map((term) => print(term)),
    derivations: trees.map((tree) => treeJson(tree)),
    ...(whyNot && { whyNot: { ...whyNot, tree: treeJson(whyNot.tree) } }),
    notes: [...notes],
  };
}

/** The trees of an answer, or else the one that got furthest, as they are to be shown. */
export function forestOf(
  { trees, titles, whyNot }: Answered,
  presenter: Presenter,
  brief = false,
): Forest {
  const shown = whyNot ? [whyNot.tree] : trees;
  return brief ? presenter.brief(shown, titles) : { trees: shown };
}

export function forestResult(derived: Answered, forest: Forest): DeriveResult {
  const { whyNot } = derived;
  const trees = forest.trees.map(forestJson(forest));
  return {
    ...deriveResult({ ...derived, trees: [], whyNot: undefined }),
    ...(whyNot ? { whyNot: { ...whyNot, tree: trees[0] } } : { derivations: trees }),
  };
}

/** The result with a certificate of these trees, if one is wanted. */
export function withCertificate<Result extends { certificate?: Certificate }>(
  result: Result,
  isWanted: boolean | undefined,
  { engine }: Session,
  trees: Iterable<Derivation>,
  kind?: Certificate['certificate'],
): Result {
  return isWanted ? { ...result, certificate: certified(engine, trees, kind) } : result;
}

export function derivedResult(
  session: Session,
  derived: Answered,
  presenter: Presenter,
  { brief, certificate }: TreeOptions,
): DeriveResult {
  const result = forestResult(derived, forestOf(derived, presenter, brief));
  return withCertificate(result, certificate && result.holds, session, derived.trees);
}

export interface RuleFilter {
  readonly figure?: number;
  readonly name?: string;
}

export function selectRules({ rules }: RuleSet, { figure, name }: RuleFilter): Rule[] {
  if (figure !== undefined && (figure < 1 || figure > 14))
    throw new InputError('usage', 'the paper has figures 1 to 14');
  const selected = rules.filter(
    (rule) =>
      (figure === undefined || rule.figure === figure) &&
      (name === undefined || rule.name === name),
  );
  if (name !== undefined && selected.length === 0)
    throw new InputError(
      'usage',
      `there is no rule \`${name}\`${suggestion(
        name,
        rules.map((rule) => rule.name),
      )}`,
    );
  return selected;
}

export function statementsResult(statements: readonly Stated[]): Statement[] {
  return statements.map(({ data, home: { grammar } }) => {
    const ascii = (texts: readonly string[]): string[] =>
      texts.map((text) => inAscii(grammar, text));
    const parts = data.parts.map((part) => ({
      ...part,
      hypotheses: ascii(part.hypotheses),
      conclusions: part.conclusions.map(ascii),
    }));
    return { ...data, parts };
  });
}

const FIELDS = 'name figure source judgment premises conclusion'.split(' ');

/** In the form that `--rules FILE.json` reads. The order of the fields does not depend on how a rule was written. */
export function rulesResult(
  { grammar }: RuleSet,
  rules: readonly Rule[],
): (Rule & { version: number })[] {
  const rank = (field: string): string =>
    FIELDS.includes(field) ? String(FIELDS.indexOf(field)) : field;
  return rules.map((rule) => {
    const fields = Object.entries(structuredClone(asciiRule(rule, grammar))).sort(([a], [b]) =>
      rank(a) < rank(b) ? -1 : 1,
    );
    return { ...(Object.fromEntries(fields) as unknown as Rule), version: FORMAT_VERSION };
  });
}
