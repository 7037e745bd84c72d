import fs from 'node:fs';
import path from 'node:path';
import { ggv, ROOT } from '../support/helpers';

const read = (file: string) => fs.readFileSync(path.join(ROOT, file), 'utf8');
const words = (text: string) => text.replace(/&#\d+;|\\u\w{4}|[^a-z]/gi, '');
function licenceOf(name: string) {
  const folder = path.join('node_modules', name);
  const file = fs.readdirSync(path.join(ROOT, folder)).find((each) => /^licen/i.test(each))!;
  return words(read(path.join(folder, file)));
}

test.each([
  ['the command', () => read('dist/cli.cjs'), ['commander', 'fp-ts', 'io-ts', 'immer']],
  ['the page', () => ggv(['view']).stdout, ['@codemirror/view', 'style-mod', 'io-ts', 'immer']],
])('%s carries our licence, and those of its packages in full', (_, load, packages) => {
  const text = words(load());
  expect(text.includes(words(read('LICENSE')))).toBe(true);
  expect(packages.filter((name) => !text.includes(licenceOf(name)))).toEqual([]);
});

test('the page credits what Viz.js contains', () => {
  const notices = /<pre id="licences"[^]*?<\/pre>/.exec(ggv(['view']).stdout)![0];
  expect(notices).toMatch(/Michael Daines[^]*Expat maintainers[^]*Eclipse Public License/);
});
