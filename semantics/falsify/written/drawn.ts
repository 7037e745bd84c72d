// Supplies a trial (see trial.ts) with inputs for a statement about any calculus, using only its
// rules and its grammar. It grows a random derivation of the hypotheses, and fills what that leaves
// open with random terms. For a metavariable that only the conclusion has, it proposes witnesses:
// parts of the terms at hand, and then terms from random derivations of the conclusion.
import type { SortInfo } from '../../core/grammar';
import { lazy, memoize } from '../../core/memoize';
import { type Bindings, type Pattern, subpatterns } from '../../core/rules/pattern';
import { type CompiledRule, patternsIn, patternsOf, type Premise } from '../../core/rules/rule';
import { mentions, partsIn } from '../../core/terms/collections';
import { leaf, type Term } from '../../core/terms/term';
import type { Engine } from '../../engine/engine';
import { strayPart } from '../../engine/subsets';
import { Random } from '../../explore/random';
import type { Theory } from '../../language/theory';
import { FastEngine } from '../../search/engine';
import { type Aids, RandomDerivation } from '../drawing/derivations';
import { RuleSketch } from '../drawing/instance';
import { Shrinker } from '../drawing/shrinking';
import type { Placed } from '../drawing/sites';
import { resolved, type Sketch, sketchOf } from '../drawing/sketch';
import { Choices, TermSource } from '../drawing/terms';
import type { Verdict } from '../statement';
import type { Draw, Input, TestPlan } from './plan';
import { type Supplier, termsIn, Trial } from './trial';

const WITNESSES = 40;
/** A derivation may come to a dead end. After so many, or so many rules in all, the grammar alone gives the terms. */
const [ATTEMPTS, MOST_TRIES] = [24, 2000];

/** What a premise whose inputs are known may take. */
const MOST_GOALS = 1000;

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

/** Two ranges that meet do so at or next to a bound. */
export function integersNear(patterns: readonly Pattern[]): bigint[] {
  return subpatterns(patterns)
    .flatMap((part) => (part.kind === 'constant' ? partsIn([part.term]) : []))
    .flatMap((term) => (term.kind === 'integer' ? term.value : []))
    .flatMap((bound) => [bound - 1n, bound, bound, bound + 1n]);
}

type Statement = Pick<CompiledRule, 'metavariables'> & Partial<Pick<CompiledRule, 'premises'>>;

interface Wishes {
  readonly random: Random;
  readonly size: number;
  /** Values for some metavariables, or the beginnings of the inputs. */
  readonly given?: Bindings;
  readonly begun?: readonly Sketch[];
}

export class Drawer {
  readonly choices: Choices;
  readonly shrinker: Shrinker;
  /** How many rules its derivations have tried. */
  tries = 0;
  private readonly ofRules = lazy(() => {
    const judgments = [...this.theory.grammar.judgments.values()];
    return integersNear(judgments.flatMap((each) => this.theory.rulesOf(each)).flatMap(patternsOf));
  });
  private readonly integers = new WeakMap<Statement, bigint[]>();
  private readonly aids = lazy((): Aids => ({
    prover: Object.assign(new FastEngine(this.theory).prover, { goalBudget: MOST_GOALS }),
    schemes: new Map(),
  }));

  constructor(
    readonly theory: Theory,
    private readonly isFavoured?: (rule: CompiledRule) => boolean,
  ) {
    this.choices = new Choices(theory.grammar);
    this.shrinker = new Shrinker(this.choices);
  }

  /** Those near the integers that the rules or a statement mention. */
  integersFor(statement: Statement): bigint[] {
    return memoize(this.integers, statement, () => [
      ...new Set([
        ...integersNear(statement.premises?.flatMap(patternsIn) ?? []),
        ...this.ofRules(),
      ]),
    ]);
  }

  /** Terms for `inputs` that are likely to meet the premises. */
  proposal(
    statement: Statement,
    premises: readonly Premise[],
    inputs: readonly Input[],
    wishes: Wishes,
  ): Placed[] {
    const before = this.tries;
    for (let attempt = 0; ; attempt++) {
      const wanted = attempt < ATTEMPTS && this.tries - before < MOST_TRIES ? premises : [];
      const terms = this.attempt(statement, wanted, inputs, wishes, attempt <= 1);
      if (terms) return terms;
    }
  }

  /** Undefined at a dead end. A later premise can only narrow down what the first has left open, so unless `isStrict` it may fail. */
  attempt(
    statement: Statement,
    premises: readonly Premise[],
    inputs: readonly Input[],
    { random, size, given = [], begun = [] }: Wishes,
    isStrict = false,
  ): Placed[] | undefined {
    const terms = new TermSource(this.choices, random, this.integersFor(statement));
    const derivation = new RandomDerivation(this.theory, terms, this.isFavoured, this.aids());
    const instance = new RuleSketch(derivation);
    for (const [slot, { pattern }] of statement.metavariables.entries()) {
      const value = given[slot];
      if (value && pattern.kind === 'meta' && value.kind !== 'context')
        instance.fit(pattern, sketchOf(value));
    }
    if (!begun.every((sketch, i) => instance.fit(inputs[i].pattern, sketch))) return undefined;
    const first = inputs.find(
      ({ pattern }) => pattern.kind === 'meta' && pattern.op.kind === 'map',
    );
    if (first && resolved(instance.sketch(first.pattern)).is === 'hole')
      instance.fit(
        first.pattern,
        terms.mapSketch(first.sort, random.chance(50) ? 0 : random.below(4)),
      );
    const isMet =
      derivation.meet(instance, premises.slice(0, 1), size) &&
      (derivation.unifier.attempt(() => derivation.meet(instance, premises.slice(1), size >> 1)) ||
        !isStrict);
    const sketches = isMet ? inputs.map(({ pattern }) => instance.sketch(pattern)) : [];
    const isDone = isMet && (derivation.finish() || !isStrict);
    this.tries += derivation.tries;
    if (!isDone && premises.length > 0) return undefined;
    const room = premises.length === 0 ? size : 1 + random.below(Math.min(size, 4));
    return inputs.map(({ sort, dialect }, i) => ({
      term: terms.completed(sketches[i], room, { dialect, scope: [] }),
      sort,
      dialect,
    }));
  }

  /** Inputs for the hypotheses of a part. Now and then they owe nothing to the rules. */
  inputsFor(plan: TestPlan, random: Random, size: number): Placed[] {
    const { part, inputs, leading } = plan;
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

  verdicts(
    engine: Engine,
    plan: TestPlan,
    drawn: readonly Placed[],
    hooks: Pick<Supplier, 'runsOf' | 'onHolds'>,
  ): Iterable<Verdict> {
    const supplier: Supplier = {
      inputs: ({ inputs }) => [inputs.map((input) => drawn[plan.inputs.indexOf(input)].term)],
      witnesses: (draw, bindings) => this.witnesses(plan, draw, bindings),
      ...hooks,
    };
    const isWellFormed = !strayPart(
      engine.prover,
      drawn.map(({ term }) => term),
    );
    return isWellFormed ? new Trial(engine, plan, supplier).verdicts() : [];
  }
}
