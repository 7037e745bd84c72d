// How much the old generation may hold. V8 tells only its sum with the young one, which cannot hold
// what lasts, and whose size depends on the version, the machine and the flags.
import type * as V8 from 'node:v8';
import type * as Threads from 'node:worker_threads';

const PROBE_MB = 64;
const PATIENCE_MS = 10_000;

const PROBE = `
const answer = require('node:worker_threads').workerData;
Atomics.store(answer, 0, require('node:v8').getHeapStatistics().heap_size_limit / 2 ** 20);
Atomics.notify(answer, 0);`;

/** Starts a thread whose old generation has a known size. The rest of its heap is as young as ours. */
function youngBytes(v8: typeof V8): number | undefined {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- a checkpoint cannot wait for import()
  const { Worker } = require('node:worker_threads') as typeof Threads;
  const answer = new Int32Array(new SharedArrayBuffer(4));
  try {
    // Only heaps that are made from now on go by this flag.
    v8.setFlagsFromString(`--max-old-space-size=${PROBE_MB}`);
    new Worker(PROBE, { eval: true, workerData: answer, execArgv: [], env: {} })
      .on('error', () => undefined)
      .unref();
  } catch {
    return undefined;
  }
  Atomics.wait(answer, 0, 0, PATIENCE_MS);
  return answer[0] > PROBE_MB ? (answer[0] - PROBE_MB) * 2 ** 20 : undefined;
}

/** Where threads are not allowed, it is taken to be half of the heap. */
export function oldGenerationLimit(v8: typeof V8): number {
  const whole = v8.getHeapStatistics().heap_size_limit;
  const young = youngBytes(v8);
  return young !== undefined && young < whole ? whole - young : whole / 2;
}
