// The rule sets under which the shortcuts are compared with the plain search.
import { calculusOf } from '../../semantics/api/calculi';
import { builtInFile, ruleSetFromJson } from '../../semantics/api/rule-files';
import { Session } from '../../semantics/session';
import { nodesOf } from '../../semantics/core/derivation';
import { InputError } from '../../semantics/core/errors';
import { Grammar } from '../../semantics/core/grammar';
import { node, withArg } from '../../semantics/core/terms/term';
import { Engine, validate } from '../../semantics/engine/engine';
import type { Random } from '../../semantics/explore/random';
import { engineFor } from '../../semantics/gradual-gv/engines';
import { make } from '../../semantics/gradual-gv/generator/types';
import { damaged } from '../../semantics/gradual-gv/generator/variations';
import { generateInput } from '../../semantics/gradual-gv/hunt/inputs';
import { dynamics } from '../../semantics/gradual-gv/outcome';
import type { GradualProgram } from '../../semantics/gradual-gv/program';
import { grammar } from '../../semantics/gradual-gv/reading/grammar';
import { completeJudgment } from '../../semantics/gradual-gv/reading/notation';
import { gradualRules, namedRules } from '../../semantics/gradual-gv/reading/rule-sets';
import { sourceOf } from '../../semantics/language/input/source';
import { resolveNames } from '../../semantics/language/notation/scope';
import type { RuleSet } from '../../semantics/language/rule-set';
import { Theory } from '../../semantics/language/theory';
import { FastEngine } from '../../semantics/search/engine';
import { mutantsOf } from '../mutants/mutate';
import {
  definition,
  edited,
  gvEdits,
  lambdaByValue,
  patched,
  piVariants,
  type Definition,
} from '../support/edits';
import { ARRANGEMENTS, type Contestant } from './compare';

/** The typings of a well-typed program's small parts, damaged or not, and a state that it reaches. */
function fromProgram(random: Random) {
  const { text, lang } = generateInput(random, random.pick(['ggve', 'ggvi'] as const));
  const session = new Session(calculusOf(namedRules(), lang), sourceOf(text));
  if ((session.program as GradualProgram).syntax.hasDeclarations) return { goals: [], states: [] };
  const typings = [...nodesOf(session.derive().trees[0])]
    .map(({ conclusion }) => conclusion)
    .filter(({ op, args }) => op.name.endsWith('Typing') && args[1].size > 2 && args[1].size < 16);
  const goals =
    typings.length === 0
      ? []
      : [random.pick(typings)].flatMap((typing) => {
          const [G, e, T] = typing.args;
          const insertion = node(grammar.judgment('castInsertion').op, [G, e, e, T]);
          return [
            typing,
            withArg(typing, 1, damaged(e, random)),
            ...(lang === 'ggve' ? [withArg(insertion, 2, make('unitValue'))] : []),
          ];
        });
  const { execution } = session.run({ seed: random.below(100) });
  return { goals, states: [execution.advance(random.below(25)).term] };
}

function gradualGV(name: string, rules: RuleSet, suspects?: string[]): Contestant {
  const reader = engineFor(namedRules(), 'ggvi', { plain: true });
  return {
    name,
    theory: rules.theory('ggvi'),
    system: dynamics,
    engine: (plain) => engineFor(rules, 'ggvi', { plain, arrangements: ARRANGEMENTS }),
    complete: (statement, known) => completeJudgment(statement, reader, known),
    suspects,
    extra: fromProgram,
  };
}

function custom(name: string, { language, rules }: Definition): Contestant {
  const theory = new Theory(new Grammar(language), rules);
  const options = { arrangements: ARRANGEMENTS };
  return {
    name,
    theory,
    system: { step: theory.grammar.judgment('step') },
    engine: (plain) => (plain ? new Engine(theory, options) : new FastEngine(theory, options)),
    complete: (statement, known) => resolveNames(theory.grammar, statement, known),
  };
}

const standardRules = new Set(edited());

export const fixedContestants: Record<string, () => Contestant[]> = {
  paper: () => [gradualGV('repaired', namedRules()), gradualGV('printed', namedRules('printed'))],
  edits: () =>
    Object.entries(gvEdits).map(([name, rules]) =>
      gradualGV(
        name,
        ruleSetFromJson(rules, name),
        rules.filter((each) => !standardRules.has(each)).map((each) => each.name),
      ),
    ),
  'multi-shot': () => {
    const rules = builtInFile('multi-shot')!;
    const own = rules.rules.filter((rule) => !namedRules().rules.includes(rule));
    return [
      gradualGV(
        'multi-shot',
        rules,
        own.map(({ name }) => name),
      ),
    ];
  },
  'pi-calculus': () =>
    Object.entries(piVariants).map(([name, definition]) => custom(`pi, ${name}`, definition)),
  'lambda calculus': () => [
    custom('lambda', definition('lambda')),
    custom('lambda, by value', lambdaByValue),
  ],
  'imperative language': () =>
    ['imperative', 'cells'].map((name) => custom(name, definition(name))),
};

/** Each mutant of the repaired rules; undefined for one that does not load. */
export function mutantContestants(): (() => Contestant | undefined)[] {
  const { rules } = namedRules();
  return rules.flatMap(mutantsOf).map(({ id, rule }) => () => {
    const mutated = gradualRules(id, patched(rules, rule), true);
    try {
      validate(mutated.theory());
      return gradualGV(id, mutated, [rule.name]);
    } catch (error) {
      if (error instanceof InputError) return undefined;
      throw error;
    }
  });
}
