import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { repairs } from '../../rules/repairs';
import * as library from '../../semantics';
import { paperFixtures } from '../../semantics/api/fixtures';
import { ROOT } from '../support/helpers';
import { blocks, pages, read } from '../support/manual';

test.each(blocks('docs/library.md', 'js'))(
  'library example %# prints what its comments say',
  (code) => {
    const runnable = code.replace(
      "'ggv'",
      JSON.stringify(pathToFileURL(path.join(ROOT, 'dist/index.mjs')).href),
    );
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

test('the README shows the program that it runs', () => {
  expect(blocks('README.md', 'text')).toEqual([read('spec-fixtures/programs/first.ggv')]);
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
