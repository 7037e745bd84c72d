// Builds the proof that two processes with the same normal form are congruent, from the standard
// laws as the rule set states them. Comparing normal forms needs no proof, so this runs only for a
// derivation tree, and when laws.ts asks whether the rules state a law.
//
// The bound names of the right side are first renamed to those of the left, by way of their
// canonical numbers. Each side is then rewritten to restrictions around a list of parts that nests
// to the right and has no units. One such form is turned into the other by selection sort: the
// binder or part that is wanted next is moved to the front, one law at a time. So a proof can be
// quadratic in the number of parts, and `checkSize` refuses a process that has too many.
//
// For `(a<u>.0 | 0) | b<u>.0` and `b<u>.0 | a<u>.0`, the proof applies the unit law on the left of
// the composition, and then commutativity.
//
// Precondition of `proof`: the standard laws hold (see laws.ts), and the normal forms are equal.
import { LimitError, limits, present } from '../../core/errors';
import type { CompiledRule } from '../../core/rules/rule';
import { equal } from '../../core/terms/equality';
import { substitute } from '../../core/terms/substitution';
import { node, type Term, textOf } from '../../core/terms/term';
import { identity, type Proof, type Proofs } from '../../engine/congruence/proofs';
import { Codec } from './codec';
import { type Binder, restrict, type Soup, type Soups } from './soup';

export function isTooLarge({ binders, parts }: Soup): boolean {
  return binders.length + parts.length > limits.derivedProcesses;
}

export function checkSize(soup: Soup): void {
  if (isTooLarge(soup))
    throw new LimitError(
      'too-large',
      `no tree is built for more than ${limits.derivedProcesses} processes and binders`,
    );
}

export class Reordering {
  private readonly codec: Codec;

  constructor(
    private readonly proofs: Proofs,
    private readonly soups: Soups,
  ) {
    this.codec = new Codec(soups);
  }

  proof(left: Term, right: Term): Proof {
    const { soups } = this;
    const direct = equal(left, right) ? { from: left, to: right } : this.proofs.axiom(left, right);
    if (direct) return direct;
    const [from, to] = [soups.distinct(left), soups.distinct(right)];
    const [first, second] = [soups.flatten(from), soups.flatten(to)];
    checkSize(first);
    const [a, b] = [first, second].map((soup) => this.codec.encode(soup));

    // Give the right side the names of the left, by way of the canonical numbering.
    const unused = first.binders.filter(({ names }) => a.numberOf(textOf(names[0])) === undefined);
    const byNumber = new Map(
      first.binders.flatMap(({ names }) => names.map((name) => [a.numberOf(textOf(name)), name])),
    );
    const renaming = second.binders.flatMap(({ op, names }) => {
      const twin =
        b.numberOf(textOf(names[0])) === undefined
          ? unused.splice(
              unused.findIndex((binder) => binder.op === op),
              1,
            )[0]
          : undefined;
      return names
        .map(textOf)
        .map((text, side): [string, Term] => [
          text,
          twin?.names[side] ?? present(byNumber.get(b.numberOf(text))),
        ]);
    });
    return this.between(from, this.renamed(to, new Map(renaming)));
  }

  /** One law, which the rules may state with the parts of a composition in another order. */
  lawBetween(from: Term, to: Term, axioms?: readonly CompiledRule[]): Proof | undefined {
    const { proofs } = this;
    const direct = proofs.law(from, to, axioms);
    if (direct) return direct;
    const ends = this.commuted(to, 2);
    for (const start of this.commuted(from, 2)) {
      for (const end of ends) {
        const middle = proofs.law(start.to, end.to, axioms);
        if (middle) return proofs.chain(proofs.chain(start, middle), proofs.reverse(end));
      }
    }
    return undefined;
  }

  /** Changes the parts of a composition. A part that no rule reaches is first swapped with the other. */
  beside(left: Proof, right: Proof): Proof {
    const { proofs, soups } = this;
    const whole = soups.compose(left.from, right.from);
    const blocked = [left, right].findIndex(
      ({ tree }, i) => tree && !proofs.roles.liftingAt(soups.parallel, i),
    );
    if (blocked < 0) return proofs.inside(whole, [left, right]);
    const only = (i: number): (Proof | undefined)[] =>
      [left, right].map((proof, k) => (k === i ? proof : undefined));
    const swapped = present(this.swap(proofs.inside(whole, only(1 - blocked))));
    return present(
      this.swap(proofs.chain(swapped, proofs.inside(swapped.to, only(blocked).reverse()))),
    );
  }

  under(binder: Binder, proof: Proof): Proof {
    return this.proofs.inside(
      restrict(binder, proof.from),
      binder.args.map((_, i) => (i === binder.op.scope ? proof : undefined)),
    );
  }

  private swap(proof: Proof): Proof | undefined {
    const [left, right] = proof.to.args;
    const law = this.proofs.law(proof.to, this.soups.compose(right, left));
    return law && this.proofs.chain(proof, law);
  }

  private commuted(term: Term, depth: number): Proof[] {
    const { soups } = this;
    if (soups.isRestriction(term))
      return this.commuted(body(term), depth).map((proof) =>
        this.under(soups.binderOf(term), proof),
      );
    if (term.op !== soups.parallel || depth === 0) return [identity(term)];
    const [lefts, rights] = term.args.map((arg) => this.commuted(arg, depth - 1));
    return lefts
      .flatMap((left) => rights.map((right) => this.beside(left, right)))
      .flatMap((proof) => [proof, this.swap(proof) ?? []].flat());
  }

  private renamed(term: Term, names: Map<string, Term>): Term {
    const { soups } = this;
    if (term.op !== soups.parallel && !soups.isRestriction(term))
      return substitute(term, [...names]);
    return node(
      term.op,
      term.args.map((arg) => this.renamed(arg, names)),
    );
  }

  /** For two terms with the same parts and the same, distinct, restricted names. */
  private between(from: Term, to: Term): Proof {
    if (equal(from, to)) return { from, to };
    const { soups } = this;
    if (
      soups.isRestriction(from) &&
      from.op === to.op &&
      sameNames(this.soups.binderOf(from), this.soups.binderOf(to)) &&
      textOf(from.args[from.op.binders[0]]) === textOf(to.args[to.op.binders[0]])
    ) {
      return this.under(this.soups.binderOf(from), this.between(body(from), body(to)));
    }
    const direct = this.proofs.law(from, to);
    if (direct) return direct;
    const [left, right] = [this.normalize(from), this.normalize(to)];
    return this.proofs.chain(
      this.proofs.chain(left, this.align(left.to, right.to)),
      this.proofs.reverse(right),
    );
  }

  /** To binders around a list that nests to the right and has no units. */
  private normalize(term: Term): Proof {
    const { soups } = this;
    if (soups.isRestriction(term))
      return this.under(this.soups.binderOf(term), this.normalize(body(term)));
    if (term.op !== soups.parallel) return identity(term);
    const inner = this.beside(this.normalize(term.args[0]), this.normalize(term.args[1]));
    return this.proofs.chain(inner, this.merge(inner.to.args[0], inner.to.args[1]));
  }

  /** Reorders one normal form into another. */
  private align(from: Term, to: Term): Proof {
    const { soups } = this;
    if (equal(from, to)) return { from, to };
    if (soups.isRestriction(to)) {
      const binder = this.soups.binderOf(to);
      let front = this.binderFirst(from, binder);
      if (textOf(this.soups.binderOf(front.to).names[0]) !== textOf(binder.names[0]))
        front = this.step(front, restrict(binder, body(front.to)));
      return this.proofs.chain(front, this.under(binder, this.align(body(front.to), body(to))));
    }
    const front = this.partFirst(from, to.args[0]);
    return this.proofs.chain(
      front,
      this.beside(identity(to.args[0]), this.align(front.to.args[1], to.args[1])),
    );
  }

  /** Continues a proof by one law. */
  private step(proof: Proof, to: Term): Proof {
    return this.proofs.chain(
      proof,
      present(this.lawBetween(proof.to, to), 'a law of the congruence'),
    );
  }

  private merge(left: Term, right: Term): Proof {
    const { soups } = this;
    const start = identity(soups.compose(left, right));
    if (soups.isUnit(right)) return this.step(start, left);
    if (soups.isRestriction(left)) {
      const binder = this.soups.binderOf(left);
      return this.proofs.chain(
        this.step(start, restrict(binder, soups.compose(body(left), right))),
        this.under(binder, this.merge(body(left), right)),
      );
    }
    if (soups.isRestriction(right) || soups.isUnit(left))
      return this.proofs.chain(
        this.step(start, soups.compose(right, left)),
        this.merge(right, left),
      );
    if (left.op !== soups.parallel) return start;
    const [head, tail] = left.args;
    return this.proofs.chain(
      this.step(start, soups.compose(head, soups.compose(tail, right))),
      this.beside(identity(head), this.merge(tail, right)),
    );
  }

  private binderFirst(term: Term, wanted: Binder): Proof {
    const outer = this.soups.binderOf(term);
    if (sameNames(outer, wanted)) return identity(term);
    const inner = this.binderFirst(body(term), wanted);
    return this.step(
      this.under(outer, inner),
      restrict(this.soups.binderOf(inner.to), restrict(outer, body(inner.to))),
    );
  }

  private partFirst(list: Term, wanted: Term): Proof {
    const { soups } = this;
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
    return this.step(this.proofs.chain(grouped, swapped), par(found, par(head, rest)));
  }
}

function body(term: Term): Term {
  return term.args[term.op.scope];
}

function sameNames(a: Binder, b: Binder): boolean {
  return a.names.every((name) => b.names.some((other) => textOf(other) === textOf(name)));
}
