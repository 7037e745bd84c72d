// Constraint solving, the second stage of inference (infer.ts). A constraint is a judgment, such as
// subtyping, whose arguments contain unknowns, and it is solved by that judgment's own rules. If
// its inputs are known, the prover is asked. If just one rule fits, the constraint is unified with
// the conclusion and replaced by the premises. If several fit, it waits until an unknown gets a
// value.
//
// When nothing more follows, `finish` runs a deferred premise (deferred.ts), or else guesses, in
// this order: a rule for a waiting constraint, labels for an empty row, one more unfolding of a
// cyclic term, and a default for an unknown.
// Choices go through `Guesses`, so that a later attempt can make them differently.
//
// A contradiction is noted and solving goes on, so that there is still a plan on which the prover
// can find the premise at fault. The prover checks any solution, so this is safe under any rules.
import type { JudgmentInfo } from '../../core/grammar';
import { admitsOp, type Pattern } from '../../core/rules/pattern';
import { type CompiledRule, type Premise, premiseAt } from '../../core/rules/rule';
import { isOnCycle, isTerm, type Term, UNKNOWN } from '../../core/terms/term';
import { defaultsOf } from '../../engine/generate';
import type { Prover } from '../../engine/prover';
import { DeferredPremises } from './deferred';
import { RuleInstance, membersOf } from './instance';
import { Repetitions, type Stalled } from './repetitions';
import { deref, type LabelSet, type Open, type TypeUnifier, Unknown, Unsolved } from './unknowns';

/** Told of everything that the constraints leave to choice. */
export interface Guesses {
  /** Picks one of so many alternatives. */
  choose(count: number): number;
  /** Something is about to be decided without trying every alternative. */
  settle(unknown?: Unknown): void;
  /** A label that occurs nowhere in the problem. */
  freshLabel(): Term;
}

/** With so many clusters taken apart, no more fuel is given for them. */
const [MOST_CLUSTERS, FUEL_FOR_CLUSTER] = [100_000, 200];

/** Whether its one rule would unfold a cyclic term into an unknown for ever. */
function wouldUnfold(args: readonly Open[]): boolean {
  return (
    args.some((arg) => arg instanceof Unknown) && args.some((arg) => isTerm(arg) && isOnCycle(arg))
  );
}

export class Constraints {
  readonly deferred: DeferredPremises;
  /** The arguments of every constraint so far. */
  readonly related: Open[] = [];
  private readonly stalled: Stalled[] = [];
  private readonly postponed: Stalled[] = [];
  private readonly repetitions = new Repetitions();

  constructor(
    private readonly prover: Prover,
    private readonly unifier: TypeUnifier,
    private readonly guesses: Guesses,
    /** An unknown may be guessed to equal a compound that bounds it, which ends a regress through its own parts. */
    private readonly equates: boolean,
  ) {
    this.deferred = new DeferredPremises(prover, unifier, guesses);
  }

  relate(judgment: JudgmentInfo, args: readonly Open[]): void {
    const constraint = { judgment, args, done: false };
    this.related.push(...args);
    this.unifier.later(() => this.examine(constraint, true));
  }

  /** Imposes a premise of a rule that is being used. */
  impose(instance: RuleInstance, premise: Premise): void {
    const { unifier } = this;
    const { kind, judgment, args } = premise;
    if (premise.kind === 'each' && premise.labels.kind === 'meta') {
      const labels = instance.labels(premise.labels);
      for (const { slot } of membersOf(args)) {
        const domain = instance.domainOf(slot);
        if (domain && domain !== labels && !labels.supersets.includes(domain))
          unifier.include(labels, domain);
      }
      unifier.forEach(labels, (label) => this.impose(instance, premiseAt(premise, label)));
    }
    if (
      kind !== 'holds' ||
      args.some((arg) => !arg.op.sorts.size || arg.kind === 'computed' || arg.op.kind === 'map')
    )
      return;
    const { builtin } = judgment.data;
    if (builtin === 'member' && args[0].op.kind === 'atom')
      unifier.add(instance.labels(args[1]), instance.label(args[0]));
    else if (builtin === 'subset')
      unifier.include(instance.labels(args[0]), instance.labels(args[1]));
    else if (builtin === 'equal' && args[0].op.kind === 'node')
      unifier.equate(instance.open(args[0]), instance.open(args[1]));
    else if (!builtin)
      this.relate(
        judgment,
        args.map((arg) => instance.open(arg)),
      );
  }

  /** Decides everything that is still open, the most constrained first. */
  finish(): void {
    const { unifier, guesses } = this;
    const next = { stalled: 0, sets: 0, postponed: 0, unknowns: [0, 0, 0] };
    // Narrow sorts go first, since their values suit the wider ones; finite sorts go last.
    const rank = ({ sort }: Unknown): number => {
      const { prefixes, members } = this.prover.theory.grammar.productionsOf(sort);
      return prefixes.every((form) => form.slots.length === 0) ? 2 : members.length > 1 ? 1 : 0;
    };
    const nextUnknown = (): Unknown | undefined => {
      for (const wanted of [0, 1, 2]) {
        while (next.unknowns[wanted] < unifier.unknowns.length) {
          const unknown = unifier.unknowns[next.unknowns[wanted]++];
          if (unknown.value === undefined && rank(unknown) === wanted) return unknown;
        }
      }
      return undefined;
    };
    for (;;) {
      unifier.propagate();
      if (this.deferred.runOne()) continue;
      if (next.stalled < this.stalled.length) this.guessRule(this.stalled[next.stalled++]);
      else if (next.sets < unifier.labelSets.length) this.inhabit(unifier.labelSets[next.sets++]);
      else if (next.postponed < this.postponed.length)
        this.unfold(this.postponed[next.postponed++]);
      else {
        const unknown = this.deferred.wanted() ?? nextUnknown();
        if (unknown === undefined) return;
        const options = defaultsOf(this.prover.theory.grammar, unknown.sort);
        if (options.length === 0) throw new Unsolved();
        guesses.settle(rank(unknown) < 2 ? unknown : undefined);
        unifier.equate(unknown, options[rank(unknown) < 2 ? guesses.choose(options.length) : 0]);
      }
    }
  }

  private examine(constraint: Stalled, first: boolean): void {
    if (constraint.done) return;
    const { judgment } = constraint;
    const args = constraint.args.map(deref);
    const [mode] = judgment.data.modes;
    constraint.done = true;
    if (args.every((arg, i) => isTerm(arg) || mode[i] === 'o')) {
      const { answers, incompleteness } = this.prover.ask(
        judgment,
        args.map((arg) => (isTerm(arg) ? arg : UNKNOWN)),
      );
      if (incompleteness && answers.length === 0) throw new Unsolved();
      if (incompleteness && !args.every(isTerm)) this.guesses.settle();
      const answer = answers.at(answers.length > 1 ? this.guesses.choose(answers.length) : 0);
      if (answer === undefined) this.unifier.conflicted = true;
      else args.forEach((arg, i) => this.unifier.equate(arg, answer.args[i]));
      return;
    }
    const rules = this.fitting(judgment, args);
    const unfolds = rules.length === 1 && wouldUnfold(args);
    if (rules.length <= 1 && !unfolds) {
      if (rules.length === 1 && this.mayEquate(judgment, args) && this.guesses.choose(2) === 0)
        return this.unifier.equate(args[0], args[1]);
      const earlier = this.repetitions.earlierUse(judgment, args, this.equates);
      if (earlier === undefined) this.apply(rules.at(0), args);
      // The same inputs give the same outputs only if the judgment is a function.
      if (earlier && mode.includes('o') && !judgment.data.coinductive) this.guesses.settle();
      earlier?.forEach((arg, i) => this.unifier.equate(arg, args[i]));
      return;
    }
    constraint.done = false;
    const unknowns = args.filter((arg) => arg instanceof Unknown);
    for (const unknown of unknowns) {
      unknown.waiting.push(() => this.examine(constraint, false));
      this.repetitions.waitsOn(unknown, constraint);
    }
    if (unfolds) this.postponed.push(constraint);
    else if (first || unknowns.length < args.length) this.stalled.push(constraint);
  }

  private mayEquate({ data }: JudgmentInfo, args: readonly Open[]): boolean {
    return (
      this.equates &&
      data.modes[0] === 'ii' &&
      args.some((arg) => arg instanceof Unknown) &&
      !args.some(isTerm)
    );
  }

  /** Takes a cyclic term one step apart. Unknowns of which the same was asked before take the same values. */
  private unfold(constraint: Stalled): void {
    const { unifier, repetitions } = this;
    const args = constraint.args.map(deref);
    const start = args.find((arg) => arg instanceof Unknown);
    if (constraint.done || start === undefined) return;
    const { unknowns, constraints, earlier } = repetitions.clusterOf(start);
    for (const each of earlier ? constraints : [constraint]) each.done = true;
    if (earlier) return unknowns.forEach((unknown, i) => unifier.equate(unknown, earlier[i]));
    if (repetitions.clusterCount < MOST_CLUSTERS) unifier.fuel += FUEL_FOR_CLUSTER;
    this.apply(this.fitting(constraint.judgment, args).at(0), args);
  }

  private fitting(judgment: JudgmentInfo, args: readonly Open[]): CompiledRule[] {
    const { grammar } = this.prover.theory;
    const fits = (source: Pattern, arg: Open): boolean => {
      if (!(arg instanceof Unknown)) return admitsOp(source, arg.op);
      return (
        source.op.sorts.has(arg.sort.name) ||
        (source.kind === 'meta' && grammar.sort(arg.sort.name).within.has(source.op.sort))
      );
    };
    return this.prover.theory
      .rulesOf(judgment)
      .filter((rule) => args.every((arg, i) => fits(rule.conclusion[i], arg)));
  }

  private apply(rule: CompiledRule | undefined, args: readonly Open[]): void {
    if (rule === undefined) {
      this.unifier.conflicted = true;
      return;
    }
    const instance = new RuleInstance(this.unifier, rule);
    rule.conclusion.forEach((source, i) => this.unifier.equate(instance.open(source), args[i]));
    for (const premise of rule.premises) this.impose(instance, premise);
  }

  /** Several rules fit a compound term, and nothing more will be learnt of it. */
  private guessRule(constraint: Stalled): void {
    const args = constraint.args.map(deref);
    if (constraint.done || !args.some((arg) => 'args' in arg && arg.args.length > 0)) return;
    const rules = this.fitting(constraint.judgment, args);
    if (rules.length === 1 && wouldUnfold(args)) return;
    constraint.done = true;
    this.apply(rules.at(this.guesses.choose(rules.length)), args);
  }

  /** A row needs a label: all that its bounds allow, or one of them, or a fresh one. */
  private inhabit(set: LabelSet): void {
    if (set.labels.length > 0) return;
    const above = new Set([set]);
    for (const { supersets } of above) for (const superset of supersets) above.add(superset);
    const bounds = [...above].filter((other) => other.closed).map((other) => other.labels);
    const allowed =
      bounds.at(0)?.filter((label) => bounds.every((bound) => bound.includes(label))) ?? [];
    this.guesses.settle();
    if (allowed.length === 0) return this.unifier.add(set, this.guesses.freshLabel());
    const choice = allowed.length > 1 ? this.guesses.choose(allowed.length + 1) : 0;
    for (const label of choice === 0 ? allowed : [allowed[choice - 1]])
      this.unifier.add(set, label);
  }
}
