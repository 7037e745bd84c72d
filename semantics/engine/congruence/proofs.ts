// Builds derivations of `P ≡ Q` from smaller ones: by an axiom, backwards, one after another, or
// inside a constructor. `absorb` wraps them around the derivation of a judgment that is closed
// under the congruence. Every node names a rule of the rule set, the one that roles.ts found for
// the purpose, so the result can be checked like any other tree. A proof that a term is congruent
// to itself has no tree until a premise needs one, which keeps needless reflexivity out of the
// result. If the rules lack one that a proof needs, a "not known" error is thrown.
import type { Derivation } from '../../core/derivation';
import { present } from '../../core/errors';
import { slotOf } from '../../core/rules/pattern';
import type { CompiledRule } from '../../core/rules/rule';
import { equal } from '../../core/terms/equality';
import { type Term, withArgs } from '../../core/terms/term';
import { notKnown } from '../goals';
import type { Prover } from '../prover';
import type { Absorption, Closure, Roles } from './roles';

/** `from ≡ to`. There is no tree where the two are the same term. */
export interface Proof {
  readonly from: Term;
  readonly to: Term;
  readonly tree?: Derivation;
}

export function identity(term: Term): Proof {
  return { from: term, to: term };
}

function needed<T>(role: T | undefined, what: string): T {
  if (role === undefined)
    throw notKnown({
      kind: 'gap',
      message: `no derivation can be shown, since these rules lack one for ${what}`,
    });
  return role;
}

export class Proofs {
  constructor(
    readonly roles: Roles,
    private readonly tracer: Prover,
  ) {}

  /** One use of an axiom, from left to right. */
  axiom(from: Term, to: Term, axioms = this.roles.axioms): Proof | undefined {
    const tree = this.tracer.ask(this.roles.congruence, [from, to], axioms).answers.at(0)?.tree;
    return tree && { from, to, tree };
  }

  /** One use of an axiom, in either direction that the rules allow. */
  law(from: Term, to: Term, axioms = this.roles.axioms): Proof | undefined {
    const forwards = this.axiom(from, to, axioms);
    const backwards = forwards || !this.roles.symmetry ? undefined : this.axiom(to, from, axioms);
    return forwards ?? (backwards && this.reverse(backwards));
  }

  treeOf({ from, to, tree }: Proof): Derivation {
    const { reflexivity, composition } = this.roles;
    if (tree) return tree;
    if (reflexivity) return present(this.by(reflexivity, from, to, []).tree);
    // Without a rule for it, a term is congruent to itself by way of another.
    const out = needed(this.law(from, composition.compose(from, composition.unit)), 'reflexivity');
    return present(this.through(out, this.reverse(out)).tree);
  }

  reverse(proof: Proof): Proof {
    const { from, to, tree } = proof;
    if (tree === undefined) return { from: to, to: from };
    const symmetry = needed(this.roles.symmetry, 'symmetry');
    return tree.rule === symmetry.name
      ? { from: to, to: from, tree: tree.premises[0] }
      : this.by(symmetry, to, from, [proof]);
  }

  chain(first: Proof, second: Proof): Proof {
    const [from, to] = [first.from, second.to];
    if (!first.tree || !second.tree) return { from, to, tree: first.tree ?? second.tree };
    return equal(from, to) ? { from, to } : this.through(first, second);
  }

  /** Changes arguments of a term, by the proofs at their positions. */
  inside(term: Term, proofs: readonly (Proof | undefined)[]): Proof {
    const [from, to] = (['from', 'to'] as const).map((end) =>
      withArgs(
        term,
        term.args.map((arg, i) => proofs[i]?.[end] ?? arg),
      ),
    );
    const first = proofs.findIndex((proof) => proof?.tree);
    if (first < 0) return { from, to };
    const { rule, positions } = needed(
      this.roles.liftingAt(term.op, first),
      `congruence inside ${term.op.name}`,
    );
    const middle = withArgs(
      from,
      from.args.map((arg, i) => (positions.includes(i) ? to.args[i] : arg)),
    );
    const lifted = this.by(
      rule,
      from,
      middle,
      positions.map((i) => proofs[i] ?? identity(from.args[i])),
    );
    const rest = proofs.map((proof, i) => (positions.includes(i) ? undefined : proof));
    return this.chain(lifted, this.inside(middle, rest));
  }

  /** The derivation of a closed judgment, from one about a congruent subject and target. */
  absorb(closure: Closure, tree: Derivation, into: Proof, outOf: Proof | undefined): Derivation {
    const { subject, target = -1 } = closure;
    const ends = ({ conclusion }: Derivation, before?: Proof, after?: Proof): Term =>
      withArgs(
        conclusion,
        conclusion.args.map(
          (arg, i) => (i === subject ? before?.from : i === target ? after?.to : undefined) ?? arg,
        ),
      );
    const around = (
      inner: Derivation,
      absorption: Absorption | undefined,
      before?: Proof,
      after?: Proof,
    ): Derivation => {
      const conclusion = ends(inner, before, after);
      if (!before?.tree && !after?.tree) return { ...inner, conclusion };
      const { rule, ...links } = needed(absorption, 'closure under the congruence');
      const premises = rule.premises.map(() => inner);
      for (const [link, given, position] of [
        [links.into, before, subject],
        [links.outOf, after, target],
      ] as const) {
        if (link === undefined) continue;
        const proof = given ?? identity(inner.conclusion.args[position]);
        premises[link.place] = this.treeOf(link.reversed ? this.reverse(proof) : proof);
      }
      return { rule: rule.name, conclusion, premises };
    };
    return closure.into === closure.outOf
      ? around(tree, closure.into, into, outOf)
      : around(around(tree, closure.outOf, undefined, outOf), closure.into, into);
  }

  private through(first: Proof, second: Proof): Proof {
    const rule = needed(this.roles.transitivity, 'transitivity');
    const inOrder = slotOf(rule.premises[0].args[0]) === slotOf(rule.conclusion[0]);
    return this.by(rule, first.from, second.to, inOrder ? [first, second] : [second, first]);
  }

  private by({ name }: CompiledRule, from: Term, to: Term, premises: Proof[]): Proof {
    const conclusion = this.roles.statement(from, to);
    return {
      from,
      to,
      tree: { rule: name, conclusion, premises: premises.map((premise) => this.treeOf(premise)) },
    };
  }
}
