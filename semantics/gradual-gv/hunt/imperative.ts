// Whether a rule file is to be tested on Uni GV that uses its channels imperatively.
import { InputError, LimitError } from '../../core/errors';
import { memoize } from '../../core/memoize';
import { Exploration } from '../../explore/exploration';
import { IllTyped } from '../../language/input/problem';
import { sourceOf } from '../../language/input/source';
import type { RuleSet } from '../../language/rule-set';
import { configure } from '../configuration';
import { agreesWith, engineFor } from '../engines';
import { repertoireOf, rulesChangedIn } from '../generator/repertoire';
import { isFromPatch } from '../generator/types';
import { machineOf } from '../machine';
import { grammar } from '../reading/grammar';
import { readProgram } from '../reading/program';
import { namedRules } from '../reading/rule-sets';

const SAMPLE = 'let c,d = new in fork (let _ = select a c in close c); case d of {a: _. wait d}';

function agreesWithPaper(rules: RuleSet, judgment: string): boolean {
  return [namedRules(), namedRules('printed')].some((standard) =>
    agreesWith(standard, rules, 'uni', [grammar.judgment(judgment)]),
  );
}

/** Rules that embed forms of the file's own do not count. */
function embedsInItsOwnWay(rules: RuleSet): boolean {
  return rulesChangedIn(rules, 'embed').some(({ conclusion }) => !isFromPatch(conclusion[0]));
}

function runsSample(rules: RuleSet): boolean {
  try {
    const engine = engineFor(rules, 'uni');
    const configuration = configure(readProgram(sourceOf(SAMPLE), 'uni', engine), engine);
    const exploration = new Exploration(machineOf(configuration, rules), {
      maxStates: 1000,
      maxSteps: 200,
    });
    exploration.search.advance();
    return exploration.result().outcomes.some(({ kind }) => kind === 'value');
  } catch (error) {
    if ([InputError, IllTyped, LimitError].some((kind) => error instanceof kind)) return false;
    throw error;
  }
}

const known = new WeakMap<RuleSet, boolean>();

/**
 * True of a rule file that embeds Uni GV in its own way, or runs an imperative program to a value.
 * The second alone would miss the files in which a bug keeps that program from running.
 */
export function wantsImperative(rules: RuleSet): boolean {
  return memoize(
    known,
    rules,
    () =>
      rules.file !== undefined &&
      repertoireOf(rules).hasChannels &&
      (embedsInItsOwnWay(rules) || (!agreesWithPaper(rules, 'processStep') && runsSample(rules))),
  );
}
