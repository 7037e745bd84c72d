import fs from 'node:fs';
import path from 'node:path';
import { langOf } from '../gradual-gv/reading/rule-set';
import { InputError } from '../kernel/errors';
import type { PageData } from '../page/protocol';
import { escapeXml } from '../render/svg';
import { STATUS, type Context, type Reply } from './context';
import { readSource } from './io';

/** Nothing may be fetched, and the only scripts are the page's own. */
const POLICY =
  "default-src 'none'; script-src 'unsafe-inline' 'wasm-unsafe-eval' blob:; worker-src blob:; style-src 'unsafe-inline'; img-src data:";

function asset(name: string): string {
  return fs.readFileSync(path.join(__dirname, 'page', name), 'utf8');
}

export function view(file: string | undefined, { flags, format }: Context): Promise<Reply> {
  const { rules = 'repaired', without, lang, output } = flags;
  if ((rules !== 'printed' && rules !== 'repaired') || without)
    throw new InputError('usage', 'the page has the rule sets `printed` and `repaired` only');
  if (format === 'json') throw new InputError('usage', 'view writes HTML, not JSON');
  const source = file === undefined ? undefined : readSource(file);
  const name = source ? path.basename(source.name) : '';
  const data: PageData = {
    program: source ? { name, text: source.text, lang: lang ?? langOf(name) } : null,
    rules,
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
    // With no `<` in it, no text can end the element early.
    `<script type="application/json" id="data">${JSON.stringify(data).replaceAll('<', '\\u003c')}</script>`,
    `<script>${asset('app.js').replace(/<(?=\/script|!--)/gi, '\\x3c')}</script>`,
    '</body>',
    '</html>',
  ];
  return Promise.resolve({
    status: STATUS.yes,
    output: page.join('\n'),
    aside: output && output !== '-' ? `wrote ${output}; open it in a browser` : undefined,
  });
}
