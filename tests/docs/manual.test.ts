import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { repairs } from '../../rules/repairs';
import * as library from '../../semantics';
import { paperFixtures } from '../../semantics/conform/paper';
import { BIN, ENV, ROOT, scratch } from '../support/helpers';

const pages = [
  'README.md',
  ...fs
    .readdirSync(path.join(ROOT, 'docs'))
    .filter((file) => file.endsWith('.md'))
    .map((file) => `docs/${file}`),
];
const read = (page: string) => fs.readFileSync(path.join(ROOT, page), 'utf8');
const blocks = (page: string, language: string) =>
  [...read(page).matchAll(new RegExp(`^\`\`\`${language}\\n(.*?)^\`\`\``, 'gms'))].map(
    (match) => match[1],
  );

const { folder, write } = scratch();
fs.symlinkSync(path.join(ROOT, 'spec-fixtures'), path.join(folder, 'spec-fixtures'));

// A block of rules has the name of its file in its first line.
for (const text of pages.flatMap((page) => blocks(page, 'rules')))
  write(/^-- (\S+\.rules)\n/.exec(text)![1], text);

/** In a console block, `$` starts a command and a line of `...` stands for any lines. */
const shown = pages.flatMap((page) =>
  blocks(page, 'console').flatMap((block) =>
    block
      .split(/^\$ /m)
      .slice(1)
      .map((entry) => {
        const [command, ...output] = entry.trimEnd().split('\n');
        return { page, command, output };
      }),
  ),
);

test.each(shown)('$page: $command', ({ command, output }) => {
  const script = `ggv() { "$NODE" "$GGV" "$@"; }; exec 2>&1; ${command.replace('npm ci && ', '').replaceAll('npx ggv', 'ggv')}`;
  const { stdout } = spawnSync('sh', ['-c', script], {
    cwd: folder,
    encoding: 'utf8',
    env: { ...ENV, NODE: process.execPath, GGV: BIN },
  });
  const lines = output.map((line) =>
    line === '...' ? '(?:.*\\n)*' : `${line.replace(/[^\w ]/g, '\\$&')}\\n`,
  );
  expect(stdout).toMatch(new RegExp(`^${lines.join('')}$`));
});

test.each(blocks('docs/library.md', 'js'))(
  'library example %# prints what its comments say',
  (code) => {
    const runnable = code.replace("'ggv'", JSON.stringify(path.join(ROOT, 'dist/index.mjs')));
    const { stdout, stderr } = spawnSync(process.execPath, ['--input-type=module'], {
      input: runnable,
      encoding: 'utf8',
    });
    expect(stdout + stderr).toBe(
      [...code.matchAll(/\/\/ (.*\n)/g)].map((match) => match[1]).join(''),
    );
  },
);

test.each(pages)('the links of %s lead somewhere', (page) => {
  const targets = [...read(page).matchAll(/\]\((?!https:)([\w./-]+)(?:#[\w-]+)?\)/g)].map(
    (match) => match[1],
  );
  expect(
    targets.filter((target) => !fs.existsSync(path.join(ROOT, path.dirname(page), target))),
  ).toEqual([]);
});

test('every erratum and every export is in the manual', () => {
  const errata = [
    ...repairs.map(({ name }) => name),
    ...paperFixtures().flatMap(({ erratum }) => erratum ?? []),
  ];
  expect(errata.filter((name) => !read('docs/errata.md').includes(`### ${name}\n`))).toEqual([]);
  expect(
    Object.keys(library).filter((name) => !read('docs/library.md').includes(`\`${name}`)),
  ).toEqual([]);
});
