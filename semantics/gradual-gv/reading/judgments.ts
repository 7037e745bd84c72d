import { InputError } from '../../core/errors';
import type { Term } from '../../core/terms/term';
import type { Engine } from '../../engine/engine';
import { readJudgment } from '../../language/notation/read';
import { type NameSorts, resolveNames } from '../../language/notation/scope';
import { isGradualGV } from './grammar';
import { nameBlankLabels } from './labels';
import { dialectOf, type Lang } from './languages';
import { TypeNames } from './type-names';

/** Finishes a judgment that has been read: type names, blank labels, and the sorts of names. */
export function completeJudgment(
  statement: Term,
  engine: Engine,
  known?: NameSorts,
  typeNames = new TypeNames(engine),
): Term {
  if (!isGradualGV(engine.grammar)) return resolveNames(engine.grammar, statement, known);
  const embeds: NameSorts =
    statement.op.name === 'embed'
      ? (name): ReturnType<NameSorts> => known?.(name) ?? engine.grammar.sort('Variable').op
      : (name): ReturnType<NameSorts> => known?.(name);
  return resolveNames(engine.grammar, nameBlankLabels([typeNames.expand(statement)])[0], embeds);
}

/** Reads a judgment. `Γ ⊢ e : T` is the typing of `lang`, or the internal one if e has casts. */
export function readGoal(text: string, lang: Lang, engine: Engine): Term {
  const { grammar } = engine;
  const all = [...grammar.judgments.values()];
  const first = isGradualGV(grammar)
    ? [grammar.judgment(lang === 'ggve' ? 'externalTyping' : 'internalTyping')]
    : [];
  const candidates = [...new Set([...first, ...all])];
  if (text.trim() === '')
    throw new InputError('syntax', 'there is no judgment here', { start: 0, end: 0 });
  return completeJudgment(
    readJudgment(grammar, text, candidates, {
      unknowns: true,
      dialect: dialectOf(lang),
    }),
    engine,
  );
}
