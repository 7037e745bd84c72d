import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

export const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'ggv-bench-'));
process.on('exit', () => fs.rmSync(scratch, { recursive: true }));

// Settings such as extra certificates slow every start of Node, which would flatter our ratios.
const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !name.startsWith('NODE_')),
);

export const installed = (command, ...args) => spawnSync(command, args).status === 0;
const hasGnuTime = installed('time', '-f', '%M', 'true');

export function write(name, text) {
  const file = path.join(scratch, name);
  fs.writeFileSync(file, text);
  return file;
}

function once(command, statuses) {
  const report = path.join(scratch, 'memory');
  const [program, ...args] = hasGnuTime ? ['time', '-f', '%M', '-o', report, ...command] : command;
  // Output goes to a file, since a tree may take hundreds of megabytes.
  const output = path.join(scratch, 'output');
  const descriptor = fs.openSync(output, 'w');
  const start = performance.now();
  const { status, stderr } = spawnSync(program, args, {
    env,
    encoding: 'utf8',
    stdio: ['ignore', descriptor, 'pipe'],
  });
  const seconds = (performance.now() - start) / 1000;
  fs.closeSync(descriptor);
  const bytes = fs.statSync(output).size;
  if (!statuses.includes(status))
    throw new Error(`${command.join(' ')} ended with status ${status}\n${stderr}`);
  return {
    seconds,
    bytes,
    stdout: bytes < 1 << 24 ? fs.readFileSync(output, 'utf8') : '',
    megabytes: hasGnuTime
      ? Number(fs.readFileSync(report, 'utf8').trim().split('\n').at(-1)) / 1024
      : NaN,
  };
}

const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** Runs the commands in turn, so that a slow spell of the machine falls on all of them. */
export function measure(commands, repeats, statuses = [0]) {
  const rounds = Array.from({ length: repeats }, () =>
    commands.map((command) => once(command, statuses)),
  );
  return commands.map((_, i) => ({
    seconds: median(rounds.map((round) => round[i].seconds)),
    megabytes: Math.max(...rounds.map((round) => round[i].megabytes)),
    stdout: rounds[0][i].stdout,
    bytes: rounds[0][i].bytes,
  }));
}

export const cost = ({ seconds, megabytes }) =>
  `${seconds.toFixed(seconds < 1 ? 3 : 2)} s${Number.isNaN(megabytes) ? '' : `, ${megabytes.toFixed(0)} MB`}`;

export function printRow(name, ...cells) {
  console.log([name.padEnd(32), ...cells.map((cell) => cell.padEnd(24))].join('').trimEnd());
}

/** A ratio beside its target. A miss is printed, and does not fail the run: machines differ. */
export function against(value, relation, target) {
  if (Number.isNaN(value)) return '';
  const met = relation === '>=' ? value >= target : value <= target;
  return `${value.toFixed(2)} ${relation} ${target} ${met ? 'met' : 'MISSED'}`;
}
