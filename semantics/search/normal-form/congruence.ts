import type { Derivation } from '../../kernel/derivation';
import { present } from '../../kernel/errors';
import { equal } from '../../kernel/terms/equality';
import { textOf, type Term } from '../../kernel/terms/term';
import { needed, type Laws } from './laws';
import { binderOf, restrict, type Binder } from './soup';

/** `from ≡ to`. There is no tree where the two are the same term. */
export interface Proof {
  readonly from: Term;
  readonly to: Term;
  readonly tree?: Derivation;
}

export function identity(term: Term): Proof {
  return { from: term, to: term };
}

/** Builds derivations of structural congruence out of the rules that state it. */
export class Congruence {
  constructor(private readonly laws: Laws) {}

  treeOf({ from, to, tree }: Proof): Derivation {
    return (
      tree ?? present(this.by(needed(this.laws.reflexivity, 'reflexivity'), from, to, []).tree)
    );
  }

  reverse(proof: Proof): Proof {
    const { from, to, tree } = proof;
    if (tree === undefined) return { from: to, to: from };
    if (tree.rule === this.laws.symmetry?.name)
      return { from: to, to: from, tree: tree.premises[0] };
    return this.by(needed(this.laws.symmetry, 'symmetry'), to, from, [proof]);
  }

  chain(first: Proof, second: Proof): Proof {
    const [from, to] = [first.from, second.to];
    if (!first.tree || !second.tree) return { from, to, tree: first.tree ?? second.tree };
    return equal(from, to)
      ? { from, to }
      : this.by(needed(this.laws.transitivity, 'transitivity'), from, to, [first, second]);
  }

  beside(left: Proof, right: Proof): Proof {
    const { soups, inside } = this.laws;
    const [from, to] = [soups.compose(left.from, right.from), soups.compose(left.to, right.to)];
    return left.tree || right.tree
      ? this.by(needed(inside.parallel, 'congruence in a composition'), from, to, [left, right])
      : { from, to };
  }

  under(binder: Binder, proof: Proof): Proof {
    const [from, to] = [restrict(binder, proof.from), restrict(binder, proof.to)];
    return proof.tree
      ? this.by(
          needed(this.laws.inside.restriction.get(binder.op), 'congruence under a binder'),
          from,
          to,
          [proof],
        )
      : { from, to };
  }

  /** For two terms with the same parts and the same, distinct, restricted names. */
  between(from: Term, to: Term): Proof {
    if (equal(from, to)) return { from, to };
    const { soups } = this.laws;
    if (
      soups.isRestriction(from) &&
      from.op === to.op &&
      sameNames(binderOf(from), binderOf(to)) &&
      textOf(from.args[from.op.binders[0]]) === textOf(to.args[to.op.binders[0]])
    ) {
      return this.under(binderOf(from), this.between(body(from), body(to)));
    }
    const direct = this.lawBetween(from, to);
    if (direct) return direct;
    const [left, right] = [this.normalize(from), this.normalize(to)];
    return this.chain(this.chain(left, this.align(left.to, right.to)), this.reverse(right));
  }

  /** To binders around a list that nests to the right and has no units. */
  normalize(term: Term): Proof {
    const { soups } = this.laws;
    if (soups.isRestriction(term)) return this.under(binderOf(term), this.normalize(body(term)));
    if (term.op !== soups.parallel) return identity(term);
    const inner = this.beside(this.normalize(term.args[0]), this.normalize(term.args[1]));
    return this.chain(inner, this.merge(inner.to.args[0], inner.to.args[1]));
  }

  /** Reorders one normal form into another. */
  align(from: Term, to: Term): Proof {
    const { soups } = this.laws;
    if (equal(from, to)) return { from, to };
    if (soups.isRestriction(to)) {
      const binder = binderOf(to);
      let front = this.binderFirst(from, binder);
      if (textOf(binderOf(front.to).names[0]) !== textOf(binder.names[0]))
        front = this.step(front, restrict(binder, body(front.to)));
      return this.chain(front, this.under(binder, this.align(body(front.to), body(to))));
    }
    const front = this.partFirst(from, to.args[0]);
    return this.chain(
      front,
      this.beside(identity(to.args[0]), this.align(front.to.args[1], to.args[1])),
    );
  }

  private by(rule: string, from: Term, to: Term, premises: Proof[]): Proof {
    return {
      from,
      to,
      tree: {
        rule,
        conclusion: this.laws.statement(from, to),
        premises: premises.map((premise) => this.treeOf(premise)),
      },
    };
  }

  private lawBetween(from: Term, to: Term): Proof | undefined {
    const forwards = this.laws.axiom(from, to);
    if (forwards) return { from, to, tree: forwards };
    const backwards = this.laws.axiom(to, from);
    return backwards && this.reverse({ from: to, to: from, tree: backwards });
  }

  /** Continues a proof by one law. */
  private step(proof: Proof, to: Term): Proof {
    return this.chain(proof, present(this.lawBetween(proof.to, to), 'a law of the congruence'));
  }

  private merge(left: Term, right: Term): Proof {
    const { soups } = this.laws;
    const start = identity(soups.compose(left, right));
    if (soups.isUnit(right)) return this.step(start, left);
    if (soups.isRestriction(left)) {
      const binder = binderOf(left);
      return this.chain(
        this.step(start, restrict(binder, soups.compose(body(left), right))),
        this.under(binder, this.merge(body(left), right)),
      );
    }
    if (soups.isRestriction(right) || soups.isUnit(left))
      return this.chain(this.step(start, soups.compose(right, left)), this.merge(right, left));
    if (left.op !== soups.parallel) return start;
    const [head, tail] = left.args;
    return this.chain(
      this.step(start, soups.compose(head, soups.compose(tail, right))),
      this.beside(identity(head), this.merge(tail, right)),
    );
  }

  private binderFirst(term: Term, wanted: Binder): Proof {
    const outer = binderOf(term);
    if (sameNames(outer, wanted)) return identity(term);
    const inner = this.binderFirst(body(term), wanted);
    return this.step(
      this.under(outer, inner),
      restrict(binderOf(inner.to), restrict(outer, body(inner.to))),
    );
  }

  private partFirst(list: Term, wanted: Term): Proof {
    const { soups } = this.laws;
    const par = (left: Term, right: Term): Term => soups.compose(left, right);
    const [head, tail] = list.args;
    if (equal(head, wanted)) return identity(list);
    if (tail.op !== soups.parallel) return this.step(identity(list), par(tail, head));
    const inner = this.partFirst(tail, wanted);
    const [found, rest] = inner.to.args;
    const grouped = this.step(this.beside(identity(head), inner), par(par(head, found), rest));
    const swapped = this.beside(
      this.step(identity(par(head, found)), par(found, head)),
      identity(rest),
    );
    return this.step(this.chain(grouped, swapped), par(found, par(head, rest)));
  }
}

function body(term: Term): Term {
  return term.args[term.op.scope];
}

function sameNames(a: Binder, b: Binder): boolean {
  return a.names.every((name) => b.names.some((other) => textOf(other) === textOf(name)));
}
