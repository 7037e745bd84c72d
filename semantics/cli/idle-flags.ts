// Every command takes the shared flags, so that a script can pass the same ones to all.
import type { Command } from 'commander';
import { warn } from '../language/input/warnings';
import type { Flags, Format } from './context';

/** Says which of the flags given can have no effect. */
export function warnOfIdleFlags(command: string, flags: Flags, format: Format): void {
  const among = (...names: string[]): boolean => names.includes(command);
  const [here, isGraph] = [`in \`${command}\``, format === 'dot' || format === 'svg'];
  const isDrawn = isGraph || format === 'latex';
  const cases: [flag: string, given: unknown, matters: boolean, when: string][] = [
    ['--max-states', flags.maxStates, among('explore'), here],
    ['--max-steps', flags.maxSteps, among('run', 'explore'), here],
    ['--lang', flags.lang, !among('rules', 'conform', 'falsify', 'diff'), here],
    ['--standalone', flags.standalone, format === 'latex', 'without --format latex'],
    ['--trust-latex', flags.trustLatex, format === 'latex', 'without --format latex'],
    ['--brief', flags.brief, format !== 'certificate', 'with --format certificate'],
    ['--brief', flags.brief, !among('run') || flags.trace === true, 'without --trace'],
    ['--brief', flags.brief, !among('run', 'explore') || !isDrawn, `with --format ${format}`],
    ['--fold', flags.fold, isGraph, 'without --format dot or --format svg'],
    ['--without', flags.without, flags.rules !== 'printed', 'on the printed rules'],
  ];
  for (const [flag, given, matters, when] of cases)
    if (given !== undefined && !matters) warn(`${flag} has no effect ${when}`);
}

/** The last value of a flag counts, but for `--without`, whose values add up. */
export function warnOfRepeatedFlags(command: Command): void {
  for (const option of command.options) {
    if (!option.required || option.long === '--without') continue;
    let earlier: string | undefined;
    command.on(`option:${option.name()}`, (value: string) => {
      if (earlier !== undefined && earlier !== value)
        warn(`${option.long} ${earlier} has no effect before ${option.long} ${value}`);
      earlier = value;
    });
  }
}
