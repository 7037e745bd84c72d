// A restriction that a patch adds obeys the laws that those of its base do. They are written out as
// rules, which a tree can name and `remove` can drop. For `(νa:AP S)P` they say that:
//
// - the congruence, and each judgment that is closed under it, reaches inside;
// - its scope extends over a process that does not mention `a`;
// - it commutes with every restriction.
import type { Rule } from '../../../rules/format';
import { present } from '../../core/errors';
import type { FormInfo, Grammar, Slot } from '../../core/grammar';
import type { GrammarDraft } from './draft';

function filled({ parts }: FormInfo, textOf: (slot: Slot) => string): string {
  return parts
    .map(
      (part) =>
        (part.gap === '' ? '' : ' ') + (part.kind === 'slot' ? textOf(part) : part.symbol.unicode),
    )
    .join('');
}

/** The metavariable for a slot. `copy` keeps those of two forms apart. */
function nameOf({ name, index }: Slot, copy: number): string {
  return `${name.replace(/[0-9']+$/, '')}${copy}${index}`;
}

function around(restriction: FormInfo, body: string, copy = 1): string {
  const { scope } = present(restriction.op);
  return `(${filled(restriction, (slot) => (slot.index === scope ? `(${body})` : nameOf(slot, copy)))})`;
}

/** `grammar` has all the forms that are declared. */
export function addRestrictionLaws(draft: GrammarDraft, grammar: Grammar): void {
  const { structure } = draft.added;
  if (!structure || !draft.base) return;
  const formNamed = (name: string): FormInfo => present(grammar.formOf(grammar.op(name)));
  const parallel = formNamed(structure.parallel);
  const congruence = grammar.judgment(structure.congruence);
  const { sort } = parallel.slots[0];
  const [P, Q] = sort.data.stems;
  const relating = (form: FormInfo, ...processes: string[]): string => {
    const places = form.slots.filter((slot) => slot.sort === sort);
    return filled(form, (slot) => processes[places.indexOf(slot)] ?? nameOf(slot, 3));
  };
  const restrictions = structure.restrictions.map(formNamed);
  let count = 0;
  for (const [i, own] of restrictions.entries()) {
    const place = draft.places.get(own.data);
    if (place === undefined) continue;
    const add = (judgment: string, conclusion: string, premises: string[] = []): void => {
      const data: Rule = {
        name: `restriction-${++count}`,
        figure: null,
        source: 'syntax',
        judgment,
        premises,
        conclusion,
      };
      draft.rules.push({ data, name: place, texts: new Map() });
    };
    for (const { name, form, data } of grammar.judgments.values())
      if (data.structural ?? name === congruence.name)
        add(name, relating(form, around(own, P), around(own, Q)), [relating(form, P, Q)]);
    add(
      congruence.name,
      relating(
        congruence.form,
        relating(parallel, around(own, P), Q),
        around(own, relating(parallel, P, Q)),
      ),
      present(own.op).binders.map((position) => `${nameOf(own.slots[position], 1)} ∉ fn(${Q})`),
    );
    for (const other of restrictions.slice(0, i + 1))
      add(
        congruence.name,
        relating(
          congruence.form,
          around(own, around(other, P, 2)),
          around(other, around(own, P), 2),
        ),
      );
  }
}
