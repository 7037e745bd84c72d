import { namedRules, type Lang, type RuleSet } from '../gradual-gv/reading/rule-set';
import { InputError } from '../kernel/errors';
import { inSource } from '../kernel/input/problem';
import type { Style } from '../render/style';
import { readSource } from './io';

export type Format = 'text' | 'json' | 'latex' | 'dot' | 'svg';

/** The flags of all commands, as commander hands them over. */
export interface Flags {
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
  readonly output: object | string | Lines;
  /** For standard error. */
  readonly aside?: string;
}

export interface Context {
  readonly flags: Flags;
  readonly format: Format;
  readonly style: Style;
}

export async function loadRules({ rules = 'repaired', without = [] }: Flags): Promise<RuleSet> {
  if (rules === 'printed' || rules === 'repaired') return namedRules(rules, without);
  if (without.length > 0)
    throw new InputError(
      'usage',
      '--without leaves a repair out of `repaired`, so it cannot go with a rule file',
    );
  if (!/[./\\]|^-$/.test(rules)) {
    const { existsSync } = await import('node:fs');
    if (!existsSync(rules))
      throw new InputError(
        'usage',
        `--rules takes \`repaired\`, \`printed\` or a JSON file, not \`${rules}\``,
      );
  }
  const source = readSource(rules);
  const [{ parseJson }, { ruleSetFromJson }] = await Promise.all([
    import('../kernel/input/json'),
    import('../gradual-gv/reading/rule-file'),
  ]);
  return inSource(source, () => ruleSetFromJson(parseJson(source.text), rules));
}
