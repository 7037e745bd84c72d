import { existsSync, statSync } from 'node:fs';
import path from 'node:path';
import { checkOptionsApply } from '../api/calculus-options';
import { InputError } from '../core/errors';
import type { QuestionOptions } from '../explore/questions/question';
import type { Lang } from '../gradual-gv/reading/languages';
import { namedRules } from '../gradual-gv/reading/rule-sets';
import type { Source } from '../language/input/source';
import { suggestion } from '../language/input/suggestion';
import type { RuleSet } from '../language/rule-set';
import type { Style } from '../render/style';
import { readSource } from './io';

export type Format = 'text' | 'json' | 'latex' | 'dot' | 'svg' | 'certificate';

/** The flags of all commands, as commander hands them over. */
export interface Flags extends QuestionOptions {
  json?: boolean;
  plain?: boolean;
  ascii?: boolean;
  rules?: string;
  without?: string[];
  lang?: Lang;
  format?: Format;
  standalone?: boolean;
  output?: string;
  maxStates?: number;
  maxSteps?: number;
  seed?: number;
  schedule?: string;
  seconds?: number;
  inputs?: number;
  trace?: boolean;
  brief?: boolean;
  only?: string;
  reduce?: boolean;
  fold?: boolean;
  show?: 'terms' | 'numbers';
  figure?: number;
  program?: string;
  list?: boolean;
  statements?: boolean;
  grammar?: boolean;
  check?: boolean;
  trustLatex?: boolean;
  asPrinted?: boolean;
}

export const STATUS = { yes: 0, no: 1, input: 2, limit: 3 } as const;

/** Text that is made as it is written, so that it need not fit in memory. */
export class Lines {
  constructor(readonly lines: Iterable<string>) {}
}

/** The same for a list in a JSON object. */
export class Items {
  constructor(readonly items: Iterable<unknown>) {}
}

/** What a command has to say: a value for JSON, or text. */
export interface Reply {
  readonly status: number;
  /** With none, not even a file is written. */
  readonly output: object | string | Lines | undefined;
  /** For standard error. */
  readonly aside?: string;
}

export interface Context {
  readonly flags: Flags;
  readonly format: Format;
  readonly style: Style;
}

/** `extends` names a file from where the file that says so is. */
export function readExtended(name: string, from: string): Source | undefined {
  const beside = path.isAbsolute(name) ? name : path.join(path.dirname(from), name);
  const found = [beside, `${beside}.rules`].find((file) => existsSync(file));
  return found === undefined ? undefined : readSource(found);
}

const FROM_DISK = { root: readSource, extended: readExtended };

/** `taker` is what the user gave the name to. */
export async function loadRules(
  flags: Flags,
  read = FROM_DISK,
  taker = '--rules',
): Promise<RuleSet> {
  const rules = await rulesNamed(flags, read, taker);
  checkOptionsApply(rules, flags, (option) => `--${option}`);
  return rules;
}

async function rulesNamed(
  { rules = 'repaired', without = [] }: Flags,
  read: typeof FROM_DISK,
  taker: string,
): Promise<RuleSet> {
  if (rules === 'printed' || rules === 'repaired') return namedRules(rules, without);
  if (without.length > 0)
    throw new InputError(
      'usage',
      '--without leaves a repair out of `repaired`, so it cannot go with a rule file; there, write `extends repaired without NAME`',
    );
  const { builtInFile, RULE_SETS, ruleSetFrom } = await import('../api/rule-files');
  // A file of the user's goes first, since it may be older than the built-in name.
  const isFile =
    /[./\\]|^-$/.test(rules) || statSync(rules, { throwIfNoEntry: false })?.isDirectory() === false;
  const found = isFile ? ruleSetFrom(read.root(rules), read.extended) : builtInFile(rules);
  if (found) return found;
  throw new InputError(
    'usage',
    `${taker} takes ${RULE_SETS.map((name) => `\`${name}\``).join(', ')} or a file, not \`${rules}\`${suggestion(rules, RULE_SETS)}`,
  );
}
