import type { Lang } from '../gradual-gv/reading/languages';
import type { Source } from '../language/input/source';
import type { RuleSet } from '../language/rule-set';
import type { BaseSession, SessionOptions } from './base-session';
import { OwnSession } from './own-session';
import { Session } from './session';

/** Reads a program in the calculus of its rules. Only Gradual GV has several languages. */
export function openSession(
  source: Source,
  lang: Lang,
  rules: RuleSet,
  options: SessionOptions = {},
): BaseSession {
  return rules.isOwnCalculus
    ? new OwnSession(source, rules, options)
    : new Session(source, lang, rules, options);
}
