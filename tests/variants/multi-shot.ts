// What the quick and the long tests of the multi-shot variant share.
import { explore, type Lang } from '../../semantics';
import { builtInFile } from '../../semantics/api/rule-files';
import { namedRules } from '../../semantics/gradual-gv/reading/rule-sets';
import { ok } from '../support/helpers';

export const multiShot = builtInFile('multi-shot')!;

const paper = new Map(namedRules().rules.map((rule) => [rule.name, rule]));

/** The names of the rules that the variant adds or replaces. */
export const ownRules = multiShot.rules
  .filter((rule) => JSON.stringify(rule) !== JSON.stringify(paper.get(rule.name)))
  .map(({ name }) => name);

/** Every way in which a program ends, with its values and blame labels; undefined if it has too many states. */
export function endings(text: string, lang: Lang, rules: 'repaired' | 'multi-shot') {
  const { complete, outcomes } = ok(explore(text, { lang, rules, maxStates: 10_000 }));
  const shown = outcomes.map(({ kind, values, blames }) =>
    JSON.stringify([kind, values.toSorted(), blames.map((pair) => pair.toSorted()).toSorted()]),
  );
  return complete ? new Set(shown) : undefined;
}
