// Lets a front end stop long work: loops count their work here, and a monitor may then throw.

/** The work was stopped from outside. Its message says why, as in "it was interrupted". */
export class Stopped extends Error {}

/** So much work is done between two calls of the monitor. */
export const INTERVAL = 4096;

let monitor: (() => void) | undefined;
let left = INTERVAL;

/** The monitor is called now and then in every phase of the work, and may throw `Stopped`. */
export function setMonitor(next: () => void): void {
  monitor = next;
}

/** Counts some work. It stands only where an exception leaves every table as it should be. */
export function checkpoint(work = 1): void {
  if ((left -= work) > 0) return;
  left = INTERVAL;
  monitor?.();
}
