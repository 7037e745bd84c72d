// A premise may spell a bound name in its own way: `⊢ λx:bool. x : bool → bool` follows from
// `y:bool ⊢ y : bool`. The matcher has named the rule's binders apart from the conclusion, and this
// file lists the renamings that could bring a written premise into line with those names. Any of
// them is sound, since a judgment holds however its free names are spelled.
import { present } from '../../core/errors';
import { namesOfValue } from '../../core/rules/bound-names';
import type { Builder } from '../../core/rules/build';
import { type Bindings, type Pattern, subpatterns } from '../../core/rules/pattern';
import type { CompiledRule } from '../../core/rules/rule';
import { alignments } from '../../core/terms/alignment';
import { mentions } from '../../core/terms/collections';
import { equal } from '../../core/terms/equality';
import { originalName } from '../../core/terms/substitution';
import { type Term, textOf, UNKNOWN } from '../../core/terms/term';
import { atomsLike, distinctChoices, type Respelling } from '../../engine/new-names';

/** The names that the rule binds, and that the conclusion does not have free. */
export function boundNamesOf(
  { names }: CompiledRule,
  bindings: Bindings,
  conclusion: Term,
): Term[] {
  return [...names.apart, ...names.given]
    .flatMap((slot) => namesOfValue(bindings[slot]))
    .filter((name) => !mentions(conclusion, textOf(name)));
}

/**
 * The renamings to try on `written`, so that it fits `patterns`. The first changes nothing. Parts
 * that `compares` passes over still get their names respelled, but do not say how.
 */
export function* respellingsFor(
  builder: Builder,
  patterns: readonly Pattern[],
  bindings: Bindings,
  bound: readonly Term[],
  written: Term,
  compares: (part: Term) => boolean = () => true,
): Generator<Respelling> {
  yield [];
  const wanted = patterns.map((source, i) =>
    compares(written.args[i]) ? present(builder.build(source, bindings, undefined, true)) : UNKNOWN,
  );
  const known = subpatterns(patterns).flatMap((part) =>
    part.kind === 'meta' || part.kind === 'member' ? (builder.build(part, bindings) ?? []) : [],
  );
  const open = [...new Map(bound.map((name) => [textOf(name), name])).values()].filter((name) =>
    known.some((value) => mentions(value, textOf(name))),
  );
  for (const placed of open.length > 0 ? alignments(wanted, written.args, open) : []) {
    const options = open.map((name): Term[] => {
      const place = placed.get(textOf(name));
      if (place) return [place];
      const rank = (other: Term): number =>
        [originalName(name), textOf(name)].indexOf(textOf(other));
      return [...atomsLike(name, [written]).sort((a, b) => rank(b) - rank(a)), name];
    });
    for (const chosen of distinctChoices(options)) {
      const renaming = open.flatMap((name, i) =>
        equal(chosen[i], name) ? [] : [[chosen[i], name] as const],
      );
      if (renaming.length > 0) yield renaming;
    }
  }
}
