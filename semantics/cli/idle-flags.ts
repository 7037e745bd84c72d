// Every command takes the shared flags, so that a script can pass the same ones to all.
import { warn } from '../kernel/input/warnings';
import type { Flags, Format } from './context';

/** Says which of the flags given can have no effect. */
export function warnOfIdleFlags(command: string, flags: Flags, format: Format): void {
  const among = (...names: string[]): boolean => names.includes(command);
  const [here, isGraph] = [`in \`${command}\``, format === 'dot' || format === 'svg'];
  const cases: [flag: string, given: unknown, matters: boolean, when: string][] = [
    ['--max-states', flags.maxStates, among('explore'), here],
    ['--max-steps', flags.maxSteps, among('run', 'explore'), here],
    ['--lang', flags.lang, !among('rules', 'conform', 'falsify'), here],
    ['--standalone', flags.standalone, format === 'latex', 'without --format latex'],
    ['--fold', flags.fold, isGraph, 'without --format dot or --format svg'],
    ['--without', flags.without, flags.rules !== 'printed', 'on the printed rules'],
  ];
  for (const [flag, given, matters, when] of cases)
    if (given !== undefined && !matters) warn(`${flag} has no effect ${when}`);
}
