// Writes a cyclic term as a finite one, so that it can be printed and read back. The first try uses
// nested binders, in the manner of μX. a → X: the term is unfolded until a path comes back to one
// of its own nodes, which then gets a name. That copies whatever is shared, and can be exponential.
// So past a budget the term is written as a system of equations instead.
import { present } from '../../core/errors';
import type { Grammar, Recursion } from '../../core/grammar';
import { rewrite } from '../../core/terms/rewrite';
import {
  isInfinite,
  isOnCycle,
  leaf,
  node,
  type Term,
  textOf,
  withArgs,
} from '../../core/terms/term';
import { type Task, trampoline } from '../../core/trampoline';

export interface FiniteOptions {
  /** What to write in place of a part, if anything. */
  readonly standIn?: (part: Term) => Term | undefined;
  readonly isTaken?: (name: string) => boolean;
}

/** Nested binders copy what is shared. Past this many copies a node, equations are used. */
const MOST_COPIES = 3;

class Folder {
  private readonly recursion: Recursion;
  private names = 0;

  constructor(
    private readonly grammar: Grammar,
    private readonly options: FiniteOptions,
  ) {
    this.recursion = present(grammar.recursion);
  }

  folded(root: Term): Term {
    const reached = new Set([root]);
    for (const { args } of reached) for (const arg of args) if (this.enters(arg)) reached.add(arg);
    const nested = this.nested(root, MOST_COPIES * reached.size);
    this.names = 0;
    return nested ?? this.equations(root, reached);
  }

  private enters(term: Term): boolean {
    return (
      term.args.length > 0 &&
      this.options.standIn?.(term) === undefined &&
      (isInfinite(term) || this.options.standIn !== undefined)
    );
  }

  private leaf(term: Term): Term {
    return this.options.standIn?.(term) ?? term;
  }

  private word(): Term {
    const { sort } = present(this.grammar.formOf(this.recursion.name)).slots[0];
    for (;;) {
      const text = this.names < 3 ? 'XYZ'[this.names] : `X${this.names - 2}`;
      this.names++;
      if (!this.options.isTaken?.(text)) return leaf(sort.op, text);
    }
  }

  private nested(root: Term, budget: number): Term | undefined {
    const { name, binder } = this.recursion;
    const path = new Map<Term, Term | undefined>();
    const { grammar } = this;
    const enters = (term: Term): boolean => this.enters(term);
    const asLeaf = (term: Term): Term => this.leaf(term);
    const word = (): Term => this.word();
    function* visit(term: Term): Task<Term> {
      if (path.has(term))
        return node(name, [present(path.set(term, path.get(term) ?? word()).get(term))]);
      if ((term !== root && !enters(term)) || --budget < 0) return asLeaf(term);
      if (needsFiniteForm(grammar, term)) path.set(term, undefined);
      const args: Term[] = [];
      for (const arg of term.args) args.push(yield visit(arg));
      const bound = path.get(term);
      path.delete(term);
      return bound ? node(binder, [bound, withArgs(term, args)]) : withArgs(term, args);
    }
    const term = trampoline(visit(root));
    return budget < 0 ? undefined : term;
  }

  /** One equation for the root, and one for each term that could be met twice. */
  private equations(root: Term, reached: ReadonlySet<Term>): Term {
    const { name, system, sort } = this.recursion;
    const met = new Set<Term>();
    const shared = new Set([root]);
    for (const term of reached)
      for (const arg of term.args.filter((part) => reached.has(part))) {
        if (met.has(arg)) shared.add(arg);
        met.add(arg);
      }
    for (const term of shared)
      if (!term.op.sorts.has(sort.name))
        for (const arg of term.args) if (reached.has(arg)) shared.add(arg);
    const named = [...shared].filter(({ op }) => op.sorts.has(sort.name));
    const words = new Map(named.map((term) => [term, this.word()]));
    const bodies = named.map((whole) =>
      rewrite(whole, true, (term, isTop) => {
        const word = isTop ? undefined : words.get(term);
        return word
          ? node(name, [word])
          : reached.has(term)
            ? { term, scopeOf: () => false }
            : this.leaf(term);
      }),
    );
    const rows = present(this.grammar.formOf(system)).slots[1].sort;
    const label = this.grammar.sort(present(rows.data.row).label).op;
    return node(system, [
      present(words.get(root)),
      node(
        rows.op,
        bodies,
        undefined,
        [...words.values()].map((word) => leaf(label, textOf(word))),
      ),
    ]);
  }
}

/** A term that lies on a cycle and has the cyclic sort, as one that can be printed and read back. */
export function finiteForm(grammar: Grammar, root: Term, options: FiniteOptions = {}): Term {
  return new Folder(grammar, options).folded(root);
}

export function needsFiniteForm({ recursion }: Grammar, term: Term): boolean {
  return recursion !== undefined && isOnCycle(term) && term.op.sorts.has(recursion.sort.name);
}
