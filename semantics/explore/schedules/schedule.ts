// A schedule says which steps a run takes, as a word that can be stored and typed:
//
//     0k3f9x2a-s-a3b.c     the fingerprint of a program and its rules; a kind; and then the choices
//     0k3f9x2a-r-39-7      the first 39 steps of the run with the seed 7
//
// The two searches list the steps of a state in different orders, so the kind also says whose it is.
import { InputError } from '../../core/errors';
import { FastEngine } from '../../search/engine';
import type { Machine } from '../machine';
import type { Choice } from '../space';
import { choicesText, readChoices } from './choice-text';
import { fingerprintOf } from './fingerprint';

export type Course =
  { readonly choices: readonly Choice[] } | { readonly seed: number; readonly steps: number };

export type Schedule = Course & { readonly isPlain: boolean };

const [SOUP, TERM, PLAIN_TERM, SEED, PLAIN_SEED] = 'stprq';
const SCHEDULE = /^([0-9a-z]{4})([0-9a-z]{4})-([stprq])(?:-([\w.+-]+))?$/;

export function isPlain({ engine }: Machine): boolean {
  return !(engine instanceof FastEngine);
}

export function lengthOf(path: Course): number {
  return 'seed' in path ? path.steps : path.choices.length;
}

/** For a path of this machine's own search. */
export function scheduleText(machine: Machine, path: Course): string {
  const { program, rules } = fingerprintOf(machine);
  const words =
    'seed' in path
      ? [isPlain(machine) ? PLAIN_SEED : SEED, path.steps, path.seed]
      : [
          isPlain(machine) ? PLAIN_TERM : path.choices.at(0)?.parts.length ? SOUP : TERM,
          ...(path.choices.length > 0 ? [choicesText(path.choices)] : []),
        ];
  return [program + rules, ...words].join('-');
}

function pathIn(kind: string, body: string): Course | undefined {
  if (kind !== SEED && kind !== PLAIN_SEED) {
    const choices = readChoices(body, kind === SOUP);
    return choices && { choices };
  }
  const [steps, seed] = /^(\d+)-(.+)$/.exec(body)?.slice(1).map(Number) ?? [];
  return Number.isFinite(seed) ? { seed, steps } : undefined;
}

/** Throws unless it is a schedule of this program under these rules. */
export function readSchedule(text: string, machine: Machine): Schedule {
  const [, program, rules, kind, body = ''] = SCHEDULE.exec(text.trim()) ?? [];
  const path = kind ? pathIn(kind, body) : undefined;
  if (path === undefined)
    throw new InputError(
      'schedule',
      `\`${text.length > 60 ? `${text.slice(0, 60)}...` : text}\` is no schedule; \`explore\` and \`run --seed\` print them`,
    );
  const own = fingerprintOf(machine);
  // Other rules may elaborate the same source differently.
  const other = rules !== own.rules ? 'other rules' : program !== own.program && 'another program';
  if (other) throw new InputError('schedule', `this schedule was made for ${other}`);
  return { ...path, isPlain: kind === PLAIN_TERM || kind === PLAIN_SEED };
}
