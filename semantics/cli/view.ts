import fs from 'node:fs';
import path from 'node:path';
import { InputError, present } from '../core/errors';
import { langOf } from '../gradual-gv/reading/languages';
import type { Source } from '../language/input/source';
import type { PageData } from '../page/protocol';
import { escapeXml, jsonInHtml } from '../render/escapes';
import { type Context, type Flags, loadRules, readExtended, type Reply, STATUS } from './context';
import { readSource } from './io';

/** Nothing may be fetched, and the only scripts are the page's own. */
const POLICY =
  "default-src 'none'; script-src 'unsafe-inline' 'unsafe-eval' blob:; worker-src blob:; style-src 'unsafe-inline'; img-src data:";

function asset(name: string): string {
  return fs.readFileSync(path.join(__dirname, 'page', name), 'utf8');
}

/** The rule set, with the files that it was read from. Their names say nothing of this machine's folders. */
async function embeddedRules(flags: Flags): Promise<Pick<PageData, 'rules' | 'files'>> {
  const links: { from: string; written: string; source: Source }[] = [];
  let root: Source | undefined;
  const rules = await loadRules(flags, {
    root: (file) => (root = readSource(file)),
    extended(written, from): Source | undefined {
      const source = readExtended(written, from);
      if (source) links.push({ from, written, source });
      return source;
    },
  });
  if (root === undefined) return { rules: rules.name, files: [] };
  const sources = new Map(
    [root, ...links.map(({ source }) => source)].map((source) => [source.name, source]),
  );
  const names = new Map<string, string>();
  for (const full of sources.keys()) {
    const base = full === '<stdin>' ? 'stdin' : path.basename(full);
    let name = base.includes('.') ? base : `${base}.rules`;
    while ([...names.values()].includes(name)) name = `other/${name}`;
    names.set(full, name);
  }
  const nameOf = (full: string): string => present(names.get(full));
  const files = [...sources.values()].map(({ name, text }) => ({
    name: nameOf(name),
    text,
    links: links
      .filter(({ from }) => from === name)
      .map(({ written, source }) => [written, nameOf(source.name)] as const),
  }));
  return { rules: nameOf(root.name), files };
}

export async function viewCommand(
  file: string | undefined,
  { flags, format }: Context,
): Promise<Reply> {
  const { lang, output } = flags;
  if (format === 'json') throw new InputError('usage', 'view writes HTML, not JSON');
  const rules = await embeddedRules(flags);
  const source = file === undefined ? undefined : readSource(file);
  const name = source ? path.basename(source.name) : '';
  const data: PageData = {
    program: source ? { name, text: source.text, lang: lang ?? langOf(name) } : null,
    ...rules,
    worker: asset('worker.js'),
  };
  const page = [
    '<!doctype html>',
    '<html lang="en">',
    '<meta charset="utf-8">',
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    `<meta http-equiv="Content-Security-Policy" content="${POLICY}">`,
    `<title>${escapeXml(name ? `${name} · ggv` : 'ggv')}</title>`,
    `<style>${asset('style.css')}</style>`,
    '<body>',
    `<pre id="licences" popover>${escapeXml(asset('licences.txt'))}</pre>`,
    `<script type="application/json" id="data">${jsonInHtml(data)}</script>`,
    `<script>${asset('app.js').replace(/<(?=\/script|!--)/gi, '\\x3c')}</script>`,
    '</body>',
    '</html>',
  ];
  return {
    status: STATUS.yes,
    output: page.join('\n'),
    aside: output && output !== '-' ? `wrote ${output}; open it in a browser` : undefined,
  };
}
