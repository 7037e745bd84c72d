// Values for a metavariable that neither the conclusion nor a premise gives one.
import type { TermClass } from '../../rules/format';
import { present } from '../core/errors';
import type { Grammar, SortInfo } from '../core/grammar';
import { memoize } from '../core/memoize';
import { type Bindings, slotsOf } from '../core/rules/pattern';
import { freshName } from '../core/terms/substitution';
import { leaf, node, type Term, textOf } from '../core/terms/term';
import { readTerm } from '../language/notation/read';
import type { Theory } from '../language/theory';

/** The terms of a sort that has only constants, or undefined for any other sort. */
export function constantsOf(grammar: Grammar, sort: SortInfo): Term[] | undefined {
  const forms = grammar.constructorsOf(sort);
  const finite =
    sort.op.kind === 'node' &&
    forms.every(({ slots }) => slots.length === 0) &&
    grammar.productionsOf(sort).members.every((member) => !member.data.token);
  return finite ? forms.map(({ op }) => node(present(op), [])) : undefined;
}

/** Whether the members of a class can be listed, given the label sets they may use. */
export function canGenerate(theory: Theory, termClass: TermClass | undefined): boolean {
  if (termClass === undefined) return false;
  return theory
    .classRules(termClass)
    .every((rule) =>
      slotsOf(rule.conclusion[0]).every(
        (slot) =>
          rule.metavariables[slot].sort.op.kind === 'set' ||
          constantsOf(theory.grammar, rule.metavariables[slot].sort),
      ),
    );
}

/** The label sets of the rows directly under the terms at hand. */
export function labelSetsIn(bindings: Bindings): (readonly Term[])[] {
  return bindings.flatMap((value) =>
    value?.id ? value.args.filter((arg) => arg.kind === 'row').map((arg) => arg.labels) : [],
  );
}

function labelSort(grammar: Grammar): SortInfo | undefined {
  const name = [...grammar.sorts.values()].find(({ data }) => data.row)?.data.row?.label;
  return name === undefined ? undefined : grammar.sort(name);
}

/** A label for rows that is none of these terms. */
export function labelApartFrom(grammar: Grammar, terms: readonly Term[]): Term {
  const sort = present(labelSort(grammar), 'a sort of labels');
  const taken = new Set(terms.filter(({ op }) => op === sort.op).map(textOf));
  return leaf(
    sort.op,
    freshName(sort.data.defaults?.[0] ?? 'l', (text) => taken.has(text)),
  );
}

/**
 * Label sets unlike those at hand: one apart, one larger and one smaller. Rules know labels only
 * by their sets, so a rule that refuses all of these is taken to want the sets at hand.
 */
export function otherLabelSets(
  grammar: Grammar,
  labelSets: readonly (readonly Term[])[],
): (readonly Term[])[] {
  if (labelSort(grammar) === undefined) return [];
  const other = labelApartFrom(grammar, labelSets.flat());
  return [[other], ...labelSets.flatMap((labels) => [[...labels, other], labels.slice(1)])];
}

/** The conclusions of a class's rules, with labels from `labelSets`. Premises are not checked. */
export function candidates(
  theory: Theory,
  termClass: TermClass,
  labelSets: readonly (readonly Term[])[],
): Term[] {
  return theory.classRules(termClass).flatMap((rule) => {
    let assignments: Bindings[] = [rule.metavariables.map(() => undefined)];
    for (const slot of new Set(slotsOf(rule.conclusion[0]))) {
      const meta = rule.metavariables[slot];
      const choices =
        constantsOf(theory.grammar, meta.sort) ??
        labelSets.map((labels) => node(meta.sort.op, labels));
      assignments = assignments.flatMap((bindings) =>
        choices.map((choice) => bindings.with(slot, choice)),
      );
    }
    return assignments.flatMap(
      (bindings) => theory.builder.build(rule.conclusion[0], bindings) ?? [],
    );
  });
}

const defaults = new WeakMap<SortInfo, readonly Term[]>();

/** The values that the grammar gives a sort by default. */
export function defaultsOf(grammar: Grammar, sort: SortInfo): readonly Term[] {
  return memoize(defaults, sort, () =>
    (sort.data.defaults ?? []).map((text) => readTerm(grammar, text, [sort.name])),
  );
}

/** Those of the suggestions that are of this sort. A row suggests the set of its labels. */
export function suggestedFor({ name, op, data }: SortInfo, suggestions: readonly Term[]): Term[] {
  return suggestions.flatMap((term) => {
    if (term.op.sorts.has(name)) return [term];
    return term.kind === 'row' && data.set && term.labels.at(0)?.op.sort === data.set.of
      ? [node(op, term.labels)]
      : [];
  });
}
