// The premises of a typing rule that unification cannot take apart, although they may compute a
// type: a judgment with an environment of its own, a lookup, a typing of a computed term. Each waits
// until its inputs are known. The prover then runs it, and what it finds goes to the unknowns.
//
// A sketch does not split environments, so the prover is given a likely part of the scope: the
// names that the premise mentions, then the unrestricted ones too, then all. That is a guess, unless
// there is no name to choose.
import { present } from '../../core/errors';
import { type Bindings, type Pattern, slotsOf, subpatterns } from '../../core/rules/pattern';
import { patternsIn, type Premise } from '../../core/rules/rule';
import { emptyMap, extendMap, mentions } from '../../core/terms/collections';
import { type NameMap, remove, values } from '../../core/terms/name-map';
import { type Term, textOf } from '../../core/terms/term';
import { PremiseOrder } from '../../engine/premise-order';
import { Application, branchOf } from '../../engine/premises';
import type { Prover } from '../../engine/prover';
import type { Guesses } from './constraints';
import type { RuleInstance } from './instance';
import { environmentSlots } from './outline';
import { type Open, type TypeUnifier, type Unknown, unknownsIn } from './unknowns';

export interface ScopeEntry {
  readonly name: Term;
  readonly type: Open;
}

export type Scope = NameMap<ScopeEntry>;

interface Waiting {
  readonly instance: RuleInstance;
  readonly premise: Premise;
  /** The names that the parts of the conclusion's environment can have. */
  readonly scope: Scope;
}

export class DeferredPremises {
  private readonly waiting = new Set<Waiting>();

  constructor(
    private readonly prover: Prover,
    private readonly unifier: TypeUnifier,
    private readonly guesses: Guesses,
  ) {}

  add(instance: RuleInstance, premise: Premise, scope: Scope): void {
    const { builder } = this.prover.theory;
    // A name that the premise binds hides an outer one.
    const visible = subpatterns(premise.args)
      .flatMap(
        (part) => (part.kind === 'extend' && builder.build(part.key, instance.bindings)) || [],
      )
      .reduce((rest, name) => remove(rest, textOf(name)), scope);
    this.waiting.add({ instance, premise, scope: visible });
  }

  /** Runs a premise whose inputs are known. False if there is none. */
  runOne(): boolean {
    for (const each of this.waiting) if (this.run(each)) return this.waiting.delete(each);
    return false;
  }

  /** An unknown that a premise waits for. It should get its default before the outputs get theirs. */
  wanted(): Unknown | undefined {
    for (const each of this.waiting) {
      const opens = [
        ...inputsIn(each.premise)
          .flatMap(slotsOf)
          .flatMap((slot) => each.instance.opensOf(slot)),
        ...this.mentioned(each).map(({ type }) => type),
      ];
      const unknown = opens.flatMap(unknownsIn).at(0);
      if (unknown) return unknown;
    }
    return undefined;
  }

  private mentioned({ instance, premise, scope }: Waiting): ScopeEntry[] {
    if (environmentsIn(instance, premise).length === 0) return [];
    const terms = slotsIn(premise).flatMap((slot) => instance.valueSoFar(slot) ?? []);
    const isMentioned = ({ name }: ScopeEntry): boolean =>
      terms.some((term) => mentions(term, textOf(name)));
    return values(scope).filter(isMentioned);
  }

  private run(waiting: Waiting): boolean {
    const { prover, unifier, guesses } = this;
    const { instance, premise, scope } = waiting;
    const { rule } = instance;
    const environments = environmentsIn(instance, premise);
    const known: Bindings = rule.metavariables.map(() => undefined);
    for (const slot of slotsIn(premise)) known[slot] = instance.valueSoFar(slot);
    const bound = [...known.keys()].filter((slot) => known[slot] ?? environments.includes(slot));
    const { instructions } = new PremiseOrder(prover.theory, rule, bound, [premise]).advance();
    const mentioned = this.mentioned(waiting);
    if (instructions.length === 0 || mentioned.some(({ type }) => unknownsIn(type).length > 0))
      return false;

    const application = new Application(
      rule,
      known.filter((value) => value !== undefined),
    );
    const chooses = environments.length > 0 && scope !== null;
    let found: Bindings[] = [];
    for (const entries of chooses ? this.likelyParts(waiting, mentioned) : [[]]) {
      for (const slot of environments)
        known[slot] = this.mapOf(emptyMap(rule.metavariables[slot].sort.op), entries);
      const branches = prover.runner.follow(application, instructions, [branchOf(known)]);
      found = prover.run(branches).map(({ bindings }) => bindings);
      if (found.length > 0) break;
    }
    const mayGrow = slotsIn(premise).some((slot) => known[slot] && instance.mayGrow(slot));
    if (chooses || mayGrow || application.incompleteness) guesses.settle();
    const chosen = found.at(found.length > 1 ? guesses.choose(found.length) : 0);
    if (chosen === undefined) unifier.conflicted = true;
    chosen?.forEach((value, slot) => value && !known[slot] && instance.learn(slot, value));
    return true;
  }

  private *likelyParts(
    { instance: { rule }, scope }: Waiting,
    mentioned: readonly ScopeEntry[],
  ): Generator<readonly ScopeEntry[]> {
    yield mentioned;
    const all = values(scope);
    const split = rule.premises.find(({ judgment }) => judgment.data.splits);
    const isShared = (entry: ScopeEntry): boolean => {
      const one = this.mapOf(emptyMap(present(split).args[0].op), [entry]);
      return this.prover.ask(present(split).judgment, [one, one, one]).answers.length > 0;
    };
    const more = all.filter((entry) => mentioned.includes(entry) || (split && isShared(entry)));
    if (more.length > mentioned.length) yield more;
    if (all.length > more.length) yield all;
  }

  /** An entry whose type is still open is left out. */
  private mapOf(empty: Term, entries: readonly ScopeEntry[]): Term {
    return entries.reduce((map, { name, type }) => {
      const value = this.unifier.resolveSoFar(type);
      return (value && extendMap(map, name, value)) ?? map;
    }, empty);
  }
}

function slotsIn(premise: Premise): number[] {
  return patternsIn(premise).flatMap(slotsOf);
}

function environmentsIn({ rule }: RuleInstance, premise: Premise): number[] {
  return slotsIn(premise).filter((slot) => environmentSlots(rule).has(slot));
}

function inputsIn({ args, judgment }: Premise): Pattern[] {
  return args.filter((_, i) => judgment.data.modes.at(0)?.[i] !== 'o');
}
