// How Gradual GV reads judgments and trees: with type names, blank labels, and declarations in
// front.
import { InputError } from '../../core/errors';
import type { Tables } from '../../core/rules/conditions';
import { extendMap, mapEntries, mapWithout } from '../../core/terms/collections';
import { leaf, type Term, withArgs } from '../../core/terms/term';
import type { Engine } from '../../engine/engine';
import { type NameSorts, resolveNames } from '../../language/notation/scope';
import type { RuleSet } from '../../language/rule-set';
import type { TreeReader } from '../../trees/checker/conclusions';
import { type Notation, readAnyJudgment } from '../../trees/notation';
import { grammar } from './grammar';
import { nameBlankLabels } from './labels';
import { dialectOf, type Lang } from './languages';
import { checkDeclarations } from './program-tables';
import { theoryFor } from './rule-sets';
import { readTreeDeclarations } from './tree-declarations';
import { TypeNames } from './type-names';

/** Finishes a judgment that has been read: type names, blank labels, and the sorts of names. */
export function completeJudgment(
  statement: Term,
  engine: Engine,
  known?: NameSorts,
  typeNames = new TypeNames(engine),
): Term {
  const embeds: NameSorts =
    statement.op.name === 'embed'
      ? (name): ReturnType<NameSorts> => known?.(name) ?? engine.grammar.sort('Variable').op
      : (name): ReturnType<NameSorts> => known?.(name);
  return resolveNames(engine.grammar, nameBlankLabels([typeNames.expand(statement)])[0], embeds);
}

/** A judgment whose environments do not repeat what is declared. */
function withoutEntries(term: Term, given: Term): Term {
  const trimmed = (part: Term): Term =>
    part.kind === 'map'
      ? mapEntries(given).reduce<Term>((map, { name }) => mapWithout(map, name), part)
      : part;
  return term.args.length > 0 ? withArgs(term, term.args.map(trimmed)) : term;
}

/** A tree that has no signatures gets all those of the program. */
function withSignatures(stated: Term, tables: Tables): Term {
  const signatures = tables.get('signature') ?? new Map<string, Term>();
  if (mapEntries(stated).length > 0) return stated;
  return [...signatures].reduce(
    (map, [name, type]) => extendMap(map, leaf(grammar.sort('TopLevel').op, name), type) ?? map,
    stated,
  );
}

/** `Γ ⊢ e : T` is the typing of `lang`, or the internal one if e has casts. */
export function readGoal(text: string, lang: Lang, engine: Engine): Term {
  const preferred = grammar.judgment(lang === 'ggve' ? 'externalTyping' : 'internalTyping');
  return completeJudgment(
    readAnyJudgment(engine.grammar, text, { preferred, dialect: dialectOf(lang) }),
    engine,
  );
}

/** Without a language, all the rules are in force. */
export function gradualNotation(rules: RuleSet, lang: Lang | undefined): Notation {
  const [theory, dialect] = [theoryFor(rules, lang), dialectOf(lang)];
  return {
    theory,
    readGoal: (text, engine) => readGoal(text, lang ?? 'ggve', engine),
    treeReader: (engine) => ({
      theory,
      dialect,
      complete: (statement, known) => completeJudgment(statement, engine, known),
    }),
    readDeclarations(text, engine, { tables, brief }) {
      const declarations = readTreeDeclarations(text, dialect, engine);
      const { typeNames, aliasSpans, given: stated } = declarations;
      if (brief && tables) checkDeclarations(declarations, tables);
      const given = brief && tables ? withSignatures(stated, tables) : stated;
      const signature = mapEntries(stated).at(0)?.name;
      if (signature && !brief)
        throw new InputError(
          'tree',
          'a full tree has its top-level names in its environments, and no signatures',
          signature.span,
        );
      const { aliases } = typeNames;
      const reader: TreeReader = {
        theory,
        tables,
        topLevel: grammar.sort('TopLevel').op,
        dialect,
        placeholders: aliasSpans.size > 0,
        display: (term) => aliases.apply(withoutEntries(term, given)),
        complete: (statement, known) => completeJudgment(statement, engine, known, typeNames),
      };
      return { reader, given };
    },
  };
}
