import { printed, repaired } from '../../../rules';
import type { Rule, Statement } from '../../../rules/format';
import { repairs } from '../../../rules/repairs';
import { InputError } from '../../core/errors';
import type { Grammar } from '../../core/grammar';
import { Engine } from '../../engine/engine';
import { suggestion } from '../../language/input/suggestion';
import type { Loaded } from '../../language/rule-text/load';
import { Theory } from '../../language/theory';
import { grammar } from './grammar';
import { dialectOf, type Lang } from './languages';

/** Rules with their grammar, which is that of Gradual GV unless a rule file says otherwise. */
export class RuleSet {
  readonly grammar: Grammar;
  readonly statements: readonly Statement[];
  /** It owes nothing to Gradual GV. */
  readonly isOwnCalculus: boolean;
  private readonly theories = new Map<string, Theory>();

  /** `labelled` says that each rule's `judgment` is known to be right. */
  constructor(
    readonly name: string,
    readonly rules: readonly Rule[],
    readonly labelled = false,
    readonly file?: Loaded,
  ) {
    this.grammar = file?.grammar ?? grammar;
    this.statements = file?.statements ?? [];
    this.isOwnCalculus = file !== undefined && file.base === undefined;
  }

  /** Refuses an option that only Gradual GV gives a meaning to. */
  refuseInOwnCalculus(option: string, value: unknown, lack: string): void {
    if (this.isOwnCalculus && value !== undefined)
      throw new InputError(
        'usage',
        `${option} is for Gradual GV; the calculus \`${this.name}\` has ${lack}`,
      );
  }

  /** The rules in force for a language; without one, all of them. */
  theory(lang?: Lang): Theory {
    const dialect = lang === undefined || this.isOwnCalculus ? '' : dialectOf(lang);
    let theory = this.theories.get(dialect);
    if (theory === undefined) {
      theory = new Theory(
        this.grammar,
        this.rules.filter((rule) => !dialect || (rule.dialects?.includes(dialect) ?? true)),
        this.labelled,
      );
      this.theories.set(dialect, theory);
    }
    return theory;
  }

  /** Throws an error that names the first rule that cannot be read or run. */
  validated(): this {
    new Engine(this.theory()).validate();
    return this;
  }
}

const builtIn = new Map<string, RuleSet>();

/** `printed`, or `repaired` less some of its repairs. */
export function namedRules(
  name: 'printed' | 'repaired' = 'repaired',
  without: readonly string[] = [],
): RuleSet {
  const known = repairs.map((repair) => repair.name);
  const unknown = without.find((repair) => !known.includes(repair));
  if (unknown !== undefined)
    throw new InputError(
      'usage',
      `there is no repair \`${unknown}\`${suggestion(unknown, known) || `; the repairs are ${known.join(', ')}`}`,
    );
  const title =
    name === 'printed' || without.length === 0 ? name : `repaired without ${without.join(', ')}`;
  const rules =
    builtIn.get(title) ??
    new RuleSet(title, name === 'printed' ? printed : repaired(without), true);
  builtIn.set(title, rules);
  return rules;
}

export function isBuiltIn(rules: RuleSet): boolean {
  return builtIn.get(rules.name) === rules;
}

export function asciiRule(rule: Rule, spelling = grammar): Rule {
  return {
    ...rule,
    premises: rule.premises.map((premise) => spelling.ascii(premise)),
    conclusion: spelling.ascii(rule.conclusion),
  };
}
