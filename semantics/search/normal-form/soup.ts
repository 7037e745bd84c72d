import type { Structure } from '../../../rules/format';
import type { Grammar } from '../../kernel/syntax/grammar';
import { readTerm } from '../../kernel/syntax/read';
import { mentions } from '../../kernel/terms/collections';
import { equal } from '../../kernel/terms/equality';
import { renameApart } from '../../kernel/terms/substitution';
import {
  ABSENT,
  node,
  textOf,
  withArg,
  withArgs,
  type Op,
  type Term,
} from '../../kernel/terms/term';
import { trampoline, type Task } from '../../kernel/trampoline';

export interface Binder {
  readonly op: Op;
  readonly names: readonly Term[];
}

/** The normal form of structural congruence: every binder outside, a multiset of parts inside. */
export interface Soup {
  readonly binders: readonly Binder[];
  readonly parts: readonly Term[];
}

/** Takes terms apart into soups, and puts them together again. */
export class Soups {
  readonly parallel: Op;
  readonly unit: Term;
  readonly restrictions: readonly Op[];

  constructor(
    private readonly grammar: Grammar,
    structure: Structure,
  ) {
    this.parallel = grammar.op(structure.parallel);
    this.unit = readTerm(grammar, structure.unit, [this.parallel.sort]);
    this.restrictions = structure.restrictions.map((name) => grammar.op(name));
  }

  /** The restriction that binds names of this sort. */
  binderFor(name: Term): Op | undefined {
    return this.restrictions.find(
      (op) => this.grammar.formOf(op)?.slots[op.binders[0]].sort.op === name.op,
    );
  }

  isUnit(term: Term): boolean {
    return equal(term, this.unit);
  }

  isRestriction(term: Term): boolean {
    return this.restrictions.includes(term.op);
  }

  /** The same term with restricted names that differ from each other and from all in use. */
  distinct(root: Term, inUse: (name: string) => boolean = () => false): Term {
    const seen = new Set<string>();
    const clashes = (name: string): boolean =>
      seen.has(name) || mentions(root, name) || inUse(name);
    const { parallel, restrictions } = this;
    function* visit(term: Term): Task<Term> {
      if (term.op === parallel)
        return withArgs(term, [yield visit(term.args[0]), yield visit(term.args[1])]);
      if (!restrictions.includes(term.op)) return term;
      const renamed = renameApart(term, clashes);
      for (const position of term.op.binders) seen.add(textOf(renamed.args[position]));
      return withArg(renamed, term.op.scope, yield visit(renamed.args[term.op.scope]));
    }
    return trampoline(visit(root));
  }

  /** Binders and parts, units included, of a term whose restricted names are distinct. */
  pieces(root: Term): Soup {
    const binders: Binder[] = [];
    const parts: Term[] = [];
    const stack = [root];
    for (let term = stack.pop(); term; term = stack.pop()) {
      const { op, args } = term;
      if (op === this.parallel) stack.push(args[1], args[0]);
      else if (this.isRestriction(term)) {
        binders.push(binderOf(term));
        stack.push(args[op.scope]);
      } else parts.push(term);
    }
    return { binders, parts };
  }

  flatten(term: Term, inUse?: (name: string) => boolean): Soup {
    const { binders, parts } = this.pieces(this.distinct(term, inUse));
    return { binders, parts: parts.filter((part) => !this.isUnit(part)) };
  }

  compose(left: Term, right: Term): Term {
    return node(this.parallel, [left, right]);
  }

  assemble({ binders, parts }: Soup): Term {
    const body =
      parts.length === 0
        ? this.unit
        : parts.reduceRight((right, left) => this.compose(left, right));
    return binders.reduceRight((inner, binder) => restrict(binder, inner), body);
  }
}

export function binderOf({ op, args }: Term): Binder {
  return { op, names: op.binders.map((position) => args[position]) };
}

export function restrict({ op, names }: Binder, body: Term): Term {
  const args = Array.from({ length: Math.max(op.scope, op.hint, ...op.binders) + 1 }, (_, i) =>
    i === op.scope ? body : (names[op.binders.indexOf(i)] ?? ABSENT),
  );
  return node(op, args);
}
