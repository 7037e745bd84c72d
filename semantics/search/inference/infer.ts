import { LimitError } from '../../kernel/errors';
import { planKey, type Goal, type Plan, type Result } from '../../kernel/plain/goals';
import { premiseAt, type CompiledRule, type Premise } from '../../kernel/rules/compile';
import { slotsOf, type Pattern } from '../../kernel/rules/pattern';
import type { JudgmentInfo } from '../../kernel/syntax/grammar';
import { emptyMap, extendMap, mapEntries } from '../../kernel/terms/collections';
import { insert, lookup, values, type NameMap } from '../../kernel/terms/name-map';
import {
  ABSENT,
  isTerm,
  labelsOf,
  subterms,
  textOf,
  UNKNOWN,
  type Term,
} from '../../kernel/terms/term';
import { trampoline, type Task } from '../../kernel/trampoline';
import { inferredSlots, isSubsumption } from '../programs';
import type { Prover } from '../prover';
import { Constraints } from './constraints';
import { Instance } from './instance';
import { deref, OpenRow, OutOfFuel, Store, Unknown, type Open } from './unknowns';

/** `environment ⊢ subject : type`, or the same without a type. */
export interface Typing {
  readonly judgment: JudgmentInfo;
  readonly subject: Term;
  /** A type, `_`, or the name of an entry of the environment whose type it must have. */
  readonly type?: Term;
}

export interface Inferred {
  /** One for each typing asked about. */
  readonly results: readonly Result[];
  /** The environment, with each `_` filled in. */
  readonly environment: Term;
  /** The subterms without a hint whose type nothing determined. */
  readonly defaulted: readonly Term[];
}

/** A rule applied to a subterm, with its types still open. */
interface Sketch {
  readonly rule: CompiledRule;
  /** Absent once there is a plan. */
  readonly instance?: Instance;
  readonly type: Open | undefined;
  readonly premises: Map<string, Use>;
  /** Set where the outcome depends on nothing but these types of the subject's free names. */
  readonly settled?: { readonly subject: Term; readonly key: string };
  readonly plan?: Plan;
}

/** For provers that remember: the sketches that are settled, with their plans. */
const settledSketches = new WeakMap<Prover, WeakMap<Term, Map<string, Sketch>>>();

function keyOf(subject: Term, scope: Scope, parameter: Open | undefined): string | undefined {
  const types = [
    ...values(subject.free)
      .map(textOf)
      .map((text) => lookup(scope, text)),
    parameter ?? UNKNOWN,
  ].map((type) => type && deref(type));
  return types.every((type) => isTerm(type)) ? types.map(({ id }) => id).join() : undefined;
}

/** A sketch where a type `wanted` is asked of it. */
interface Use {
  readonly sketch: Sketch | undefined;
  wanted: Open | undefined;
}

type Scope = NameMap<Open>;

/** How many different sequences of guesses are tried before asking for a hint. */
const MOST_ATTEMPTS = 40;

/**
 * Derives judgments that have a subsumption rule. A first pass follows the syntax and solves for the
 * types; it ignores whatever computes no type. The prover then follows that plan and checks all.
 */
export function infer(prover: Prover, environment: Term, typings: readonly Typing[]): Inferred {
  let guesses: number[] = [];
  let first: Inferred | undefined;
  for (let attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
    const inference = new Inference(prover, guesses, environment, typings);
    const inferred = inference.run();
    if (inferred?.results.every((result) => result.answers.length > 0)) return inferred;
    if (inferred === undefined) break;
    first ??= inferred;
    const doubtful = inference.doubtfulGuesses();
    if (doubtful.length === 0) return first;
    // Like an odometer: the last guess that has an alternative moves on.
    const last = doubtful.findLastIndex(([choice, count]) => choice + 1 < count);
    if (last < 0 && !inference.usedDefault) return first;
    if (last < 0) break;
    guesses = [...doubtful.slice(0, last).map(([choice]) => choice), doubtful[last][0] + 1];
  }
  throw missingHint(typings);
}

function lacksHint(term: Term): boolean {
  return term.op.hint >= 0 && term.args[term.op.hint] === ABSENT;
}

function missingHint(typings: readonly Typing[]): LimitError {
  const site = typings.flatMap(({ subject }) => [...subterms(subject)]).find(lacksHint);
  const names = site?.op.binders.map((position) => `\`${textOf(site.args[position])}\``).at(0);
  return new LimitError(
    'not-known',
    `cannot tell whether this is well typed: a hint is missing; give the type of ${names ?? 'this term'}`,
    site?.span ?? typings[0].subject.span,
  );
}

class Inference {
  usedDefault = false;
  private overlapped = false;
  private readonly settled: WeakMap<Term, Map<string, Sketch>> | undefined;
  private readonly subsumptions = new Map<JudgmentInfo, CompiledRule | undefined>();
  private readonly store: Store;
  private readonly constraints: Constraints;
  private readonly made: [choice: number, count: number][] = [];
  private readonly unhinted: [Term, Open][] = [];

  constructor(
    private readonly prover: Prover,
    private readonly guesses: number[],
    private readonly environment: Term,
    private readonly typings: readonly Typing[],
  ) {
    if (prover.options.remember?.length && !settledSketches.has(prover))
      settledSketches.set(prover, new WeakMap());
    this.settled = settledSketches.get(prover);
    const size = typings.reduce((total, { subject }) => total + subject.size, 0);
    this.store = new Store(
      prover.calculus.grammar,
      100_000 + Math.min(size * size * 20, 20_000_000),
    );
    this.constraints = new Constraints(prover, this.store, (count) => this.choose(count));
  }

  /** The guesses made before the first conflict; none if the solution has no conflict. */
  doubtfulGuesses(): [number, number][] {
    return this.store.conflicted || this.made.some(([, count]) => count > 1 && this.overlapped)
      ? this.made
      : [];
  }

  private choose(count: number): number {
    if (this.store.conflicted) return 0;
    const choice = this.guesses[this.made.length] ?? 0;
    this.made.push([choice, count]);
    return choice;
  }

  /** Undefined if solving does not end. */
  run(): Inferred | undefined {
    const { store, prover } = this;
    const valueSort = prover.calculus.grammar.sort(
      prover.calculus.grammar.sort(this.environment.op.sort).data.map?.of ?? '',
    );
    const entries = mapEntries(this.environment).map(({ name, value }): [Term, Open] => [
      name,
      value === UNKNOWN ? store.unknown(valueSort) : value,
    ]);
    const scope = entries.reduce<Scope>(
      (names, [name, type]) => insert(names, textOf(name), type),
      null,
    );
    const defaulted = new Set<Open>();
    let uses: Use[];
    try {
      uses = this.typings.map(({ judgment, subject, type }): Use => {
        const sketch = trampoline(this.visit(judgment, scope, subject));
        const wanted =
          type?.kind === 'name' ? lookup(scope, type.text) : type === UNKNOWN ? undefined : type;
        if (wanted) this.subsume(judgment, sketch, wanted);
        return { sketch, wanted };
      });
      this.constraints.finish((unknown) => {
        this.usedDefault ||= !store.conflicted;
        if (deref(unknown) === unknown)
          for (const [, open] of this.unhinted) if (deref(open) === unknown) defaulted.add(open);
      });
    } catch (error) {
      if (error instanceof OutOfFuel) return undefined;
      throw error;
    }

    const environment = entries.reduce(
      (map, [name, type]) => extendMap(map, name, store.resolve(type) ?? UNKNOWN) ?? map,
      emptyMap(this.environment.op),
    );
    const results = this.typings.map(({ judgment, subject }, i) => {
      const plan = trampoline(this.plan(judgment, uses[i]));
      const goal: Goal = {
        judgment,
        mode: judgment.data.modes[0],
        args: [environment, subject, UNKNOWN].slice(0, judgment.form.slots.length),
        plan,
        rules: plan ? undefined : [],
      };
      const result = prover.solve(goal);
      const { wanted } = uses[i];
      const answers = result.answers.filter(
        ({ args }) => wanted === undefined || args[2] === store.resolve(wanted),
      );
      return {
        answers,
        failure: answers.length > 0 ? undefined : (result.failure ?? { goal, attempt: undefined }),
      };
    });
    return {
      results,
      environment,
      defaulted: this.unhinted.filter(([, open]) => defaulted.has(open)).map(([term]) => term),
    };
  }

  /** `parameter` is the type of the argument that the subject is known to be applied to. */
  private *visit(
    judgment: JudgmentInfo,
    scope: Scope,
    subject: Term,
    parameter?: Open,
  ): Task<Sketch | undefined> {
    const key = this.settled && keyOf(subject, scope, parameter);
    const known = key === undefined ? undefined : this.settled?.get(subject)?.get(key);
    if (known) return known;
    const instance = this.instanceFor(judgment, subject);
    if (instance === undefined) return undefined;
    const { store } = this;
    const { rule } = instance;
    for (let map = rule.conclusion[0]; map.kind === 'extend'; map = map.args[0]) {
      const type = lookup(scope, textOf(instance.label(map.args[1])));
      if (type) store.equate(instance.open(map.args[2]), type);
      else store.conflicted = true;
    }
    if (rule.hint >= 0 && lacksHint(subject)) {
      const open = instance.open(rule.metavariables[rule.hint].pattern);
      if (parameter) store.equate(open, parameter);
      else this.unhinted.push([subject, open]);
    }

    const premises = new Map<string, Use>();
    const merged = new Map<number, Use[]>();
    const { typings, others, shared } = outline(rule);
    for (const premise of others) this.constraints.impose(instance, premise);
    for (const [premise, label] of this.inOrder(instance, typings)) {
      const [environment, source, wanted] = premise.args as [Pattern, Pattern, Pattern?];
      const part = this.prover.calculus.builder.build(source, instance.bindings);
      const domain =
        wanted?.kind === 'node' && !instance.untouched(wanted.args[0].slot) && part?.op.scope !== -1
          ? instance.open(wanted.args[0])
          : undefined;
      const sketch =
        part &&
        (yield this.visit(
          premise.judgment,
          this.extended(instance, environment, scope),
          part,
          domain,
        ));
      const use: Use = { sketch, wanted: undefined };
      premises.set(planKey(premise, label), use);
      if (wanted === undefined) continue;
      if (wanted.kind === 'meta' && shared.includes(wanted.slot))
        merged.set(wanted.slot, [...(merged.get(wanted.slot) ?? []), use]);
      else this.demand(premise.judgment, use, instance, wanted);
    }
    for (const [slot, uses] of merged) this.merge(judgment, instance, slot, uses);
    store.propagate();
    const type = rule.conclusion.length > 2 ? deref(instance.open(rule.conclusion[2])) : undefined;
    return {
      rule,
      instance,
      premises,
      type,
      settled: key !== undefined && isTerm(type) ? { subject, key } : undefined,
    };
  }

  private instanceFor(judgment: JudgmentInfo, subject: Term): Instance | undefined {
    const found = this.prover.candidates(judgment, [UNKNOWN, subject]).flatMap((rule) => {
      if (isSubsumption(rule) || !this.prover.classes.fits(rule.conclusion[1], subject)) return [];
      const solutions = this.prover
        .matcherFor(rule)
        .solutions(
          [[rule.conclusion[1], subject]],
          new Array<undefined>(rule.metavariables.length),
        );
      return solutions.map((bindings) => new Instance(this.store, rule, bindings));
    });
    if (found.length === 0) this.store.conflicted = true;
    if (found.length > 1) this.overlapped = true;
    return found.at(found.length > 1 ? this.choose(found.length) : 0);
  }

  /** Premises that ask for a shape go first, unless their subject is a binder without a hint. */
  private inOrder(instance: Instance, typings: readonly Premise[]): [Premise, Term | undefined][] {
    const { builder } = this.prover.calculus;
    const all = typings.flatMap((premise): [Premise, Term | undefined][] => {
      if (premise.kind !== 'each') return [[premise, undefined]];
      return (
        builder
          .build(premise.over[1], instance.bindings)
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

  private extended(instance: Instance, source: Pattern, scope: Scope): Scope {
    if (source.kind !== 'extend') return scope;
    const name = this.prover.calculus.builder.build(source.args[1], instance.bindings);
    return insert(
      this.extended(instance, source.args[0], scope),
      name ? textOf(name) : '',
      instance.open(source.args[2]),
    );
  }

  /** A subterm's own type is the best one, so it is used as it is wherever it can be. */
  private demand(judgment: JudgmentInfo, use: Use, instance: Instance, wanted: Pattern): void {
    const type = use.sketch?.type;
    const exact = type !== undefined && takesAsItIs(instance, wanted, type);
    use.wanted = instance.open(wanted);
    if (exact) this.store.equate(use.wanted, type);
    else this.subsume(judgment, use.sketch, use.wanted);
    this.store.propagate();
  }

  /** Several subterms need one type: that of one of them, if it is above all the others. */
  private merge(judgment: JudgmentInfo, instance: Instance, slot: number, uses: Use[]): void {
    const types = uses.map(({ sketch }) => sketch?.type && deref(sketch.type));
    const order = this.prover.calculus.grammar.judgment(judgment.data.subsumption ?? '');
    const below = (low: Open | undefined, high: Open): boolean =>
      low === high || (isTerm(low) && isTerm(high) && this.prover.holds(order, [low, high]));
    const top = instance.untouched(slot)
      ? types.find((high) => high && types.every((low) => below(low, high)))
      : undefined;
    const wanted = instance.open(instance.rule.metavariables[slot].pattern);
    if (top) this.store.equate(wanted, top);
    for (const use of uses) {
      use.wanted = wanted;
      this.subsume(judgment, use.sketch, wanted);
    }
  }

  private subsumptionRule(judgment: JudgmentInfo): CompiledRule | undefined {
    if (!this.subsumptions.has(judgment))
      this.subsumptions.set(judgment, this.prover.calculus.rulesOf(judgment).find(isSubsumption));
    return this.subsumptions.get(judgment);
  }

  private subsume(judgment: JudgmentInfo, sketch: Sketch | undefined, wanted: Open): void {
    const rule = this.subsumptionRule(judgment);
    if (sketch?.type === undefined || deref(sketch.type) === deref(wanted)) return;
    if (rule === undefined) return this.store.equate(sketch.type, wanted);
    const instance = new Instance(this.store, rule);
    instance.values.set(rule.conclusion[2].slot, wanted);
    for (const premise of rule.premises)
      if (premise.judgment === judgment) instance.values.set(premise.args[2].slot, sketch.type);
    for (const premise of rule.premises)
      if (premise.judgment !== judgment) this.constraints.impose(instance, premise);
  }

  private *plan(judgment: JudgmentInfo, { sketch, wanted }: Use): Task<Plan | undefined> {
    if (sketch === undefined) return undefined;
    const { rule } = sketch;
    const own = sketch.type && this.store.resolve(sketch.type);
    const asked = wanted && this.store.resolve(wanted);
    const plan: Plan = sketch.plan ?? {
      rule,
      type: own,
      preset: sketch.instance?.solution(outline(rule).inferred) ?? [],
      premises: new Map(),
    };
    for (const [key, use] of sketch.premises) {
      const inner = yield this.plan(use.sketch?.rule.judgment ?? judgment, use);
      if (inner) plan.premises.set(key, inner);
    }
    if (sketch.settled && !this.store.conflicted && !this.overlapped) {
      const { subject, key } = sketch.settled;
      const finished = { rule, type: own, premises: new Map<string, Use>(), plan };
      this.settled?.set(
        subject,
        (this.settled.get(subject) ?? new Map<string, Sketch>()).set(key, finished),
      );
    }
    const subsumption = asked && own !== asked ? this.subsumptionRule(judgment) : undefined;
    const premise = subsumption?.premises.find((other) => other.judgment === judgment);
    if (!subsumption || !premise) return plan;
    const preset = new Array<Term | undefined>(subsumption.metavariables.length);
    preset[subsumption.conclusion[2].slot] = asked;
    return {
      rule: subsumption,
      type: asked,
      preset,
      premises: new Map([[planKey(premise, undefined), plan]]),
    };
  }
}

function takesAsItIs(instance: Instance, wanted: Pattern, open: Open): boolean {
  const type = deref(open);
  if (wanted.kind === 'meta' && !instance.untouched(wanted.slot))
    return deref(instance.open(wanted)) === type;
  if (wanted.kind === 'meta') return type instanceof Unknown || type.op.sorts.has(wanted.op.sort);
  if (type instanceof Unknown)
    return wanted.kind !== 'constant' && slotsOf(wanted).every((slot) => instance.untouched(slot));
  if (wanted.op !== type.op) return false;
  if (wanted.kind === 'node')
    return (
      !(type instanceof OpenRow) &&
      wanted.args.every((arg, i) => takesAsItIs(instance, arg, type.args[i]))
    );
  if (wanted.kind !== 'row' || wanted.args[0].kind !== 'range') return wanted.term === type;
  const labels = instance.bindings[wanted.args[0].args[0].slot]?.args;
  return (
    labels === undefined ||
    (isTerm(type) &&
      labels.length === type.args.length &&
      labels.every((label) => labelsOf(type).includes(label)))
  );
}

interface Outline {
  /** The premises about subterms. */
  readonly typings: readonly Premise[];
  /** The other premises that compute or bound a type. */
  readonly others: readonly Premise[];
  /** The metavariables that are the whole type of several subterms. */
  readonly shared: readonly number[];
  readonly inferred: readonly number[];
}

const outlines = new WeakMap<CompiledRule, Outline>();

function outline(rule: CompiledRule): Outline {
  let known = outlines.get(rule);
  if (known === undefined) {
    const typings = rule.premises.filter(
      ({ judgment, kind }) => judgment.data.subsumption && kind !== 'fails',
    );
    const computes = ({ judgment, args }: Premise): boolean =>
      judgment.data.builtin !== undefined ||
      judgment.name === rule.judgment.data.subsumption ||
      args.some((arg, i) => judgment.data.modes[0][i] === 'o' && arg.kind !== 'constant');
    const whole = typings.flatMap(({ args, kind }) =>
      args.at(2)?.kind === 'meta' ? Array<number>(kind === 'each' ? 2 : 1).fill(args[2].slot) : [],
    );
    const shared = whole.filter((slot, i) => whole.indexOf(slot) !== i);
    known = {
      typings,
      shared,
      others: rule.premises.filter((premise) => !typings.includes(premise) && computes(premise)),
      inferred: inferredSlots(rule),
    };
    outlines.set(rule, known);
  }
  return known;
}
