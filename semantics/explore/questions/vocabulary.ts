import type { Grammar, JudgmentInfo, Slot, SortInfo } from '../../core/grammar';
import type { Term } from '../../core/terms/term';
import type { ReadOptions } from '../../language/notation/read';

/** How a condition on the states of one program is written. */
export interface Vocabulary {
  readonly grammar: Grammar;
  readonly stateSort: SortInfo;
  /** If a state is a tuple: its parts, each of which `state` can stand for where only that one fits. */
  readonly components: readonly Slot[];
  readonly options?: Pick<ReadOptions, 'dialect' | 'placeholders'>;
  /** In the order in which they are tried. */
  readonly judgments: readonly JudgmentInfo[];
  /** Finishes a pattern that has been read. */
  completePattern(pattern: Term): Term;
  /** The same for a judgment, which then has its names resolved too. */
  completeGoal(goal: Term): Term;
}

/** A calculus cannot use these as names in a condition. */
export const [STATE_WORD, ...CONNECTIVES] = ['state', 'not', 'and', 'or'];
