import type { Term } from '../../core/terms/term';
import { but, type Described, type Refutation, type Verdict } from '../../falsify/statement';
import { print } from '../../language/notation/layout';
import { type Claim, claimTerm, type Facts } from './facts';
import type { Subject } from './subject';

export interface TypeStatement extends Described {
  readonly types: number;
  /** Set if a tuple does not give all its inputs, or the grammar has types that no tuple has. */
  readonly isSampled?: boolean;
  test(types: readonly Term[], facts: Facts): Iterable<Verdict>;
}

export interface ProgramStatement extends Described {
  test(subject: Subject, facts: Facts, asPrinted: boolean): Iterable<Verdict>;
}

export function show(term: Term): string {
  return print(term);
}

function showClaim(claim: Claim): string {
  return show(claimTerm(claim));
}

/** The verdict on a conclusion, whose hypotheses have been seen to hold. */
export function expect(
  holds: boolean,
  hypotheses: readonly Claim[],
  conclusion: Claim | string,
  way?: Refutation['way'],
): Verdict {
  if (holds) return true;
  const judgment = typeof conclusion === 'string' ? hypotheses.at(0) : conclusion;
  const broken =
    typeof conclusion === 'string' ? conclusion : `\`${showClaim(conclusion)}\` does not hold`;
  return {
    message: but(hypotheses.map(showClaim), broken),
    judgment: judgment && showClaim(judgment),
    way,
    holding: hypotheses.map(claimTerm),
  };
}

/** The same for a conclusion that is a judgment. */
export function follows(
  facts: Facts,
  known: readonly Claim[],
  conclusion: Claim,
  way?: Refutation['way'],
): Verdict {
  return expect(facts.holds(...conclusion), known, conclusion, way);
}

export function implies(
  facts: Facts,
  hypotheses: readonly Claim[],
  ...conclusions: Claim[]
): Verdict {
  if (!hypotheses.every((claim) => facts.holds(...claim))) return undefined;
  const failed = conclusions.find((claim) => !facts.holds(...claim));
  return failed ? expect(false, hypotheses, failed) : true;
}
