// The one representation of terms, for every calculus. Programs, types, environments and instances
// of judgments are all immutable trees of constructors (`Op`). Bound variables keep their names,
// and a constructor says which of its arguments are binders and which one is their scope. It may
// also have a hint: an optional annotation that equality ignores.
//
// The terms of some sorts, typically types and labels, are interned, which is hash consing: equal
// terms are one object, with a positive `id`. A term is interned only if each of its arguments is
// interned too, or is data such as an integer or a set of labels, which it then shares (`shared`).
// Every cycle (cycles.ts) passes through an interned term, so a walk that stops at them always ends.
import { checkpoint } from '../checkpoint';
import { memoize } from '../memoize';
import { Cell, cellOf, innerCell, leafCell, NO_ARGS, type Payload } from './cell';
import { type Marked, type NameMap, values } from './name-map';
import { COMMON_SHELF, type Shelf } from './shelf';

export interface Span {
  readonly start: number;
  readonly end: number;
  /** On a name that a step made at this place: which of the rule's fresh names it is. */
  readonly made?: number;
}

/** A constructor. */
export interface Op {
  readonly id: number;
  readonly name: string;
  readonly kind: Term['kind'];
  readonly sort: string;
  /** Its sort and every sort that includes it. */
  readonly sorts: ReadonlySet<string>;
  /** The positions of the names it binds, and of the argument they are bound in. */
  readonly binders: readonly number[];
  readonly scope: number;
  readonly hint: number;
  readonly unordered: readonly number[];
  readonly keepsOrder: boolean;
  readonly interned: boolean;
  readonly shelf: Shelf;
}

export interface MapEntry {
  readonly name: Term;
  readonly value: Term;
  /** Maps print in the order in which they were extended. */
  readonly order: number;
}

/** One layer of a context: `node` with a hole at `index`, inside `outer`. */
export interface Frame {
  readonly node: Term;
  readonly index: number;
  readonly outer: Frame | null;
}

/** Frames that a run has put aside, with the names that are free in them. */
export interface FoldedFrame extends Frame {
  readonly outer: FoldedFrame | null;
  readonly free: NameMap<Term>;
}

interface Common<Kind> extends Marked {
  readonly kind: Kind;
  readonly op: Op;
  readonly args: readonly Term[];
  readonly span: Span | undefined;
  /** Each free name with its first occurrence. */
  readonly free: NameMap<Term>;
  /** The same, or undefined if they have not been asked for. */
  readonly knownFree: NameMap<Term> | undefined;
  /** It ignores names, hints and the order of rows and sets. */
  readonly hash: number;
  readonly size: number;
  /** Positive for an interned term. */
  readonly id: number;
  /** Room for what the shortcuts work out about it. */
  summary: object | undefined;
  numbered: object | number | undefined;
}

export type MapTerm = Common<'map'> & MapContents;

/** `open` counts the values that have free names. Hash and size are sums over the entries. */
export interface MapContents {
  readonly entries: NameMap<MapEntry>;
  readonly open: number;
  readonly hash: number;
  readonly size: number;
}

export type Term =
  | Common<'node'>
  | (Common<'name'> & { readonly text: string })
  /** A label or a string. */
  | (Common<'atom'> & { readonly text: string })
  | (Common<'integer'> & { readonly value: bigint })
  /** It has a label for each argument. */
  | (Common<'row'> & { readonly labels: readonly Term[] })
  | Common<'set'>
  | MapTerm
  /** What a context metavariable stands for. Its arguments are what was found in the hole, and the names bound around that. */
  | (Common<'context'> & { readonly frames: Frame | null })
  /** Its argument, inside frames that a run has put aside. */
  | (Common<'folded'> & { readonly frames: FoldedFrame })
  /** What only the text of a rule contains: a metavariable, a call, a range. */
  | (Common<'notation'> & { readonly text: string });

let opCount = 0;
let internedCount = 0;

export function makeOp(name: string, kind: Term['kind'], details: Partial<Op> = {}): Op {
  return {
    id: opCount++,
    name,
    kind,
    sort: details.sort ?? '',
    sorts: details.sorts ?? new Set(),
    binders: details.binders ?? [],
    scope: details.scope ?? -1,
    hint: details.hint ?? -1,
    unordered: details.unordered ?? [],
    keepsOrder: details.keepsOrder ?? false,
    interned: details.interned ?? false,
    shelf: details.shelf ?? COMMON_SHELF,
  };
}

export function isTerm(value: object | undefined): value is Term {
  return value instanceof Cell;
}

function wrongKind({ op }: Term, wanted: string): never {
  throw new Error(`expected ${wanted}, but found ${op.name}`);
}

/** The spelling of a name, a label, a string or a metavariable. */
export function textOf(term: Term): string {
  return term.kind === 'name' || term.kind === 'atom' || term.kind === 'notation'
    ? term.text
    : wrongKind(term, 'a word');
}

export function labelsOf(term: Term): readonly Term[] {
  return term.kind === 'row' ? term.labels : wrongKind(term, 'a row');
}

export function framesIn(term: Term): Frame | null {
  return term.kind === 'context' ? term.frames : wrongKind(term, 'a context');
}

export function asMap(term: Term): MapTerm {
  return term.kind === 'map' ? term : wrongKind(term, 'a map');
}

const [INFINITE, OPEN, ON_CYCLE] = [1, 2, 4];

function traitsOf(term: Term): number {
  return (term as Cell).shelved?.traits ?? 0;
}

/** Whether an interned or shared term leads to a cycle. */
export function isInfinite(term: Term): boolean {
  return (traitsOf(term) & INFINITE) > 0;
}

/** Whether it leads back to itself. */
export function isOnCycle(term: Term): boolean {
  return (traitsOf(term) & ON_CYCLE) > 0;
}

/** Whether an interned term has a `variable` in it. */
export function isOpen(term: Term): boolean {
  return (traitsOf(term) & OPEN) > 0;
}

/** Stands for an interned term that is still being made. It prints as `_`. */
export function variable(op: Op, number: number): Term {
  return intern(String(number), op, NO_ARGS, '_', OPEN);
}

/** The shelf for a term with this constructor and these interned or shared parts. */
function shelfFor(op: Op, parts: readonly (Term | number)[], labels: Payload = null): Shelf {
  let { shelf } = op;
  for (const part of parts)
    if (typeof part !== 'number') shelf = shelf.orYounger((part as Cell).shelved?.shelf);
  return op.kind === 'row' && labels ? shelf.orYounger(shelfFor(op, labels as Term[])) : shelf;
}

export function shelfOfCycle(nodes: readonly Omit<CycleNode, 'hash'>[]): Shelf {
  return nodes.reduce(
    (shelf, { like, args }) => shelf.orYounger(shelfFor(like.op, args, (like as Cell).payload)),
    COMMON_SHELF,
  );
}

/** One node of a cycle. It has the constructor and labels of `like`; a number is another node. */
export interface CycleNode {
  readonly like: Term;
  readonly args: readonly (Term | number)[];
  readonly hash: number;
}

/** Interns nodes that all lead to each other. No two may be equal, and none to a term that exists. */
export function internCycle(nodes: readonly CycleNode[]): Term[] {
  const outside = new Set(
    nodes.flatMap(({ args }) => args.filter((arg) => typeof arg !== 'number')),
  );
  const size = [...outside].reduce((total, term) => total + term.size, nodes.length);
  const cells = nodes.map(({ like, hash }) =>
    Object.assign(cellOf(like.op, [], (like as Cell).payload), {
      hash,
      size,
      id: like.op.interned ? ++internedCount : 0,
    }),
  ) as Term[];
  for (const [i, cell] of cells.entries())
    Object.assign(cell, {
      args: nodes[i].args.map((arg) => (typeof arg === 'number' ? cells[arg] : arg)),
    });
  const shelf = shelfOfCycle(nodes);
  for (const cell of cells as Cell[]) {
    cell.shelved = shelf.record(INFINITE | ON_CYCLE, cell.id > 0 ? 0 : ++internedCount);
    if (cell.id > 0) continue;
    // It must be `equal` to a copy that is not shared.
    const { hash, size } = cellOf(cell.op, cell.args, cell.payload);
    Object.assign(cell, { hash, size });
  }
  for (const cell of cells)
    shelf.tableOf(cell.op).set(keyOf(cell.op, cell.args, (cell as Cell).payload), cell);
  return cells;
}

/** Tells apart all the terms that are interned or shared. It is 0 for any other. */
export function identityOf(term: Term): number {
  return term.id || ((term as Cell).shelved?.number ?? 0);
}

/** The order in which a shared set or row prints, whichever was written first. */
function byValue(a: Term, b: Term): number {
  const valueOf = (term: Term): string | bigint | number =>
    term.kind === 'atom' ? term.text : term.kind === 'integer' ? term.value : identityOf(term);
  const [first, second] = [a, b].map(valueOf);
  if (typeof first !== typeof second) return typeof first < typeof second ? -1 : 1;
  return first < second ? -1 : first > second ? 1 : identityOf(a) - identityOf(b);
}

/**
 * The one object for a term as the argument of an interned one. Undefined unless it is interned, or
 * is a constant, or a set or row of such terms. The members of a set must be finished, since two
 * variables may turn out equal.
 */
export function shared(term: Term): Term | undefined {
  if (identityOf(term) > 0) return term;
  const { op, kind } = term;
  let { payload } = term as Cell;
  let args = NO_ARGS;
  if (kind === 'set' || kind === 'row') {
    const parts = term.args.map(shared).filter((part) => part !== undefined);
    if (parts.length < term.args.length || (kind === 'set' && parts.some(isOpen))) return undefined;
    const ranks = kind === 'row' ? term.labels : parts;
    const order = [...parts.keys()].sort((i, j) => byValue(ranks[i], ranks[j]));
    args = order.map((i) => parts[i]);
    if (kind === 'row') payload = order.map((i) => ranks[i]);
  } else if (kind !== 'atom' && kind !== 'integer' && (kind !== 'node' || term.args.length > 0))
    return undefined;
  const key =
    kind === 'atom' ? term.text : kind === 'integer' ? `${term.value}` : keyOf(op, args, payload);
  const shelf = shelfFor(op, args, payload);
  return memoize(shelf.tableOf(op), key, () => {
    // It keeps the id 0. If it had another, it and an equal term outside any type would have different keys.
    const cell = cellOf(op, args, payload);
    cell.shelved = shelf.record(inheritedTraits(args), ++internedCount);
    return cell as Term;
  });
}

function keyOf(op: Op, args: readonly Term[], payload: Payload): string {
  let key = '';
  for (let i = 0; i < args.length; i++) {
    const number = identityOf(args[i]);
    key += op.kind === 'row' ? `${(payload as Term[])[i].id}:${number} ` : `${number} `;
  }
  return key;
}

function inheritedTraits(args: readonly Term[]): number {
  return args.reduce((traits, arg) => traits | traitsOf(arg), 0) & ~ON_CYCLE;
}

function intern(key: string, op: Op, args: readonly Term[], payload: Payload, traits = 0): Term {
  const shelf = shelfFor(op, args, payload);
  const table = shelf.tableOf(op);
  let term = table.get(key);
  if (term === undefined) {
    const cell = cellOf(op, args, payload);
    cell.id = ++internedCount;
    cell.shelved = shelf.record(traits | inheritedTraits(args));
    table.set(key, (term = cell as Term));
  }
  return term;
}

/** Any term but a leaf. Interned terms are shared, so they have no span. */
export function node(op: Op, args: readonly Term[], span?: Span, payload: Payload = null): Term {
  checkpoint(1 + args.length);
  return op.interned
    ? internedNode(op, args, span, payload)
    : (innerCell(op, args, payload, span) as Term);
}

function internedNode(
  op: Op,
  args: readonly Term[],
  span: Span | undefined,
  payload: Payload,
): Term {
  let parts = args;
  for (let i = 0; i < args.length; i++) {
    if (args[i].id > 0) continue;
    const part = shared(args[i]);
    if (part === undefined) return innerCell(op, args, payload, span) as Term;
    parts = parts.with(i, part);
  }
  return intern(keyOf(op, parts, payload), op, parts, payload);
}

/** A name, an atom or an integer. */
export function leaf(op: Op, value: string | bigint, span?: Span): Term {
  return op.interned
    ? intern(String(value), op, NO_ARGS, value)
    : (leafCell(op, value, span) as Term);
}

export function withArgs(term: Term, args: readonly Term[]): Term {
  if (args.length === 0 && term.args.length === 0) return term;
  return node(term.op, args, term.span, (term as Cell).payload);
}

export function withArg(term: Term, index: number, arg: Term): Term {
  const args = term.args.slice();
  args[index] = arg;
  return withArgs(term, args);
}

/** Stands where an optional hint is left out. */
export const ABSENT = leaf(makeOp('absent', 'atom', { interned: true }), '');

/** Stands for an output that is yet to be computed; it prints as `_`. */
export const UNKNOWN = leaf(makeOp('unknown', 'atom', { interned: true }), '_');

/** Stands in a brief tree for a subterm that a premise shows. */
export const ELIDED = leaf(makeOp('elided', 'atom', { interned: true }), '…');

/** The opposite of a signed label. */
export function complement(label: Term): Term {
  return leaf(
    label.op,
    textOf(label).startsWith('~') ? textOf(label).slice(1) : `~${textOf(label)}`,
  );
}

/** Visits terms in printing order of their arguments, without entering interned ones. */
export function* subterms(root: Term): Generator<Term> {
  const stack = [root];
  for (let term = stack.pop(); term; term = stack.pop()) {
    checkpoint();
    yield term;
    if (term.kind === 'map')
      stack.push(...values(term.entries).flatMap(({ name, value }) => [value, name]));
    if (term.id === 0) for (let i = term.args.length - 1; i >= 0; i--) stack.push(term.args[i]);
  }
}
