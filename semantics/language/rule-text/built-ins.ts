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

const COMPARISONS = [
  ['less', '<', '>'],
  ['atMost', '≤', '≥'],
] as const;

/** The first metavariable of a sort, with a number. */
function slot(sort: Sort | undefined, number = 1): string {
  return `${present(sort).stems[0]}${number}`;
}

/** `declared` is the grammar with all that the files say, and nothing of this. */
export function addBuiltIns(draft: GrammarDraft, declared: Grammar): void {
  const { added } = draft;
  const form = (sort: Sort, builtin: Builtin, notation: string, more = {}): unknown =>
    added.forms.push({ sort: sort.name, builtin, notation, rulesOnly: true, ...more });
  const condition = (builtin: Builtin, notation: string, more = {}): unknown =>
    added.judgments.push({
      name: notation,
      builtin,
      notation,
      modes: [],
      rulesOnly: true,
      ...more,
    });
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
    const replacement = slot(draft.widest(name), 2);
    for (const sort of holders) {
      const [e, v, x] = [slot(sort), replacement, slot(name, 3)];
      const operands = { [e]: ATOMIC, [v]: divides ? ATOMIC : 0 };
      form(sort, 'substitute', `${e}[${v}/${x}]`, { operands });
      const other = { order: [e, v, x], fallback: true };
      for (const text of [`${e}{${v}/${x}}`, `[${v}/${x}]${e}`])
        form(sort, 'substitute', text, { ...other, operands });
      for (const text of [`${e}[${x} := ${v}]`, `${e}[${x} ↦ ${v}]`, `[${x} ↦ ${v}]${e}`])
        form(sort, 'substitute', text, { ...other, operands: { [e]: ATOMIC } });
    }
    const collects = draft
      .membersOf(present(draft.sortNamed(names.set?.of)))
      .map((each) => each.name);
    // The names of an environment are its keys, and those in its entries.
    for (const sort of [...holders, ...added.sorts.filter(({ map }) => map)])
      for (const word of ['fn', 'fv', 'FN', 'FV'])
        form(names, 'freeNames', `${word}(${slot(sort)})`, { collects, fallback: word < 'a' });
    for (const sort of added.sorts.filter(({ map }) => map?.key === name.name))
      form(names, 'domain', `dom(${slot(sort)})`, { fallback: true });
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
  for (const sort of integers) {
    const [a, b] = [slot(sort), slot(sort, 2)];
    form(sort, 'arithmetic', `arith(${a} ${slot(operators)} ${b})`);
    for (const [builtin, below, above] of COMPARISONS) {
      condition(builtin, `${a} ${below} ${b}`);
      condition(builtin, `${b} ${above} ${a}`, { order: [a, b] });
    }
  }

  for (const sort of added.sorts) {
    const [a, b] = [slot(sort), slot(sort, 2)];
    if (sort.context) {
      const filled = present(draft.sortNamed(sort.context.of));
      for (const hole of sort.context.holes ?? [])
        form(filled, 'plug', `${a}[${slot(draft.sortNamed(hole))}]`);
      continue;
    }
    if (sort.map) {
      const key = slot(draft.sortNamed(sort.map.key), 2);
      const value = slot(draft.sortNamed(sort.map.of), 3);
      const entry = `${key}${sort.map.sign ? ` ${sort.map.sign} ` : ':'}${value} ∈ ${a}`;
      condition('entry', entry, { result: value });
      const lookup = { notation: `${a}(${key})`, order: [key, a], rulesOnly: true, fallback: true };
      added.forms.push({ sort: sort.map.of, calls: entry, ...lookup });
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
    if (draft.widest(sort) !== sort) continue;
    condition('equal', `${a} = ${b}`);
    condition('unequal', `${a} ≠ ${b}`);
  }
}
