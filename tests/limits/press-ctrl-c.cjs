// Loaded before the command, to press Ctrl-C at an exact point of it, which PRESS_AT names:
// `layout`, once Graphviz runs, or `draft`, once the output has gone into the draft of its file.
const fs = require('node:fs');
const threads = require('node:worker_threads');

const sleep = (ms) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ms);
// A command listens only after its first half second.
sleep(510);

let flags;
function press() {
  while (Atomics.load(flags, 1) === 0) sleep(1);
  process.kill(process.pid, 'SIGINT');
  while (Atomics.load(flags, 0) === 0) sleep(1);
}

// It tells of the call, and never comes back from it: the module has one function, an endless loop.
const ENDLESS_LAYOUT = `
require(require('node:worker_threads').workerData.graphviz).instance = async () => ({
  renderString() {
    require('node:worker_threads').workerData.started.postMessage('');
    const bytes = '0061736d01000000010401600000030201000801000a0901070003400c000b0b';
    new WebAssembly.Instance(new WebAssembly.Module(Buffer.from(bytes, 'hex')));
  },
});`;

threads.Worker = class extends threads.Worker {
  constructor(script, options) {
    const { workerData } = options;
    if (workerData instanceof Int32Array) flags = workerData;
    if (workerData.graphviz && process.env.PRESS_AT === 'layout') {
      const { port1, port2: started } = new threads.MessageChannel();
      port1.once('message', press);
      script = ENDLESS_LAYOUT + script;
      options = { ...options, workerData: { ...workerData, started }, transferList: [started] };
    }
    super(script, options);
  }
};

const { writeFileSync } = fs;
fs.writeFileSync = (...args) => {
  writeFileSync(...args);
  if (process.env.PRESS_AT !== 'draft') return;
  fs.writeFileSync = writeFileSync;
  press();
};
