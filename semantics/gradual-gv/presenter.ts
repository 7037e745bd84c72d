// Trees about a program of Gradual GV, with its aliases, its signatures and its names for channels.
import { structure } from '../../rules/grammar/processes';
import { type Derivation, mapConclusions } from '../core/derivation';
import { present } from '../core/errors';
import { mapEntries, mentions } from '../core/terms/collections';
import { type Term, textOf } from '../core/terms/term';
import type { Engine } from '../engine/engine';
import { Abridger, type BriefTree } from '../trees/abridge';
import type { Forest, Presenter } from '../trees/forest';
import { Aliases } from './reading/aliases';
import { isProcess, type ProgramSyntax } from './reading/program';
import { SourceNames } from './source-names';

function isTopLevel({ op }: Term): boolean {
  return op.sort === 'TopLevel';
}

/** Gives the channels of a tree about processes their names in the source. */
function withChannels(root: Derivation, names: SourceNames): (statement: Term) => Term {
  if (!root.conclusion.args.some(isProcess) || root.conclusion.args[0].kind === 'map')
    return (statement) => statement;
  const statements = [root];
  for (const { premises, conclusion } of statements)
    if (conclusion.op.name !== structure.congruence)
      statements.push(...premises.filter((premise) => premise.conclusion.args.some(isProcess)));
  const renaming = names.channelsOf(statements.map(({ conclusion }) => conclusion));
  return (statement) => names.renamed(statement, renaming);
}

/** Trees about a program speak in its words, and leave its top-level names out of their environments. */
function briefing(
  { prover }: Engine,
  roots: readonly Derivation[],
  program: ProgramSyntax,
): Forest<BriefTree> {
  const names = new SourceNames(program);
  const used = new Set<string>();
  const signatures = new Map<string, Term>();
  const declared = roots.flatMap(({ conclusion: { args } }) => {
    const entries =
      args[0].kind === 'map' ? mapEntries(args[0]).filter(({ name }) => isTopLevel(name)) : [];
    for (const { name, value } of entries)
      if (!signatures.has(textOf(name)) && args.slice(1).some((arg) => mentions(arg, textOf(name))))
        signatures.set(
          textOf(name),
          new SourceNames(program, name.span).aliases.apply(value, used),
        );
    return entries.map(({ name }) => textOf(name));
  });
  const given = new Set(declared);
  const trees = roots.map((root) => {
    const { aliases } = new SourceNames(
      program,
      root.conclusion.args[0].kind === 'map' ? root.conclusion.args[1].span : undefined,
    );
    const renamed = withChannels(root, names);
    return new Abridger(prover, root, given, (statement) =>
      aliases.apply(renamed(statement), used),
    ).abridged();
  });
  const order = program.definitions.map(({ name }) => textOf(name));
  return {
    aliases: names.aliases.declarationsOf(used),
    signatures: order.flatMap((name) =>
      signatures.has(name) ? [[name, present(signatures.get(name))] as const] : [],
    ),
    trees,
  };
}

export function programPresenter(engine: Engine, program: ProgramSyntax): Presenter {
  // Full trees must read back, so in them only the recursive types have their aliases.
  const aliases = (program.aliases ?? new Aliases()).recursive;
  return {
    hasAliases: !aliases.isEmpty,
    full(roots) {
      const used = new Set<string>();
      const trees = aliases.isEmpty
        ? roots
        : roots.map((root) => mapConclusions(root, (term) => aliases.apply(term, used)));
      return { aliases: aliases.declarationsOf(used), trees };
    },
    brief: (roots, titles) => ({
      ...briefing(engine, roots, program),
      titles: program.hasDeclarations ? titles : undefined,
    }),
    // A brief tree starts with its result.
    outputs: (found, brief) =>
      brief ? [] : found.map((terms) => terms.map((term) => aliases.apply(term))),
  };
}
