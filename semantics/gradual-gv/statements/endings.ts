// How a program can end, in terms that do not depend on its casts.
import { type Term, textOf } from '../../core/terms/term';
import type { Engine } from '../../engine/engine';
import { Exploration } from '../../explore/exploration';
import type { OutcomeKind } from '../../explore/outcome';
import { stepsTo } from '../../explore/trails';
import { print } from '../../language/notation/layout';
import type { Subject } from '../hunt/subject';
import { machineOf } from '../machine';
import { isThread, outcomeOf, threadState } from '../outcome';
import { tablesOf } from '../reading/program';
import { soups } from '../soups';

export const MOST_SEARCHED = 2000;

export interface Ending {
  /** `loop` is one that no run can leave. */
  readonly kind: OutcomeKind | 'loop';
  /** Equal for two endings just if nobody could tell them apart without calling a function. */
  readonly text: string;
  /** The rules of a shortest trace to it. */
  readonly trace: () => readonly string[];
}

export interface Endings {
  readonly found: readonly Ending[];
  /** Whether the search covered every interleaving. */
  readonly isComplete: boolean;
}

const IN_WORDS: Record<Exclude<Ending['kind'], 'value'>, string> = {
  error: 'a run-time error',
  stuck: 'a stuck thread',
  blame: 'blame',
  'division-by-zero': 'a division by zero',
  deadlock: 'deadlock',
  'normal-form': 'a normal form',
  loop: 'a loop that it cannot leave',
};

/** A value without its casts, and with what its references hold. */
function observed(value: Term, cells: ReadonlyMap<string, Term>): string {
  const { op, args } = value;
  if (op.name === 'cast') return observed(args[0], cells);
  if (op.name === 'pair') return `(${observed(args[0], cells)}, ${observed(args[1], cells)})`;
  if (op.name === 'lambda') return '<function>';
  if (op.sort === 'Endpoint') return '<endpoint>';
  if (op.sort !== 'Reference') return print(value);
  const held = cells.get(textOf(value));
  return held ? observed(held, cells) : '<used>';
}

function valuesIn(engine: Engine, state: Term): string {
  const { parts } = soups.flatten(state);
  const cells = new Map(
    parts.filter(({ op }) => op.name === 'cell').map(({ args }) => [textOf(args[0]), args[1]]),
  );
  const values = parts
    .filter(isThread)
    .map((thread) => threadState(engine, thread))
    .flatMap((thread) => (thread.kind === 'finished' ? observed(thread.value, cells) : []))
    .filter((text) => text !== '()');
  return `the value \`${values.sort().join(' | ') || '()'}\``;
}

/** Undefined if the rules do not translate the program, or if the search may have missed a step. */
export function endingsOf(subject: Subject): Endings | undefined {
  const configuration = subject.configuration();
  if (configuration === undefined) return undefined;
  // Another program may have declared its definitions since.
  configuration.engine.declare(tablesOf(configuration.program));
  const { search } = new Exploration(machineOf(configuration, subject.facts.rules), {
    maxStates: MOST_SEARCHED,
  });
  search.advance();
  if (search.mayMissSteps) return undefined;
  const isComplete = search.shortfall === undefined;
  const ending = (state: number, known?: Ending['kind']): Ending => {
    const term = search.visit(state).term();
    const kind = known ?? outcomeOf(configuration, term).kind;
    return {
      kind,
      text: kind === 'value' ? valuesIn(configuration.engine, term) : IN_WORDS[kind],
      trace: () => stepsTo(search.visit(state)).map(({ rule }) => rule.name),
    };
  };
  const loops = isComplete ? search.circuits(1).circuits.filter(({ isClosed }) => isClosed) : [];
  return {
    found: [
      ...search.errors.slice(0, 1).map((state) => ending(state, 'error')),
      ...search.finals.map((state) => ending(state)),
      ...loops.map(({ cycle }) => ending(cycle[0], 'loop')),
    ],
    isComplete,
  };
}
