import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import typescript from 'typescript-eslint';

// Imports run down this list and never up. Folders on one line do not import each other.
const layers = [
  ['cli', 'page'],
  ['api'],
  ['gradual-gv'],
  ['render'],
  ['conform', 'diff'],
  ['session'],
  ['calculus'],
  ['audit'],
  ['falsify'],
  ['explore'],
  ['trees'],
  ['search'],
  ['engine'],
  ['language'],
  ['core'],
  ['kernel'],
];

// Only these import the data of a calculus. The others know just the format of rule data.
const knowCalculi = ['cli', 'page', 'api', 'gradual-gv'];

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
    const up = ['session', 'calculus'].includes(folder) ? '\\./' : '(\\.\\./)+';
    // The command line writes the page, so it knows the type of the data that it puts there.
    const upwards = `^${up}(${above.join('|')})($|/${folder === 'cli' ? '(?!protocol$)' : ''})`;
    const index = level > 0 ? [`^${up}index$`] : [];
    const data = knowCalculi.includes(folder)
      ? []
      : ['^(\\.\\./){2,}(spec-fixtures|rules(?!/format$))'];
    return forbid(
      [`semantics/${folder}/**`, `semantics/${folder}.ts`],
      'Imports run down the layers.',
      upwards,
      ...index,
      ...data,
    );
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
  forbid(['semantics/kernel/**'], 'The kernel imports nothing.', '^(?!\\./[a-z-]+$)'),
  forbid(['rules/**'], 'Rules are data.', 'semantics'),
);
