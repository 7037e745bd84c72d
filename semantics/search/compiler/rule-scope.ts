// What is known at some point in the code of a rule: which locals hold its metavariables.
import { type Pattern, slotOf, slotsOf, subpatterns } from '../../core/rules/pattern';
import type { CompiledRule } from '../../core/rules/rule';
import type { Theory } from '../../language/theory';
import { type Code, js, Statements, type Unit } from './code';
import type { NamePlan } from './name-plan';

/** The rule is left to the interpreter. The message continues a sentence about it. */
export class Uncompilable extends Error {}

export class RuleScope {
  readonly code: Statements;
  /** Whether matching must test constructors and classes. */
  testsForms = true;
  /** Whether each rule that applies is reported, so that not even a class is decided by its constructors. */
  reports = false;

  constructor(
    readonly theory: Theory,
    readonly unit: Unit,
    readonly rule: CompiledRule,
    readonly names: NamePlan,
    readonly inputs: readonly Code[],
    private readonly values = new Map<number, Code>(),
  ) {
    this.code = new Statements(unit);
  }

  /** For an attempt inside this one, whose metavariables are its own. */
  inner(): RuleScope {
    const { theory, unit, rule, names, inputs, values, reports } = this;
    return Object.assign(new RuleScope(theory, unit, rule, names, inputs, new Map(values)), {
      reports,
    });
  }

  get known(): number[] {
    return [...this.values.keys()];
  }

  /** The values as an array, for code that is not compiled. */
  get bindings(): Code {
    return js`[${this.rule.metavariables.map((_, slot) => this.valueOf(slot))}]`;
  }

  /** The terms whose free names a bound name must avoid. */
  get namesInUse(): Code[] {
    const { metavariables, names } = this.rule;
    const bound = this.known.filter(
      (slot) =>
        metavariables[slot].sort.op.kind === 'name' ||
        (names.apart.includes(slot) && this.theory.bindingContexts(this.rule).includes(slot)),
    );
    return [...this.inputs, ...bound.map((slot) => this.valueOf(slot))];
  }

  has(slot: number): boolean {
    return this.values.has(slot);
  }

  knows(source: Pattern): boolean {
    return slotsOf(source).every((slot) => this.has(slot));
  }

  isFamily(slot: number): boolean {
    return this.rule.metavariables[slot].pattern.kind === 'member';
  }

  /** Whether a context is held as its frames, and not as a term with a hole in it. */
  isDecomposed(slot: number): boolean {
    const { conclusion, premises } = this.rule;
    const parts = subpatterns([...conclusion, ...premises.flatMap(({ args }) => args)]);
    const uses = parts.filter((part) => slotOf(part) === slot).length;
    return (
      parts.filter((part) => part.kind === 'plug' && part.context.slot === slot).length === uses
    );
  }

  valueOf(slot: number): Code {
    return this.values.get(slot) ?? js`undefined`;
  }

  bind(slot: number, value: Code): void {
    this.values.set(slot, value);
  }

  /** For a name that the rule binds. No name that is made later may be the same. */
  bindName(slot: number, name: Code): void {
    const { meetsNewNames, inert, made } = this.names;
    this.bind(slot, name);
    if (meetsNewNames && !inert.includes(slot) && !made.includes(slot))
      this.code.add(js`run.names.noteBound(${name});`);
  }
}
