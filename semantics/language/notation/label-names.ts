// A rule can make a fresh label, which has only a provisional name. This file gives it one to show.
import { sortOf } from '../../core/grammar';
import { memoize } from '../../core/memoize';
import { partsIn } from '../../core/terms/collections';
import { mapTerm } from '../../core/terms/rewrite';
import { complement, leaf, type Op, type Term, textOf } from '../../core/terms/term';
import { ASCII, pieces } from './printer';

/** Labels that a rule makes fresh start with this until they are named. No label in a program can. */
export const FRESH_LABEL = '?';

export function positive(label: string): string {
  return label.replace(/^~/, '');
}

export function isLabel({ kind, op }: Term): boolean {
  const token = kind === 'atom' ? sortOf(op)?.data.token : undefined;
  return token === 'word' || token === 'signedWord';
}

/** The labels and strings of some terms, in the order in which they are printed. */
export function atomsInOrder(terms: readonly Term[]): Term[] {
  const typeface = {
    ...ASCII,
    shorthand: (part: Term): string | undefined => (part.id > 0 ? '' : undefined),
  };
  return terms
    .flatMap((term) => pieces(term, { typeface }))
    .filter((piece): piece is Term => typeof piece === 'object' && piece?.kind === 'atom');
}

/** Gives the labels that the rules made fresh their names: l1, l2, ... as they are first met. */
export class LabelNames {
  private readonly names = new Map<string, Term>();
  private readonly taken: Set<string>;
  private count = 0;

  /** No label of `others` is given out, unless it is one of the `released`. */
  constructor(others: readonly Term[] = [], released: readonly Term[] = []) {
    this.taken = new Set(
      partsIn(others)
        .filter((part) => isLabel(part) && !released.includes(part))
        .map((part) => positive(textOf(part))),
    );
  }

  next(op: Op): Term {
    while (this.taken.has(`l${++this.count}`));
    return leaf(op, `l${this.count}`);
  }

  /** Names the fresh labels of `terms` in printing order. */
  meet(terms: readonly Term[]): this {
    for (const label of atomsInOrder(terms)) this.named(label);
    return this;
  }

  apply(root: Term): Term {
    return mapTerm(root, (term) => this.named(term));
  }

  private named(term: Term): Term {
    const fresh = this.freshText(term);
    if (fresh === undefined) return term;
    const name = memoize(this.names, fresh, () => this.next(term.op));
    return textOf(term) === fresh ? name : complement(name);
  }

  private freshText(term: Term): string | undefined {
    const text = isLabel(term) ? positive(textOf(term)) : undefined;
    return text?.startsWith(FRESH_LABEL) ? text : undefined;
  }
}
