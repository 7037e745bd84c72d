// What docs/architecture.md says of the source, beyond the layers that ESLint holds.
import fs from 'node:fs';
import path from 'node:path';
import { buildSync } from 'esbuild';
import { ROOT } from '../support/helpers';
import { read } from '../support/manual';

const files = fs
  .readdirSync(path.join(ROOT, 'semantics'), { recursive: true, encoding: 'utf8' })
  .filter((file) => file.endsWith('.ts'))
  .map((file) => file.replaceAll(path.sep, '/'))
  .sort();
const textOf = (file: string) => read(`semantics/${file}`);
const folders = [
  ...new Set(files.filter((file) => file.includes('/')).map((file) => file.split('/')[0])),
];

test.each(folders)('%s is in the table of folders, and has a folder of tests', (folder) => {
  expect(read('docs/architecture.md')).toMatch(new RegExp(`^\\|[^|]*\`${folder}\``, 'm'));
  expect(fs.readdirSync(path.join(ROOT, 'tests', folder)).join()).toContain('.test.ts');
});

test('three files ask which calculus is loaded', () => {
  const asking = files.filter((file) =>
    /(?<!function )isGradualGV\(|instanceof Gradual/.test(textOf(file)),
  );
  expect(asking).toEqual(['api/calculi.ts', 'api/calculus-options.ts', 'page/presentation.ts']);
});

test('the kernel has at most 1,200 lines, and imports nothing but itself', () => {
  const kernel = files
    .filter((file) => file.startsWith('kernel/'))
    .map(textOf)
    .join('');
  const imported = Array.from(
    kernel.matchAll(/(?:from|import\(?|require\() ?'(.*?)'/g),
    ([, name]) => name,
  );
  expect(kernel.split('\n').length).toBeLessThanOrEqual(1200);
  expect(imported).toContain('./terms');
  expect(imported.filter((name) => !/^\.\/\w+$/.test(name))).toEqual([]);
});

test('a file of more than 150 lines opens with a comment', () => {
  const long = files.filter((file) => textOf(file).split('\n').length > 150);
  expect(long.length).toBeGreaterThan(50);
  expect(long.filter((file) => !textOf(file).startsWith('//'))).toEqual([]);
});

test('no two files export one name', () => {
  const declaration =
    /^export (?:async |abstract )?(?:function\*?|class|interface|type|const) (\w+)/gm;
  // The kernel has its own terms and rules, and calls them that.
  const names = files
    .filter((file) => !file.includes('kernel/'))
    .flatMap((file) => [
      ...new Set(Array.from(textOf(file).matchAll(declaration), ([, name]) => name)),
    ]);
  expect(names).toContain('Calculus');
  expect(names.filter((name, i) => names.indexOf(name) !== i)).toEqual([]);
});

test("no files import each other's values in a cycle", () => {
  const { inputs } = buildSync({
    absWorkingDir: ROOT,
    entryPoints: ['index', 'cli/main', 'page/app', 'page/worker'].map(
      (file) => `semantics/${file}.ts`,
    ),
    outdir: 'unwritten',
    bundle: true,
    write: false,
    metafile: true,
    platform: 'node',
    packages: 'external',
    loader: { '.ggv': 'text', '.ggvi': 'text', '.ugv': 'text', '.rules': 'text' },
  }).metafile;
  // Whatever imports nothing that is left is taken away, so only cycles and their importers stay.
  const left = new Set(Object.keys(inputs));
  expect(left.size).toBeGreaterThan(200);
  for (let size = 0; size !== left.size;) {
    size = left.size;
    for (const file of left)
      if (!inputs[file].imports.some((each) => left.has(each.path))) left.delete(file);
  }
  expect([...left]).toEqual([]);
});
