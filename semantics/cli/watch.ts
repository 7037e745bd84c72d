import type * as Os from 'node:os';
import type * as V8 from 'node:v8';
import type * as Threads from 'node:worker_threads';
import { setMonitor, Stopped } from '../kernel/checkpoint';
import { problemOf } from '../kernel/input/problem';
import { lazy } from '../kernel/remembered';
import { listenForInterrupt } from './interrupts';
import { isTerminal, write } from './io';

/** A command that is over by then pays for no listener, and Ctrl-C simply ends it. */
const UNWATCHED_MS = 300;
const QUIET_MS = 900;
const BETWEEN_LOOKS_MS = 5;
const BETWEEN_REPORTS_MS = 100;
const SMALL_HEAP = 24 * 2 ** 20;

/* eslint-disable @typescript-eslint/no-require-imports -- a checkpoint cannot wait for import(), and most commands need none of these */
const v8 = lazy(() => require('node:v8') as typeof V8);
const os = lazy(() => require('node:os') as typeof Os);
const wasInterrupted = lazy(() =>
  listenForInterrupt(require('node:worker_threads') as typeof Threads),
);
/* eslint-enable @typescript-eslint/no-require-imports */

// The limit includes the young generation, which cannot hold what lasts.
const oldGeneration = lazy(() => v8().getHeapStatistics().heap_size_limit - 48 * 2 ** 20);
const machine = lazy(() => Math.min(os().totalmem(), process.constrainedMemory() || Infinity));

/** Measures how much is used of the memory that may be. The resident size is slow to get. */
function memoryGauge(): (now: number) => number {
  let usage = { heapUsed: 0, rss: 0 };
  let measured = 0;
  return (now) => {
    if (now - measured > BETWEEN_REPORTS_MS) [usage, measured] = [process.memoryUsage(), now];
    if (usage.heapUsed < SMALL_HEAP && now < UNWATCHED_MS) return 0;
    const lasting = v8()
      .getHeapSpaceStatistics()
      .reduce(
        (total, space) => total + (space.space_name === 'new_space' ? 0 : space.space_used_size),
        0,
      );
    return Math.max(lasting / oldGeneration(), usage.rss / (0.8 * machine()));
  };
}

let progress: (() => string) | undefined;
let shown = false;

/** By default V8 lets the heap grow to four times what is alive, and much of a search stays alive. */
const collectSooner = lazy(() => v8().setFlagsFromString('--heap-growing-percent=40'));

/** From now on, work stops at its next checkpoint when Ctrl-C is pressed or memory runs short. */
export function startWatching(): void {
  let [looked, reported] = [0, QUIET_MS];
  let allowed = 0.7;
  const fullness = memoryGauge();
  setMonitor(() => {
    const now = process.uptime() * 1000;
    if (now - looked < BETWEEN_LOOKS_MS) return;
    looked = now;
    if (now > UNWATCHED_MS && wasInterrupted()()) throw new Stopped('it was interrupted');
    if (fullness(now) > allowed) {
      // Some is left for saying what has been found.
      allowed = 0.9;
      throw new Stopped('memory ran short');
    }
    if (progress && now > UNWATCHED_MS) collectSooner();
    if (!progress || now - reported < BETWEEN_REPORTS_MS || !isTerminal(2)) return;
    reported = now;
    shown = true;
    write(2, `\r${progress()}\u001b[K`);
  });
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
