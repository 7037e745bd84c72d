// Says which names in use a new name of a premise may coincide with, by "New names" in
// docs/meaning.md. For most rules that is none, and the name is only kept apart. But in
// `e reaches f  if  e ⟶ f`, which computes nothing, it may be a name of `f`; and in the rule Close
// of the pi-calculus, both premises must have the one name that the rule calls `y`.
import { present } from '../core/errors';
import { isNegative, namesOfValue, partsAt, writtenIn } from '../core/rules/bound-names';
import { isDeclared } from '../core/rules/conditions';
import { type Pattern, slotsOf, subpatterns } from '../core/rules/pattern';
import { hasSubtrees } from '../core/rules/premise-instances';
import type { CompiledRule, Premise } from '../core/rules/rule';
import { equal } from '../core/terms/equality';
import { type Term, textOf, UNKNOWN } from '../core/terms/term';
import {
  atomsLike,
  type NewName,
  occursIn,
  type Spelled,
  spellingsOf,
  TOO_MANY_SPELLINGS,
  withLabelsListed,
} from './new-names';
import type { Application, Branch } from './premises';
import type { Prover } from './prover';

export class Coincidence {
  /** The terms of the goal that no new name may occur in, and those that are its expected results. */
  private readonly inputs: readonly Term[];
  private readonly results: readonly Term[];

  constructor(
    private readonly prover: Prover,
    private readonly application: Application,
    private readonly branch: Branch,
  ) {
    const { inputs, isGoal, rule } = application;
    const { mainMode } = rule.judgment;
    const isResult = (i: number): boolean =>
      isGoal && (mainMode[i] === 'o' || !mainMode.includes('o'));
    this.inputs = inputs.filter((_, i) => !isResult(i));
    this.results = inputs.filter((_, i) => isResult(i));
  }

  /** The spellings of an answer to a premise that the rule can use. */
  spellings<A extends Spelled>(premise: Premise, mode: string, answer: A): Iterable<A> {
    const { prover, application, branch } = this;
    const { builder } = prover.theory;
    const wanted = premise.args.map((arg, i) =>
      mode[i] === 'i' ? UNKNOWN : present(builder.build(arg, branch.bindings, undefined, true)),
    );
    const mayPlaceLabels =
      application.premisesAre === 'claims' ||
      [...wanted, ...this.results].some((term) => term !== UNKNOWN);
    const listed = mayPlaceLabels ? withLabelsListed(answer, mode) : answer;
    if (listed.made === undefined) return [answer];
    return spellingsOf(listed, mode, {
      wanted,
      admits: (made, name) => this.admits(made, name, premise),
      others: (made) => this.candidates(made),
      isTaken: (name) => prover.runner.instantiator.isTaken(name, application, branch),
      onTooMany: () => application.note(TOO_MANY_SPELLINGS),
    });
  }

  /** The names in use that the rule's own fresh name may be. */
  forFresh(name: Term): Term[] {
    const made: NewName = { name, novelty: 'fresh' };
    return this.candidates(made).filter((other) => this.admits(made, other));
  }

  private candidates({ name, novelty }: NewName): Term[] {
    const { application, branch } = this;
    const { bindings, made = [] } = branch;
    const valuesAt = (slots: readonly number[]): Term[] =>
      slots.flatMap((slot) => bindings[slot] ?? []);
    if (novelty === 'any' || application.premisesAre === 'claims')
      return atomsLike(name, [...application.inputs, ...valuesAt([...bindings.keys()])]);
    return atomsLike(name, [
      ...this.results,
      ...valuesAt(application.rule.names.arbitrary),
      ...made.filter((each) => each.novelty === 'any').map((each) => each.name),
    ]);
  }

  private admits({ novelty }: NewName, name: Term, premise?: Premise): boolean {
    const { rule, premisesAre } = this.application;
    const { bindings, made = [] } = this.branch;
    if (isDeclared(this.prover.options.tables, textOf(name))) return false;
    if (novelty === 'any' || premisesAre !== 'subtrees') return true;
    const earlier = made.filter((each) => equal(each.name, name)).map((each) => each.novelty);
    if (earlier.includes('fresh')) return false;
    const written = premise ? partsAt(premise.judgment, premise.args, 'o').flatMap(slotsOf) : [];
    const has = (slot: number): boolean => occursIn(name, bindings[slot] ? [bindings[slot]] : []);
    if (
      novelty === 'escaped' &&
      premise &&
      written.some((slot) => has(slot) && isShared(rule, premise, slot))
    )
      return true;
    const own = [...rule.names.apart, ...rule.fresh.filter((slot) => !written.includes(slot))];
    return (
      !earlier.includes('escaped') &&
      !occursIn(name, this.inputs) &&
      !own.some((slot) => namesOfValue(bindings[slot]).some((other) => equal(other, name)))
    );
  }
}

/**
 * A binder that a premise matches is named apart from all names so far. That can lose an answer if
 * one of those may be any name, and the premise has it in the binder's scope.
 */
export function mayCaptureOpenName(premise: Premise, { bindings, made = [] }: Branch): boolean {
  const open = made.filter(({ novelty }) => novelty === 'any');
  if (open.length === 0 || isNegative(premise)) return false;
  const isUnnamed = (source: Pattern): boolean => slotsOf(source).some((slot) => !bindings[slot]);
  const scopes = subpatterns(partsAt(premise.judgment, premise.args, 'o')).flatMap((part) => {
    if (part.kind === 'plug') return isUnnamed(part.context) ? [part.filler] : [];
    const binds = part.kind === 'node' && part.op.binders.some((i) => isUnnamed(part.args[i]));
    return binds ? [part.args[part.op.scope]] : [];
  });
  const values = scopes.flatMap(slotsOf).flatMap((slot) => bindings[slot] ?? []);
  return open.some(({ name }) => occursIn(name, values));
}

/**
 * A given binder that a premise matches gets a name in use, or else one new name. Any other would
 * do as well, so answers may be lost.
 */
export function namesGivenBinder(
  rule: CompiledRule,
  premise: Premise,
  { bindings }: Branch,
): boolean {
  const { givenInInstance } = rule.names;
  if (givenInInstance.length === 0 || isNegative(premise)) return false;
  const outputs = partsAt(premise.judgment, premise.args, 'o');
  return givenInInstance.some(
    (slot) =>
      !bindings[slot] &&
      outputs.flatMap(slotsOf).includes(slot) &&
      !writtenIn(outputs).includes(slot),
  );
}

/** Whether an input of the conclusion, or an output of another premise, has this metavariable too. */
function isShared(
  { judgment, conclusion, premises }: CompiledRule,
  premise: Premise,
  slot: number,
): boolean {
  const others = premises.filter(
    (each) => hasSubtrees(each) && (each.place !== premise.place || each.kind !== 'holds'),
  );
  return [
    ...partsAt(judgment, conclusion, 'i'),
    ...others.flatMap((each) => partsAt(each.judgment, each.args, 'o')),
  ].some((arg) => slotsOf(arg).includes(slot));
}
