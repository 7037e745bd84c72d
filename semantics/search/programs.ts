import { InputError } from '../kernel/errors';
import { canGenerate } from '../kernel/plain/generate';
import type { Calculus } from '../kernel/rules/calculus';
import { aboutRule, type CompiledRule } from '../kernel/rules/compile';
import { slotsOf, type Pattern } from '../kernel/rules/pattern';
import { Scheduler, type Step } from '../kernel/rules/premise-order';
import type { Term } from '../kernel/terms/term';

/** The slots whose values inference supplies: types, and the label sets of their rows. */
export function inferredSlots(rule: CompiledRule): number[] {
  return rule.metavariables.flatMap(({ sort, name }, slot) => {
    const typeLike = sort.data.interned === true && sort.op.kind === 'node';
    const labelSet =
      sort.data.set !== undefined &&
      rule.premises.some(
        (premise) =>
          premise.judgment.data.subsumption && premise.args.flatMap(slotsOf).includes(slot),
      );
    return (typeLike && !name.startsWith('#')) || labelSet ? [slot] : [];
  });
}

/** Whether the rule retypes any subject at all. */
export function isSubsumption(rule: CompiledRule): boolean {
  return (
    rule.judgment.data.subsumption !== undefined &&
    rule.conclusion.every((arg) => arg.kind === 'meta') &&
    rule.premises.some((premise) => premise.judgment === rule.judgment)
  );
}

export function inputsOf<T>(args: readonly T[], mode: string): T[] {
  return args.filter((_, i) => mode[i] === 'i');
}

/** The order in which a rule's premises run in one mode. Throws if they cannot. */
export function programOf(calculus: Calculus, rule: CompiledRule, mode: string): readonly Step[] {
  return aboutRule(rule.name, () => {
    const assumed = rule.judgment.data.subsumption ? inferredSlots(rule) : [];
    const scheduler = new Scheduler(
      rule,
      new Set([...assumed, ...rule.chosen.map(([slot]) => slot)]),
    );
    const inputs = inputsOf(rule.conclusion, mode);
    scheduler.bind(inputs);
    const undecided = inputs.flatMap(slotsOf).find((slot) => !scheduler.bound.has(slot));
    if (undecided !== undefined)
      throw new InputError(
        'rule',
        `the metavariable ${rule.metavariables[undecided].name} cannot be found by matching its conclusion`,
      );
    return scheduler.finish(rule.conclusion, (slot) =>
      canGenerate(calculus, rule.metavariables[slot].pattern.termClass),
    );
  });
}

/** The rules of a judgment by the constructor of its most telling input. */
export class RuleIndex {
  private readonly byOp = new Map<unknown, readonly CompiledRule[]>();
  readonly position: number;

  constructor(
    private readonly rules: readonly CompiledRule[],
    mode: string,
  ) {
    const telling = (position: number): number =>
      mode[position] === 'i'
        ? rules.filter(
            (rule) =>
              rule.conclusion[position].kind === 'node' ||
              rule.conclusion[position].kind === 'constant',
          ).length
        : -1;
    this.position = [...mode].reduce(
      (best, _, position) => (telling(position) > telling(best) ? position : best),
      0,
    );
  }

  candidates(args: readonly Term[]): readonly CompiledRule[] {
    const { op } = args[this.position];
    let rules = this.byOp.get(op);
    if (rules === undefined) {
      const admits = (source: Pattern): boolean =>
        source.kind === 'node' || source.kind === 'constant'
          ? source.op === op
          : source.kind !== 'meta' || op.sorts.has(source.op.sort);
      rules = this.rules.filter((rule) => admits(rule.conclusion[this.position]));
      this.byOp.set(op, rules);
    }
    return rules;
  }
}
