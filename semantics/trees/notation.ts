// How a calculus reads judgments and trees.
import { InputError } from '../core/errors';
import type { Grammar, JudgmentInfo } from '../core/grammar';
import type { Tables } from '../core/rules/conditions';
import { type Term, textOf } from '../core/terms/term';
import { withCycles } from '../engine/definitions';
import { Engine } from '../engine/engine';
import { checkSubsets } from '../engine/subsets';
import { readJudgment } from '../language/notation/read';
import { Scanner } from '../language/notation/scanner';
import { type NameSorts, resolveNames } from '../language/notation/scope';
import type { Theory } from '../language/theory';
import type { TreeReader } from './checker/conclusions';

export interface TreeContext {
  /** The declarations of the program that the trees are about, if that is known. */
  readonly tables?: Tables;
  readonly brief?: boolean;
}

export interface Notation {
  /** The rules in force. */
  readonly theory: Theory;
  /** Reads a judgment in which `_` stands for an output. */
  readGoal(text: string, engine: Engine): Term;
  /** For a tree that has no declarations in front. */
  treeReader(engine: Engine): TreeReader;
  /** For a tree that may have some. `given` is the environment that they stand for. */
  readDeclarations(
    text: string,
    engine: Engine,
    context: TreeContext,
  ): { reader: TreeReader; given?: Term };
}

/** Reads `text` as the first of the judgments that fits, trying `preferred` before the others. */
export function readAnyJudgment(
  grammar: Grammar,
  text: string,
  { preferred, dialect }: { preferred?: JudgmentInfo; dialect?: string } = {},
): Term {
  if (text.trim() === '')
    throw new InputError('syntax', 'there is no judgment here', { start: 0, end: 0 });
  const candidates = new Set([...(preferred ? [preferred] : []), ...grammar.judgments.values()]);
  return readJudgment(grammar, text, [...candidates], { unknowns: true, dialect });
}

export function withTiedCycles(theory: Theory, term: Term): Term {
  const unbound = ({ args, span }: Term): never => {
    throw new InputError('name', `nothing binds \`${textOf(args[0])}\``, span);
  };
  return theory.grammar.recursion ? withCycles(new Engine(theory).prover, term, unbound) : term;
}

/** Finishes a term that has been read: it ties the cycles that it writes, and gives each name its sort. */
export function completeTerm(theory: Theory, term: Term, known?: NameSorts): Term {
  return resolveNames(theory.grammar, withTiedCycles(theory, term), known);
}

/** The notation of a calculus that has its grammar and nothing more. */
export function grammarNotation(theory: Theory): Notation {
  const reader: TreeReader = {
    theory,
    complete: (statement, known) => completeTerm(theory, statement, known),
  };
  return {
    theory,
    readGoal: (text, { prover }) =>
      checkSubsets(prover, completeTerm(theory, readAnyJudgment(theory.grammar, text))),
    treeReader: () => reader,
    readDeclarations(text) {
      const stray = new Scanner(text, true).skip(0);
      if (stray < text.length)
        throw new InputError('tree', 'expected a line of the form `[Rule] conclusion`', {
          start: stray,
          end: stray + 1,
        });
      return { reader };
    },
  };
}
