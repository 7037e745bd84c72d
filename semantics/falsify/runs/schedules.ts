// Makes the run behind a counterexample something that `run --schedule` replays.
import { InputError } from '../../core/errors';
import { lazily } from '../../core/memoize';
import { chainOfSteps } from '../../explore/chain';
import type { Machine } from '../../explore/machine';
import { stepsAlong } from '../../explore/schedules/running';
import { type Course, scheduleText } from '../../explore/schedules/schedule';
import { Located } from '../../language/input/problem';
import { confirm } from '../../trees/certificates/own-trees';
import type { ProgramSource, Way } from './runs';

export interface Replayable {
  readonly trace: readonly string[];
  /** Absent if no text of the program takes the same steps. */
  readonly schedule?: { readonly text: string; readonly program: ProgramSource };
}

function traceOf(machine: Machine, course: Course): string[] {
  return Array.from(stepsAlong(machine, course), ({ rule }) => rule.name);
}

/** The kernel confirms the steps. */
export function replayable({ program, course: courseOf }: Way): Replayable {
  const [machine, course] = [program.machine(), courseOf()];
  const trace = traceOf(machine, course);
  // A big step or a labelled one is no link of a chain.
  if (!machine.system.stepsFrom)
    confirm(
      machine.engine,
      [],
      [...lazily(chainOfSteps(machine, stepsAlong(machine, course)), (tree) => () => tree)],
    );
  for (const { machine: open, ...source } of program.written())
    try {
      const reopened = open();
      if (traceOf(reopened, course).join() === trace.join())
        return { trace, schedule: { text: scheduleText(reopened, course), program: source } };
    } catch (error) {
      if (!(error instanceof InputError || error instanceof Located)) throw error;
    }
  return { trace };
}
