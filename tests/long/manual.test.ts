// Runs the commands that the manual shows. They are written for a POSIX shell.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { BIN, ENV, ROOT, scratch } from '../support/helpers';
import { blocks, pages } from '../support/manual';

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
