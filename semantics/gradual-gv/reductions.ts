import { equal } from '../core/terms/equality';
import type { Term } from '../core/terms/term';
import type { Consequence } from '../engine/engine';
import type { Explanation } from '../explore/outcome';
import { addedProcesses } from './added-processes';
import type { Configuration } from './configuration';
import { dynamics, explainStuckThread, nearMiss, threadState, waitingIn } from './outcome';
import { soups } from './soups';

/** For each thread that is no value and takes part in no step: the closest rule, and why not. */
export function blockedThreads(
  configuration: Configuration,
  term: Term,
  reductions: readonly Consequence[],
): Explanation[] {
  const { engine, names } = configuration;
  const soup = soups.flatten(term, (name) => engine.isDeclared(name));
  if (reductions.some(({ consumed }) => consumed === undefined)) return [];
  const consumed =
    reductions.length > 0
      ? engine.consequences(dynamics.step, term).found.flatMap((step) => step.consumed ?? [])
      : [];
  const named = soups.flatten(names.withChannels(term));
  const explainWaiting = waitingIn(configuration, named);
  const { isThread } = addedProcesses(engine);
  const threads = soup.parts.filter(isThread);
  return named.parts.filter(isThread).flatMap((thread, index) => {
    const state = consumed.some((part) => equal(part, threads[index]))
      ? undefined
      : threadState(engine, thread);
    if (state?.kind !== 'waiting')
      return state?.kind === 'stuck' ? explainStuckThread(configuration, thread, index + 1) : [];
    const waiting = explainWaiting(index, state);
    const miss = nearMiss(configuration, thread);
    return {
      ...waiting,
      rule: miss?.rule,
      message: miss ? `${waiting.message}; ${miss.reason}` : waiting.message,
    };
  });
}
