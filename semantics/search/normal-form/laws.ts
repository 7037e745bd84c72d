// Checks the precondition of the normal form, the standard laws: composition is commutative and
// associative with a unit, restrictions commute and extrude, and the congruence is symmetric and
// transitive, and reaches inside composition and restriction and nowhere else.
//
// Laws are recognised by what the axioms say, never by their names. Each law is posed with opaque
// constants for its processes, so an axiom that proves that instance proves them all. This is
// repeated for each choice of the bound names that a constant may mention.
//
// Conversely, an axiom follows from the standard laws if its two sides have one normal form. Any
// other must be one that conversions.ts can apply to a soup. In the pi-calculus:
//
//   new x.0 == 0     lets a binder be dropped where its name is unused
//   x = y == y = x   is a symmetry: it reorders the arguments of one part
//   !0 == 0          is a rewrite: it shrinks one part
//   !P == P | !P     is an unfolding: it grows one part
//
// `examine` returns these further axioms, or else an obstacle, which makes congruence.ts fall back
// on listing the arrangements of each process.
import type { SortInfo } from '../../core/grammar';
import { lazy } from '../../core/memoize';
import type { CompiledRule } from '../../core/rules/rule';
import { mentions } from '../../core/terms/collections';
import { leaf, type Op, type Term, textOf } from '../../core/terms/term';
import { growthIncompleteness } from '../../engine/congruence/arrangements';
import { largerSide } from '../../engine/congruence/growth';
import {
  boundNames,
  instanceOf,
  isAboutNames,
  leaks,
  namesAllow,
  opaque,
} from '../../engine/congruence/instances';
import type { Roles } from '../../engine/congruence/roles';
import type { Incompleteness } from '../../engine/goals';
import { canRun } from '../../engine/premise-order';
import type { FastProver, Obstacle } from '../prover';
import { Codec } from './codec';
import type { FastCongruence } from './congruence';
import { type RedexRule, redexRule } from './redex-rules';
import { type Binder, restrict, withoutUnused } from './soup';
import { Symmetries, symmetryOf } from './symmetries';

/** The axioms that do not follow from the standard laws. */
export interface ExtraAxioms {
  /** The restrictions that may be dropped where their names are unused. */
  readonly collected: readonly Op[];
  readonly symmetries: Symmetries;
  /** These shrink one part. */
  readonly rewrites: readonly RedexRule[];
  /** These grow one part. */
  readonly unfoldings: readonly RedexRule[];
  /** Set if a rule could use what a rewrite takes away, or what an unfolding makes of a unit. */
  readonly incompleteness: Incompleteness | undefined;
}

/** An axiom is checked with each of its metavariables mentioning each set of its bound names. */
const MOST_MENTIONS = 12;

function subsets<T>(items: readonly T[]): T[][] {
  return items.reduce<T[][]>(
    (all, item) => all.flatMap((subset) => [subset, [...subset, item]]),
    [[]],
  );
}

export class Laws {
  private readonly roles: Roles;
  /** The axioms that hold of any terms whatever, if their names allow. */
  private readonly general: readonly CompiledRule[];
  private names = 0;

  constructor(
    private readonly congruence: FastCongruence,
    private readonly prover: FastProver,
  ) {
    this.roles = congruence.roles;
    this.general = this.roles.axioms.filter(({ premises }) => premises.every(isAboutNames));
  }

  examine(): ExtraAxioms | Obstacle {
    const others = this.unsuitableGrammar() ?? this.missingRole() ?? this.nonStandardAxioms();
    if ('why' in others) return others;
    const { soups, growth } = this.congruence;
    const inert = others.filter((axiom) => this.general.includes(axiom) && growth().isInert(axiom));
    const collected =
      inert.length === 0 ? [] : soups.restrictions.filter((op) => this.drops(op, inert));
    const further = collected.length > 0 ? this.notFollowing(others, collected) : others;
    const symmetries = new Symmetries(further.flatMap((axiom) => symmetryOf(axiom) ?? []));
    const extras = {
      collected,
      symmetries,
      rewrites: [] as RedexRule[],
      unfoldings: [] as RedexRule[],
      incompleteness: undefined as Incompleteness | undefined,
    };
    for (const axiom of further.filter((each) => !symmetryOf(each))) {
      const rule = symmetries.all.at(0)?.rule;
      if (rule)
        return { rule, why: `reorders a process, which does not go with rule ${axiom.name}` };
      if (leaks(this.prover, axiom)) return { rule: axiom, why: 'lets a name cross its binder' };
      const side = largerSide(axiom) ?? this.sideFacingUnit(axiom);
      const onePart = (from: number): RedexRule | undefined => {
        const runs = canRun(this.roles.theory, axiom, from === 0 ? 'io' : 'oi');
        const found = runs ? redexRule(this.prover, soups, axiom, from) : undefined;
        return found?.parts.length === 1 ? found : undefined;
      };
      const [rewrite, unfolding] = side === undefined ? [] : [onePart(side), onePart(1 - side)];
      if (rewrite && growth().isInert(axiom)) extras.rewrites.push(rewrite);
      else if (unfolding && side !== undefined && this.sideFacingUnit(axiom) === undefined) {
        extras.unfoldings.push(unfolding);
        if (rewrite) extras.rewrites.push(rewrite);
        // A soup does not show its units.
        if (growth().unitsIn(axiom, unfolding.subject) > 0)
          extras.incompleteness ??= growthIncompleteness(axiom);
      } else if (rewrite && !growth().unitLaws.some((law) => law.axiom === axiom)) {
        extras.rewrites.push(rewrite);
        extras.incompleteness ??= {
          kind: 'gap',
          message: `rule ${axiom.name} was used only to shrink terms, though another rule may apply to what it would add`,
        };
      } else {
        const user = growth().users.get(axiom);
        return user
          ? { rule: user, why: `can match what rule ${axiom.name} adds to a process` }
          : {
              rule: axiom,
              why: 'neither follows from the standard laws nor just shrinks or unfolds one process',
            };
      }
    }
    return extras;
  }

  private nonStandardAxioms(): CompiledRule[] | Obstacle {
    const { axioms, theory } = this.roles;
    const found = lazy(() => this.missingLaw() ?? this.notFollowing(axioms, []));
    const fact = `standard laws ${JSON.stringify(axioms.map(({ data }) => data))}`;
    const isNone = (others: ReturnType<typeof found>): boolean =>
      !('why' in others) && others.length === 0;
    return theory.grammar.readings.confirms(fact, () => isNone(found())) ? [] : found();
  }

  /** The other side of an axiom whose one side is the unit. */
  private sideFacingUnit({ conclusion }: CompiledRule): number | undefined {
    const closed = conclusion.map((side) => this.roles.theory.builder.build(side, []));
    const unit = closed.findIndex((term) => term && this.congruence.soups.isUnit(term));
    return unit < 0 ? undefined : 1 - unit;
  }

  private unsuitableGrammar(): Obstacle | undefined {
    const { soups } = this.congruence;
    const { grammar } = this.roles.theory;
    const isToken = (sort: SortInfo): boolean =>
      grammar.constructorsOf(sort).every(({ slots }) => slots.length === 0);
    const unordered = [...grammar.sortsInside(soups.sort)].find(
      ({ data }) => data.map ?? (data.set && !isToken(grammar.sort(data.set.of))),
    );
    if (unordered)
      return {
        why: `${soups.sort.data.description} can contain ${unordered.data.description}, whose entries have no order`,
      };
    const odd = soups.restrictions.find((op) => {
      const [first, ...others] = soups.nameSortsOf(op);
      return (
        others.length > 1 ||
        others.some((sort) => sort !== first) ||
        soups.annotationsOf(op).some(({ sort }) => grammar.holdsNames(sort))
      );
    });
    return (
      odd && {
        why: `the restriction ${odd.name} has more names, or more sorts of them, than a normal form can hold`,
      }
    );
  }

  private missingRole(): Obstacle | undefined {
    const { symmetry, transitivity, liftings } = this.roles;
    const { parallel, restrictions } = this.congruence.soups;
    const further = liftings.find(({ op }) => op !== parallel && !restrictions.includes(op));
    if (further)
      return { rule: further.rule, why: `takes the congruence inside ${further.op.name}` };
    const blocked = [parallel, ...restrictions].find(
      (op) => !liftings.some((each) => each.op === op),
    );
    const lacking = !symmetry
      ? 'of symmetry'
      : !transitivity
        ? 'of transitivity'
        : blocked && `that reaches inside ${blocked.name}`;
    return lacking ? { why: `the congruence has no rule ${lacking}` } : undefined;
  }

  private missingLaw(): Obstacle | undefined {
    const { soups, reordering, proofs } = this.congruence;
    const [P, Q, R] = [0, 1, 2].map(() => opaque(soups.sort));
    const par = (left: Term, right: Term): Term => soups.compose(left, right);
    const lacks = (what: string): Obstacle => ({
      why: `no axiom says, for all processes, that ${what}`,
    });
    const holds = (left: Term, right: Term): boolean =>
      reordering.lawBetween(left, right, this.general) !== undefined;
    const always = (binders: Binder[], law: (body: Term) => [Term, Term]): boolean =>
      subsets(binders.flatMap(({ names }) => names)).every((names) =>
        holds(...law(opaque(soups.sort, names))),
      );

    if (!proofs.law(par(P, Q), par(Q, P), this.general)) return lacks('composition is commutative');
    if (!holds(par(P, par(Q, R)), par(par(P, Q), R))) return lacks('composition is associative');
    if (!holds(par(P, soups.unit), P)) return lacks('composition has a unit');
    for (const [i, op] of soups.restrictions.entries()) {
      const binder = this.binder(op);
      const reversed = { ...binder, names: binder.names.toReversed() };
      if (
        binder.names.length > 1 &&
        !always([binder], (body) => [restrict(binder, body), restrict(reversed, body)])
      )
        return lacks(`the names of ${op.name} can be exchanged`);
      if (
        !always([binder], (body) => [
          par(restrict(binder, body), Q),
          restrict(binder, par(body, Q)),
        ])
      )
        return lacks(`the scope of ${op.name} extends`);
      for (const other of soups.restrictions.slice(i).map((second) => this.binder(second))) {
        if (
          !always([binder, other], (body) => [
            restrict(binder, restrict(other, body)),
            restrict(other, restrict(binder, body)),
          ])
        )
          return lacks(`${op.name} commutes with ${other.op.name}`);
      }
    }
    return undefined;
  }

  private drops(op: Op, axioms: readonly CompiledRule[]): boolean {
    const { soups, proofs } = this.congruence;
    return proofs.law(restrict(this.binder(op), soups.unit), soups.unit, axioms) !== undefined;
  }

  /** The axioms of which some instance has two normal forms. */
  private notFollowing(axioms: readonly CompiledRule[], collected: readonly Op[]): CompiledRule[] {
    const { theory } = this.roles;
    const { soups } = this.congruence;
    const codec = new Codec(soups);
    const keyOf = (term: Term): string =>
      codec.encode(withoutUnused(soups.flatten(term), collected)).code.join();
    return axioms.filter((axiom) => {
      const holders = axiom.metavariables.flatMap(({ sort }, slot) =>
        sort.op.kind !== 'name' && theory.grammar.holdsNames(sort) ? [slot] : [],
      );
      const uses = holders.flatMap((slot) => boundNames(axiom).map((name) => ({ slot, name })));
      const follows = (chosen: typeof uses): boolean => {
        const namesOf = (slot: number): Term[] =>
          chosen.filter((each) => each.slot === slot).map(({ name }) => name);
        const instance = instanceOf(theory, axiom, (sort, slot) => opaque(sort, namesOf(slot)));
        if (instance === undefined) return false;

        const apart = boundNames(
          axiom,
          axiom.data.avoidsCapture ? undefined : axiom.names.apart,
        ).every((name) => instance.sides.every((side) => !mentions(side, textOf(name))));
        const excluded = !namesAllow(this.prover, axiom, instance) || !apart;
        return excluded || keyOf(instance.sides[0]) === keyOf(instance.sides[1]);
      };
      return uses.length > MOST_MENTIONS || !subsets(uses).every(follows);
    });
  }

  private binder(op: Op): Binder {
    const { soups } = this.congruence;
    return soups.binder(
      op,
      soups.nameSortsOf(op).map((sort) => leaf(sort, `n${++this.names}`)),
      ({ sort }) => opaque(sort),
    );
  }
}
