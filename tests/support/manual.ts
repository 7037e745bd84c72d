import fs from 'node:fs';
import path from 'node:path';
import { ROOT } from './helpers';

export const pages = [
  'README.md',
  ...fs
    .readdirSync(path.join(ROOT, 'docs'))
    .filter((file) => file.endsWith('.md'))
    .map((file) => `docs/${file}`),
];
export const read = (page: string) =>
  fs.readFileSync(path.join(ROOT, page), 'utf8').replaceAll('\r\n', '\n');
export const blocks = (page: string, language: string) =>
  [...read(page).matchAll(new RegExp(`^\`\`\`${language}\\n(.*?)^\`\`\``, 'gms'))].map(
    (match) => match[1],
  );
