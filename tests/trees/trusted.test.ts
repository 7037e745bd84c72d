import { buildSync } from 'esbuild';
import { ROOT } from '../support/helpers';

const { inputs } = buildSync({
  absWorkingDir: ROOT,
  entryPoints: ['semantics/cli/verify.ts'],
  bundle: true,
  write: false,
  metafile: true,
  platform: 'node',
  packages: 'external',
  loader: { '.rules': 'text' },
}).metafile;

// The linter does not see import(). Only `--program` and `--brief` load the shortcuts that way.
const isElaborator = ({ path, kind }) =>
  kind === 'dynamic-import' && path === 'semantics/cli/with-session.ts';

test('verify loads the checker, the plain search, the rules and the code that reads and prints', () => {
  const loaded = new Set(['semantics/cli/verify.ts']);
  for (const file of loaded)
    for (const each of inputs[file].imports)
      if (!each.external && !isElaborator(each)) loaded.add(each.path);
  expect(loaded).toContain('semantics/trees/checker/checker.ts');
  const allowed =
    /^(rules|semantics\/(core|language|engine|trees|gradual-gv\/reading|render|cli))\/|^semantics\/api\/(notation|rule-files)\.ts$/;
  expect([...loaded].filter((file) => !allowed.test(file))).toEqual([]);
});
