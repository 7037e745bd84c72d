// Solves a coinductive judgment, as a greatest fixed point computed with a worklist. That ends if
// only finitely many goals come up, as with cyclic terms, or with `μX. S` and its unfoldings.
//
// Each goal that comes up is assumed to hold, with a variable for each output, and its rules are
// run one level deep: their coinductive premises are answered from the table. If a goal
// fails, the assumption is taken back, and the goals that used it run again. When the worklist is
// empty, the outputs form recursive equations, whose solution is checked against the rules once
// more. Nothing is kept before the end, so no result outlives an assumption that it rests on.
//
// The result is "not known" if the judgment comes back to itself through one that is not
// coinductive, if a rule inspects the output of a recursive premise, if a goal depends on its own
// negation, or if the rules do not determine one output. Only an output of the cyclic sort can be
// solved for, so other goals with outputs go to the prover, and are not known if they come back.
import { type Derivation, repeatRule } from '../core/derivation';
import { LimitError, limits, present } from '../core/errors';
import type { JudgmentInfo } from '../core/grammar';
import { lazy, memoize } from '../core/memoize';
import { type Bindings, slotsOf } from '../core/rules/pattern';
import { type CompiledRule, inputsOf } from '../core/rules/rule';
import { equal } from '../core/terms/equality';
import { RecursiveEquations } from '../core/terms/recursive-equations';
import { isInfinite, isOpen, node, type Term, UNKNOWN } from '../core/terms/term';
import { TermMap } from '../core/terms/term-map';
import type { Theory } from '../language/theory';
import {
  type Answer,
  type Asking,
  type Goal,
  type Incompleteness,
  isSameGoal,
  type Result,
} from './goals';
import type { Prover } from './prover';

/** What the solver needs of the prover: to try the rules of a goal once, and its memo table. */
export interface HostSearch {
  readonly once: (goal: Goal) => Asking<Result>;
  readonly recall: (goal: Goal) => Result | undefined;
  readonly keep: (goal: Goal, result: Result) => void;
  /** The goals that are being solved here already, each for a negated premise of the one before. */
  readonly solving: Goal[];
}

interface Entry {
  readonly goal: Goal;
  /** The goal's arguments, with a variable for each output until the end. */
  args: readonly Term[];
  result: Result | undefined;
  users: readonly Entry[];
  /** The assumptions under which it last ran. */
  assumes: readonly Entry[];
}

/** The goals above a node of a tree, the nearest first. */
interface Ancestors {
  readonly entry: Entry;
  readonly above: Ancestors | undefined;
}

/** Unfolding a graph can take exponentially many nodes. */
const MOST_UNFOLDED = 200_000;
const MOST_GOALS = 300_000;
const NO_BINDINGS: Bindings = [];

export function isCoinductiveGoal(theory: Theory, { judgment, args, rules, mode }: Goal): boolean {
  const { coinductive, onlyOnCycles } = judgment.data;
  if (!coinductive || rules || args.some(isOpen)) return false;
  if (args.some(isInfinite)) return true;
  return !onlyOnCycles && !mode.includes('o') && !componentFor(theory, judgment).obstacle;
}

/** Why a goal that came back to itself outside the table may have answers that were not found. */
export function unsolvedCycle({ judgment }: Goal): Incompleteness | undefined {
  const { coinductive, onlyOnCycles } = judgment.data;
  return coinductive && !onlyOnCycles
    ? gap(
        `the coinductive ${judgment.name} came back to itself with a result unknown, or through a judgment that is not coinductive`,
      )
    : undefined;
}

/** The result of a goal that is taken to hold. */
export function assumed(args: readonly Term[], tree?: Derivation): Result {
  return { answers: [{ args, tree } as Answer], failure: undefined, incompleteness: undefined };
}

/** A short list is copied, since one that is pushed to takes room for seventeen. */
function withItem<T>(list: readonly T[], item: T): readonly T[] {
  if (list.length < 8) return list.concat(item);
  (list as T[]).push(item);
  return list;
}

function hasFailed({ result }: Entry): boolean {
  return result?.answers.length === 0;
}

function gap(message: string): Incompleteness {
  return { kind: 'gap', message };
}

/** The judgments that lead back to this one, and why they cannot be solved together if they cannot. */
function componentOf(
  theory: Theory,
  judgment: JudgmentInfo,
): { members: Set<JudgmentInfo>; obstacle: Incompleteness | undefined } {
  const behind = (start: JudgmentInfo): Set<JudgmentInfo> =>
    new Set(theory.rulesBehind([start]).map((rule) => rule.judgment));
  const members = new Set([
    judgment,
    ...[...behind(judgment)].filter((other) => behind(other).has(judgment)),
  ]);
  const inductive = [...members].find(({ data }) => !data.coinductive);
  if (inductive)
    return {
      members,
      obstacle: gap(
        `${judgment.name} comes back to itself through ${inductive.name}, which is not coinductive`,
      ),
    };
  const looksAtResult = ({ premises, conclusion, judgment: own }: CompiledRule): boolean =>
    premises.some((premise) =>
      premise.args.some((arg, i) => {
        if (!members.has(premise.judgment) || premise.judgment.data.modes[0][i] === 'i')
          return false;
        const elsewhere = [
          ...inputsOf(conclusion, own.data.modes[0]),
          ...premises.flatMap((other) =>
            other === premise ? other.args.toSpliced(i, 1) : other.args,
          ),
        ];
        return (
          (arg.kind !== 'meta' && arg.kind !== 'member') ||
          arg.termClass !== undefined ||
          (!theory.grammar.recursion?.sort.within.has(arg.op.sort) &&
            !theory.grammar.sort(arg.op.sort).data.interned) ||
          elsewhere.flatMap(slotsOf).includes(arg.slot)
        );
      }),
    );
  const rule = [...members].flatMap((member) => theory.rulesOf(member)).find(looksAtResult);
  return {
    members,
    obstacle:
      rule &&
      gap(
        `rule ${rule.name} looks at the result of a premise, which for a cyclic term is not yet known`,
      ),
  };
}

const components = new WeakMap<Theory, Map<JudgmentInfo, ReturnType<typeof componentOf>>>();

function componentFor(theory: Theory, judgment: JudgmentInfo): ReturnType<typeof componentOf> {
  const known = memoize(
    components,
    theory,
    () => new Map<JudgmentInfo, ReturnType<typeof componentOf>>(),
  );
  return memoize(known, judgment, () => componentOf(theory, judgment));
}

class Solver {
  private readonly entries = new TermMap<Entry>();
  private readonly waiting = new Set<Entry>();
  private readonly equations = lazy(
    () => new RecursiveEquations(present(this.prover.theory.grammar.recursion).variable),
  );
  /** What stands for each goal among the premises of a one-level tree. */
  private readonly stubs = new Map<Derivation, Entry>();
  private incompleteness: Incompleteness | undefined;

  constructor(
    private readonly prover: Prover,
    private readonly host: HostSearch,
    private readonly component: ReadonlySet<JudgmentInfo>,
  ) {}

  *solve(goal: Goal): Asking<Result> {
    const root = this.entryFor(goal);
    for (const entry of this.waiting) {
      this.waiting.delete(entry);
      entry.result = yield* this.run(entry);
      if (hasFailed(entry))
        for (const user of entry.users) if (!hasFailed(user)) this.waiting.add(user);
    }
    // A premise that picks labels asks what fails too, so a failure may rest on an assumption that was taken back.
    for (const entry of this.entries.values.filter(
      (each) => hasFailed(each) && each.assumes.some(hasFailed),
    ))
      if ((yield* this.run(entry)).answers.length > 0 || this.waiting.size > 0)
        return this.undecided(goal, 'it depends on its own negation');

    const holding = this.entries.values.filter((entry) => !hasFailed(entry));
    if (!this.close(holding))
      return this.undecided(goal, 'the rules do not say what its result starts with');
    for (const entry of holding.filter(
      ({ goal: { mode } }) => mode.includes('o') || this.prover.options.trees,
    )) {
      const { answers } = (entry.result = yield* this.run(entry, true));
      if (answers.length !== 1 || answers[0].args.some((arg, i) => !equal(arg, entry.args[i])))
        return this.undecided(goal, 'the rules do not give it one result');
    }
    if (this.incompleteness)
      return {
        ...this.resultOf(root),
        incompleteness:
          hasFailed(root) || goal.mode.includes('o') ? this.incompleteness : undefined,
      };
    for (const entry of this.entries.values) this.host.keep(entry.goal, this.resultOf(entry));
    return this.resultOf(root);
  }

  private undecided(goal: Goal, why: string): Result {
    return {
      answers: [],
      failure: { goal, attempt: undefined },
      incompleteness: gap(`${goal.judgment.name} was solved by coinduction, and ${why}`),
    };
  }

  private entryFor(goal: Goal): Entry {
    const statement = node(goal.judgment.op, goal.args);
    const known = this.entries.get(statement);
    if (known) return known;
    if (this.entries.values.length > MOST_GOALS)
      throw new LimitError(
        'endless',
        `the search for a cycle of ${goal.judgment.name} reached its limit of ${MOST_GOALS} goals`,
      );
    const args = goal.args.map((arg, i) =>
      goal.mode[i] === 'o' ? this.equations().variable() : arg,
    );
    const entry = { goal, args, result: undefined, users: [], assumes: [] };
    this.entries.add(statement, entry);
    this.waiting.add(entry);
    return entry;
  }

  /** Runs the rules for one goal. Their coinductive premises are answered from the table. */
  private *run(entry: Entry, isFinal = false): Asking<Result> {
    const { prover, host } = this;
    const task = host.once(entry.goal);
    let assumptions = 0;
    entry.assumes = [];
    let next = task.next();
    while (!next.done) {
      const goal = next.value;
      let result =
        this.component.has(goal.judgment) &&
        !goal.isDenied &&
        isCoinductiveGoal(prover.theory, goal)
          ? host.recall(goal)
          : yield goal;
      if (result === undefined) {
        const used = this.entryFor(goal);
        if (!isFinal) used.users = withItem(used.users, entry);
        if (!isFinal && !hasFailed(used)) entry.assumes = withItem(entry.assumes, used);
        result = hasFailed(used)
          ? present(used.result)
          : assumed(used.args, isFinal ? this.stubFor(used) : undefined);
        // The search must not keep what rests on the table.
        assumptions++;
        prover.unrepeatable++;
      }
      next = task.next(result);
    }
    prover.unrepeatable -= assumptions;
    this.incompleteness ??= next.value.incompleteness;
    // There may be a goal for each pair of subterms, so no more is kept of an answer than is needed.
    const answers = next.value.answers.map((answer) => ({ ...answer, bindings: NO_BINDINGS }));
    return { ...next.value, answers };
  }

  private close(holding: readonly Entry[]): boolean {
    if (holding.every(({ goal }) => !goal.mode.includes('o'))) return true;
    const equations = this.equations();
    for (const { goal, args, result } of holding)
      args.forEach(
        (arg, i) =>
          goal.mode[i] === 'o' && equations.define(arg, present(result).answers[0].args[i]),
      );
    return holding.every((entry) => {
      const args = entry.args.map((arg) => equations.close(arg));
      entry.args = args as Term[];
      return !args.includes(undefined);
    });
  }

  private stubFor(entry: Entry): Derivation {
    const stub = { rule: '', conclusion: UNKNOWN, premises: [] };
    this.stubs.set(stub, entry);
    return stub;
  }

  private resultOf(entry: Entry): Result {
    const result = present(entry.result);
    if (hasFailed(entry) || !this.prover.options.trees) return result;
    return {
      ...result,
      answers: [{ ...result.answers[0], tree: this.unfolded(entry, undefined, { nodes: 0 }) }],
    };
  }

  /** The tree of a goal, made as far as it is looked at. It ends where it comes back to an ancestor. */
  private unfolded(
    entry: Entry,
    ancestors: Ancestors | undefined,
    made: { nodes: number },
  ): Derivation {
    const { rule, conclusion, premises } = present(entry.result?.answers[0].tree);
    let distance = 1;
    for (let at = ancestors; at; at = at.above, distance++)
      if (at.entry === entry) return { rule: repeatRule(distance), conclusion, premises: [] };
    if (++made.nodes > MOST_UNFOLDED || distance > limits.treeDepth)
      throw new LimitError(
        'too-large',
        `the tree for ${entry.goal.judgment.name} is more than ${limits.treeDepth} deep or has more than ${MOST_UNFOLDED} nodes`,
      );
    const below = lazy(() =>
      premises.map((premise) => {
        const inner = this.stubs.get(premise);
        return inner ? this.unfolded(inner, { entry, above: ancestors }, made) : premise;
      }),
    );
    return {
      rule,
      conclusion,
      get premises(): readonly Derivation[] {
        return below();
      },
    };
  }
}

export function* coinduce(prover: Prover, host: HostSearch, goal: Goal): Asking<Result> {
  const { members, obstacle } = componentFor(prover.theory, goal.judgment);
  const failure = { goal, attempt: undefined };
  if (obstacle) return { answers: [], failure, incompleteness: obstacle };
  if (host.solving.some((other) => isSameGoal(other, goal)))
    return {
      answers: [],
      failure,
      incompleteness: gap(`${goal.judgment.name} depends on its own negation`),
    };
  host.solving.push(goal);
  const result = yield* new Solver(prover, host, members).solve(goal);
  host.solving.pop();
  return result;
}
