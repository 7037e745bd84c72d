// Runs the premises of one rule, in the order that premise-order.ts found for them. A premise can
// hold in several ways, so the state is a list of branches, each with values for the rule's
// metavariables. Each instruction takes every branch to its continuations, of which there may be
// none, and the branches that are left at the end are the ways in which the rule applies.
//
// A built-in condition is decided on the spot. Any other premise becomes a goal, which is yielded
// to the prover, and its outputs are matched against each answer. A premise may also range over a
// set of labels or over the entries of a map. The new names of an answer are respelled for the rule
// that uses it (new-names.ts).
//
// A negated premise is negation as failure. It holds only if its goal has no answer and the search
// for one was complete. If the search was not, the branch is dropped and the `Application` records
// the incompleteness. It also records where the rule last failed, for why-not.ts.
import type { Derivation } from '../core/derivation';
import { present } from '../core/errors';
import { meetCondition } from '../core/rules/conditions';
import type { Equation, Matcher } from '../core/rules/match';
import { type Bindings, withValue } from '../core/rules/pattern';
import {
  type CompiledRule,
  type EntriesPremise,
  type LabelPremise,
  type Premise,
  premiseAt,
  rangeOf,
} from '../core/rules/rule';
import { mapEntries } from '../core/terms/collections';
import { node, type Term, UNKNOWN } from '../core/terms/term';
import { namesStep } from '../language/roles/steps';
import { Coincidence, mayCaptureOpenName, namesGivenBinder } from './coincidence';
import type { Closure } from './congruence/roles';
import {
  type Answer,
  type Applied,
  type Asking,
  type Attempt,
  type Goal,
  goalOf,
  graver,
  type Incompleteness,
  type Plan,
  type Result,
} from './goals';
import type { Instantiator } from './instantiator';
import type { NewName, Spelled } from './new-names';
import type { Instruction, PremiseInstruction } from './premise-order';
import type { Prover } from './prover';

/** One way in which a rule has held so far. `trees` has the derivations of each premise. */
export interface Branch {
  readonly bindings: Bindings;
  readonly trees: readonly (readonly Derivation[])[];
  readonly inner: Applied | undefined;
  /** The new names of its premises. */
  readonly made: readonly NewName[] | undefined;
}

const NO_TREES: Branch['trees'] = [];
const NO_PROBES: Application['probes'] = [];

function sizeOf(terms: readonly Term[]): number {
  let size = 0;
  for (const term of terms) size += term.size;
  return size;
}

export function branchOf(bindings: Bindings): Branch {
  return { bindings, trees: NO_TREES, inner: undefined, made: undefined };
}

/** One application of a rule, with where it last went wrong and what it may have missed. */
export class Application {
  progress = 0;
  attempt: Attempt | undefined = undefined;
  incompleteness: Incompleteness | undefined = undefined;
  /** Set if the rule lifts a closed judgment. Its premise need not rearrange, since the whole term is. */
  lifts: Closure | undefined = undefined;
  /** Values with labels that nothing at hand suggested, which were tried for a slot. */
  probes: readonly (readonly [slot: number, values: readonly Term[]])[] = NO_PROBES;

  /** Whether `inputs` are the arguments of the rule's judgment, with `_` for those not known. */
  isGoal = false;
  /** Only subtrees share their new names. Of the others, a claim is tried with every spelling. */
  premisesAre: 'subtrees' | 'hypotheses' | 'claims' = 'subtrees';

  /** A fresh name is none of those in `inputs`. */
  constructor(
    readonly rule: CompiledRule,
    readonly inputs: readonly Term[],
    readonly plan?: Plan,
  ) {}

  fail(
    premise: Premise,
    { bindings, trees }: Branch,
    { cause, derived, entry }: Partial<Attempt> = {},
  ): Branch[] {
    const { rule, progress } = this;
    const proved = trees.length > 0 ? trees.flat() : [];
    this.attempt = { rule, progress, premise, bindings, proved, cause, derived, entry };
    return [];
  }

  /** A rule that holds with one of the `probes` holds in more ways than can be listed. */
  checkProbes(branches: readonly Branch[]): void {
    const { name, metavariables } = this.rule;
    for (const [slot, values] of this.probes)
      if (branches.some(({ bindings }) => values.includes(present(bindings[slot]))))
        this.note({
          kind: 'gap',
          message: `rule ${name} does not fix the labels of ${metavariables[slot].name}, and only some were tried`,
        });
  }

  note(incompleteness: Incompleteness | undefined): void {
    if (incompleteness) this.incompleteness = graver(this.incompleteness, incompleteness);
  }
}

/** What a premise needs to know of a result. */
export interface Met extends Partial<Pick<Result, 'failure' | 'incompleteness'>> {
  readonly answers: readonly (Answer | Spelled)[];
}

export class PremiseRunner<P extends Prover = Prover> {
  /** How many negated premises are being tried, one inside another. */
  negations = 0;

  constructor(
    protected readonly prover: P,
    readonly instantiator: Instantiator,
  ) {}

  *follow(
    application: Application,
    instructions: readonly Instruction[],
    start: Branch[],
  ): Asking<Branch[]> {
    let branches = start;
    for (const instruction of instructions) {
      let next: Branch[] = [];
      for (const branch of branches) {
        let found: Goal | Branch[];
        if (instruction.kind !== 'premise')
          found = this.instantiated(application, instruction, branch);
        else if (instruction.premise.kind !== 'holds')
          found = yield* this.premise(application, instruction, branch);
        else {
          // The common case, without a generator of its own.
          found = this.pose(application, instruction.premise, instruction.mode, branch);
          if (!Array.isArray(found))
            found = this.accept(
              application,
              instruction.premise,
              instruction.mode,
              branch,
              yield found,
            );
        }
        if (branches.length === 1) next = found;
        else for (const each of found) next.push(each);
      }
      branches = next;
      if (branches.length === 0) return branches;
      application.progress++;
    }
    application.attempt = undefined;
    if (application.probes.length > 0) application.checkProbes(branches);
    return branches;
  }

  private instantiated(
    application: Application,
    instruction: Exclude<Instruction, PremiseInstruction>,
    branch: Branch,
  ): Branch[] {
    if (instruction.kind === 'give up') {
      const { name } = application.rule;
      application.note({
        kind: 'gap',
        message: `search cannot run rule ${name}, where ${instruction.error.complaint}`,
      });
      return [];
    }
    const { kind, slot } = instruction;
    const { bindings, made = [] } = branch;
    return this.instantiator[kind](application, slot, branch).map((value, i, all) => ({
      ...branch,
      bindings: withValue(bindings, slot, value),
      // The last of the names is the one not in use, which stands for all the others.
      made:
        kind === 'name' && i === all.length - 1
          ? [...made, { name: value, novelty: 'any' }]
          : branch.made,
    }));
  }

  /** A name that it takes out of a binder is apart from the goal, and from the names that are new. */
  protected matcherFor(application: Application, made: Branch['made']): Matcher {
    const { rule, inputs, isGoal } = application;
    const inUse = made ? [...inputs, ...made.map(({ name }) => name)] : inputs;
    const open = made?.flatMap(({ name, novelty }) => (novelty === 'any' ? name : []));
    return this.prover.matcherFor(rule, inUse, isGoal ? inputs : undefined, open);
  }

  private premise(
    application: Application,
    { premise, mode, open = [] }: PremiseInstruction,
    branch: Branch,
  ): Asking<Branch[]> {
    switch (premise.kind) {
      case 'holds':
        return this.holds(application, premise, mode, branch);
      case 'fails':
        return this.fails(application, premise, mode, branch, open);
      case 'entries':
        return this.forEntries(application, premise, mode, branch);
      case 'each':
      case 'filter':
        return this.forLabels(application, premise, mode, branch);
    }
  }

  private *holds(
    application: Application,
    premise: Premise,
    mode: string,
    branch: Branch,
    label?: Term,
  ): Asking<Branch[]> {
    const goal = this.pose(application, premise, mode, branch, label);
    return Array.isArray(goal) ? goal : this.accept(application, premise, mode, branch, yield goal);
  }

  /** The goal that a premise amounts to, or its outcome if no rule needs asking. */
  private pose(
    application: Application,
    premise: Premise,
    mode: string,
    branch: Branch,
    label?: Term,
  ): Goal | Branch[] {
    const { prover } = this;
    const { builder } = prover.theory;
    const { judgment } = premise;
    const { bindings } = branch;
    if (branch.made && mayCaptureOpenName(premise, branch))
      application.note({
        kind: 'gap',
        message: `rule ${application.rule.name} has a name that may be any, and it was not tried as a bound one`,
      });
    if (namesGivenBinder(application.rule, premise, branch))
      application.note({
        kind: 'gap',
        message: `rule ${application.rule.name} has a binder that may have any name, and only some were tried`,
      });
    if (judgment.data.builtin) {
      const { trees, inner, made } = branch;
      const matcher = this.matcherFor(application, made);
      const met = meetCondition(premise, bindings, builder, matcher, prover.options.tables);
      return met.length > 0
        ? met.map((each) => ({ bindings: each, trees, inner, made }))
        : application.fail(premise, branch);
    }
    const args: Term[] = [];
    for (let i = 0; i < mode.length; i++) {
      const arg =
        mode[i] === 'i' || prover.isGuided(judgment)
          ? builder.build(premise.args[i], bindings, undefined, mode[i] === 'o')
          : UNKNOWN;
      if (arg === undefined) return application.fail(premise, branch);
      args.push(arg);
    }
    return this.goalFor(application, premise, mode, args, branch, label);
  }

  protected goalFor(...[application, { judgment, kind }, mode, args]: Posed): Goal | Branch[] {
    const { lifts, isGoal, inputs } = application;
    const rules = lifts?.judgment === judgment && kind === 'holds' ? lifts.rules : undefined;
    const goal = goalOf(judgment, mode, args, rules);
    goal.isSmaller = isGoal && sizeOf(args) < sizeOf(inputs);
    goal.isDenied = kind === 'fails';
    return goal;
  }

  /** Matches a premise's outputs against the answers to its goal. */
  protected accept(
    application: Application,
    premise: Premise,
    mode: string,
    branch: Branch,
    { answers, failure, incompleteness }: Met,
  ): Branch[] {
    application.note(incompleteness);
    if (answers.length === 0) return application.fail(premise, branch, { cause: failure });
    const mayBeNew = this.instantiator.labels > 0 || answers.some(({ made }) => made);
    const { trees: wantsTrees } = this.prover.options;
    if (!mode.includes('o') && !wantsTrees && !application.lifts && !answers[0].made)
      return [branch];
    const coincidence = mayBeNew && new Coincidence(this.prover, application, branch);
    const next: Branch[] = [];
    for (const answer of coincidence
      ? answers.flatMap((each) => [...coincidence.spellings(premise, mode, each)])
      : answers) {
      const equations: Equation[] = [];
      for (let i = 0; i < mode.length; i++)
        if (mode[i] === 'o') equations.push([premise.args[i], answer.args[i]]);
      let { trees, inner } = branch;
      if ('tree' in answer) {
        const rewrites = equations.length > 0 && namesStep(application.rule, premise);
        if (application.lifts ? application.lifts.judgment === premise.judgment : rewrites)
          inner = answer as Answer;
        if (answer.tree) {
          const grown = Array.from(application.rule.premises, (_, place) => trees[place] ?? []);
          trees = grown.with(premise.place, [...grown[premise.place], answer.tree]);
        }
      }
      const made = answer.made ? [...(branch.made ?? []), ...answer.made] : branch.made;
      for (const bindings of this.matcherFor(application, made).solutions(
        equations,
        branch.bindings,
      ))
        next.push({ bindings, trees, inner, made });
    }
    return next.length > 0
      ? next
      : application.fail(premise, branch, { derived: node(premise.judgment.op, answers[0].args) });
  }

  /** The ways in which a premise holds, or undefined if it may hold in some way that was missed. */
  private *decide(
    application: Application,
    premise: Premise,
    mode: string,
    branch: Branch,
    label?: Term,
  ): Asking<Branch[] | undefined> {
    const trial = new Application(application.rule, application.inputs, application.plan);
    trial.isGoal = application.isGoal;
    trial.premisesAre = premise.kind === 'fails' ? 'hypotheses' : application.premisesAre;
    this.negations++;
    const found = yield* this.holds(trial, premise, mode, branch, label);
    this.negations--;
    if (found.length === 0 || premise.kind !== 'fails') application.note(trial.incompleteness);
    return found.length === 0 && trial.incompleteness ? undefined : found;
  }

  private *fails(
    application: Application,
    premise: Premise,
    mode: string,
    branch: Branch,
    open: readonly Instruction[],
  ): Asking<Branch[]> {
    const listing = new Application(application.rule, application.inputs);
    for (const each of open.length > 0 ? yield* this.follow(listing, open, [branch]) : [branch]) {
      const found = yield* this.decide(application, premise, mode, each);
      if (found?.length !== 0) return application.fail(premise, each);
    }
    return [branch];
  }

  private *forLabels(
    application: Application,
    premise: LabelPremise,
    mode: string,
    start: Branch,
  ): Asking<Branch[]> {
    const all = this.prover.theory.builder.build(premise.labels, start.bindings);
    if (all === undefined) return application.fail(premise, start);
    const kept: Term[] = [];
    let branches = [start];
    for (const label of all.args) {
      const next: Branch[] = [];
      for (const branch of branches) {
        const one = [application, premiseAt(premise, label), mode, branch, label] as const;
        const found = yield* premise.kind === 'each' ? this.holds(...one) : this.decide(...one);
        if (found === undefined) return application.fail(premise, start);
        next.push(...found);
      }
      if (next.length > 0) kept.push(label);
      if (next.length > 0 || premise.kind === 'each') branches = next;
    }
    if (premise.kind === 'each') return branches;
    const matcher = this.matcherFor(application, start.made);
    const met = branches.flatMap((branch) =>
      matcher
        .solutions([[premise.result, node(all.op, kept)]], branch.bindings)
        .map((bindings) => ({ ...branch, bindings })),
    );
    return met.length > 0 ? met : application.fail(premise, start);
  }

  protected *forEntries(
    application: Application,
    premise: EntriesPremise,
    mode: string,
    start: Branch,
    entries = mapEntries(present(start.bindings[premise.map.slot])),
  ): Asking<Branch[]> {
    let branches = [start];
    for (const entry of entries) {
      const next: Branch[] = [];
      for (const branch of branches) {
        const bindings = withValue(branch.bindings, premise.key.slot, entry.name);
        bindings[premise.value.slot] = entry.value;
        next.push(...(yield* this.holds(application, premise, mode, { ...branch, bindings })));
      }
      if (next.length === 0)
        return application.fail(premise, start, {
          ...application.attempt,
          entry: { ...entry, uses: [] },
        });
      branches = next;
    }
    const { local } = rangeOf(premise);
    return branches.map((branch) => ({
      ...branch,
      bindings: branch.bindings.map((value, slot) =>
        local.includes(slot) ? start.bindings[slot] : value,
      ),
    }));
  }
}

/** A premise whose arguments have been built. `label` says which instance of a family it is. */
export type Posed = [
  application: Application,
  premise: Premise,
  mode: string,
  args: Term[],
  branch: Branch,
  label?: Term,
];
