import { isTerminal, write } from './io';

/** Work that can be done a little at a time. */
export interface Job {
  readonly done: () => boolean;
  readonly advance: (amount: number) => void;
  readonly progress: () => string;
}

const SLICE_MS = 40;
/** A job that is over by then pays for no watching. */
const UNWATCHED_MS = 350;
const QUIET_MS = 700;

async function memoryIsShort(): Promise<boolean> {
  const [{ getHeapStatistics }, { totalmem }] = await Promise.all([
    import('node:v8'),
    import('node:os'),
  ]);
  const { used_heap_size: used, heap_size_limit: limit } = getHeapStatistics();
  const machine = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  // The limit includes the young generation, which cannot hold what lasts.
  return used > 0.8 * (limit - 48 * 2 ** 20) || process.memoryUsage.rss() > 0.6 * machine;
}

/** Runs a job, showing progress on a terminal. Returns why it had to stop early, if it did. */
export async function watch({ done, advance, progress }: Job): Promise<string | undefined> {
  let reason: string | undefined;
  const interrupt = (): void => {
    reason = 'it was interrupted';
  };
  const started = Date.now();
  let shown = false;
  process.on('SIGINT', interrupt);
  try {
    for (let amount = 64; !done() && reason === undefined;) {
      const before = Date.now();
      advance(amount);
      const took = Date.now() - before;
      amount =
        took < SLICE_MS / 2
          ? Math.min(amount * 2, 1 << 15)
          : took > 2 * SLICE_MS
            ? Math.ceil(amount / 4)
            : amount;
      if (done() || Date.now() - started < UNWATCHED_MS) continue;
      if (Date.now() - started > QUIET_MS && isTerminal(2)) {
        write(2, `\r${progress()}\u001b[K`);
        shown = true;
      }
      if (await memoryIsShort()) reason = 'memory ran short';
      await new Promise(setImmediate);
    }
  } finally {
    process.off('SIGINT', interrupt);
    if (shown) write(2, '\r\u001b[K');
  }
  return done() ? undefined : reason;
}
