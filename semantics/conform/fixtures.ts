import * as t from 'io-ts';
import { repairs } from '../../rules/repairs';
import { langOf } from '../gradual-gv/reading/rule-set';
import { InputError } from '../kernel/errors';
import { decode } from '../kernel/input/decode';
import { closest } from '../kernel/input/suggestion';
import { warn } from '../kernel/input/warnings';

/** Text of several lines may be given as a list of them. */
const Text = t.union([t.string, t.array(t.string)]);
const strings = t.array(t.string);

const Line = t.intersection([
  t.type({ step: t.keyof({ '→': null, '→+': null, '->': null, '->+': null }), to: t.string }),
  t.partial({ unreachable: t.string, label: t.string }),
]);
const Ending = t.intersection([
  t.type({ kind: t.string }),
  t.partial({ values: strings, blames: t.array(strings), state: t.string }),
]);

const claims = {
  holds: strings,
  fails: strings,
  validTrees: t.array(Text),
  invalidTrees: t.array(Text),
  type: t.union([t.string, t.null]),
  elaborates: Text,
  trace: t.array(Line),
  outcomes: t.array(Ending),
};
const Claims = t.partial(claims);

const context = {
  name: t.string,
  rule: t.string,
  erratum: t.string,
  lang: t.keyof({ ggve: null, ggvi: null, uni: null, gv: null }),
  program: Text,
  file: t.string,
  asPrinted: Claims,
};
const FixtureCodec = t.intersection([t.type({ cite: t.string }), t.partial(context), Claims]);
const FileCodec = t.intersection([
  t.type({ fixtures: t.array(FixtureCodec) }),
  t.partial({ version: t.number }),
]);

/** An outcome that is pasted from `explore --json` has a `trace`, which claims nothing there. */
const CLAIMING = [
  ...Object.keys(claims).filter((name) => name !== 'trace'),
  ...['asPrinted', 'fixtures', 'program', 'values', 'blames', 'state'],
];

export type Claims = t.TypeOf<typeof Claims>;
export type TraceLine = t.TypeOf<typeof Line>;
export type Ending = t.TypeOf<typeof Ending>;

/** What the paper says in one place. docs/fixtures.md describes each field. */
export type Fixture = t.TypeOf<typeof FixtureCodec>;

export function joined(text: string | readonly string[]): string {
  return typeof text === 'string' ? text : text.join('\n');
}

/** Decodes a fixture file. `readProgram` gives the text of a `file` that a fixture names. */
export function decodeFixtures(
  json: unknown,
  root: string,
  readProgram?: (file: string) => string,
): Fixture[] {
  const { fixtures } = decode(FileCodec, json, root, { elsewhere: CLAIMING });
  return fixtures.map((fixture, i) => {
    const where = `${root}.fixtures[${i}]`;
    const { file, program, asPrinted, erratum = '' } = fixture;
    const repair = closest(
      erratum,
      repairs.map(({ name }) => name),
    );
    if (asPrinted && repair !== undefined && repair !== erratum)
      throw new InputError('json', `${where}.erratum names no repair; did you mean \`${repair}\`?`);
    if (file !== undefined && program !== undefined)
      warn(`${where} has a \`file\`, so its \`program\` is ignored`);
    const given = (names: string[]): boolean =>
      names.some((name) => name in fixture || (asPrinted && name in asPrinted));
    if (!given(Object.keys(claims))) throw new InputError('json', `${where} claims nothing`);
    if (
      given(['type', 'elaborates', 'trace', 'outcomes']) &&
      file === undefined &&
      program === undefined
    )
      throw new InputError('json', `${where} needs a \`program\` or a \`file\``);
    if (file === undefined) return fixture;
    if (readProgram === undefined)
      throw new InputError(
        'json',
        `${where}.file cannot be read here; give the text as \`program\``,
      );
    return { ...fixture, program: readProgram(file), lang: fixture.lang ?? langOf(file) };
  });
}
