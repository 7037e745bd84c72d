// Constraint generation, the first stage of inference (infer.ts). It follows the syntax of a
// subject, picks for each subterm a typing rule that matches it, and hands the premises about types
// to constraints.ts. The result is a sketch: a derivation whose types may still contain unknowns.
//
// The subsumption rule is never picked, since it matches every subterm. Instead, where a premise
// wants a type of a subterm, the side premises of that rule are imposed between the subterm's own
// type and the wanted one. With `eager`, the two are simply equated if the own type has the form
// that is wanted. A hint is an optional type annotation, and a missing one becomes an unknown.
//
// A sketch only proposes. It does not split environments, and it ignores the premises that neither
// compute nor bound a type (outline.ts). The prover checks all of that afterwards. The premises
// that only the prover can run are left to deferred.ts.
import type { JudgmentInfo } from '../../core/grammar';
import { memoize } from '../../core/memoize';
import { admitsOp, type Pattern, slotOf, slotsOf } from '../../core/rules/pattern';
import { type CompiledRule, type Premise, premiseAt } from '../../core/rules/rule';
import { insert, lookup, remove, values } from '../../core/terms/name-map';
import { ABSENT, isTerm, labelsOf, type Term, textOf, UNKNOWN } from '../../core/terms/term';
import type { Task } from '../../core/trampoline';
import { type Plan, planKey } from '../../engine/goals';
import type { Prover } from '../../engine/prover';
import type { FastProver } from '../prover';
import { isSubsumption } from '../recursion';
import type { Constraints, Guesses } from './constraints';
import type { Scope } from './deferred';
import { RuleInstance } from './instance';
import { outline } from './outline';
import { deref, type Open, OpenRow, type TypeUnifier, Unknown, Unsolved } from './unknowns';

/** A rule applied to a subterm, with its types still open. */
export interface TypingSketch {
  readonly rule: CompiledRule;
  /** Absent once there is a plan. */
  readonly instance?: RuleInstance;
  readonly type: Open | undefined;
  readonly premises: Map<string, Use>;
  /** Set where the outcome depends on nothing but these types of the subject's free names. */
  readonly settled?: { readonly subject: Term; readonly key: string };
  readonly plan?: Plan;
}

/** A sketch where a type `wanted` is asked of it. */
export interface Use {
  readonly sketch: TypingSketch | undefined;
  wanted: Open | undefined;
}

/** The sketches whose outcome is known, by subject and by the types that it depends on. */
export type SettledSketches = WeakMap<Term, Map<string, TypingSketch>>;

function typesKey(subject: Term, scope: Scope, parameter: Open | undefined): string | undefined {
  const types = [
    ...values(subject.free)
      .map(textOf)
      .map((text) => lookup(scope, text)?.type),
    parameter ?? UNKNOWN,
  ].map((type) => type && deref(type));
  const ids = types.map((type) => (isTerm(type) ? type.id : 0));
  return ids.includes(0) ? undefined : ids.join();
}

export function lacksHint(term: Term): boolean {
  return term.op.hint >= 0 && term.args[term.op.hint] === ABSENT;
}

export function subsumptionRule(
  { theory }: Prover,
  judgment: JudgmentInfo,
): CompiledRule | undefined {
  const rules = theory.rulesOf(judgment);
  return memoize(subsumptions, rules, () => rules.find(isSubsumption));
}

const subsumptions = new WeakMap<readonly CompiledRule[], CompiledRule | undefined>();

export interface SketchOptions {
  /** Use a subterm's own type wherever it has the form that is asked for. */
  readonly eager: boolean;
  readonly settled: SettledSketches | undefined;
}

export class Sketcher {
  /** Whether several rules fitted one subterm. */
  overlapped = false;
  /** Whether a name is not in scope, or a subterm has no rule. */
  hopeless = false;
  readonly unhinted: [subterm: Term, type: Open][] = [];
  readonly bound: [name: Term, type: Open][] = [];

  constructor(
    private readonly prover: FastProver,
    private readonly unifier: TypeUnifier,
    private readonly constraints: Constraints,
    private readonly guesses: Guesses,
    private readonly options: SketchOptions,
  ) {}

  private giveUp(): void {
    this.unifier.conflicted = true;
    this.hopeless ||= !this.overlapped;
  }

  /** `parameter` is the type of the argument that the subject is known to be applied to. */
  *visit(
    judgment: JudgmentInfo,
    scope: Scope,
    subject: Term,
    parameter?: Open,
  ): Task<TypingSketch | undefined> {
    const { settled } = this.options;
    const key = settled && typesKey(subject, scope, parameter);
    const known = key === undefined ? undefined : settled?.get(subject)?.get(key);
    if (known) return known;
    const instance = this.instanceFor(judgment, subject);
    if (instance === undefined) return undefined;
    const { unifier } = this;
    const { rule } = instance;
    const { typings, others, deferred, shared, inferred } = outline(rule);
    let rest = scope;
    for (let map = rule.conclusion[0]; map.kind === 'extend'; map = map.map) {
      const name = textOf(instance.label(map.key));
      const type = lookup(scope, name)?.type;
      if (type) unifier.equate(instance.open(map.value), type);
      else this.giveUp();
      if (deferred.length > 0) rest = remove(rest, name);
    }
    if (rule.hint >= 0 && lacksHint(subject)) {
      const open = instance.open(rule.metavariables[rule.hint].pattern);
      if (parameter && this.options.eager) unifier.equate(open, parameter);
      else this.unhinted.push([subject, open]);
    }

    const premises = new Map<string, Use>();
    const merged = new Map<number, Use[]>();
    for (const premise of others) this.constraints.impose(instance, premise);
    for (const [premise, label] of this.inOrder(instance, typings)) {
      const [environment, source, wanted] = premise.args as [Pattern, Pattern, Pattern?];
      const part = this.prover.theory.builder.build(source, instance.bindings);
      if (part === undefined) throw new Unsolved();
      const first = wanted?.kind === 'node' ? slotOf(wanted.args[0]) : undefined;
      const domain =
        first !== undefined && !instance.untouched(first) && part.op.scope >= 0
          ? instance.open(instance.rule.metavariables[first].pattern)
          : undefined;
      const sketch = yield this.visit(
        premise.judgment,
        this.extended(instance, environment, scope),
        part,
        domain,
      );
      const use: Use = { sketch, wanted: undefined };
      premises.set(planKey(premise, label), use);
      if (wanted === undefined) continue;
      if (wanted.kind === 'meta' && shared.includes(wanted.slot))
        merged.set(wanted.slot, [...(merged.get(wanted.slot) ?? []), use]);
      else this.demand(premise.judgment, use, instance, wanted);
    }
    for (const premise of deferred) this.constraints.deferred.add(instance, premise, rest);
    for (const [slot, uses] of merged) this.merge(judgment, instance, slot, uses);
    // A type that only a later check mentions must get a value too.
    for (const { pattern } of inferred.map((slot) => rule.metavariables[slot]))
      if (pattern.kind === 'meta' && pattern.op.kind === 'node' && instance.untouched(pattern.slot))
        instance.open(pattern);
    unifier.propagate();
    const type = rule.conclusion.length > 2 ? deref(instance.open(rule.conclusion[2])) : undefined;
    return {
      rule,
      instance,
      premises,
      type,
      settled: key !== undefined && isTerm(type) ? { subject, key } : undefined,
    };
  }

  private instanceFor(judgment: JudgmentInfo, subject: Term): RuleInstance | undefined {
    const found = this.prover.candidates(judgment, [UNKNOWN, subject]).flatMap((rule) => {
      if (isSubsumption(rule) || !this.prover.classes.fits(rule.conclusion[1], subject)) return [];
      const solutions = this.prover
        .matcherFor(rule, [subject])
        .solutions(
          [[rule.conclusion[1], subject]],
          new Array<undefined>(rule.metavariables.length),
        );
      return solutions.map((bindings) => new RuleInstance(this.unifier, rule, bindings));
    });
    if (found.length === 0) this.giveUp();
    if (found.length > 1) this.overlapped = true;
    return found.at(found.length > 1 ? this.guesses.choose(found.length) : 0);
  }

  /** Premises that ask for a constructor go first, unless their subject is a binder without a hint. */
  private inOrder(
    instance: RuleInstance,
    typings: readonly Premise[],
  ): [Premise, Term | undefined][] {
    const { builder } = this.prover.theory;
    const all = typings.flatMap((premise): [Premise, Term | undefined][] => {
      if (premise.kind !== 'each') return [[premise, undefined]];
      return (
        builder
          .build(premise.labels, instance.bindings)
          ?.args.map((label) => [premiseAt(premise, label), label]) ?? []
      );
    });
    const rank = ([{ args }]: [Premise, unknown]): number => {
      if (args[0].kind === 'extend') return 3;
      if (args.at(2)?.kind !== 'node') return 1;
      const subject = builder.build(args[1], instance.bindings);
      return subject && lacksHint(subject) && subject.op.scope >= 0 ? 2 : 0;
    };
    return all.length > 1 ? all.sort((a, b) => rank(a) - rank(b)) : all;
  }

  private extended(instance: RuleInstance, source: Pattern, scope: Scope): Scope {
    if (source.kind !== 'extend') return scope;
    const name = this.prover.theory.builder.build(source.key, instance.bindings);
    if (name === undefined) throw new Unsolved();
    const type = instance.open(source.value);
    this.bound.push([name, type]);
    return insert(this.extended(instance, source.map, scope), textOf(name), { name, type });
  }

  /** A subterm's own type is the best one, so it is used as it is wherever it can be. */
  private demand(judgment: JudgmentInfo, use: Use, instance: RuleInstance, wanted: Pattern): void {
    const type = use.sketch?.type;
    const exact = this.options.eager && type !== undefined && takesAsItIs(instance, wanted, type);
    use.wanted = instance.open(wanted);
    if (exact) this.unifier.equate(use.wanted, type);
    else this.subsume(judgment, use.sketch, use.wanted);
    this.unifier.propagate();
  }

  /** Several subterms need one type: that of one of them, if it is above all the others. */
  private merge(judgment: JudgmentInfo, instance: RuleInstance, slot: number, uses: Use[]): void {
    const types = uses.map(({ sketch }) => sketch?.type && deref(sketch.type));
    const order = this.prover.theory.grammar.judgment(judgment.data.subsumption ?? '');
    const below = (low: Open | undefined, high: Open): boolean =>
      low === high || (isTerm(low) && isTerm(high) && this.prover.holds(order, [low, high]));
    const top =
      this.options.eager && instance.untouched(slot)
        ? types.find((high) => high && types.every((low) => below(low, high)))
        : undefined;
    const wanted = instance.open(instance.rule.metavariables[slot].pattern);
    if (top) this.unifier.equate(wanted, top);
    for (const use of uses) {
      use.wanted = wanted;
      this.subsume(judgment, use.sketch, wanted);
    }
  }

  subsume(judgment: JudgmentInfo, sketch: TypingSketch | undefined, wanted: Open): void {
    const rule = subsumptionRule(this.prover, judgment);
    if (sketch?.type === undefined || deref(sketch.type) === deref(wanted)) return;
    if (rule === undefined) return this.unifier.equate(sketch.type, wanted);
    const instance = new RuleInstance(this.unifier, rule);
    instance.assume(rule.conclusion[2], wanted);
    for (const premise of rule.premises)
      if (premise.judgment === judgment) instance.assume(premise.args[2], sketch.type);
    for (const premise of rule.premises)
      if (premise.judgment !== judgment) this.constraints.impose(instance, premise);
  }
}

function takesAsItIs(instance: RuleInstance, wanted: Pattern, open: Open): boolean {
  const type = deref(open);
  if (wanted.kind === 'meta' && !instance.untouched(wanted.slot))
    return deref(instance.open(wanted)) === type;
  if (type instanceof Unknown)
    return wanted.kind !== 'constant' && slotsOf(wanted).every((slot) => instance.untouched(slot));
  if (!admitsOp(wanted, type.op)) return false;
  switch (wanted.kind) {
    case 'meta':
      return true;
    case 'constant':
      return wanted.term === type;
    case 'node':
      return (
        !(type instanceof OpenRow) &&
        wanted.args.every((arg, i) => takesAsItIs(instance, arg, type.args[i]))
      );
    case 'row': {
      const [segment] = wanted.segments;
      if (segment.kind !== 'range') return false;
      const labels = instance.bindings[slotOf(segment.labels) ?? -1]?.args;
      return (
        !labels ||
        (isTerm(type) &&
          labels.length === type.args.length &&
          labels.every((label) => labelsOf(type).includes(label)))
      );
    }
    case 'member':
    case 'extend':
    case 'plug':
    case 'computed':
      return false;
  }
}
