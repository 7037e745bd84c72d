// Which rules the inputs of a statement have fired, and which one after the other. A rule is paired with
// the one just before it, which is mostly its last premise, and with the last of its own judgment, which
// for a reduction is the step before. Each pair keeps a small input that fires it, to be changed further.
import type { JudgmentInfo } from '../../core/grammar';
import { memoize } from '../../core/memoize';
import type { CompiledRule } from '../../core/rules/rule';
import type { Random } from '../../explore/random';
import { ARROW, hasSign } from '../../language/roles/inference';
import { type Placed, sizeOf } from '../drawing/sites';

interface Pair {
  readonly isStep: boolean;
  /** The number of the last input that fired it, and how often it was fired by a kept one, or picked. */
  input: number;
  hits: number;
  example: readonly Placed[];
}

interface Seen {
  readonly after: Map<Seen | undefined, Pair>;
  readonly isStep: boolean;
  /** Shared by the rules of a judgment. */
  readonly judgment: { last: Seen | undefined };
}

/** The rarest of so many pairs is picked. */
const RIVALS = 6;
/** In percent: how often an example gives way to one that is a little larger, so that it varies. */
const DRIFT = 25;

export class Coverage {
  /** How many rules have fired in all. */
  firings = 0;
  private readonly rules = new Map<CompiledRule, Seen>();
  private readonly judgments = new Map<JudgmentInfo, Seen['judgment']>();
  private readonly reached: Pair[] = [];
  private readonly reachedSteps: Pair[] = [];
  private ofInput: Pair[] = [];
  private input = 0;
  private last: Seen | undefined;

  /** The names of the rules go into `fired`. */
  constructor(private readonly fired: Set<string>) {}

  /** How many pairs the inputs that were kept have fired. */
  get pairs(): number {
    return this.reached.length;
  }

  startInput(): void {
    this.input++;
    this.ofInput = [];
    this.last = undefined;
    for (const judgment of this.judgments.values()) judgment.last = undefined;
  }

  readonly onFire = (rule: CompiledRule): void => {
    const seen = this.rules.get(rule) ?? this.meet(rule);
    this.note(seen, this.last);
    this.note(seen, seen.judgment.last);
    this.last = seen.judgment.last = seen;
    this.firings++;
  };

  /** Counts the pairs of the last input. */
  keep(inputs: readonly Placed[], random: Random): void {
    const size = sizeOf(inputs) - (random.chance(DRIFT) ? 2 : 0);
    for (const pair of this.ofInput) {
      const isNew = pair.hits++ === 0;
      if (isNew) this.reached.push(pair);
      if (isNew && pair.isStep) this.reachedSteps.push(pair);
      if (isNew || size <= sizeOf(pair.example)) pair.example = inputs;
    }
  }

  /** An input that does something which few do. Auxiliary functions have most pairs, so steps get half the picks. */
  rareInput(random: Random): readonly Placed[] | undefined {
    const pairs =
      this.reachedSteps.length > 0 && random.chance(50) ? this.reachedSteps : this.reached;
    const rivals = Array.from({ length: pairs.length > 0 ? RIVALS : 0 }, () => random.pick(pairs));
    const rarest = rivals.sort((a, b) => a.hits - b.hits).at(0);
    // An input that no change leaves as it was would otherwise be picked for ever.
    if (rarest) rarest.hits++;
    return rarest?.example;
  }

  private note({ after, isStep }: Seen, earlier: Seen | undefined): void {
    let pair = after.get(earlier);
    if (pair === undefined)
      after.set(
        earlier,
        (pair = { isStep: isStep && earlier?.isStep === true, input: 0, hits: 0, example: [] }),
      );
    if (pair.input !== this.input) this.ofInput.push(pair);
    pair.input = this.input;
  }

  private meet(rule: CompiledRule): Seen {
    this.fired.add(rule.name);
    const judgment = memoize(this.judgments, rule.judgment, () => ({ last: undefined }));
    return memoize(this.rules, rule, () => ({
      after: new Map(),
      judgment,
      isStep: hasSign(rule.judgment, ARROW),
    }));
  }
}
