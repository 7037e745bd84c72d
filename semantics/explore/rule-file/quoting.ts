import { mapEntries } from '../../core/terms/collections';
import { restoreNames } from '../../core/terms/substitution';
import { type Term, UNKNOWN } from '../../core/terms/term';
import type { Attempt } from '../../engine/goals';
import { describeAttempt, premiseInstance } from '../../engine/why-not';
import { locate, type Source } from '../../language/input/source';
import { print } from '../../language/notation/layout';
import { PROSE } from '../../language/notation/printer';
import type { Theory } from '../../language/theory';
import type { Explanation } from '../outcome';

const [LONGEST, LARGEST] = [100, 20_000];

/** A term in backquotes, shortened if it is long. */
export function quote(term: Term): string {
  if (term.size > LARGEST) return 'a very large term';
  const text = print(restoreNames(term), { typeface: PROSE });
  return `\`${text.length > LONGEST ? `${text.slice(0, LONGEST - 4)} ...` : text}\``;
}

/** Why a rule did not apply, with the premise filled in as far as it was known. */
export function attemptText(theory: Theory, attempt: Attempt): string {
  const { rule, premise, bindings, derived } = attempt;
  if (premise?.kind !== 'holds') return describeAttempt(theory, attempt, quote);
  const wanted = premiseInstance(theory, premise, bindings);
  const [key, value, map] = wanted.args;
  if (premise.judgment.data.builtin === 'entry' && key.kind === 'name' && value === UNKNOWN)
    return `${rule.name} looks up ${quote(key)}, which is not in ${mapEntries(map).length > 0 ? quote(map) : 'scope'}`;
  return derived
    ? `${rule.name} needs ${quote(wanted)}, but what holds is ${quote(derived)}`
    : describeAttempt(theory, attempt, quote);
}

export function placesOf(source: Source, { span }: Term): Explanation['places'] {
  return span ? [{ message: 'here', ...locate(source, span) }] : [];
}
