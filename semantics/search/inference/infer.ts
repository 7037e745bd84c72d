// Constraint-based type inference, for a typing judgment that has a subsumption rule, whose types
// the plain search could only guess. An attempt has four stages:
//
// 1. sketch.ts follows the syntax of the subject, with an unknown for each type that is not given.
// 2. constraints.ts solves for the unknowns, and guesses where the constraints leave a choice.
// 3. plan.ts writes down the rule and the types for each subterm.
// 4. The prover follows that plan and checks every premise, even those that stage 1 ignored.
//
// After a failure, the attempt is made again with other guesses, by chronological backtracking.
// Where types would unfold without end, a last strategy guesses that they are cyclic.
//
// Because of stage 4, a "yes" is right under any rules. A "no" has a precondition: that the type
// which a subterm has without subsumption, its own type, is its best one. No inspection of the
// rules can show that, so `infer` asks `assumesMetatheory`. Where it is not assumed, a second
// strategy allows subsumption at every premise, and says no only if its failure owes nothing to a
// guess. Failing that, the plain search has a try (fallback.ts), and then `infer` throws "not known".
import { type LimitError, present } from '../../core/errors';
import type { JudgmentInfo } from '../../core/grammar';
import { memoize } from '../../core/memoize';
import { isPartial } from '../../core/rules/build';
import { mapEach, mapEntries, partsIn } from '../../core/terms/collections';
import { equal } from '../../core/terms/equality';
import { insert, lookup } from '../../core/terms/name-map';
import { originalName } from '../../core/terms/substitution';
import { isInfinite, subterms, type Term, textOf, UNKNOWN } from '../../core/terms/term';
import { trampoline } from '../../core/trampoline';
import { labelApartFrom } from '../../engine/generate';
import {
  type Failure,
  type Incompleteness,
  type Goal,
  goalOf,
  notKnown,
  type Result,
} from '../../engine/goals';
import type { Prover } from '../../engine/prover';
import { chainOf } from '../../engine/why-not';
import type { FastProver } from '../prover';
import { Constraints, type Guesses } from './constraints';
import type { Scope } from './deferred';
import { byPlainSearch } from './fallback';
import { Planner } from './plan';
import { lacksHint, type SettledSketches, Sketcher, type Use } from './sketch';
import { changesMoreThanType, subsumesOnce } from './subsumption';
import {
  deref,
  isSettled,
  type Open,
  opsIn,
  TypeUnifier,
  type Unknown,
  Unsolved,
} from './unknowns';

/** `environment ⊢ subject : type`, or the same without a type. */
export interface TypingGoal {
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

/**
 * `eager` gives each subterm its own type where it can, and `wary` allows subsumption everywhere.
 * `hasty` is `eager` with little fuel, and `equating` also guesses that an unknown equals its bound.
 */
type Strategy = 'eager' | 'wary' | 'hasty' | 'equating';

/** How many different sequences of guesses are tried before asking for a hint. */
const MOST_ATTEMPTS = 40;

const settledSketches = new WeakMap<Prover, SettledSketches>();

/** Throws if it cannot tell. */
export function infer(
  prover: FastProver,
  environment: Term,
  typings: readonly TypingGoal[],
): Inferred {
  const doubts: LimitError[] = [];
  const attempts = (strategy: Strategy): Attempts =>
    everyGuess(prover, environment, typings, strategy, doubts);
  // Among cyclic types a regress is likely, so it is cut short and a cycle is guessed before more fuel is spent.
  if (hasCycles(environment, typings))
    for (const strategy of ['hasty', 'equating'] as const) {
      const { inferred } = attempts(strategy);
      if (inferred && isSuccess(inferred)) return inferred;
    }
  const eager = attempts('eager');
  if (eager.inferred && isSuccess(eager.inferred)) return eager.inferred;
  if (
    eager.inferred &&
    eager.exhausted &&
    doubts.length === 0 &&
    typings.every(({ judgment }) => prover.assumesMetatheory(judgment))
  )
    return eager.inferred;
  const wary = typings.every(({ judgment }) => prover.assumesMetatheory(judgment))
    ? undefined
    : attempts('wary');
  if (wary?.inferred && isSuccess(wary.inferred)) return wary.inferred;
  const refuted = wary?.certain ? (eager.inferred ?? wary.inferred) : undefined;
  if (refuted) return refuted;
  const cyclic = prover.theory.grammar.recursion && attempts('equating').inferred;
  if (cyclic && isSuccess(cyclic)) return cyclic;
  const plain = wary && byPlainSearch(prover, environment, typings, eager.inferred);
  if (plain) return plain;
  throw doubts.at(0) ?? undecided(typings, eager.exhausted);
}

/** A typing that is a premise of some other judgment. Of the types of its subject it gives one. */
export function inferPremise(prover: FastProver, { judgment, args }: Goal): Result {
  const open = args.length > 2 && isPartial(args[2]);
  const [result] = infer(prover, args[0], [
    { judgment, subject: args[1], type: open ? UNKNOWN : args.at(2) },
  ]).results;
  const message = `a premise of ${judgment.name} was met with one type, and its subject may have others`;
  return open && result.answers.length > 0
    ? { ...result, incompleteness: { kind: 'gap', message } }
    : result;
}

function hasCycles(environment: Term, typings: readonly TypingGoal[]): boolean {
  for (const root of [environment, ...typings.map(({ subject }) => subject)])
    for (const part of subterms(root)) if (isInfinite(part)) return true;
  return false;
}

function isSuccess({ results }: Inferred): boolean {
  return results.every(({ answers }) => answers.length > 0);
}

interface Attempts {
  /** The first that succeeded, or else the first. */
  readonly inferred: Inferred | undefined;
  /** Every guess that could matter was tried. */
  readonly exhausted: boolean;
  /** The failure owes nothing to any guess. */
  readonly certain: boolean;
}

/** `doubts` gets the reason for each attempt that the prover could neither confirm nor refute. */
function everyGuess(
  prover: FastProver,
  environment: Term,
  typings: readonly TypingGoal[],
  strategy: Strategy,
  doubts: LimitError[],
): Attempts {
  let choices: number[] = [];
  let first: Inferred | undefined;
  for (let attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
    const inference = new Inference(prover, choices, environment, typings, strategy);
    const inferred = inference.run();
    if (inferred === undefined) break;
    if (isSuccess(inferred)) return { inferred, exhausted: false, certain: false };
    first ??= inferred;
    if (inference.doubt) doubts.push(inference.doubt);
    if (strategy === 'wary' && attempt === 0 && inference.failsAnyway(inferred))
      return { inferred, exhausted: true, certain: true };
    const revisable = inference.revisableGuesses();
    // Like an odometer: the last guess that has an alternative moves on.
    const last = revisable.findLastIndex(([choice, count]) => choice + 1 < count);
    if (last < 0)
      return {
        inferred: first,
        exhausted: !(inference.usedDefault && (revisable.length > 0 || inference.conflicted)),
        certain: false,
      };
    choices = [...revisable.slice(0, last).map(([choice]) => choice), revisable[last][0] + 1];
  }
  return { inferred: first, exhausted: false, certain: false };
}

function undecided(typings: readonly TypingGoal[], exhausted: boolean): LimitError {
  const site = typings.flatMap(({ subject }) => [...subterms(subject)]).find(lacksHint);
  const name = site?.op.binders.map((position) => `\`${textOf(site.args[position])}\``).at(0);
  const incompleteness: Incompleteness =
    exhausted || site === undefined
      ? {
          kind: 'guess',
          message:
            'there is no typing in which each subterm keeps its own type, but under these rules there may be another',
        }
      : {
          kind: 'guess',
          message: 'a hint is missing',
          remedy: `give the type of ${name ?? 'this term'}`,
        };
  return notKnown(incompleteness, (exhausted ? undefined : site?.span) ?? typings[0].subject.span);
}

/** The start of a chain of failures, up to a judgment in which a guessed type may have picked the rule. */
function beforeAnyChoice(chain: readonly Failure[]): Failure[] {
  const end = chain.findIndex(
    ({ goal: { judgment }, attempt }) =>
      !judgment.data.subsumption && attempt?.premise?.kind !== 'entries',
  );
  return chain.slice(0, end < 0 ? undefined : end);
}

/** One attempt, which makes the given choices and then the first of each. */
class Inference implements Guesses {
  usedDefault = false;
  doubt: LimitError | undefined;
  private readonly eager: boolean;
  private readonly unifier: TypeUnifier;
  private readonly constraints: Constraints;
  private readonly sketcher: Sketcher;
  private readonly settled: SettledSketches | undefined;
  private readonly made: [choice: number, count: number][] = [];
  private readonly defaulted = new Set<Term>();
  /** How things stood at the first guess: the bound names whose types were still open. */
  private beforeGuessing: { conflicted: boolean; open: Set<string> } | undefined;
  private label: Term | undefined;

  constructor(
    private readonly prover: FastProver,
    private readonly choices: number[],
    private readonly environment: Term,
    private readonly typings: readonly TypingGoal[],
    strategy: Strategy,
  ) {
    this.eager = strategy !== 'wary';
    const equates = strategy === 'equating';
    const keeps = this.eager && !equates && prover.options.memoized !== undefined;
    this.settled = keeps ? memoize(settledSketches, prover, () => new WeakMap()) : undefined;
    const size = typings.reduce((total, { subject }) => total + subject.size, 0);
    this.unifier = new TypeUnifier(
      prover.theory.grammar,
      strategy === 'hasty' ? 2000 + 100 * size : 100_000 + Math.min(size * size * 20, 20_000_000),
    );
    this.constraints = new Constraints(prover, this.unifier, this, equates);
    this.sketcher = new Sketcher(prover, this.unifier, this.constraints, this, {
      eager: this.eager,
      settled: this.settled,
    });
  }

  get conflicted(): boolean {
    return this.unifier.conflicted;
  }

  /** The guesses made before the first conflict; none if the solution has no conflict. */
  revisableGuesses(): [number, number][] {
    return this.conflicted || this.sketcher.overlapped || !this.eager ? this.made : [];
  }

  /** Whether the failure would be the same after any guesses. */
  failsAnyway({ results }: Inferred): boolean {
    const { beforeGuessing, sketcher, prover, typings } = this;
    const rules = prover.theory.rulesBehind(typings.map(({ judgment }) => judgment));
    if (rules.some(changesMoreThanType)) return false;
    if (sketcher.hopeless) return true;
    const behind = rules.map(({ judgment }) => judgment);
    const compared = opsIn(this.constraints.related);
    if (
      ![...new Set(behind)].every(
        (judgment) => !judgment.data.subsumption || subsumesOnce(prover, judgment, compared),
      )
    )
      return false;
    if (beforeGuessing?.conflicted ?? this.conflicted) return true;
    if (this.doubt) return false;
    if (beforeGuessing === undefined) return true;
    const entries = results
      .map(({ failure }) => (failure ? chainOf(failure) : []))
      .flatMap(beforeAnyChoice)
      .flatMap(({ attempt }) => attempt?.entry ?? []);
    return (
      !sketcher.overlapped &&
      entries.some(({ name }) => !beforeGuessing.open.has(originalName(name)))
    );
  }

  choose(count: number): number {
    this.settle();
    if (this.conflicted) return 0;
    const choice = this.choices.at(this.made.length) ?? 0;
    this.made.push([choice, count]);
    return choice;
  }

  settle(unknown?: Unknown): void {
    const open =
      this.beforeGuessing || this.eager
        ? []
        : this.sketcher.bound.filter(([, type]) => !isSettled(type));
    this.beforeGuessing ??= {
      conflicted: this.conflicted,
      open: new Set(open.map(([name]) => originalName(name))),
    };
    if (unknown === undefined) return;
    this.usedDefault ||= !this.conflicted;
    for (const [subterm, type] of this.sketcher.unhinted)
      if (deref(type) === unknown) this.defaulted.add(subterm);
  }

  freshLabel(): Term {
    this.usedDefault ||= !this.conflicted;
    const given = [
      this.environment,
      ...this.typings.flatMap(({ subject, type = UNKNOWN }) => [subject, type]),
    ];
    return (this.label ??= labelApartFrom(this.prover.theory.grammar, partsIn(given)));
  }

  /** Undefined if the constraints cannot be solved. */
  run(): Inferred | undefined {
    const { unifier, prover, sketcher } = this;
    const { grammar } = prover.theory;
    const valueSort = grammar.sort(present(grammar.sort(this.environment.op.sort).data.map).of);
    let scope: Scope = null;
    for (const { name, value } of mapEntries(this.environment)) {
      const type = value === UNKNOWN ? unifier.unknown(valueSort) : value;
      scope = insert(scope, textOf(name), { name, type });
      sketcher.bound.push([name, type]);
    }
    const typeOf = (name: Term): Open => present(lookup(scope, textOf(name))).type;
    try {
      const uses = this.typings.map(({ judgment, subject, type }): Use => {
        const sketch = trampoline(sketcher.visit(judgment, scope, subject));
        const wanted = type?.kind === 'name' ? typeOf(type) : type === UNKNOWN ? undefined : type;
        if (wanted) sketcher.subsume(judgment, sketch, wanted);
        return { sketch, wanted };
      });
      this.constraints.finish();
      const environment = mapEach(this.environment, ({ name }) => [
        name,
        unifier.resolve(typeOf(name)) ?? UNKNOWN,
      ]);
      const planner = new Planner(
        prover,
        unifier,
        this.conflicted || sketcher.overlapped ? undefined : this.settled,
      );
      return {
        results: this.typings.map((typing, i) =>
          this.follow(planner, environment, typing, uses[i]),
        ),
        environment,
        defaulted: sketcher.unhinted
          .map(([subterm]) => subterm)
          .filter((subterm) => this.defaulted.has(subterm)),
      };
    } catch (error) {
      if (error instanceof Unsolved) return undefined;
      throw error;
    }
  }

  private follow(
    planner: Planner,
    environment: Term,
    { judgment, subject }: TypingGoal,
    use: Use,
  ): Result {
    const plan = trampoline(planner.plan(judgment, use));
    const args = [environment, subject, UNKNOWN].slice(0, judgment.form.slots.length);
    const goal = goalOf(judgment, judgment.data.modes[0], args, plan ? undefined : [], plan);
    const result = this.prover.solve(goal);
    const wanted = use.wanted && this.unifier.resolve(use.wanted);
    const answers = result.answers.filter(
      (answer) => !use.wanted || (wanted && equal(answer.args[2], wanted)),
    );
    if (answers.length > 0) return { answers, failure: undefined, incompleteness: undefined };
    if (result.incompleteness) this.doubt ??= notKnown(result.incompleteness, subject.span);
    return {
      answers,
      failure: result.failure ?? { goal, attempt: undefined },
      incompleteness: undefined,
    };
  }
}
