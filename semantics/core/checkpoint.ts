// Lets a front end stop long work: loops count their work here, and a monitor may then throw.

/** The work was stopped from outside. Its message says why, as in "it was interrupted". */
export class Stopped extends Error {}

/** How many units of work are done between two calls of the monitor. */
export const INTERVAL = 4096;

let monitor: (() => void) | undefined;
let left = INTERVAL;

/** The monitor is called now and then in every phase of the work, and may throw `Stopped`. */
export function setMonitor(next: () => void): void {
  monitor = next;
}

/** Counts some work. Call it only where an exception would leave no table half filled. */
export function checkpoint(work = 1): void {
  if ((left -= work) > 0) return;
  left = INTERVAL;
  monitor?.();
}
