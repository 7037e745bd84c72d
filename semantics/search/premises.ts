import type { Derivation } from '../kernel/derivation';
import { candidates, labelSetsIn } from '../kernel/plain/generate';
import {
  planKey,
  type Answer,
  type Asking,
  type Attempt,
  type Goal,
  type Plan,
} from '../kernel/plain/goals';
import { FAMILY } from '../kernel/rules/build';
import { premiseAt, type CompiledRule, type Premise } from '../kernel/rules/compile';
import { meetCondition } from '../kernel/rules/conditions';
import type { Equation } from '../kernel/rules/match';
import type { Bindings } from '../kernel/rules/pattern';
import type { Step } from '../kernel/rules/premise-order';
import { mapEntries, mentions } from '../kernel/terms/collections';
import { nodes } from '../kernel/terms/name-map';
import { freshName } from '../kernel/terms/substitution';
import { leaf, node, UNKNOWN, type Term } from '../kernel/terms/term';
import { Marks } from './marks';
import type { Prover } from './prover';
import { Splitter } from './split';

/** One way in which a rule has held so far. `trees` has the derivations of each premise. */
export interface Branch {
  readonly bindings: Bindings;
  readonly trees: readonly (readonly Derivation[])[];
  /** The rule by which a premise computed a term: the step inside a context, say. */
  readonly inner?: CompiledRule;
}

/** Fresh labels start with this; no label in a program can. */
export const FRESH_LABEL = '?';

/** One application of a rule, which remembers where it last went wrong. */
interface Application {
  readonly rule: CompiledRule;
  readonly plan: Plan | undefined;
  progress: number;
  attempt?: Attempt;
}

interface Answered {
  readonly answers: readonly (Pick<Answer, 'args'> & Partial<Answer>)[];
  readonly failure?: Attempt['cause'];
}

const NO_TABLES = new Map<string, Map<string, Term>>();

/** Runs the premises of a rule, in the order that the scheduler found. */
export class PremiseRunner {
  /** Names that a fresh name must avoid, beyond those in the goal. */
  inUse: (name: string) => boolean = () => false;
  private labels = 0;
  private readonly splitter: Splitter;
  private readonly members = new Map<string, Term[]>();
  /** What is known of the parts of maps. */
  private readonly marks = new Marks();

  constructor(private readonly prover: Prover) {
    this.splitter = new Splitter(this.marks, (judgment, args) => prover.holds(judgment, args));
  }

  *runSteps(
    rule: CompiledRule,
    steps: readonly Step[],
    start: Branch[],
    inputs: readonly Term[],
    plan?: Plan,
  ): Asking<{ branches: Branch[]; attempt: Attempt | undefined }> {
    const application: Application = { rule, plan, progress: 0, attempt: undefined };
    let branches = start;
    for (const step of steps) {
      let next: Branch[] = [];
      for (const branch of branches) {
        let found: Goal | Branch[];
        if (step.kind !== 'premise')
          found =
            step.kind === 'fresh'
              ? [this.fresh(rule, step.slot, branch, inputs)]
              : this.generate(rule, step.slot, branch);
        else if (step.premise.kind !== 'holds')
          found = yield* this.premise(application, step.premise, step.mode, branch);
        else {
          // The common case, without a generator of its own.
          found = this.pose(application, step.premise, step.mode, branch);
          if (!Array.isArray(found))
            found = this.accept(application, step.premise, step.mode, branch, yield found);
        }
        if (branches.length === 1) next = found;
        else next.push(...found);
      }
      branches = next;
      if (branches.length === 0) break;
      application.progress++;
    }
    return { branches, attempt: branches.length > 0 ? undefined : application.attempt };
  }

  private fail(
    application: Application,
    premise: Premise,
    { bindings, trees }: Branch,
    details: Partial<Attempt> = {},
  ): Branch[] {
    const { rule, progress } = application;
    const { cause, derived, entry } = details;
    application.attempt = {
      rule,
      progress,
      premise,
      bindings,
      proved: trees.length > 0 ? trees.flat() : [],
      cause,
      derived,
      entry,
    };
    return [];
  }

  private premise(
    application: Application,
    premise: Premise,
    mode: string,
    branch: Branch,
  ): Asking<Branch[]> {
    switch (premise.kind) {
      case 'fails':
        return this.fails(application, premise, mode, branch);
      case 'entries':
        return this.forEntries(application, premise, mode, branch);
      default:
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
    const { calculus, options } = this.prover;
    const { judgment } = premise;
    const { bindings } = branch;
    if (judgment.data.builtin) {
      const met = meetCondition(
        premise,
        bindings,
        calculus.builder,
        this.prover.matcherFor(application.rule),
        options.tables ?? NO_TABLES,
      );
      return met.length > 0
        ? met.map((each) => ({ bindings: each, trees: branch.trees, inner: branch.inner }))
        : this.fail(application, premise, branch);
    }

    const args: Term[] = [];
    for (let i = 0; i < mode.length; i++) {
      const arg =
        mode[i] === 'i' || judgment.data.guided
          ? calculus.builder.build(premise.args[i], bindings, undefined, mode[i] === 'o')
          : UNKNOWN;
      if (arg === undefined) return this.fail(application, premise, branch);
      args.push(arg);
    }
    if (judgment.data.splits && mode.includes('o') && application.rule.judgment !== judgment) {
      const split = this.splitter.split(application.rule, premise, args[0], bindings);
      if ('entry' in split) return this.fail(application, premise, branch, { entry: split.entry });
      const whole = [args[0], ...split.halves];
      return options.trees
        ? { judgment, mode: 'iii', args: whole, plan: undefined, rules: undefined }
        : this.accept(application, premise, mode, branch, { answers: [{ args: whole }] });
    }
    const plan = judgment.data.subsumption
      ? application.plan?.premises.get(planKey(premise, label))
      : undefined;
    // Inference leaves no plan where no rule fits the subject.
    return {
      judgment,
      mode,
      args,
      plan,
      rules: judgment.data.subsumption && !plan ? [] : undefined,
    };
  }

  /** Matches a premise's outputs against the answers to its goal. */
  private accept(
    application: Application,
    premise: Premise,
    mode: string,
    branch: Branch,
    { answers, failure }: Answered,
  ): Branch[] {
    if (answers.length === 0) return this.fail(application, premise, branch, { cause: failure });
    if (!mode.includes('o') && answers[0].tree === undefined) return [branch];
    const { slots } = premise.judgment.form;
    const next: Branch[] = [];
    for (const answer of answers) {
      const equations: Equation[] = [];
      for (let i = 0; i < mode.length; i++)
        if (mode[i] === 'o') equations.push([premise.args[i], answer.args[i]]);
      const inner =
        equations.length > 0 && slots[0].sort === slots[1].sort && answer.args[0].id === 0
          ? answer.rule
          : branch.inner;
      let { trees } = branch;
      if (answer.tree) {
        const grown = Array.from(application.rule.premises, (_, index) => trees[index] ?? []);
        trees = grown.with(premise.index, [...grown[premise.index], answer.tree]);
      }
      for (const bindings of this.prover
        .matcherFor(application.rule)
        .solutions(equations, branch.bindings))
        next.push({ bindings, trees, inner });
    }
    return next.length > 0
      ? next
      : this.fail(application, premise, branch, {
          derived: node(premise.judgment.op, answers[0].args),
        });
  }

  private *fails(
    application: Application,
    premise: Premise,
    mode: string,
    branch: Branch,
  ): Asking<Branch[]> {
    const found = yield* this.holds({ ...application }, premise, mode, branch);
    return found.length === 0 ? [branch] : this.fail(application, premise, branch);
  }

  private *forLabels(
    application: Application,
    premise: Premise,
    mode: string,
    start: Branch,
  ): Asking<Branch[]> {
    const [, labels, result] = premise.over;
    const all = this.prover.calculus.builder.build(labels, start.bindings);
    if (all === undefined) return this.fail(application, premise, start);
    const kept: Term[] = [];
    let branches = [start];
    for (const label of all.args) {
      const next: Branch[] = [];
      for (const branch of branches)
        next.push(
          ...(yield* this.holds(application, premiseAt(premise, label), mode, branch, label)),
        );
      if (next.length > 0) kept.push(label);
      if (next.length > 0 || premise.kind === 'each') branches = next;
    }
    if (premise.kind === 'each') return branches;
    const matcher = this.prover.matcherFor(application.rule);
    return branches.flatMap(({ bindings, trees }) =>
      matcher
        .solutions([[result, node(all.op, kept)]], bindings)
        .map((each) => ({ bindings: each, trees })),
    );
  }

  /** Without trees, parts of a map that met this premise before are skipped. */
  private *forEntries(
    application: Application,
    premise: Premise,
    mode: string,
    start: Branch,
  ): Asking<Branch[]> {
    const [key, value, source] = premise.over;
    const map = start.bindings[source.slot];
    if (map?.kind !== 'map') return this.fail(application, premise, start);
    const bit = this.prover.options.trees ? undefined : this.markFor(premise, start.bindings);
    const unseen = nodes(
      map.entries,
      (part) => bit !== undefined && this.marks.get(part, bit) === true,
    );
    const plain: Premise = { ...premise, kind: 'holds' };
    // Entries with one value are alike, unless the premise is about their names.
    const seen =
      bit === undefined || premise.args.some(({ slot }) => slot === key.slot)
        ? undefined
        : new Set<Term>();
    let { trees } = start;
    for (const entry of bit === undefined ? mapEntries(map) : unseen.map((each) => each.value)) {
      if (seen?.has(entry.value)) continue;
      seen?.add(entry.value);
      const found = yield* this.holds(application, plain, mode, {
        bindings: start.bindings.with(key.slot, entry.name).with(value.slot, entry.value),
        trees,
      });
      if (found.length === 0)
        return this.fail(application, premise, start, {
          ...application.attempt,
          entry: { ...entry, uses: [] },
        });
      trees = found[0].trees;
    }
    if (bit !== undefined) for (const part of unseen) this.marks.set(part, bit, true);
    return [{ bindings: start.bindings, trees }];
  }

  /** The mark for what a premise asks of every entry, if its other arguments are interned. */
  private markFor({ judgment, args, over }: Premise, bindings: Bindings): number | undefined {
    const ids = args.map(({ kind, slot, term }) =>
      slot === over[0].slot
        ? 'key'
        : slot === over[1].slot
          ? 'value'
          : ((kind === 'meta' ? bindings[slot] : term)?.id ?? 0),
    );
    return ids.includes(0) ? undefined : this.marks.bitOf(`${judgment.name} ${ids.join()}`);
  }

  private fresh(
    rule: CompiledRule,
    slot: number,
    { bindings, trees }: Branch,
    inputs: readonly Term[],
  ): Branch {
    const { name, sort, range } = rule.metavariables[slot];
    const taken = (text: string): boolean =>
      this.inUse(text) ||
      inputs.some((input) => mentions(input, text)) ||
      bindings.some((value) => value?.kind === 'name' && value.text === text);
    const create = (): Term =>
      leaf(
        sort.op,
        sort.op.kind === 'name'
          ? freshName(name.replace(/_$/, ''), taken)
          : FRESH_LABEL + String(++this.labels),
      );
    const labels = range && this.prover.calculus.builder.build(range, bindings)?.args;
    return {
      bindings: bindings.with(
        slot,
        labels ? node(FAMILY, labels.map(create), undefined, labels) : create(),
      ),
      trees,
    };
  }

  /** Starts the numbering of fresh labels again. */
  resetLabels(): void {
    this.labels = 0;
  }

  private generate(rule: CompiledRule, slot: number, { bindings, trees }: Branch): Branch[] {
    const { termClass } = rule.metavariables[slot].pattern;
    if (termClass === undefined) return [];
    const labelSets = labelSetsIn(bindings);
    const key = `${termClass.judgment} ${labelSets.map((labels) => labels.map((label) => label.id).join()).join(' ')}`;
    let members = this.members.get(key);
    if (members === undefined) {
      members = candidates(this.prover.calculus, termClass, labelSets).filter((term) =>
        this.prover.classes.belongs(termClass, term),
      );
      this.members.set(key, members);
    }
    return members.map((member) => ({ bindings: bindings.with(slot, member), trees }));
  }
}
