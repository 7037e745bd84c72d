// Lets a front end stop long work: loops count their work here, and a monitor may then throw.

/** The work was stopped from outside. Its message says why, as in "it was interrupted". */
export class Stopped extends Error {}

/** The time that `until` allowed has passed. */
class Overdue extends Stopped {}

/** How many units of work are done between two calls of the monitor. */
export const INTERVAL = 4096;

let monitor: (() => void) | undefined;
let left = INTERVAL;
let deadline = Infinity;

/** The monitor is called now and then in every phase of the work, and may throw `Stopped`. */
export function setMonitor(next: () => void): void {
  monitor = next;
}

/** Counts some work. Call it only where an exception would leave no table half filled. */
export function checkpoint(work = 1): void {
  if ((left -= work) > 0) return;
  left = INTERVAL;
  monitor?.();
  if (deadline < Infinity && Date.now() >= deadline) throw new Overdue('its time was up');
}

/** Does the work, or gives undefined once `Date.now()` has passed `time`. It replaces any outer limit. */
export function until<T>(time: number, work: () => T): T | undefined {
  const outer = deadline;
  deadline = time;
  try {
    return work();
  } catch (error) {
    if (error instanceof Overdue) return undefined;
    throw error;
  } finally {
    deadline = outer;
  }
}
