import { posix } from 'node:path';
import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import typescript from 'typescript-eslint';

// Imports run down this list and never up. Folders on one line do not import each other.
const layers = [
  ['cli', 'page'],
  ['api'],
  ['render'],
  ['conform', 'falsify'],
  ['gradual-gv', 'own-calculus'],
  ['machine'],
  ['explore'],
  ['search'],
  ['kernel'],
];

// These know the format of rule data, and no calculus.
const generic = ['own-calculus', 'machine', 'explore', 'search', 'kernel'];

// Besides the kernel, `verify` runs these files, which read and print. They import only each other.
const readingAndPrinting = [
  'cli/verify',
  'cli/context',
  'cli/io',
  'render/messages',
  'render/style',
  'gradual-gv/reading/*',
];

const forbid = (files, message, ...regexes) => ({
  files,
  rules: {
    'no-restricted-imports': [
      'error',
      {
        patterns: regexes.map((regex) => ({
          regex,
          message: `${message} See docs/architecture.md.`,
        })),
      },
    ],
  },
});

const layering = layers.flatMap((folders, level) =>
  folders.map((folder) => {
    const above = layers
      .slice(0, level + 1)
      .flat()
      .filter((other) => other !== folder);
    // The command line writes the page, so it knows the type of the data that it puts there.
    const upwards = `^(\\.\\./)+(${above.join('|')})/${folder === 'cli' ? '(?!protocol$)' : ''}`;
    const index = level > 0 ? ['^(\\.\\./)+index$'] : [];
    const calculus = generic.includes(folder) ? ['^(\\.\\./){2,}rules(?!/format$)'] : [];
    return forbid(
      [`semantics/${folder}/**`],
      'Imports run down the layers.',
      upwards,
      ...index,
      ...calculus,
    );
  }),
);

const trusted = readingAndPrinting.map((file) => {
  const relative = (other) => {
    const path = posix.relative(posix.dirname(file), other).replace('*', '[^/]+');
    return path.startsWith('.') ? path : `./${path}`;
  };
  const allowed = [...readingAndPrinting.map(relative), '(../)+kernel/.+', '(../)+rules(/.+)?'].map(
    (path) => path.replace(/\.(?!\+)/g, '\\.'),
  );
  return forbid(
    [`semantics/${file}.ts`],
    '`verify` imports the kernel and the code that reads and prints.',
    `^(?!(${allowed.join('|')})$)\\.`,
  );
});

export default defineConfig(
  { ignores: ['dist'] },
  js.configs.recommended,
  {
    files: ['{semantics,rules,spec-fixtures}/**/*.ts'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-deprecated': 'error',
      '@typescript-eslint/switch-exhaustiveness-check': [
        'error',
        { considerDefaultExhaustiveForUnions: true },
      ],
      eqeqeq: 'error',
    },
  },
  { files: ['tests/**/*.ts'], extends: [typescript.configs.recommended] },
  {
    files: ['**/*.{mjs,cjs}'],
    languageOptions: {
      globals: {
        process: 'readonly',
        console: 'readonly',
        performance: 'readonly',
        URL: 'readonly',
      },
    },
  },
  ...layering,
  ...trusted,
  forbid(['rules/**'], 'Rules are data.', 'semantics'),
);
