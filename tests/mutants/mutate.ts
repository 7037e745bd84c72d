import type { Rule } from '../../rules/format';
import { grammar } from '../../semantics/gradual-gv/reading/grammar';

export interface Mutant {
  /** The rule's name and what was done to it. */
  id: string;
  rule: Rule;
}

const WORD =
  /(?<![\p{L}0-9'])(?!λ|ν)\p{L}+[0-9]*'*(?:_[ijk](?![\p{L}0-9]))?|(?<=[λν])\p{L}+[0-9]*'*/gu;
/** Swapping the two sides of one of these gives the same rule. */
const SYMMETRIC = /^ (∘|∪|∩|∼|≠|=) $/;

function metavariables(line: string) {
  return [...line.matchAll(WORD)].flatMap(({ 0: name, index }) => {
    const sort = grammar.stemOf(name.replace(/[0-9'_].*/, ''))?.sort.name;
    // A label is an index, and swapping one makes nonsense of the notation.
    return sort && sort !== 'Label' ? [{ name, sort, start: index, end: index + name.length }] : [];
  });
}

function* swaps(line: string) {
  const all = metavariables(line);
  for (const [i, first] of all.entries()) {
    const second = all.slice(i + 1).find(({ sort }) => sort === first.sort);
    if (second === undefined || second.name === first.name) continue;
    const between = line.slice(first.end, second.start);
    if (!SYMMETRIC.test(between))
      yield (
        line.slice(0, first.start) + second.name + between + first.name + line.slice(second.end)
      );
  }
}

function* flips(line: string, { premises, conclusion, fresh = [] }: Rule) {
  const all = [...premises, conclusion].flatMap(metavariables);
  for (const { name, sort, start } of metavariables(line)) {
    // A label that is matched once and never used takes either polarity already.
    const used = fresh.includes(name) || all.filter((other) => other.name === name).length > 1;
    if (sort !== 'Blame' || !used) continue;
    yield line[start - 1] === '~'
      ? line.slice(0, start - 1) + line.slice(start)
      : `${line.slice(0, start)}~${line.slice(start)}`;
  }
}

function* exchanges(line: string) {
  for (const { 0: word, index } of line.matchAll(/(?<!\p{L})(un|lin)(?!\p{L})/gu))
    yield line.slice(0, index) + (word === 'un' ? 'lin' : 'un') + line.slice(index + word.length);
}

/** The rule's text with its metavariables numbered, which is the same for every renaming. */
function shape({ premises, conclusion }: Rule) {
  const numbers = new Map<string, string>();
  const numbered = (line: string) =>
    line.replace(WORD, (name) => {
      const stem = grammar.stemOf(name.replace(/[0-9'_].*/, ''));
      if (stem && !numbers.has(name))
        numbers.set(name, `${stem.sort.name}${stem.termClass?.judgment}${numbers.size}`);
      return numbers.get(name) ?? name;
    });
  return [numbered(conclusion), ...premises.map(numbered).sort()].join('\n');
}

export function mutantsOf(rule: Rule): Mutant[] {
  const { name, premises, conclusion } = rule;
  const dropped = premises.map((premise, i) => ({
    id: `${name}: drop ${premise}`,
    rule: { ...rule, premises: premises.toSpliced(i, 1) },
  }));
  const edited = [...premises, conclusion].flatMap((line, i) =>
    [...flips(line, rule), ...swaps(line), ...exchanges(line)].map((text) => ({
      id: `${name}: ${text}`,
      rule:
        i < premises.length
          ? { ...rule, premises: premises.with(i, text) }
          : { ...rule, conclusion: text },
    })),
  );
  const seen = new Set([shape(rule)]);
  return [...dropped, ...edited].filter(
    (mutant) => !seen.has(shape(mutant.rule)) && seen.add(shape(mutant.rule)),
  );
}
