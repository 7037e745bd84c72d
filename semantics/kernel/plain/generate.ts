import type { TermClass } from '../../../rules/format';
import type { Calculus } from '../rules/calculus';
import type { Metavariable } from '../rules/compile';
import { slotsOf, type Bindings } from '../rules/pattern';
import { node, type Term } from '../terms/term';

/** The terms of a sort that has only constants, or undefined for any other sort. */
function constantsOf({ sort }: Metavariable): Term[] | undefined {
  const ops = sort.prefixes.filter((form) => form.op?.kind === 'node');
  const finite =
    sort.op.kind === 'node' &&
    sort.infixes.every((form) => form.op?.kind !== 'node') &&
    ops.every((form) => form.slots.length === 0);
  return finite && sort.members.every((member) => !member.data.token)
    ? ops.flatMap(({ op }) => (op ? [node(op, [])] : []))
    : undefined;
}

/** Whether the members of a class can be listed, given the label sets they may use. */
export function canGenerate(calculus: Calculus, termClass: TermClass | undefined): boolean {
  if (termClass === undefined) return false;
  return calculus
    .rulesOf(calculus.grammar.judgment(termClass.judgment))
    .every((rule) =>
      slotsOf(rule.conclusion[0]).every(
        (slot) =>
          rule.metavariables[slot].sort.op.kind === 'set' || constantsOf(rule.metavariables[slot]),
      ),
    );
}

/** The label sets of the rows directly under the terms at hand. */
export function labelSetsIn(bindings: Bindings): (readonly Term[])[] {
  return bindings.flatMap((value) =>
    value?.id ? value.args.filter((arg) => arg.kind === 'row').map((arg) => arg.labels) : [],
  );
}

/** The conclusions of a class's rules, with labels from `labelSets`. Premises are not checked. */
export function candidates(
  calculus: Calculus,
  termClass: TermClass,
  labelSets: (readonly Term[])[],
): Term[] {
  return calculus.rulesOf(calculus.grammar.judgment(termClass.judgment)).flatMap((rule) => {
    let assignments: Bindings[] = [rule.metavariables.map(() => undefined)];
    for (const slot of new Set(slotsOf(rule.conclusion[0]))) {
      const meta = rule.metavariables[slot];
      const choices = constantsOf(meta) ?? labelSets.map((labels) => node(meta.sort.op, labels));
      assignments = assignments.flatMap((bindings) =>
        choices.map((choice) => bindings.with(slot, choice)),
      );
    }
    return assignments.flatMap(
      (bindings) => calculus.builder.build(rule.conclusion[0], bindings) ?? [],
    );
  });
}
