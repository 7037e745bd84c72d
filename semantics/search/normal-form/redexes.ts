import { Application, branchOf, type Branch } from '../../kernel/plain/premises';
import type { CompiledRule } from '../../kernel/rules/compile';
import type { Bindings } from '../../kernel/rules/pattern';
import type { Instruction } from '../../kernel/rules/premise-order';
import { mentions } from '../../kernel/terms/collections';
import { equal } from '../../kernel/terms/equality';
import { textOf, type Op, type Term } from '../../kernel/terms/term';
import type { Positions } from '../positions';
import type { FastProver } from '../prover';
import type { RedexRule } from './redex-rules';
import type { Binder, Soup, Soups } from './soup';

/** One part's side of a rule. */
export interface Offer extends Branch {
  readonly shape: RedexRule;
  readonly position: number;
}

/** A place in a soup where a rule applies. */
export interface Redex {
  readonly shape: RedexRule;
  /** The rule to name: the one applied inside a context, if there is one. */
  readonly rule: CompiledRule;
  /** Indices into the soup, in the order of the rule's parts. */
  readonly parts: readonly number[];
  /** With their names in the order of the rule's metavariables. */
  readonly binders: readonly Binder[];
  readonly bindings: Bindings;
}

export interface Firing {
  /** The rule's outputs. */
  readonly outputs: readonly Term[];
  readonly bindings: Bindings;
}

/** Finds where the rules of one judgment apply in a soup, and applies them. */
export class Redexes {
  private readonly offers = new WeakMap<Term, readonly Offer[]>();
  private readonly byOp = new Map<Op, { shape: RedexRule; position: number }[]>();

  private positions: Positions | undefined;

  constructor(
    readonly prover: FastProver,
    readonly soups: Soups,
    readonly rules: readonly RedexRule[],
  ) {
    for (const shape of rules)
      shape.parts.forEach(({ op }, position) =>
        this.byOp.set(op, [...(this.byOp.get(op) ?? []), { shape, position }]),
      );
  }

  offersOf(part: Term): readonly Offer[] {
    let offers = this.offers.get(part);
    if (offers === undefined) this.offers.set(part, (offers = this.computeOffers(part)));
    return offers;
  }

  computeOffers(part: Term): Offer[] {
    const offers: Offer[] = [];
    for (const { shape, position } of this.byOp.get(part.op) ?? []) {
      if (!this.couldMatch(shape, position, part)) continue;
      const { rule, parts, local } = shape;
      for (const start of this.prover
        .matcherFor(rule, [part])
        .solutions([[parts[position], part]], new Array<undefined>(rule.metavariables.length))) {
        for (const { bindings, inner } of this.through(rule, local[position], branchOf(start), [
          part,
        ])) {
          offers.push({ shape, position, bindings, inner, trees: [] });
        }
      }
    }
    return offers;
  }

  /** `offers` has those of each part, where the caller keeps them. */
  find(
    soup: Soup,
    offers: readonly (readonly Offer[])[] = soup.parts.map((part) => this.offersOf(part)),
  ): Redex[] {
    const found: Redex[] = [];
    const extend = (first: Offer, parts: number[], bindings: Bindings): void => {
      const { shape } = first;
      if (parts.length === shape.parts.length)
        return this.complete(soup, first, parts, bindings, found);
      for (let index = 0; index < offers.length; index++) {
        for (const offer of offers[index]) {
          if (offer.shape !== shape || offer.position !== parts.length || parts.includes(index))
            continue;
          const merged = merge(bindings, offer.bindings);
          if (merged) extend(first, [...parts, index], merged);
        }
      }
    };
    offers.forEach((own, index) =>
      own.forEach((offer) => offer.position === 0 && extend(offer, [index], offer.bindings)),
    );
    return found;
  }

  /** Undefined if the rule's result is undefined. */
  fire(soup: Soup, { shape, bindings: start }: Redex): Firing | undefined {
    const { rule, final } = shape;
    const {
      runner: { supply },
      calculus,
    } = this.prover;
    let bindings = start;
    if (final.length > 0) {
      const outer = supply.inUse;
      supply.inUse = (name): boolean =>
        outer(name) || soup.binders.some(({ names }) => names.map(textOf).includes(name));
      [{ bindings }] = this.through(rule, final, branchOf(bindings), soup.parts);
      supply.inUse = outer;
    }
    const outputs = calculus.builder.buildAll(rule.conclusion.slice(1), bindings);
    this.prover.options.onApply?.(rule, []);
    return outputs && { outputs, bindings };
  }

  /** What a redex turns into: units are kept, so that parts line up with those it consumed. */
  products(soup: Soup, redex: Redex, result: Term): Soup {
    if (result.op !== this.soups.parallel && !this.soups.isRestriction(result))
      return { binders: [], parts: [result] };
    const others = soup.parts.filter((_, index) => !redex.parts.includes(index));
    const kept = keptBinders(soup, redex);
    const inUse = (name: string): boolean =>
      others.some((part) => mentions(part, name)) ||
      kept.some(({ names }) => names.map(textOf).includes(name));
    return this.soups.pieces(this.soups.distinct(result, inUse));
  }

  /** The soup after a step. Each product takes the place of a consumed part, or goes last. */
  after(soup: Soup, redex: Redex, products: Soup): Soup {
    const parts = soup.parts.map((part, index) =>
      redex.parts.includes(index) ? products.parts.at(redex.parts.indexOf(index)) : part,
    );
    parts.push(...products.parts.slice(redex.parts.length));
    const unchanged = redex.binders.length === 0 && products.binders.length === 0;
    return {
      binders: unchanged ? soup.binders : rebound(soup, redex, products),
      parts: parts.filter((part): part is Term => part !== undefined && !this.soups.isUnit(part)),
    };
  }

  private couldMatch(shape: RedexRule, position: number, part: Term): boolean {
    const { classes } = this.prover;
    const { args } = shape.parts[position];
    next: for (let i = 0; i < args.length; i++) {
      const arg = args[i];
      if (arg.kind !== 'plug' && classes.fits(arg, part.args[i])) continue;
      if (arg.kind !== 'plug') return false;
      this.positions ??= this.prover.positionsFor(shape.rule.judgment);
      const found = this.positions.positions(part.args[i], arg.context.op);
      for (let k = 0; k < found.length; k++)
        if (classes.fits(arg.filler, found[k].focus)) continue next;
      return false;
    }
    return true;
  }

  private through(
    rule: CompiledRule,
    steps: readonly Instruction[],
    start: Branch,
    inputs: readonly Term[],
  ): Branch[] {
    return steps.length === 0
      ? [start]
      : this.prover.run(this.prover.runner.follow(new Application(rule, inputs), steps, [start]));
  }

  private complete(
    soup: Soup,
    { shape, inner }: Offer,
    parts: number[],
    merged: Bindings,
    found: Redex[],
  ): void {
    let bindings = merged;
    const binders: Binder[] = [];
    for (const { op, slots } of shape.binders) {
      const known = slots.map((slot) => bindings[slot] && textOf(bindings[slot]));
      const binder = soup.binders.find(
        (other) =>
          other.op === op &&
          known.every(
            (text) => text === undefined || other.names.some((name) => textOf(name) === text),
          ),
      );
      if (binder === undefined || (known.length > 1 && known[0] === known[1])) return;
      // Only the parts of the redex are inside the binder, so no other may mention its names.
      if (
        soup.parts.some(
          (part, index) =>
            !parts.includes(index) && binder.names.map(textOf).some((text) => mentions(part, text)),
        )
      )
        return;
      const names = known.every((text, i) => text === undefined || text === textOf(binder.names[i]))
        ? binder.names
        : binder.names.toReversed();
      if (binders.some((other) => other.names.includes(names[0]))) return;
      binders.push({ op, names });
      bindings = bindings.slice();
      slots.forEach((slot, i) => (bindings[slot] ??= names[i]));
    }
    for (const branch of this.through(shape.rule, shape.joint, branchOf(bindings), soup.parts)) {
      found.push({
        shape,
        rule: inner?.rule ?? shape.rule,
        parts,
        binders,
        bindings: branch.bindings,
      });
    }
  }
}

function merge(first: Bindings, second: Bindings): Bindings | undefined {
  for (let slot = 0; slot < first.length; slot++) {
    const [a, b] = [first[slot], second[slot]];
    if (a && b && !equal(a, b)) return undefined;
  }
  return Array.from(first, (value, slot) => value ?? second[slot]);
}

function consumes(redex: Redex, binder: Binder): boolean {
  return redex.binders.some(({ names }) => names.includes(binder.names[0]));
}

export function keptBinders(soup: Soup, redex: Redex): Binder[] {
  return soup.binders.filter((binder) => !consumes(redex, binder));
}

/** A binder that the rule puts back stays where it was, and as it was written. */
function rebound(soup: Soup, redex: Redex, products: Soup): Binder[] {
  const same = (a: Binder, b: Binder): boolean =>
    a.op === b.op &&
    a.names.map(textOf).every((text) => b.names.some((name) => textOf(name) === text));
  const kept = soup.binders.filter(
    (binder) => !consumes(redex, binder) || products.binders.some((other) => same(binder, other)),
  );
  return [
    ...kept,
    ...products.binders.filter((binder) => !kept.some((other) => same(binder, other))),
  ];
}
