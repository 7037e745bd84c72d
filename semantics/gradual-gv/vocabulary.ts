// How a condition is written in Gradual GV: in the internal language, with the program's type
// aliases, and with its top-level names in every environment.
import { InputError, hasCode } from '../core/errors';
import { lazy } from '../core/memoize';
import { extendMap, mapEntries } from '../core/terms/collections';
import { type Term, withArgs } from '../core/terms/term';
import type { Vocabulary } from '../explore/questions/vocabulary';
import { IllTyped } from '../language/input/problem';
import type { Configuration } from './configuration';
import { grammar } from './reading/grammar';
import { dialectOf } from './reading/languages';
import { completeJudgment } from './reading/notation';
import { TypeNames } from './reading/type-names';
import { EMPTY_ENVIRONMENT, topLevelTypes } from './typing';

/** A definition that has no signature has the type that is inferred, if the program has a typing. */
function environmentOf({ program, engine }: Configuration): Term {
  const named = program.hasDeclarations ? program.definitions : [];
  const stated = named.reduce(
    (map, { name, signature }) => (signature && extendMap(map, name, signature)) ?? map,
    EMPTY_ENVIRONMENT,
  );
  try {
    return named.length > 0 ? topLevelTypes(program, engine) : stated;
  } catch (error) {
    if (error instanceof IllTyped || error instanceof InputError || hasCode(error, 'not-known'))
      return stated;
    throw error;
  }
}

export function vocabularyOf(configuration: Configuration): Vocabulary {
  const { engine, program } = configuration;
  const aliases = [...(program.aliases?.types ?? [])];
  const nowhere = { start: 0, end: 0 };
  const typeNames = new TypeNames(
    engine,
    new Map(aliases.map(([name, type]) => [name, { type, span: nowhere }])),
  );
  const environment = lazy(() => environmentOf(configuration));
  const widened = (arg: Term): Term =>
    arg.op === EMPTY_ENVIRONMENT.op
      ? mapEntries(environment()).reduce(
          (map, { name, value }) => extendMap(map, name, value) ?? map,
          arg,
        )
      : arg;
  const topLevel = grammar.sort('TopLevel').op;
  return {
    grammar: engine.grammar,
    stateSort: grammar.sort('Process'),
    components: [],
    options: { dialect: dialectOf('ggvi'), placeholders: aliases.length > 0 },
    judgments: [
      ...new Set([grammar.judgment('internalTyping'), ...engine.grammar.judgments.values()]),
    ],
    completePattern: (pattern) => typeNames.expand(pattern),
    completeGoal(goal): Term {
      const complete = completeJudgment(
        goal,
        engine,
        (name) => (engine.isDeclared(name) ? topLevel : undefined),
        typeNames,
      );
      return withArgs(complete, complete.args.map(widened));
    },
  };
}
