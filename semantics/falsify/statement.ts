import type { Term } from '../core/terms/term';
import type { Stated } from '../language/rule-set';
import type { Way } from './runs/runs';
import type { TestPlan } from './written/plan';

/** An instance in which the hypotheses hold and the conclusion does not. */
export interface Refutation {
  readonly message: string;
  /** A judgment that shows it to `derive`. */
  readonly judgment?: string;
  /** The run that leads to it. */
  readonly way?: () => Way | undefined;
  /** The program that shows it, if that is a variation of the one under test. */
  readonly program?: { readonly text: string; readonly lang: string };
  /** The judgments that hold in it, which the kernel is to confirm. */
  readonly holding?: readonly Term[];
  /** The values of a written statement's metavariables. */
  readonly bindings?: Readonly<Record<string, string>>;
}

/** An instance that search cannot decide. */
export class Doubt {
  constructor(
    /** The conclusion, an existential in it of whose many values none worked, or a hypothesis. */
    readonly about: 'conclusion' | 'existential' | 'hypothesis',
    readonly size: number,
    readonly text: () => string,
  ) {}
}

/** Of one instance: true if it holds, and undefined if its hypotheses are not met. */
export type Verdict = true | undefined | Doubt | Refutation;

export function isRefutation(verdict: Verdict): verdict is Refutation {
  return typeof verdict === 'object' && !(verdict instanceof Doubt);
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

/** Parts of a statement that can share their inputs, which come from the rules and the grammar. */
export interface DrawnStatement extends Described {
  readonly plans: readonly TestPlan[];
}

export function but(held: readonly string[], broken: string): string {
  const given = held.map((text) => `\`${text}\``).join(' and ');
  return given ? `${given} ${held.length > 1 ? 'hold' : 'holds'}, but ${broken}` : broken;
}

export function descriptionOf(statement: Stated | Described): Described {
  return 'data' in statement ? statement.data : statement;
}
