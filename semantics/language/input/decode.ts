// Decodes JSON and options with io-ts, and words the deepest failure as one message with its path.
import { isLeft } from 'fp-ts/lib/Either.js';
import * as t from 'io-ts';
import { InputError } from '../../core/errors';
import { checkFields, type Reading } from './fields';
import { suggestion } from './suggestion';

function described(value: unknown): string {
  if (typeof value === 'function') return 'a function';
  if (typeof value === 'object' && value !== null)
    return Array.isArray(value) ? 'a list' : 'an object';
  return (typeof value === 'string' ? JSON.stringify(value) : String(value)).slice(0, 40);
}

function wanted(codec: { readonly name: string }): string {
  if (codec instanceof t.KeyofType) return `one of ${Object.keys(codec.keys as object).join(', ')}`;
  if (codec instanceof t.ArrayType) return 'a list';
  if (codec instanceof t.AnyDictionaryType) return 'an object';
  return /^(?:\(?\{|Partial)/.test(codec.name) ? 'an object' : codec.name;
}

function complaint({ context, value }: t.ValidationError): string {
  const combinator = (i: number): boolean =>
    context[i].type instanceof t.IntersectionType || context[i].type instanceof t.UnionType;
  const path = context
    .map(({ key }, i) =>
      i === 0 || combinator(i - 1) ? '' : /^\d+$/.test(key) ? `[${key}]` : `.${key}`,
    )
    .join('');
  const { type } = context[context.length - 1];
  const union = context.at(-2)?.type;
  const choices =
    union instanceof t.UnionType ? (union.types as t.Mixed[]).map(wanted) : [wanted(type)];
  if (value === undefined) return `${path} is missing (${choices.join(' or ')})`;
  const near =
    type instanceof t.KeyofType && typeof value === 'string'
      ? suggestion(value, Object.keys(type.keys as object))
      : '';
  return `${path} should be ${choices.join(' or ')}, not ${described(value)}${near}`;
}

/** Decodes a value, or throws an error that names the path to what is wrong. */
export function decode<T>(
  codec: t.Decoder<unknown, T>,
  value: unknown,
  root: string | (() => string),
  reading?: Reading,
): T {
  const where = typeof root === 'string' ? (): string => root : root;
  checkFields(codec, value, where, reading);
  const result = codec.decode(value);
  if (!isLeft(result)) return result.right;
  const deepest = result.left.reduce((a, b) => (b.context.length > a.context.length ? b : a));
  throw new InputError('json', where() + complaint(deepest));
}
