// Grows a random derivation from its root, so that the inputs drawn for a statement tend to meet
// its hypotheses. Asked for `Γ ⊢ e : T` with all three open, it proposes a well-typed term.
//
// This is resolution as in Prolog, with the rules in a weighted random order. A goal is unified
// with the conclusion of a rule (instance.ts), and the premises become goals in turn. If one fails,
// the next rule is tried, but a premise that has succeeded is never solved a second way. A size is
// shared out among the premises. Once it is used up, the rules that end soonest come first, and
// bounds on the depth and on the number of tries make every attempt end.
//
// A premise whose inputs are all known is left to the prover. What unification cannot solve, such as a
// substitution, a comparison or a negation, waits until enough is known (computed.ts,
// side-conditions.ts), and may then make its rule try again. Even so the result is only a proposal: the
// engine checks each hypothesis afterwards.
import { checkpoint } from '../../core/checkpoint';
import type { JudgmentInfo } from '../../core/grammar';
import { memoize } from '../../core/memoize';
import { admitsOp, type Pattern, slotOf, slotsOf, subpatterns } from '../../core/rules/pattern';
import {
  type CompiledRule,
  inputsOf,
  patternsOf,
  type Premise,
  premiseAt,
} from '../../core/rules/rule';
import type { Prover } from '../../engine/prover';
import { Random } from '../../explore/random';
import { claimOf } from '../../language/rules/run-premises';
import type { Theory } from '../../language/theory';
import { RuleSketch, type SketchTools } from './instance';
import { instanceOfScheme, type Scheme, schemesOf } from './schemes';
import { SideConditions } from './side-conditions';
import { holesIn, resolved, type Sketch, sketchOf, Unifier } from './sketch';
import type { TermSource } from './terms';

/** How many rules one derivation may try, and how far it may grow past its size in order to end. */
const MOST_TRIES = 600;
const OVERRUN = 6;
const [TRIES_TO_END, TRIES_PER_SIZE] = [25, 15];
/** How often a rule that computes is tried again on one goal, and how many values are guessed for a condition. */
const [RETRIES, GUESSES] = [4, 6];

/** Each derivation favours rules of its own, so that rare combinations come up. */
const WEIGHTS = [1, 3, 3, 3, 12];

function subgoalsOf({ premises }: CompiledRule): Premise[] {
  return premises.filter(({ kind, judgment }) => kind !== 'fails' && !judgment.data.builtin);
}

function isCall({ source }: Premise): boolean {
  return typeof source !== 'string';
}

/** What the order of the rules goes by. */
interface Traits {
  /** What it adds to a derivation: its recursive premises, and more if they have new metavariables. */
  readonly effort: number;
  /** Whether it asks its own judgment about the very inputs that it was given. */
  readonly goesRound: boolean;
  /** Whether it may fail for what its premises happened to choose, and succeed another time. */
  readonly computes: boolean;
}

const traits = new WeakMap<CompiledRule, Traits>();

function traitsOf(rule: CompiledRule): Traits {
  return memoize(traits, rule, () => {
    const { conclusion, premises, judgment } = rule;
    const own = subgoalsOf(rule).filter((premise) => premise.judgment === judgment);
    const given = conclusion.flatMap(slotsOf);
    const fresh = own.flatMap(({ args }) => args.flatMap(slotsOf));
    const inputs = inputsOf(conclusion, judgment.data.modes[0]).map((arg) => slotOf(arg) ?? -1);
    return {
      effort: own.length + 4 * Number(fresh.some((slot) => !given.includes(slot))),
      goesRound: own.some(({ args }) => inputs.every((slot) => args.map(slotOf).includes(slot))),
      computes:
        own.length > 0 &&
        (premises.some((premise) => isCall(premise) || premise.kind === 'fails') ||
          subpatterns(patternsOf(rule)).some(({ kind }) => kind === 'computed')),
    };
  });
}

/** What the derivations of a hunt share. */
export interface Aids {
  readonly prover: Prover;
  readonly schemes: Map<JudgmentInfo, Scheme[] | undefined>;
}

export class RandomDerivation implements SketchTools {
  readonly unifier = new Unifier();
  tries = 0;
  private readonly weights = new Map<CompiledRule, number>();
  private readonly conditions: SideConditions;
  private readonly offers: Sketch[] = [];
  private isRetrying = false;
  private lastTry = MOST_TRIES;

  /** `isFavoured` picks out the rules that matter most, such as those that a patch adds. */
  constructor(
    readonly theory: Theory,
    readonly terms: TermSource,
    private readonly isFavoured: (rule: CompiledRule) => boolean = () => false,
    private readonly aids?: Aids,
  ) {
    this.conditions = new SideConditions(this, aids?.prover);
  }

  /** Meets the premises with derivations of about `size` rules in all. */
  meet(instance: RuleSketch, premises: readonly Premise[], size: number): boolean {
    const { random } = this.terms;
    const isLarge = (premise: Premise): boolean => {
      const { builtin, role } = premise.judgment.data;
      return !builtin && role !== 'bookkeeping' && premise.kind !== 'fails';
    };
    const isReady = ({ args, judgment }: Premise): boolean =>
      inputsOf(args, judgment.data.modes[0] ?? '').every(
        (arg) =>
          arg.kind !== 'meta' ||
          arg.op.kind !== 'map' ||
          resolved(instance.sketch(arg)).is !== 'hole',
      );
    const waiting = premises.filter((premise) => !claimOf(premise));
    for (let left = size; waiting.length > 0;) {
      const [premise] = waiting.splice(Math.max(0, waiting.findIndex(isReady)), 1);
      const share =
        left > 0 && isLarge(premise) && waiting.some((each) => isLarge(each) && !isCall(each))
          ? random.below(left + 1)
          : left;
      if (left > 0 && isLarge(premise)) left -= share;
      if (!this.meetOne(instance, premise, share) || !this.unifier.settle()) return false;
    }
    return true;
  }

  /** Meets all that was postponed. */
  finish(): boolean {
    return this.conditions.orderIntegers() && this.unifier.settle(true);
  }

  demand(judgment: string, sketch: Sketch): void {
    this.unifier.postpone((isLast) => {
      if (!isLast && resolved(sketch).is === 'hole') return 'later';
      const size = isLast && this.tries < MOST_TRIES / 4 ? this.terms.random.below(2) : 0;
      return this.derive(this.theory.grammar.judgment(judgment), [sketch], size);
    });
  }

  offer(replacement: Sketch): void {
    this.offers.push(replacement);
    this.unifier.onUndo(() => this.offers.pop());
  }

  guess(sketches: readonly Sketch[], holds: () => boolean): boolean {
    const { terms, unifier } = this;
    const fill = (): boolean =>
      [...new Set(sketches.flatMap(holesIn))].every((hole) =>
        unifier.unify(hole, sketchOf(terms.term(hole.sort, 1 + terms.random.below(3)))),
      );
    for (let i = 0; i < GUESSES && (this.tries += 2) < 2 * MOST_TRIES; i++)
      if (unifier.attempt(() => fill() && holds() && unifier.settle())) return true;
    return false;
  }

  private meetOne(instance: RuleSketch, premise: Premise, size: number): boolean {
    const { judgment } = premise;
    const holds = (args: readonly Pattern[], share: number): boolean => {
      if (judgment.data.builtin) return this.conditions.meet(instance, judgment, args);
      const goal = args.map((arg) => instance.sketch(arg));
      return this.unifier.settle() && this.derive(judgment, goal, share);
    };
    const part = (count: number): number => Math.min(size, Math.floor(size / count));
    switch (premise.kind) {
      case 'fails':
        return this.conditions.deny(instance, judgment, premise.args);
      case 'filter':
        return true;
      case 'holds':
        return holds(premise.args, size);
      case 'each': {
        const { args: labels } = instance.term(premise.labels);
        return labels.every((label) => holds(premiseAt(premise, label).args, part(labels.length)));
      }
      case 'entries':
        return instance.entries(premise.map).every(([name, value], _, all) =>
          instance.having(
            [
              [premise.key.slot, sketchOf(name)],
              [premise.value.slot, value],
            ],
            () => holds(premise.args, part(all.length)),
          ),
        );
    }
  }

  private derive(judgment: JudgmentInfo, args: readonly Sketch[], size: number): boolean {
    checkpoint();
    const { conditions, unifier, terms } = this;
    const answers = conditions.answers(judgment, args);
    if (answers) this.tries++;
    const instances = answers?.map((answer) => answer.map(sketchOf)) ?? this.schemes(judgment);
    const becomes = (scheme: Scheme): boolean =>
      unifier.couldDo(() => unifier.unifyAll(args, scheme)) &&
      unifier.attempt(() => unifier.unifyAll(args, instanceOfScheme(scheme)) && unifier.settle());
    if (instances) return terms.random.shuffled(instances).some(becomes);
    if (size < -OVERRUN || this.tries > this.lastTry) return false;
    const known = args.map(resolved);
    if (this.takesOffer(judgment, known, size)) return true;
    const fitting = this.theory
      .rulesOf(judgment)
      .filter(({ conclusion }) =>
        known.every((arg, i) => arg.is !== 'branching' || admitsOp(conclusion[i], arg.op)),
      );
    const [mode] = judgment.data.modes;
    const isChecking = inputsOf(known, mode).every(({ is }) => is !== 'hole');
    for (const rule of this.inOrder(fitting, size)) {
      const { goesRound, computes } = traitsOf(rule);
      // A rule such as subsumption fits every goal, and would be tried again at each dead end.
      if (goesRound && (size <= 0 || terms.random.chance(60))) continue;
      // To take apart an input that is already there adds nothing.
      const isFree =
        isChecking &&
        ((fitting.length <= 2 && size <= 0) ||
          inputsOf(rule.conclusion, mode).some(({ kind }) => kind === 'node'));
      const applies = (room: number): boolean => this.apply(rule, known, room);
      const succeeds = (): boolean =>
        applies(isFree ? size : size - 1) || (computes && this.retry(applies));
      if (
        isFree
          ? succeeds()
          : this.within(TRIES_TO_END + TRIES_PER_SIZE * Math.max(0, size), succeeds)
      )
        return true;
    }
    return false;
  }

  /** A rule that leads nowhere must leave some tries to the others. */
  private within(tries: number, work: () => boolean): boolean {
    const { lastTry } = this;
    this.lastTry = Math.min(lastTry, this.tries + tries);
    const found = work();
    this.lastTry = lastTry;
    return found;
  }

  private schemes(judgment: JudgmentInfo): Scheme[] | undefined {
    const { aids, theory, terms } = this;
    const find = (): Scheme[] | undefined => {
      const isHard = theory.rulesOf(judgment).some((rule) => traitsOf(rule).computes);
      const source = terms.restarted(new Random(0));
      const derive = (args: Scheme, size: number): boolean => {
        const derivation = new RandomDerivation(theory, source);
        return derivation.derive(judgment, args, size) && derivation.unifier.isSettled;
      };
      return isHard ? schemesOf(judgment, derive) : undefined;
    };
    return aids && memoize(aids.schemes, judgment, find);
  }

  private apply(rule: CompiledRule, args: readonly Sketch[], size: number): boolean {
    const instance = new RuleSketch(this);
    this.tries++;
    return this.unifier.attempt(
      () =>
        rule.conclusion.every((source, i) => instance.fit(source, args[i])) &&
        this.unifier.settle() &&
        this.meet(instance, this.arranged(rule), size),
    );
  }

  /** With short derivations, and no retries inside, which would take exponential time. */
  private retry(applies: (size: number) => boolean): boolean {
    if (this.isRetrying) return false;
    this.isRetrying = true;
    const found = Array.from({ length: RETRIES }).some(() => applies(1 - OVERRUN));
    this.isRetrying = false;
    return found;
  }

  /** Now and then an open input becomes a term that is being substituted, so that the name occurs. */
  private takesOffer(judgment: JudgmentInfo, args: readonly Sketch[], size: number): boolean {
    const { offers, terms, unifier } = this;
    const open = inputsOf(args, judgment.data.modes[0]).find(({ is }) => is === 'hole');
    if (!open || offers.length === 0 || size > 1 || terms.random.chance(50)) return false;
    const offered = resolved(terms.random.pick(offers));
    return (
      offered.is !== 'hole' &&
      unifier.attempt(() => unifier.unify(open, offered) && this.derive(judgment, args, size))
    );
  }

  /** Conditions on types go first half of the time: then terms are made to suit them. */
  private arranged({ premises }: CompiledRule): readonly Premise[] {
    const isSide = ({ judgment }: Premise): number => Number(judgment.data.role === 'side');
    return premises.some(isSide) && this.terms.random.chance(50)
      ? premises.toSorted((a, b) => isSide(b) - isSide(a))
      : premises;
  }

  /** While there is room, rules with premises tend to come first; after that, those that end soonest. */
  private inOrder(rules: readonly CompiledRule[], size: number): CompiledRule[] {
    const { random } = this.terms;
    const ranked = rules.map((rule) => {
      const { effort } = traitsOf(rule);
      const weight =
        memoize(this.weights, rule, () => random.pick(WEIGHTS)) *
        (this.isFavoured(rule) ? 8 : 1) *
        (size > 0 && effort > 0 ? 5 : 1);
      const randomKey = ((1 + random.below(1000)) / 1001) ** (1 / weight);
      return { rule, rank: size > 0 ? -randomKey : effort - randomKey };
    });
    return ranked.sort((a, b) => a.rank - b.rank).map(({ rule }) => rule);
  }
}
