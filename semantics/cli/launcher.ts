// The command itself. It loads cli.cjs through V8's code cache, which saves a third of the
// start-up; V8 ignores a cache that another version made.
import fs from 'node:fs';
import path from 'node:path';
import { Script } from 'node:vm';
import type * as Cli from './main';

// The build writes both texts in ASCII, which is the fastest to decode.
const [file, cache, readings] = ['cli.cjs', 'cli.cache', 'readings.txt'].map((name) =>
  path.join(__dirname, name),
);
const script = new Script(
  `(function (module, exports, require, __dirname) {${fs.readFileSync(file, 'latin1')}\n})`,
  {
    filename: file,
    cachedData: fs.existsSync(cache) ? fs.readFileSync(cache) : undefined,
  },
);
const loaded = { exports: {} as typeof Cli };
(script.runInThisContext() as (...scope: unknown[]) => void)(
  loaded,
  loaded.exports,
  require,
  __dirname,
);

if (fs.existsSync(readings)) loaded.exports.loadReadings(fs.readFileSync(readings, 'latin1'));

loaded.exports.main(process.argv.slice(2)).then(
  (status) => {
    if (process.env.GGV_WRITE_CODE_CACHE) fs.writeFileSync(cache, script.createCachedData());
    // All output has been written synchronously.
    process.exit(status);
  },
  (error: unknown) => {
    console.error('ggv: this is a fault in ggv itself; please report it with your input.', error);
    process.exit(70);
  },
);
