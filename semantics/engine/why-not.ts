// Explains a failed goal by the attempt that got furthest, as a sentence and as a partial tree.
import type { Derivation } from '../core/derivation';
import { type Bindings, type Pattern, slotsOf, subpatterns } from '../core/rules/pattern';
import type { Premise } from '../core/rules/rule';
import { mapEntry } from '../core/terms/collections';
import { node, type Term, textOf, UNKNOWN } from '../core/terms/term';
import { print } from '../language/notation/layout';
import type { Theory } from '../language/theory';
import type { Attempt, Failure } from './goals';

/** Stands in a partial tree where no rule could be applied. */
export const NO_RULE = '?';

export interface PartialTree {
  readonly tree: Derivation;
  /** The innermost rule that was tried, and the premise at which it stopped. */
  readonly rule: string | undefined;
  readonly premise: string | undefined;
  readonly reason: string;
}

/** The failures from the outermost goal to the innermost. */
export function chainOf(failure: Failure): Failure[] {
  const chain = [failure];
  for (let cause = failure.attempt?.cause; cause; cause = cause.attempt?.cause) chain.push(cause);
  return chain;
}

/** A premise as its rule writes it. */
export function premiseText(theory: Theory, { source }: Premise): string {
  return theory.grammar.ascii(typeof source === 'string' ? source : print(source));
}

/** A premise with what is known filled in, and `_` for the rest. */
export function premiseInstance(theory: Theory, premise: Premise, bindings: Bindings): Term {
  return node(
    premise.judgment.op,
    premise.args.map((arg) => theory.builder.build(arg, bindings, undefined, true) ?? UNKNOWN),
  );
}

/** How a term is put into a message. */
export type Quote = (term: Term) => string;

/** Says so if one of the patterns adds a name to a map that has it. */
function repeatedKey(
  { builder }: Theory,
  patterns: readonly Pattern[],
  bindings: Bindings,
  show: Quote,
): string | undefined {
  for (const part of subpatterns(patterns)) {
    const built = part.kind === 'extend' && builder.buildAll([part.map, part.key], bindings);
    if (built && mapEntry(built[0], built[1]))
      return `it adds ${show(built[1])} to ${show(built[0])}, which has that name already`;
  }
  return undefined;
}

/** Says so if a pattern wants a member of a family at a label that the family's row does not have. */
function missingLabel(
  { builder }: Theory,
  { rule, premise, bindings }: Attempt,
  show: Quote,
): string | undefined {
  for (const part of subpatterns(premise?.args ?? [])) {
    const label = part.kind === 'member' ? builder.build(part.label, bindings) : undefined;
    if (part.kind !== 'member' || !label || !bindings[part.slot] || builder.build(part, bindings))
      continue;
    const holder = rule.conclusion.find((arg) => slotsOf(arg).includes(part.slot));
    const row = holder && builder.build(holder, bindings);
    return `${row ? show(row) : 'the row'} has no label \`${textOf(label)}\``;
  }
  return undefined;
}

export function describeAttempt(
  theory: Theory,
  attempt: Attempt,
  show: Quote = (term): string => `\`${print(term)}\``,
): string {
  const { rule, premise, bindings, derived, entry } = attempt;
  if (premise === undefined)
    return `the premises of ${rule.name} hold, but ${repeatedKey(theory, rule.conclusion, bindings, show) ?? 'its result is undefined'}`;
  const needs = `${rule.name} needs \`${premiseText(theory, premise)}\``;
  if (entry && premise.judgment.data.splits)
    return `${needs}, but ${show(entry.name)} ${entry.uses.length > 0 ? 'is used on both sides and may go to one only' : 'may go to neither side'}`;
  const [, term] = premise.args;
  if (premise.judgment.data.builtin === 'equal' && typeof premise.source !== 'string')
    return `${needs}, which ${show(theory.builder.build(term, bindings) ?? UNKNOWN)} is not`;
  const repeated =
    repeatedKey(theory, premise.args, bindings, show) ?? missingLabel(theory, attempt, show);
  if (repeated) return `${needs}, but ${repeated}`;
  if (derived) return `${needs}, but what holds is ${show(derived)}`;
  const instance = show(premiseInstance(theory, premise, bindings));
  if (premise.judgment.data.builtin === 'unequal')
    return `${needs}, but ${show(premiseInstance(theory, premise, bindings).args[0])} is just that`;
  return `${needs}, but ${instance} ${premise.kind === 'fails' ? 'holds' : 'does not hold'}`;
}

/** The attempt that got furthest, as a tree whose last leaf is where it stopped. */
export function partialTree(theory: Theory, failure: Failure, show?: Quote): PartialTree {
  const chain = chainOf(failure);
  const last = chain.findLast(({ attempt }) => attempt)?.attempt;
  const stopped =
    last?.premise && !last.cause && !missingLabel(theory, last, String)
      ? premiseInstance(theory, last.premise, last.bindings)
      : undefined;
  let below: Derivation[] =
    stopped && last?.premise?.kind !== 'fails'
      ? [{ rule: NO_RULE, conclusion: stopped, premises: [] }]
      : [];
  for (const { goal, attempt } of chain.toReversed()) {
    below = [
      {
        rule: attempt?.rule.name ?? NO_RULE,
        conclusion: node(goal.judgment.op, goal.args),
        premises: [...(attempt?.proved ?? []), ...below],
      },
    ];
  }
  const reason = last
    ? describeAttempt(theory, last, show)
    : 'no rule has a conclusion of this form';
  return {
    tree: below[0],
    rule: last?.rule.name,
    premise: last?.premise && premiseText(theory, last.premise),
    reason,
  };
}
