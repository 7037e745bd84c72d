// Grows a random derivation from its root, so that the inputs drawn for a statement tend to meet
// its hypotheses. Asked for `Γ ⊢ e : T` with all three open, it proposes a well-typed term.
//
// This is resolution as in Prolog, with the rules in a weighted random order. A goal is unified
// with the conclusion of a rule (instance.ts), and the premises become goals in turn. If one fails,
// the next rule is tried, but a premise that has succeeded is never solved a second way. A size is
// shared out among the premises. Once it is used up, the rules that end soonest come first, and
// bounds on the depth and on the number of tries make every attempt end.
//
// The result is only a proposal. What unification cannot see, such as a negated premise or a
// substitution, is passed over, and the engine checks each hypothesis afterwards.
import { checkpoint } from '../../core/checkpoint';
import type { JudgmentInfo } from '../../core/grammar';
import { memoize } from '../../core/memoize';
import { admitsOp, type Pattern, slotOf, slotsOf } from '../../core/rules/pattern';
import { type CompiledRule, inputsOf, type Premise, premiseAt } from '../../core/rules/rule';
import type { Theory } from '../../language/theory';
import { RuleSketch, type SketchTools } from './instance';
import { resolved, type Sketch, sketchOf, Unifier } from './sketch';
import type { TermSource } from './terms';

/** How many rules one derivation may try, and how far it may grow past its size in order to end. */
const MOST_TRIES = 600;
const OVERRUN = 6;

/** Each derivation favours rules of its own, so that rare combinations come up. */
const WEIGHTS = [1, 3, 3, 3, 12];

function subgoalsOf({ premises }: CompiledRule): Premise[] {
  return premises.filter(({ kind, judgment }) => kind !== 'fails' && !judgment.data.builtin);
}

const efforts = new WeakMap<CompiledRule, number>();

/** What a rule adds to a derivation: its recursive premises, and more if they have new metavariables. */
function effortOf(rule: CompiledRule): number {
  return memoize(efforts, rule, () => {
    const own = subgoalsOf(rule).filter(({ judgment }) => judgment === rule.judgment);
    const given = rule.conclusion.flatMap(slotsOf);
    const fresh = own.flatMap(({ args }) => args.flatMap(slotsOf));
    return own.length + 4 * Number(fresh.some((slot) => !given.includes(slot)));
  });
}

/** Whether a rule asks its own judgment about the very inputs that it was given. */
function recursOnSameInputs({ conclusion, premises, judgment }: CompiledRule): boolean {
  const inputs = inputsOf(conclusion, judgment.data.modes[0]).map((arg) => slotOf(arg) ?? -1);
  return premises.some(
    (premise) =>
      premise.judgment === judgment &&
      inputs.every((slot) => premise.args.map(slotOf).includes(slot)),
  );
}

export class RandomDerivation implements SketchTools {
  readonly unifier = new Unifier();
  tries = 0;
  private readonly weights = new Map<CompiledRule, number>();

  /** `isFavoured` picks out the rules that matter most, such as those that a patch adds. */
  constructor(
    readonly theory: Theory,
    readonly terms: TermSource,
    private readonly isFavoured: (rule: CompiledRule) => boolean = () => false,
  ) {}

  /** Meets the premises with derivations of about `size` rules in all. */
  meet(instance: RuleSketch, premises: readonly Premise[], size: number): boolean {
    const { random } = this.terms;
    const isLarge = ({ judgment }: Premise): boolean =>
      !judgment.data.builtin && judgment.data.role !== 'bookkeeping';
    const isReady = ({ args, judgment }: Premise): boolean =>
      inputsOf(args, judgment.data.modes[0] ?? '').every(
        (arg) =>
          arg.kind !== 'meta' ||
          arg.op.kind !== 'map' ||
          resolved(instance.sketch(arg)).is !== 'hole',
      );
    const waiting = [...premises];
    for (let left = size; waiting.length > 0;) {
      const [premise] = waiting.splice(Math.max(0, waiting.findIndex(isReady)), 1);
      const share =
        left > 0 && isLarge(premise) && waiting.some(isLarge) ? random.below(left + 1) : left;
      if (left > 0 && isLarge(premise)) left -= share;
      if (!this.meetOne(instance, premise, share)) return false;
    }
    return true;
  }

  /** Derives that filled holes are in their classes, such as values. With `isLast`, open ones too. */
  meetClasses(isLast: boolean): boolean {
    for (let next; (next = this.unifier.nextDemand(isLast));) {
      const size = isLast && this.tries < MOST_TRIES / 4 ? this.terms.random.below(2) : 0;
      if (!this.derive(this.theory.grammar.judgment(next[0]), [next[1]], size)) return false;
    }
    return true;
  }

  private meetOne(instance: RuleSketch, premise: Premise, size: number): boolean {
    const holds = (args: readonly Pattern[], share: number): boolean =>
      premise.judgment.data.builtin
        ? this.meetCondition(instance, premise.judgment, args)
        : this.derive(
            premise.judgment,
            args.map((arg) => instance.sketch(arg)),
            share,
          );
    const part = (count: number): number => Math.min(size, Math.floor(size / count));
    switch (premise.kind) {
      case 'fails':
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

  private meetCondition(
    instance: RuleSketch,
    { data }: JudgmentInfo,
    [left, right, map]: readonly Pattern[],
  ): boolean {
    const some = <T>(items: readonly T[], fits: (item: T) => boolean): boolean =>
      this.terms.random.shuffled(items).some((item) => this.unifier.attempt(() => fits(item)));
    switch (data.builtin) {
      case 'equal':
        return instance.fit(right, instance.sketch(left));
      case 'member':
        return (
          right.kind === 'computed' ||
          some(instance.term(right).args, (item) => instance.fit(left, sketchOf(item)))
        );
      case 'entry':
        return some(
          instance.entries(map),
          ([name, value]) => instance.fit(left, sketchOf(name)) && instance.fit(right, value),
        );
      default:
        return data.builtin !== 'lookup';
    }
  }

  private derive(judgment: JudgmentInfo, args: readonly Sketch[], size: number): boolean {
    checkpoint();
    if (size < -OVERRUN) return false;
    const known = args.map(resolved);
    const fitting = this.theory
      .rulesOf(judgment)
      .filter(({ conclusion }) =>
        known.every((arg, i) => arg.is !== 'branching' || admitsOp(conclusion[i], arg.op)),
      );
    // Checking inputs that are already there adds little, so it need not use up the size.
    const isChecking = inputsOf(known, judgment.data.modes[0]).every(({ is }) => is !== 'hole');
    for (const rule of this.inOrder(fitting, size)) {
      // A rule such as subsumption fits every goal, and would be tried again at each dead end.
      if (recursOnSameInputs(rule) && (size <= 0 || this.terms.random.chance(60))) continue;
      if (++this.tries > MOST_TRIES) return false;
      const instance = new RuleSketch(this);
      const left = isChecking && fitting.length <= 2 && size <= 0 ? size : size - 1;
      if (
        this.unifier.attempt(
          () =>
            rule.conclusion.every((source, i) => instance.fit(source, known[i])) &&
            this.meetClasses(false) &&
            this.meet(instance, this.arranged(rule), left),
        )
      )
        return true;
    }
    return false;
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
      const weight =
        memoize(this.weights, rule, () => random.pick(WEIGHTS)) *
        (this.isFavoured(rule) ? 8 : 1) *
        (size > 0 && effortOf(rule) > 0 ? 5 : 1);
      const randomKey = ((1 + random.below(1000)) / 1001) ** (1 / weight);
      return { rule, rank: size > 0 ? -randomKey : effortOf(rule) - randomKey };
    });
    return ranked.sort((a, b) => a.rank - b.rank).map(({ rule }) => rule);
  }
}
