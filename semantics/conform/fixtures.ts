import * as t from 'io-ts';
import { repairs } from '../../rules/repairs';
import { InputError } from '../core/errors';
import { OUTCOME_KINDS } from '../explore/outcome';
import { langOf } from '../gradual-gv/reading/languages';
import { decode } from '../language/input/decode';
import { closest } from '../language/input/suggestion';
import { warn } from '../language/input/warnings';

/** Text of several lines may be given as a list of them. */
const Text = t.union([t.string, t.array(t.string)]);
const strings = t.array(t.string);

const Line = t.intersection([
  t.type({ step: t.keyof({ '→': null, '→+': null, '->': null, '->+': null }), to: t.string }),
  t.partial({ unreachable: t.string, label: t.string }),
]);
const ExpectedOutcome = t.intersection([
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
  outcomes: t.array(ExpectedOutcome),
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
  ...['asPrinted', 'fixtures', 'program', 'lang', 'values', 'blames', 'state'],
];

export type Claims = t.TypeOf<typeof Claims>;
export type TraceLine = t.TypeOf<typeof Line>;
export type ExpectedOutcome = t.TypeOf<typeof ExpectedOutcome>;

/** What the paper says in one place. docs/fixtures.md describes each field. */
export type Fixture = t.TypeOf<typeof FixtureCodec>;

export function joinedLines(text: string | readonly string[]): string {
  return typeof text === 'string' ? text : text.join('\n');
}

/** A value that is nearly one of ours is a slip. Any other may be a name of the user's own. */
function checkValues(fixture: Fixture, where: string): void {
  const slip = (value: string | undefined, known: readonly string[]): string | undefined =>
    value === undefined || known.includes(value) ? undefined : closest(value, known);
  const repair = slip(
    fixture.erratum,
    repairs.map(({ name }) => name),
  );
  const complaint = `${where}.erratum names no repair; did you mean \`${repair}\`?`;
  if (repair && fixture.asPrinted) throw new InputError('json', complaint);
  if (repair) warn(complaint);
  for (const [path, own] of [
    [where, fixture],
    [`${where}.asPrinted`, fixture.asPrinted ?? {}],
  ] as const) {
    for (const [i, { kind }] of (own.outcomes ?? []).entries()) {
      const meant = slip(kind, OUTCOME_KINDS);
      if (meant)
        throw new InputError(
          'json',
          `${path}.outcomes[${i}].kind is no kind of outcome; did you mean \`${meant}\`?`,
        );
    }
    // An empty `outcomes` does claim something: that no run ends.
    for (const name of ['holds', 'fails', 'validTrees', 'invalidTrees', 'trace'] as const)
      if (own[name]?.length === 0) warn(`${path}.${name} is empty, and so claims nothing`);
  }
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
    const { file, program, asPrinted } = fixture;
    checkValues(fixture, where);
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
