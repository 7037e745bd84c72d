// `npm run planted`: puts one fault at a time into `core` or `engine`, in a copy that is bundled for
// the purpose, and says how many random calculi it takes the agreement sweep to notice.
import assert from 'node:assert';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { build } from 'esbuild';

const CALCULI = 400;
const FAULTS = [
  [
    'equality: a free name equals a bound one',
    'core/terms/equality.ts',
    'if (pair.right === right) return undefined;',
    ';',
  ],
  [
    'equality: a binder reaches outside its scope',
    'core/terms/equality.ts',
    'i === op.scope ? inner : pairing',
    'inner',
  ],
  ['substitution: it captures', 'core/terms/substitution.ts', 'inner.length === 0', 'true'],
  [
    'substitution: it skips the keys of a map',
    'core/terms/substitution.ts',
    '[substitute(name, live), ',
    '[name, ',
  ],
  [
    'freshness: a new name may be one of the inputs',
    'engine/coincidence.ts',
    '!occursIn(name, this.inputs) &&',
    '',
  ],
  [
    'freshness: two premises may make one name',
    'engine/instantiator.ts',
    ', ...made.map(({ name }) => name)]',
    ']',
  ],
  [
    'matching: a repeated metavariable ignores names',
    'core/rules/match.ts',
    'return equal(known, term);',
    'return known.hash === term.hash;',
  ],
  [
    'matching: a binder is not renamed apart',
    'core/rules/match.ts',
    'if (names.includes(undefined) && !partial)',
    'if (false)',
  ],
  [
    'contexts: their binders are not apart from the goal',
    'core/rules/binders.ts',
    'names.has(name) || clashes(name)',
    'names.has(name)',
  ],
  [
    'contexts: only the innermost frame binds',
    'engine/contexts.ts',
    'isUnderBinder || index',
    'index',
  ],
];

const outfile = 'node_modules/.cache/ggv/planted.cjs';
const SWEEP = `import { disagreementIn, emptyTally } from './agreement';
let seed = 1;
while (seed <= ${CALCULI} && !disagreementIn(seed, emptyTally())) seed++;
console.log(seed);`;

let caught = 0;
for (const [fault, file, right, wrong] of FAULTS) {
  const text = fs.readFileSync(`semantics/${file}`, 'utf8');
  assert.strictEqual(text.split(right).length, 2, `${file} should have \`${right}\` once`);
  const plant = () => ({ contents: text.replace(right, wrong), loader: 'ts' });
  await build({
    stdin: { contents: SWEEP, resolveDir: 'tests/meaning' },
    outfile,
    bundle: true,
    platform: 'node',
    packages: 'external',
    loader: { '.ggv': 'text', '.ggvi': 'text', '.ugv': 'text', '.rules': 'text' },
    plugins: [
      { name: 'plant', setup: (on) => on.onLoad({ filter: new RegExp(`${file}$`) }, plant) },
    ],
  });
  const { stdout, stderr, status } = spawnSync(process.execPath, [outfile], { encoding: 'utf8' });
  assert.strictEqual(status, 0, stderr);
  const isCaught = Number(stdout) <= CALCULI;
  caught += Number(isCaught);
  console.log(fault.padEnd(56), isCaught ? `caught by calculus ${Number(stdout)}` : 'MISSED');
}
console.log(`${caught} of ${FAULTS.length} were caught within ${CALCULI} calculi`);
