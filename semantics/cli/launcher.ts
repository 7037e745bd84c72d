// The command itself. It loads cli.cjs through V8's code cache, which saves a third of the start-up
// on the Node that built it. The package has no such cache.
import { isAscii } from 'node:buffer';
import fs from 'node:fs';
import path from 'node:path';
import { Script } from 'node:vm';
import type * as Cli from './main';
import { Caches, thisNode } from './caches';

// A cache takes time to load, so the quickest commands and the loader of rule files have their own.
const special = process.argv.includes('--rules')
  ? 'rules'
  : ['check', 'run'].find((command) => command === process.argv[2]);
const codeCache = special ? `${special}-code.cache` : 'code.cache';
const [file, codeFile, readingsFile] = ['cli.cjs', codeCache, 'readings.cache'].map((name) =>
  path.join(__dirname, name),
);
const bundle = fs.readFileSync(file);
const caches = new Caches(bundle);
// The build writes ASCII, which is the fastest to decode.
const source = bundle.toString(isAscii(bundle) ? 'latin1' : 'utf8');
const script = new Script(`(function (module, exports, require, __dirname) {${source}\n})`, {
  filename: file,
  cachedData: caches.read(codeFile, thisNode),
});
const loaded = { exports: {} as typeof Cli };
(script.runInThisContext() as (...scope: unknown[]) => void)(
  loaded,
  loaded.exports,
  require,
  __dirname,
);

const writes = process.env.GGV_WRITE_CACHE;
if (writes === 'readings') caches.write(readingsFile, Buffer.from(loaded.exports.saveReadings()));
loaded.exports.loadReadings(caches.read(readingsFile)?.toString('latin1') ?? '');

loaded.exports.main(process.argv.slice(2)).then(
  (status) => {
    if (writes === 'code') caches.write(codeFile, script.createCachedData(), thisNode());
    // All output has been written synchronously.
    process.exit(status);
  },
  (error: unknown) => {
    console.error('ggv: this is a fault in ggv itself; please report it with your input.', error);
    process.exit(70);
  },
);
