// What the commands ask of a program that has been read. It is the second half of calculus.ts.
import type { Tables } from '../core/rules/conditions';
import type { Term } from '../core/terms/term';
import type { Answered } from '../engine/answered';
import type { IllTyped } from '../language/input/problem';
import type { Presenter } from '../trees/forest';
import type { Machine } from './machine';
import type { Outcome } from './outcome';
import type { Vocabulary } from './questions/vocabulary';
import type { Taken } from './execution';

export interface TypeCheck {
  /** Null if the typing gives none. */
  readonly type: string | null;
  /** Each starts with its line and column. */
  readonly remarks: readonly string[];
}

/** A typing with its trees; or how far the search got, with the error in the words of the calculus. */
export type TypingTrees = Answered & { readonly error?: IllTyped };

/** A program, translated into the language that runs. */
export interface Elaboration {
  /** Source text that reads back as it. */
  text(style: { ascii: boolean }): string;
  /** Its declarations, for the rules that look one up. */
  tables(): Tables;
  /** How it differs from the definitions in `expected`, if it does. */
  differenceFrom(expected: string): string | undefined;
}

/** A picture that is drawn as the steps of a run come in. */
export interface RunChart {
  record(taken: Taken): void;
  svg(outcome: Outcome | undefined): string;
}

/** Its methods throw what `problemOf` explains. The optional ones are for a calculus that has such a thing. */
export interface Program {
  /** Where a run starts, how it steps, and what its outcome is. */
  machine(): Machine;
  /** How a condition on its states is written. */
  vocabulary(): Vocabulary;

  /** Throws `IllTyped` in the words of the calculus. With `forPeople`, the type need not read back. */
  check(forPeople: boolean): TypeCheck;
  /** What to tell a person of a well-typed program that has no type. */
  readonly withoutType: string;
  derive(): TypingTrees;
  deriveDefinition?(name: string): TypingTrees;
  /** For the trees of its typing. */
  readonly presenter: Presenter;

  elaborate?(): Elaboration;
  /** Without it, a run is drawn as its states. */
  chart?(): RunChart | undefined;

  /** Its type, unless that is the one that a fixture expects. Throws if it is ill typed. */
  otherType(expected: string | null): string | undefined;
  /** The state that a line of a fixture's trace writes. */
  stateIn(text: string): Term;
  /** Whether a fixture's text and ours write one value, state or label. */
  isSame(expected: string, found: string): boolean;
}
