// What running a program needs to know of its calculus.
import type { Bindings } from '../core/rules/pattern';
import { type CompiledRule, valueIn } from '../core/rules/rule';
import { type Term, UNKNOWN } from '../core/terms/term';
import type { Engine } from '../engine/engine';
import type { Source } from '../language/input/source';
import type { Presenter } from '../trees/forest';
import type { Explanation, Outcome } from './outcome';
import type { Detail } from './run';
import type { Step, TransitionSystem } from './space';

/** A step whose rule has something to say. */
export interface Incident extends Pick<Detail, 'bindings' | 'values'> {
  readonly rule: CompiledRule;
  readonly before: () => Term;
  readonly after: () => Term;
}

/** The number by which to call a running part of a state, given its place among those. */
export type NumberOf = (place: number) => number;

/** Unless a story has given them others. */
export const BY_PLACE: NumberOf = (place) => place + 1;

/** A program that is ready to run. */
export interface Machine {
  readonly engine: Engine;
  readonly system: TransitionSystem;
  readonly initial: Term;
  /** For the trees of its steps. */
  readonly presenter: Presenter;
  /** Whether a name is free in the program, and so must keep its spelling. */
  readonly isConstant: (name: string) => boolean;
  /** How many parts that are garbage a reduced search lets pile up. */
  mostGarbage(): number;
  /** Whether a theorem says that no state is an error. */
  isErrorFree(): boolean;
  /** A state for printing, in the words of the program. */
  shown(state: Term): Term;
  /** What a picture of a state shows side by side. */
  partsOf(state: Term): readonly Term[];
  stateText(state: Term): string;
  readonly source: Source;
  /** What a part of a state that runs is called, and whether a part does or only holds something. */
  readonly threadNoun: string;
  readonly isThread: (part: Term) => boolean;
  /** Puts a part of one of these states in backquotes, in the words of the program. It keeps to `spellings`, and updates them. */
  quoterFor(states: readonly Term[], spellings?: Map<string, string>): (term: Term) => string;
  /** Classifies a final state. `incidents` are the steps to it that explain something. */
  outcomeOf(state: Term, incidents: readonly Incident[], numberOf?: NumberOf): Outcome;
  /** The result in a final state, as far as one can see it without calling a function. */
  observed(state: Term): string;
  explain(incident: Incident): Explanation;
  /** Why the parts of a state that have no share in `steps` cannot step. */
  blocked(state: Term, steps: readonly Step[]): Explanation[];
  /** The same for the parts that never step in the states of a loop. */
  idle(states: readonly (() => Term)[], isReduced: boolean, numberOf?: NumberOf): Explanation[];
  /** What has piled up in a late state, if that shows. With `probe`, a run may go further to find out. */
  growth(state: Term, probe: boolean): string | undefined;
}

/** A rule's own words, with `{T}` replaced by the value of T. */
export function withValues(
  words: string,
  rule: CompiledRule,
  bindings: Bindings,
  quote: (term: Term) => string,
): string {
  return words.replace(/\{([^{}\s]+)\}/g, (whole, name: string) => {
    const value = valueIn(rule, bindings, name);
    return value?.kind === 'context' ? whole : quote(value ?? UNKNOWN);
  });
}

export function incidentText({ rule, values }: Incident, quote: (term: Term) => string): string {
  return withValues(rule.data.explain ?? '', rule, values, quote);
}
