// Tells when memory is about to run out, early enough for a command to stop and report what it has.
// A heap that looks full is collected first, since only what is alive counts.
import type * as Os from 'node:os';
import type * as V8 from 'node:v8';
import type * as Vm from 'node:vm';
import { lazy } from '../core/memoize';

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

/** The most that Node 20 to 24 give the young generation by default. A small heap has a smaller one. */
const LARGEST_YOUNG = 192 * 2 ** 20;

/** In bytes, or 0 if no flag gives it. The last flag counts, and NODE_OPTIONS may have quotes anywhere. */
function sizeByFlag(space: 'old' | 'semi'): number {
  const flags = [process.env.NODE_OPTIONS?.replace(/["\\]/g, ''), ...process.execArgv].join(' ');
  const given = flags
    .replaceAll('_', '-')
    .matchAll(new RegExp(`-max-${space}-space-size= *\\+?(\\d+)`, 'g'));
  return Number([...given].at(-1)?.[1] ?? 0) * 2 ** 20;
}

/**
 * How much the old generation may hold. V8 tells only its sum with the young one, which cannot hold
 * what lasts. So this is the size that flags gave it, or else an estimate.
 */
const heapLimit = lazy(() => {
  const whole = v8().getHeapStatistics().heap_size_limit;
  // V8 sets aside three semi-spaces for the young generation.
  const young = 3 * sizeByFlag('semi') || Math.min(LARGEST_YOUNG, whole / 4);
  return sizeByFlag('old') || whole - young;
});
const machine = lazy(() => Math.min(os().totalmem(), process.constrainedMemory() || Infinity));

const collector = lazy(() => {
  v8().setFlagsFromString('--expose-gc');
  return vm().runInNewContext('gc') as (options?: { type: 'minor' }) => void;
});

/** By default V8 lets the heap grow to four times what is alive, and much of a search stays alive. */
export const collectSooner = lazy(() => {
  // V8 refuses a code cache that was written under other flags.
  if (!process.env.GGV_WRITE_CACHE) v8().setFlagsFromString('--heap-growing-percent=40');
});

/** What is young counts too, since all of it may be promoted at once. */
function heapShare(): number {
  return v8().getHeapStatistics().used_heap_size / heapLimit();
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
