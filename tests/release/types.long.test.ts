import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { ENV, ROOT, scratch } from '../support/helpers';

const { write } = scratch();

test('a program written against the types of 2e9afe3 compiles', () => {
  const config = {
    extends: path.join(ROOT, 'tsconfig.json'),
    compilerOptions: {
      paths: { ggv: [path.join(ROOT, 'semantics/index.ts')] },
      typeRoots: [path.join(ROOT, 'node_modules/@types')],
    },
    files: [path.join(__dirname, '2e9afe3/consumer.ts')],
    // These declare the text files that the library imports.
    include: ['semantics', 'rules', 'spec-fixtures'].map((name) =>
      path.join(ROOT, name, '**/*.d.ts'),
    ),
  };
  const tsc = path.join(ROOT, 'node_modules/typescript/bin/tsc');
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    [tsc, '--project', write('tsconfig.json', JSON.stringify(config))],
    { encoding: 'utf8', env: ENV },
  );
  expect({ status, stdout, stderr }).toEqual({ status: 0, stdout: '', stderr: '' });
});
