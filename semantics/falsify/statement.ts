import { print } from '../kernel/syntax/layout';
import type { Term } from '../kernel/terms/term';
import { type Claim, claimTerm, type Facts } from './facts';
import type { Subject } from './subject';

/** An instance in which the hypotheses hold and the conclusion does not. */
export interface Refutation {
  readonly message: string;
  /** A judgment that shows it to `derive`. */
  readonly judgment?: string;
  /** The rules of the steps that lead to it. */
  readonly trace?: readonly string[];
}

/** Of one instance: true if it holds, undefined if its hypotheses are not met. */
export type Verdict = true | undefined | Refutation;

interface Described {
  readonly name: string;
  readonly says: string;
  /** Where the paper's wording is false: the erratum, and what is tested in its place. */
  readonly correction?: { readonly erratum: string; readonly says: string };
  /** The paper claims that a refutation exists, so finding one is success. */
  readonly seeksWitness?: boolean;
  /** What the test leaves out, and why. */
  readonly caveat?: string;
}

export interface TypeStatement extends Described {
  readonly types: 1 | 2 | 3;
  test(types: readonly Term[], facts: Facts, asPrinted: boolean): Iterable<Verdict>;
}

export interface ProgramStatement extends Described {
  readonly types?: undefined;
  test(subject: Subject, facts: Facts, asPrinted: boolean): Iterable<Verdict>;
}

export type Statement = TypeStatement | ProgramStatement;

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
  trace?: readonly string[],
): Verdict {
  if (holds) return true;
  const given = hypotheses.map((claim) => `\`${showClaim(claim)}\``).join(' and ');
  const judgment = typeof conclusion === 'string' ? hypotheses.at(0) : conclusion;
  const broken =
    typeof conclusion === 'string' ? conclusion : `\`${showClaim(conclusion)}\` does not hold`;
  return {
    message: given ? `${given} ${hypotheses.length > 1 ? 'hold' : 'holds'}, but ${broken}` : broken,
    judgment: judgment && showClaim(judgment),
    trace,
  };
}

/** The same for a conclusion that is a judgment. */
export function follows(
  facts: Facts,
  known: readonly Claim[],
  conclusion: Claim,
  trace?: readonly string[],
): Verdict {
  return expect(facts.holds(...conclusion), known, conclusion, trace);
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

export function equivalent(
  facts: Facts,
  left: readonly Claim[],
  right: readonly Claim[],
): Verdict[] {
  return [implies(facts, left, ...right), implies(facts, right, ...left)];
}
