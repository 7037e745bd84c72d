// Decides which terms belong to a class, such as the values, and memoizes the answer on the term.
// `fits` is a quick test, by constructors and classes alone, that rules a pattern out before any
// matching is done. Neither has a precondition.
import type { TermClass } from '../../rules/format';
import { admitsOp, type Pattern } from '../core/rules/pattern';
import { equal } from '../core/terms/equality';
import { ABSENT, type Term } from '../core/terms/term';
import type { Prover } from '../engine/prover';
import { Marks } from './marks';

/** Beyond this many nested questions, subterms are classified bottom-up instead. */
const DEEPEST_QUESTION = 60;

/** Knows the classes of some terms without a search, and gives undefined for the others. */
interface KnownMembers {
  membership(termClass: TermClass, term: Term): boolean | undefined;
}

export class Classes {
  readonly marks = new Marks();
  /** Set while a run or a search keeps summaries, which know the answer for most terms. */
  summaries: KnownMembers | undefined = undefined;
  private depth = 0;

  constructor(
    private readonly prover: Prover,
    private readonly derivable: (termClass: TermClass, term: Term) => boolean,
  ) {}

  belongs(termClass: TermClass, term: Term): boolean {
    const summarised = this.summaries?.membership(termClass, term);
    if (summarised !== undefined) return summarised;
    const bit = this.marks.bitOf(termClass);
    return this.marks.get(term, bit) ?? this.decide(termClass, term, bit);
  }

  private decide(termClass: TermClass, term: Term, bit: number): boolean {
    const { marks, prover } = this;
    const { unrepeatable } = prover;
    const deep = this.depth++ === DEEPEST_QUESTION;
    try {
      const parts = ({ args }: Term): Term[] =>
        args.filter(({ op }) => op.sorts.has(termClass.sort));
      if (deep) marks.fill(term, bit, parts, (part) => this.derivable(termClass, part));
      const answer = this.derivable(termClass, term);
      // A "no" that rests on a goal which is still open may not last.
      return answer || unrepeatable === prover.unrepeatable ? marks.set(term, bit, answer) : answer;
    } finally {
      this.depth--;
    }
  }

  /** Whether a pattern could match, going by constructors and classes alone. */
  fits(source: Pattern, term: Term): boolean {
    switch (source.kind) {
      case 'constant':
        return source.term === ABSENT || term === ABSENT || equal(source.term, term);
      case 'meta':
        return (
          term === ABSENT ||
          (admitsOp(source, term.op) && (!source.termClass || this.belongs(source.termClass, term)))
        );
      case 'node':
        if (source.op !== term.op) return term === ABSENT;
        for (let i = 0; i < source.args.length; i++)
          if (!this.fits(source.args[i], term.args[i])) return false;
        return true;
      case 'member':
      case 'row':
      case 'extend':
      case 'plug':
      case 'computed':
        return true;
    }
  }
}
