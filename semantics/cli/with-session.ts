import type { BaseSession } from '../api/base-session';
import { openSession } from '../api/open-session';
import { langOf } from '../gradual-gv/reading/languages';
import { Located, problemOf } from '../language/input/problem';
import { ASCII, PROSE } from '../language/notation/printer';
import { type Flags, loadRules } from './context';
import { readSource } from './io';

export { proposerFor } from '../gradual-gv/engines';

/** Reads a program and runs `work` on it; problems are placed in its file. */
export async function withSession<T>(
  file: string,
  flags: Flags,
  work: (session: BaseSession) => T | Promise<T>,
): Promise<T> {
  const rules = await loadRules(flags);
  const source = readSource(file);
  const typeface = flags.json || flags.format === 'json' ? undefined : flags.ascii ? ASCII : PROSE;
  try {
    return await work(
      openSession(source, flags.lang ?? langOf(file), rules, { plain: flags.plain, typeface }),
    );
  } catch (error) {
    throw new Located(problemOf(error, source));
  }
}
