import { printed } from '../../../rules';
import { ruleFiles, statementsText } from '../../../rules/files';
import type { Rule } from '../../../rules/format';
import { InputError } from '../../core/errors';
import { memoize } from '../../core/memoize';
import { RuleError } from '../../core/rules/rule';
import { parseJson } from '../../language/input/json';
import { inSource, Located } from '../../language/input/problem';
import { decodeRules } from '../../language/input/rule-objects';
import { type Source, sourceOf } from '../../language/input/source';
import { suggestion } from '../../language/input/suggestion';
import { textIn } from '../../language/rule-text/blocks';
import { type BaseRuleSet, loadRuleText } from '../../language/rule-text/load';
import type { Piece } from '../../language/rule-text/pieces';
import { grammar } from './grammar';
import { namedRules, RuleSet } from './rule-set';

/** Gives the file that `extends` names in the file `from`, or nothing if there is none. */
export type ReadExtended = (name: string, from: string) => Source | undefined;

/** The name by which `extends` knows the paper's statements. */
export const STATEMENTS = 'statements';

export const RULE_SETS = ['repaired', 'printed', ...ruleFiles.keys()];

/** A file written before `avoidsCapture` existed means it for the axiom that the paper prints without a side condition. */
function withConvention(rule: Rule): Rule {
  const text = (each: Rule): string =>
    [...each.premises, each.conclusion].map((line) => grammar.ascii(line)).join('\n');
  const isPrinted = printed.some((other) => other.avoidsCapture && text(other) === text(rule));
  return isPrinted ? { avoidsCapture: true, ...rule } : rule;
}

export function ruleSetFromJson(json: unknown, name: string): RuleSet {
  const rules = decodeRules(json).map(withConvention);
  const stray = rules.find(({ dialects }) =>
    dialects?.some((dialect) => !grammar.dialects.includes(dialect)),
  );
  if (stray)
    throw new RuleError(stray.name, `its dialects must be among ${grammar.dialects.join(', ')}`);
  return new RuleSet(name, rules).validated();
}

function isJson({ name, text }: Source): boolean {
  return /\.json$/i.test(name) || /^\s*[[{]/.test(text);
}

export function builtInSource(name: string): Source | undefined {
  const text = name === STATEMENTS ? statementsText : ruleFiles.get(name);
  return text === undefined ? undefined : sourceOf(text, name);
}

function extended(target: Piece, read: ReadExtended | undefined): Source | BaseRuleSet {
  const name = textIn(target);
  const [first, keyword, ...repairs] = target.words.map(({ text }) => text);
  if (name === 'grammar') return { name, grammar, rules: [] };
  try {
    if (name === 'printed' || name === 'repaired') return namedRules(name);
    if (first === 'repaired' && keyword === 'without') return namedRules(first, repairs);
    const source = builtInSource(name) ?? read?.(name, target.source.name);
    if (source) return isJson(source) ? ruleSetFrom(source) : source;
  } catch (error) {
    if (error instanceof InputError) throw target.error(error.message, error.code);
    if (!(error instanceof Located) || error.problem.code !== 'file') throw error;
    throw target.error(`cannot read \`${name}\`: ${error.message}`, 'file');
  }
  throw target.error(
    `there is no file or rule set \`${name}\`${suggestion(name, RULE_SETS) || `; the built-in ones are ${RULE_SETS.join(', ')}`}`,
    'file',
  );
}

/** Reads a rule file, as text or as JSON. */
export function ruleSetFrom(source: Source, read?: ReadExtended): RuleSet {
  if (isJson(source))
    return inSource(source, () => ruleSetFromJson(parseJson(source.text), source.name));
  const file = loadRuleText(source, (target) => extended(target, read));
  return new RuleSet(
    source.name,
    file.rules,
    !(file.base instanceof RuleSet) || file.base.labelled,
    file,
  );
}

const loaded = new Map<string, RuleSet>();

/** One of the rule files that come with ggv. */
export function builtInFile(name: string): RuleSet | undefined {
  const source = builtInSource(name);
  return source && memoize(loaded, name, () => ruleSetFrom(source));
}
