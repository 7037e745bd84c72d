// The report of `diff`: what differs, and for each rule the commands that show it.
import type { Rule } from '../../rules/format';
import { present } from '../core/errors';
import type { Both } from '../diff/changes';
import type { DiffResult, DiffWitness, RuleDifference } from '../diff/result';
import type { RuleSet } from '../language/rule-set';
import { RuleWriter } from './rule-text';
import { fill, paint, plural, type Style } from './style';

/** A rule set, with the words that choose it on a command line. */
export interface Compared {
  readonly rules: RuleSet;
  readonly flag: readonly string[];
}

const HEADINGS: Record<DiffWitness['differs'], string> = {
  typability: 'typed by one only',
  type: 'another type',
  outcomes: 'other outcomes',
  derivability: 'derived by one only',
  outputs: 'other results',
  reading: 'read by one only',
};
const MOST_ANSWERS = 6;
/** The attributes of a rule that are only words for people. */
const REMARK = /^\s*@(?:explain|tells|complaint|races|meant|repair|source)\b/;

function quoted(word: string): string {
  return /^[\w./,:=+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}

function commandOf({ command, lang, text }: DiffWitness): string {
  const flag = lang === undefined ? '' : ` --lang ${lang}`;
  if (command === 'derive') return `ggv derive ${quoted(text)}${flag}`;
  // Some shells' `echo` reads backslashes.
  const writer = /[\\\n]|^-/.test(text) ? "printf '%s\\n'" : 'echo';
  return `${writer} ${text.split('\n').map(quoted).join(' ')} | ggv ${command} -${flag}`;
}

function witnessLines(witness: DiffWitness, sets: Both<Compared>, style: Style): string[] {
  const flags = sets.map(({ flag }) => flag.map(quoted).join(' '));
  const width = Math.max(...flags.map(({ length }) => length));
  const remarks = [witness.illTyped && 'ill typed', !witness.shrunk && 'not fully shrunk'];
  const heading = [HEADINGS[witness.differs], ...remarks.filter(Boolean)].join(', ');
  const shown = (own: string[], others: string[]): string[] =>
    own.length <= MOST_ANSWERS
      ? own
      : [
          ...own
            .toSorted((a, b) => Number(others.includes(a)) - Number(others.includes(b)))
            .slice(0, MOST_ANSWERS),
          `and ${own.length - MOST_ANSWERS} more`,
        ];
  return [
    `  ${paint(style, 'bold', heading)}: ${commandOf(witness)}`,
    ...witness.answers.flatMap((answers, side) =>
      shown(answers, witness.answers[1 - side]).map(
        (answer, i) => `    ${(i === 0 ? flags[side] : '').padEnd(width)}  ${answer}`,
      ),
    ),
  ];
}

/** The report has a copy of the rule, and only the original is known to be older than some of the grammar. */
function written({ name }: Rule, { grammar, rules }: RuleSet, style: Style): string {
  const original = present(rules.find((rule) => rule.name === name));
  return new RuleWriter(grammar, { ...style, colour: false }).rule(original);
}

function ruleLines(difference: RuleDifference, sets: Both<Compared>, style: Style): string[] {
  const { change, name, before, after, witnesses } = difference;
  const version = (rule: Rule | undefined, side: number): string[] =>
    (rule ? written(rule, sets[side].rules, style) : '')
      .split('\n')
      .slice(1)
      .filter((line) => !REMARK.test(line))
      .map((line) => paint(style, side ? 'green' : 'red', `  ${'-+'[side]}${line.slice(1)}`));
  const formerly = before && before.name !== name ? `, which was ${before.name}` : '';
  return [
    `${change} ${paint(style, 'cyan', name)}${formerly}`,
    ...version(before, 0),
    ...version(after, 1),
    ...witnesses.flatMap((witness) => witnessLines(witness, sets, style)),
  ];
}

function headline({ names, related, rules }: DiffResult): string {
  if (!related)
    return `${names.join(' and ')} are unrelated calculi: most rules and forms of each are not in the other`;
  const counts = (['changed', 'added', 'removed'] as const).flatMap((change) => {
    const { length } = rules.filter((rule) => rule.change === change);
    return length > 0 ? `${plural(length, 'rule')} ${change}` : [];
  });
  return `from ${names.join(' to ')}: ${counts.join(', ') || 'no rule differs, up to renaming'}`;
}

function closing({ ok, related, rules, tried, undecided, seed }: DiffResult): string[] {
  const named = (title: string, has: (rule: RuleDifference) => boolean): string[] => {
    const names = rules.filter((rule) => related && has(rule)).map(({ name }) => name);
    return names.length > 0 ? [fill(`${title}: ${names.join(', ')}`, '  ')] : [];
  };
  const inputs = plural(tried - undecided, 'input');
  const doubt = undecided > 0 ? `, and ${undecided} more undecided` : '';
  return [
    ...named(
      'shown only by text that one set cannot read',
      ({ witnesses: all }) => all.length > 0 && all.every(({ differs }) => differs === 'reading'),
    ),
    ...named('no witness', ({ witnesses, unused }) => witnesses.length === 0 && !unused),
    ...named('no witness, and used by nothing that both sets have', ({ unused }) => unused),
    ...(tried + rules.length > 0
      ? [`${ok ? 'no difference in' : 'compared on'} ${inputs}${doubt}; seed ${seed}`]
      : []),
  ];
}

export function diffText(result: DiffResult, sets: Both<Compared>, style: Style): string {
  const { related, syntax, rules, otherWitnesses } = result;
  const others = otherWitnesses.flatMap((witness) => witnessLines(witness, sets, style));
  const title = related && rules.length > 0 ? 'due to no one rule' : 'for example';
  return [
    [headline(result)],
    related ? syntax.map(({ change, kind, text }) => `${change} ${kind} ${text}`) : [],
    ...(related ? rules.map((rule) => ruleLines(rule, sets, style)) : []),
    others.length > 0 ? [title, ...others] : [],
    closing(result),
  ]
    .filter(({ length }) => length > 0)
    .map((lines) => lines.join('\n'))
    .join('\n\n');
}
