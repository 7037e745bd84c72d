import { InputError } from '../errors';
import { mapEntries, mapEntry, setHas } from '../terms/collections';
import { lookup } from '../terms/name-map';
import { type Term, textOf } from '../terms/term';
import type { Builder } from './build';
import { equationsOf, type Matcher } from './match';
import type { Bindings, Pattern } from './pattern';
import type { Premise } from './rule';

/** What a program declares: for each `lookup` judgment, a term by name. */
export type Tables = ReadonlyMap<string, ReadonlyMap<string, Term>>;

export function isDeclared(tables: Tables, name: string): boolean {
  for (const table of tables.values()) if (table.has(name)) return true;
  return false;
}

/** For `x ∈ dom(σ)` and `x ∈ fn(e)`: the operand, and a test that spares listing its names. */
export function nameTestOf(
  set: Pattern,
): [operand: Pattern, has: (operand: Term, name: Term) => boolean] | undefined {
  if (set.kind !== 'computed' || set.form?.collects) return undefined;
  const has = set.builtin === 'domain' ? hasKey : set.builtin === 'freeNames' ? hasFree : undefined;
  return has && [set.args[0], has];
}

function hasKey(map: Term, name: Term): boolean {
  return name.kind === 'name' && mapEntry(map, name)?.name.op === name.op;
}

function hasFree({ free }: Term, name: Term): boolean {
  return name.kind === 'name' && lookup(free, name.text)?.op === name.op;
}

/** Every way to meet a built-in side condition. */
export function meetCondition(
  { judgment, args }: Premise,
  bindings: Bindings,
  builder: Builder,
  matcher: Matcher,
  tables: Tables,
): Bindings[] {
  const when = (holds: boolean): Bindings[] => (holds ? [bindings] : []);
  const left = builder.build(args[0], bindings);
  const [operand, has] = (judgment.data.builtin === 'member' && left && nameTestOf(args[1])) || [];
  if (left && operand && has) {
    const term = builder.build(operand, bindings);
    return when(term !== undefined && has(term, left));
  }
  const [right, map] = args.slice(1).map((arg) => builder.build(arg, bindings));
  switch (judgment.data.builtin) {
    case 'equal':
      if (left) return matcher.solutions([[args[1], left]], bindings);
      return right ? matcher.solutions([[args[0], right]], bindings) : [];
    case 'unequal':
      // Metavariables that occur only on the right stand for anything.
      return when(
        left !== undefined && matcher.solutions([[args[1], left]], bindings).length === 0,
      );
    case 'member':
      return right?.args.flatMap((item) => matcher.solutions([[args[0], item]], bindings)) ?? [];
    case 'subset':
      return when(
        left !== undefined &&
          right !== undefined &&
          left.args.every((item) => setHas(right.args, item)),
      );
    case 'less':
    case 'atMost': {
      const least = judgment.data.builtin === 'less' ? 1n : 0n;
      return when(
        left?.kind === 'integer' && right?.kind === 'integer' && right.value - left.value >= least,
      );
    }
    case 'entry':
      return (map ? mapEntries(map) : []).flatMap(({ name, value }) =>
        matcher.solutions(equationsOf(args.slice(0, 2), [name, value]), bindings),
      );
    case 'lookup': {
      const value = left && tables.get(judgment.name)?.get(textOf(left));
      return value ? matcher.solutions([[args[1], value]], bindings) : [];
    }
    case 'substitute':
    case 'plug':
    case 'hole':
    case 'complement':
    case 'union':
    case 'intersection':
    case 'difference':
    case 'update':
    case 'empty':
    case 'freeNames':
    case 'domain':
    case 'arithmetic':
    case undefined:
      throw new InputError('grammar', `the judgment ${judgment.name} is no built-in condition`);
  }
}
