import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import typescript from 'typescript-eslint';

// Imports run down this list and never up. Folders on one line do not import each other.
const layers = [
  ['cli', 'page'],
  ['api'],
  ['render'],
  ['conform', 'falsify'],
  ['explore'],
  ['program'],
  ['engine'],
];

const forbid = (files, ...regexes) => ({
  files,
  rules: {
    'no-restricted-imports': [
      'error',
      {
        patterns: regexes.map((regex) => ({
          regex,
          message: 'Imports run down the layers: see docs/architecture.md.',
        })),
      },
    ],
  },
});

const layering = layers.flatMap((folders, level) =>
  folders.map((folder) => {
    const above = [
      ...layers
        .slice(0, level + 1)
        .flat()
        .filter((other) => other !== folder),
    ];
    // The command line writes the page, so it knows the type of the data that it puts there.
    const upwards = `^(\\.\\./)+(${above.join('|')})/${folder === 'cli' ? '(?!protocol$)' : ''}`;
    const index = level > 0 ? ['^(\\.\\./)+index$'] : [];
    // The engine knows the shape of rule data, and no calculus.
    const calculus =
      folder === 'engine'
        ? [
            '^(\\.\\./){2,}rules(?!/format$)(?!/(build|calculus|compile|conditions|match|pattern|schedule)$)',
          ]
        : [];
    return forbid([`semantics/${folder}/**`], upwards, ...index, ...calculus);
  }),
);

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
  forbid(['rules/**'], 'semantics'),
);
