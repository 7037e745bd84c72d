import { calculusOf } from '../api/calculi';
import { Session } from '../api/session';
import { langOf } from '../gradual-gv/reading/languages';
import { Located, problemOf } from '../language/input/problem';
import { ASCII, PROSE } from '../language/notation/printer';
import type { RuleSet } from '../language/rule-set';
import { type Flags, loadRules } from './context';
import { readSource } from './io';

/**
 * Reads a program and runs `work` on it; problems are placed in its file. A caller that has `loaded`
 * the rules must pass them, since each loading of a rule file makes constructors of its own.
 */
export async function withSession<T>(
  file: string,
  flags: Flags,
  work: (session: Session) => T | Promise<T>,
  loaded?: RuleSet,
): Promise<T> {
  const rules = loaded ?? (await loadRules(flags));
  const source = readSource(file);
  const typeface = flags.json || flags.format === 'json' ? undefined : flags.ascii ? ASCII : PROSE;
  try {
    const calculus = calculusOf(rules, flags.lang ?? langOf(file));
    return await work(new Session(calculus, source, { plain: flags.plain, typeface }).opened());
  } catch (error) {
    throw new Located(problemOf(error, source));
  }
}
