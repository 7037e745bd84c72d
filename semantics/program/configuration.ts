import type { Engine } from '../engine/engine';
import type { Tables } from '../engine/rules/conditions';
import { mentions } from '../engine/terms/collections';
import { node, type Term } from '../engine/terms/term';
import { castsByLabel } from './labels';
import { isProcess, mainOf, type Program } from './program';
import { grammar } from './rule-set';
import { elaborateProgram } from './typing';

/** A program that is ready to run. */
export interface Configuration {
  /** Its definitions are declared to this engine. */
  readonly engine: Engine;
  /** The internal program. */
  readonly program: Program;
  readonly initial: Term;
  /** Whether a name is free in the program, and so must keep its spelling. */
  readonly isConstant: (name: string) => boolean;
  readonly casts: () => Map<string, Term[]>;
}

export function asProcess(term: Term): Term {
  return isProcess(term) ? term : node(grammar.op('thread'), [term], term.span);
}

/** What the rules find when they look up a top-level name of an internal program. */
export function tablesOf({ definitions, hasDeclarations }: Program): Tables {
  const named = hasDeclarations ? definitions.filter(({ body }) => !isProcess(body)) : [];
  return new Map([
    ['definition', new Map(named.map(({ name, body }) => [name.text, body]))],
    [
      'signature',
      new Map(named.flatMap(({ name, signature }) => (signature ? [[name.text, signature]] : []))),
    ],
  ]);
}

export function configure(written: Program, engine: Engine): Configuration {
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
    casts: () => (casts ??= castsByLabel(bodies)),
  };
}
