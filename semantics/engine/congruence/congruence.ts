// Answers goals about the structural congruence, and about the judgments that are closed under it
// (roles.ts), such as a reduction with the rule `P ⟶ Q  if  P ≡ P', P' ⟶ Q' and Q' ≡ Q`.
//
// That rule is never run. Instead the arrangements of the subject, the terms congruent to it, are
// listed (arrangements.ts), and the judgment's other rules are tried on each. Congruent results
// count as one. If the goal gives a result, what was found is compared with it up to the
// congruence. The rule is put back, with proofs of its congruences, when a tree is asked for.
//
// For example, no other rule applies to `a(y).0 | a<u>.0`, but its arrangement `a<u>.0 | a(y).0`
// steps to `0 | 0`. The answer is `0`, the smallest term of that class.
//
// The private methods at the end work out how many units the subject must be padded with, so that
// no rule misses a match. search/normal-form/congruence.ts uses a normal form in place of listings.
import { type Derivation, mapConclusions } from '../../core/derivation';
import { present } from '../../core/errors';
import { lazy, memoize } from '../../core/memoize';
import { isPartial } from '../../core/rules/build';
import { isDeclared } from '../../core/rules/conditions';
import { type Pattern, slotOf } from '../../core/rules/pattern';
import { type CompiledRule, inputsOf } from '../../core/rules/rule';
import { mentions } from '../../core/terms/collections';
import { equal } from '../../core/terms/equality';
import { node, subterms, type Term, UNKNOWN } from '../../core/terms/term';
import { TermMap } from '../../core/terms/term-map';
import {
  type Answer,
  type Applied,
  type Asking,
  type Goal,
  goalOf,
  graver,
  type Incompleteness,
  type Result,
} from '../goals';
import { withTerms } from '../new-names';
import type { Prover } from '../prover';
import { Arrangements, growthIncompleteness } from './arrangements';
import type { Equivalence } from './equivalence';
import { Growth } from './growth';
import { nonInvariance } from './invariance';
import { identity, type Proof, Proofs } from './proofs';
import { respellings } from './respelling';
import type { Closure, Lifting, Roles } from './roles';

/** One way in which a closed judgment holds of some arrangement of its subject. */
export interface ClosedAnswer extends Pick<Answer, 'rule' | 'bindings' | 'inner' | 'made'> {
  /** The judgment's arguments, with the subject as it was asked about. */
  readonly args: readonly Term[];
  /** The parts that the rule is about, where there is a normal form. */
  readonly consumed?: readonly Term[];
  /** How the subject is rearranged, and the derivation for that arrangement. */
  readonly justify: () => { into: Proof; tree: Derivation };
}

export interface ClosedAnswers {
  readonly found: readonly ClosedAnswer[];
  readonly incompleteness: Incompleteness | undefined;
}

const nonInvariances = new WeakMap<Roles, Map<CompiledRule, Incompleteness | undefined>>();

export class Congruence {
  readonly proofs: Proofs;
  readonly growth = lazy(() => new Growth(this.roles, this.prover));
  readonly arrangements = lazy(
    () => new Arrangements(this.proofs, this.growth(), this.prover, this.budget),
  );
  private readonly padding = new Map<Closure, number>();
  private readonly carrying = new Map<Closure, Lifting[]>();
  private readonly nonInvariances: Map<CompiledRule, Incompleteness | undefined>;

  constructor(
    readonly roles: Roles,
    protected readonly prover: Prover,
    protected readonly tracer: Prover,
    private readonly budget?: number,
  ) {
    this.proofs = new Proofs(roles, tracer);
    this.nonInvariances = memoize(
      nonInvariances,
      roles,
      () => new Map<CompiledRule, Incompleteness | undefined>(),
    );
  }

  get equivalence(): Equivalence {
    return this.arrangements();
  }

  nonInvariance(rule: CompiledRule): Incompleteness | undefined {
    return memoize(this.nonInvariances, rule, () => nonInvariance(this.roles, rule));
  }

  /** The closure that a rule lifts, if all that it lifts into is rearranged along with the whole. */
  liftedBy(rule: CompiledRule): Closure | undefined {
    const closure = this.roles.closureOf(rule.judgment);
    const lifting =
      closure?.into &&
      [...closure.liftings, ...this.carriersOf(closure)].find((each) => each.rule === rule);
    return lifting?.positions.every((position) => this.roles.liftingAt(lifting.op, position))
      ? closure
      : undefined;
  }

  /** Where the rules of a closed judgment apply. `goal` has `_` for its target. */
  *find(closure: Closure, goal: Goal): Asking<ClosedAnswers> {
    const { subject, rules } = closure;
    const source = goal.args[subject];
    const listing = closure.into
      ? this.arrangements().of(source, this.unitsFor(closure))
      : {
          members: [{ term: source, proof: (): Proof => identity(source) }],
          incompleteness: undefined,
        };
    const found: ClosedAnswer[] = [];
    let { incompleteness } = listing;
    for (const { term, proof } of listing.members) {
      const arranged = goalOf(goal.judgment, goal.mode, goal.args.with(subject, term), rules);
      const result = yield arranged;
      incompleteness = graver(incompleteness, result.incompleteness);
      for (const answer of result.answers) {
        let core: Applied = answer;
        while (core.inner && (!closure.cores.includes(core.rule) || this.liftedBy(core.rule)))
          core = core.inner;
        const justify = (): { into: Proof; tree: Derivation } => ({
          into: proof(),
          tree: answer.tree ?? this.tracer.retrace(arranged, answer),
        });
        found.push({
          rule: core.rule,
          bindings: core.bindings,
          inner: core.inner,
          made: answer.made,
          args: answer.args.with(subject, source),
          justify,
        });
      }
      if (found.length > 0 && !goal.mode.includes('o')) return { found, incompleteness: undefined };
    }
    if (found.length > 0 && !closure.into)
      incompleteness ??= {
        kind: 'gap',
        message: `rule ${present(closure.outOf).rule.name} makes every arrangement of a result a result of its own`,
      };
    return { found, incompleteness };
  }

  /** One answer for each rule and each class of results. */
  distinct(closure: Closure, found: readonly ClosedAnswer[]): ClosedAnswer[] {
    const { target, outOf } = closure;
    const representative = lazy(() => this.equivalence.representatives());
    const seen = new Map<CompiledRule, TermMap<true>>();
    return found.flatMap((answer) => {
      const args = answer.args.map((arg, i) => (i === target ? representative()(arg) : arg));
      const isNew = memoize(seen, innermostRule(answer), () => new TermMap()).add(
        node(closure.judgment.op, args),
        true,
      );
      return isNew ? [outOf ? { ...answer, args } : answer] : [];
    });
  }

  /** The whole tree of an answer. Its target, if any, must be congruent to the one that was found. */
  derivation(closure: Closure, { args, justify }: ClosedAnswer): Derivation {
    const { target } = closure;
    const { into, tree } = justify();
    const outOf =
      target === undefined
        ? undefined
        : this.equivalence.compare(tree.conclusion.args[target], args[target]);
    return this.proofs.absorb(
      closure,
      tree,
      into,
      outOf && present(outOf.proof, 'congruent terms')(),
    );
  }

  /** The answers to another goal as answers to this one, if their subjects are congruent. */
  transfer(other: Goal, goal: Goal): ((answer: Answer) => Answer) | undefined {
    const closure = this.roles.closureOf(goal.judgment);
    if (!closure?.into || other.judgment !== goal.judgment || other.rules || goal.rules)
      return undefined;
    const { subject } = closure;
    if (
      other.mode !== goal.mode ||
      !goal.args.every((arg, i) => i === subject || equal(arg, other.args[i]))
    )
      return undefined;
    const { proof } = this.equivalence.compare(goal.args[subject], other.args[subject]);
    return (
      proof &&
      ((answer) => ({
        ...answer,
        args: answer.args.with(subject, goal.args[subject]),
        tree: answer.tree && this.proofs.absorb(closure, answer.tree, proof(), undefined),
      }))
    );
  }

  /** Answers a goal of the congruence or of a closed judgment. */
  *answers(goal: Goal, trees: boolean): Asking<Result> {
    const closure = this.roles.closureOf(goal.judgment);
    if (closure === undefined) return this.congruent(goal, trees);
    const { target } = closure;
    const open =
      target === undefined
        ? goal
        : goalOf(goal.judgment, goal.mode, goal.args.with(target, UNKNOWN));
    const { found, incompleteness: first } = yield* this.find(closure, open);
    let incompleteness = first;
    let fitting =
      closure.outOf || target === undefined || goal.args[target] === UNKNOWN
        ? this.distinct(closure, found)
        : found;
    if (target !== undefined && goal.args[target] !== UNKNOWN) {
      fitting = fitting
        .flatMap((answer) => this.spellings(answer, goal, target))
        .flatMap((answer) => {
          const forms = this.formsOf(answer.args[target], goal.args[target]);
          const exact = forms.terms.filter(
            (term) => closure.outOf ?? equal(term, answer.args[target]),
          );
          incompleteness = graver(
            incompleteness,
            forms.incompleteness ??
              (exact.length < forms.terms.length ? RESULTS_NOT_CLOSED : undefined),
          );
          return exact.map((term) => ({ ...answer, args: answer.args.with(target, term) }));
        });
    }
    const seen = new TermMap<true>();
    const answers = fitting
      .filter(({ args }) => seen.add(node(goal.judgment.op, args), true))
      .map((answer): Answer => ({
        ...answer,
        tree: trees ? this.derivation(closure, answer) : undefined,
      }));
    return {
      answers,
      failure: undefined,
      incompleteness: answers.length > 0 && !goal.args.some(isPartial) ? undefined : incompleteness,
    };
  }

  /** An answer with its fresh names spelled in each way that the wanted result suggests. */
  private spellings(answer: ClosedAnswer, { args, mode }: Goal, target: number): ClosedAnswer[] {
    const { options } = this.prover;
    const inputs = inputsOf(args, mode);
    const isGiven = (name: string): boolean =>
      isDeclared(options.tables, name) || inputs.some((input) => mentions(input, name));
    const changes = respellings(answer.args[target], args[target], inputs, isGiven);
    const respelled = [...changes].map((change): ClosedAnswer => ({
      ...withTerms(answer, change),
      justify: () => {
        const { into, tree } = answer.justify();
        return { into, tree: mapConclusions(tree, change) };
      },
    }));
    return respelled.length > 0 ? respelled : [answer];
  }

  private congruent({ args }: Goal, trees: boolean): Result {
    const { proofs, roles } = this;
    const known = isPartial(args[0]) ? 1 : 0;
    const { terms, incompleteness } = this.formsOf(args[known], args[1 - known]);
    const rule = [roles.reflexivity, ...roles.axioms].find(Boolean);
    const answers = terms.flatMap((term): Answer[] => {
      const [left, right] = args.with(1 - known, term);
      const tree = (): Derivation => ({
        ...proofs.treeOf(present(this.equivalence.compare(left, right).proof)()),
        conclusion: roles.statement(left, right),
      });
      return rule
        ? [
            {
              args: [left, right],
              rule,
              bindings: [],
              inner: undefined,
              tree: trees ? tree() : undefined,
            },
          ]
        : [];
    });
    return { answers, failure: undefined, incompleteness };
  }

  /** The terms congruent to this one that could be what is wanted, of which parts may be `_`. */
  private formsOf(
    term: Term,
    wanted: Term,
  ): { terms: Term[]; incompleteness: Incompleteness | undefined } {
    if (wanted === UNKNOWN) return { terms: [term], incompleteness: undefined };
    if (!isPartial(wanted)) {
      const { proof, incompleteness } = this.equivalence.compare(term, wanted);
      return { terms: proof ? [wanted] : [], incompleteness };
    }
    const { composition } = this.roles;
    const units = [...subterms(wanted)].filter(
      (part) => part.op === composition.parallel || composition.isRestriction(part),
    ).length;
    const { members, incompleteness } = this.arrangements().of(term, units);
    const shown = new Set([...subterms(wanted)].map(({ op }) => op));
    const untried = this.roles.axioms.find((axiom) =>
      this.growth()
        .addsInertly(axiom)
        .some((op) => shown.has(op)),
    );
    return {
      terms: members.map((member) => member.term).filter(({ op }) => op === wanted.op),
      incompleteness: incompleteness ?? (untried && growthIncompleteness(untried)),
    };
  }

  /**
   * The carriers that need no padding of their own: one that carries a step past a unit adds nothing.
   * Steps side by side could each need units, without bound.
   */
  private carriersOf(closure: Closure): Lifting[] {
    const { carriers, cores, outOf, target } = closure;
    const needUnits = (): boolean =>
      cores.some(
        (rule) => !carriers.some((each) => each.rule === rule) && this.unitsOf(closure, rule) > 0,
      );
    return memoize(this.carrying, closure, () =>
      carriers.filter(
        ({ op, positions }) =>
          op === this.roles.composition.parallel &&
          (outOf ?? target === undefined) &&
          (positions.length === 1 || !needUnits()),
      ),
    );
  }

  private unitsOf(closure: Closure, rule: CompiledRule): number {
    const units = this.growth().unitsIn(rule, rule.conclusion[closure.subject]);
    const stepping = units > 0 ? this.steppingParts(closure, rule) : [];
    if (stepping.length === 0 || !this.isUnitIdle(closure)) return units;
    const source = rule.conclusion[closure.subject];
    const others = this.roles.composition
      .leavesOf(source)
      .filter((part) => !stepping.includes(part));
    return Math.min(
      units,
      others.reduce((total, part) => total + this.growth().unitsIn(rule, part), 0),
    );
  }

  /** The parts of a rule's subject of which a premise asks the judgment again. */
  private steppingParts({ subject, judgment }: Closure, rule: CompiledRule): Pattern[] {
    const asked = rule.premises
      .filter((premise) => premise.kind === 'holds' && premise.judgment === judgment)
      .map(({ args }) => slotOf(args[subject]));
    return this.roles.composition
      .leavesOf(rule.conclusion[subject])
      .filter((part) => part.kind === 'meta' && asked.includes(part.slot));
  }

  /**
   * Whether the judgment holds of nothing that is congruent to the unit, by induction on derivations:
   * the axioms only move parts and units about, and each rule needs a real part or a step of a part.
   */
  private isUnitIdle(closure: Closure): boolean {
    const { composition, axioms, theory } = this.roles;
    const isUnit = (part: Pattern): boolean => {
      const term = theory.builder.build(part, []);
      return term !== undefined && composition.isUnit(term);
    };
    const onlyMoves = ({ conclusion }: CompiledRule): boolean => {
      const [left, right] = conclusion.map((side) =>
        composition
          .leavesOf(side)
          .filter((part) => !isUnit(part))
          .map(slotOf)
          .sort(),
      );
      return ![...left, ...right].includes(undefined) && left.join() === right.join();
    };
    const needsMore = (rule: CompiledRule): boolean =>
      this.steppingParts(closure, rule).length > 0 ||
      composition
        .leavesOf(rule.conclusion[closure.subject])
        .some((part) => part.kind === 'node' && part.op !== composition.unit.op);
    return axioms.every(onlyMoves) && closure.cores.every(needsMore);
  }

  /** The most units that one rule could take for parts of its subject. */
  private unitsFor(closure: Closure): number {
    return memoize(this.padding, closure, () => {
      const { cores, liftings } = closure;
      const { restrictions } = this.roles.composition;
      // An unused binder that no rule looks under can be moved onto a unit, out of the way.
      const blocked = restrictions.some((op) => !liftings.some((each) => each.op === op));
      return Math.max(
        Number(blocked),
        ...cores.filter((rule) => !this.liftedBy(rule)).map((rule) => this.unitsOf(closure, rule)),
      );
    });
  }
}

const RESULTS_NOT_CLOSED: Incompleteness = {
  kind: 'gap',
  message:
    'the rules give a congruent result, and no rule rearranges results; some other arrangement may give this one',
};

/** What was applied innermost, which is the rule to name for an answer. */
export function innermost<A extends Pick<Applied, 'inner'>>(answer: A): A | Applied {
  let found: A | Applied = answer;
  while (found.inner) found = found.inner;
  return found;
}

export function innermostRule(answer: Pick<Applied, 'rule' | 'inner'>): CompiledRule {
  return innermost(answer).rule;
}
