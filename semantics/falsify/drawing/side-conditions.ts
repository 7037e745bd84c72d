// The premises of a random derivation (see derivations.ts) that no rule concludes: built-in conditions
// and negations. One that cannot be told yet is postponed. If it is still open at the end, its holes get
// values that meet it, or failing that it is passed over.
import { hasCode, InputError, LimitError } from '../../core/errors';
import type { JudgmentInfo } from '../../core/grammar';
import type { Pattern } from '../../core/rules/pattern';
import { inputsOf } from '../../core/rules/rule';
import { leaf, type Term, UNKNOWN } from '../../core/terms/term';
import type { Prover } from '../../engine/prover';
import type { RuleSketch, SketchTools } from './instance';
import { type Inequality, integersMeeting } from './ordering';
import { holesIn, isKnown, isSameSketch, type Sketch, sketchOf, termOf } from './sketch';

const TRIES_OF_A_LIMIT = 200;

export class SideConditions {
  private readonly comparisons: Inequality[] = [];

  /** Without a prover, no judgment is computed, and negations are passed over. */
  constructor(
    private readonly tools: SketchTools,
    private readonly prover: Prover | undefined,
  ) {}

  /** All the instances of a judgment whose inputs are known. Undefined if search cannot list them. */
  answers(judgment: JudgmentInfo, args: readonly Sketch[]): (readonly Term[])[] | undefined {
    const { prover } = this;
    const mode = judgment.data.modes.find((each) => inputsOf(args, each).every(isKnown));
    if (!prover || !mode || prover.isGuided(judgment) || judgment.data.splits) return undefined;
    try {
      const goal = args.map((arg, i) => (mode[i] === 'i' ? termOf(arg) : UNKNOWN));
      const { answers, incompleteness } = prover.ask(judgment, goal);
      return incompleteness ? undefined : answers.map((answer) => answer.args);
    } catch (error) {
      if (error instanceof InputError) return undefined;
      if (!(error instanceof LimitError) || hasCode(error, 'stopped')) throw error;
      this.tools.tries += TRIES_OF_A_LIMIT;
      return undefined;
    }
  }

  deny(instance: RuleSketch, judgment: JudgmentInfo, patterns: readonly Pattern[]): boolean {
    const { unifier } = this.tools;
    if (judgment.data.builtin === 'equal') return this.keepApart(instance, patterns);
    if (judgment.data.builtin || !this.prover) return true;
    const args = patterns.map((arg) => instance.sketch(arg));
    const inputs = inputsOf(args, judgment.data.modes[0]);
    const fails = (): boolean =>
      !this.answers(judgment, args)?.some((each) =>
        unifier.couldDo(() => unifier.unifyAll(args, each.map(sketchOf))),
      );
    // Its numbers and names may come late, and mostly the shape decides.
    unifier.postpone((isLast) =>
      inputs.flatMap(holesIn).every(({ sort }) => sort.data.token)
        ? unifier.couldDo(() => this.tools.guess(inputs, fails))
        : isLast || 'later',
    );
    return this.postpone(inputs, fails);
  }

  /** Gives values to the integers that are compared. */
  orderIntegers(comparisons = this.comparisons): boolean {
    const { unifier, terms } = this.tools;
    const values = integersMeeting(comparisons, terms.random);
    return (
      values !== undefined &&
      [...values].every(([hole, value]) => unifier.unify(hole, sketchOf(leaf(hole.sort.op, value))))
    );
  }

  meet(instance: RuleSketch, { data }: JudgmentInfo, patterns: readonly Pattern[]): boolean {
    const { unifier, terms } = this.tools;
    const [left, right, map] = patterns;
    const some = <T>(items: readonly T[], fits: (item: T) => boolean): boolean =>
      terms.random.shuffled(items).some((item) => unifier.attempt(() => fits(item)));
    switch (data.builtin) {
      case 'equal':
        return instance.fit(right, instance.sketch(left));
      case 'unequal':
        return this.keepApart(instance, patterns);
      case 'less':
      case 'atMost':
        return this.compare({
          left: instance.sketch(left),
          right: instance.sketch(right),
          gap: data.builtin === 'less' ? 1n : 0n,
        });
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

  private postpone(sketches: readonly Sketch[], holds: () => boolean): true {
    const { tools } = this;
    tools.unifier.postpone((isLast) => {
      if (sketches.every(isKnown)) return holds();
      return isLast ? tools.guess(sketches, holds) || true : 'later';
    });
    return true;
  }

  /** The right side may be a pattern, whose holes stand for anything. A class says too little to go by. */
  private keepApart(instance: RuleSketch, [left, right]: readonly Pattern[]): boolean {
    if (right.kind === 'meta' && right.termClass) return true;
    const [a, b] = [left, right].map((side) => instance.sketch(side));
    const { unifier } = this.tools;
    const differ = (): boolean => !unifier.couldDo(() => unifier.unify(a, b));
    return (
      !isSameSketch(a, b) &&
      (differ() || this.postpone(right.kind === 'meta' ? [a, b] : [a], differ))
    );
  }

  private compare(comparison: Inequality): boolean {
    const { comparisons, tools } = this;
    comparisons.push(comparison);
    tools.unifier.onUndo(() => comparisons.pop());
    tools.unifier.postpone((isLast) =>
      isLast || (isKnown(comparison.left) && isKnown(comparison.right))
        ? this.orderIntegers([comparison])
        : 'later',
    );
    return true;
  }
}
