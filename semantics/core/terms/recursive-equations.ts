// Solves equations such as X = a → X, whose solutions are cyclic terms. An interned term with a
// variable in it is called open, and closing it replaces each variable by its solution. The open
// terms are closed one strongly connected component at a time, each after those that it refers to;
// cycles.ts interns the components that are cycles. There is no solution for X = X, for a variable
// without an equation, or for a cycle that passes through no term of the variables' sort. Nor is
// there one for a cycle through a term that cannot be interned, such as one that holds a name.
import { groupsOf } from '../components';
import { present } from '../errors';
import { set } from './collections';
import { cyclicTerms } from './cycles';
import { isOpen, type Op, shared, subterms, type Term, variable, withArgs } from './term';

/** `isOpen` knows only of terms that are interned or shared. */
function hasVariables(term: Term): boolean {
  return term.id > 0 ? isOpen(term) : [...subterms(term)].some(isOpen);
}

function rebuilt(like: Term, args: readonly Term[]): Term {
  return like.kind === 'set' ? set(like.op, args, like.span) : withArgs(like, args);
}

export class RecursiveEquations {
  /** A term of the first cycle that could not be interned. */
  obstacle: Term | undefined;
  private count = 0;
  private readonly definitions = new Map<Term, Term>();
  private readonly closed = new Map<Term, Term | undefined>();

  /** `op` makes the variables. A cycle must pass through a term of its sort. */
  constructor(private readonly op: Op) {}

  variable(): Term {
    return variable(this.op, this.count++);
  }

  define(name: Term, term: Term): void {
    this.definitions.set(name, term);
  }

  definitionOf(name: Term): Term | undefined {
    return this.definitions.get(name);
  }

  /** The term that an open one stands for. Undefined if that needs a cycle of any other kind. */
  close(open: Term): Term | undefined {
    const root = this.head(open);
    if (root === undefined || !hasVariables(root)) return root;
    const { closed } = this;
    const heads = new Map<Term, (Term | undefined)[]>();
    const reached = new Set(closed.has(root) ? [] : [root]);
    for (const term of reached) {
      heads.set(
        term,
        term.args.map((arg) => this.head(arg)),
      );
      for (const head of present(heads.get(term)))
        if (head && hasVariables(head) && !closed.has(head)) reached.add(head);
    }
    const successors = (term: Term): Term[] =>
      present(heads.get(term)).filter((head) => head !== undefined);

    for (const { members, isCycle } of groupsOf([...reached], successors)) {
      const numbers = new Map(members.map((member, i) => [member, i]));
      const parts = members.map((member) =>
        present(heads.get(member)).map((head) =>
          head && hasVariables(head) ? (numbers.get(head) ?? closed.get(head)) : head,
        ),
      );
      const others = members.filter(({ op }) => !op.sorts.has(this.op.sort));
      const isSolvable =
        !parts.some((args) => args.includes(undefined)) &&
        members[0].kind !== 'map' &&
        !(isCycle && groupsOf(others, successors).some((group) => group.isCycle));
      const terms = !isSolvable
        ? []
        : isCycle
          ? this.cycleOf(members, parts as (Term | number)[][])
          : [rebuilt(members[0], parts[0] as Term[])];
      members.forEach((member, i) => closed.set(member, terms.at(i)));
    }
    return closed.get(root);
  }

  /** The term for each member of a cycle, or none. In `parts`, a number is another member. */
  private cycleOf(members: readonly Term[], parts: readonly (Term | number)[][]): Term[] {
    const draft = members.map((like, i) => ({
      like,
      args: parts[i].flatMap((part) => (typeof part === 'number' ? part : (shared(part) ?? []))),
    }));
    const obstacles = members.filter(
      (member, i) =>
        draft[i].args.length < parts[i].length || !(member.op.interned || shared(member)),
    );
    if (obstacles.length === 0) return cyclicTerms(draft);
    this.obstacle ??= [...obstacles, ...members].find(({ span }) => span) ?? obstacles[0];
    return [];
  }

  /** What a variable stands for, past any other variables. */
  private head(start: Term): Term | undefined {
    let term: Term | undefined = start;
    for (let steps = 0; term?.op === this.op; steps++)
      term = steps > this.count ? undefined : this.definitions.get(term);
    return term;
  }
}

/**
 * Makes a term by a recursion that may come back to where it was. `keyOf` tells the calls that can:
 * it is undefined for the others.
 */
export function corecursion<Args extends unknown[]>(
  op: Op,
  keyOf: (...args: Args) => string | undefined,
  step: (again: (...args: Args) => Term, ...args: Args) => Term,
  ...start: Args
): Term {
  const equations = new RecursiveEquations(op);
  const met = new Map<string, Term>();
  const again = (...args: Args): Term => {
    const key = keyOf(...args);
    if (key === undefined) return step(again, ...args);
    if (!met.has(key)) {
      const name = equations.variable();
      met.set(key, name);
      equations.define(name, step(again, ...args));
    }
    return present(met.get(key));
  };
  return present(equations.close(again(...start)), 'a guarded cycle');
}
