// Builds the decision tree that picks, by constructors alone, the rules that may apply to a goal.
// Each node looks at the place where the most rules ask for a constructor. A rule that asks for none
// there goes down every branch that it admits, so the tree stops growing at a fixed multiple of
// the rules. A leaf has its rules in their order, and they make all the remaining tests themselves.
//
//     switch (c.op.id) {
//       case seq: switch (c.args[0].op.id) { case skip: [Seq, Skip]; default: [Seq] }
//       case par: ...
//     }
import { memoize } from '../../core/memoize';
import type { Pattern } from '../../core/rules/pattern';
import type { Op } from '../../core/terms/term';
import type { Theory } from '../../language/theory';
import { type Code, js } from './code';
import { mayHaveOp, opOf } from './constructors';

/** A rule, with its pattern for each place that is in view. It has none below a metavariable. */
interface Row<T> {
  readonly item: T;
  readonly patterns: readonly (Pattern | undefined)[];
}

/** How many rules the leaves may have in all, for each rule. */
const GROWTH = 4;
/** So few rules are as quickly tried in turn. */
const FEW = 2;

export function dispatchCode<T extends { readonly inputs: readonly Pattern[] }>(
  theory: Theory,
  items: readonly T[],
  inputs: readonly Code[],
  leaf: (items: readonly T[]) => Code,
): Code[] {
  let room = GROWTH * (items.length + GROWTH);
  const asked = ({ patterns }: Row<T>, place: number): Op | undefined =>
    patterns[place] && opOf(theory, patterns[place]);

  const branchesAt = (rows: readonly Row<T>[], place: number): Map<Op, Row<T>[]> => {
    const branches = new Map<Op, Row<T>[]>();
    const open: Row<T>[] = [];
    for (const row of rows) {
      const op = asked(row, place);
      const admits = (other: Op, { patterns }: Row<T>): boolean =>
        !patterns[place] || mayHaveOp(theory, patterns[place], other);
      if (op) memoize(branches, op, () => open.filter((each) => admits(op, each))).push(row);
      else {
        open.push(row);
        for (const [other, branch] of branches) if (admits(other, row)) branch.push(row);
      }
    }
    return branches;
  };

  const tree = (rows: readonly Row<T>[], places: readonly Code[]): Code[] => {
    const counts = places.map((_, place) => rows.filter((row) => asked(row, place)).length);
    const place = counts.indexOf(Math.max(1, ...counts));
    const open = rows.filter((row) => !asked(row, place));
    const branches = rows.length > FEW && place >= 0 ? [...branchesAt(rows, place)] : [];
    const growth = branches.reduce(
      (sum, [, { length }]) => sum + length,
      open.length - rows.length,
    );
    if (branches.length === 0 || growth > room) return [leaf(rows.map(({ item }) => item))];
    room -= growth;
    const inside = (branch: readonly Row<T>[], isOpened: boolean): Code[] => {
      const partsOf = (source: Pattern | undefined): readonly Pattern[] =>
        isOpened && source?.kind === 'node' ? source.args : [];
      const width = Math.max(0, ...branch.map(({ patterns }) => partsOf(patterns[place]).length));
      const parts = Array.from({ length: width }, (_, i) => i);
      const part = (source: Pattern | undefined, i: number): Pattern | undefined =>
        i === source?.op.hint ? undefined : partsOf(source).at(i);
      return tree(
        branch.map(({ item, patterns }) => ({
          item,
          patterns: patterns.toSpliced(place, 1, ...parts.map((i) => part(patterns[place], i))),
        })),
        places.toSpliced(place, 1, ...parts.map((i) => js`${places[place]}.args[${i}]`)),
      );
    };
    return [
      js`switch (${places[place]}.op.id) {`,
      ...branches.flatMap(([op, branch]) => [js`case ${op.id}:`, ...inside(branch, true)]),
      js`default:`,
      ...inside(open, false),
      js`}`,
    ];
  };
  return tree(
    items.map((item) => ({ item, patterns: item.inputs })),
    inputs,
  );
}
