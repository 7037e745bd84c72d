// Finds where the rules of one judgment apply in a soup (see soup.ts), and applies them. This is
// matching modulo associativity and commutativity, done as a join in two stages.
//
// First each part is matched alone against each part of each rule. A match that meets the premises
// about that part is an offer. Then offers for the same rule are joined, by way of an index on the
// name that they must share (indexed-soup.ts). They form a redex if their bindings agree, the
// remaining premises hold, and each restriction of the rule matches a binder whose names no other
// part mentions. To fire a redex is to make its fresh names and build its result.
//
// Under `x<z>.P | x(y).Q --> P | Q[z/y]`, the parts `a(y).y<y>.0`, `b<u>.0` and `a<u>.0` have one
// redex, made of the last and the first. After it the parts are `u<u>.0` and `b<u>.0`.
//
// Precondition: each rule is about a fixed number of parts. `redexRule` checks that, and
// relation.ts gives up the normal form for a judgment with a rule that is not.
import { checkpoint } from '../../core/checkpoint';
import { present } from '../../core/errors';
import { lazy } from '../../core/memoize';
import { brokenConvention, namesOfValue } from '../../core/rules/bound-names';
import { equationsOf } from '../../core/rules/match';
import { type Bindings, isConstant, partsOf, type Pattern } from '../../core/rules/pattern';
import type { CompiledRule } from '../../core/rules/rule';
import { mentions } from '../../core/terms/collections';
import { equal } from '../../core/terms/equality';
import { ABSENT, type Op, type Term, textOf, UNKNOWN } from '../../core/terms/term';
import { innermost, innermostRule } from '../../engine/congruence/congruence';
import { type Applied, graver, type Incompleteness } from '../../engine/goals';
import type { Instruction } from '../../engine/premise-order';
import { Application, type Branch, branchOf } from '../../engine/premises';
import type { Positions } from '../positions';
import type { FastProver } from '../prover';
import { IndexedSoup } from './indexed-soup';
import type { Offer, RedexRule } from './redex-rules';
import {
  type Binder,
  bindsName,
  namesOf,
  restrict,
  type Soup,
  type Soups,
  withoutUnused,
} from './soup';

/** A place in a soup where a rule applies. */
export interface Redex {
  readonly pattern: RedexRule;
  /** The rule to name: the one applied innermost. */
  readonly rule: CompiledRule;
  readonly inner: Applied | undefined;
  readonly made: Branch['made'];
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

export class Redexes {
  /** Set when a rule may apply in more ways than were found. */
  incompleteness: Incompleteness | undefined;
  private readonly offers = new WeakMap<Term, readonly Offer[]>();
  private readonly byOp = new Map<Op, { pattern: RedexRule; position: number }[]>();

  private positions: Positions | undefined;

  constructor(
    readonly prover: FastProver,
    readonly soups: Soups,
    readonly rules: readonly RedexRule[],
    /** The restrictions that are dropped where their names are unused. */
    readonly collected: readonly Op[] = [],
    /** An axiom that reorders the arguments of a part, if there is one. */
    readonly symmetry?: CompiledRule,
  ) {
    for (const pattern of rules)
      pattern.parts.forEach(({ op }, position) =>
        this.byOp.set(op, [...(this.byOp.get(op) ?? []), { pattern, position }]),
      );
  }

  private offersOf(part: Term): readonly Offer[] {
    const known = this.offers.get(part);
    if (known) return known;
    const { unrepeatable } = this.prover;
    const offers = this.computeOffers(part);
    const isLasting =
      unrepeatable === this.prover.unrepeatable && offers.every(({ made }) => !made);
    if (this.incompleteness === undefined && isLasting) this.offers.set(part, offers);
    return offers;
  }

  /** Names that the part binds are kept apart from those of `apartFrom`. No rule outside `only` can apply. */
  computeOffers(part: Term, apartFrom = [part], only?: ReadonlySet<CompiledRule>): Offer[] {
    const offers: Offer[] = [];
    for (const { pattern, position } of this.byOp.get(part.op) ?? []) {
      if (only ? !only.has(pattern.rule) : !this.couldMatch(pattern, position, part)) continue;
      const { rule, parts, local } = pattern;
      for (const start of this.prover
        .matcherFor(rule, apartFrom)
        .solutions([[parts[position], part]], new Array<undefined>(rule.metavariables.length))) {
        for (const { bindings, inner, made } of this.runPremises(
          rule,
          local[position],
          branchOf(start),
          apartFrom,
        )) {
          offers.push({
            pattern,
            position,
            index: offers.length,
            bindings,
            inner,
            made,
            trees: [],
          });
        }
      }
    }
    return offers;
  }

  /** Only the parts in `places` are asked for their offers. */
  find(
    soup: Soup,
    offersAt = (place: number): readonly Offer[] => this.offersOf(soup.parts[place]),
    places: readonly number[] = [...soup.parts.keys()],
  ): Redex[] {
    const indexed = new IndexedSoup(soup);
    for (const place of places) indexed.put(place, soup.parts[place], offersAt(place));
    return places.flatMap((place) => this.ledBy(indexed, place));
  }

  /** The redexes whose first part is the one in this place. */
  ledBy(soup: IndexedSoup, leader: number): Redex[] {
    const found: Redex[] = [];
    const extend = (taken: Offer[], parts: number[], bindings: Bindings): void => {
      const { pattern } = taken[0];
      if (parts.length === pattern.parts.length)
        return this.complete(soup, taken, parts, bindings, found);
      for (const place of soup.partnersFor(taken[0])) {
        for (const offer of soup.offersAt(place)) {
          if (offer.pattern !== pattern || offer.position !== parts.length || parts.includes(place))
            continue;
          checkpoint();
          const merged = merge(bindings, offer.bindings);
          if (merged) extend([...taken, offer], [...parts, place], merged);
        }
      }
    };
    for (const offer of soup.offersAt(leader))
      if (offer.position === 0) extend([offer], [leader], offer.bindings);
    return found;
  }

  /** Undefined if the rule's result is undefined, or a name would escape. A fresh name is none that is `inUse`. */
  fire({ pattern, bindings: start }: Redex, inUse: (name: string) => boolean): Firing | undefined {
    const { rule, final, results, subject } = pattern;
    const { runner, theory, options } = this.prover;
    const [{ bindings }] =
      final.length === 0
        ? [{ bindings: start }]
        : runner.instantiator.avoiding(inUse, () =>
            this.runPremises(rule, final, branchOf(start), []),
          );
    const outputs = theory.builder.buildAll(results, bindings);
    const args = outputs?.toSpliced(rule.conclusion.indexOf(subject), 0, UNKNOWN);
    if (!outputs || !args || brokenConvention(rule, bindings, args)) return undefined;
    options.onApply?.(rule, []);
    options.onFire?.(rule);
    return { outputs, bindings };
  }

  /** The redex as one term, in the form that its rule has it. */
  layOut(soup: Soup, redex: Redex): Term {
    const { soups } = this;
    const [parts, binders] = [[...redex.parts], [...redex.binders]];
    const inner = (source: Pattern): Term => {
      const args = partsOf(source);
      if (source.op === soups.parallel) return soups.compose(inner(args[0]), inner(args[1]));
      if (!soups.isRestriction(source)) return soup.parts[present(parts.shift())];
      return restrict(present(binders.shift()), inner(args[source.op.scope]));
    };
    return inner(redex.pattern.subject);
  }

  /** What a redex turns into: units are kept, so that parts line up with those it consumed. */
  products(result: Term, inUse: (name: string) => boolean): Soup {
    if (result.op !== this.soups.parallel && !this.soups.isRestriction(result))
      return { binders: [], parts: [result] };
    return this.soups.pieces(this.soups.distinct(result, inUse));
  }

  /** The soup after a step. */
  after(soup: Soup, redex: Redex, result: Term): Soup {
    return this.replaced(soup, redex, this.products(result, namesOutside(soup, redex)));
  }

  /** Each product takes the place of a consumed part, or goes last. */
  replaced(soup: Soup, redex: Redex, products: Soup): Soup {
    const parts = soup.parts.map((part, index) =>
      redex.parts.includes(index) ? products.parts.at(redex.parts.indexOf(index)) : part,
    );
    parts.push(...products.parts.slice(redex.parts.length));
    const unchanged = redex.binders.length === 0 && products.binders.length === 0;
    const next = {
      binders: unchanged ? soup.binders : rebound(soup, redex, products),
      parts: parts.filter((part): part is Term => part !== undefined && !this.soups.isUnit(part)),
    };
    return withoutUnused(next, this.collected);
  }

  private couldMatch(pattern: RedexRule, position: number, part: Term): boolean {
    const { classes } = this.prover;
    const { args } = pattern.parts[position];
    next: for (let i = 0; i < args.length; i++) {
      const arg = args[i];
      if (arg.kind !== 'plug' && classes.fits(arg, part.args[i])) continue;
      if (arg.kind !== 'plug') return false;
      this.positions ??= this.prover.positionsFor(pattern.rule.judgment);
      const found = this.positions.positions(part.args[i], arg.context.op);
      for (let k = 0; k < found.length; k++)
        if (classes.fits(arg.filler, found[k].focus)) continue next;
      return false;
    }
    return true;
  }

  private runPremises(
    rule: CompiledRule,
    steps: readonly Instruction[],
    start: Branch,
    inputs: readonly Term[],
  ): Branch[] {
    if (steps.length === 0) return [start];
    const application = new Application(rule, inputs);
    const branches = this.prover.run(this.prover.runner.follow(application, steps, [start]));
    this.incompleteness = graver(this.incompleteness, application.incompleteness);
    return branches;
  }

  private complete(
    soup: IndexedSoup,
    taken: readonly Offer[],
    parts: number[],
    merged: Bindings,
    found: Redex[],
  ): void {
    const [{ pattern }] = taken;
    const members = parts.map((place) => present(soup.parts[place]));
    let bindings: Bindings | undefined = merged;
    const binders: Binder[] = [];
    for (const { source, slots } of pattern.binders) {
      const known = slots.map((slot) => bindings?.[slot] && textOf(bindings[slot]));
      const binder = soup.binderOf(known.find((text) => text !== undefined) ?? '');
      if (!bindings || binder?.op !== source.op || (known.length > 1 && known[0] === known[1]))
        return;
      if (known.some((text) => text !== undefined && !bindsName(binder, text))) return;
      // Only the parts of the redex are inside the binder, so no other may mention its names.
      if (binder.names.some((name) => soup.isMentioned(textOf(name), parts))) return;
      if (binders.some((other) => other.names.includes(binder.names[0]))) return;
      const inOrder = known.every(
        (text, i) => text === undefined || text === textOf(binder.names[i]),
      );
      binders.push(inOrder ? binder : { ...binder, names: binder.names.toReversed() });
      const { args } = restrict(binders[binders.length - 1], this.soups.unit);
      const equations = equationsOf(source.args, args).filter(
        ([part, arg], i) => i !== source.op.scope && arg !== ABSENT && !isConstant(part, ABSENT),
      );
      bindings = this.prover.matcherFor(pattern.rule).solutions(equations, bindings).at(0);
    }
    const outside = [...members, ...binders.flatMap(({ names }) => names)];
    if (bindings && outside.length > 1 && pattern.innerNames.length > 0)
      bindings = this.withNamesApart(taken, outside, bindings);
    if (bindings === undefined) return;
    const inner = taken.find((offer) => offer.inner)?.inner;
    const start = { ...branchOf(bindings), inner, made: taken[0].made };
    const branches = this.prover.runner.instantiator.avoiding(soup.has, () =>
      this.runPremises(pattern.rule, pattern.joint, start, members),
    );
    for (const { bindings: all, inner, made } of branches)
      found.push({
        pattern,
        rule: innermostRule({ rule: pattern.rule, inner }),
        inner,
        made,
        parts,
        binders,
        bindings: all,
      });
  }

  /** Each offer kept its bound names apart from its own part. Here they are kept apart from all of `parts`. */
  private withNamesApart(
    taken: readonly Offer[],
    parts: Term[],
    merged: Bindings,
  ): Bindings | undefined {
    const { innerNames } = taken[0].pattern;
    const boundBy = ({ bindings }: Offer): Term[] =>
      innerNames.flatMap((slot) => namesOfValue(bindings[slot]));
    const avoided = [...parts];
    let bindings: Bindings | undefined = [];
    let renamed = false;
    for (const [i, offer] of taken.entries()) {
      const clashes = boundBy(offer).some((name) =>
        avoided.some((other) => mentions(other, textOf(name))),
      );
      const apart = clashes ? this.computeOffers(parts[i], avoided)[offer.index] : offer;
      renamed ||= clashes;
      avoided.push(...boundBy(apart));
      bindings &&= merge(apart.bindings, bindings);
    }
    return renamed ? bindings?.map((value, slot) => value ?? merged[slot]) : merged;
  }
}

function merge(first: Bindings, second: Bindings): Bindings | undefined {
  for (let slot = 0; slot < first.length; slot++) {
    const [a, b] = [first[slot], second[slot]];
    if (a && b && !equal(a, b)) return undefined;
  }
  return Array.from(first, (value, slot) => value ?? second[slot]);
}

/** Those of the rule that has the parts, and of the one that names the step. */
export function valuesOfFiring(
  { inner }: Redex,
  { bindings }: Firing,
): { bindings: Bindings; values: Bindings } {
  return { bindings, values: innermost({ inner, bindings }).bindings };
}

export function consumes(redex: Redex, binder: Binder): boolean {
  return redex.binders.some(({ names }) => names.includes(binder.names[0]));
}

/** What a redex leaves alone. */
export function restOf({ binders, parts }: Soup, redex: Redex): Soup {
  return {
    binders: binders.filter((binder) => !consumes(redex, binder)),
    parts: parts.filter((_, index) => !redex.parts.includes(index)),
  };
}

/** Whether a name is in what a redex leaves alone. */
export function namesOutside(soup: Soup, redex: Redex): (name: string) => boolean {
  const rest = lazy(() => namesOf(restOf(soup, redex)));
  return (name) => rest()(name);
}

export function isSameBinder(a: Binder, b: Binder): boolean {
  return (
    a.op === b.op &&
    a.names.every((name) => bindsName(b, textOf(name))) &&
    a.args.every((arg, i) => equal(arg, b.args[i]))
  );
}

/** A binder that the rule puts back stays where it was, and as it was written. */
function rebound(soup: Soup, redex: Redex, products: Soup): Binder[] {
  const kept = soup.binders.filter(
    (binder) =>
      !consumes(redex, binder) || products.binders.some((other) => isSameBinder(binder, other)),
  );
  return [
    ...kept,
    ...products.binders.filter((binder) => !kept.some((other) => isSameBinder(binder, other))),
  ];
}
