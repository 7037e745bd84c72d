import { Worker } from 'node:worker_threads';
import { layOut } from '../render/dot';
import { watchUntil } from './watch';

const LAYOUT = `
const { parentPort, workerData } = require('node:worker_threads');
require(workerData.graphviz)
  .instance()
  .then((viz) => parentPort.postMessage(viz.renderString(workerData.dot, { format: 'svg' })));`;

/** Lays a graph out in another thread, which leaves this one free to hear Ctrl-C. */
export async function layOutInThread(dot: string): Promise<string> {
  const workerData = { dot, graphviz: require.resolve('@viz-js/viz') };
  let worker: Worker;
  try {
    worker = new Worker(LAYOUT, { eval: true, workerData, execArgv: [], env: {} });
  } catch {
    // Where threads are not allowed there is no listener either, and Ctrl-C ends the process.
    return layOut(dot);
  }
  try {
    return await watchUntil(
      new Promise<string>((resolve, reject) => worker.on('message', resolve).on('error', reject)),
    );
  } finally {
    void worker.terminate();
  }
}
