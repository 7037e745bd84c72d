// What `Language` of rules/format.ts looks like at run time. The compiler holds the two together.
import * as t from 'io-ts';
import type { Form, Judgment, Language, Sort, Template } from '../../rules/format';

type FieldsOf<T> = { [Name in keyof T]-?: t.Type<NonNullable<T[Name]> | Extract<T[Name], null>> };

/** An object with the fields of `T`, of which those in `required` must be there. */
function object<T>(required: readonly (keyof T)[], fields: FieldsOf<T>): t.Type<T> {
  const those = (isRequired: boolean): t.Props =>
    Object.fromEntries(
      Object.entries(fields as t.Props).filter(
        ([name]) => required.includes(name as keyof T) === isRequired,
      ),
    );
  return t.intersection([t.type(those(true)), t.partial(those(false))]) as unknown as t.Type<T>;
}

function oneOf<const Name extends string>(...names: Name[]): t.Type<Name> {
  return t.keyof(Object.fromEntries(names.map((name) => [name, null]))) as unknown as t.Type<Name>;
}

const { string, boolean, number } = t;
const strings = t.array(string);
const pair = t.tuple([string, string]);

function isTemplate(value: unknown): value is Template {
  return Array.isArray(value)
    ? typeof value[0] === 'string' && value.every(isTemplate)
    : value === null || typeof value === 'string';
}

const template = new t.Type(
  'a template',
  isTemplate,
  (value, at) => (isTemplate(value) ? t.success(value) : t.failure(value, at)),
  t.identity,
);

const sort = object<Sort>(['name', 'description', 'stems'], {
  name: string,
  description: string,
  stems: strings,
  hidden: boolean,
  includes: strings,
  includedIn: strings,
  interned: boolean,
  brackets: boolean,
  token: oneOf('name', 'word', 'signedWord', 'integer', 'string'),
  negativeLevel: number,
  row: t.intersection([
    t.type({ of: string, label: string, separators: strings }),
    t.partial({ keepsOrder: boolean, entries: string, sign: string }),
  ]),
  set: t.intersection([t.type({ of: string }), t.partial({ entries: string })]),
  map: t.intersection([
    t.type({ key: string, of: string }),
    t.partial({ entries: string, sign: string }),
  ]),
  context: t.intersection([
    t.type({ of: string, judgment: string }),
    t.partial({ holes: strings }),
  ]),
  cyclic: t.intersection([
    t.type({ name: string, binder: string, system: string }),
    t.partial({ guard: string }),
  ]),
  defaults: strings,
});

const notation: FieldsOf<Omit<Form, 'sort' | 'op' | 'means' | 'calls'>> = {
  notation: string,
  builtin: oneOf(
    ...(['substitute', 'plug', 'hole', 'complement', 'arithmetic', 'lookup'] as const),
    ...(['union', 'intersection', 'difference', 'update', 'empty', 'freeNames', 'domain'] as const),
    ...(['equal', 'unequal', 'member', 'subset', 'entry', 'less', 'atMost'] as const),
  ),
  operation: oneOf(
    ...(['add', 'subtract', 'multiply', 'divide'] as const),
    ...(['equal', 'less', 'atMost', 'greater', 'atLeast'] as const),
  ),
  order: strings,
  truth: boolean,
  collects: strings,
  level: number,
  operands: t.record(string, number),
  accepts: number,
  binds: t.type({ names: strings, in: string }),
  narrows: boolean,
  meant: string,
  hint: string,
  unordered: pair,
  where: t.record(string, template),
  expects: string,
  notBefore: string,
  dialects: strings,
  slotDialects: t.record(string, string),
  print: boolean,
  rulesOnly: boolean,
  fallback: boolean,
  placeholder: boolean,
  anchor: string,
  latex: string,
  description: string,
};

const form = object<Form>(['sort', 'notation'], {
  ...notation,
  sort: string,
  op: string,
  means: template,
  calls: string,
});

const judgment = object<Judgment>(['name', 'notation', 'modes'], {
  ...notation,
  name: string,
  modes: strings,
  also: strings,
  result: string,
  guided: boolean,
  splits: boolean,
  subsumption: string,
  structural: boolean,
  coinductive: boolean,
  onlyOnCycles: boolean,
  reduction: boolean,
  bigStep: boolean,
  program: string,
  typing: boolean,
  values: boolean,
  namesSteps: boolean,
  unnamed: boolean,
  role: oneOf('bookkeeping', 'side'),
  trivial: strings,
});

export const LanguageCodec = object<Language>(
  ['spellings', 'reserved', 'sorts', 'forms', 'judgments'],
  {
    spellings: t.array(
      t.intersection([
        t.type({ unicode: string, ascii: string, latex: string }),
        t.partial({ also: strings }),
      ]),
    ),
    reserved: strings,
    sorts: t.array(sort),
    classes: t.array(t.type({ stems: strings, sort: string, judgment: string })),
    forms: t.array(form),
    judgments: t.array(judgment),
    structure: t.type({
      congruence: string,
      parallel: string,
      unit: string,
      restrictions: strings,
    }),
    dialects: t.record(string, string),
    freeNames: t.array(t.type({ matching: string, sort: string })),
  },
);
