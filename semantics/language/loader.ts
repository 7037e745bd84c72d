// From the text of a rule file, or its JSON, to a rule set.
import type { Rule } from '../../rules/format';
import { InputError } from '../core/errors';
import { RuleError } from '../core/rules/rule';
import { parseJson } from './input/json';
import { inSource, Located } from './input/problem';
import { decodeRules } from './input/rule-objects';
import type { Source } from './input/source';
import { suggestion } from './input/suggestion';
import type { RuleSet } from './rule-set';
import { textIn } from './rule-text/attributes';
import { loadRuleText, type Validate } from './rule-text/load';
import type { Piece } from './rule-text/pieces';
import { readAsTwin, type Twins, warnOfAmbiguities } from './rules/ambiguities';

/** Gives the file that `extends` names in the file `from`, or nothing if there is none. */
export type ReadExtended = (name: string, from: string) => Source | undefined;

/** What comes with ggv, as the loader meets it. */
export interface BuiltIns {
  /** The names to suggest for one that is unknown. */
  readonly names: readonly string[];
  /** The rule set that is not text and that the words after `extends` name, if they name one. */
  ruleSet(words: readonly string[]): RuleSet | undefined;
  source(name: string): Source | undefined;
  /** The built-in rule with just this text, if there is one that says how it treats its bound names. */
  readonly twinOf: Twins;
  /** JSON has rules and no grammar, so this supplies one. */
  withGrammar(name: string, rules: readonly Rule[]): RuleSet;
}

function isJson({ name, text }: Source): boolean {
  return /\.json$/i.test(name) || /^\s*[[{]/.test(text);
}

export class Loader {
  constructor(
    private readonly builtIns: BuiltIns,
    private readonly validate: Validate,
  ) {}

  /** Reads a rule file, as text or as JSON. */
  load(source: Source, read?: ReadExtended): RuleSet {
    return isJson(source)
      ? inSource(source, () => this.fromJson(parseJson(source.text), source.name))
      : loadRuleText(
          source,
          (target) => this.extended(target, read),
          this.validate,
          this.builtIns.twinOf,
        );
  }

  fromJson(json: unknown, name: string): RuleSet {
    const ruleSet = this.builtIns.withGrammar(
      name,
      decodeRules(json).map((rule) => readAsTwin(rule, this.builtIns.twinOf)),
    );
    const known = ruleSet.grammar.dialects;
    const stray = ruleSet.rules.find(({ dialects }) =>
      dialects?.some((dialect) => !known.includes(dialect)),
    );
    if (stray) throw new RuleError(stray.name, `its dialects must be among ${known.join(', ')}`);
    this.validate(ruleSet.theory());
    warnOfAmbiguities(ruleSet.grammar, ruleSet.rules);
    return ruleSet;
  }

  private extended(target: Piece, read: ReadExtended | undefined): Source | RuleSet {
    const { builtIns } = this;
    const name = textIn(target);
    const words = target.words.map(({ text }) => text);
    try {
      const base = builtIns.ruleSet([name]) ?? builtIns.ruleSet(words);
      if (base) return base;
      const source = builtIns.source(name) ?? read?.(name, target.source.name);
      if (source) return isJson(source) ? this.load(source) : source;
    } catch (error) {
      if (error instanceof InputError) throw target.error(error.message, error.code);
      if (!(error instanceof Located) || error.problem.code !== 'file') throw error;
      throw target.error(`cannot read \`${name}\`: ${error.message}`, 'file');
    }
    throw target.error(
      `there is no file or rule set \`${name}\`${suggestion(name, builtIns.names) || `; the built-in ones are ${builtIns.names.join(', ')}`}`,
      'file',
    );
  }
}
