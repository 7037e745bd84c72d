import { InputError } from '../../core/errors';
import { warn } from './warnings';

/** Finds the first place at which a text stops being JSON; `JSON.parse` does not always say. */
function firstFault(text: string): number {
  const token =
    /[ \t\n\r]*(?:([[\]{}:,])|("(?:[^"\\\n]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*")|(-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][-+]?\d+)?|true|false|null))/y;
  const open: string[] = [];
  let wanted = 'value';
  for (let at = 0; ; at = token.lastIndex) {
    const match = token.exec(text);
    const kind = match?.[1] ?? (match?.[2] ? 'string' : 'scalar');
    const closes = kind === open.at(-1) && ['next', 'first key', 'first value'].includes(wanted);
    if (!match) return at + text.slice(at).search(/[^ \t\n\r]|$/);
    if (closes) wanted = (open.pop(), 'next');
    else if (wanted.endsWith('value') && '[{'.includes(kind))
      wanted = (open.push(kind === '[' ? ']' : '}'), kind === '[' ? 'first value' : 'first key');
    else if (wanted.endsWith('value') && kind.length > 1) wanted = 'next';
    else if (wanted.endsWith('key') && kind === 'string') wanted = 'colon';
    else if (wanted === 'colon' && kind === ':') wanted = 'value';
    else if (wanted === 'next' && kind === ',' && open.length > 0)
      wanted = open.at(-1) === ']' ? 'value' : 'key';
    else return token.lastIndex - match[0].trimStart().length;
  }
}

/** Of two fields with one name, `JSON.parse` keeps the last and says nothing. */
function warnOfRepeats(json: string): void {
  const open: Set<string>[] = [];
  let line = 1;
  for (const [token, name, colon] of json.matchAll(/("[^"\\]*(?:\\.[^"\\]*)*")( *:)?|[{}\n]/g)) {
    if (token === '\n') line++;
    else if (token === '{') open.push(new Set());
    else if (token === '}') open.pop();
    else if (colon && open.at(-1)?.has(name))
      warn(`the field ${name} comes again in line ${line}, so the earlier one is ignored`);
    else if (colon) open.at(-1)?.add(name);
  }
}

/** Reads JSON, also as a word processor leaves it: with curly quotes or unusual spaces. */
export function parseJson(text: string): unknown {
  if (text.trim() === '') throw new InputError('json', 'the file is empty', { start: 0, end: 0 });
  const spaced = text.replace(/"(?:[^"\\\n]|\\.)*"|[^\S\n]/g, (found) =>
    found.length > 1 ? found : ' ',
  );
  for (const candidate of [text, spaced, spaced.replace(/[“”]/g, '"')]) {
    let value: unknown;
    try {
      value = JSON.parse(candidate);
    } catch {
      continue;
    }
    warnOfRepeats(candidate);
    return value;
  }
  const at = firstFault(spaced);
  throw new InputError(
    'json',
    `this is not valid JSON: ${at >= text.length ? 'it ends too early' : `unexpected \`${text[at]}\``}`,
    { start: at, end: at + 1 },
  );
}
