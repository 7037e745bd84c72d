import { InputError, present } from '../../core/errors';
import { emptyMap, extendMap } from '../../core/terms/collections';
import { leaf, type Span, type Term } from '../../core/terms/term';
import type { Engine } from '../../engine/engine';
import { readTerm } from '../../language/notation/read';
import { Scanner } from '../../language/notation/scanner';
import { declared, splitDeclarations } from './declarations';
import { grammar } from './grammar';
import { TypeNames } from './type-names';

export interface TreeDeclarations {
  readonly typeNames: TypeNames;
  /** Where each type alias is declared. */
  readonly aliasSpans: ReadonlyMap<string, Span>;
  /** The top-level names with their types, as an environment. */
  readonly given: Term;
}

/** What stands in front of a tree: type aliases and signatures. */
export function readTreeDeclarations(
  text: string,
  dialect: string,
  engine: Engine,
): TreeDeclarations {
  const scanner = new Scanner(text, true);
  const declarations = splitDeclarations(engine.grammar, scanner);
  const start = scanner.skip(0);
  const stray =
    declarations.length === 0 && start < text.length
      ? { start, end: start + 1 }
      : declarations.find(({ kind }) => kind === 'definition')?.name.span;
  if (stray)
    throw new InputError(
      'tree',
      'expected `type N = T`, `f : T` or a line of the form `[Rule] conclusion`',
      stray,
    );
  const read = (span: Span): Term =>
    readTerm(engine.grammar, scanner, ['Type'], { span, dialect, placeholders: true });
  const types = new Map(
    [...declared(declarations, 'type')].map(([alias, { name, body }]) => [
      alias,
      { type: read(body), span: name.span },
    ]),
  );
  const typeNames = new TypeNames(engine, types);
  const given = [...declared(declarations, 'signature')].reduce(
    (
      map,
      [
        name,
        {
          body,
          name: { span },
        },
      ],
    ) =>
      present(
        extendMap(map, leaf(grammar.sort('TopLevel').op, name, span), typeNames.expand(read(body))),
      ),
    emptyMap(grammar.sort('Environment').op),
  );
  const aliasSpans = new Map([...types].map(([alias, { span }]) => [alias, span]));
  return { typeNames, aliasSpans, given };
}
