import type { Term } from '../core/terms/term';
import type { Program } from '../gradual-gv/reading/program';
import { print } from '../language/notation/layout';
import { type Claim, claimTerm, type Facts } from './facts';
import type { Subject } from './subject';
import type { Plan } from './written/plan';

/** An instance in which the hypotheses hold and the conclusion does not. */
export interface Refutation {
  readonly message: string;
  /** A judgment that shows it to `derive`. */
  readonly judgment?: string;
  /** The rules of the steps that lead to it. */
  readonly trace?: readonly string[];
  /** The program that shows it, if that is a variation of the one under test. */
  readonly program?: Program;
  /** The values of a written statement's metavariables. */
  readonly bindings?: Readonly<Record<string, string>>;
}

/**
 * Of one instance: true if it holds, undefined if its hypotheses are not met, and null if search
 * cannot tell. A text says that no value was found for an existential, of the many that it could have.
 */
export type Verdict = true | undefined | null | string | Refutation;

export function isRefutation(verdict: Verdict): verdict is Refutation {
  return typeof verdict === 'object' && verdict !== null;
}

export interface Described {
  readonly name: string;
  readonly says?: string;
  /** Where the paper's wording is false: the erratum, and what is tested in its place. */
  readonly correction?: { readonly erratum: string; readonly says: string };
  /** The paper claims that a refutation exists, so finding one is success. */
  readonly seeksWitness?: boolean;
  /** What the test leaves out, and why. */
  readonly caveat?: string;
}

export interface TypeStatement extends Described {
  readonly types: number;
  /** Set if a tuple does not give all its inputs, or the grammar has types that no tuple has. */
  readonly isSampled?: boolean;
  test(types: readonly Term[], facts: Facts): Iterable<Verdict>;
}

export interface ProgramStatement extends Described {
  test(subject: Subject, facts: Facts, asPrinted: boolean): Iterable<Verdict>;
}

/** One part of a statement, with inputs from the rules and the grammar. */
export interface DrawnStatement extends Described {
  readonly plan: Plan;
}

export function show(term: Term): string {
  return print(term);
}

function showClaim(claim: Claim): string {
  return show(claimTerm(claim));
}

export function but(held: readonly string[], broken: string): string {
  const given = held.map((text) => `\`${text}\``).join(' and ');
  return given ? `${given} ${held.length > 1 ? 'hold' : 'holds'}, but ${broken}` : broken;
}

/** The verdict on a conclusion, whose hypotheses have been seen to hold. */
export function expect(
  holds: boolean,
  hypotheses: readonly Claim[],
  conclusion: Claim | string,
  trace?: readonly string[],
): Verdict {
  if (holds) return true;
  const judgment = typeof conclusion === 'string' ? hypotheses.at(0) : conclusion;
  const broken =
    typeof conclusion === 'string' ? conclusion : `\`${showClaim(conclusion)}\` does not hold`;
  return {
    message: but(hypotheses.map(showClaim), broken),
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
