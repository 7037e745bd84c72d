// Compiles a judgment, in one mode, to a JavaScript function from its inputs to its answers. The
// function is a decision tree (dispatch.ts) whose leaves call one function for each group of rules
// that may apply together (rule-group.ts). It is made when it is first called, in each of three forms:
//
//     direct     premises are calls
//     traced     the same, and each answer has its tree
//     deep       premises are yielded to a loop that keeps the open goals on the heap (calls.ts)
//
// Precondition: the judgment is inductive, is not closed under the congruence, and is not told of its
// outputs. One about interned terms alone is left to the memo table of the prover.
import type { JudgmentInfo } from '../../core/grammar';
import { memoize } from '../../core/memoize';
import type { Bindings } from '../../core/rules/pattern';
import { type CompiledRule, inputsOf, outputsOf } from '../../core/rules/rule';
import type { Term } from '../../core/terms/term';
import { instructionsFor } from '../../engine/premise-order';
import type { Prover } from '../../engine/prover';
import type { Theory } from '../../language/theory';
import type { Obstacle } from '../prover';
import { type Code, js, Unit } from './code';
import { dispatchCode } from './dispatch';
import type { Executor } from './executor';
import { type Found, withAnswers } from './found';
import { inPlace, isInPlace } from './in-place';
import { type Clause, sentinelCode } from './rule-code';
import { RuleGroup } from './rule-group';
import type { TailCall } from './tail-calls';

/** A goal that the deep form of a procedure waits for, and the rule that asks. */
export type Request = readonly [rule: CompiledRule, procedure: Procedure, ...inputs: Term[]];
export type Waiting = Generator<Request, Found | TailCall | null, Found | null>;

type Compiled<Result> = (run: Executor, depth: number, ...inputs: Term[]) => Result;
export type ClauseFunction = (
  run: Executor,
  depth: number,
  preset: Bindings,
  input: Term,
) => Found | null;
export type CodeForm = 'direct' | 'traced' | 'deep';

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

  private compile(form: CodeForm): Compiled<never> {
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
        new RuleGroup(table, unit, form, inputs, group).define(parameters, (clause, why) =>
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

const [silent, reporting] = [0, 1].map(() => new WeakMap<Theory, Procedures>());

/** The procedures of a theory. They hold no state of a search, so all its provers share them. */
export class Procedures {
  readonly theory: Theory;
  /** Whether their code tells `onFire` of each rule. */
  readonly reports: boolean;
  private readonly known = new Map<JudgmentInfo, Map<string, Procedure | undefined>>();

  private readonly stepping = new Map<Procedure, Procedure | undefined>();

  private constructor(private readonly prover: Prover) {
    this.theory = prover.theory;
    this.reports = prover.options.onFire !== undefined;
  }

  static for(prover: Prover): Procedures {
    return memoize(
      prover.options.onFire ? reporting : silent,
      prover.theory,
      () => new Procedures(prover),
    );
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
        this.of((!this.reports && inPlace(this.theory, judgment, mode)) || judgment, mode),
      )
    );
  }

  /** The function for one clause, which takes the values of its preset slots before its inputs. */
  ofClause(clause: Clause): ClauseFunction | undefined {
    const unit = new Unit();
    const input = unit.name();
    let isCompiled = true;
    const name = new RuleGroup(this, unit, 'direct', [input], [clause]).define(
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
