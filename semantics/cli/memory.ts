import type * as Os from 'node:os';
import type * as V8 from 'node:v8';
import type * as Vm from 'node:vm';
import { lazy } from '../core/memoize';
import { oldGenerationLimit } from './heap-limit';

/* eslint-disable @typescript-eslint/no-require-imports -- a checkpoint cannot wait for import(), and most commands need none of these */
const v8 = lazy(() => require('node:v8') as typeof V8);
const os = lazy(() => require('node:os') as typeof Os);
const vm = lazy(() => require('node:vm') as typeof Vm);
/* eslint-enable @typescript-eslint/no-require-imports */

/** The resident size is slow to get. */
const BETWEEN_MEASURES_MS = 100;
const SMALL_HEAP = 24 * 2 ** 20;
/** The shares of the heap and of the machine that may be used: at first, and for the report after that. */
const SHARES = [
  { heap: 0.72, machine: 0.6 },
  { heap: 0.8, machine: 0.75 },
];
/** So much more of the heap may be garbage. */
const SLACK = 0.08;

/** Below this part of the whole heap there is no need to find out how it is divided. */
const FAR_FROM_FULL = 1 / 32;

const wholeHeap = lazy(() => v8().getHeapStatistics().heap_size_limit);
const heapLimit = lazy(() => oldGenerationLimit(v8()));
const machine = lazy(() => Math.min(os().totalmem(), process.constrainedMemory() || Infinity));

const collector = lazy(() => {
  v8().setFlagsFromString('--expose-gc');
  return vm().runInNewContext('gc') as (options?: { type: 'minor' }) => void;
});

/** By default V8 lets the heap grow to four times what is alive, and much of a search stays alive. */
export const collectSooner = lazy(() => v8().setFlagsFromString('--heap-growing-percent=40'));

/** What is young counts too, since all of it may be promoted at once. */
function heapShare(): number {
  const used = v8().getHeapStatistics().used_heap_size;
  return used < FAR_FROM_FULL * wholeHeap() ? 0 : used / heapLimit();
}

export class MemoryGauge {
  private usage = { heapUsed: 0, rss: 0 };
  private measured = 0;
  private shares = SHARES[0];

  /** While a command is `young`, a small heap is not looked at more closely. */
  isShort(now: number, young: boolean): boolean {
    if (now - this.measured > BETWEEN_MEASURES_MS)
      [this.usage, this.measured] = [process.memoryUsage(), now];
    if (young && this.usage.heapUsed < SMALL_HEAP) return false;
    const short = this.usage.rss > this.shares.machine * machine() || this.heapIsFull();
    if (short) this.shares = SHARES[1];
    return short;
  }

  private heapIsFull(): boolean {
    if (heapShare() < this.shares.heap + SLACK) return false;
    collector()({ type: 'minor' });
    if (heapShare() < this.shares.heap) return false;
    collector()();
    return heapShare() > this.shares.heap;
  }
}
