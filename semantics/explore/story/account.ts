// What a result says of one path through a search: its schedule, and its story.
import type { Machine } from '../machine';
import { stepsAlong } from '../schedules/running';
import { scheduleText } from '../schedules/schedule';
import type { Choice } from '../space';
import { type StoryLine, storyOf } from './narrator';

export interface Account {
  /** `run` replays it. ggv always gives it. */
  schedule?: string;
  /** If stories were asked for, and the path is not too long for one. */
  story?: StoryLine[];
}

const LONGEST_STORY = 1_000;
/** A state that shares its subterms can be far too large to walk. */
export const LARGEST_TOLD = 100_000;

/** Without `marked` there is no story. For its meaning, see `storyOf`. */
export function accountOf(
  machine: Machine,
  choices: readonly Choice[],
  marked: readonly number[] | undefined,
): Account & { schedule: string } {
  const schedule = scheduleText(machine, { choices });
  if (!marked || choices.length > LONGEST_STORY) return { schedule };
  const steps = [...stepsAlong(machine, { choices })];
  if (steps.some(({ after }) => after().size > LARGEST_TOLD)) return { schedule };
  return { schedule, story: [...storyOf(machine, steps, marked)] };
}
