// Turns recursive definitions, of types for example, into the cyclic terms that they stand for.
// They may be written as named declarations, with a binder in the manner of μ, or as a system of
// equations. Each name gets a variable and each body an equation, and
// core/terms/recursive-equations.ts solves the equations. A definition that comes back to itself
// without passing a constructor of the cyclic sort is unguarded, and is reported as an error.
//
// A body may call a function that rules define, on a name whose value is not yet known. The rules
// are then run on the open term, and a call `f(X)` on a variable is answered by a new variable `Y`,
// its partner, with `f(Y) = X`. That keeps the equations finite, but is right only if `f` is its
// own inverse, so the solution is checked against the rules in both directions.
import { groupsOf } from '../core/components';
import { InputError, present } from '../core/errors';
import type { Grammar, JudgmentInfo, Recursion, SortInfo } from '../core/grammar';
import { mapEach } from '../core/terms/collections';
import { insert, lookup, type NameMap } from '../core/terms/name-map';
import { RecursiveEquations } from '../core/terms/recursive-equations';
import { rewrite } from '../core/terms/rewrite';
import {
  labelsOf,
  node,
  type Op,
  type Span,
  type Term,
  textOf,
  UNKNOWN,
  withArgs,
} from '../core/terms/term';
import { type Task, trampoline } from '../core/trampoline';
import type { Theory } from '../language/theory';
import { assumed } from './coinduction';
import type { Goal, Result } from './goals';
import { Prover } from './prover';

/** A name for a term of the grammar's cyclic sort, or of one that includes it. */
export interface Defined {
  readonly type: Term;
  readonly span: Span | undefined;
}

/** What a name that is not defined here stands for, where a term of some sort is wanted. It throws if nothing. */
type Outer = (name: Term, wanted?: SortInfo) => Term;

/** What the names in scope stand for. */
type Scope = NameMap<Term>;

const CANNOT_HOLD =
  'a recursive definition cannot hold a name, an expression or a map, or come back to itself inside a set';

/** Answers a call on a variable with another variable, so that the rules can run on open terms. */
class Symbolic extends Prover {
  constructor(
    theory: Theory,
    private readonly partnerOf: (judgment: JudgmentInfo, name: Term) => Term | undefined,
  ) {
    super(theory, { tables: new Map() });
  }

  protected override recall({ judgment, args, mode }: Goal): Result | undefined {
    const partner = mode === 'io' ? this.partnerOf(judgment, args[0]) : undefined;
    return partner && assumed([args[0], partner]);
  }
}

export class Definitions {
  private readonly equations: RecursiveEquations;
  private readonly recursion: Recursion;
  private readonly symbolic: Symbolic;
  /** Where each variable comes from, for messages. */
  private readonly origins = new Map<Term, { name: string; span: Span | undefined }>();
  /** A call on a variable gets a variable of its own, on which the same call gives the first again. */
  private readonly partners = new Map<Term, Term>();
  private readonly calls: { judgment: JudgmentInfo; of: Term; result: Term }[] = [];
  private readonly demands: { term: Term; sort: SortInfo; written: Term }[] = [];

  constructor(
    private readonly prover: Prover,
    private readonly outer: Outer,
  ) {
    this.recursion = present(prover.theory.grammar.recursion);
    this.equations = new RecursiveEquations(this.recursion.variable);
    this.symbolic = new Symbolic(prover.theory, (judgment, name) => {
      if (name.op !== this.recursion.variable) return undefined;
      if (!this.partners.has(name)) {
        const result = this.equations.variable();
        this.partners.set(name, result).set(result, name);
        this.calls.push({ judgment, of: name, result });
      }
      return this.partners.get(name);
    });
  }

  solve(definitions: ReadonlyMap<string, Defined>): Map<string, Term> {
    const scope = this.declare(
      [...definitions].map(([name, { span }]) => [name, span]),
      null,
    );
    const variables = [...definitions].map(([name, { type }]) => {
      const declared = present(lookup(scope, name));
      this.equations.define(declared, this.open(type, scope));
      return [name, declared] as const;
    });
    this.finish();
    return new Map(
      variables.map(([name, declared]) => [name, present(this.equations.close(declared))]),
    );
  }

  /** The term that a binder or a system of equations stands for. */
  termOf(written: Term): Term {
    const open = this.open(written, null);
    this.finish();
    return present(this.equations.close(open));
  }

  private declare(names: readonly (readonly [string, Span | undefined])[], outer: Scope): Scope {
    return names.reduce<Scope>((scope, [name, span]) => {
      if (this.isConstant(name))
        throw new InputError('declaration', `\`${name}\` is built in, and cannot be bound`, span);
      const declared = this.equations.variable();
      this.origins.set(declared, { name, span });
      return insert(scope, name, declared);
    }, outer);
  }

  private isConstant(name: string): boolean {
    const { grammar } = this.prover.theory;
    return [...this.recursion.sort.within]
      .flatMap((sort) => grammar.productionsOf(grammar.sort(sort)).prefixes)
      .some(
        ({ parts: [first, ...rest] }) =>
          rest.length === 0 && first.kind === 'literal' && first.symbol.spellings.includes(name),
      );
  }

  private open(root: Term, start: Scope): Term {
    const { grammar } = this.prover.theory;
    const { name, binder, system, sort } = this.recursion;
    const { equations, demands } = this;
    const declare = this.declare.bind(this);
    const named = (term: Term, scope: Scope, wanted?: SortInfo): Term =>
      lookup(scope, textOf(term.args[0])) ?? this.outer(term, wanted);
    const call = (judgment: string, of: Term, span: Span | undefined): Term =>
      this.call(grammar.judgment(judgment), of, span);
    function* visit(term: Term, scope: Scope, wanted?: SortInfo): Task<Term> {
      const { op, args, span } = term;
      if (term.id > 0) return term;
      if (op === name) {
        if (wanted) demands.push({ term: named(term, scope, wanted), sort: wanted, written: term });
        return named(term, scope);
      }
      if (op === binder || op === system) {
        const [words, bodies] =
          op === binder ? [[args[0]], [args[1]]] : [labelsOf(args[1]), args[1].args];
        const inner = declare(
          words.map((word) => [textOf(word), span]),
          scope,
        );
        for (const [i, body] of bodies.entries())
          equations.define(
            present(lookup(inner, textOf(words[i]))),
            yield visit(body, inner, sort),
          );
        return named(node(name, [args[0]], span), inner);
      }
      if (term.kind === 'map') throw new InputError('declaration', CANNOT_HOLD, span ?? root.span);
      const parts: Term[] = [];
      for (const [i, arg] of args.entries())
        parts.push(yield visit(arg, scope, sortAt(grammar, op, i)));
      const calls = grammar.formOf(op)?.data.calls;
      return calls === undefined ? withArgs(term, parts) : call(calls, parts[0], span);
    }
    return trampoline(visit(root, start));
  }

  private call(judgment: JudgmentInfo, of: Term, span: Span | undefined): Term {
    const answer = this.symbolic.ask(judgment, [of, UNKNOWN]).answers.at(0);
    if (answer === undefined)
      throw new InputError('declaration', `the rules give this type no ${judgment.name}`, span);
    return answer.args[1];
  }

  /** The variables that a definition reaches before any term of the cyclic sort. */
  private unguardedIn(declared: Term): Term[] {
    const reached = new Set([present(this.equations.definitionOf(declared))]);
    for (const { op, args } of reached)
      if (!op.sorts.has(this.recursion.sort.name)) for (const arg of args) reached.add(arg);
    return [...reached].flatMap((part) => [part, this.partners.get(part) ?? part]);
  }

  private finish(): void {
    const { equations, origins, prover } = this;
    for (const { term, sort, written } of this.demands) {
      let head: Term | undefined = term;
      for (let steps = 0; head?.op === this.recursion.variable && steps <= origins.size; steps++)
        head = equations.definitionOf(head);
      if (head && !head.op.sorts.has(sort.name))
        throw new InputError(
          'declaration',
          `\`${textOf(written.args[0])}\` is not ${sort.data.description}`,
          written.span,
        );
    }
    for (const { judgment, of, result } of this.calls)
      equations.define(
        result,
        this.call(judgment, present(equations.definitionOf(of)), origins.get(of)?.span),
      );

    // Of those that have no solution, one on the bad cycle is the one to point at.
    const unsolved = [...origins.keys()].filter(
      (declared) => equations.close(declared) === undefined,
    );
    const culprit = groupsOf(unsolved, (declared) => this.unguardedIn(declared)).find(
      ({ isCycle }) => isCycle,
    )?.members[0];
    if (culprit) {
      const { name, span } = present(origins.get(culprit));
      throw new InputError(
        'declaration',
        `\`${name}\` is defined in terms of itself, and must first pass through ${this.recursion.sort.data.cyclic?.guard ?? this.recursion.sort.data.description}`,
        span,
      );
    }
    if (equations.obstacle)
      throw new InputError(
        'declaration',
        CANNOT_HOLD,
        equations.obstacle.span ?? origins.get(unsolved[0])?.span,
      );
    for (const { judgment, of, result } of this.calls) {
      const [first, second] = [of, result].map((term) => present(equations.close(term)));
      if (!prover.holds(judgment, [first, second]) || !prover.holds(judgment, [second, first]))
        throw new InputError(
          'declaration',
          `under these rules, ${judgment.name} cannot be taken inside a recursion: it does not undo itself`,
          origins.get(of)?.span,
        );
    }
  }
}

/** The sort that an argument of a constructor must have. */
export function sortAt(grammar: Grammar, op: Op, index: number): SortInfo | undefined {
  const { row, set } = grammar.sorts.get(op.sort)?.data ?? {};
  return op.kind === 'row' || op.kind === 'set'
    ? grammar.sort(present(row ?? set).of)
    : grammar.formOf(op)?.slots[index].sort;
}

/** Replaces each binder and system of equations in a term by the cyclic term that it stands for. */
export function withCycles(prover: Prover, root: Term, outer: Outer): Term {
  const { recursion } = prover.theory.grammar;
  if (recursion === undefined) return root;
  const scopeOf = (): null => null;
  return rewrite(root, null, (term) => {
    if (term.op === recursion.binder || term.op === recursion.system)
      return new Definitions(prover, outer).termOf(term);
    if (term.kind === 'map')
      return mapEach(term, ({ name, value }) => [name, withCycles(prover, value, outer)]);
    return term.id > 0 ? term : { term, scopeOf };
  });
}
