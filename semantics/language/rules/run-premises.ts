// What a statement can say of the runs of a term. It is written in words, the same for every calculus, and
// only a text that is no judgment is read in this way.
import { InputError } from '../../core/errors';
import type { Grammar, JudgmentInfo, Slot } from '../../core/grammar';
import type { Pattern } from '../../core/rules/pattern';
import type { Premise, UnplacedPremise } from '../../core/rules/rule';
import type { Term } from '../../core/terms/term';
import { suggestion } from '../input/suggestion';
import { OUTCOME_KINDS } from '../roles/outcome';
import { withoutStrings } from '../rule-text/pieces';
import { type PremiseSyntax, readPremise, TextReader } from './premise-syntax';

const ENDING_KINDS = [...OUTCOME_KINDS, 'loop'];

/** What follows each phrase: a pattern that it gives values, a term, a kind of ending, or a condition. */
const PHRASES = {
  reaches: 'pattern',
  'ends in': 'pattern',
  has: 'pattern',
  'ends like': 'term',
  'occurs once in': 'term',
  'ends as': 'kind',
  'ends only as': 'kind',
  finds: 'condition',
  always: 'condition',
  eventually: 'condition',
} as const;

export type RunPhrase = keyof typeof PHRASES;

export interface RunClaim {
  readonly phrase: RunPhrase;
  /** How many of the arguments stand before the phrase. A state that is a tuple takes several. */
  readonly subjects: number;
  /** The kind or the condition. */
  readonly words: string;
}

export interface RunSyntax {
  readonly kind: 'run';
  readonly isDenied: boolean;
  readonly claim: RunClaim;
  readonly terms: readonly Term[];
}

const PHRASE = new RegExp(
  `\\s(${Object.keys(PHRASES).join('|').replaceAll(' ', '\\s+')})(?:\\s+|$)`,
  'g',
);

/** Undefined unless each part between the separators, or each few parts together, read as a term. */
function readParts(reader: TextReader, text: string, separator: string): Term[] | undefined {
  const parts: Term[] = [];
  let pending: string[] = [];
  for (const piece of text.split(separator))
    try {
      pending.push(piece);
      parts.push(reader.term(pending.join(separator).trim()));
      pending = [];
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  return pending.length === 0 && parts.length > 1 ? parts : undefined;
}

/** A term, or the parts of a tuple. A comma is taken for its separator before a sign that terms have too. */
function readState(reader: TextReader, text: string): Term[] {
  try {
    return [reader.term(text)];
  } catch (error) {
    const inside = /^[⟨<([](.*)[⟩>)\]]$/s.exec(text)?.[1] ?? text;
    for (const separator of error instanceof InputError ? ',;|' : '') {
      const parts = readParts(reader, inside, separator);
      if (parts) return parts;
    }
    throw error;
  }
}

function wordsIn(reader: TextReader, phrase: RunPhrase, text: string): string {
  if (PHRASES[phrase] === 'condition')
    return /^".*"$/s.test(text) && withoutStrings(text) === '"'.repeat(text.length)
      ? text.slice(1, -1).replace(/\\(.)/g, '$1')
      : text;
  if (ENDING_KINDS.includes(text)) return text;
  throw reader.unreadable(
    text,
    `there is no ending \`${text}\`${suggestion(text, ENDING_KINDS) || `; there are ${ENDING_KINDS.join(', ')}`}`,
  );
}

function readRun(grammar: Grammar, whole: string, match: RegExpExecArray): RunSyntax {
  const reader = new TextReader(grammar, whole);
  const phrase = match[1].replace(/\s+/g, ' ') as RunPhrase;
  const [, denial = '', left] = /^(not\s|¬)?(.*)$/s.exec(whole.slice(0, match.index)) ?? [];
  const right = whole.slice(match.index + match[0].length);
  if (right === '') throw reader.unreadable(match[1], `expected a ${PHRASES[phrase]} after it`);
  const subjects = readState(reader, left.trim());
  const hasTerm = PHRASES[phrase] === 'pattern' || PHRASES[phrase] === 'term';
  return {
    kind: 'run',
    isDenied: denial !== '',
    claim: {
      phrase,
      subjects: subjects.length,
      words: hasTerm ? '' : wordsIn(reader, phrase, right),
    },
    terms: [...subjects, ...(hasTerm ? readState(reader, right) : [])],
  };
}

/** A hypothesis or a conclusion of a statement. */
export function readClaim(grammar: Grammar, raw: string): PremiseSyntax | RunSyntax {
  const text = raw.trim();
  try {
    return readPremise(grammar, text);
  } catch (error) {
    const match = withoutStrings(text).matchAll(PHRASE).next().value;
    if (!(error instanceof InputError) || match === undefined) throw error;
    return readRun(grammar, text, match);
  }
}

/** It has modes and slots, so that it is ordered like any premise, but no rule and no notation. */
interface RunJudgment extends JudgmentInfo {
  readonly claim: RunClaim;
}

export function claimOf({ judgment }: Pick<Premise, 'judgment'>): RunClaim | undefined {
  return (judgment as Partial<RunJudgment>).claim;
}

/** Whether the terms on each side of the phrase are run, or matched against states. */
export function sidesOf({ phrase }: RunClaim): ('starts' | 'states' | undefined)[] {
  if (phrase === 'has' || phrase === 'occurs once in') return [];
  return [
    'starts',
    PHRASES[phrase] === 'pattern' ? 'states' : PHRASES[phrase] === 'term' ? 'starts' : undefined,
  ];
}

export function asRunJudgment(judgment: JudgmentInfo, claim: RunClaim): JudgmentInfo {
  const { phrase, subjects } = claim;
  const mainMode = judgment.form.slots
    .map((_, i) => (i < subjects || PHRASES[phrase] !== 'pattern' ? 'i' : 'o'))
    .join('');
  const data = { name: phrase, notation: phrase, modes: [mainMode] };
  const run: RunJudgment = { ...judgment, name: phrase, data, mainMode, claim };
  return run;
}

export function runPremise(
  grammar: Grammar,
  { isDenied, claim }: RunSyntax,
  args: readonly Pattern[],
  source: string,
): UnplacedPremise {
  const [any] = grammar.byPreference;
  const slots = args.map(({ op }, index): Slot => {
    const sort = grammar.sort(op.sort);
    return {
      kind: 'slot',
      gap: '',
      name: '',
      index,
      sort,
      level: 0,
      dialect: undefined,
      subset: undefined,
    };
  });
  const judgment = asRunJudgment({ ...any, form: { ...any.form, parts: slots, slots } }, claim);
  return { kind: isDenied ? 'fails' : 'holds', judgment, args, source };
}
