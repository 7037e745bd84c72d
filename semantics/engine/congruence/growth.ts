// Decides how far the search must apply axioms of the congruence in the direction that makes a term
// larger. By symmetry `P | 0 ≡ P` also turns `P` into `P | 0`, then into `(P | 0) | 0`, and so on,
// so a congruence class is infinite and arrangements.ts can list only some of it. Here the patterns
// of the rules are inspected to tell three kinds of growth apart.
//
// 1. A unit law, such as `P | 0 ≡ P`, pads a term with units. A rule needs no more of them than it
//    has parts that can match the unit, and `unitsIn` counts those. In the pi-calculus,
//
//        x<z>.P | x(y).Q ⟶ P | Q[z/y]     needs none, since neither part can be `0`;
//        x<y>.P | Q ⟶ P                   needs one, for `Q`.
//
//    So under the second rule `a<u>.0` is also listed as `a<u>.0 | 0`, which steps to `0`.
//
// 2. An axiom is inert if no rule and no other axiom can make use of what it adds. It is then only
//    applied to shrink a term, and no step is lost. `new x.0 ≡ 0` is inert beside the two rules
//    above, since neither looks for a restriction.
//
// 3. Any other growth may matter, as that of `!P ≡ P | !P` does. Where such an axiom applies,
//    arrangements.ts follows it a little way and reports that its listing is incomplete.
//
// The tests err on the safe side: an axiom that is not shown to be inert is taken to matter.
import { memoize } from '../../core/memoize';
import {
  mayOverlap,
  partsOf,
  type Pattern,
  slotOf,
  slotsBoundBy,
  slotsOf,
  subpatterns,
} from '../../core/rules/pattern';
import type { CompiledRule } from '../../core/rules/rule';
import { ABSENT, type Op, type Term } from '../../core/terms/term';
import { PremiseOrder } from '../premise-order';
import { Application, branchOf } from '../premises';
import type { Prover } from '../prover';
import type { Roles } from './roles';

/** `P | 0 ≡ P`, for any constructor of two parts. */
export interface UnitLaw {
  readonly axiom: CompiledRule;
  readonly op: Op;
  readonly unit: Term;
}

/** The size of a pattern, in which a metavariable counts as one. */
function weight(source: Pattern): number {
  if (source.kind === 'constant') return source.term === ABSENT ? 0 : source.term.size;
  return partsOf(source).reduce((total, part) => total + weight(part), 1);
}

/** The side of an axiom that is the larger in every instance, if one is. */
export function largerSide({ conclusion }: CompiledRule): 0 | 1 | undefined {
  const side = weight(conclusion[0]) > weight(conclusion[1]) ? 0 : 1;
  const [large, small] = [conclusion[side], conclusion[1 - side]];
  const count = (source: Pattern, slot: number): number =>
    slotsOf(source).filter((each) => each === slot).length;
  const shrinks =
    weight(large) > weight(small) &&
    slotsOf(small).every((slot) => count(small, slot) <= count(large, slot)) &&
    subpatterns([small]).every(({ kind }) => kind !== 'computed');
  return shrinks ? side : undefined;
}

export class Growth {
  readonly unitLaws: readonly UnitLaw[];
  /** For an axiom that `isInert` has denied: a rule that can match what it adds. */
  readonly users = new Map<CompiledRule, CompiledRule>();
  private readonly inert = new Map<CompiledRule, boolean>();

  constructor(
    private readonly roles: Roles,
    private readonly prover: Prover,
  ) {
    const laws = roles.axioms.flatMap((axiom) => this.asUnitLaw(axiom) ?? []);
    this.unitLaws = laws.filter(
      ({ op, axiom }) => op === roles.composition.parallel || !this.isInert(axiom),
    );
  }

  /**
   * Whether what the axiom adds, in the direction in which it grows a term, is of no use to any
   * rule or other axiom. Then it only ever needs to shrink.
   */
  isInert(axiom: CompiledRule): boolean {
    return memoize(this.inert, axiom, () => {
      const { composition, axioms } = this.roles;
      const side = largerSide(axiom);
      if (side === undefined) return false;
      const large = axiom.conclusion[side];
      const [before, after] = [large, axiom.conclusion[1 - side]].map((source) =>
        this.partsIn(source),
      );
      const parts = before.filter(({ kind }) => kind !== 'meta');
      const moved = (leaves: Pattern[]): string =>
        leaves
          .flatMap((each) => slotOf(each) ?? [])
          .sort()
          .join();
      const binders = composition.isRestriction(large)
        ? large.op.binders.map((position) => partsOf(large)[position])
        : [];
      if (parts.length < before.length && (parts.length > 0 || moved(before) !== moved(after)))
        return false;
      if (parts.length === 0 && binders.length === 0) return false;
      // An axiom that can shrink one term in two ways relates the results by way of growth.
      const matchesOneWay = ({ kind }: Pattern): boolean =>
        kind === 'constant' || kind === 'meta' || kind === 'node';
      if (parts.length > 1 || !subpatterns([large]).every(matchesOneWay)) return false;

      const subjects = this.roles
        .allClosures()
        .flatMap(({ subject, cores, liftings }) =>
          [
            ...cores,
            ...liftings
              .filter(
                ({ op }) => op !== composition.parallel && !composition.restrictions.includes(op),
              )
              .map(({ rule }) => rule),
          ].map((rule) => ({ rule, source: rule.conclusion[subject] })),
        );
      const sides = axioms
        .filter((other) => other !== axiom)
        .flatMap((rule) => rule.conclusion.map((source) => ({ rule, source })));
      const used = parts.flatMap(slotsOf);
      const bindsNothing =
        binders.length > 0 && !binders.some((name) => used.includes(slotOf(name) ?? -1));
      const user =
        subjects.find(
          ({ rule, source }) => bindsNothing && this.takesAnyBinder(rule, source, large.op),
        ) ??
        [...subjects, ...sides].find(({ source }) =>
          parts.some((part) => this.looksFor(source, part, binders)),
        );
      if (user) this.users.set(axiom, user.rule);
      return (
        !user &&
        parts.every((part) => !partsOf(part).some((inner) => this.looksFor(inner, part, [])))
      );
    });
  }

  /** The constructors that an inert axiom could add to a term. No listing has them. */
  addsInertly(axiom: CompiledRule): Op[] {
    const side = largerSide(axiom);
    if (side === undefined || !this.isInert(axiom)) return [];
    const large = axiom.conclusion[side];
    return [large, ...this.partsIn(large)]
      .filter(({ kind }) => kind !== 'meta')
      .map(({ op }) => op);
  }

  /** How many parts of these patterns could be a unit that the term does not show. */
  unitsIn(rule: CompiledRule, source: Pattern): number {
    const { composition } = this.roles;
    const inside = (part: Pattern, units: readonly Term[]): number => {
      if (units.some((unit) => this.mayBe(rule, part, unit))) return 1;
      if (part.kind !== 'node') return 0;
      const own = this.unitLaws.filter(({ op }) => op === part.op).map(({ unit }) => unit);
      const passed = composition.isRestriction(part) ? units : own;
      const reached = part.args.filter(
        (_, i) =>
          (part.op.scope >= 0 ? i === part.op.scope : true) &&
          (own.length > 0 || this.roles.liftingAt(part.op, i)),
      );
      return reached.reduce((total, arg) => total + inside(arg, passed), 0);
    };
    return inside(
      source,
      this.unitLaws.filter(({ op }) => op === composition.parallel).map(({ unit }) => unit),
    );
  }

  /** The leaves of a pattern, but for the unit. */
  private partsIn(source: Pattern): Pattern[] {
    const { composition, theory } = this.roles;
    return composition.leavesOf(source).filter((part) => {
      const closed = theory.builder.build(part, []);
      return !closed || !composition.isUnit(closed);
    });
  }

  /** Whether some leaf of `source` could match `part`. The names in `own` occur in no other part. */
  private looksFor(source: Pattern, part: Pattern, own: readonly Pattern[]): boolean {
    const { composition } = this.roles;
    const leaves = this.partsIn(source);
    const isShared = (name: Pattern, leaf: Pattern): boolean =>
      name.op.kind === 'name' &&
      leaves.some(
        (other) =>
          other !== leaf && other.kind === 'node' && slotsOf(other).includes(slotOf(name) ?? -1),
      );
    const needsPartner = (leaf: Pattern): boolean =>
      leaf.op === part.op &&
      partsOf(part).some(
        (arg, i) =>
          own.some((name) => slotOf(name) === slotOf(arg)) && isShared(partsOf(leaf)[i], leaf),
      );
    return leaves.some(
      (leaf) =>
        (leaf.kind !== 'meta' && mayOverlap(leaf, part) && !needsPartner(leaf)) ||
        partsOf(leaf).some(
          (inner) => inner.op.sorts.has(composition.sort.name) && this.looksFor(inner, part, []),
        ),
    );
  }

  /** Whether a rule could match a restriction whose names occur nowhere. */
  private takesAnyBinder({ premises }: CompiledRule, source: Pattern, op: Op): boolean {
    const computed = premises
      .filter(({ kind, judgment }) => kind === 'holds' && !judgment.data.builtin)
      .flatMap(({ args, judgment }) =>
        args.filter((_, i) => judgment.data.modes[0][i] === 'o' && args[i].op.kind === 'name'),
      );
    return subpatterns([source]).some((part) => {
      if (part.kind !== 'node' || part.op !== op) return false;
      const occurring = [part.args[op.scope], ...computed].flatMap(slotsOf);
      return !op.binders.some((position) => occurring.includes(slotOf(part.args[position]) ?? -1));
    });
  }

  /** Whether a pattern matches a term, and meets the premises that concern it alone. */
  private mayBe(rule: CompiledRule, source: Pattern, term: Term): boolean {
    const { prover } = this;
    const { name } = this.roles.composition.sort;
    const simple = rule.premises.filter(({ args }) => args.every(({ op }) => !op.sorts.has(name)));
    const { instructions } = new PremiseOrder(
      prover.theory,
      rule,
      slotsBoundBy(source),
      simple,
    ).advance();
    const start = prover
      .matcherFor(rule)
      .advance([[source, term]], [])
      .map(({ bindings }) => branchOf(bindings));
    const application = new Application(rule, [term]);
    return (
      prover.run(prover.runner.follow(application, instructions, start)).length > 0 ||
      application.incompleteness !== undefined
    );
  }

  private asUnitLaw(axiom: CompiledRule): UnitLaw | undefined {
    const side = largerSide(axiom);
    if (side === undefined || axiom.premises.length > 0) return undefined;
    const [large, small] = [axiom.conclusion[side], axiom.conclusion[1 - side]];
    if (
      large.kind !== 'node' ||
      small.kind !== 'meta' ||
      small.termClass ||
      large.args.length !== 2
    )
      return undefined;
    const others = large.args.filter((arg) => slotOf(arg) !== small.slot);
    const unit = others.length === 1 ? this.prover.theory.builder.build(others[0], []) : undefined;
    return unit && { axiom, op: large.op, unit };
  }
}
