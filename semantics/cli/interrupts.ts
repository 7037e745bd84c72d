import type * as Threads from 'node:worker_threads';

// Node tells the main thread of a signal only between tasks, and a command is one long task. So
// another thread sleeps in a script that Ctrl-C breaks, and then raises a flag. The signal has its
// usual meaning again after that, so a second one ends the process. A second flag says that the
// thread has begun to listen, which a test must wait for.
const LISTENER = `
globalThis.flag = require('node:worker_threads').workerData;
try {
  require('node:vm').runInThisContext('Atomics.store(flag, 1, 1); Atomics.wait(flag, 0, 0)', {
    breakOnSigint: true,
  });
} catch {
  Atomics.store(flag, 0, 1);
}`;

/** Starts to listen for Ctrl-C. `wasPressed` is true once. */
export function listenForInterrupt(): { wasPressed: () => boolean } {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- a checkpoint cannot wait for import()
  const { Worker } = require('node:worker_threads') as typeof Threads;
  const flag = new Int32Array(new SharedArrayBuffer(8));
  try {
    new Worker(LISTENER, { eval: true, workerData: flag, execArgv: [], env: {} })
      .on('error', () => undefined)
      .unref();
  } catch {
    // Where threads are not allowed, the first Ctrl-C ends the process.
  }
  return { wasPressed: () => Atomics.compareExchange(flag, 0, 1, 2) === 1 };
}
