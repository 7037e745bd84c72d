// Applies to a soup (see soup.ts) the axioms that go beyond the standard laws, which laws.ts has
// sorted into three kinds: those that drop an unused binder, rewrites, which shrink one part, and
// unfoldings, which grow one.
//
// `shrunk` drops binders, rewrites, and takes unfoldings back, until none of that applies.
// `unfolded` goes the other way, breadth first and a bounded number of times. Under `!P == P | !P`,
// the process `a<u>.0 | !a<u>.0` shrinks to `!a<u>.0`.
//
// Every result can give the proof that it is congruent to the term it came from, built only when
// asked for. Since unfolding is bounded, a search may miss something; `incompletenessOf` says when.
import { present } from '../../core/errors';
import { isDeclared } from '../../core/rules/conditions';
import { equal } from '../../core/terms/equality';
import type { Term } from '../../core/terms/term';
import { growthIncompleteness } from '../../engine/congruence/arrangements';
import { identity, type Proof } from '../../engine/congruence/proofs';
import type { Incompleteness } from '../../engine/goals';
import type { FastProver } from '../prover';
import type { FastCongruence } from './congruence';
import type { ExtraAxioms } from './laws';
import type { RedexRule } from './redex-rules';
import { Redexes, restOf } from './redexes';
import { isUsed, namesOf, restrict, type Soup, type Soups } from './soup';
import { reordered, type Variant } from './symmetries';

/** A soup that is congruent to some term, with the proof from that term to the assembled soup. */
export interface Converted {
  readonly soup: Soup;
  readonly proof: () => Proof;
}

/** A soup that has been unfolded. Each group has the parts that one unfolding added. */
export interface Unfolded extends Converted {
  readonly added: readonly (readonly Term[])[];
}

/** One axiom's work on a soup: `from` becomes `to`, and the rest stays. */
interface Conversion {
  readonly from: Term;
  readonly to: Term;
  readonly rest: Soup;
}

export class Conversions {
  private readonly soups: Soups;
  private readonly rewrites: Redexes;
  private readonly unfoldings: Redexes;

  constructor(
    private readonly congruence: FastCongruence,
    private readonly prover: FastProver,
    readonly extras: ExtraAxioms,
  ) {
    this.soups = congruence.soups;
    this.rewrites = new Redexes(prover, this.soups, extras.rewrites);
    this.unfoldings = new Redexes(prover, this.soups, extras.unfoldings);
  }

  /** The soup of a term, as small as the axioms make it. */
  shrunk(term: Term): Converted {
    const { soups } = this;
    const soup = soups.flatten(term, (name) => isDeclared(this.prover.options.tables, name));
    let current: Converted = {
      soup,
      proof: () => this.congruence.reordering.proof(term, soups.assemble(soup)),
    };
    for (let next; (next = this.shrinking(current.soup));) current = this.converted(current, next);
    return current;
  }

  /** What becomes of a soup by at most so many unfoldings; the soup itself comes first. */
  unfolded(start: Converted, times: number): Unfolded[] {
    const all: Unfolded[] = [{ ...start, added: [] }];
    for (const current of all) {
      if (current.added.length === times) break;
      for (const conversion of this.applications(this.unfoldings, current.soup)) {
        const next = this.converted(current, conversion);
        const added = next.soup.parts.filter(
          (part, i) =>
            i < next.soup.parts.length - conversion.rest.parts.length &&
            !equal(part, conversion.from),
        );
        // A part that is unfolded in turn counts as used if something that it becomes is used.
        const earlier = current.added.map((group) =>
          group.includes(conversion.from) ? added : group,
        );
        all.push({ ...next, added: [...earlier, added] });
      }
    }
    return all;
  }

  /** The soup with one part replaced by a variant of it. */
  reordered(start: Converted, place: number, { steps }: Variant): Converted {
    const { proofs, reordering } = this.congruence;
    return steps.reduce((before, order): Converted => {
      const { binders, parts } = before.soup;
      const [from, to] = [parts[place], reordered(parts[place], order)];
      const moved = this.converted(before, {
        from,
        to,
        rest: { binders, parts: parts.toSpliced(place, 1) },
      });
      const soup = { binders, parts: parts.with(place, to) };
      const back = (): Proof =>
        reordering.proof(this.soups.assemble(moved.soup), this.soups.assemble(soup));
      return { soup, proof: () => proofs.chain(moved.proof(), back()) };
    }, start);
  }

  /** Why a search from this soup may miss something. */
  incompletenessOf(soup: Soup): Incompleteness | undefined {
    const unfolding =
      this.extras.unfoldings.length > 0 ? this.unfoldings.find(soup).at(0) : undefined;
    return (
      this.extras.incompleteness ??
      (unfolding && growthIncompleteness(unfolding.pattern.rule)) ??
      this.hiddenUnfolding(soup)
    );
  }

  /** The larger side of an unfolding can also be folded, which is not tried where the smaller is absent. */
  private hiddenUnfolding(soup: Soup): Incompleteness | undefined {
    const { soups, prover } = this;
    const mayFold = ({ results: [large] }: RedexRule): boolean =>
      soups
        .leavesOf(large)
        .every(
          (leaf) =>
            leaf.kind === 'meta' ||
            prover.classes.fits(leaf, soups.unit) ||
            soup.parts.some((part) => prover.classes.fits(leaf, part)),
        );
    const found = this.extras.unfoldings.find(mayFold);
    return found && growthIncompleteness(found.rule);
  }

  private shrinking(soup: Soup): Conversion | undefined {
    const { collected, rewrites, unfoldings } = this.extras;
    const { unit } = this.soups;
    const unused = soup.binders.find(
      (binder) => collected.includes(binder.op) && !isUsed(binder, soup.parts),
    );
    if (unused)
      return {
        from: restrict(unused, unit),
        to: unit,
        rest: { ...soup, binders: soup.binders.filter((binder) => binder !== unused) },
      };
    return (
      (rewrites.length > 0 ? this.applications(this.rewrites, soup).at(0) : undefined) ??
      (unfoldings.length > 0 ? this.folding(soup) : undefined)
    );
  }

  /** Takes back an unfolding that keeps its part, as replication does. */
  private folding(soup: Soup): Conversion | undefined {
    for (const { from, to } of this.applications(this.unfoldings, soup)) {
      const { binders, parts } = this.soups.flatten(to);
      const rest = [...soup.parts];
      const takeOut = (part: Term): boolean => {
        const index = rest.findIndex((other) => equal(other, part));
        return index >= 0 && rest.splice(index, 1).length > 0;
      };
      if (binders.length === 0 && parts.length > 1 && parts.every(takeOut))
        return { from: to, to: from, rest: { binders: soup.binders, parts: rest } };
    }
    return undefined;
  }

  private applications(redexes: Redexes, soup: Soup): Conversion[] {
    return redexes.find(soup).flatMap((redex) => {
      const to = redexes.fire(redex, namesOf(soup))?.outputs[0];
      return to ? [{ from: redexes.layOut(soup, redex), to, rest: restOf(soup, redex) }] : [];
    });
  }

  private converted(before: Converted, { from, to, rest }: Conversion): Converted {
    const { soups } = this;
    const { proofs, reordering } = this.congruence;
    const soup = soups.flatten(soups.assemble({ ...rest, parts: [to, ...rest.parts] }));
    const proof = (): Proof => {
      const law = present(proofs.law(from, to), 'the same axiom again');
      const inner =
        rest.parts.length === 0
          ? law
          : reordering.beside(law, identity(soups.assemble({ binders: [], parts: rest.parts })));
      const whole = rest.binders.reduceRight(
        (body, binder) => reordering.under(binder, body),
        inner,
      );
      const laidOut = reordering.proof(soups.assemble(before.soup), whole.from);
      return [laidOut, whole, reordering.proof(whole.to, soups.assemble(soup))].reduce(
        (all, next) => proofs.chain(all, next),
        before.proof(),
      );
    };
    return { soup, proof };
  }
}
