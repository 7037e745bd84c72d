// What the constructor of a term says about the patterns that it can match.
import type { TermClass } from '../../../rules/format';
import { formOf, type SortInfo } from '../../core/grammar';
import { admitsOp, isConstant, type Pattern, slotsOf, takesAll } from '../../core/rules/pattern';
import { ABSENT, type Op } from '../../core/terms/term';
import type { Theory } from '../../language/theory';

/** The constructors of the terms that are surely in a class, and of the others that may be. */
export interface ClassOps {
  readonly sure: readonly Op[];
  /** Undefined if they may have any. */
  readonly possible: readonly Op[] | undefined;
}

/** The one constructor that a match must have, if there is one. */
export function opOf({ grammar }: Theory, source: Pattern): Op | undefined {
  if (source.kind === 'plug' || source.kind === 'computed') return undefined;
  if (source.kind !== 'meta' && source.kind !== 'member') return source.op;
  const sort = grammar.sorts.get(source.op.sort);
  const isToken =
    sort?.data.token &&
    grammar.productionsOf(sort).members.length === 1 &&
    grammar.constructorsOf(sort).length === 0;
  return isToken ? source.op : undefined;
}

/** The sort of the values of a map. */
export function valueSort({ grammar }: Theory, map: Pattern): SortInfo | undefined {
  return grammar.sorts.get(grammar.sorts.get(map.op.sort)?.data.map?.of ?? '');
}

/** Whether a pattern matches every term that has its constructor. */
function asksOnlyForOp(source: Pattern): boolean {
  if (source.kind === 'meta') return !source.termClass;
  if (source.kind === 'constant') return source.op.kind === 'node' && source.term.args.length === 0;
  const slots = slotsOf(source);
  const form = formOf(source.op);
  return (
    source.kind === 'node' &&
    form !== undefined &&
    new Set(slots).size === slots.length &&
    source.args.every((arg, i) =>
      i === source.op.hint ? isConstant(arg, ABSENT) : takesAll(arg, form.slots[i].sort),
    )
  );
}

export function opsOfClass(theory: Theory, termClass: TermClass): ClassOps {
  const sure = new Set<Op>();
  const possible = new Set<Op | undefined>();
  for (const { conclusion, premises, fresh } of theory.classRules(termClass)) {
    const op = opOf(theory, conclusion[0]);
    if (op && premises.length + fresh.length === 0 && asksOnlyForOp(conclusion[0])) sure.add(op);
    else possible.add(op);
  }
  const others = [...possible].filter((op) => op !== undefined).filter((op) => !sure.has(op));
  return { sure: [...sure], possible: possible.has(undefined) ? undefined : others };
}

/** False only if no term with this constructor matches. */
export function mayHaveOp(theory: Theory, source: Pattern, op: Op): boolean {
  if (!admitsOp(source, op)) return false;
  if (source.kind !== 'meta' || !source.termClass) return true;
  const { sure, possible } = opsOfClass(theory, source.termClass);
  return !possible || sure.includes(op) || possible.includes(op);
}
