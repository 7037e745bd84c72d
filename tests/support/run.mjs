// Runs a TypeScript program of the tests: `node tests/support/run.mjs FILE ARGUMENTS...`.
import { spawnSync } from 'node:child_process';
import { buildSync } from 'esbuild';

const [file, ...rest] = process.argv.slice(2);
const outfile = 'node_modules/.cache/ggv/script.cjs';
buildSync({
  entryPoints: [file],
  outfile,
  bundle: true,
  platform: 'node',
  packages: 'external',
  loader: { '.ggv': 'text', '.ggvi': 'text', '.ugv': 'text', '.rules': 'text' },
});
process.exitCode =
  spawnSync(process.execPath, [outfile, ...rest], { stdio: 'inherit' }).status ?? 1;
