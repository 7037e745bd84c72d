// Decides whether two processes are congruent by comparing the canonical vectors of their soups
// (see codec.ts). If those differ, it tries one axiom as written, and then looks for a common soup
// after shrinking each side and unfolding it up to twice (see conversions.ts). A failure is marked
// incomplete if the further axioms might still relate the two.
import { present } from '../../core/errors';
import { memoize } from '../../core/memoize';
import { substitute } from '../../core/terms/substitution';
import { leaf, type Term, textOf } from '../../core/terms/term';
import type { Comparison, Equivalence, KeyOptions } from '../../engine/congruence/equivalence';
import type { Proof } from '../../engine/congruence/proofs';
import { Codec } from './codec';
import type { FastCongruence } from './congruence';
import type { Conversions, Converted } from './conversions';
import { Shapes } from './shapes';
import type { Soup } from './soup';

export class NormalEquivalence implements Equivalence {
  private readonly exact = this.soupKeys({ ignoreOrder: false });

  constructor(
    private readonly congruence: FastCongruence,
    private readonly conversions: Conversions,
  ) {}

  keys(options: KeyOptions): (term: Term) => string {
    const keyOf = this.soupKeys(options);
    return (term) => keyOf(this.conversions.shrunk(term).soup);
  }

  representatives(): (term: Term) => Term {
    const known = new Map<string, Term>();
    return (term) => {
      const { soup } = this.conversions.shrunk(term);
      return memoize(known, this.exact(soup), () => this.congruence.soups.assemble(soup));
    };
  }

  compare(left: Term, right: Term): Comparison {
    const { conversions } = this;
    const { proofs, reordering, soups } = this.congruence;
    const isSymmetric = conversions.extras.symmetries.all.length > 0;
    if (!isSymmetric && this.exact(soups.flatten(left)) === this.exact(soups.flatten(right)))
      return { proof: () => reordering.proof(left, right) };
    const direct = proofs.law(left, right);
    if (direct) return { proof: () => direct };
    const [ours, theirs] = [left, right].map((term) =>
      conversions.unfolded(conversions.shrunk(term), 2),
    );
    const reached = new Map(ours.toReversed().map((each) => [this.exact(each.soup), each]));
    for (const end of theirs) {
      const start = reached.get(this.exact(end.soup));
      if (start === undefined) continue;
      const proof = (): Proof => {
        const turned = isSymmetric ? this.oriented(end, start.soup) : end;
        const across = reordering.proof(soups.assemble(start.soup), soups.assemble(turned.soup));
        return proofs.chain(proofs.chain(start.proof(), across), proofs.reverse(turned.proof()));
      };
      return { proof };
    }
    return {
      incompleteness:
        conversions.incompletenessOf(ours[0].soup) ?? conversions.incompletenessOf(theirs[0].soup),
    };
  }

  /** Turns each part into the variant that a congruent soup has. */
  private oriented(start: Converted, like: Soup): Converted {
    const { conversions } = this;
    const { symmetries } = conversions.extras;
    const codec = new Codec(this.congruence.soups);
    const [ours, theirs] = [start.soup, like].map((soup) => {
      const { numberOf } = codec.encode(symmetries.expanded(soup));
      const renaming = soup.binders
        .flatMap(({ names }) => names)
        .map((name) => [textOf(name), leaf(name.op, `#${numberOf(textOf(name))}`)] as const);
      return soup.parts.map((part) => substitute(part, renaming));
    });
    return symmetries
      .matching(ours, theirs)
      .reduce(
        (each, variant, place) => conversions.reordered(each, place, present(variant)),
        start,
      );
  }

  private soupKeys({
    ignoreOrder,
    isConstant = (): boolean => true,
  }: KeyOptions): (soup: Soup) => string {
    const { soups } = this.congruence;
    const codec = new Codec(soups, new Shapes(soups, isConstant, ignoreOrder));
    return (soup) => codec.encode(this.conversions.extras.symmetries.expanded(soup)).code.join();
  }
}
