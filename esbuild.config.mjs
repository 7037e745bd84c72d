// Builds dist/: the command, the library with its types, and the scripts of the page.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import { build } from 'esbuild';
import { noticesOf } from './licences/notices.mjs';

const common = {
  bundle: true,
  metafile: true,
  logLevel: 'warning',
  loader: { '.ggv': 'text', '.ggvi': 'text', '.ugv': 'text', '.rules': 'text' },
  define: { 'process.env.NODE_ENV': '"production"' },
};
// A script from the code cache cannot call import(), so that becomes require().
const node = {
  ...common,
  platform: 'node',
  target: 'node20',
  supported: { 'dynamic-import': false },
};
const browser = {
  ...common,
  platform: 'browser',
  target: 'es2022',
  minify: true,
  outdir: 'dist/page',
};
// commander imports this, which is slow to load, and ggv never has it start a process.
const lazyChildProcess = {
  name: 'lazy child_process',
  setup(builder) {
    builder.onResolve({ filter: /^node:child_process$/ }, ({ path }) => ({
      path,
      namespace: 'lazy',
    }));
    builder.onLoad({ filter: /./, namespace: 'lazy' }, () => ({
      contents: `exports.spawn = (...args) => require('child_process').spawn(...args);`,
    }));
  },
};
const withTypes = !process.argv.includes('--no-types');

if (withTypes) fs.rmSync('dist', { recursive: true, force: true });
const [, command, , page] = await Promise.all([
  build({
    ...node,
    entryPoints: ['semantics/cli/launcher.ts'],
    outfile: 'dist/ggv.cjs',
    banner: { js: '#!/usr/bin/env node' },
  }),
  build({
    ...node,
    entryPoints: ['semantics/cli/main.ts'],
    outfile: 'dist/cli.cjs',
    external: ['@viz-js/viz'],
    plugins: [lazyChildProcess],
    mainFields: ['module', 'main'],
    minify: !process.argv.includes('--readable'),
    legalComments: 'none',
  }),
  build({
    ...node,
    entryPoints: ['semantics/index.ts'],
    outfile: 'dist/index.cjs',
    packages: 'external',
  }),
  build({
    ...browser,
    entryPoints: ['semantics/page/app.ts', 'semantics/page/worker.ts', 'semantics/page/style.css'],
  }),
]);
fs.chmodSync('dist/ggv.cjs', 0o755);
fs.writeFileSync('dist/index.mjs', "export * from './index.cjs';\n");
fs.writeFileSync('dist/index.d.mts', "export * from './types/semantics/index.js';\n");

// esbuild escapes strings but not regular expressions, and the launcher reads ASCII fastest.
const escaped = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
const notices = noticesOf(command.metafile).replace(/^/gm, '// ');
fs.writeFileSync(
  'dist/cli.cjs',
  `${fs.readFileSync('dist/cli.cjs', 'utf8')}${notices}\n`.replace(/[\u0080-\uffff]/g, escaped),
);
fs.writeFileSync('dist/page/licences.txt', noticesOf(page.metafile));

// After typical commands, V8 has compiled what most commands need.
const example = 'spec-fixtures/programs/compute-mixed.ggv';
for (const [cache, ...words] of [
  ['readings', '--version'],
  ['code', 'explore', example],
  ['code', 'check', example],
  ['code', 'run', example],
  ['code', 'explore', example, '--rules', 'multi-shot'],
  ['code', 'check', '-', '--rules', 'lambda'],
  ['code', 'run', '-', '--rules', 'lambda'],
])
  execFileSync(process.execPath, ['dist/ggv.cjs', ...words], {
    env: { ...process.env, GGV_WRITE_CACHE: cache },
    input: 'fst ((\\x:bool. (x, x)) true)',
  });

if (withTypes) {
  const tsc = createRequire(import.meta.url).resolve('typescript/bin/tsc');
  const options = [
    '--noEmit',
    'false',
    '--declaration',
    '--emitDeclarationOnly',
    '--rootDir',
    '.',
    '--outDir',
    'dist/types',
  ];
  execFileSync(process.execPath, [tsc, ...options], { stdio: 'inherit' });
}
