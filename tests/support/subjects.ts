// Tests a statement of Gradual GV on one program, as a hunt would.
import type { Lang } from '../../semantics';
import { ruleSetFrom } from '../../semantics/api/rule-files';
import { memoize } from '../../semantics/core/memoize';
import { Suite } from '../../semantics/falsify/suite';
import { Facts } from '../../semantics/gradual-gv/hunt/facts';
import { gradualInputs } from '../../semantics/gradual-gv/hunt/generator';
import { parseInput } from '../../semantics/gradual-gv/hunt/inputs';
import { Subject } from '../../semantics/gradual-gv/hunt/subject';
import { GradualSuite } from '../../semantics/gradual-gv/hunt/suite';
import { sourceOf } from '../../semantics/language/input/source';

const known = new Map<string, Facts>();

/** `rules` is what follows `extends`. Nothing is sampled. */
export function subjectOf(text: string, rules: string, lang: Lang = 'ggve') {
  const facts = memoize(
    known,
    rules,
    () => new Facts(ruleSetFrom(sourceOf(`extends ${rules}`)), new Set()),
  );
  const subject = new Subject(parseInput({ lang, text }, facts.engine)!, facts);
  subject.sample = (items) => items;
  return subject;
}

export function verdictsOn(name: string, ...program: Parameters<typeof subjectOf>) {
  const subject = subjectOf(...program);
  const { rules } = subject.facts;
  const suite = new GradualSuite(
    rules,
    new Suite(gradualInputs(rules), { name, asPrinted: false }),
  );
  return suite.ofPrograms[0].test(subject, subject.facts, false);
}
