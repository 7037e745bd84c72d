import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { examplePath, ROOT, scratch } from '../support/helpers';
import { installInto, packInto, sh } from '../support/package';

const { folder } = scratch();

const API =
  'FORMAT_VERSION check checkRules conform defineCalculus derive deriveProgram describeGrammar diff elaborate explore falsify rules run step verify';

test.each([
  ['npm pack', () => packInto(folder)],
  ['a git URL', () => `git+${pathToFileURL(ROOT).href}`],
])(
  'installed from %s',
  (_, source) => {
    const project = fs.mkdtempSync(path.join(folder, 'project'));
    const write = (name: string, text: string) => fs.writeFileSync(path.join(project, name), text);
    const ggv = (...args: string[]) =>
      sh(project, path.join(project, 'node_modules/.bin/ggv'), ...args);
    installInto(project, source());

    expect(ggv('explore', examplePath('compute-static.ggv'))).toContain('value -3');
    expect(ggv('explore', examplePath('soc.ggvi'), '--format', 'svg')).toContain('<svg');
    expect(ggv('conform')).toContain(' 0 failed');
    ggv('view', '-o', 'page.html');
    expect(fs.statSync(path.join(project, 'page.html')).size).toBeGreaterThan(1e6);

    const use = "console.log(ggv.check('1 + 2').right.type, Object.keys(ggv).sort().join(' '))";
    write('use.mjs', `import * as ggv from 'ggv'; ${use}`);
    write('use.cjs', `const ggv = require('ggv'); ${use}`);
    for (const file of ['use.mjs', 'use.cjs'])
      expect(sh(project, process.execPath, file)).toBe(`int ${API}\n`);

    const typed =
      "import { explore } from 'ggv';\nconst result = explore('1');\nif (result._tag === 'Right') result.right.states.toFixed();\n// @ts-expect-error: no such language\nexplore('1', { lang: 'ml' });\n";
    for (const file of ['typed.mts', 'typed.cts']) write(file, typed);
    expect(
      sh(
        project,
        process.execPath,
        require.resolve('typescript/bin/tsc'),
        '--noEmit',
        '--strict',
        '--module',
        'node16',
        'typed.mts',
        'typed.cts',
      ),
    ).toBe('');
  },
  400_000,
);
