import { ruleSetFrom } from '../api/rule-files';
import { present } from '../core/errors';
import { namedRules } from '../gradual-gv/reading/rule-sets';
import { type Source, sourceOf } from '../language/input/source';
import type { RuleSet } from '../language/rule-set';
import type { Rules } from './protocol';

const UNCHANGED = /^extends (repaired|printed)(?: without ([\w, -]+))?$/;

/** Loads the chosen file. `extends` finds the built-in rule sets, and the other files of the page. */
export function loadChosen({ chosen, files }: Rules): RuleSet {
  const source = (name: string): Source | undefined => {
    const file = files.find((each) => each.name === name);
    return file && sourceOf(file.text, name);
  };
  const root = present(source(chosen));
  const [, name, without] = UNCHANGED.exec(root.text.replace(/^-- .*/gm, '').trim()) ?? [];
  // A patch that changes nothing need not be validated.
  if (name === 'repaired' || (name === 'printed' && !without))
    return namedRules(name, without ? without.split(/[, ]+/) : []);
  return ruleSetFrom(root, (target, from) => {
    const known = files
      .find((each) => each.name === from)
      ?.links?.find(([written]) => written === target);
    return source(known?.[1] ?? target) ?? source(`${target}.rules`);
  });
}
