// A term of Gradual GV as a program, for the statements about runs. It has the definitions of the program that it came from.
import { InputError } from '../../core/errors';
import { lazy } from '../../core/memoize';
import { equal } from '../../core/terms/equality';
import { mapTerm } from '../../core/terms/rewrite';
import { restoreNames } from '../../core/terms/substitution';
import { leaf, type Term } from '../../core/terms/term';
import type { Engine } from '../../engine/engine';
import type { Machine } from '../../explore/machine';
import type { StateSorts } from '../../falsify/runs/operands';
import type { Runnable } from '../../falsify/runs/runs';
import { IllTyped } from '../../language/input/problem';
import { sourceOf } from '../../language/input/source';
import type { RuleSet } from '../../language/rule-set';
import { type Configuration, configure } from '../configuration';
import { engineFor } from '../engines';
import { machineOf } from '../machine';
import { isBlameLabel } from '../reading/labels';
import type { Lang } from '../reading/languages';
import { type ProgramSyntax, readProgram } from '../reading/program';
import { vocabularyOf } from '../vocabulary';
import { inputOf, type ProgramText, withMain } from './inputs';

/** A program as it was written, and as it runs. */
export interface Origin {
  readonly program: ProgramSyntax;
  readonly configuration: Configuration;
}

export function unlessRefused<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch (error) {
    if (error instanceof IllTyped || error instanceof InputError) return undefined;
    throw error;
  }
}

function withoutLabels(root: Term): Term {
  return mapTerm(root, (term) => (isBlameLabel(term) ? leaf(term.op, 'p') : term));
}

/** As `run` would have it. */
function machineFor({ text, lang }: ProgramText, rules: RuleSet): Machine {
  const engine = engineFor(rules, lang);
  return machineOf(configure(readProgram(sourceOf(text), lang, engine), engine), rules);
}

function langFor(dialect: string | undefined): Lang {
  return dialect === 'ggve' || dialect === 'uni' ? dialect : 'ggvi';
}

/** Only the internal language has processes. */
export function stateSortsIn({ grammar }: RuleSet, dialect: string | undefined): StateSorts {
  const [expression, process] = ['Expression', 'Process'].map((name) => [grammar.sort(name)]);
  return {
    starts: langFor(dialect) === 'ggvi' ? [process, expression] : [expression],
    states: [process],
  };
}

/** An expression of the external language or of Uni GV gets its casts first. */
export function runnableAt(
  [start]: readonly Term[],
  dialect: string | undefined,
  { rules, engine }: { rules: RuleSet; engine: Engine },
  origin?: Origin,
): Runnable | undefined {
  const lang = langFor(dialect);
  const base = [origin?.program, origin?.configuration.program].find((each) => each?.lang === lang);
  const program = withMain(base ?? readProgram(sourceOf('()'), lang, engine), start);
  const tables = new Map(engine.prover.options.tables);
  const configuration =
    start === origin?.configuration.initial
      ? origin.configuration
      : unlessRefused(() => configure(program, engine));
  // The definitions are the same, and the caller goes on with its own.
  engine.declare(tables);
  if (configuration === undefined) return undefined;
  const written = (): ProgramText[] => {
    const isOrigin =
      origin &&
      equal(withoutLabels(origin.configuration.initial), withoutLabels(configuration.initial));
    return [...(isOrigin ? [origin.program] : []), withMain(program, restoreNames(start))].map(
      inputOf,
    );
  };
  return {
    machine: lazy(() => machineOf(configuration, rules)),
    vocabulary: () => vocabularyOf(configuration),
    written: () => written().map((text) => ({ ...text, machine: () => machineFor(text, rules) })),
  };
}
