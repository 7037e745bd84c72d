import type { Derivation } from '../kernel/derivation';
import { InputError, present } from '../kernel/errors';
import { IllTyped } from '../kernel/input/problem';
import type { Failure, Result } from '../kernel/plain/goals';
import { emptyMap, extendMap, mapEntries, mentions } from '../kernel/terms/collections';
import { lookup, values } from '../kernel/terms/name-map';
import { restoreNames } from '../kernel/terms/substitution';
import { asMap, node, textOf, UNKNOWN, type Term } from '../kernel/terms/term';
import type { Engine } from '../search/engine';
import { infer } from '../search/inference/infer';
import { LabelNames } from './reading/labels';
import { isInternal, isProcess, MAIN, type Definition, type Program } from './reading/program';
import { grammar } from './reading/rule-set';
import { inDependencyOrder } from './reading/type-names';
import { quote, typeError, unbound } from './type-errors';

/** A type error that still has the failed search behind it. */
export class FailedTyping extends IllTyped {
  constructor(
    error: IllTyped,
    readonly failure: Failure,
  ) {
    super(error.message, error.span, error.rule, error.premise, error.related);
  }
}

export interface Typed {
  /** Of `main`; undefined for a process, or where there is no `main`. */
  readonly type: Term | undefined;
  /** If asked for: that of `main`, then those of the other definitions. */
  readonly trees: readonly Derivation[];
  readonly defaulted: readonly Term[];
}

const DYNAMIC = node(grammar.op('dynamic'), []);
export const EMPTY_ENVIRONMENT = emptyMap(grammar.sort('Environment').op);

function required(engine: Engine, { answers, failure }: Result): Result['answers'][number] {
  if (answers.length > 0) return answers[0];
  throw new FailedTyping(typeError(engine.calculus, present(failure)), present(failure));
}

function isReferenced({ definitions, hasDeclarations }: Program, { name }: Definition): boolean {
  return (
    hasDeclarations &&
    (textOf(name) !== MAIN || definitions.some(({ body }) => mentions(body, MAIN)))
  );
}

function checkUnrestricted(engine: Engine, { name }: Definition, type: Term): void {
  if (engine.prover.holds(grammar.judgment('multiplicity'), [node(grammar.op('un'), []), type]))
    return;
  throw new IllTyped(
    `a top-level name must have an unrestricted type, but \`${textOf(name)}\` has type ${quote(type)}`,
    name.span,
    undefined,
    'un(T)',
  );
}

function checkScope(program: Program, { body }: Definition): void {
  const stray = values(body.free)
    .filter(({ op }) => op.sort !== 'TopLevel')
    .sort((a, b) => (a.span?.start ?? 0) - (b.span?.start ?? 0))
    .at(0);
  if (stray)
    throw unbound(
      stray,
      program.definitions.map(({ name }) => textOf(name)),
    );
}

/**
 * Calls `derive` for each typed definition of an external program, and returns the environment of
 * its top-level names. A definition without a signature gets the type that `derive` finds.
 */
function throughDefinitions(
  program: Program,
  engine: Engine,
  derive: (definition: Definition, environment: Term) => Term,
): Term {
  let environment = EMPTY_ENVIRONMENT;
  const enter = (definition: Definition, type: Term): void => {
    if (!isReferenced(program, definition)) return;
    checkUnrestricted(engine, definition, type);
    environment = extendMap(environment, definition.name, type) ?? environment;
  };
  const stated = ({ unityped, signature }: Definition): Term | undefined =>
    unityped ? DYNAMIC : signature;
  for (const definition of program.definitions)
    if (stated(definition)) enter(definition, present(stated(definition)));
  const unstated = program.definitions.filter((definition) => !stated(definition));
  const cyclic = ({ name }: Definition): never => {
    throw new InputError(
      'declaration',
      `\`${textOf(name)}\` refers to itself, so it needs a signature`,
      name.span,
    );
  };
  const needs = ({ body }: Definition): Definition[] =>
    program.hasDeclarations ? unstated.filter(({ name }) => mentions(body, textOf(name))) : [];
  for (const definition of inDependencyOrder(program.definitions, needs, cyclic)) {
    if (definition.unityped) checkScope(program, definition);
    else if (definition.signature) derive(definition, environment);
    else enter(definition, derive(definition, environment));
  }
  return environment;
}

function mainFirst<T>(found: Map<Definition, T>): T[] {
  return [...found]
    .sort(([a], [b]) => Number(textOf(b.name) === MAIN) - Number(textOf(a.name) === MAIN))
    .map(([, value]) => value);
}

function typeExternal(program: Program, engine: Engine, trees: boolean): Typed {
  const prover = trees ? engine.tracer : engine.prover;
  const found = new Map<Definition, Result['answers'][number]>();
  throughDefinitions(program, engine, (definition, environment) => {
    const answer = required(
      engine,
      prover.ask(grammar.judgment('externalTyping'), [environment, definition.body, UNKNOWN]),
    );
    found.set(definition, answer);
    return answer.args[2];
  });
  const main = program.definitions.find(({ name }) => textOf(name) === MAIN);
  const type = main && (found.get(main)?.args[2] ?? DYNAMIC);
  return { type, trees: mainFirst(found).flatMap(({ tree }) => tree ?? []), defaulted: [] };
}

function typeInternal(program: Program, engine: Engine, trees: boolean): Typed {
  const named = program.definitions.filter((definition) => isReferenced(program, definition));
  const start = named.reduce(
    (map, { name, signature }) => extendMap(map, name, signature ?? UNKNOWN) ?? map,
    EMPTY_ENVIRONMENT,
  );
  const typings = program.definitions.map((definition) => ({
    judgment: grammar.judgment(isProcess(definition.body) ? 'processTyping' : 'internalTyping'),
    subject: definition.body,
    type: named.includes(definition) ? definition.name : definition.signature,
  }));
  const { results, environment, defaulted } = infer(
    trees ? engine.tracer : engine.prover,
    start,
    typings,
  );
  const found = new Map(
    program.definitions.map((definition, i) => [definition, required(engine, results[i])]),
  );
  for (const definition of named)
    checkUnrestricted(
      engine,
      definition,
      present(lookup(asMap(environment).entries, textOf(definition.name))).value,
    );
  const main = program.definitions.find(({ name }) => textOf(name) === MAIN);
  return {
    type: main && found.get(main)?.args.at(2),
    trees: mainFirst(found).flatMap(({ tree }) => tree ?? []),
    defaulted,
  };
}

/** The typing of a program by the rules of its language. Uni GV is typed through its embedding. */
export function typeProgram(program: Program, engine: Engine, trees = false): Typed {
  return program.lang === 'ggve'
    ? typeExternal(program, engine, trees)
    : typeInternal(elaborateProgram(program, engine), engine, trees);
}

/** Its typing, and for the external language also that it is a program in the sense of Fig. 11. */
export function checkProgram(program: Program, engine: Engine): Typed {
  const typed = typeProgram(program, engine);
  const main = program.definitions.find(({ name }) => textOf(name) === MAIN);
  if (program.lang !== 'ggve' || !main || !typed.type) return typed;
  if (program.hasDeclarations) checkUnrestricted(engine, main, typed.type);
  else required(engine, engine.prover.ask(grammar.judgment('program'), [main.body]));
  return typed;
}

/** The internal program: casts inserted, Uni GV code embedded, and the labels numbered. */
export function elaborateProgram(program: Program, engine: Engine): Program {
  if (isInternal(program.lang)) return program;
  const { prover } = engine;
  const bodies = new Map<Definition, Term>();
  prover.runner.supply.labels = 0;
  const environment = throughDefinitions(program, engine, (definition, scope) => {
    const { args } = required(
      engine,
      prover.ask(grammar.judgment('castInsertion'), [scope, definition.body, UNKNOWN, UNKNOWN]),
    );
    bodies.set(definition, args[2]);
    return args[3];
  });
  const signatures = new Map(
    mapEntries(environment).map(({ name, value }) => [textOf(name), value]),
  );
  engine.declare(new Map([['signature', signatures]]));
  const translated = program.definitions.map((definition) => {
    return restoreNames(
      bodies.get(definition) ??
        required(engine, prover.ask(grammar.judgment('embed'), [definition.body, UNKNOWN])).args[1],
    );
  });
  const names = new LabelNames().meet(translated);
  const definitions = program.definitions.map(({ name, signature }, i) => ({
    name,
    signature: signatures.get(textOf(name)) ?? signature,
    body: names.apply(translated[i]),
    unityped: false,
  }));
  return { ...program, lang: 'ggvi', definitions };
}
