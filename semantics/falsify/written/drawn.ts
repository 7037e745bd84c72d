// Supplies a trial (see trial.ts) with inputs for a statement about any calculus, using only its
// rules and its grammar. It grows a random derivation of the hypotheses, and fills what that leaves
// open with random terms. For a metavariable that only the conclusion has, it proposes witnesses:
// parts of the terms at hand, and then terms from random derivations of the conclusion.
import type { SortInfo } from '../../core/grammar';
import type { Bindings } from '../../core/rules/pattern';
import type { CompiledRule, Premise } from '../../core/rules/rule';
import { mentions, partsIn } from '../../core/terms/collections';
import { leaf, type Term } from '../../core/terms/term';
import type { Engine } from '../../engine/engine';
import { strayPart } from '../../engine/subsets';
import { Random } from '../../explore/random';
import type { Theory } from '../../language/theory';
import { RandomDerivation } from '../drawing/derivations';
import { RuleSketch } from '../drawing/instance';
import { type Placed, Shrinker } from '../drawing/shrinking';
import { resolved, type Sketch, sketchOf } from '../drawing/sketch';
import { Choices, TermSource } from '../drawing/terms';
import type { Verdict } from '../statement';
import type { Draw, Input, TestPlan } from './plan';
import { type Supplier, termsIn, Trial } from './trial';

const WITNESSES = 40;
/** A derivation may come to a dead end. After so many, or so many rules in all, the grammar alone gives the terms. */
const [ATTEMPTS, MOST_TRIES] = [24, 2000];

export function* product<T>(lists: readonly (readonly T[])[]): Generator<T[]> {
  if (lists.length === 0) yield [];
  for (const first of lists.at(0) ?? [])
    for (const rest of product(lists.slice(1))) yield [first, ...rest];
}

export function seedOf(terms: readonly Term[]): number {
  return terms.reduce((seed, { hash }) => (31 * seed + hash) | 0, 0);
}

/** For a sort of names, one that none of the terms has. */
function freshName({ op, data }: SortInfo, terms: readonly Term[]): Term[] {
  if (op.kind !== 'name') return [];
  let name = data.stems[0];
  while (terms.some((term) => mentions(term, name))) name += "'";
  return [leaf(op, name)];
}

export class Drawer {
  readonly choices: Choices;
  readonly shrinker: Shrinker;

  constructor(
    readonly theory: Theory,
    private readonly isFavoured?: (rule: CompiledRule) => boolean,
  ) {
    this.choices = new Choices(theory.grammar);
    this.shrinker = new Shrinker(this.choices);
  }

  /** Terms for `inputs` that are likely to meet the premises. */
  proposal(
    { metavariables }: Pick<CompiledRule, 'metavariables'>,
    premises: readonly Premise[],
    inputs: readonly Input[],
    { random, size, given = [] }: { random: Random; size: number; given?: Bindings },
  ): Placed[] {
    const terms = new TermSource(this.choices, random);
    for (let attempt = 0, tries = 0; ; attempt++) {
      const derivation = new RandomDerivation(this.theory, terms, this.isFavoured);
      const instance = new RuleSketch(derivation);
      for (const [slot, { pattern }] of metavariables.entries()) {
        const value = given[slot];
        if (value && pattern.kind === 'meta' && value.kind !== 'context')
          instance.fit(pattern, sketchOf(value));
      }
      const sketches = (): Sketch[] => inputs.map(({ pattern }) => instance.sketch(pattern));
      const first = inputs.find(
        ({ pattern }) => pattern.kind === 'meta' && pattern.op.kind === 'map',
      );
      if (first && resolved(instance.sketch(first.pattern)).is === 'hole')
        instance.fit(
          first.pattern,
          terms.mapSketch(first.sort, random.chance(50) ? 0 : random.below(4)),
        );
      const wanted = attempt < ATTEMPTS && tries < MOST_TRIES ? premises : [];
      // A later premise can only narrow down what the first has left open, so it may as well fail.
      const met =
        derivation.meet(instance, wanted.slice(0, 1), size) &&
        (derivation.unifier.attempt(() => derivation.meet(instance, wanted.slice(1), size >> 1)) ||
          attempt > 1);
      tries += derivation.tries;
      if (!met) continue;
      const ready = sketches();
      derivation.meetClasses(true);
      const room = wanted.length === 0 ? size : 1 + random.below(Math.min(size, 4));
      return inputs.map(({ sort, dialect }, i) => ({
        term: terms.completed(ready[i], room, { dialect, scope: [] }),
        sort,
        dialect,
      }));
    }
  }

  /** Inputs for the hypotheses of a part. Now and then they owe nothing to the rules. */
  inputsFor({ part, inputs, hypotheses }: TestPlan, random: Random, size: number): Placed[] {
    const [leading] = hypotheses.flatMap((step) =>
      step.kind === 'draw' && step.premise ? step.premise : [],
    );
    const others = random.shuffled(part.hypotheses.filter((premise) => premise !== leading));
    const ordered = leading ? others.toSpliced(random.chance(70) ? 0 : 1, 0, leading) : others;
    return this.proposal(part.rule, random.chance(12) ? [] : ordered, inputs, { random, size });
  }

  /** The parts of the terms at hand, and terms that the conclusion's own rules suggest. */
  *witnesses({ part }: TestPlan, { inputs, premise }: Draw, bindings: Bindings): Generator<Term[]> {
    const atHand = termsIn(bindings);
    const parts = partsIn(atHand);
    const fitting = inputs.map(({ sort }) => [
      ...freshName(sort, atHand),
      ...parts.filter(({ op }) => op.sorts.has(sort.name)),
    ]);
    let count = 0;
    for (const terms of product(fitting)) {
      if (++count > WITNESSES) break;
      yield terms;
    }
    const random = new Random(seedOf(atHand));
    const premises = part.conclusions.find((each) => premise && each.includes(premise)) ?? [];
    for (let i = 0; i < WITNESSES; i++)
      yield this.proposal(part.rule, i % 4 === 3 ? [] : random.shuffled(premises), inputs, {
        random,
        size: 1 + (i % 8),
        given: bindings,
      }).map(({ term }) => term);
  }

  verdicts(engine: Engine, plan: TestPlan, drawn: readonly Placed[]): Iterable<Verdict> {
    const supplier: Supplier = {
      inputs: ({ inputs }) => [inputs.map((input) => drawn[plan.inputs.indexOf(input)].term)],
      witnesses: (draw, bindings) => this.witnesses(plan, draw, bindings),
    };
    const isWellFormed = !strayPart(
      engine.prover,
      drawn.map(({ term }) => term),
    );
    return isWellFormed ? new Trial(engine, plan, supplier).verdicts() : [];
  }
}
