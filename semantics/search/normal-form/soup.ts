// The normal form of a process under structural congruence, called a soup. Every restriction is
// moved to the outside, where it is called a binder. Inside is a multiset of parts, a part being a
// process that is neither a composition nor a restriction. `flatten` renames restricted names
// apart, so that none is captured on the way out, and drops units:
//
//   (new a.(a<u>.0 | 0)) | b(y).0   has the binder a and the parts a<u>.0 and b(y).0
//
// A term is congruent to its soup only if the standard laws hold; laws.ts checks that.
import { present } from '../../core/errors';
import type { Slot } from '../../core/grammar';
import { mentions } from '../../core/terms/collections';
import { ABSENT, node, type Op, type Term, textOf } from '../../core/terms/term';
import { Composition } from '../../engine/congruence/composition';

/** A restriction without its body. `args` are its arguments, of which the names and the body are ignored. */
export interface Binder {
  readonly op: Op;
  readonly names: readonly Term[];
  readonly args: readonly Term[];
}

export interface Soup {
  readonly binders: readonly Binder[];
  readonly parts: readonly Term[];
}

export function restrict({ op, names, args }: Binder, body: Term): Term {
  return node(
    op,
    args.map((arg, i) => (i === op.scope ? body : (names[op.binders.indexOf(i)] ?? arg))),
  );
}

export function bindsName({ names }: Binder, text: string): boolean {
  return names.some((name) => textOf(name) === text);
}

/** Takes terms apart into soups, and puts them together again. */
export class Soups extends Composition {
  /** The restrictions whose hint the rules of the congruence carry along. */
  readonly keepingHints = new Set<Op>();

  /** The slots of a restriction other than its names, its body and its hint. */
  annotationsOf(op: Op): Slot[] {
    const { slots } = present(this.grammar.formOf(op));
    return slots.filter(
      ({ index }) => index !== op.scope && index !== op.hint && !op.binders.includes(index),
    );
  }

  nameSortsOf(op: Op): Op[] {
    return op.binders.map((position) => present(this.grammar.formOf(op)).slots[position].sort.op);
  }

  /** A restriction of which the sort of its name does not say all, if there is one. */
  readonly ambiguous = this.restrictions.findLast(
    (op) =>
      this.annotationsOf(op).length > 0 ||
      this.restrictions.some(
        (other) => other !== op && this.nameSortsOf(other)[0] === this.nameSortsOf(op)[0],
      ),
  );

  /** The restriction that binds names of this sort. */
  restrictionFor(name: Term): Op | undefined {
    return this.restrictions.find((op) => this.nameSortsOf(op)[0] === name.op);
  }

  /** A binder with no hint. `annotate` gives its other arguments. */
  binder(op: Op, names: readonly Term[], annotate?: (slot: Slot) => Term): Binder {
    const annotations = this.annotationsOf(op);
    const { slots } = present(this.grammar.formOf(op));
    return {
      op,
      names,
      args: slots.map((slot) => (annotations.includes(slot) ? present(annotate)(slot) : ABSENT)),
    };
  }

  binderOf({ op, args }: Term): Binder {
    const dropped = (i: number): boolean =>
      i === op.scope || (i === op.hint && !this.keepingHints.has(op));
    return {
      op,
      names: op.binders.map((position) => args[position]),
      args: args.map((arg, i) => (dropped(i) ? ABSENT : arg)),
    };
  }

  /** Binders and parts, units included, of a term whose restricted names are distinct. */
  pieces(root: Term): Soup {
    const binders: Binder[] = [];
    const parts: Term[] = [];
    const stack = [root];
    for (let term = stack.pop(); term; term = stack.pop()) {
      const { op, args } = term;
      if (op === this.parallel) stack.push(args[1], args[0]);
      else if (this.isRestriction(term)) {
        binders.push(this.binderOf(term));
        stack.push(args[op.scope]);
      } else parts.push(term);
    }
    return { binders, parts };
  }

  /** Its parts other than units, or else one unit. */
  liveParts(term: Term): Term[] {
    const { parts } = this.pieces(term);
    const live = parts.filter((part) => !this.isUnit(part));
    return live.length > 0 ? live : parts.slice(0, 1);
  }

  flatten(term: Term, inUse?: (name: string) => boolean): Soup {
    const { binders, parts } = this.pieces(this.distinct(term, inUse));
    return { binders, parts: parts.filter((part) => !this.isUnit(part)) };
  }

  assemble({ binders, parts }: Soup): Term {
    const body =
      parts.length === 0
        ? this.unit
        : parts.reduceRight((right, left) => this.compose(left, right));
    return binders.reduceRight((inner, binder) => restrict(binder, inner), body);
  }
}

export function isUsed({ names }: Binder, parts: readonly Term[]): boolean {
  return names.some((name) => parts.some((part) => mentions(part, textOf(name))));
}

/** The soup without those binders of these kinds that no part needs. */
export function withoutUnused(soup: Soup, collected: readonly Op[]): Soup {
  if (collected.length === 0) return soup;
  const { binders, parts } = soup;
  return {
    binders: binders.filter((binder) => !collected.includes(binder.op) || isUsed(binder, parts)),
    parts,
  };
}

/** Whether a soup binds a name, or has it free. */
export function namesOf({ binders, parts }: Soup): (name: string) => boolean {
  return (name) =>
    binders.some((binder) => bindsName(binder, name)) || parts.some((part) => mentions(part, name));
}
