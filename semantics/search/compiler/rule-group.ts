// Writes the function for some rules that may apply together: the code of each in turn (rule-code.ts).
//
// Rules of one group often ask the same, as those for `if` both evaluate the condition. The later one
// then takes the answers that the earlier got, without which nested conditions would take exponential time.
import type { JudgmentInfo } from '../../core/grammar';
import { memoize } from '../../core/memoize';
import { type CompiledRule, inputsOf, type Premise } from '../../core/rules/rule';
import { equal } from '../../core/terms/equality';
import type { Theory } from '../../language/theory';
import { recursOverEntries } from '../recursion';
import { type Code, joined, js, type Unit } from './code';
import type { CodeForm, Procedures } from './procedures';
import { type Clause, ruleCode, type Surroundings } from './rule-code';
import { type RuleScope, Uncompilable } from './rule-scope';
import { type Tail, TailCall } from './tail-calls';

/** The locals that keep the inputs and the answers of a call, for a later rule. */
interface LastCall {
  readonly inputs: readonly Code[];
  readonly answers: Code;
}

export class RuleGroup implements Surroundings {
  readonly theory: Theory;
  readonly trees: boolean;
  readonly reports: boolean;
  private readonly lastCalls = new Map<string, LastCall>();
  private yields = false;

  constructor(
    private readonly table: Procedures,
    readonly unit: Unit,
    private readonly form: CodeForm,
    readonly inputs: readonly Code[],
    private readonly clauses: readonly Clause[],
  ) {
    this.theory = table.theory;
    this.trees = form === 'traced';
    this.reports = table.reports;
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

  call(
    { code, rule }: RuleScope,
    premise: Premise,
    mode: string,
    inputs: readonly Code[],
    tail?: Tail,
  ): Code {
    const { unit } = this;
    const call = this.plainCall(rule, premise.judgment, mode, inputs);
    const key = callKey(
      this.clauses.find((clause) => clause.rule === rule),
      premise,
    );
    const makesIt = (clause: Clause): boolean =>
      clause.rule.premises.some((each) => callKey(clause, each) === key);
    const callee = this.table.of(premise.judgment, mode);
    if (
      tail &&
      callee &&
      this.form === 'deep' &&
      !this.reports &&
      this.clauses.at(-1)?.rule === rule
    ) {
      const request = js`[${[unit.constant(rule), unit.constant(callee), ...inputs]}]`;
      const leaving = js`return new ${unit.constant(TailCall)}(${unit.constant(tail)}, ${request});`;
      // The answers of an earlier rule's call may be the ones that it wants.
      const last = this.lastCalls.get(key);
      const isUnasked = last ? js`${last.answers} === undefined` : js`true`;
      code.add(js`if (found === null && ${isUnasked} && ${code.isLastRound}) ${leaving}`);
    }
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

/** Alike for the nth call of a procedure in any rule. Two calls in one rule must each make their own names. */
function callKey(clause: Clause | undefined, premise: Premise): string {
  const calls =
    clause?.instructions.flatMap((each) =>
      each.kind === 'premise' && each.premise.judgment === premise.judgment ? each : [],
    ) ?? [];
  const place = calls.findIndex((each) => each.premise === premise);
  return `${premise.judgment.name} ${calls.at(place)?.mode} ${place}`;
}
