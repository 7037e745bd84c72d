// The inputs that have been tested, and new ones that are made from those that met the hypotheses.
import { directParts } from '../../core/terms/collections';
import { hashText } from '../../core/terms/name-map';
import type { Term } from '../../core/terms/term';
import type { Random } from '../../explore/random';
import { Mutator } from '../drawing/mutation';
import { type Placed, sizeOf } from '../drawing/sites';
import { TermSource } from '../drawing/terms';
import type { Drawer } from '../written/drawn';
import type { TestPlan } from '../written/plan';
import { regrown } from '../written/reworking';
import type { Coverage } from './coverage';

type Inputs = readonly Placed[];

/** How many of the latest inputs are kept, and how large a kept one may be. */
const [MOST_RECENT, LARGEST_KEPT] = [64, 80];
const MOST_REMEMBERED = 1_000_000;

/** Unlike the hash of a term, it tells names and labels apart. */
function digest(seed: number, term: Term): number {
  if (term.kind === 'name') return Math.imul(seed, 31) + hashText(term.text);
  const own = Math.imul(seed ^ (seed >>> 15), 0x2f0b4c47) + term.hash;
  if (term.id > 0) return own + term.id;
  return [...directParts(term), ...(term.kind === 'row' ? term.labels : [])].reduce(digest, own);
}

function keepAmong(list: Inputs[], inputs: Inputs, random: Random): void {
  list[list.length < MOST_RECENT ? list.length : random.below(MOST_RECENT)] = inputs;
}

export class Corpus {
  private readonly tested = new Set<number>();
  private readonly recent: Inputs[] = [];
  private readonly sequels: Inputs[] = [];

  constructor(
    private readonly drawer: Drawer,
    private readonly plan: TestPlan,
    private readonly coverage: Coverage,
  ) {}

  /** False if it has been offered before, or very seldom if one with its digest has. */
  admits(inputs: Inputs): boolean {
    const { tested } = this;
    if (tested.size === MOST_REMEMBERED) tested.clear();
    return tested.size < tested.add(inputs.map(({ term }) => term).reduce(digest, 0) >> 1).size;
  }

  /** `computed` has the terms of an instance that held. */
  keep(inputs: Inputs, computed: readonly Term[], random: Random): void {
    if (sizeOf(inputs) > LARGEST_KEPT) return;
    this.coverage.keep(inputs, random);
    const sequel = random.chance(30) && this.sequelTo(inputs, computed, random);
    if (sequel) keepAmong(this.sequels, sequel, random);
    keepAmong(this.recent, inputs, random);
  }

  nextSequel(): Inputs | undefined {
    return this.sequels.pop();
  }

  mutant(random: Random): Inputs | undefined {
    const inputs = this.parent(random);
    if (inputs === undefined) return undefined;
    const mutator = this.mutator(random);
    const once = mutator.mutated(inputs, random.pick(this.recent));
    return random.chance(25) ? mutator.mutated(once, inputs) : once;
  }

  /** At a dead end it gives the parent, so that the effort is charged. */
  withNewPart(random: Random): Inputs | undefined {
    const inputs = this.parent(random);
    if (inputs === undefined) return undefined;
    const site = this.mutator(random).siteIn(inputs, ({ sort }) =>
      inputs.some((input) => input.sort === sort),
    );
    return regrown(this.drawer, this.plan, inputs, site, random) ?? inputs;
  }

  private parent(random: Random): Inputs | undefined {
    if (this.recent.length === 0) return undefined;
    return (random.chance(80) && this.coverage.rareInput(random)) || random.pick(this.recent);
  }

  /** What an input has led to, such as its reduct or a tree with one more key, takes its place. */
  private sequelTo(inputs: Inputs, computed: readonly Term[], random: Random): Inputs | undefined {
    const results = computed.filter(
      (term) => term.size > 1 && !inputs.some((input) => input.term === term),
    );
    const sequels = inputs.flatMap(({ sort }, i) =>
      results.filter(({ op }) => op.sorts.has(sort.name)).map((term) => [i, term] as const),
    );
    if (sequels.length === 0) return undefined;
    const [index, term] = random.pick(sequels);
    const terms = this.termSource(random);
    // A number or a name that was used before would mostly do nothing new.
    return inputs.map((input, i) => ({
      ...input,
      term: i === index ? term : input.sort.data.token ? terms.term(input.sort, 1) : input.term,
    }));
  }

  private mutator(random: Random): Mutator {
    return new Mutator(this.drawer.choices, this.termSource(random));
  }

  private termSource(random: Random): TermSource {
    return new TermSource(
      this.drawer.choices,
      random,
      this.drawer.integersFor(this.plan.part.rule),
    );
  }
}
