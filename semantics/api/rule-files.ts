// Loads rule files, which may extend those that come with ggv.
import { ruleFiles } from '../../rules/files';
import { memoize } from '../core/memoize';
import { validate } from '../engine/engine';
import { gradualBuiltIns } from '../gradual-gv/reading/rule-sets';
import { type Source, sourceOf } from '../language/input/source';
import { Loader, type ReadExtended } from '../language/loader';
import type { RuleSet } from '../language/rule-set';

export const RULE_SETS = [...gradualBuiltIns.names, ...ruleFiles.keys()];

export function builtInSource(name: string): Source | undefined {
  const text = ruleFiles.get(name);
  return text === undefined ? gradualBuiltIns.source(name) : sourceOf(text, name);
}

const loader = new Loader(
  { ...gradualBuiltIns, names: RULE_SETS, source: builtInSource },
  validate,
);

/** Reads a rule file, as text or as JSON. */
export function ruleSetFrom(source: Source, read?: ReadExtended): RuleSet {
  return loader.load(source, read);
}

export function ruleSetFromJson(json: unknown, name: string): RuleSet {
  return loader.fromJson(json, name);
}

const loaded = new Map<string, RuleSet>();

/** One of the rule files that come with ggv. */
export function builtInFile(name: string): RuleSet | undefined {
  const source = builtInSource(name);
  return source && memoize(loaded, name, () => ruleSetFrom(source));
}
