// The notation that a paper uses without declaring it: substitution, filling a hole, sets,
// equality.
import type { Builtin, Operation, Sort } from '../../../rules/format';
import { present } from '../../core/errors';
import { ATOMIC, type Grammar } from '../../core/grammar';
import type { GrammarDraft } from './draft';

const OPERATIONS: [Operation, ...signs: string[]][] = [
  ['add', '+'],
  ['subtract', '-'],
  ['multiply', '*'],
  ['divide', '/'],
  ['equal', '=='],
  ['less', '<'],
  ['atMost', '≤', '<='],
  ['greater', '>'],
  ['atLeast', '≥', '>='],
];

/** The first metavariable of a sort, with a number. */
function slot(sort: Sort | undefined, number = 1): string {
  return `${present(sort).stems[0]}${number}`;
}

/** `declared` is the grammar with all that the files say, and nothing of this. */
export function addBuiltIns(draft: GrammarDraft, declared: Grammar): void {
  const { added } = draft;
  const form = (sort: Sort, builtin: Builtin, notation: string, more = {}): unknown =>
    added.forms.push({ sort: sort.name, builtin, notation, rulesOnly: true, ...more });
  const condition = (builtin: Builtin, notation: string): unknown =>
    added.judgments.push({ name: notation, builtin, notation, modes: [], rulesOnly: true });
  const widest = (sort: Sort): Sort =>
    draft.sorts
      .filter((other) => draft.includes(other, sort))
      .sort((a, b) => draft.membersOf(b).length - draft.membersOf(a).length)[0];
  const isPlain = ({ token, row, set, map, context }: Sort): boolean =>
    !(token ?? row ?? set ?? map ?? context);
  const terms = draft.sorts.filter(isPlain);
  const divides = declared.language.forms.some(
    ({ notation, builtin }) => !builtin && notation.includes('/'),
  );

  for (const name of draft.sorts.filter(({ token }) => token === 'name')) {
    const holders = terms.filter(
      (sort) =>
        !(draft.isOld(sort) && draft.isOld(name)) &&
        declared.sortsInside(declared.sort(sort.name)).has(declared.sort(name.name)),
    );
    if (holders.length === 0) continue;
    const names =
      draft.sorts.find(({ set }) => draft.includes(draft.sortNamed(set?.of), name)) ??
      draft.addHiddenSort('names in braces', { set: { of: name.name }, brackets: true });
    const replacement = slot(widest(name), 2);
    for (const sort of holders) {
      form(sort, 'substitute', `${slot(sort)}[${replacement}/${slot(name, 3)}]`, {
        operands: { [slot(sort)]: ATOMIC, [replacement]: divides ? ATOMIC : 0 },
      });
    }
    const collects = draft
      .membersOf(present(draft.sortNamed(names.set?.of)))
      .map((each) => each.name);
    // The names of an environment are its keys, and those in its entries.
    for (const sort of [...holders, ...added.sorts.filter(({ map }) => map)])
      for (const word of ['fn', 'fv'])
        form(names, 'freeNames', `${word}(${slot(sort)})`, { collects });
  }

  const integers = added.sorts.filter(({ token }) => token === 'integer');
  const operators = integers.length > 0 ? draft.addHiddenSort('an operator') : undefined;
  for (const [operation, ...signs] of operators ? OPERATIONS : [])
    draft.addConstructor({
      sort: present(operators).name,
      operation,
      notation: signs[draft.base ? signs.length - 1 : 0],
      rulesOnly: true,
    });
  for (const sort of integers)
    form(sort, 'arithmetic', `arith(${slot(sort)} ${slot(operators)} ${slot(sort, 2)})`);

  for (const sort of added.sorts) {
    const [a, b] = [slot(sort), slot(sort, 2)];
    if (sort.context) {
      const filled = present(draft.sortNamed(sort.context.of));
      form(filled, 'plug', `${a}[${slot(filled)}]`);
      continue;
    }
    if (sort.map) {
      const key = slot(draft.sortNamed(sort.map.key), 2);
      const value = slot(draft.sortNamed(sort.map.of), 3);
      condition('entry', `${key}:${value} ∈ ${a}`);
      form(sort, 'update', `${a}[${key} ↦ ${value}]`, { operands: { [a]: ATOMIC } });
    }
    if (sort.set) {
      const infix = { level: 1, operands: { [a]: 1, [b]: 2 } };
      form(sort, 'empty', '∅');
      form(sort, 'union', `${a} ∪ ${b}`, infix);
      form(sort, 'intersection', `${a} ∩ ${b}`, infix);
      form(sort, 'difference', `${a} ∖ ${b}`, infix);
      condition('member', `${slot(draft.sortNamed(sort.set.of), 2)} ∈ ${a}`);
      condition('subset', `${a} ⊆ ${b}`);
    }
    if (widest(sort) !== sort) continue;
    condition('equal', `${a} = ${b}`);
    condition('unequal', `${a} ≠ ${b}`);
  }
}
