// What `diff` needs to know of a calculus to make whole programs of it, and to tell their endings apart.
import type { JudgmentInfo, SortInfo } from '../core/grammar';
import type { TypingRole } from '../language/roles/typing';
import type { Ending } from './endings';
import type { Machine } from './machine';
import type { Random } from './random';
import type { States } from './rule-file/states';

export interface ProgramLanguage {
  /** As `--lang` has it, if there are several. It is also the dialect of its programs. */
  readonly name: string | undefined;
  /** The dialects of those parts of judgments that can be its programs. */
  readonly dialects: readonly (string | undefined)[];
  readonly sorts: readonly SortInfo[];
  readonly typings: readonly TypingRole[];
  /** Those that `check` and `explore` ask. */
  readonly judgments: Record<'check' | 'explore', readonly JudgmentInfo[]>;
  /** Where a program may be all the inputs of the reduction. */
  readonly states?: States;
}

export interface WrittenProgram {
  readonly lang: string | undefined;
  readonly text: string;
}

export interface ProgramSupply {
  /** The first is the one that a command takes without `--lang`. */
  readonly languages: readonly ProgramLanguage[];
  /** All that a user is meant to see of an ending. */
  endingText(machine: Machine, ending: Ending): string;
  /** A program of its own making, where it knows better than to draw one from the rules. */
  written?(random: Random): WrittenProgram;
  smaller?(program: WrittenProgram): Iterable<WrittenProgram>;
}
