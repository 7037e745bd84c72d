import { calculusOf } from '../api/calculi';
import { Session } from '../session';
import type { Calculus } from '../calculus';
import { langOf } from '../gradual-gv/reading/languages';
import { Located, problemOf } from '../language/input/problem';
import type { Source } from '../language/input/source';
import { ASCII, PROSE, type Typeface } from '../language/notation/printer';
import type { RuleSet } from '../language/rule-set';
import { fill } from '../render/style';
import { type Flags, loadRules } from './context';
import { outputsAreOne, readSource } from './io';
import { announce } from './watch';

export function sessionFor(
  calculus: Calculus,
  source: Source,
  { plain, format }: Flags,
  typeface?: Typeface,
): Session {
  const session = new Session(calculus, source, { plain, typeface });
  // A result repeats its notes, and one that is no text or JSON does so on standard error.
  const isRepeated = (): boolean =>
    (format !== undefined && format !== 'text' && format !== 'json') || outputsAreOne();
  session.engine.onNote = (note): void =>
    announce(`${fill(`note: ${note}`, '  ')}\n`, isRepeated());
  return session;
}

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
    return await work(sessionFor(calculus, source, flags, typeface).opened());
  } catch (error) {
    throw new Located(problemOf(error, source));
  }
}
