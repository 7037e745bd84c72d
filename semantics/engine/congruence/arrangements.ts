// Decides the congruence from its axioms as written, by listing the arrangements of a term, that
// is, the terms congruent to it. A class is usually infinite, so a listing is made in three stages.
//
// 1. A breadth-first search applies the axioms in every way that does not make the term larger.
//    Whenever it meets a smaller term, it starts again from that one.
// 2. The result is padded with as many units as the caller's rules could use (growth.ts).
// 3. If an axiom could have grown the term in a way that may matter, it is applied a few times.
//
// In the pi-calculus `(a<u>.0 | 0) | a(y).0`, with no padding, has the listing `a<u>.0 | a(y).0`
// and `a(y).0 | a<u>.0`. Two terms are found congruent if their listings meet.
//
// Every member can give a proof that it is congruent to the term. A listing has an `incompleteness`
// if it needed stage 3 or met an axiom that lets a name cross its binder (a leaky one, unless it is
// marked `avoidsCapture`). So does every listing if symmetry or transitivity is missing, or if an
// axiom makes something new of a padded term.
import { LimitError, limits } from '../../core/errors';
import { lazy } from '../../core/memoize';
import { partsOf, subpatterns } from '../../core/rules/pattern';
import type { CompiledRule } from '../../core/rules/rule';
import { equal } from '../../core/terms/equality';
import { subterms, type Term } from '../../core/terms/term';
import { TermMap } from '../../core/terms/term-map';
import type { Incompleteness } from '../goals';
import type { Prover } from '../prover';
import { type Comparison, type Equivalence, type KeyOptions, literalKeys } from './equivalence';
import type { Growth, UnitLaw } from './growth';
import { instanceOf, leaks, opaque, sameFreeNames } from './instances';
import { identity, type Proof, type Proofs } from './proofs';
import { type Rearrangement, Rearranger } from './rearranging';

/** A term that is congruent to the one asked about. */
export interface Arrangement {
  readonly term: Term;
  readonly proof: () => Proof;
}

export interface Listing {
  readonly members: readonly Arrangement[];
  readonly incompleteness: Incompleteness | undefined;
}

/** Axioms whose growth may matter are used so many times, or until there are so many arrangements. */
const GROWTH_ROUNDS = 2;
const MOST_GROWN = 1_500;

/** One listing in progress. */
class Enumeration {
  readonly found = new TermMap<Arrangement>();
  readonly seen = new Map<Term, Rearrangement[]>();
  done = 0;

  constructor(readonly start: Arrangement) {
    this.found.add(start.term, start);
  }
}

export class Arrangements implements Equivalence {
  readonly rearranger: Rearranger;
  /** Why a faster way was not taken. */
  cause: string | undefined;
  /** Why no listing can be known to be whole. */
  private readonly flaw: () => Incompleteness | undefined;
  private readonly leaky: readonly CompiledRule[];
  /** The axioms whose growth may matter. */
  private readonly growing: readonly CompiledRule[];
  /** Those of them that can match a unit. Any term can be padded with units, so they may apply to any. */
  private readonly feeding: readonly CompiledRule[];
  /** The padding that lets each axiom see the units that it looks for. */
  private readonly axiomUnits: number;
  /** An axiom that the present listing has not followed everywhere. */
  private missed: CompiledRule | undefined;

  /** `budget` bounds the arrangements of all listings together. */
  constructor(
    private readonly proofs: Proofs,
    private readonly growth: Growth,
    private readonly prover: Prover,
    private budget = Infinity,
  ) {
    const { axioms } = proofs.roles;
    const others = axioms.filter((axiom) => !growth.unitLaws.some((law) => law.axiom === axiom));
    this.growing = others.filter((axiom) => !growth.isInert(axiom));
    const shown = (axiom: CompiledRule): number[] =>
      axiom.conclusion.map(
        (side) =>
          proofs.roles.composition
            .leavesOf(side)
            .filter(
              (part) =>
                (part === side ? this.growing.includes(axiom) : part.kind !== 'meta') &&
                growth.unitsIn(axiom, part) > 0,
            ).length,
      );
    this.rearranger = new Rearranger(proofs, prover);
    this.leaky = axioms.filter((axiom) => leaks(prover, axiom));
    this.feeding = this.growing.filter((axiom) => shown(axiom).some(Boolean));
    this.axiomUnits = Math.max(0, ...others.flatMap(shown));
    this.flaw = lazy(() => this.missingRole() ?? this.incoherence(others));
  }

  /** The arrangements of a term that have up to `units` units which it can do without. */
  of(term: Term, units: number): Listing {
    const flaw = this.flaw();
    const outer = this.missed;
    this.missed = undefined;
    const listing = this.smallest(term);
    const padding = Math.max(units, this.feeding.length > 0 ? this.axiomUnits : 0);
    for (let i = 0; i < padding; i++) this.pad(listing);
    for (let i = 0; i < GROWTH_ROUNDS && this.missed !== undefined; i++)
      this.grow(listing, this.growing, MOST_GROWN);
    const incompleteness = flaw ?? this.incompletenessOf(this.missed);
    this.missed = outer;
    return { members: listing.found.values, incompleteness };
  }

  keys(options: KeyOptions): (term: Term) => string {
    const keyOf = literalKeys(options);
    return (term) => {
      const { start, found } = this.smallest(term);
      const members = found.values
        .map((member) => member.term)
        .filter(({ size }) => size === start.term.size);
      // The hash is blind to names, but not to the order of unordered arguments.
      const least = members.reduce((hash, member) => Math.min(hash, member.hash), Infinity);
      const candidates =
        options.ignoreOrder && [...subterms(term)].some(({ op }) => op.unordered.length > 0)
          ? members
          : members.filter(({ hash }) => hash === least);
      return candidates.map(keyOf).reduce((a, b) => (a < b ? a : b));
    };
  }

  representatives(): (term: Term) => Term {
    const known = new TermMap<Term>();
    return (term) => {
      const { start, found } = this.smallest(term, (member) => known.get(member) !== undefined);
      const representative =
        found.values.map((member) => known.get(member.term)).find(Boolean) ?? start.term;
      known.add(term, representative);
      for (const member of found.values) known.add(member.term, representative);
      return representative;
    };
  }

  compare(left: Term, right: Term): Comparison {
    const { proofs } = this;
    const direct = equal(left, right) ? { from: left, to: right } : proofs.law(left, right);
    if (direct) return { proof: () => direct };
    const ours = this.of(left, 0);
    const theirs = proofs.roles.symmetry
      ? this.of(right, 0)
      : {
          members: [{ term: right, proof: (): Proof => identity(right) }],
          incompleteness: undefined,
        };
    const reached = new TermMap<Arrangement>();
    for (const member of ours.members) reached.add(member.term, member);
    for (const member of theirs.members) {
      const meeting = reached.get(member.term);
      if (meeting)
        return { proof: () => proofs.chain(meeting.proof(), proofs.reverse(member.proof())) };
    }
    const leak = this.leaky.at(0);
    return {
      incompleteness:
        ours.incompleteness ??
        theirs.incompleteness ??
        (sameFreeNames([left, right]) ? undefined : this.incompletenessOf(leak)),
    };
  }

  /** The smallest form of a term and its arrangements, as far as the first that is `wanted`. */
  private smallest(
    term: Term,
    wanted?: (member: Term) => boolean,
    units = this.axiomUnits,
  ): Enumeration {
    const named = this.proofs.roles.composition.distinct(term);
    let listing = new Enumeration({ term: named, proof: () => ({ from: term, to: named }) });
    for (;;) {
      const { size } = listing.start.term;
      const stop = (member: Term): boolean => member.size < size || wanted?.(member) === true;
      let last = wanted?.(listing.start.term) ? listing.start : this.close(listing, stop);
      const padded = new Enumeration(listing.start);
      for (let i = 0; i < units && !last; i++) last = this.pad(padded, stop);
      if (last === undefined) {
        for (const member of padded.found.values)
          if (member.term.size === size) listing.found.add(member.term, member);
        listing.done = listing.found.values.length;
        return listing;
      }
      if (wanted?.(last.term)) return (listing.found.add(last.term, last), listing);
      listing = new Enumeration(last);
    }
  }

  private pad(listing: Enumeration, stop?: (member: Term) => boolean): Arrangement | undefined {
    this.close(listing);
    return this.grow(
      listing,
      this.growth.unitLaws.map(({ axiom }) => axiom),
      Infinity,
      stop,
    );
  }

  private grow(
    listing: Enumeration,
    axioms: readonly CompiledRule[],
    most: number,
    stop?: (member: Term) => boolean,
  ): Arrangement | undefined {
    for (const member of listing.found.values.slice(0, most))
      if (listing.found.values.length < most)
        for (const step of this.rearranger.neighbours(member.term, axioms))
          this.reach(listing, member, step);
    return this.close(listing, stop, most);
  }

  /** Adds all that the axioms reach without growth. It ends early at a member that `stop` asks for. */
  private close(
    listing: Enumeration,
    stop?: (member: Term) => boolean,
    most = Infinity,
  ): Arrangement | undefined {
    const { values } = listing.found;
    const missed = (axiom: CompiledRule): void => {
      if (this.growing.includes(axiom)) this.missed ??= axiom;
    };
    while (listing.done < values.length && values.length < most) {
      const member = values[listing.done++];
      if (values.length > limits.arrangements || --this.budget < 0)
        throw new LimitError(
          'too-large',
          `the search cannot finish: a process has too many arrangements to list${this.cause ? `, which is needed because ${this.cause}` : ''}`,
        );
      if (member !== listing.start && !this.proofs.roles.transitivity) continue;
      for (const step of this.rearranger.neighbours(member.term, undefined, missed, listing.seen)) {
        const added = this.reach(listing, member, step);
        if (added && stop?.(added.term)) return added;
      }
    }
    return undefined;
  }

  private reach(
    { found }: Enumeration,
    from: Arrangement,
    { to, axiom, proof }: Rearrangement,
  ): Arrangement | undefined {
    if (this.leaky.includes(axiom)) {
      if (!axiom.data.avoidsCapture) this.missed ??= axiom;
      if (!sameFreeNames([from.term, to])) return undefined;
    }
    if (this.feeding.includes(axiom) && this.unitsOf(to) < this.unitsOf(from.term))
      this.missed ??= axiom;
    const member = { term: to, proof: (): Proof => this.proofs.chain(from.proof(), proof()) };
    return found.add(to, member) ? member : undefined;
  }

  private unitsOf(term: Term): number {
    const isUnit = (part: Term): boolean =>
      this.growth.unitLaws.some(({ unit }) => equal(unit, part));
    return [...subterms(term)].filter(isUnit).length;
  }

  private incompletenessOf(axiom: CompiledRule | undefined): Incompleteness | undefined {
    if (axiom === undefined) return undefined;
    return this.leaky.includes(axiom) ? leakIncompleteness(axiom) : growthIncompleteness(axiom);
  }

  private missingRole(): Incompleteness | undefined {
    const { symmetry, transitivity } = this.proofs.roles;
    const lacking = !symmetry ? 'symmetry' : !transitivity ? 'transitivity' : undefined;
    return (
      lacking && {
        kind: 'gap',
        message: `the congruence has no rule of ${lacking}, and search treats it as an equivalence`,
      }
    );
  }

  /** Units can be dropped early only if no axiom makes something new of a padded term. */
  private incoherence(axioms: readonly CompiledRule[]): Incompleteness | undefined {
    const joins = ([left, right]: readonly Term[]): boolean =>
      this.smallest(left, undefined, 0).found.get(this.smallest(right, undefined, 0).start.term) !==
      undefined;
    const sees = (axiom: CompiledRule, { op, unit }: UnitLaw): boolean =>
      subpatterns(axiom.conclusion)
        .filter((part) => part.op === op)
        .flatMap(partsOf)
        .some((padding) => {
          if (padding.kind !== 'meta') return false;
          const instance = instanceOf(this.prover.theory, axiom, (sort, slot) =>
            slot === padding.slot ? unit : opaque(sort),
          );
          return !instance || !joins(instance.sides);
        });
    const axiom = axioms.find((each) => this.growth.unitLaws.some((law) => sees(each, law)));
    return (
      axiom && {
        kind: 'gap',
        message: `rule ${axiom.name} makes something new of a term that is padded with units, and search does not follow that`,
      }
    );
  }
}

export function growthIncompleteness({ name }: CompiledRule): Incompleteness {
  return {
    kind: 'gap',
    message: `rule ${name} can grow a term without end, and search follows that only a little way`,
  };
}

function leakIncompleteness({ name }: CompiledRule): Incompleteness {
  return {
    kind: 'gap',
    message: `rule ${name} lets a name cross its binder, and search takes no such instance`,
    remedy: 'a side condition on free names would settle it',
  };
}
