import { InputError, present } from '../../core/errors';
import { isDeclared, type Tables } from '../../core/rules/conditions';
import { mapEntries } from '../../core/terms/collections';
import { equal } from '../../core/terms/equality';
import { type Term, textOf } from '../../core/terms/term';
import type { Aliases } from './aliases';
import type { TreeDeclarations } from './tree-declarations';

/** What the rules look up in a program, with the rest of what a tree can declare about it. */
export class ProgramTables extends Map<string, ReadonlyMap<string, Term>> {
  constructor(
    tables: Tables,
    readonly aliases: Aliases | undefined,
    /** Whether definitions that have no signature can have these types, all at once. */
    readonly admits: (signatures: ReadonlyMap<string, Term>) => boolean,
  ) {
    super(tables);
  }
}

function refusal(name: Term): InputError {
  const message = `the program does not give \`${textOf(name)}\` this type`;
  return new InputError('tree', message, name.span);
}

/** Throws at a declaration that the program contradicts. An alias that it lacks is the tree's own. */
export function checkDeclarations(
  { typeNames, aliasSpans, given }: TreeDeclarations,
  tables: Tables,
): void {
  const program = tables instanceof ProgramTables ? tables : undefined;
  const { aliases } = typeNames;
  for (const [name, span] of aliasSpans) {
    const theirs = program?.aliases?.typeOf(name);
    if (theirs && !equal(theirs, present(aliases.typeOf(name))))
      throw new InputError('tree', `the program defines the type \`${name}\` otherwise`, span);
  }
  const unsigned = mapEntries(given).filter(({ name, value }) => {
    const signature = tables.get('signature')?.get(textOf(name));
    if (!isDeclared(tables, textOf(name)) || (signature && !equal(signature, value)))
      throw refusal(name);
    return signature === undefined;
  });
  const admitsFirst = (count: number): boolean =>
    program?.admits(
      new Map(unsigned.slice(0, count).map(({ name, value }) => [textOf(name), value])),
    ) === true;
  if (unsigned.length > 0 && !admitsFirst(unsigned.length))
    throw refusal(present(unsigned.find((_, i) => !admitsFirst(i + 1))).name);
}
