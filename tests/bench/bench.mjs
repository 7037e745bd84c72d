// `npm run bench [-- PART...]`; docs/performance.md has the method.
import assert from 'node:assert';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import { fileURLToPath } from 'node:url';
import { against, cost, installed, measure, printRow, write } from './measure.mjs';
import * as programs from './programs.mjs';

const here = (file) => fileURLToPath(new URL(file, import.meta.url));
const ggv = (...args) => [process.execPath, here('../../dist/ggv.cjs'), ...args];
const expected = JSON.parse(fs.readFileSync(here('workloads/expected.json'), 'utf8'));
const workload = (file, extension) =>
  here(`workloads/${extension ? file.replace(/\w+$/, extension) : file}`);
const ofSize = (size) => Object.keys(expected).filter((file) => file.includes(`-${size}.`));
const hasMaude = installed('maude', '--version');
const maude = (file, peer = 'ggvi') =>
  hasMaude && ['maude', '-no-banner', here(`peers/${peer}.maude`), workload(file, 'maude')];
const versus = (ours, theirs, target) =>
  theirs ? [cost(theirs), against(theirs.seconds / ours.seconds, '>=', target)] : ['', ''];
const MAUDE = hasMaude ? 'Maude' : 'Maude is not installed';

function checkCounts(file, { stdout }) {
  const { states, transitions, interleavings, errorStates } = JSON.parse(stdout);
  assert.deepStrictEqual({ states, transitions, interleavings, errorStates }, expected[file]);
}

function compare(file, peer, repeats) {
  const [ours, theirs] = measure(
    [ggv('explore', '--json', workload(file)), ...(peer ? [peer] : [])],
    repeats,
  );
  checkCounts(file, ours);
  if (theirs) assert.match(theirs.stdout, /states: \d+/);
  return [ours, theirs];
}

const parts = {
  large() {
    printRow('full search', 'ggv', MAUDE, 'speed ratio', 'memory ratio');
    for (const file of ofSize(5)) {
      const [ours, theirs] = compare(file, maude(file), 3);
      const ratios = theirs
        ? [
            cost(theirs),
            against(theirs.seconds / ours.seconds, '>=', 10),
            against(ours.megabytes / theirs.megabytes, '<=', 0.5),
          ]
        : [];
      printRow(file, cost(ours), ...ratios);
    }
  },

  computing() {
    printRow('programs that compute', 'ggv', MAUDE, 'speed ratio', 'megabytes');
    const peer = hasMaude ? [maude('church-5.ugv')] : [];
    const [run, rewrite] = measure([ggv('run', '--json', workload('church-5.ugv')), ...peer], 9);
    assert.match(JSON.parse(run.stdout).outcome.values[0], /^100000 : int/);
    if (rewrite) assert.match(rewrite.stdout, /100000/);
    printRow('run church-5.ugv', cost(run), ...versus(run, rewrite, 0.34));

    const [ours, theirs] = compare('church-4.ugv', maude('church-4.ugv'), 5);
    printRow(
      'explore church-4.ugv',
      cost(ours),
      ...versus(ours, theirs, 2),
      against(ours.megabytes, '<=', 200),
    );

    const [stream] = measure([ggv('explore', '--json', '--reduce', workload('stream-3.ugv'))], 3);
    assert.match(JSON.parse(stream.stdout).outcomes[0].values[0], /^1000 : int/);
    printRow(
      'explore --reduce stream-3.ugv',
      cost(stream),
      '',
      '',
      against(stream.megabytes, '<=', 200),
    );
  },

  compiled() {
    printRow('other calculi', 'ggv', MAUDE, 'speed ratio');
    for (const [command, file, peer, target, answer, theirAnswer = answer] of [
      ['run', 'loop.imp', 'imp', 1, /5000050000/],
      ['explore', 'race.imp', 'imp', 1.5, /^140727 states/, /states: 140727/],
      ['run', 'fib.lam', 'big-step', 2, /75025/],
      ['run', 'fib-machine.cek', 'cek', 1, /75025/],
    ]) {
      const ours = ggv(command, workload(file), '--rules', here(`peers/${peer}.rules`));
      const [run, rewrite] = measure([ours, ...(hasMaude ? [maude(file, peer)] : [])], 7);
      assert.match(run.stdout, answer);
      if (rewrite) assert.match(rewrite.stdout, theirAnswer);
      printRow(`${command} ${file}`, cost(run), ...versus(run, rewrite, target));
    }
    const bigStep = (file) => ggv('run', file, '--rules', here('peers/big-step.rules'));
    const [deep] = measure([bigStep(workload('deep-sum.lam'))], 3);
    assert.match(deep.stdout, /5000050000/);
    printRow('run deep-sum.lam', cost(deep), '', against(deep.megabytes, '<=', 400));
    const [endless] = measure([bigStep(write('endless.lam', programs.endlessSum))], 3, [3]);
    printRow('a big step that diverges', cost(endless), '', against(endless.seconds, '<=', 5));
  },

  patches() {
    printRow('under a patch', 'patched', 'repaired', 'time ratio');
    const church = ['run', workload('church-5.ugv')];
    const reduced = ['explore', '--reduce', workload('pairs-200.ggv')];
    for (const [name, rules, words] of [
      ['multi-shot', 'multi-shot', church],
      ...Object.entries(programs.patches).map(([name, text]) => [
        name,
        write(`${name}.rules`, text),
        church,
      ]),
      ['multi-shot', 'multi-shot', reduced],
    ]) {
      const [patched, standard] = measure([ggv(...words, '--rules', rules), ggv(...words)], 5);
      assert.strictEqual(patched.stdout.split('\n')[0], standard.stdout.split('\n')[0]);
      printRow(
        `${words[0]}, ${name}`,
        cost(patched),
        cost(standard),
        against(patched.seconds / standard.seconds, '<=', 3),
      );
    }
  },

  small() {
    const model = write('ggvi.rkt', fs.readFileSync(here('peers/ggvi.rkt')));
    const redex = installed('raco', 'make', model);
    printRow('full search', 'ggv', redex ? 'Redex' : 'Redex is not installed', 'speed ratio');
    for (const file of ofSize(3)) {
      const [ours, theirs] = compare(file, redex && ['racket', model, workload(file, 'rktd')], 3);
      printRow(
        file,
        cost(ours),
        ...(theirs ? [cost(theirs), against(theirs.seconds / ours.seconds, '>=', 20)] : []),
      );
    }
  },

  quick() {
    printRow('small searches', 'ggv', MAUDE, 'speed ratio');
    for (const file of ofSize(3)) {
      const [ours, theirs] = compare(file, maude(file), 9);
      const ratio = theirs ? [cost(theirs), (theirs.seconds / ours.seconds).toFixed(2)] : [];
      printRow(file, cost(ours), ...ratio);
    }
  },

  startup() {
    const [ours, node] = measure(
      [ggv('check', write('line.ggv', '(\\x:int. x + 1) 2')), [process.execPath, '-e', '0']],
      21,
    );
    printRow('start-up', 'ggv', 'node -e 0', 'time ratio');
    printRow(
      'one-line check',
      cost(ours),
      cost(node),
      against(ours.seconds / node.seconds, '<=', 3),
    );
  },

  edited() {
    const [program, ...args] = ggv('rules', '--json');
    const text = execFileSync(program, args, { encoding: 'utf8' });
    const changed = text.replace('if true then e else f --> e', 'if true then e else f --> f');
    assert.notStrictEqual(changed, text);
    const command = ggv('explore', '--json', workload('pairs-5.ggv'));
    const [edited, standard] = measure(
      [[...command, '--rules', write('edited.json', changed)], command],
      3,
    );
    checkCounts('pairs-5.ggv', edited);
    printRow('rule file', 'edited', 'built in', 'time ratio');
    printRow(
      'pairs-5.ggv',
      cost(edited),
      cost(standard),
      (edited.seconds / standard.seconds).toFixed(2),
    );
  },

  questions() {
    const command = ggv('explore', '--json', workload('pairs-5.ggv'));
    const asked = [
      ['--always', 'not state has send 7 _'],
      ['--always', 'not state has <close c> | <wait c>'],
      ['--always', 'not state blames _'],
      ['--eventually', 'state has 77'],
    ];
    const [standard, ...answers] = measure(
      [command, ...asked.map((flags) => [...command, ...flags])],
      3,
      [0, 1],
    );
    printRow('question on pairs-5.ggv', 'asked', 'explored', 'time ratio');
    answers.forEach((answer, i) => {
      const { holds, states } = JSON.parse(answer.stdout);
      assert.deepStrictEqual(
        [holds, states],
        [asked[i][0] === '--always', JSON.parse(standard.stdout).states],
      );
      printRow(
        asked[i].join(' '),
        cost(answer),
        cost(standard),
        against(answer.seconds / standard.seconds, '<=', 2),
      );
    });
  },

  reduce() {
    const [ours] = measure([ggv('explore', '--json', '--reduce', workload('pairs-200.ggv'))], 5);
    assert.deepStrictEqual(
      JSON.parse(ours.stdout).outcomes.map(({ kind }) => kind),
      ['value'],
    );
    printRow('pairs-200.ggv --reduce', cost(ours), against(ours.seconds, '<=', 2));
  },

  capacity() {
    const [ours] = measure([ggv('explore', '--json', write('pairs-6.ggv', programs.pairs(6)))], 1);
    const { complete, states } = JSON.parse(ours.stdout);
    assert(complete);
    printRow(
      'pairs-6, default heap',
      cost(ours),
      `${states} states`,
      against(states / 1e6, '>=', 5),
    );
  },

  // GGV_MODELS may name a folder of further ones, whose index.json lists each `file` with its `statement`.
  planted() {
    printRow('planted bug', 'statement', 'median of 10 seeds', 'slowest', 'mostly found by');
    const models = process.env.GGV_MODELS;
    const listed = (folder) =>
      JSON.parse(fs.readFileSync(`${folder}/index.json`, 'utf8')).map((each) => ({
        ...each,
        folder,
      }));
    for (const { folder, file, statement } of [here('../falsify/planted'), models ?? []]
      .flat()
      .flatMap(listed)) {
      const hunts = Array.from({ length: 10 }, (_, i) =>
        ggv(
          'falsify',
          statement,
          '--rules',
          `${folder}/${file}`,
          '--seed',
          String(i + 1),
          '--json',
        ),
      );
      const runs = measure(hunts, 1, [0, 1]).sort((a, b) => a.seconds - b.seconds);
      const sources = runs.map(({ stdout }) => JSON.parse(stdout).results[0].foundBy ?? 'programs');
      const count = (source) => sources.filter((each) => each === source).length;
      const [mostly] = sources.toSorted((a, b) => count(b) - count(a));
      printRow(
        file,
        statement,
        runs[5].seconds.toFixed(2),
        against(runs[9].seconds, '<=', 5),
        mostly,
      );
    }
  },

  certificates() {
    printRow('verify a certificate', 'a tenth', 'the whole', 'time ratio', 'size ratio');
    for (const [family, size] of [
      ['loop', 20_000],
      ['recursion', 400],
    ]) {
      const files = [size / 10, size].map((n) => {
        const file = write(`${family}-${n}.json`, '');
        const program = write(`${family}-${n}.ggv`, programs[family](n));
        measure([ggv('run', program, '--format', 'certificate', '-o', file)], 1);
        return file;
      });
      const [tenth, whole] = measure(
        files.map((file) => ggv('verify', file)),
        3,
      );
      const growth = fs.statSync(files[1]).size / fs.statSync(files[0]).size;
      printRow(
        `${family} ${size}`,
        cost(tenth),
        cost(whole),
        against(whole.seconds / tenth.seconds, '<=', Math.round(1.2 * growth)),
        growth.toFixed(1),
      );
    }
  },

  growth() {
    printRow('ten times the work', 'a tenth', 'the whole', 'time ratio', 'megabytes');
    for (const [words, family, size, target, statuses] of [
      ['run', 'loop', 1_000_000, 12],
      ['run', 'recursion', 100_000, 12],
      ['check', 'lets', 10_000, 12],
      ['elaborate', 'lets', 10_000, 12],
      ['check', 'linear', 100, 12],
      ['check', 'linear', 1000, 12],
      ['run --lang ggvi', 'ring', 1000, 15],
      ['explore --lang ggvi', 'deadlockedRing', 1000, 15, [1]],
      ['step --lang ggvi', 'ring', 1000, 15, [0, 3]],
      ['check', 'choice', 2000, 15],
      // The pairs of states grow with the square.
      ['check', 'protocols', 200, 150],
      ['explore', 'sum', 4000, 15],
      ['explore --reduce', 'longLets', 1000, 15],
    ]) {
      const command = (n) =>
        ggv(...words.split(' '), write(`${family}-${n}.ggv`, programs[family](n)));
      const [tenth, whole] = measure([size / 10, size].map(command), 3, statuses);
      printRow(
        `${words.replace(' --lang ggvi', '')} ${family} ${size}`,
        cost(tenth),
        cost(whole),
        against(whole.seconds / tenth.seconds, '<=', target),
        against(whole.megabytes, '<=', 400),
      );
    }
    for (const rules of ['small-step', 'contexts']) {
      const command = (n) =>
        ggv(
          'run',
          write(`sum-${n}.lam`, programs.deepSum(n)),
          '--rules',
          here(`../calculi/${rules}.rules`),
        );
      const [tenth, whole] = measure([10_000, 100_000].map(command), 3);
      printRow(
        `run ${rules} sum 100000`,
        cost(tenth),
        cost(whole),
        against(whole.seconds / tenth.seconds, '<=', 12),
        against(whole.megabytes, '<=', 400),
      );
    }
    // These trees grow with the cube of the program, so the ratio is scaled to ten times their size.
    const [small, large] = measure(
      [46, 100].map((n) => ggv('derive', write(`definitions-${n}.ggv`, programs.definitions(n)))),
      3,
    );
    printRow(
      'derive definitions 100',
      cost(small),
      cost(large),
      against((10 * (large.seconds / small.seconds)) / (large.bytes / small.bytes), '<=', 15),
      against(large.megabytes, '<=', 400),
    );
  },
};

const chosen = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(parts);
if (chosen.some((name) => !Object.hasOwn(parts, name))) {
  console.error(`The parts are ${Object.keys(parts).join(', ')}.`);
  process.exit(2);
}
console.log(`${os.availableParallelism()} cores of ${os.cpus()[0].model}, Node ${process.version}`);
for (const name of chosen) {
  console.log();
  parts[name]();
}
