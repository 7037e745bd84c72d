import type { Rule, Statement } from '../../rules/format';
import type { Grammar } from '../core/grammar';
import { memoize } from '../core/memoize';
import type { Span } from '../core/terms/term';
import type { Source } from './input/source';
import { Theory } from './theory';

/** What a rule set keeps of the rule files that it was read from. */
export interface FromText {
  readonly statements: readonly Statement[];
  /** The blocks that add to the grammar, as they were written. */
  readonly declarations: readonly string[];
  /** The rules that those blocks stand for, whether or not they are still in force. */
  readonly implied: readonly Rule[];
  /** The rules under all the text: built-in ones, or those of a JSON file. */
  readonly base: RuleSet | undefined;
  /** Where its rules, forms and judgments are written. */
  readonly places: ReadonlyMap<object, Span & { readonly source: Source }>;
  /** The files that went into it, each after those that it extends. */
  readonly sources: readonly Source[];
}

export interface RuleSetOptions {
  /** The name by which `extends` knows the grammar, or the one that the rule files add to. */
  readonly grammarName?: string;
  /** Each rule's `judgment` is known to be right. */
  readonly labelled?: boolean;
  readonly file?: FromText;
}

/** Named rules with their grammar: what `--rules` stands for. */
export class RuleSet {
  readonly grammarName: string | undefined;
  readonly labelled: boolean;
  readonly file: FromText | undefined;
  readonly statements: readonly Statement[];
  private readonly theories = new Map<string | undefined, Theory>();

  constructor(
    readonly name: string,
    readonly grammar: Grammar,
    readonly rules: readonly Rule[],
    { grammarName, labelled = false, file }: RuleSetOptions = {},
  ) {
    this.grammarName = grammarName;
    this.labelled = labelled;
    this.file = file;
    this.statements = file?.statements ?? [];
  }

  /** The rules in force for a dialect of the grammar; without one, all of them. */
  theory(dialect?: string): Theory {
    const isInForce = ({ dialects }: Rule): boolean =>
      !dialect || (dialects?.includes(dialect) ?? true);
    return memoize(
      this.theories,
      dialect,
      () => new Theory(this.grammar, this.rules.filter(isInForce), this.labelled),
    );
  }
}

/** A statement, with the rule set in whose grammar it is read. */
export interface Stated {
  readonly data: Statement;
  readonly home: RuleSet;
  /** It comes with the calculus, and is not the user's own. */
  readonly isPaper: boolean;
}

export function ownStatements(rules: RuleSet): Stated[] {
  return rules.statements.map((data) => ({ data, home: rules, isPaper: false }));
}
