import { mentions } from '../core/terms/collections';
import { node, type Term } from '../core/terms/term';
import type { Engine } from '../engine/engine';
import type { Typeface } from '../language/notation/printer';
import { grammar } from './reading/grammar';
import { castsByLabel } from './reading/labels';
import { isProcess, mainOf, type ProgramSyntax, tablesOf } from './reading/program';
import { SourceNames } from './source-names';
import { elaborateProgram } from './typing';

/** A program that is ready to run. */
export interface Configuration {
  /** Its definitions are declared to this engine. */
  readonly engine: Engine;
  /** The internal program. */
  readonly program: ProgramSyntax;
  readonly initial: Term;
  /** Whether a name is free in the program, and so must keep its spelling. */
  readonly isConstant: (name: string) => boolean;
  readonly casts: () => Map<string, Term[]>;
  readonly names: SourceNames;
  /** Set where an outcome is only to be read: its terms then use `names`, and need not read back. */
  readonly typeface?: Typeface;
}

export function asProcess(term: Term): Term {
  return isProcess(term) ? term : node(grammar.op('thread'), [term], term.span);
}

export function configure(
  written: ProgramSyntax,
  engine: Engine,
  typeface?: Typeface,
): Configuration {
  mainOf(written);
  const program = elaborateProgram(written, engine);
  const bodies = program.definitions.map(({ body }) => body);
  let casts: Map<string, Term[]> | undefined;
  engine.declare(tablesOf(program));
  return {
    engine,
    program,
    initial: asProcess(mainOf(program).body),
    isConstant: (name) => engine.isDeclared(name) || bodies.some((body) => mentions(body, name)),
    names: new SourceNames(program),
    typeface,
    casts: () => (casts ??= castsByLabel(bodies)),
  };
}
