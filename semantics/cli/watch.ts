import { checkpoint, INTERVAL, setMonitor, Stopped } from '../core/checkpoint';
import { problemOf } from '../language/input/problem';
import { listenForInterrupt } from './interrupts';
import { isTerminal, write } from './io';
import { collectSooner, MemoryGauge } from './memory';

/** A command that is over by then pays for no listener, and Ctrl-C simply ends it. */
const UNWATCHED_MS = 500;
const QUIET_MS = 900;
const BETWEEN_LOOKS_MS = 5;
const BETWEEN_WAKES_MS = 20;
const BETWEEN_REPORTS_MS = 100;

let progress: (() => string) | undefined;
let shown = false;
let listener: ReturnType<typeof listenForInterrupt> | undefined;

const waitingNotes: string[] = [];

/** Says on standard error why a command may be slow. With `unlessQuick`, only once it has proved so. */
export function announce(note: string, unlessQuick: boolean): void {
  if (unlessQuick) waitingNotes.push(note);
  else write(2, note);
}

/** For the moment before a step that cannot be taken back. A checkpoint looks only now and then. */
export function stopIfInterrupted(): void {
  if (listener?.wasPressed()) throw new Stopped('it was interrupted');
}

/** From now on, work stops at its next checkpoint when Ctrl-C is pressed or memory runs short. */
export function startWatching(): void {
  const memory = new MemoryGauge();
  let [looked, reported] = [0, QUIET_MS];
  setMonitor(() => {
    const now = process.uptime() * 1000;
    if (now - looked < BETWEEN_LOOKS_MS) return;
    looked = now;
    const young = now < UNWATCHED_MS;
    if (!young) listener ??= listenForInterrupt();
    if (!young)
      for (const note of waitingNotes.splice(0)) write(2, shown ? `\r\u001b[K${note}` : note);
    stopIfInterrupted();
    if (memory.isShort(now, young)) throw new Stopped('memory ran short');
    if (young || !progress) return;
    collectSooner();
    if (now - reported < BETWEEN_REPORTS_MS) return;
    reported = now;
    shown = isTerminal(2) && write(2, `\r${progress()}\u001b[K`);
  });
}

/** Waits for work that another thread does, and stops as a checkpoint would. */
export async function watchUntil<T>(done: Promise<T>): Promise<T> {
  const settled = done.then((value) => ({ value }));
  for (;;) {
    const pause = new Promise<undefined>((resolve) => setTimeout(resolve, BETWEEN_WAKES_MS));
    const result = await Promise.race([settled, pause]);
    if (result) return result.value;
    checkpoint(INTERVAL);
  }
}

/** Does work that has something to show even if it is stopped. Returns why it was, if it was. */
export function watch(work: () => unknown, report: () => string): string | undefined {
  progress = report;
  try {
    work();
    return undefined;
  } catch (error) {
    if (error instanceof Stopped) return error.message;
    if (error instanceof RangeError) return problemOf(error).message;
    throw error;
  } finally {
    if (shown) write(2, '\r\u001b[K');
    [progress, shown] = [undefined, false];
  }
}
