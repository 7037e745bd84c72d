// Types and elaborates a whole program, one definition at a time. The rules do the work: this file
// only poses their goals, under an environment of the top-level names.
//
// External definitions (Figs. 11 and 12) are taken in dependency order. A signature is entered
// first, so that definitions may recur; one without a signature gets the type that is derived for
// it, and so may not be on a cycle. Uni GV code has type ★ and is embedded (Fig. 13). Internal and
// static definitions are typed together, since inference may learn the type of one from its use in
// another. A top-level name can be used any number of times, so its type must be unrestricted.
//
// Elaboration numbers the labels in printing order: `(λx:★. x) 1` becomes
// `(λx:★. x) (1 : int =l1=> ★)`.
import { groupsOf } from '../core/components';
import type { Derivation } from '../core/derivation';
import { InputError, present } from '../core/errors';
import { emptyMap, extendMap, mapEntries, mapEntry, mentions } from '../core/terms/collections';
import { equal } from '../core/terms/equality';
import { lookup, values } from '../core/terms/name-map';
import { restoreNames } from '../core/terms/substitution';
import { asMap, node, type Term, textOf, UNKNOWN } from '../core/terms/term';
import type { Engine } from '../engine/engine';
import { type Answer, type Failure, notKnown, type Result } from '../engine/goals';
import { chainOf } from '../engine/why-not';
import { IllTyped } from '../language/input/problem';
import { LabelNames } from '../language/notation/label-names';
import { FastEngine } from '../search/engine';
import { infer, type Inferred, type TypingGoal } from '../search/inference/infer';
import { TypeErrors, unbound } from './messages/type-errors';
import { grammar } from './reading/grammar';
import {
  type Definition,
  isInternal,
  isProcess,
  MAIN,
  type ProgramSyntax,
} from './reading/program';
import { SourceNames } from './source-names';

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
  /** The definition that each tree is about. */
  readonly titles: readonly string[];
  readonly defaulted: readonly Term[];
}

const DYNAMIC = node(grammar.op('dynamic'), []);
export const EMPTY_ENVIRONMENT = emptyMap(grammar.sort('Environment').op);

function required(
  program: ProgramSyntax,
  engine: Engine,
  { answers, failure, incompleteness }: Result,
): Answer {
  if (answers.length > 0) return answers[0];
  if (incompleteness) throw notKnown(incompleteness);
  throw new FailedTyping(
    new TypeErrors(engine.theory, program).explain(present(failure)),
    present(failure),
  );
}

/** The first answer about a part of a program. Labels that the rules make fresh are left unnamed. */
function derived(
  program: ProgramSyntax,
  engine: Engine,
  trees: boolean,
  name: string,
  ...inputs: Term[]
): Answer {
  const judgment = grammar.judgment(name);
  const args = judgment.form.slots.map((_, i) => inputs.at(i) ?? UNKNOWN);
  const first = (trees ? engine.tracer : engine.prover).ask(judgment, args);
  const retry = first.answers.length === 0 && first.incompleteness !== undefined;
  return required(program, engine, retry ? engine.solve(node(judgment.op, args), trees) : first);
}

function isReferenced(
  { definitions, hasDeclarations }: ProgramSyntax,
  { name }: Definition,
): boolean {
  return (
    hasDeclarations &&
    (textOf(name) !== MAIN || definitions.some(({ body }) => mentions(body, MAIN)))
  );
}

function checkUnrestricted(
  program: ProgramSyntax,
  engine: Engine,
  { name }: Definition,
  type: Term,
): void {
  if (engine.prover.holds(grammar.judgment('multiplicity'), [node(grammar.op('un'), []), type]))
    return;
  throw new IllTyped(
    `a top-level name must have an unrestricted type, but \`${textOf(name)}\` has type ${new SourceNames(program).quote(type)}`,
    name.span,
    undefined,
    'un(T)',
  );
}

function checkScope(program: ProgramSyntax, { body }: Definition): void {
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
  program: ProgramSyntax,
  engine: Engine,
  derive: (definition: Definition, environment: Term) => Term,
): Term {
  let environment = EMPTY_ENVIRONMENT;
  const enter = (definition: Definition, type: Term): void => {
    if (!isReferenced(program, definition)) return;
    checkUnrestricted(program, engine, definition, type);
    environment = extendMap(environment, definition.name, type) ?? environment;
  };
  const stated = ({ unityped, signature }: Definition): Term | undefined =>
    unityped ? DYNAMIC : signature;
  for (const definition of program.definitions)
    if (stated(definition)) enter(definition, present(stated(definition)));
  const unstated = program.definitions.filter((definition) => !stated(definition));

  const needs = ({ body }: Definition): Definition[] =>
    program.hasDeclarations
      ? unstated.filter(({ name }) => mentions(body, textOf(name))).reverse()
      : [];
  const groups = groupsOf(program.definitions, needs);
  const cyclic = groups.find(({ isCycle }) => isCycle)?.members[0].name;
  if (cyclic)
    throw new InputError(
      'declaration',
      `\`${textOf(cyclic)}\` refers to itself, so it needs a signature`,
      cyclic.span,
    );
  for (const definition of groups.map(({ members }) => members[0])) {
    if (definition.unityped) checkScope(program, definition);
    else if (definition.signature) derive(definition, environment);
    else enter(definition, derive(definition, environment));
  }
  return environment;
}

function treesOf(found: Map<Definition, Answer>): Pick<Typed, 'trees' | 'titles'> {
  const titled = [...found]
    .flatMap(([{ name }, { tree }]) => (tree ? { title: textOf(name), tree } : []))
    .sort((a, b) => Number(b.title === MAIN) - Number(a.title === MAIN));
  return { trees: titled.map(({ tree }) => tree), titles: titled.map(({ title }) => title) };
}

function typeExternal(program: ProgramSyntax, engine: Engine, trees: boolean): Typed {
  const found = new Map<Definition, Answer>();
  throughDefinitions(program, engine, (definition, environment) => {
    const answer = derived(program, engine, trees, 'externalTyping', environment, definition.body);
    found.set(definition, answer);
    return answer.args[2];
  });
  const main = program.definitions.find(({ name }) => textOf(name) === MAIN);
  const type = main && (found.get(main)?.args[2] ?? DYNAMIC);
  return { type, ...treesOf(found), defaulted: [] };
}

/** The plain search infers nothing across definitions, so it needs their signatures. */
function typeOneByOne(
  engine: Engine,
  trees: boolean,
  environment: Term,
  typings: readonly TypingGoal[],
): Inferred {
  const unstated = mapEntries(environment).find(({ value }) => value === UNKNOWN)?.name;
  if (unstated)
    throw notKnown(
      {
        kind: 'gap',
        message: `the plain search cannot infer the type of \`${textOf(unstated)}\``,
        remedy: 'give it a signature',
      },
      unstated.span,
    );
  const results = typings.map(({ judgment, subject, type = UNKNOWN }) => {
    const args = [
      environment,
      subject,
      type.kind === 'name' ? present(mapEntry(environment, type)).value : type,
    ];
    return engine.solve(node(judgment.op, args.slice(0, judgment.form.slots.length)), trees);
  });
  return { results, environment, defaulted: [] };
}

function typeInternal(
  program: ProgramSyntax,
  engine: Engine,
  trees: boolean,
): Typed & { readonly environment: Term } {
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
  const { results, environment, defaulted } =
    engine instanceof FastEngine
      ? infer(trees ? engine.tracer : engine.prover, start, typings)
      : typeOneByOne(engine, trees, start, typings);
  const found = new Map(
    program.definitions.map((definition, i) => [definition, required(program, engine, results[i])]),
  );
  for (const definition of named)
    checkUnrestricted(
      program,
      engine,
      definition,
      present(lookup(asMap(environment).entries, textOf(definition.name))).value,
    );
  const main = program.definitions.find(({ name }) => textOf(name) === MAIN);
  return {
    type: main && found.get(main)?.args.at(2),
    ...treesOf(found),
    defaulted,
    environment,
  };
}

/** Of an internal program. */
export function topLevelTypes(program: ProgramSyntax, engine: Engine): Term {
  return typeInternal(program, engine, false).environment;
}

/** The typing of a program by the rules of its language. Uni GV is typed through its embedding. */
export function typeProgram(program: ProgramSyntax, engine: Engine, trees = false): Typed {
  return program.lang === 'ggve'
    ? typeExternal(program, engine, trees)
    : typeInternal(elaborateProgram(program, engine), engine, trees);
}

/** Its typing, and for the external language also that it is a program in the sense of Fig. 11. */
export function checkProgram(program: ProgramSyntax, engine: Engine): Typed {
  const typed = typeProgram(program, engine);
  const main = program.definitions.find(({ name }) => textOf(name) === MAIN);
  if (program.lang !== 'ggve' || !main || !typed.type) return typed;
  if (program.hasDeclarations) checkUnrestricted(program, engine, main, typed.type);
  else derived(program, engine, false, 'program', main.body);
  return typed;
}

/** Whether `checkProgram` accepts it. Under a patch, to word an error can cost more than to find it. */
export function isWellTyped(program: ProgramSyntax, engine: Engine): boolean {
  if (program.lang === 'ggve' && !program.hasDeclarations) {
    const { body } = program.definitions[0];
    const { answers, incompleteness } = engine.prover.ask(grammar.judgment('program'), [body]);
    if (answers.length > 0 || !incompleteness) return answers.length > 0;
  }
  try {
    checkProgram(program, engine);
    return true;
  } catch (error) {
    if (error instanceof IllTyped || error instanceof InputError) return false;
    throw error;
  }
}

/** Whether definitions that have no signature, even after elaboration, can have these types. */
export function admitsSignatures(
  program: ProgramSyntax,
  engine: Engine,
  signatures: ReadonlyMap<string, Term>,
): boolean {
  // Elaboration leaves only `main` without one, and the external typing gives it just one type.
  if (!isInternal(program.lang)) {
    const { type } = typeProgram(program, engine);
    return [...signatures].every(([name, stated]) => name === MAIN && type && equal(type, stated));
  }
  const definitions = program.definitions.map((definition) => ({
    ...definition,
    signature: definition.signature ?? signatures.get(textOf(definition.name)),
  }));
  try {
    typeInternal({ ...program, definitions }, engine, false);
    return true;
  } catch (error) {
    if (error instanceof IllTyped) return false;
    throw error;
  }
}

/** Cast insertion repeats the typing, so where only it fails, the rules are at fault and not the program. */
function withCasts(program: ProgramSyntax, engine: Engine, environment: Term, body: Term): Answer {
  try {
    return derived(program, engine, false, 'castInsertion', environment, body);
  } catch (error) {
    if (!(error instanceof FailedTyping)) throw error;
    const isTyped =
      engine.prover.ask(grammar.judgment('externalTyping'), [environment, body, UNKNOWN]).answers
        .length > 0;
    if (!isTyped && engine.grammar === grammar) throw error;
    if (!isTyped) derived(program, engine, false, 'externalTyping', environment, body);
    throw gapInRules(
      program,
      error,
      'the program is well typed, but cast insertion (`castInsertion`)',
    );
  }
}

function embedded(program: ProgramSyntax, engine: Engine, body: Term): Term {
  try {
    return derived(program, engine, false, 'embed', body).args[1];
  } catch (error) {
    const lacksRule = error instanceof FailedTyping && formWithoutRule(error.failure);
    throw lacksRule ? gapInRules(program, error, 'the embedding of Uni GV (`embed`)') : error;
  }
}

/** The expression at which a search stopped, if no rule is about its form. */
function formWithoutRule(failure: Failure): Term | undefined {
  const { goal, attempt } = present(chainOf(failure).at(-1));
  const subject = goal.args.find(({ op }) => op.sorts.has('Expression'));
  return attempt === undefined && subject?.kind === 'node' ? subject : undefined;
}

function gapInRules(
  program: ProgramSyntax,
  { failure, message, span, rule }: FailedTyping,
  translation: string,
): InputError {
  const form = formWithoutRule(failure);
  const cause = form
    ? `has no rule for ${new SourceNames(program).quoteSource(form)}; \`ggv rules --check\` lists all that is missing`
    : `fails${rule ? ` in rule ${rule}` : ''}: ${message}`;
  return new InputError('rule', `${translation} ${cause}`, span);
}

/** The internal program: casts inserted, Uni GV code embedded, and the labels numbered. */
export function elaborateProgram(program: ProgramSyntax, engine: Engine): ProgramSyntax {
  if (isInternal(program.lang)) return program;

  const bodies = new Map<Definition, Term>();
  engine.prover.runner.instantiator.labels = 0;
  const environment = throughDefinitions(program, engine, (definition, scope) => {
    const { args } = withCasts(program, engine, scope, definition.body);
    bodies.set(definition, args[2]);
    return args[3];
  });
  const signatures = new Map(
    mapEntries(environment).map(({ name, value }) => [textOf(name), value]),
  );
  engine.declare(new Map([['signature', signatures]]));
  const translated = program.definitions.map((definition) => {
    return restoreNames(bodies.get(definition) ?? embedded(program, engine, definition.body));
  });
  const names = new LabelNames(translated).meet(translated);
  const definitions = program.definitions.map(({ name, signature }, i) => ({
    name,
    signature: signatures.get(textOf(name)) ?? signature,
    body: names.apply(translated[i]),
    unityped: false,
  }));
  return { ...program, lang: 'ggvi', definitions };
}
