// Compares the engine and its shortcuts with the plain search, and puts every tree through verify.
import type { Derivation } from '../../semantics/core/derivation';
import { InputError, LimitError } from '../../semantics/core/errors';
import type { CompiledRule } from '../../semantics/core/rules/rule';
import { mentions } from '../../semantics/core/terms/collections';
import { node, type Term, UNKNOWN, withArgs } from '../../semantics/core/terms/term';
import { literalKeys } from '../../semantics/engine/congruence/equivalence';
import type { Engine, Solutions } from '../../semantics/engine/engine';
import type { Incompleteness } from '../../semantics/engine/goals';
import { Random } from '../../semantics/explore/random';
import { Execution, type Taken } from '../../semantics/explore/execution';
import { Search, spaceFor } from '../../semantics/explore/search';
import { judgmentsOf, type TransitionSystem } from '../../semantics/explore/space';
import { print } from '../../semantics/language/notation/layout';
import { readJudgment } from '../../semantics/language/notation/read';
import type { Theory } from '../../semantics/language/theory';
import { treeJson } from '../../semantics/render/trees';
import type { TreeReader } from '../../semantics/trees/checker/conclusions';
import { verifyTree } from '../../semantics/trees/checker/trees';
import { TermMaker } from './terms';

/** A calculus with what it takes to ask it questions. */
export interface Contestant {
  readonly name: string;
  readonly theory: Theory;
  readonly system: TransitionSystem;
  readonly engine: (plain: boolean) => Engine;
  /** Gives a judgment that has been read its final form. */
  readonly complete: TreeReader['complete'];
  /** Rules to ask about more often than the others. */
  readonly suspects?: readonly string[];
  /** Further goals and states, such as those of well-typed programs. */
  readonly extra?: (random: Random) => { goals: Term[]; states: Term[] };
}

export class Tally {
  derive = 0;
  derivable = 0;
  step = 0;
  successors = 0;
  run = 0;
  runSteps = 0;
  explore = 0;
  states = 0;
  trees = 0;
  /** Questions that one of the two could not finish, or whose search was incomplete. */
  undecided = 0;
  disagreements: string[] = [];
}

const GOALS = 20_000;
export const ARRANGEMENTS = 4_000;
const MOST_STATES = 25;
const LONGEST_RUN = 30;

class Disagreement extends Error {}

export class Comparison {
  private fast!: Engine;
  private plain!: Engine;

  constructor(
    private readonly contestant: Contestant,
    private readonly tally: Tally,
  ) {}

  /** One goal and one state, and in some rounds a deep state or a program. */
  round(seed: number) {
    const { theory, system, suspects = [], extra } = this.contestant;
    const random = new Random(seed);
    const maker = new TermMaker(theory, random);
    const all = theory.rules.map(({ name }) => theory.rule(name)!);
    const pick = (rules: readonly CompiledRule[]) => {
      const suspected = rules.filter(({ name }) => suspects.includes(name));
      return random.pick(suspected.length > 0 && random.chance(70) ? suspected : rules);
    };
    const steps = [...judgmentsOf(system).flatMap((judgment) => theory.rulesOf(judgment))];
    const state = (from: TermMaker, others: number) => {
      const parts = Array.from(
        { length: 1 + others },
        () => from.conclusion(pick(steps))?.[0],
      ).filter((part) => part !== undefined);
      return parts.length > 0 && theory.structured ? from.composed(parts) : parts[0];
    };

    const rule = pick(all);
    const args = maker.conclusion(rule);
    const more = random.chance(30) ? extra?.(random) : undefined;
    for (const goal of [...(args ? [node(rule.judgment.op, args)] : []), ...(more?.goals ?? [])])
      this.ask(seed, 'derive', goal, (read) => this.derive(read, random));
    const deep = random.chance(15)
      ? state(new TermMaker(theory, random, 25 + random.below(30)), 0)
      : undefined;
    for (const term of [
      state(maker, theory.structured ? random.below(2) : 0),
      deep,
      ...(more?.states ?? []),
    ]) {
      if (term === undefined) continue;
      const goal = node(system.step.op, [term, UNKNOWN]);
      this.ask(seed, 'step', goal, ({ args: [read] }) => this.step(read));
      this.ask(seed, 'run', goal, ({ args: [read] }) => this.run(read, seed));
      if (term !== deep) this.ask(seed, 'explore', goal, ({ args: [read] }) => this.explore(read));
    }
  }

  /** The question is asked as its text reads, so that a disagreement can be repeated by hand. */
  private ask(
    seed: number,
    command: 'derive' | 'step' | 'run' | 'explore',
    goal: Term,
    compare: (read: Term) => boolean,
  ) {
    const { name, theory, engine, complete } = this.contestant;
    const { grammar } = theory;
    const text = print(goal);
    [this.fast, this.plain] = [false, true].map(engine);
    for (const { prover, tracer } of [this.fast, this.plain])
      prover.goalBudget = tracer.goalBudget = GOALS;
    let read: Term;
    try {
      read = complete(
        readJudgment(grammar, text, [grammar.judgment(goal.op.name)], { unknowns: true }),
        () => undefined,
      );
    } catch (error) {
      if (error instanceof InputError) return;
      throw error;
    }
    try {
      this.tally[compare(read) ? command : 'undecided']++;
    } catch (error) {
      if (error instanceof LimitError) this.tally.undecided++;
      else
        this.tally.disagreements.push(
          `${name}, seed ${seed}: ${command} ${text}\n  ${error instanceof Disagreement ? error.message : (error as Error).stack}`,
        );
    }
  }

  private derive(given: Term, random: Random): boolean {
    const { data } = this.contestant.theory.grammar.judgment(given.op.name);
    const open = withArgs(
      given,
      given.args.map((arg, i) => (data.modes[0][i] === 'o' ? UNKNOWN : arg)),
    );
    const found = [given, open].flatMap((goal) => this.solve(goal));
    // An answer of either is a goal for both, with nothing left open.
    const answers = found.flatMap(({ answers }) => answers);
    if (answers.length > 0)
      found.push(...this.solve(withArgs(given, random.pick(answers).args), true));
    this.tally.derivable += Number(answers.length > 0);
    return found.every(({ answers, incompleteness }) => answers.length > 0 || !incompleteness);
  }

  private solve(goal: Term, derivable = false): Solutions[] {
    const judgment = this.contestant.theory.grammar.judgment(goal.op.name);
    const both = [this.fast, this.plain].map((engine) => engine.solve(goal, true));
    for (const { answers } of both) for (const { tree } of answers.slice(0, 3)) this.verify(tree!);
    const keyOf = this.keys(both[1].incompleteness);
    const closed = this.plain.prover.isClosed(judgment);
    const outputs = ({ answers }: Solutions) =>
      answers.map(({ args }) =>
        judgment.data.subsumption
          ? ''
          : args
              .map((arg, i) =>
                goal.args[i] !== UNKNOWN ? '' : closed ? keyOf(arg) : this.literal(arg),
              )
              .join(),
      );
    if (
      derivable &&
      both.some(({ answers, incompleteness }) => answers.length === 0 && !incompleteness)
    )
      throw new Disagreement(`an answer is not derivable: ${this.show(goal)}`);
    this.agree(`answers to ${this.show(goal)}`, both, outputs, ({ answers }) =>
      answers.map(({ args }) => withArgs(goal, args)),
    );
    return both;
  }

  private step(term: Term): boolean {
    let decided = true;
    for (const judgment of judgmentsOf(this.contestant.system)) {
      const both = [this.fast, this.plain].map((engine) => engine.consequences(judgment, term));
      const keyOf = this.keys(both[1].incompleteness, term);
      this.agree(
        judgment.name,
        both,
        ({ found }) => found.map(({ outputs }) => outputs.map(keyOf).join()),
        ({ found }) => found.flatMap(({ outputs }) => outputs),
      );
      for (const { found } of both)
        for (const each of found.slice(0, 3)) this.verify(each.derivation());
      this.tally.successors += both[0].found.length;
      decided &&= both.every(({ incompleteness }) => !incompleteness);
    }
    return decided;
  }

  /**
   * Each step of a run is one of the plain search, which has none where the run ends. It is also the
   * one that the seed picks among the steps found afresh, so the run has kept track of them all.
   */
  private run(term: Term, seed: number): boolean {
    const { step } = this.contestant.system;
    const taken: Taken[] = [];
    const execution = new Execution(this.fast, step, term, seed, {
      wantsAll: true,
      observe: (each) => taken.push(each),
    }).advance(LONGEST_RUN);
    const unobserved = new Execution(this.fast, step, term, seed).advance(LONGEST_RUN);
    if (this.literal(unobserved.term) !== this.literal(execution.term))
      throw new Disagreement(`a run that nobody observes comes to ${this.show(unobserved.term)}`);
    const random = new Random(seed);
    let decided = !execution.incompleteness;
    for (const { before, after } of taken) {
      const afresh = this.fast.consequences(step, before()).found;
      const picked = afresh.at(random.peek(afresh.length))?.outputs[0];
      const fastKey = this.keys({ kind: 'gap', message: '' }, before());
      random.advance();
      if (!picked || fastKey(picked) !== fastKey(after()))
        throw new Disagreement(
          `the steps kept for ${this.show(before())} are not those found afresh`,
        );
      const { found, incompleteness } = this.plain.consequences(step, before());
      const keyOf = this.keys(incompleteness, before());
      if (found.some(({ outputs }) => keyOf(outputs[0]) === keyOf(after()))) this.tally.runSteps++;
      else if (incompleteness) decided = false;
      else throw new Disagreement(`only run has ${this.show(before())} --> ${this.show(after())}`);
    }
    const [missed] =
      execution.finished && !execution.incompleteness
        ? this.plain.consequences(step, execution.term).found
        : [];
    if (missed)
      throw new Disagreement(
        `run ends in ${this.show(execution.term)}, where ${missed.rule.name} applies`,
      );
    return decided;
  }

  private explore(term: Term): boolean {
    const isConstant = (name: string) => mentions(term, name);
    const search = (engine: Engine) =>
      new Search(spaceFor(engine, this.contestant.system, term, { isConstant, reduce: false }), {
        maxStates: MOST_STATES,
      }).advance();
    const fast = search(this.fast);
    const plain = fast.shortfall ? undefined : search(this.plain);
    if (plain?.stopped === undefined ? !plain || plain.shortfall : plain.states < MOST_STATES)
      return false;
    const keyOf = this.keys(undefined, term);
    const [ours, theirs] = [fast, plain!].map((each) =>
      JSON.stringify([
        each.states,
        each.transitions,
        each.interleavings(),
        each.errors.length,
        each.finals.map((state) => keyOf(each.visit(state).term())).sort(),
      ]),
    );
    if (ours !== theirs)
      throw new Disagreement(`explore gives ${ours}, and the plain search ${theirs}`);
    this.tally.states += fast.states;
    return true;
  }

  /** What one found, the other has too, unless it says that it may have missed something. */
  private agree<T extends { incompleteness: Incompleteness | undefined }>(
    what: string,
    both: T[],
    keysOf: (result: T) => string[],
    termsOf: (result: T) => Term[],
  ) {
    const keys = both.map(keysOf);
    for (const side of [0, 1]) {
      if (both[side].incompleteness || keys[1 - side].every((key) => keys[side].includes(key)))
        continue;
      const [fast, plain] = both.map(
        (each, i) =>
          `${keys[i].length} [${termsOf(each)
            .map((term) => this.show(term))
            .join('  ;  ')}]`,
      );
      throw new Disagreement(`${what}: the engine has ${fast}, and the plain search ${plain}`);
    }
  }

  /** Congruence is decided by the axioms, unless the plain search cannot tell. */
  private keys(incompleteness: Incompleteness | undefined, source?: Term) {
    const { congruence } = incompleteness ? this.fast : this.plain;
    const options = {
      ignoreOrder: source !== undefined,
      isConstant: source && ((name: string) => mentions(source, name)),
    };
    const keyOf = congruence?.().equivalence.keys(options) ?? literalKeys(options);
    return (term: Term) =>
      term.op.sort === this.contestant.theory.structured?.name ? keyOf(term) : this.literal(term);
  }

  private readonly literal = literalKeys({ ignoreOrder: false });

  private verify(tree: Derivation) {
    const { theory, complete } = this.contestant;
    const topLevel = theory.grammar.sorts.get('TopLevel')?.op;
    const { fault } = verifyTree(
      treeJson(tree, theory.grammar),
      {
        theory,
        complete,
        topLevel,
      },
      this.contestant.engine(false),
    );
    if (fault)
      throw new Disagreement(
        `verify rejects ${fault.rule} at ${fault.conclusion}: ${fault.message}`,
      );
    this.tally.trees++;
  }

  private show(term: Term) {
    return print(term);
  }
}
