// The hunt of `ggv diff`. The rules that differ (changes.ts) take turns. For each an input is drawn
// that is aimed at it (aiming.ts), and both sets are asked (judge.ts). A difference that is due to the
// rule (causes.ts) is shrunk, for as long as it stays so, and becomes its witness. A rule leaves the hunt
// when it has a program and a judgment, or some time after its first witness (target.ts).
//
// If a patch has `snd (v, w) ⇝ v`, the draw may be `snd (λx:bool. x, (true, true))`, which ends in
// two values and shrinks to `snd (true, false)`.
import { until } from '../core/checkpoint';
import { InputError, LimitError } from '../core/errors';
import { lazy } from '../core/memoize';
import { Random } from '../explore/random';
import { sizeIn } from '../falsify/drawn-rounds';
import type { RuleSet } from '../language/rule-set';
import type { Specimen } from './aiming';
import { type Aim, Aims, type TextKind } from './aims';
import { Causes } from './causes';
import {
  areRelated,
  type Both,
  both,
  type RulePair,
  changedRules,
  changedSyntax,
  type SyntaxChange,
} from './changes';
import { Counterparts } from './counterparts';
import { type Disagreement, Judge, type Ruling } from './judge';
import { addsTo, type DiffResult, ruleDifference, witnessesOf } from './result';
import { type CalculusFor, type Query, Side } from './side';
import { Tally } from './tally';
import { kindOfText, Target, weakness } from './target';

export interface DiffOptions {
  seed?: number;
  /** How long to hunt at most: 20 by default, or as long as `inputs` takes. */
  seconds?: number;
  /** Stop after drawing so many. */
  inputs?: number;
}

/** Caches grow with every input, so the engines are replaced now and then. */
const DRAWS_PER_ENGINE = 500;
/** For one text. Goals and states are bounded too, but the size of a term is not. */
const MOST_MILLISECONDS = { timed: 1000, counted: 5000 };
/** The first programs are all aimed at a rule, since those are quick to shrink. */
const AIMED_ONLY = 60;
/** Once every rule has a witness, so many more inputs are drawn for better ones. */
const GRACE = 500;
const MOST_SHRINKS = 4000;
/** A difference that is not due to the rule aimed at is tested against so many others. */
const OTHER_SUSPECTS = 3;

export class DiffHunt {
  draws = 0;
  private readonly seed: number;
  private readonly deadline: number;
  private readonly random: Random;
  private readonly sides: Both<Side>;
  private readonly judge: Judge;
  private readonly causes: Causes;
  private readonly changes: readonly RulePair[];
  private readonly syntax: SyntaxChange[];
  private readonly isRelated: boolean;
  private readonly aims: () => Aims;
  private readonly targets: readonly Target[];
  /** Takes the differences that are due to no one rule. */
  private readonly anything = lazy(() => new Target(undefined, this.aims().at(undefined)));
  private readonly tally = new Tally();

  constructor(
    sets: Both<RuleSet>,
    calculusFor: CalculusFor,
    private readonly options: DiffOptions,
  ) {
    const { seconds = options.inputs === undefined ? 20 : Infinity } = options;
    this.deadline = Date.now() + 1000 * seconds;
    this.seed = options.seed ?? Math.floor(Math.random() * 1e6);
    this.random = new Random(this.seed);
    const sides = (this.sides = both(sets, (rules) => new Side(rules, calculusFor)));
    // Answers are compared by the congruence of the home side.
    const home = Number(
      !sets[0].grammar.language.structure && !!sets[1].grammar.language.structure,
    );
    const counterparts = new Counterparts(sets[home].grammar, sets[1 - home].grammar);
    const changes = (this.changes = changedRules(sets, counterparts));
    const syntax = (this.syntax = changedSyntax(sets, counterparts));
    this.judge = new Judge(sides, sides[home], counterparts);
    this.causes = new Causes(this.judge, changes, counterparts);
    this.aims = lazy(() => new Aims(sides, counterparts));
    this.isRelated = areRelated(sets, changes, syntax);
    const mayReadOtherwise = syntax.some(
      ({ change, kind }) => change === 'changed' || kind !== 'judgment',
    );
    const own = this.isRelated ? changes.map((each) => new Target(each, this.aims().at(each))) : [];
    const isAimless = mayReadOtherwise && !own.some(({ isInUse }) => isInUse);
    this.targets = isAimless ? [...own, this.anything()] : own;
  }

  /** Hunts until there is nothing left to find, or a bound is met. */
  advance(): this {
    const { inputs = Infinity } = this.options;
    const grace = this.isRelated ? GRACE : 0;
    let last = inputs;
    for (let turn = 0; this.draws < last && Date.now() < this.deadline; turn++) {
      const open = this.targets.filter(({ isOpen }) => isOpen);
      if (open.length === 0) break;
      // Every other turn goes to the rules that have no witness yet.
      const bare = open.filter(({ found }) => found.size === 0);
      const queue = bare.length > 0 && turn % 2 === 0 ? bare : open;
      if (bare.length === 0) last = Math.min(last, this.draws + grace);
      if (this.draws < last) this.draw(queue[(turn >> 1) % queue.length]);
    }
    return this;
  }

  result(): DiffResult {
    const { sides, targets } = this;
    const [usualLang] = sides.flatMap((side) => side.supply().languages[0].name ?? []);
    const rules = this.changes.map((change) =>
      ruleDifference(
        change,
        targets.find((target) => target.change === change),
        usualLang,
      ),
    );
    const own = rules.flatMap(({ witnesses }) => witnesses);
    const otherWitnesses = witnessesOf(
      targets.length > 0 ? this.anything() : undefined,
      usualLang,
    ).filter((witness) => addsTo(own, witness));
    return {
      ok: own.length + otherWitnesses.length === 0,
      names: [sides[0].rules.name, sides[1].rules.name],
      related: this.isRelated,
      syntax: this.syntax,
      rules,
      otherWitnesses,
      ...this.tally.counts(),
      seed: this.seed,
    };
  }

  private draw(target: Target): void {
    if (++this.draws % DRAWS_PER_ENGINE === 0) this.renew();
    const random = new Random(this.random.below(2 ** 31));
    const [kind, aim] = target.next(random);
    const specimen = this.bounded(() => this.specimenFor(kind, aim, target.draws, random));
    if (specimen === undefined) return;
    const commands =
      kind === 'judgment' ? (['derive'] as const) : aim.aimer.commandsUsing(aim.rule);
    const differences = commands.flatMap((command) => this.tried(command, specimen) ?? []);
    for (const difference of differences) {
      const others = this.targets.filter((each) => each !== target && each.wants(difference));
      const suspects = [target, ...random.shuffled(others).slice(0, OTHER_SUSPECTS)];
      const owner = suspects.find((each) => this.suits(each, difference));
      if (owner) this.shrink(owner, specimen, difference);
      else if (this.anything().wants(difference)) {
        const [small, shown] = this.shrink(this.anything(), specimen, difference);
        const cause = this.targets.find((each) => each.change && this.suits(each, shown));
        if (cause) this.shrink(cause, small, shown);
      }
    }
  }

  /** A text that showed a difference is asked again, since another rule may want it. */
  private tried(command: Query['command'], specimen: Specimen): Disagreement | undefined {
    const { lang, text } = specimen;
    if (this.tally.isSettled({ command, lang, text })) return undefined;
    const ruling = this.ruling(command, specimen);
    if (ruling !== 'undecided' || Date.now() < this.deadline)
      this.tally.add({ command, lang, text }, ruling);
    return typeof ruling === 'string' ? undefined : ruling;
  }

  private specimenFor(
    kind: TextKind,
    { side, aimer, rule }: Aim,
    round: number,
    random: Random,
  ): Specimen | undefined {
    const dice = { random, size: sizeIn(round, random) };
    if (kind === 'judgment') return aimer.judgment(rule, dice);
    if (this.draws < AIMED_ONLY || random.chance(60)) return aimer.program(rule, rule, dice);
    return (
      this.sides[side].supply().written?.(random) ??
      aimer.program(random.pick(aimer.ofPrograms.rules), rule, dice)
    );
  }

  private suits(target: Target, difference: Disagreement): boolean {
    return target.wants(difference) && this.isDueTo(target, difference);
  }

  private isDueTo({ change }: Target, difference: Disagreement): boolean {
    if (change === undefined || (this.changes.length === 1 && this.syntax.length === 0))
      return true;
    return this.bounded(() => this.causes.isCause(change, difference)) === true;
  }

  /** Takes the first smaller text that is as good a witness, until there is none. Each is kept at once. */
  private shrink(target: Target, start: Specimen, first: Disagreement): [Specimen, Disagreement] {
    const kind = kindOfText(first);
    const { command } = first.query;
    const seen = new Set([`${start.lang} ${start.text}`]);
    const keep = target.keeper(kind);
    let [current, difference] = [start, first];
    for (let isSmaller = true; isSmaller;) {
      keep({ difference, isShrunk: false });
      isSmaller = false;
      for (const next of this.smaller(current, kind)) {
        if (Date.now() >= this.deadline) return [current, difference];
        const key = `${next.lang} ${next.text}`;
        if (seen.has(key) || seen.size > MOST_SHRINKS) continue;
        seen.add(key);
        const ruling = this.ruling(command, next, !difference.isIllTyped);
        if (typeof ruling === 'string' || kindOfText(ruling) !== kind) continue;
        if (weakness(ruling) > weakness(difference) || !this.isDueTo(target, ruling)) continue;
        [current, difference, isSmaller] = [next, ruling, true];
        break;
      }
    }
    keep({ difference, isShrunk: true });
    return [current, difference];
  }

  private *smaller(specimen: Specimen, kind: TextKind): Generator<Specimen> {
    const supplies = this.sides.map((side) => side.supply());
    const usual = supplies[0].languages[0].name;
    yield* specimen.smaller?.() ?? [];
    if (kind === 'program')
      for (const supply of supplies)
        for (const each of supply.smaller?.(specimen) ?? [])
          if (each.text.length < specimen.text.length) yield each;
    if (specimen.lang !== usual) yield { ...specimen, lang: usual };
  }

  private ruling(command: Query['command'], { lang, text }: Specimen, mustBeTyped = false): Ruling {
    return this.bounded(() => this.judge.rule({ command, lang, text }, mustBeTyped)) ?? 'undecided';
  }

  /** Undefined if the work meets a limit, or rules that it cannot use. */
  private bounded<T>(work: () => T): T | undefined {
    const { timed, counted } = MOST_MILLISECONDS;
    const end = Math.min(this.deadline, Date.now() + (this.deadline < Infinity ? timed : counted));
    try {
      return until(end, work);
    } catch (error) {
      if ([LimitError, InputError, RangeError].some((kind) => error instanceof kind))
        return undefined;
      throw error;
    } finally {
      // An engine that was cut short is not asked again.
      if (Date.now() >= end) this.renew();
    }
  }

  private renew(): void {
    for (const side of this.sides) side.renew();
    this.causes.renew();
  }
}
