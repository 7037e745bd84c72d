// Role inference tells from the notation and rules of a calculus which judgment is its reduction
// (reduction.ts) and which its typing (typing.ts). This file has the tests that the two share.
import type { Judgment } from '../../../rules/format';
import { present } from '../../core/errors';
import type { Grammar, JudgmentInfo, Slot } from '../../core/grammar';
import { emptyMap, set } from '../../core/terms/collections';
import { node, type Term } from '../../core/terms/term';
import type { Theory } from '../theory';

/** A judgment, with the slot in which it takes a program. */
export interface About {
  readonly judgment: JudgmentInfo;
  readonly subject: Slot;
}

export const ARROW = /[←-⇿⟵-⟿⤀-⥿]|[-=~]>/u;
export const VALUE_WORD =
  /^(?:is-?)?(?:val(?:ue)?s?|answers?|results?|final|terminal|done|whnf|canonical)$/i;
const EMPTY = /^(?:[·.∅ε•]|empty|halt|mt|\[\s*\]|\{\s*\})$/;

export function hasSign({ form }: JudgmentInfo, sign: RegExp): boolean {
  return form.parts.some((part) => part.kind === 'literal' && sign.test(part.symbol.unicode));
}

/** Whether it is written as an evaluation is: `e ⇓ v`. */
export function evaluates(judgment: JudgmentInfo): boolean {
  return hasSign(judgment, /^(?:[⇓↓⤋]|evals|evaluates)$/u);
}

/** A judgment with all that was declared of it. */
export function declarationOf({ language }: Grammar, { name }: JudgmentInfo): Judgment {
  return present(language.judgments.find((each) => each.name === name));
}

export function slotsInMode({ form }: JudgmentInfo, mode: string, letter: string): Slot[] {
  return form.slots.filter(({ index }) => mode[index] === letter);
}

/** What an environment, a store or a stack starts as: a map, a set, a hole, or a list with one empty form. */
export function emptyOf(grammar: Grammar, { sort, name, subset }: Slot): Term | undefined {
  if (subset?.isContext) return grammar.holeOf(present(grammar.stemOf(name)).sort.op, null);
  if (sort.data.map) return emptyMap(sort.op);
  if (sort.data.set) return set(sort.op, []);
  const constants = grammar
    .constructorsOf(sort)
    .filter(({ slots, data }) => slots.length === 0 && !data.builtin);
  const [only] = constants;
  return constants.length === 1 && only.op && EMPTY.test(only.data.notation)
    ? node(only.op, [])
    : undefined;
}

/**
 * The candidates that serve no other. One serves another if the rules of that other rest on it, or
 * if it is about a mere part of the terms that the other is about.
 */
export function outermost<T extends About>(theory: Theory, candidates: readonly T[]): T[] {
  const defines = (inner: T, outer: T): boolean =>
    theory.rulesBehind([outer.judgment]).some(({ judgment }) => judgment === inner.judgment);
  const isInside = (inner: T, outer: T): boolean =>
    theory.grammar.sortsInside(outer.subject.sort).has(inner.subject.sort);
  return [defines, isInside].reduce(
    (left, serves) =>
      left.filter((each) => !left.some((other) => serves(each, other) && !serves(other, each))),
    [...candidates],
  );
}

export function listed(candidates: readonly About[]): string {
  return candidates.map(({ judgment }) => `\`${judgment.name}\``).join(' or ');
}
