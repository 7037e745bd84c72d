// The format of fixture files, and what is refused or warned of in one. docs/fixtures.md describes
// it.
import * as t from 'io-ts';
import type { Calculus } from '../calculus';
import { InputError } from '../core/errors';
import { OUTCOME_KINDS } from '../language/roles/outcome';
import { QUESTION_KINDS } from '../explore/questions/question';
import { decode } from '../language/input/decode';
import { closest } from '../language/input/suggestion';
import { warn } from '../language/input/warnings';
import type { RuleSet } from '../language/rule-set';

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

const ExpectedAnswer = t.intersection([
  t.type({ holds: t.boolean }),
  t.partial({ find: t.string, always: t.string, eventually: t.string, steps: t.number }),
]);
const Replay = t.intersection([
  t.type({ schedule: t.string }),
  t.partial({ meets: t.string, outcome: ExpectedOutcome }),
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
  questions: t.array(ExpectedAnswer),
  replays: t.array(Replay),
};
const Claims = t.partial(claims);

const context = {
  name: t.string,
  rule: t.string,
  erratum: t.string,
  program: Text,
  file: t.string,
  asPrinted: Claims,
};

function fileCodec(langs: readonly string[]): t.Decoder<unknown, { fixtures: Fixture[] }> {
  const lang = t.keyof<Record<string, null>>(Object.fromEntries(langs.map((name) => [name, null])));
  const fixture = t.intersection([
    t.type({ cite: t.string }),
    t.partial({ ...context, lang }),
    Claims,
  ]);
  return t.intersection([t.type({ fixtures: t.array(fixture) }), t.partial({ version: t.number })]);
}

/** An outcome that is pasted from `explore --json` has a `trace`, which claims nothing there. */
const CLAIMING = [
  ...Object.keys(claims).filter((name) => !['trace', 'questions', 'replays'].includes(name)),
  ...['asPrinted', 'fixtures', 'program', 'lang', 'values', 'blames', 'state'],
];

export type Claims = t.TypeOf<typeof Claims>;
export type TraceLine = t.TypeOf<typeof Line>;
export type ExpectedAnswer = t.TypeOf<typeof ExpectedAnswer>;
export type ExpectedReplay = t.TypeOf<typeof Replay>;
export type ExpectedOutcome = t.TypeOf<typeof ExpectedOutcome>;

/** What the paper says in one place. docs/fixtures.md describes each field. */
export type Fixture = { cite: string; lang?: string } & t.TypeOf<t.PartialC<typeof context>> &
  Claims;

/** What the words of a fixture stand for. The format is one for all calculi, so this is too. */
export interface FixtureSetting {
  readonly langs: readonly string[];
  langOf(file: string): string;
  /** The errata that have a repair. */
  readonly repairs: readonly string[];
  /** The rule sets that the claims `asPrinted` are about. */
  unrepaired(erratum: string | undefined): RuleSet[];
  calculusOf(rules: RuleSet, lang: string | undefined): Calculus;
}

export function joinedLines(text: string | readonly string[]): string {
  return typeof text === 'string' ? text : text.join('\n');
}

const LISTS = [
  'holds',
  'fails',
  'validTrees',
  'invalidTrees',
  'trace',
  'questions',
  'replays',
] as const;

/** A value that is nearly one of ours is a slip. Any other may be a name of the user's own. */
function checkValues(fixture: Fixture, where: string, repairs: readonly string[]): void {
  const slip = (value: string | undefined, known: readonly string[]): string | undefined =>
    value === undefined || known.includes(value) ? undefined : closest(value, known);
  const repair = slip(fixture.erratum, repairs);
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
    for (const name of LISTS)
      if (own[name]?.length === 0) warn(`${path}.${name} is empty, and so claims nothing`);
    for (const [i, asked] of (own.questions ?? []).entries())
      if (QUESTION_KINDS.filter((kind) => kind in asked).length !== 1)
        throw new InputError(
          'json',
          `${path}.questions[${i}] needs exactly one of \`find\`, \`always\` and \`eventually\``,
        );
  }
}

/** Decodes a fixture file. `readProgram` gives the text of a `file` that a fixture names. */
export function decodeFixtures(
  setting: FixtureSetting,
  json: unknown,
  root: string,
  readProgram?: (file: string) => string,
): Fixture[] {
  const { fixtures } = decode(fileCodec(setting.langs), json, root, { elsewhere: CLAIMING });
  return fixtures.map((fixture, i) => {
    const where = `${root}.fixtures[${i}]`;
    const { file, program, asPrinted } = fixture;
    checkValues(fixture, where, setting.repairs);
    if (file !== undefined && program !== undefined)
      warn(`${where} has a \`file\`, so its \`program\` is ignored`);
    const given = (names: string[]): boolean =>
      names.some((name) => name in fixture || (asPrinted && name in asPrinted));
    if (!given(Object.keys(claims))) throw new InputError('json', `${where} claims nothing`);
    if (
      given(['type', 'elaborates', 'trace', 'outcomes', 'questions', 'replays']) &&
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
    return { ...fixture, program: readProgram(file), lang: fixture.lang ?? setting.langOf(file) };
  });
}
