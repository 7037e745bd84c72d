// Reads a file of Gradual GV into definitions whose bodies are plain terms of the grammar. The
// paper's listings have declarations, which its calculus lacks, so these are taken off here:
//
//     inc : int -> int
//     inc n = n + 1          becomes, for `inc`,   λn:int. (n + 1 : int)
//
// The file is split at its declarations (declarations.ts), and each part is parsed in the dialect
// of its language. In an external file, a definition with parameters and no signature is Uni GV
// code. Type names are then expanded (type-names.ts), parameters become abstractions, and each name
// gets its sort. A file with no declaration is the body of `main`. Terms keep their places in the
// source.
import { hasCode, InputError } from '../../core/errors';
import type { Tables } from '../../core/rules/conditions';
import { ABSENT, leaf, node, type Span, type Term, textOf } from '../../core/terms/term';
import type { Engine } from '../../engine/engine';
import type { Source } from '../../language/input/source';
import { readTerm } from '../../language/notation/read';
import { Scanner } from '../../language/notation/scanner';
import { resolveNames } from '../../language/notation/scope';
import type { Aliases } from './aliases';
import { type Declaration, declared, splitDeclarations } from './declarations';
import { grammar } from './grammar';
import { nameBlankLabels } from './labels';
import type { Lang } from './languages';
import { withAdvice } from './syntax-hints';
import { TypeNames, typeNamesIn } from './type-names';

export const MAIN = 'main';

export interface Definition {
  readonly name: Term;
  readonly signature: Term | undefined;
  /** With its parameters made into abstractions. */
  readonly body: Term;
  /** It is Uni GV code, to be embedded. */
  readonly unityped: boolean;
  /** The aliases that its signature and its body write. */
  readonly typeNames?: readonly string[];
}

export interface ProgramSyntax {
  readonly source: Source;
  readonly lang: Lang;
  /** In the order of the file. A file that is one term is a definition of `main`. */
  readonly definitions: readonly Definition[];
  readonly hasDeclarations: boolean;
  readonly aliases?: Aliases;
}

const [TOP_LEVEL, VARIABLE] = ['TopLevel', 'Variable'].map((sort) => grammar.sort(sort).op);
const FUNCTION = grammar.op('function');

export function isProcess(term: Term): boolean {
  return term.op.sorts.has('Process');
}

export function isInternal(lang: Lang): boolean {
  return lang === 'ggvi' || lang === 'gv';
}

export function mainOf({
  definitions,
  source,
}: Pick<ProgramSyntax, 'definitions' | 'source'>): Definition {
  const main = definitions.find(({ name }) => textOf(name) === MAIN);
  if (main === undefined)
    throw new InputError('declaration', 'there is no `main = ...` to run', {
      start: source.text.trimEnd().length,
      end: source.text.trimEnd().length,
    });
  return main;
}

/** The definition in whose text a place lies. */
export function definitionAt(
  { definitions }: ProgramSyntax,
  span: Span | undefined,
): Definition | undefined {
  return definitions.findLast(({ name }) => span && name.span && name.span.start <= span.start);
}

/** Whether an abstraction stands for a parameter, and so was not written as one. */
export function isParameter({ op, args, span }: Term): boolean {
  return (
    op.binders.length === 1 && span !== undefined && args[op.binders[0]].span?.start === span.start
  );
}

/** `f x y = e` as abstractions, with the types and multiplicities that the signature gives. */
function abstracted(
  { parameters }: Declaration,
  body: Term,
  signature: Term | undefined,
  dialect: Lang,
): Term {
  const external = dialect === 'ggve';
  const un = node(grammar.op('un'), []);
  const types = [dialect === 'uni' ? undefined : signature];
  parameters.forEach((_, i) =>
    types.push(types[i]?.op === FUNCTION ? types[i].args[2] : undefined),
  );
  const ascribed = (term: Term, type: Term | undefined): Term =>
    external && type ? node(grammar.op('ascribe'), [term, type], term.span) : term;
  return parameters.reduceRight(
    (inner, { text, span }, i) => {
      const arrow = types[i]?.op === FUNCTION ? types[i] : undefined;
      const domain = arrow?.args[0] ?? (external ? node(grammar.op('dynamic'), []) : ABSENT);
      const lambda = node(
        grammar.op(external ? 'typedLambda' : 'lambda'),
        [arrow?.args[1] ?? un, leaf(VARIABLE, text, span), domain, inner],
        { start: span.start, end: inner.span?.end ?? span.end },
      );
      return arrow ? lambda : ascribed(lambda, types[i]);
    },
    ascribed(body, types[parameters.length]),
  );
}

/** Reads a file. `engine` is only asked for the duals that `dualof` stands for. */
export function readProgram(source: Source, lang: Lang, engine: Engine): ProgramSyntax {
  const scanner = new Scanner(source.text, true);
  const whole = { start: 0, end: source.text.length };
  if (scanner.skip(0) >= whole.end)
    throw new InputError('syntax', 'there is no program here: the file is empty', {
      start: 0,
      end: 0,
    });

  const read = (sorts: string[], span: Span, dialect: Lang): Term => {
    try {
      return readTerm(engine.grammar, scanner, sorts, {
        span,
        dialect,
        placeholders: true,
        isDeclared: (name) => bodies.has(name),
      });
    } catch (error) {
      if (!(error instanceof InputError) || error.code !== 'syntax') throw error;
      const defined = declarations.find(({ kind, body }) => kind === 'definition' && body === span)
        ?.name.text;
      throw withAdvice(engine.grammar, error, scanner, span, {
        defined: defined === MAIN ? undefined : defined,
        takesProcesses: isInternal(lang),
      });
    }
  };
  const mainSorts = isInternal(lang) ? ['Process', 'Expression'] : ['Expression'];

  let declarations = splitDeclarations(engine.grammar, scanner);
  // `c : end! =p=> DYN` starts like a signature.
  if (declarations.length === 1 && declarations[0].kind === 'signature' && /=>|⇒/.test(source.text))
    declarations = [];
  const hasDeclarations = declarations.length > 0;
  const [types, signatures, bodies] = (['type', 'signature', 'definition'] as const).map((kind) =>
    declared(declarations, kind),
  );
  if (!hasDeclarations)
    bodies.set(MAIN, {
      kind: 'definition',
      name: { text: MAIN, span: whole },
      parameters: [],
      body: whole,
    });
  for (const { name, kind } of declarations) {
    if (kind !== 'definition' && lang === 'uni')
      throw new InputError('declaration', 'Uni GV has no types to declare', name.span);
    if (kind === 'signature' && !bodies.has(name.text))
      throw new InputError(
        'declaration',
        `\`${name.text}\` has a signature but no definition`,
        name.span,
      );
  }

  const typeNames = new TypeNames(
    engine,
    new Map(
      [...types].map(([text, { name, body }]) => [
        text,
        { type: read(['Type'], body, lang), span: name.span },
      ]),
    ),
    (name) => bodies.has(name),
  );
  const definitions = [...bodies.values()].map((declaration): Definition => {
    const { name, parameters } = declaration;
    const written = signatures.get(name.text);
    const stated = written && read(['Type'], written.body, lang);
    const signature = stated && typeNames.expand(stated);
    const dialect = lang === 'ggve' && parameters.length > 0 && !signature ? 'uni' : lang;
    const body = readBody(declaration, dialect, () =>
      read(
        name.text === MAIN && parameters.length === 0 && !signature ? mainSorts : ['Expression'],
        declaration.body,
        dialect,
      ),
    );
    const closed = abstracted(declaration, typeNames.expand(body), signature, dialect);
    const resolved = resolveNames(engine.grammar, closed, (text) =>
      hasDeclarations && bodies.has(text) ? TOP_LEVEL : isInternal(lang) ? undefined : VARIABLE,
    );
    return {
      name: leaf(TOP_LEVEL, name.text, name.span),
      signature,
      body: resolved,
      unityped: dialect === 'uni',
      typeNames: types.size > 0 ? [stated, body].flatMap(typeNamesIn) : undefined,
    };
  });
  const labelled = lang === 'ggvi' ? nameBlankLabels(definitions.map(({ body }) => body)) : [];
  return {
    source,
    lang,
    hasDeclarations,
    aliases: typeNames.aliases,
    definitions: definitions.map((definition, i) => ({
      ...definition,
      body: labelled.at(i) ?? definition.body,
    })),
  };

  function readBody({ name }: Declaration, dialect: Lang, readIt: () => Term): Term {
    try {
      return readIt();
    } catch (error) {
      if (dialect === lang || !hasCode(error, 'other-dialect')) throw error;
      throw new InputError(
        'other-dialect',
        `${error.message}, and \`${name.text}\` is Uni GV code because it has parameters and no signature`,
        error.span,
      );
    }
  }
}

/** What the rules find when they look up a top-level name of an internal program. */
export function tablesOf({ definitions, hasDeclarations }: ProgramSyntax): Tables {
  const named = hasDeclarations ? definitions.filter(({ body }) => !isProcess(body)) : [];
  return new Map([
    ['definition', new Map(named.map(({ name, body }) => [textOf(name), body]))],
    [
      'signature',
      new Map(
        named.flatMap(({ name, signature }) => (signature ? [[textOf(name), signature]] : [])),
      ),
    ],
  ]);
}
