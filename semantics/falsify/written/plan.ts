// Turns one part of a statement into a plan for testing it. A plan is a list of steps for the
// hypotheses, and one for each alternative of the conclusion. A step either asks the engine for a
// judgment, or draws terms for metavariables that nothing computes.
//
// This is mode analysis, by the same `PremiseOrder` that orders the premises of a rule. Every
// judgment whose inputs are known is asked. When none is left, the missing inputs of one judgment
// are drawn, a typing for preference, and so on. So each judgment has its inputs by the time it
// runs. For "if `T <: U` and `U <: V` then `T <: V`", where `<:` computes neither side:
//
//   hypotheses   draw T and U;  ask T <: U;  draw V;  ask U <: V
//   conclusion   ask T <: V
//
// A draw among the hypotheses stands for "for all", and one in a conclusion for "there exists".
import { InputError } from '../../core/errors';
import type { SortInfo } from '../../core/grammar';
import { memoize } from '../../core/memoize';
import { type Pattern, slotsBoundBy, slotsOf, subpatterns } from '../../core/rules/pattern';
import { type CompiledRule, type Premise, rangeOf } from '../../core/rules/rule';
import { PremiseOrder } from '../../engine/premise-order';
import { claimOf } from '../../language/rules/run-premises';
import { type CompiledPart, sharedSlots } from '../../language/rules/statements';
import type { Theory } from '../../language/theory';

/** A term that no judgment computes. It is matched against `pattern`. */
export interface Input {
  readonly pattern: Pattern;
  readonly sort: SortInfo;
  readonly dialect: string | undefined;
}

export interface Draw {
  readonly kind: 'draw';
  readonly inputs: readonly Input[];
  /** The judgment that waits for them. */
  readonly premise: Premise | undefined;
}

export interface Ask {
  readonly kind: 'premise';
  readonly premise: Premise;
  readonly mode: string;
}

export type PlanStep = Draw | Ask;

export interface TestPlan {
  readonly part: CompiledPart;
  readonly hypotheses: readonly PlanStep[];
  readonly conclusions: readonly (readonly PlanStep[])[];
  /** What the hypotheses draw, in order. */
  readonly inputs: readonly Input[];
  /** The hypothesis for which the first of them are drawn. */
  readonly leading: Premise | undefined;
  /** `Γ, x:T` in a conclusion takes for granted that x is new. */
  readonly presupposed: readonly Pattern[];
}

/** A judgment such as `Γ ⊢ e : T`, which says the most about what it is drawn for. */
export function hasTypingForm({ judgment }: Pick<Premise, 'judgment'>): boolean {
  const [first, second] = judgment.form.slots.map(({ sort }) => sort.op.kind);
  return !judgment.data.builtin && !claimOf({ judgment }) && first === 'map' && second === 'node';
}

function drawPriority(premise: Premise): number {
  if (premise.kind !== 'holds' || claimOf(premise)) return 0;
  return hasTypingForm(premise) ? 3 : premise.judgment.data.builtin ? 1 : 2;
}

/**
 * The metavariables that stand alone in a denied condition, as U does in `T ≠ U`. A rule reads such a
 * one as "anything", but then the condition says nothing of it; a statement quantifies it as usual.
 */
function aloneInDenial({ kind, judgment, args }: Premise): Pattern[] {
  const { builtin } = judgment.data;
  const [first, second] = args;
  const covers = (lone: Pattern, other: Pattern): boolean =>
    lone.kind === 'meta' &&
    (other.op.sort === lone.op.sort || other.op.sorts.has(lone.op.sort)) &&
    (!lone.termClass || (other.kind === 'meta' && other.termClass === lone.termClass));
  if (builtin === 'unequal' || (kind === 'fails' && builtin === 'equal'))
    return [covers(first, second) ? first : [], covers(second, first) ? second : []].flat();
  const isLookUp = kind === 'fails' && (builtin === 'member' || builtin === 'entry');
  return isLookUp && first.kind === 'meta' ? [first] : [];
}

/** A rule reads a metavariable anew in each negated premise. A statement quantifies one that two share. */
function inSeveralDenials({ premises, metavariables }: CompiledRule): Pattern[] {
  const denials = premises.filter(({ kind }) => kind === 'fails');
  return metavariables.flatMap(({ pattern }, slot) =>
    denials.filter((premise) => sharedSlots(premise).includes(slot)).length > 1 ? pattern : [],
  );
}

class Planner {
  readonly steps: PlanStep[] = [];
  private readonly order: PremiseOrder;
  private readonly originals = new Map<Premise, Premise>();

  /** `rule` has all that shares metavariables with the premises. */
  constructor(
    private readonly theory: Theory,
    private readonly rule: CompiledRule,
    premises: readonly Premise[],
    readonly bound: Set<number>,
  ) {
    // Search only compares by the congruence, and lists no processes for it.
    const comparing = (premise: Premise): Premise => {
      const { judgment } = premise;
      return judgment.name === theory.grammar.language.structure?.congruence
        ? { ...premise, judgment: { ...judgment, data: { ...judgment.data, modes: ['ii'] } } }
        : premise;
    };
    for (const premise of premises) this.originals.set(comparing(premise), premise);
    const others = rule.premises.filter((premise) => !premises.includes(premise));
    const own = [...this.originals.keys()];
    const conclusion = [
      ...rule.conclusion,
      ...premises.flatMap(aloneInDenial),
      ...inSeveralDenials(rule),
    ];
    this.order = new PremiseOrder(
      theory,
      { ...rule, conclusion, premises: [...own, ...others] },
      [...bound],
      own,
    );
  }

  /** Places every premise, and then draws for those of `wanted` that are still open. */
  finish(wanted: readonly number[] = []): this {
    const { order } = this;
    for (;;) {
      for (const instruction of order.advance().instructions.splice(0)) {
        if (instruction.kind !== 'premise') continue;
        // Left to itself, a guided judgment gives only its usual answer.
        if (instruction.premise.judgment.data.guided)
          this.drawOpen(wanted.filter((slot) => sharedSlots(instruction.premise).includes(slot)));
        this.ask(instruction.premise, instruction.mode);
      }
      const [next] = order.remaining.toSorted((a, b) => drawPriority(b) - drawPriority(a));
      if (next === undefined) break;
      this.draw(this.inputsFor(next), this.originals.get(next));
    }
    this.drawOpen(wanted);
    return this;
  }

  private drawOpen(slots: readonly number[]): void {
    for (const slot of slots) if (!this.bound.has(slot)) this.draw([this.bare(slot)], undefined);
  }

  /** An output that is known by now is given, so that the engine checks it. */
  private ask(placed: Premise, usual: string): void {
    const premise = this.originals.get(placed) ?? placed;
    const { kind, judgment, args } = premise;
    const mode =
      (kind === 'holds' || kind === 'fails') && !judgment.data.builtin
        ? args.map((arg) => (this.openIn(arg).length === 0 ? 'i' : 'o')).join('')
        : usual;
    this.steps.push({ kind: 'premise', premise, mode });
    if (kind !== 'fails' && judgment.data.builtin !== 'unequal')
      for (const slot of sharedSlots(premise)) this.bound.add(slot);
  }

  private draw(inputs: readonly Input[], premise: Premise | undefined): void {
    this.steps.push({ kind: 'draw', inputs, premise });
    for (const slot of inputs.flatMap(({ pattern }) => slotsBoundBy(pattern))) {
      this.bound.add(slot);
      this.order.bound.add(slot);
    }
  }

  private openIn(source: Pattern, local: readonly number[] = []): number[] {
    return slotsOf(source).filter((slot) => !this.bound.has(slot) && !local.includes(slot));
  }

  private inputsFor(premise: Premise): Input[] {
    const { args, judgment, kind } = premise;
    const { local, over } = rangeOf(premise);
    const { builtin, modes } = judgment.data;
    const open = (source: Pattern): number[] => this.openIn(source, local);
    const isMatchable = (source: Pattern): boolean =>
      open(source).every((slot) => slotsBoundBy(source).includes(slot) && !this.isCall(slot));
    const needs = (mode: string): number[] =>
      [...args.keys()].filter((i) => mode[i] === 'i' && open(args[i]).length > 0);
    const places = builtin ? [] : modes.map(needs).sort((a, b) => a.length - b.length)[0];
    if (kind === 'holds' && places.length > 0 && places.every((i) => isMatchable(args[i])))
      return places
        .filter((i) => !places.some((k) => k < i && isSameMetavariable(args[k], args[i])))
        .map((i) => {
          const { sort, dialect } = judgment.form.slots[i];
          const [only] = args[i].kind === 'meta' ? [args[i].slot] : [];
          return only === undefined ? { pattern: args[i], sort, dialect } : this.bare(only);
        });
    const first = builtin === 'member' || builtin === 'entry' ? args.slice(-1) : [];
    const slot = [...(over ? [over] : []), ...first, ...places.map((i) => args[i]), ...args]
      .flatMap(open)
      .find((each) => !this.isCall(each));
    if (slot !== undefined) return [this.bare(slot)];
    // It waits for the result of function notation, so draw for the premise that computes that.
    const call = this.order.remaining.find(
      (other) => other !== premise && sharedSlots(other).some((each) => this.isDrawable(each)),
    );
    if (call) return this.inputsFor(call);
    throw this.cannotDraw(judgment.name);
  }

  private isCall(slot: number): boolean {
    return this.rule.metavariables[slot].name.startsWith('#');
  }

  private isDrawable(slot: number): boolean {
    return !this.bound.has(slot) && !this.isCall(slot);
  }

  private bare(slot: number): Input {
    const { metavariables, premises } = this.rule;
    const { pattern, sort, name } = metavariables[slot];
    if (pattern.kind === 'member') throw this.cannotDraw(`the family ${name.slice(0, -1)}`);
    const dialect = premises
      .flatMap(({ args, judgment }) =>
        args.flatMap((arg, i) => (slotsOf(arg).includes(slot) ? judgment.form.slots[i] : [])),
      )
      .find((each) => each.dialect)?.dialect;
    if (!sort.data.context) return { pattern, sort, dialect };
    // A context is found in a term, around anything.
    const whole = this.theory.grammar.sort(sort.data.context.of);
    const filler = { ...pattern, op: whole.op, slot: metavariables.length + slot };
    return {
      pattern: { kind: 'plug', op: whole.op, context: pattern, filler },
      sort: whole,
      dialect,
    };
  }

  private cannotDraw(what: string): InputError {
    return new InputError(
      'rule',
      `statement ${this.rule.name}: no input can be drawn for ${what}; let a judgment give it its value`,
    );
  }
}

function isSameMetavariable(first: Pattern, second: Pattern): boolean {
  return first.kind === 'meta' && second.kind === 'meta' && first.slot === second.slot;
}

export function planOf(theory: Theory, part: CompiledPart): TestPlan {
  const { rule, quantified } = part;
  const named = quantified.map((slot) => rule.metavariables[slot].pattern);
  const { steps: hypotheses, bound } = new Planner(
    theory,
    { ...rule, conclusion: named },
    part.hypotheses,
    new Set(),
  ).finish(quantified);
  return {
    part,
    hypotheses,
    conclusions: part.conclusions.map(
      (premises) =>
        new Planner(theory, { ...rule, premises }, premises, new Set(bound)).finish().steps,
    ),
    inputs: hypotheses.flatMap((step) => (step.kind === 'draw' ? step.inputs : [])),
    leading: hypotheses
      .flatMap((step) => (step.kind === 'draw' && step.premise) || [])
      .find((premise) => !claimOf(premise)),
    presupposed: subpatterns(part.conclusions.flat().flatMap(({ args }) => args)).filter(
      (source) => source.kind === 'extend' && slotsOf(source).every((slot) => bound.has(slot)),
    ),
  };
}

export function speaksOfRuns({ part }: TestPlan): boolean {
  return part.rule.premises.some((premise) => claimOf(premise));
}

/** In groups that draw the same for the same hypothesis, as the parts of a soundness theorem do. */
export function byInputs(plans: readonly TestPlan[]): TestPlan[][] {
  const groups = new Map<string, TestPlan[]>();
  for (const plan of plans) {
    const names = plan.inputs.map(({ pattern }) =>
      slotsOf(pattern).map((slot) => plan.part.rule.metavariables.at(slot)?.name),
    );
    const source = plan.leading?.source;
    const key = JSON.stringify([typeof source === 'string' ? source : plans.indexOf(plan), names]);
    memoize(groups, key, () => []).push(plan);
  }
  return [...groups.values()];
}
