// How a program can end, in terms that compare across programs and rule sets.
import { lazy } from '../core/memoize';
import type { Term } from '../core/terms/term';
import { Exploration } from './exploration';
import type { Machine } from './machine';
import type { OutcomeKind } from './outcome';
import type { Choice } from './space';

export interface Ending {
  /** `loop` is one that no run can leave. */
  readonly kind: OutcomeKind | 'loop';
  /** Equal for two endings just if they are of one kind, and have values that look alike. */
  readonly text: string;
  /** For a loop, the state at which it is entered. */
  readonly state: Term;
  /** An error or a loop may have steps. */
  readonly isFinal: boolean;
  /** A shortest way there, and for a loop once round. */
  readonly choices: () => readonly Choice[];
}

export interface Endings {
  readonly found: readonly Ending[];
  /** Whether the search covered every interleaving. */
  readonly isComplete: boolean;
  readonly states: number;
}

const IN_WORDS: Partial<Record<Ending['kind'], string>> = {
  error: 'a run-time error',
  stuck: 'a stuck state',
  'division-by-zero': 'a division by zero',
  loop: 'a loop that it cannot leave',
};

/** To classify a state takes longer than to find it, so that waits until it is asked for. */
export function endingAt(
  machine: Machine,
  state: Term,
  choices: Ending['choices'],
  known?: Ending['kind'],
): Ending {
  const kindOf = lazy(() => known ?? machine.outcomeOf(state, []).kind);
  const textOf = lazy((): string => {
    const kind = kindOf();
    return kind === 'value' || kind === 'normal-form'
      ? `the ${kind.replace('-', ' ')} \`${machine.observed(state)}\``
      : (IN_WORDS[kind] ?? kind);
  });
  return {
    state,
    isFinal: !known,
    choices,
    get kind() {
      return kindOf();
    },
    get text() {
      return textOf();
    },
  };
}

/** Where the search may have missed a step, a state that seems final may not be, so none is given. */
export function endingsOf(machine: Machine, maxStates: number): Endings {
  const { search } = new Exploration(machine, { maxStates });
  search.advance();
  if (search.mayMissSteps) return { found: [], isComplete: false, states: search.states };
  const isComplete = search.shortfall === undefined;
  const ending = (way: readonly number[], known?: Ending['kind']): Ending =>
    endingAt(machine, search.visit(way[0]).term(), () => search.choicesThrough(way), known);
  const loops = isComplete ? search.circuits(1).circuits.filter(({ isClosed }) => isClosed) : [];
  return {
    found: [
      ...search.errors.slice(0, 1).map((state) => ending([state], 'error')),
      ...search.finals.map((state) => ending([state])),
      ...loops.map(({ cycle }) => ending([...cycle, cycle[0]], 'loop')),
    ],
    isComplete,
    states: search.states,
  };
}
