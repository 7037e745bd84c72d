// Where interned terms are kept. Each grammar has a shelf, and a term goes on the youngest shelf of
// any constructor in it. So `!(box int).end!` is kept by the patch that declares `box`, and not by the
// grammar that declares `!`, which would otherwise keep every patch alive that was ever loaded.
import { memoize } from '../memoize';
import type { Op, Term } from './term';

/** What is known of an interned or shared term. */
export interface Shelved {
  readonly shelf: Shelf;
  readonly traits: number;
  /** For a shared term, what tells it from all others. An interned one has its `id`. */
  readonly number: number;
}

let count = 0;

export class Shelf {
  /** The terms that lie on cycles, by hash. */
  readonly cycles = new Map<number, Term[]>();
  private readonly age = count++;
  private readonly tables = new Map<Op, Map<string, Term>>();
  private readonly byTraits: Shelved[] = [];

  /** The terms with this constructor, by a key made of their arguments. */
  tableOf(op: Op): Map<string, Term> {
    return this.tables.get(op) ?? memoize(this.tables, op, () => new Map<string, Term>());
  }

  record(traits: number, number = 0): Shelved {
    return number > 0
      ? { shelf: this, traits, number }
      : (this.byTraits[traits] ??= { shelf: this, traits, number });
  }

  orYounger(other: Shelf | undefined): Shelf {
    return other && other.age > this.age ? other : this;
  }
}

/** For the constructors that belong to no grammar. */
export const COMMON_SHELF = new Shelf();
