// The object behind every term (term.ts). Its size and hash are computed from those of its arguments
// when it is made, so that a deep term needs no recursion. Its free names wait until they are asked
// for, unless its arguments are known to have none. Alpha-equivalent terms have the same hash.
import { fillFromLeaves } from '../leaves-up';
import { hashText, type NameMap, remove, singleton, union, values } from './name-map';
import type { Shelved } from './shelf';
import type { FoldedFrame, Frame, MapContents, MapEntry, Op, Span, Term } from './term';

export type Payload = string | bigint | readonly Term[] | MapContents | Frame | null;

export const NO_ARGS: readonly Term[] = [];

/**
 * A term that shares its parts can double in size at each level. Past this size only the levels are
 * counted, so that a size stays an exact integer, and larger than that of each argument.
 */
const EXACT_SIZE = 2 ** 40;

/** Past this depth, the free names of subterms are found from the leaves up. */
const DEEPEST = 1_200;

function hashOfInteger(value: bigint): number {
  const near = Number(value);
  const low = Number.isSafeInteger(near) ? near : Number(BigInt.asIntN(32, value));
  return Math.imul(low, 0x9e3779b1) >> 2;
}

/** One class stands behind every kind of term, which keeps access to their fields fast. */
export class Cell {
  readonly kind: Term['kind'];
  knownFree: NameMap<Term> | undefined;
  id = 0;
  marks = 0;
  marksOwner = 0;
  summary: object | undefined = undefined;
  numbered: object | number | undefined = undefined;
  shelved: Shelved | undefined = undefined;

  constructor(
    readonly op: Op,
    readonly args: readonly Term[],
    readonly payload: Payload,
    readonly span: Span | undefined,
    readonly hash: number,
    readonly size: number,
    isClosed: boolean,
  ) {
    this.kind = op.kind;
    this.knownFree = isClosed ? null : undefined;
  }

  get free(): NameMap<Term> {
    return this.knownFree === undefined ? findFree(this, 0) : this.knownFree;
  }

  get text(): string {
    return this.payload as string;
  }

  get value(): bigint {
    return this.payload as bigint;
  }

  get labels(): readonly Term[] {
    return this.payload as readonly Term[];
  }

  get entries(): NameMap<MapEntry> {
    return (this.payload as MapContents).entries;
  }

  get open(): number {
    return (this.payload as MapContents).open;
  }

  get frames(): Frame | null {
    return this.payload as Frame | null;
  }
}

/** It is one-to-one in the hash of the argument, so a difference shows however deep it lies. */
export function hashWith(hash: number, arg: Term): number {
  return (
    (Math.imul(hash ^ (hash >> 15), 0x2f0b4c47) + Math.imul(arg.hash, 0x1b873595)) & 0x3fffffff
  );
}

export function leafCell(op: Op, value: string | bigint, span: Span | undefined): Cell {
  const { kind } = op;
  const hash =
    typeof value === 'bigint'
      ? hashOfInteger(value)
      : kind === 'name'
        ? 1
        : kind === 'atom'
          ? hashText(value)
          : op.id;
  return new Cell(op, NO_ARGS, value, span, hash, 1, kind !== 'name');
}

export function innerCell(
  op: Op,
  args: readonly Term[],
  payload: Payload,
  span: Span | undefined,
): Cell {
  const { kind, hint } = op;
  let hash = op.id;
  let size = 1;
  let isClosed = kind !== 'folded';
  for (let i = 0; i < args.length; i++) {
    if (i === hint) continue;
    const arg = args[i] as Cell;
    size += arg.size;
    hash = kind === 'node' ? hashWith(hash, arg as Term) : (hash + arg.hash) & 0x1fffffff;
    if (arg.knownFree !== null) isClosed = false;
  }
  if (kind === 'map') {
    ({ hash, size } = payload as MapContents);
    isClosed = (payload as MapContents).entries === null;
  }
  return new Cell(
    op,
    args,
    payload,
    span,
    hash,
    size > EXACT_SIZE ? roughSize(args) : size,
    isClosed,
  );
}

function roughSize(args: readonly Term[]): number {
  return args.reduce((most, { size }) => Math.max(most, size + 1), EXACT_SIZE);
}

export function cellOf(op: Op, args: readonly Term[], payload: Payload, span?: Span): Cell {
  return args.length === 0 && (typeof payload === 'string' || typeof payload === 'bigint')
    ? leafCell(op, payload, span)
    : innerCell(op, args, payload, span);
}

function partsWithNames(cell: Cell): readonly Cell[] {
  return (
    cell.kind === 'map'
      ? values(cell.entries).flatMap(({ name, value }) => [name, value])
      : cell.args
  ) as Cell[];
}

function findFree(cell: Cell, depth: number): NameMap<Term> {
  const { op, kind } = cell;
  if (kind === 'name') return (cell.knownFree = singleton(cell.text, cell as Term));
  if (depth === DEEPEST) fillFromLeaves(cell, partsWithoutFree, (part) => part.free);
  const parts = partsWithNames(cell);
  let free: NameMap<Term> = null;
  for (let i = 0; i < parts.length; i++) {
    if (i === op.hint || (op.scope >= 0 && op.binders.includes(i))) continue;
    let names = parts[i].knownFree;
    if (names === undefined) names = findFree(parts[i], depth + 1);
    if (i === op.scope) for (const binder of op.binders) names = remove(names, parts[binder].text);
    free = union(free, names);
  }
  return (cell.knownFree =
    kind === 'folded' ? union(free, (cell.frames as FoldedFrame).free) : free);
}

function partsWithoutFree(cell: Cell): Cell[] {
  return partsWithNames(cell).filter(({ knownFree }) => knownFree === undefined);
}

/** For generated code, which works out the rest as `innerCell` does, with no loop. */
export function plainNode(
  op: Op,
  args: readonly Term[],
  span: Span | undefined,
  hash: number,
  size: number,
  isClosed: boolean,
): Term {
  return new Cell(
    op,
    args,
    null,
    span,
    hash,
    size > EXACT_SIZE ? roughSize(args) : size,
    isClosed,
  ) as Term;
}
