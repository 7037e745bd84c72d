// Terms, their equality and substitution. Terms are hash-consed: two that are written alike are one
// object, so shared parts cost nothing. Every term is checked against the grammar as it is made.
//
// Terms that differ only in their bound names are equal. To tell, each binder is named after the
// depth of the binders inside it: `λx. λy. x` and `λy. λx. y` both become `λ2. λ1. 2`. No
// certificate can spell a name with a number. Nothing here recurs on the depth of a term.
import { type Constructor, demand, found, type Judgment, type Rules } from './format';

/** A set of names and labels, with a bit for each. */
export type Names = bigint;

export interface Head {
  readonly sort: string;
  readonly op?: string;
  readonly text?: string | number;
}

export interface Term extends Head {
  readonly id: number;
  /** A row or a map has a key for each argument. */
  keys: readonly Term[];
  args: readonly Term[];
  /** Its free names, and its labels. */
  free: Names;
  /** How many bound names lie on its deepest path. */
  readonly binderDepth: number;
  /** How many holes it has; 2 stands for more. */
  readonly holes: number;
  readonly isInfinite: boolean;
}

export function namesIn(terms: readonly Term[]): Names {
  return terms.reduce((names, { free }) => names | free, 0n);
}

/** Computes a result for each term from those of its `parts`, once, with a stack of its own. */
function bottomUp(
  root: Term,
  done: Map<Term, Term>,
  parts: (term: Term) => readonly Term[],
  result: (term: Term, of: (part: Term) => Term) => Term,
): Term {
  const of = (part: Term): Term => done.get(part) ?? part;
  const stack = [{ term: root, isOpen: false }];
  for (let top = stack.pop(); top; top = stack.pop()) {
    const { term, isOpen } = top;
    if (done.has(term)) continue;
    if (isOpen) done.set(term, result(term, of));
    else {
      stack.push({ term, isOpen: true });
      for (const part of parts(term)) stack.push({ term: part, isOpen: false });
    }
  }
  return of(root);
}

export class Terms {
  private readonly all = new Map<string, Term>();
  /** The name or positive label that each bit stands for. */
  private readonly atoms: Term[] = [];
  /** The names of all sorts that have each spelling, and each pair of them. */
  private readonly bySpelling = new Map<string, Names>();
  private readonly homonyms: Names[] = [];
  private readonly canonicalForms = new Map<Term, Term>();
  private readonly substitutions = new Map<string, Map<Term, Term>>();
  private count = 0;

  constructor(readonly rules: Rules) {}

  formOf({ op }: Head): Constructor | undefined {
    return op === undefined ? undefined : this.rules.constructors.get(op);
  }

  judgmentOf({ judgment }: { judgment: string }): Judgment {
    return found(this.rules.judgments.get(judgment), `there is no judgment ${judgment}`);
  }

  kindOf({ sort }: Head): string {
    return found(this.rules.sorts.get(sort), `there is no sort ${sort}`).kind;
  }

  /** Demands that each term has the sort in its place. */
  fit(terms: readonly Term[], sorts: readonly (string | undefined)[]): void {
    demand(terms.length === sorts.length, `${sorts.length} parts are needed, not ${terms.length}`);
    terms.forEach(({ sort }, i) =>
      demand(
        this.rules.sorts.get(sort)?.within.includes(sorts[i] ?? ''),
        `a term of the sort ${sort} stands where ${sorts[i] ?? 'none'} is needed`,
      ),
    );
  }

  token(sort: string, text: string | number): Term {
    const kind = this.kindOf({ sort });
    demand(['name', 'label', 'string', 'integer'].includes(kind), `${sort} has no tokens`);
    demand(kind !== 'integer' || /^(0|-?[1-9]\d*)$/.test(`${text}`), `${text} is no integer`);
    const key = JSON.stringify([sort, text]);
    const known = this.all.get(key);
    if (known) return known;
    const term = this.create({ sort, text }, [], []);
    if (kind === 'label' && /^~[^~]/.test(`${text}`))
      term.free = this.token(sort, `${text}`.slice(1)).free;
    else if (kind === 'label' || kind === 'name')
      term.free = 1n << BigInt(this.atoms.push(term) - 1);
    if (kind === 'name' && typeof text === 'string') {
      const others = this.bySpelling.get(text) ?? 0n;
      this.bySpelling.set(text, others | term.free);
      for (const other of others ? this.listed(others) : [])
        this.homonyms.push(other.free | term.free);
    }
    this.all.set(key, term);
    return term;
  }

  /** Names of all sorts share one namespace, so those that stand together are spelled differently. */
  distinguish(names: Names): void {
    const isClear = this.homonyms.every((pair) => (names & pair) !== pair);
    demand(isClear, 'a name is used at two sorts');
  }

  node(op: string, args: readonly Term[]): Term {
    const { sort } = found(this.rules.constructors.get(op), `there is no constructor ${op}`);
    return this.make({ sort, op }, args);
  }

  /** A constructor with its arguments, or a collection with its entries in any order. */
  make(head: Head, members: readonly Term[], labels: readonly Term[] = []): Term {
    let [args, keys] = [members, labels];
    this.checkParts(head, args, keys);
    if (head.op === undefined) {
      const ids = (keys.length > 0 ? keys : args).map((each) => this.canonical(each).id);
      const order = [...new Map(ids.map((id, i) => [id, i]))].sort(([a], [b]) => a - b);
      args = order.map(([, i]) => members[i]);
      keys = keys.length > 0 ? order.map(([, i]) => labels[i]) : [];
    }
    return this.all.get(keyOf(head, args, keys)) ?? this.register(this.create(head, args, keys));
  }

  checkParts(head: Head, args: readonly Term[], keys: readonly Term[]): void {
    const { kind, key, of } = found(this.rules.sorts.get(head.sort), `no sort ${head.sort}`);
    const form = this.formOf(head);
    demand(form ?? of, `${head.sort} is no sort of collections`);
    demand(form ?? (kind !== 'row' || args.length > 0), 'a row would be empty');
    this.fit(args, form?.parts ?? args.map(() => of));
    this.fit(keys, form || key === undefined ? [] : args.map(() => key));
    const names = [...keys, ...(form?.binders.map((place) => args[place]) ?? [])];
    demand(
      names.every((name) => ['name', 'label'].includes(this.kindOf(name))),
      'a term stands where a name is needed',
    );
    demand(new Set(names).size === names.length, 'a key or a bound name would be listed twice');
  }

  /** A term that is not yet shared. table.ts gives an infinite one its parts afterwards. */
  create(head: Head, args: readonly Term[], keys: readonly Term[], isInfinite = false): Term {
    const { binders = [], scope = -1, builtin, contexts } = this.formOf(head) ?? {};
    const bound = namesIn(args.filter((_, i) => binders.includes(i)));
    let [free, depth, holes] = [namesIn(keys), 0, Number(builtin === 'hole')];
    for (const [i, arg] of args.entries()) {
      if (!binders.includes(i)) free |= i === scope ? arg.free & ~bound : arg.free;
      depth = Math.max(depth, arg.binderDepth);
      if (!contexts?.includes(i)) holes = Math.min(2, holes + arg.holes);
      isInfinite ||= arg.isInfinite;
    }
    this.distinguish(free);
    if (scope >= 0) this.distinguish(bound | args[scope].free);
    const [{ sort, op, text }, binderDepth] = [head, depth + binders.length];
    return { sort, op, text, id: this.count++, args, keys, free, binderDepth, holes, isInfinite };
  }

  register(term: Term): Term {
    this.all.set(keyOf(term, term.args, term.keys), term);
    return term;
  }

  listed(names: Names): Term[] {
    return [...names.toString(2)].reverse().flatMap((bit, i) => (bit === '1' ? this.atoms[i] : []));
  }

  equal(first: Term, second: Term): boolean {
    return first === second || this.canonical(first) === this.canonical(second);
  }

  /** The same term for all that are equal. */
  canonical(root: Term): Term {
    if (root.binderDepth === 0) return root;
    const parts = ({ args }: Term): Term[] => args.filter((arg) => arg.binderDepth > 0);
    return bottomUp(root, this.canonicalForms, parts, (term, of) =>
      this.renamed(this.make(term, term.args.map(of), term.keys), (i) => term.binderDepth - i),
    );
  }

  /** `root[value/name]`. It is undefined if `value` would stand where its sort cannot. */
  substitute(root: Term, value: Term, name: Term): Term {
    const done = this.substitutions.get(`${value.id} ${name.id}`) ?? new Map([[name, value]]);
    this.substitutions.set(`${value.id} ${name.id}`, done);
    const has = ({ free }: Term): boolean => (free & name.free) !== 0n;
    const taken =
      value.free |
      name.free |
      this.homonyms.reduce((all, pair) => (pair & value.free ? all | pair : all), 0n);
    const opened = new Map<Term, Term>();
    const parts = (term: Term): Term[] => {
      const { binders = [] } = this.formOf(term) ?? {};
      const clashes = binders.some((i) => term.args[i].free & taken);
      // A binder that would capture, or that hides the name, gets a name that nothing else has.
      const apart = clashes ? this.renamed(term, () => -this.count) : term;
      opened.set(term, apart);
      return [...apart.keys, ...apart.args].filter(has);
    };
    if (!has(root)) return root;
    return bottomUp(root, done, parts, (term, of) => {
      const { args, keys } = opened.get(term) ?? term;
      return this.make(term, args.map(of), keys.map(of));
    });
  }

  /** Renames the binders of one constructor. */
  private renamed(term: Term, spelling: (binder: number) => number): Term {
    const { binders = [], scope = -1 } = this.formOf(term) ?? {};
    const args = [...term.args];
    for (const [i, place] of binders.entries()) {
      args[place] = this.token(args[place].sort, spelling(i));
      args[scope] = this.substitute(args[scope], args[place], term.args[place]);
    }
    return this.make(term, args, term.keys);
  }

  /** The terms around the hole of a context, from the outside in, each with the way on. */
  frames(context: Term): [term: Term, place: number][] {
    demand(context.holes === 1, 'a context must have one hole');
    const frames: [Term, number][] = [];
    for (let term = context; term.args.length > 0;) {
      const { contexts } = this.formOf(term) ?? {};
      const place = term.args.findIndex(({ holes }, i) => holes > 0 && !contexts?.includes(i));
      frames.push([term, place]);
      term = term.args[place];
    }
    return frames;
  }

  /** Fills the hole. Unlike substitution, this renames nothing. */
  plug(context: Term, filler: Term): Term {
    return this.frames(context).reduceRight(
      (inner, [term, place]) => this.make(term, term.args.with(place, inner), term.keys),
      filler,
    );
  }
}

function keyOf({ sort, op }: Head, args: readonly Term[], keys: readonly Term[]): string {
  return `${[...keys, ...args].map(({ id }) => id).join()} ${op === undefined ? sort : ` ${op}`}`;
}
