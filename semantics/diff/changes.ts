// What two rule sets write differently: their rules up to renaming, and their declarations.
import type { FormInfo, Grammar } from '../core/grammar';
import { isSameRule, renamingOf } from '../core/rules/renaming';
import { type CompiledRule, inputsOf } from '../core/rules/rule';
import type { Op } from '../core/terms/term';
import { declarationOf } from '../language/roles/inference';
import type { RuleSet } from '../language/rule-set';
import { compileRule } from '../language/rules/compile';
import type { Counterparts } from './counterparts';

/** One thing for each of the two rule sets. */
export type Both<T> = readonly [T, T];

export function both<T, U>(
  [first, second]: Both<T>,
  change: (item: T, side: number) => U,
): Both<U> {
  return [change(first, 0), change(second, 1)];
}

/** A rule as each set has it. */
export type RulePair = Both<CompiledRule | undefined>;

export interface SyntaxChange {
  change: 'added' | 'removed' | 'changed';
  kind: 'sort' | 'form' | 'judgment';
  /** Its name or its notation. */
  text: string;
}

/** Of two rules that `Counterparts` has rewritten. */
export function meanTheSame(first: CompiledRule, second: CompiledRule, grammar: Grammar): boolean {
  const dialects = ({ data }: CompiledRule): string =>
    grammar.dialects.filter((each) => data.dialects?.includes(each) ?? true).join();
  return (
    first.judgment === second.judgment &&
    dialects(first) === dialects(second) &&
    isSameRule(first, second)
  );
}

function haveSameInputs(first: CompiledRule, second: CompiledRule): boolean {
  const inputs = ({ conclusion, judgment }: CompiledRule): CompiledRule['conclusion'] =>
    inputsOf(conclusion, judgment.mainMode);
  return (
    first.judgment === second.judgment && renamingOf(inputs(first), inputs(second)) !== undefined
  );
}

/** A rule that has no like in the other set is paired with one of its name, or else with one about the same terms. */
export function changedRules(sets: Both<RuleSet>, counterparts: Counterparts): RulePair[] {
  const all = both(sets, ({ grammar, rules, file }) =>
    rules.map((data) => {
      const rule = compileRule(grammar, data);
      // The rules that a production stands for are only numbered.
      const name = file?.implied.includes(data) ? undefined : data.name;
      return { rule, name, standIn: counterparts.rule(rule, grammar) };
    }),
  );
  const [removed, added] = both(all, (own, side) =>
    own.filter(({ standIn }) =>
      all[1 - side].every((other) => !meanTheSame(standIn, other.standIn, sets[0].grammar)),
    ),
  );
  type Entry = (typeof removed)[number];
  const partners = new Map<Entry, Entry>();
  const left = new Set(added);
  for (const belongTogether of [
    (a: Entry, b: Entry): boolean =>
      a.rule.name === b.rule.name && (a.name ?? b.name) !== undefined,
    (a: Entry, b: Entry): boolean => haveSameInputs(a.standIn, b.standIn),
  ])
    for (const old of removed.filter((each) => !partners.has(each))) {
      const partner = [...left].find((each) => belongTogether(old, each));
      if (partner && left.delete(partner)) partners.set(old, partner);
    }
  return [
    ...removed.map((old): RulePair => [old.rule, partners.get(old)?.rule]),
    ...[...left].map(({ rule }): RulePair => [undefined, rule]),
  ];
}

interface Declared extends Omit<SyntaxChange, 'change'> {
  /** What else of it can change an answer. */
  readonly details: string;
  readonly precedence?: string;
}

function declarationsOf(grammar: Grammar, counterparts: Counterparts): Map<Op, Declared> {
  const found = new Map<Op, Declared>();
  const notation = ({ data }: FormInfo): string => grammar.ascii(data.notation);
  for (const sort of grammar.sorts.values()) {
    const { token, hidden } = sort.data;
    const members = grammar.productionsOf(sort).members.map(({ op }) => counterparts.op(op).id);
    const details = JSON.stringify([token, [...new Set(members)].sort()]);
    if (!hidden) found.set(counterparts.op(sort.op), { kind: 'sort', text: sort.name, details });
    for (const form of grammar.constructorsOf(sort)) {
      const { op, data, slots, level } = form;
      if (op === undefined || data.builtin) continue;
      found.set(counterparts.op(op), {
        kind: 'form',
        text: notation(form),
        details: JSON.stringify([data.dialects, slots.map(({ subset }) => subset && data.narrows)]),
        precedence: [level, ...slots.map((slot) => slot.level)].join(),
      });
    }
  }
  for (const judgment of grammar.judgments.values()) {
    const { builtin, coinductive, reduction, bigStep, typing, values } = declarationOf(
      grammar,
      judgment,
    );
    const details = JSON.stringify([coinductive, reduction, bigStep, typing, values]);
    const text = notation(judgment.form);
    if (!builtin) found.set(counterparts.op(judgment.op), { kind: 'judgment', text, details });
  }
  return found;
}

export function changedSyntax(sets: Both<RuleSet>, counterparts: Counterparts): SyntaxChange[] {
  const [before, after] = both(sets, ({ grammar }) => declarationsOf(grammar, counterparts));
  const entry = (change: SyntaxChange['change'], { kind, text }: Declared): SyntaxChange => ({
    change,
    kind,
    text,
  });
  const oneSided = [
    ...[...before].flatMap(([op, each]) => (after.has(op) ? [] : entry('removed', each))),
    ...[...after].flatMap(([op, each]) => (before.has(op) ? [] : entry('added', each))),
  ];
  // Levels are numbered anew when a form comes or goes.
  const hasSameForms = oneSided.every(({ kind }) => kind === 'judgment');
  const changed = [...after].flatMap(([op, each]) => {
    const old = before.get(op) ?? each;
    const isMoved = hasSameForms && old.precedence !== each.precedence;
    return old.details !== each.details || isMoved ? entry('changed', each) : [];
  });
  return [...oneSided, ...changed];
}

/** Two calculi are unrelated if each has mostly rules and forms that the other lacks. */
export function areRelated(
  sets: Both<RuleSet>,
  changes: readonly RulePair[],
  syntax: readonly SyntaxChange[],
): boolean {
  return sets.some(({ rules, grammar }, side) => {
    const lost = syntax.filter(
      ({ change, kind }) => kind === 'form' && change === (side === 0 ? 'removed' : 'added'),
    );
    const forms = grammar.language.forms.filter(({ op, builtin }) => op && !builtin);
    return (
      2 * changes.filter((change) => change[side]).length < rules.length ||
      2 * lost.length <= forms.length
    );
  });
}
