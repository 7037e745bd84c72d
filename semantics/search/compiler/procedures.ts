// Compiles a judgment, in one mode, to a JavaScript function from its inputs to its answers. The
// function is a decision tree (dispatch.ts) whose leaves call one function for each group of rules
// that may apply together (rule-code.ts). It is made when it is first called, in each of three forms:
//
//     direct     premises are calls
//     traced     the same, and each answer has its tree
//     deep       premises are yielded to a loop that keeps the open goals on the heap (executor.ts)
//
// Rules of one group often ask the same, as those for `if` both evaluate the condition. The later
// one then takes the answers that the earlier got.
//
// Precondition: the judgment is inductive, is not closed under the congruence, and is not told of its
// outputs. One about interned terms alone is left to the memo table of the prover.
import type { JudgmentInfo } from '../../core/grammar';
import { memoize } from '../../core/memoize';
import type { Bindings } from '../../core/rules/pattern';
import { type CompiledRule, inputsOf, outputsOf, type Premise } from '../../core/rules/rule';
import { equal } from '../../core/terms/equality';
import type { Term } from '../../core/terms/term';
import { instructionsFor } from '../../engine/premise-order';
import type { Prover } from '../../engine/prover';
import type { Theory } from '../../language/theory';
import type { Obstacle } from '../prover';
import { recursOverEntries } from '../recursion';
import { type Code, joined, js, Unit } from './code';
import { dispatchCode } from './dispatch';
import type { Executor } from './executor';
import { type Found, withAnswers } from './found';
import { inPlace, isInPlace } from './in-place';
import { type Clause, ruleCode, sentinelCode, type Surroundings } from './rule-code';
import { type RuleScope, Uncompilable } from './rule-scope';

/** A goal that the deep form of a procedure waits for, and the rule that asks. */
export type Request = readonly [rule: CompiledRule, procedure: Procedure, ...inputs: Term[]];
export type Waiting = Generator<Request, Found | null, Found | null>;

type Compiled<Result> = (run: Executor, depth: number, ...inputs: Term[]) => Result;
export type ClauseFunction = (
  run: Executor,
  depth: number,
  preset: Bindings,
  input: Term,
) => Found | null;
type Form = 'direct' | 'traced' | 'deep';

/** How many goals may be open on the JavaScript stack. */
export const DEEPEST_CALL = 400;

export class Procedure {
  direct: Compiled<Found | null> = (...args) => (this.direct = this.compile('direct'))(...args);
  traced: Compiled<Found | null> = (...args) => (this.traced = this.compile('traced'))(...args);
  deep: Compiled<Waiting | Found | null> = (...args) => (this.deep = this.compile('deep'))(...args);
  /** The rules that are interpreted, each with why. */
  readonly obstacles = new Map<CompiledRule, string>();

  constructor(
    private readonly table: Procedures,
    readonly judgment: JudgmentInfo,
    readonly mode: string,
  ) {}

  /** The procedures that it calls. It is compiled first, which fills in its obstacles. */
  callees(): (Procedure | undefined)[] {
    const { table, judgment, mode } = this;
    this.direct = this.compile('direct');
    return table.theory
      .rulesOf(judgment)
      .flatMap((rule) => instructionsFor(table.theory, rule, mode))
      .flatMap((each) =>
        each.kind === 'premise' && !each.premise.judgment.data.builtin
          ? table.of(each.premise.judgment, each.mode)
          : [],
      );
  }

  private compile(form: Form): Compiled<never> {
    const { table, judgment, mode } = this;
    const { theory } = table;
    const unit = new Unit();
    const inputs = inputsOf([...mode], mode).map(() => unit.name());
    const parameters = [js`run`, js`depth`, ...inputs];
    const clauses = theory.rulesOf(judgment).map((rule, number) => ({
      rule,
      number,
      mode,
      inputs: inputsOf(rule.conclusion, mode),
      outputs: outputsOf(rule.conclusion, mode),
      instructions: instructionsFor(theory, rule, mode),
    }));
    const groups = new Map<string, Code>();
    const tree = dispatchCode(theory, clauses, inputs, (group) => {
      if (group.length === 0) return js`return null;`;
      const name = memoize(groups, group.map(({ number }) => number).join(), () =>
        new Group(table, unit, form, inputs, group).define(parameters, (clause, why) =>
          this.interpreted(unit, clause, inputs, why),
        ),
      );
      return js`return ${name}(${parameters});`;
    });
    const entry = unit.name();
    const tooDeep = js`if (depth > ${DEEPEST_CALL}) return run.onHeap(${unit.constant(this)}, [${inputs}]);`;
    const counted = form === 'deep' ? [] : [tooDeep, js`if (--run.fuel < 0) run.refuel();`];
    unit.add([js`function ${entry}(${parameters}) {`, ...counted, ...tree, js`}`]);
    return unit.link(entry);
  }

  private interpreted(
    unit: Unit,
    { rule, outputs }: Clause,
    inputs: readonly Code[],
    why: string,
  ): Code[] {
    if (isInPlace(rule) && rule.isSentinel) return [sentinelCode(unit, rule)];
    this.obstacles.set(rule, why);
    const answers = js`run.interpret(depth, ${unit.constant(this)}, [${inputs}], ${unit.constant(rule)})`;
    return [
      js`found = ${unit.call(withAnswers, js`found`, answers)};`,
      ...(outputs.length > 0 ? [] : [js`if (found !== null) return found;`]),
    ];
  }
}

/** The locals that keep the inputs and the answers of a call, for a later rule. */
interface LastCall {
  readonly inputs: readonly Code[];
  readonly answers: Code;
}

/** The function for some rules that may apply together. */
class Group implements Surroundings {
  readonly theory: Theory;
  readonly trees: boolean;
  private readonly lastCalls = new Map<string, LastCall>();
  private yields = false;

  constructor(
    private readonly table: Procedures,
    readonly unit: Unit,
    private readonly form: Form,
    readonly inputs: readonly Code[],
    private readonly clauses: readonly Clause[],
  ) {
    this.theory = table.theory;
    this.trees = form === 'traced';
  }

  define(parameters: readonly Code[], otherwise: (clause: Clause, why: string) => Code[]): Code {
    const body = this.clauses.flatMap((clause) => {
      try {
        if (recursOverEntries(clause.rule)) throw new Uncompilable('takes entries in any order');
        return ruleCode(this, clause);
      } catch (error) {
        if (error instanceof Uncompilable) return otherwise(clause, error.message);
        throw error;
      }
    });
    const name = this.unit.name();
    const kept = [...this.lastCalls.values()].flatMap(({ inputs, answers }) => [
      ...inputs,
      answers,
    ]);
    this.unit.add([
      js`function${this.yields ? js`*` : js``} ${name}(${parameters}) {`,
      js`let ${[js`found = null`, ...kept]};`,
      ...body,
      js`return found;`,
      js`}`,
    ]);
    return name;
  }

  call({ code, rule }: RuleScope, premise: Premise, mode: string, inputs: readonly Code[]): Code {
    const { unit } = this;
    const call = this.plainCall(rule, premise.judgment, mode, inputs);
    const key = callKey(
      this.clauses.find((clause) => clause.rule === rule),
      premise,
    );
    const makesIt = (clause: Clause): boolean =>
      clause.rule.premises.some((each) => callKey(clause, each) === key);
    if (this.clauses.filter(makesIt).length < 2) return call;
    const last = memoize(this.lastCalls, key, () => ({
      inputs: inputs.map(() => unit.name()),
      answers: unit.name(),
    }));
    const differs = inputsOf(premise.args, mode).map(({ kind }, i) =>
      kind === 'meta'
        ? js`${last.inputs[i]} !== ${inputs[i]}`
        : js`!${unit.call(equal, last.inputs[i], inputs[i])}`,
    );
    code.add(
      js`if (${joined([js`${last.answers} === undefined`, ...differs], js` || `)}) {`,
      ...inputs.map((input, i) => js`${last.inputs[i]} = ${input};`),
      js`${last.answers} = ${call};`,
      js`}`,
    );
    return last.answers;
  }

  private plainCall(
    rule: CompiledRule,
    judgment: JudgmentInfo,
    mode: string,
    inputs: readonly Code[],
  ): Code {
    const { unit, table, form } = this;
    if (table.needsWholeRule(judgment))
      throw new Uncompilable(`has a premise of ${judgment.name}, which takes more than its inputs`);
    const procedure = table.of(judgment, mode);
    if (procedure === undefined)
      return js`run.interpret(depth, ${unit.constant({ judgment, mode })}, [${inputs}])`;
    const callee = unit.constant(procedure);
    this.yields ||= form === 'deep';
    if (form === 'deep') return js`(yield [${[unit.constant(rule), callee, ...inputs]}])`;
    return js`${callee}.${form === 'traced' ? js`traced` : js`direct`}(${[js`run`, js`depth + 1`, ...inputs]})`;
  }
}

/** The same for the first call of a procedure in one rule and in another, and so for the second. Two calls in one rule must each make their own names. */
function callKey(clause: Clause | undefined, premise: Premise): string {
  const calls =
    clause?.instructions.flatMap((each) =>
      each.kind === 'premise' && each.premise.judgment === premise.judgment ? each : [],
    ) ?? [];
  const place = calls.findIndex((each) => each.premise === premise);
  return `${premise.judgment.name} ${calls.at(place)?.mode} ${place}`;
}

const tables = new WeakMap<Theory, Procedures>();

/** The procedures of a theory. They hold no state of a search, so all its provers share them. */
export class Procedures {
  readonly theory: Theory;
  private readonly known = new Map<JudgmentInfo, Map<string, Procedure | undefined>>();

  private readonly stepping = new Map<Procedure, Procedure | undefined>();

  private constructor(private readonly prover: Prover) {
    this.theory = prover.theory;
  }

  static for(prover: Prover): Procedures {
    return memoize(tables, prover.theory, () => new Procedures(prover));
  }

  /** Undefined where the precondition fails. */
  of(judgment: JudgmentInfo, mode: string): Procedure | undefined {
    const modes = memoize(this.known, judgment, () => new Map<string, Procedure | undefined>());
    return memoize(modes, mode, () =>
      this.isCompiled(judgment, mode) ? new Procedure(this, judgment, mode) : undefined,
    );
  }

  /** The quickest way to the steps of a judgment, for a caller that wants no tree. */
  forSteps(judgment: JudgmentInfo, mode: string): Procedure | undefined {
    const written = this.of(judgment, mode);
    return (
      written &&
      memoize(this.stepping, written, () =>
        this.of(inPlace(this.theory, judgment, mode) ?? judgment, mode),
      )
    );
  }

  /** The function for one clause, which takes the values of its preset slots before its inputs. */
  ofClause(clause: Clause): ClauseFunction | undefined {
    const unit = new Unit();
    const input = unit.name();
    let isCompiled = true;
    const name = new Group(this, unit, 'direct', [input], [clause]).define(
      [js`run`, js`depth`, js`preset`, input],
      () => {
        isCompiled = false;
        return [];
      },
    );
    return isCompiled ? unit.link(name) : undefined;
  }

  /** The rules of a judgment, and of those that it calls, that are left to the interpreter. */
  obstaclesBehind(judgment: JudgmentInfo, mode: string): Obstacle[] {
    const reached = new Set([this.of(judgment, mode)]);
    for (const procedure of reached)
      for (const callee of procedure?.callees() ?? []) reached.add(callee);
    return [...reached].flatMap((procedure) =>
      [...(procedure?.obstacles ?? [])].map(([rule, why]) => ({ rule, why })),
    );
  }

  /** Whether a goal of this judgment is posed with what the rule that asks knows beside its inputs. */
  needsWholeRule(judgment: JudgmentInfo): boolean {
    return judgment.data.splits === true || this.prover.isGuided(judgment);
  }

  private isCompiled(judgment: JudgmentInfo, mode: string): boolean {
    const inputs = inputsOf(judgment.form.slots, mode);
    return (
      !judgment.data.coinductive &&
      !inputs.every(({ sort }) => sort.data.interned) &&
      !this.needsWholeRule(judgment) &&
      !this.theory.labelMakerBehind(judgment)
    );
  }
}
