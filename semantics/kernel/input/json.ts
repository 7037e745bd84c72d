import { isLeft } from 'fp-ts/lib/Either.js';
import * as t from 'io-ts';
import { InputError } from '../errors';
import { suggestion } from './suggestion';
import { FORMAT_VERSION } from './version';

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

/** Reads JSON, also as a word processor leaves it: with curly quotes or unusual spaces. */
export function parseJson(text: string): unknown {
  if (text.trim() === '') throw new InputError('json', 'the file is empty', { start: 0, end: 0 });
  const spaced = text.replace(/"(?:[^"\\\n]|\\.)*"|[^\S\n]/g, (found) =>
    found.length > 1 ? found : ' ',
  );
  for (const candidate of [text, spaced, spaced.replace(/[“”]/g, '"')]) {
    try {
      return JSON.parse(candidate);
    } catch {
      continue;
    }
  }
  const at = firstFault(spaced);
  throw new InputError(
    'json',
    `this is not valid JSON: ${at >= text.length ? 'it ends too early' : `unexpected \`${text[at]}\``}`,
    { start: at, end: at + 1 },
  );
}

/** Decodes a value, or throws an error that names the path to what is wrong. */
export function decode<T>(codec: t.Decoder<unknown, T>, value: unknown, root: string): T {
  const result = codec.decode(value);
  if (!isLeft(result)) return result.right;
  const { context, value: found } = result.left.reduce((a, b) =>
    b.context.length > a.context.length ? b : a,
  );
  const combinator = (i: number): boolean =>
    context[i].type instanceof t.IntersectionType || context[i].type instanceof t.UnionType;
  const path = context
    .map(({ key }, i) =>
      i === 0 || combinator(i - 1) ? '' : /^\d+$/.test(key) ? `[${key}]` : `.${key}`,
    )
    .join('');
  const expected = context[context.length - 1].type.name;
  const wanted =
    expected.length > 40 ? (expected.startsWith('Array') ? 'a list' : 'an object') : expected;
  const shown =
    typeof found === 'object' && found !== null
      ? Array.isArray(found)
        ? 'a list'
        : 'an object'
      : JSON.stringify(found);
  throw new InputError(
    'json',
    `${root}${path} ${found === undefined ? `is missing (${wanted})` : `should be ${wanted}, not ${shown.slice(0, 40)}`}`,
  );
}

export function rejectUnknownFields(value: object, known: readonly string[], where: string): void {
  const unknown = Object.keys(value).find((key) => !known.includes(key));
  if (unknown !== undefined)
    throw new InputError(
      'json',
      `${where} has an unknown field \`${unknown}\`${suggestion(unknown, known)}`,
    );
}

export function checkVersion(version: number | undefined): void {
  if (version !== undefined && version > FORMAT_VERSION)
    throw new InputError(
      'json',
      `it has format version ${version}, and this ggv reads up to ${FORMAT_VERSION}`,
    );
}
