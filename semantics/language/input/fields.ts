// Finds the fields of an input that its codec does not know, which io-ts would pass over. One that
// resembles a known field is taken for a misspelling, and is an error. So is one that the caller
// says belongs elsewhere. Any other is taken for the user's own, and gets a warning.
import * as t from 'io-ts';
import { InputError } from '../../core/errors';
import { memoize } from '../../core/memoize';
import { closest, distance } from './suggestion';
import { FORMAT_VERSION } from './version';
import { warn } from './warnings';

interface Shape {
  readonly fields: ReadonlyMap<string, t.Mixed>;
  readonly required: readonly string[];
}

const shapes = new Map<object, Shape>();

function shapeOf(codec: object): Shape {
  return memoize(shapes, codec, () => {
    if (codec instanceof t.IntersectionType) {
      const parts = (codec.types as t.Mixed[]).map(shapeOf);
      return {
        fields: new Map(parts.flatMap(({ fields }) => [...fields])),
        required: parts.flatMap(({ required }) => required),
      };
    }
    const isObject = codec instanceof t.InterfaceType || codec instanceof t.PartialType;
    const fields = new Map(isObject ? Object.entries(codec.props as t.Props) : []);
    return { fields, required: codec instanceof t.InterfaceType ? [...fields.keys()] : [] };
  });
}

/** Whether `word` is `ours` cut short, or with another ending. One that only adds to it is a new word. */
function startsLike(word: string, ours: string): boolean {
  const differs = [...word].findIndex((letter, i) => letter !== ours[i]);
  return differs < 0 ? word.length >= 4 : differs >= 6 && differs < ours.length;
}

const ENDING = /(?<=...)(?:ing|ed|s)$/;

/** Whether the two are one word but for their endings and a slip, as `vlaue` and `values` are. */
function sharesStem(word: string, ours: string): boolean {
  const [stem, own] = [word, ours].map((each) => each.replace(ENDING, ''));
  return (stem !== word && own.startsWith(stem)) || (stem.length > 3 && distance(stem, own) <= 1);
}

/** Words in full, with the fields that abbreviate them. */
const IN_FULL = new Map([['language', 'lang']]);

function meant(field: string, candidates: readonly string[]): string | undefined {
  const word = field.replace(/[-_ ]/g, '').toLowerCase();
  return (
    closest(field, candidates) ??
    closest(word, candidates) ??
    candidates.find((ours) => startsLike(word, ours.toLowerCase())) ??
    candidates.find((ours) => sharesStem(word, ours.toLowerCase()) || IN_FULL.get(word) === ours)
  );
}

/** Version 1 came without these, so what resembles one may be a stored field of the user's own. */
const LATER_FIELDS =
  'certificate any declarative escapes captures order entries tells schedule find always eventually questions replays'.split(
    ' ',
  );

export interface Reading {
  /** What the user would call a field. */
  readonly noun?: string;
  /** Fields that mean something in another place, and so are an error here and not ignored. */
  readonly elsewhere?: readonly string[];
}

function reportUnknown(
  field: string,
  holder: Record<string, unknown>,
  { fields, required }: Shape,
  where: string,
  { noun = 'field', elsewhere = [] }: Reading,
): void {
  const candidates = [...fields.keys()].filter(
    (ours) => !required.includes(ours) || holder[ours] === undefined,
  );
  const unknown = `${where} has an unknown ${noun} \`${field}\``;
  const near = meant(
    field,
    candidates.filter((ours) => !LATER_FIELDS.includes(ours)),
  );
  if (near !== undefined) throw new InputError('json', `${unknown}; did you mean \`${near}\`?`);
  if (elsewhere.includes(field))
    throw new InputError('json', `${where} has the ${noun} \`${field}\`, which belongs elsewhere`);
  const later = meant(field, candidates);
  warn(`${unknown}, which is ignored${later ? `; did you mean \`${later}\`?` : ''}`, field);
}

/** Looks at every field at every depth. What is of the wrong type is left to the codec. */
export function checkFields(
  codec: object,
  value: unknown,
  where: () => string,
  reading: Reading = {},
): void {
  if (typeof value !== 'object' || value === null) return;
  if (codec instanceof t.UnionType)
    return (codec.types as t.Mixed[]).forEach((each) => checkFields(each, value, where, reading));
  if (Array.isArray(value)) {
    if (codec instanceof t.ArrayType)
      value.forEach((item, i) =>
        checkFields(codec.type as t.Mixed, item, () => `${where()}[${i}]`, reading),
      );
    return;
  }
  const [shape, holder] = [shapeOf(codec), value as Record<string, unknown>];
  if (shape.fields.size === 0) return;
  // A later format may well have fields that this one lacks.
  const { version } = holder;
  if (shape.fields.has('version') && typeof version === 'number' && version > FORMAT_VERSION)
    throw new InputError(
      'json',
      `it has format version ${version}, and this ggv reads up to ${FORMAT_VERSION}`,
    );
  for (const [field, inner] of Object.entries(holder)) {
    const known = shape.fields.get(field);
    if (known) checkFields(known, inner, () => `${where()}.${field}`, reading);
    else if (inner !== undefined) reportUnknown(field, holder, shape, where(), reading);
  }
}
