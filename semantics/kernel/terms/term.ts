import { hashText, remove, singleton, union, type NameMap } from './name-map';

export interface Span {
  readonly start: number;
  readonly end: number;
}

export type OpKind =
  'node' | 'name' | 'atom' | 'row' | 'set' | 'map' | 'context' | 'suspended' | 'notation';

/** A constructor. `notation` marks what only rules contain: metavariables, calls, ranges. */
export interface Op {
  readonly id: number;
  readonly name: string;
  readonly kind: OpKind;
  readonly sort: string;
  /** Its sort and every sort that includes it. */
  readonly sorts: ReadonlySet<string>;
  /** The positions of the names it binds, and of the argument they are bound in. */
  readonly binders: readonly number[];
  readonly scope: number;
  readonly hint: number;
  readonly unordered: readonly number[];
  readonly keepsOrder: boolean;
  readonly interned: Map<string, Term> | undefined;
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

/** A context put aside by the runner; see structure/focus.ts. */
export interface Suspension extends Frame {
  readonly outer: Suspension | null;
  readonly free: NameMap<Term>;
}

type Payload = string | bigint | readonly Term[] | NameMap<MapEntry> | Frame;

let opCount = 0;
let internedCount = 0;

export function makeOp(name: string, kind: OpKind, details: Partial<Op> = {}): Op {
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
    interned: details.interned,
  };
}

/** An immutable term. Free names, hash and size are computed at once, so none needs recursion. */
export class Term {
  /** Each free name with its first occurrence. */
  readonly free: NameMap<Term>;
  /** Blind to names, hints and the order of rows and sets. */
  readonly hash: number;
  readonly size: number;
  /** Positive for an interned term. */
  id = 0;
  /** Answers that search has cached on this term, valid for the search `marksOwner`. */
  marks = 0;
  marksOwner = 0;

  constructor(
    readonly op: Op,
    readonly args: readonly Term[],
    readonly payload: Payload,
    readonly span: Span | undefined,
  ) {
    let free: NameMap<Term> = null;
    let hash =
      op.kind === 'name'
        ? 1
        : op.kind === 'atom'
          ? hashText(typeof payload === 'bigint' ? payload.toString(36) : (payload as string))
          : op.id;
    let size = 1;
    const ordered = op.kind === 'node';
    for (let i = 0; i < args.length; i++) {
      if (i === op.hint) continue;
      const arg = args[i];
      size += arg.size;
      hash = ordered
        ? (Math.imul(hash, 0x2f0b4c47) + arg.hash) >> 2
        : (hash + arg.hash) & 0x1fffffff;
      let names = arg.free;
      if (names !== null && op.scope >= 0) {
        if (i === op.scope)
          for (const binder of op.binders) names = remove(names, args[binder].text);
        else if (op.binders.includes(i)) continue;
      }
      free = union(free, names);
    }
    if (op.kind === 'name') free = singleton<Term>(payload as string, this);
    else if (op.kind === 'suspended') free = union(free, (payload as Suspension).free);
    this.free = free;
    this.hash = hash;
    this.size = size;
  }

  /** The spelling of a name, label or string. */
  get text(): string {
    return this.payload as string;
  }

  /** The labels of a row, one for each argument. */
  get labels(): readonly Term[] {
    return this.payload as readonly Term[];
  }

  get entries(): NameMap<MapEntry> {
    return this.payload as NameMap<MapEntry>;
  }
}

const NO_ARGS: readonly Term[] = [];

function intern(
  table: Map<string, Term>,
  key: string,
  op: Op,
  args: readonly Term[],
  payload: Payload,
): Term {
  let term = table.get(key);
  if (term === undefined) {
    term = new Term(op, args, payload, undefined);
    term.id = ++internedCount;
    table.set(key, term);
  }
  return term;
}

/** A node, row or set. Interned terms are shared, so they have no span. */
export function node(op: Op, args: readonly Term[], span?: Span, payload: Payload = null): Term {
  if (op.interned === undefined) return new Term(op, args, payload, span);
  let key = '';
  for (let i = 0; i < args.length; i++) {
    if (args[i].id === 0) return new Term(op, args, payload, span);
    key += op.kind === 'row' ? `${(payload as Term[])[i].id}:${args[i].id} ` : `${args[i].id} `;
  }
  return intern(op.interned, key, op, args, payload);
}

/** A name or an atom. */
export function leaf(op: Op, value: string | bigint, span?: Span): Term {
  return op.interned
    ? intern(op.interned, String(value), op, NO_ARGS, value)
    : new Term(op, NO_ARGS, value, span);
}

export function withArgs(term: Term, args: readonly Term[]): Term {
  return node(term.op, args, term.span, term.payload);
}

export function withArg(term: Term, index: number, arg: Term): Term {
  const args = term.args.slice();
  args[index] = arg;
  return withArgs(term, args);
}

/** Stands where an optional hint is left out. */
export const ABSENT = leaf(makeOp('absent', 'atom', { interned: new Map() }), '');

/** Stands for an output that is yet to be computed; it prints as `_`. */
export const UNKNOWN = leaf(makeOp('unknown', 'atom', { interned: new Map() }), '_');

/** The opposite of a signed label. */
export function complement(label: Term): Term {
  return leaf(label.op, label.text.startsWith('~') ? label.text.slice(1) : `~${label.text}`);
}

/** Visits terms in printing order of their arguments, without entering interned ones. */
export function* subterms(root: Term): Generator<Term> {
  const stack = [root];
  for (let term = stack.pop(); term; term = stack.pop()) {
    yield term;
    if (term.id === 0) for (let i = term.args.length - 1; i >= 0; i--) stack.push(term.args[i]);
  }
}
