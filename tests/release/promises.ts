import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { BIN, ENV } from '../support/helpers';

/** A later release may add fields, reword its prose, and add rules. */
export function promised(value: unknown, field = ''): unknown {
  if (['message', 'reason'].includes(field)) return expect.any(String);
  if (field === 'notes') return expect.any(Array);
  if (field === 'unusedRules' || field === 'unfiredRules')
    return expect.arrayContaining(value as string[]);
  if (Array.isArray(value)) return value.map((item) => promised(item));
  if (typeof value !== 'object' || value === null) return value;
  return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, promised(part, key)]));
}

/** The files that a release left in its folder, and today's command run among them. */
export function release(name: string) {
  const folder = path.join(__dirname, name);
  const text = (file: string) => fs.readFileSync(path.join(folder, file), 'utf8');
  const stored = (file: string) => JSON.parse(text(file));
  const command = (...words: string[]) =>
    spawnSync(process.execPath, [BIN, ...words], { cwd: folder, encoding: 'utf8', env: ENV });
  return { text, stored, command };
}

export function testCommands({ stored, command }: ReturnType<typeof release>) {
  test.each(stored('commands.json').map((row) => [row.words.join(' '), row]))(
    'ggv %s --json',
    (_, { words, status, output }) => {
      const now = command(...words, '--json');
      expect(JSON.parse(now.stdout)).toMatchObject(promised(output) as object);
      expect(now.status).toBe(status);
    },
  );
}
