// The programs on which `diff` compares rules of Gradual GV, in its four languages.
import { lazy } from '../core/memoize';
import type { Ending } from '../explore/endings';
import type { Machine } from '../explore/machine';
import type { ProgramLanguage, ProgramSupply, WrittenProgram } from '../explore/program-supply';
import type { RuleSet } from '../language/rule-set';
import { engineFor } from './engines';
import { damaged, smallerPrograms } from './generator/variations';
import { inputFor, inputOf, parseInput, withMain } from './hunt/inputs';
import { grammar } from './reading/grammar';
import { type Lang, langNamed, LANGS } from './reading/languages';
import { isInternal, mainOf } from './reading/program';

const INTERNAL = ['internalTyping', 'processTyping'];
const RUNNING = ['processStep', 'error', 'returns', 'waits', 'blames'];

/** By language: its typings, what else `check` asks, and what makes it an internal program. */
const JUDGMENTS: Record<Lang, [typings: string[], checks: string[], translations: string[]]> = {
  ggve: [['externalTyping'], ['program'], ['castInsertion', 'embed']],
  ggvi: [INTERNAL, [], []],
  uni: [[], ['embed', ...INTERNAL], ['embed']],
  gv: [INTERNAL, [], []],
};

/** In percent, of the programs. */
const [LOOPING, DAMAGED] = [8, 20];

function languageOf(name: Lang): ProgramLanguage {
  const [typings, checks, translations, running] = [...JUDGMENTS[name], RUNNING].map((names) =>
    names.map((each) => grammar.judgment(each)),
  );
  const sorts = isInternal(name) ? ['Expression', 'Process'] : ['Expression'];
  return {
    name,
    dialects: isInternal(name) ? [name, undefined] : [name],
    sorts: sorts.map((sort) => grammar.sort(sort)),
    typings: typings.map((judgment) => ({
      judgment,
      mode: judgment.mainMode,
      subject: judgment.form.slots[1],
    })),
    judgments: { check: [...typings, ...checks], explore: [...translations, ...running] },
  };
}

function endingText(machine: Machine, { kind, text, state }: Ending): string {
  if (kind === 'value') return `value ${machine.observed(state)}`;
  if (kind !== 'blame') return text;
  const { blames } = machine.outcomeOf(state, []);
  return blames
    .map((labels) => `blame ${labels.toSorted().join(' ')}`)
    .sort()
    .join(' and ');
}

export function gradualSupply(rules: RuleSet): ProgramSupply {
  const reader = lazy(() => engineFor(rules));
  return {
    languages: LANGS.map(languageOf),
    endingText,
    written(random) {
      const input = inputFor(rules, random, random.chance(LOOPING));
      const program = random.chance(DAMAGED) && parseInput(input, reader());
      return program && !program.hasDeclarations
        ? inputOf(withMain(program, damaged(mainOf(program).body, random)))
        : input;
    },
    *smaller({ lang, text }): Generator<WrittenProgram> {
      const program = parseInput({ lang: langNamed(lang), text }, reader());
      for (const each of program ? smallerPrograms(program) : []) yield inputOf(each);
    },
  };
}
