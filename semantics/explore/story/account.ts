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

/** Without `marked` there is no story. For its meaning, see `storyOf`. */
export function accountOf(
  machine: Machine,
  choices: readonly Choice[],
  marked: readonly number[] | undefined,
): Account & { schedule: string } {
  const schedule = scheduleText(machine, { choices });
  return marked && choices.length <= LONGEST_STORY
    ? { schedule, story: [...storyOf(machine, stepsAlong(machine, { choices }), marked)] }
    : { schedule };
}
