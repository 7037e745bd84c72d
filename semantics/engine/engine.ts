// The entry point of the plain search: a theory, ready to be asked. `solve` answers a judgment that
// has `_` for its outputs, `consequences` lists the steps of a term, `key` and `stateKeys` identify
// terms up to the congruence, and `validate` checks that every rule can run.
//
// An engine has two provers over the same rules, of which only `tracer` builds derivation trees.
// `consequences` finds steps without trees, and derives one again if its tree is asked for. Around
// the provers, the engine chooses the mode of a goal, keeps fresh names apart from the question,
// and spells them as the goal does. search/engine.ts overrides the protected methods with
// shortcuts.
import type { Structure } from '../../rules/format';
import type { Derivation } from '../core/derivation';
import { InputError, LimitError, limits, present } from '../core/errors';
import type { Grammar, JudgmentInfo } from '../core/grammar';
import { lazy } from '../core/memoize';
import { checkArithmetic } from '../core/rules/arithmetic';
import { partsAt } from '../core/rules/bound-names';
import { isDeclared, type Tables } from '../core/rules/conditions';
import { type Bindings, type Pattern, slotsBoundBy, subpatterns } from '../core/rules/pattern';
import { type CompiledRule, inputsOf, patternsIn, patternsOf, RuleError } from '../core/rules/rule';
import { partsIn } from '../core/terms/collections';
import { type Term, UNKNOWN } from '../core/terms/term';
import { ARROW, hasSign } from '../language/roles/inference';
import { checkContexts } from '../language/rules/ambiguities';
import { compileRule } from '../language/rules/compile';
import type { Theory } from '../language/theory';
import { Composition } from './congruence/composition';
import { type ClosedAnswer, Congruence, innermost } from './congruence/congruence';
import { type KeyOptions, literalKeys } from './congruence/equivalence';
import { FORMS_THAT_RUN, Roles } from './congruence/roles';
import { type Answer, goalOf, type Incompleteness, type Result } from './goals';
import { finished, spelledAs, withLabelsInOrder } from './new-names';
import { canCheck, obstacleToRunning } from './premise-order';
import { Prover, type ProverOptions } from './prover';

export interface EngineOptions extends Pick<ProverOptions, 'onApply' | 'onFire'> {
  /** How many arrangements may be listed in all. */
  readonly arrangements?: number;
}

export interface Solutions extends Result {
  /** Where none agrees with the outputs of the goal: an answer that differs. */
  readonly other?: Answer;
  /** Subterms whose type nothing determined, so that a default was taken. */
  readonly defaulted?: readonly Term[];
}

/** One way in which a judgment holds of a term: for a reduction, one step. */
export interface Consequence {
  /** The innermost rule, which does the work. */
  readonly rule: CompiledRule;
  /** The bindings of that rule. */
  readonly values: Bindings;
  /** The rule at its root, but for any that only rearranges, and its bindings. */
  readonly outermost: CompiledRule;
  readonly bindings: Bindings;
  readonly outputs: readonly Term[];
  /** The parts that the rule is about, where there is a normal form. */
  readonly consumed?: readonly Term[];
  derivation(): Derivation;
}

export interface Consequences {
  readonly found: readonly Consequence[];
  readonly incompleteness: Incompleteness | undefined;
}

/** The subterms that a rule found inside its contexts. */
export function fociOf(bindings: Bindings): Term[] {
  return bindings.flatMap((value) => (value?.kind === 'context' ? value.args[0] : []));
}

export class Engine {
  readonly grammar: Grammar;
  /** Without trees, and with them. */
  readonly prover: Prover;
  readonly tracer: Prover;
  /** For each shortcut that had to step aside, why it did. */
  readonly slowPaths = new Set<string>();
  /** Told at once of each note that the result will have on how it was found. */
  onNote: ((note: string) => void) | undefined;
  readonly congruence: (() => Congruence) | undefined;
  private readonly tables = new Map<string, ReadonlyMap<string, Term>>();
  private readonly exactKeys = lazy(
    () =>
      this.congruence?.().equivalence.keys({ ignoreOrder: false }) ??
      literalKeys({ ignoreOrder: false }),
  );

  constructor(
    readonly theory: Theory,
    protected readonly options: EngineOptions = {},
  ) {
    const { structure } = (this.grammar = theory.grammar).language;
    const congruence = structure && lazy(() => this.congruenceFor(structure));
    const { onApply, onFire } = options;
    const shared = { tables: this.tables, congruence, onApply, onFire };
    this.congruence = congruence;
    this.prover = this.proverFor(shared);
    this.tracer = this.proverFor({ ...shared, trees: true });
  }

  /** Sets what the `lookup` conditions find. */
  declare(tables: Tables): void {
    this.tables.clear();
    for (const [name, table] of tables) this.tables.set(name, table);
  }

  isDeclared(name: string): boolean {
    return isDeclared(this.tables, name);
  }

  /**
   * Throws an error that names the first rule that cannot be read or run. One that can still serve
   * `verify` passes if it is marked `declarative`, or if there is an `onDeclarative` to tell.
   */
  validate(onDeclarative?: (error: RuleError) => void): void {
    const { theory, grammar } = this;
    const rules = theory.rules.map((rule) => compileRule(grammar, rule));
    const roles = this.congruence?.().roles;
    for (const rule of rules) {
      checkContexts(theory, rule);
      if (roles?.isObscure(rule))
        throw new RuleError(
          rule.name,
          `search cannot run this use of the congruence. In your own notation, ${FORMS_THAT_RUN}`,
        );
      if (roles?.hasRole(rule)) continue;
      const error = obstacleToRunning(
        theory,
        rule,
        rule.judgment === roles?.congruence ? ['ii'] : undefined,
      );
      if (error === undefined) continue;
      if (!canCheck(theory, rule)) throw error;
      if (rule.data.declarative) continue;
      if (onDeclarative === undefined) throw error;
      if (inventsResult(rule))
        throw new RuleError(
          rule.name,
          `${error.complaint}; if it is meant to be anything, mark the rule \`@declarative\``,
          error.place,
        );
      onDeclarative(error);
    }
    for (const { op } of grammar.sorts.values()) if (op.kind === 'context') theory.contextRules(op);
    checkArithmetic(grammar, rules);
  }

  /** Solves a judgment in which outputs may be `_`. Where a guess fails, it tries what the goal suggests. */
  solve(goal: Term, trees: boolean): Solutions {
    const judgment = this.grammar.judgment(goal.op.name);
    const allows = (mode: string): boolean =>
      goal.args.every((arg, i) => arg !== UNKNOWN || mode[i] === 'o');
    const modes =
      judgment.name === this.grammar.language.structure?.congruence ? ['ii'] : judgment.data.modes;
    const mode = modes
      .filter(allows)
      .sort((a, b) => inputsOf([...b], b).length - inputsOf([...a], a).length)
      .at(0);
    if (mode === undefined) {
      const missing =
        judgment.form.slots[
          goal.args.findIndex((arg, i) => arg === UNKNOWN && modes[0][i] === 'i')
        ];
      throw new InputError(
        'goal',
        `${missing.sort.data.description} is needed in place of \`_\`: it is an input of this judgment`,
      );
    }
    const prover = trees ? this.tracer : this.prover;
    const attempt = (): Solutions =>
      this.about(
        inputsOf(goal.args, mode),
        () => this.attempt(prover, judgment, goal, mode),
        prover.isClosed(judgment) && goal.args.includes(UNKNOWN),
      );
    const first = attempt();
    if (first.answers.length > 0 || first.incompleteness?.kind !== 'guess') return first;

    const { goalBudget, runner } = prover;
    prover.goalBudget = limits.suggestedGoals;
    runner.instantiator.suggestions = partsIn([
      ...goal.args.toReversed().filter((arg) => arg !== UNKNOWN),
      ...this.constantsOf(judgment),
    ]);
    try {
      const second = attempt();
      return second.answers.length > 0 ? second : first;
    } catch (error) {
      if (error instanceof LimitError) return first;
      throw error;
    } finally {
      prover.goalBudget = goalBudget;
      runner.instantiator.suggestions = [];
    }
  }

  /** All that a judgment with one input, its first argument, says of a term. */
  consequences(judgment: JudgmentInfo, term: Term): Consequences {
    const mode = present(judgment.data.modes.find((each) => !each.includes('i', 1)));
    return this.consequencesIn(judgment, mode, [term]);
  }

  /** The same in any mode, given the inputs in their order. */
  consequencesIn(judgment: JudgmentInfo, mode: string, inputs: readonly Term[]): Consequences {
    const { prover, tracer } = this;
    let given = 0;
    const args = judgment.form.slots.map((_, i) => (mode[i] === 'i' ? inputs[given++] : UNKNOWN));
    const goal = goalOf(judgment, mode, args);
    const about = <T>(work: () => T): T => this.about(inputs, work, true);
    const congruence = prover.congruenceFor(judgment.form.slots);
    const closure = congruence?.roles.closureOf(judgment);
    const consequence = (found: ClosedAnswer | Answer, tree: () => Derivation): Consequence => ({
      rule: innermost(found).rule,
      values: innermost(found).bindings,
      bindings: found.bindings,
      outermost: found.rule,
      outputs: found.args.filter((_, i) => mode[i] === 'o'),
      consumed: 'consumed' in found ? found.consumed : undefined,
      derivation: () => about(tree),
    });
    if (!congruence || !closure) {
      const { answers, incompleteness } = about(() => prover.solve(goal));
      return {
        found: answers
          .map(withLabelsInOrder)
          .map((answer) => consequence(answer, () => tracer.retrace(goal, answer))),
        incompleteness,
      };
    }
    const { found, incompleteness } = about(() => prover.run(congruence.find(closure, goal)));
    const distinct = found.every(({ consumed }) => consumed)
      ? found
      : congruence.distinct(closure, found);
    return {
      found: distinct.map((answer) =>
        consequence(answer, () => congruence.derivation(closure, answer)),
      ),
      incompleteness,
    };
  }

  /** Equal exactly for congruent terms. */
  key(term: Term): string {
    return this.exactKeys()(term);
  }

  /** Keys that are equal only for terms which these judgments cannot tell apart. */
  stateKeys(
    judgments: readonly JudgmentInfo[],
    isConstant?: KeyOptions['isConstant'],
  ): (term: Term) => string {
    const congruence = this.prover.congruenceFor(judgments[0].form.slots);
    const ignoreOrder = this.ignoresOrder(judgments);
    const closed =
      congruence && judgments.every((judgment) => congruence.roles.closureOf(judgment)?.into);
    return closed
      ? congruence.equivalence.keys({ ignoreOrder, isConstant })
      : literalKeys({ ignoreOrder, isConstant });
  }

  /** Whether no rule of these judgments looks at the arguments that a constructor declares unordered. */
  ignoresOrder(judgments: readonly JudgmentInfo[]): boolean {
    return this.theory.rulesBehind(judgments).every(({ conclusion, judgment, premises }) => {
      const matched = [
        ...conclusion.filter((_, i) => judgment.data.modes.some((mode) => mode[i] === 'i')),
        ...premises.flatMap(({ args }) => args),
      ];
      return subpatterns(matched).every(({ op }) => op.unordered.length === 0);
    });
  }

  protected proverFor(options: ProverOptions): Prover {
    return new Prover(this.theory, options);
  }

  protected congruenceFor(structure: Structure): Congruence {
    const roles = new Roles(
      this.theory,
      new Composition(this.grammar, structure),
      structure.congruence,
    );
    return new Congruence(roles, this.prover, this.tracer, this.options.arrangements);
  }

  protected attempt(prover: Prover, judgment: JudgmentInfo, goal: Term, mode: string): Solutions {
    if (!mode.includes('o')) return prover.ask(judgment, goal.args);
    if (prover.isClosed(judgment)) {
      const result = prover.ask(judgment, goal.args);
      if (goal.args.includes(UNKNOWN)) return result;
      return {
        ...result,
        answers: result.answers.map((answer) => finished(answer, goal, mode)),
      };
    }
    const guided = prover.isGuided(judgment) && !judgment.data.subsumption;
    const result = prover.solve(
      goalOf(
        judgment,
        mode,
        goal.args.map((arg, i) => (mode[i] === 'i' || (guided && arg.id > 0) ? arg : UNKNOWN)),
      ),
    );
    const answers = result.answers
      .flatMap((answer) => spelledAs(withLabelsInOrder(answer), mode, goal.args, this.tables) ?? [])
      .map((answer) => finished(answer, goal, mode));
    const other = answers.length > 0 ? undefined : result.answers.at(0);
    const settled = answers.length > 0 && !goal.args.includes(UNKNOWN);
    return {
      answers,
      failure: result.failure,
      incompleteness: settled ? undefined : result.incompleteness,
      other: other && finished(other, goal, mode),
    };
  }

  /** Runs `work` so that what it makes fresh is new to `terms`. A step names its labels at once. */
  private about<T>(terms: readonly Term[], work: () => T, isStep: boolean): T {
    const instantiators = [this.prover, this.tracer].map(({ runner }) => runner.instantiator);
    for (const instantiator of instantiators)
      Object.assign(instantiator, { around: terms, namesLabels: isStep, labels: 0 });
    try {
      return work();
    } finally {
      for (const instantiator of instantiators)
        Object.assign(instantiator, { around: [], namesLabels: false });
    }
  }

  private constantsOf(judgment: JudgmentInfo): Term[] {
    const parts = subpatterns(
      this.theory
        .rulesBehind([judgment])
        .filter((rule) => rule.judgment.data.subsumption)
        .flatMap(patternsOf),
    );
    return parts.flatMap((part) => (part.kind === 'constant' ? [part.term] : []));
  }
}

/** Whether a step or a function gives a metavariable that stands nowhere else, which is mostly a slip. */
function inventsResult({ judgment, conclusion, premises }: CompiledRule): boolean {
  if (judgment.data.result === undefined && !hasSign(judgment, ARROW)) return false;
  const slotsIn = (patterns: readonly Pattern[]): number[] => patterns.flatMap(slotsBoundBy);
  const known = slotsIn([...partsAt(judgment, conclusion, 'i'), ...premises.flatMap(patternsIn)]);
  return slotsIn(partsAt(judgment, conclusion, 'o')).some((slot) => !known.includes(slot));
}

export function validate(theory: Theory, onDeclarative?: (error: RuleError) => void): void {
  new Engine(theory).validate(onDeclarative);
}
