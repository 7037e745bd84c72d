// The licence notices of what a bundle holds: our own, and that of each package in it.
import fs from 'node:fs';
import path from 'node:path';

const read = (file) => fs.readFileSync(file, 'utf8').replaceAll('\r\n', '\n').trim();

/** A package that ships no licence file has one in this folder, or else the build fails. */
function noticeOf(folder) {
  const { name, version } = JSON.parse(read(path.join(folder, 'package.json')));
  const shipped = fs.readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
  const file = shipped
    ? path.join(folder, shipped)
    : `licences/${name.replace('@', '').replace('/', '-')}.txt`;
  return `${name} ${version}\n\n${read(file)}`;
}

export function noticesOf({ outputs }) {
  const folders = Object.values(outputs)
    .flatMap(({ inputs }) => Object.keys(inputs))
    .flatMap((input) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(input)?.[0] ?? []);
  const packages = [...new Set(folders)].sort().map(noticeOf);
  return [`ggv\n\n${read('LICENSE')}`, ...packages].join(`\n\n${'-'.repeat(72)}\n`);
}
