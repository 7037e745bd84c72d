// Packs ggv and installs it as a user would.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { ROOT } from './helpers';

export const sh = (cwd: string, command: string, ...args: string[]) =>
  execFileSync(command, args, { cwd, encoding: 'utf8', stdio: ['ignore', 'pipe', 'pipe'] });

export function packInto(folder: string) {
  sh(ROOT, 'npm', 'pack', '--pack-destination', folder);
  const tarball = fs.readdirSync(folder).find((name) => name.endsWith('.tgz'))!;
  return path.join(folder, tarball);
}

export function installInto(project: string, source: string) {
  fs.writeFileSync(path.join(project, 'package.json'), '{}');
  sh(project, 'npm', 'install', '--no-audit', '--no-fund', source);
}
