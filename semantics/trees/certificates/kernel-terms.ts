// Copies the kernel's terms back, so that the plain search can decide an obligation about them and
// the printer can show what was proved.
import type * as Kernel from '../../kernel/terms';
import { present } from '../../core/errors';
import { holdsContext } from '../../core/grammar';
import { memoize } from '../../core/memoize';
import { emptyMap, extendMap, row } from '../../core/terms/collections';
import { RecursiveEquations } from '../../core/terms/recursive-equations';
import { ABSENT, type Frame, leaf, node, type Op, type Term } from '../../core/terms/term';
import type { Claim } from '../../kernel/instance';
import type { Theory } from '../../language/theory';
import { constructorsIn } from './kernel-rules';

export class KernelTerms {
  private readonly copies = new Map<Kernel.Term, Term>();
  private readonly constructors: ReadonlyMap<string, Op>;

  constructor(private readonly theory: Theory) {
    this.constructors = constructorsIn(theory);
  }

  /** Undefined for what a wrong node concludes, if that is no judgment at all. */
  statement({ judgment, args }: Claim): Term | undefined {
    const info = this.theory.grammars
      .map(({ judgments }) => judgments.get(judgment))
      .findLast(Boolean);
    if (info?.form.slots.length !== args.length) return undefined;
    return node(
      info.op,
      args.map((arg) => this.copy(arg)),
    );
  }

  copy(root: Kernel.Term): Term {
    const { copies } = this;
    const stack = [root];
    for (let term = stack.at(-1); term; term = stack.at(-1)) {
      const hasEquation = term.isInfinite && this.isCyclic(term);
      const missing = hasEquation
        ? []
        : [...term.keys, ...term.args].filter((part) => !copies.has(part));
      if (missing.length > 0 && !copies.has(term)) for (const part of missing) stack.push(part);
      else {
        const done = term;
        memoize(copies, done, () =>
          hasEquation ? this.infinite(done) : this.built(done, (part) => this.copy(part)),
        );
        stack.pop();
      }
    }
    return present(copies.get(root));
  }

  /** A term with one hole, as the value of a metavariable of this sort of contexts. */
  context(op: Op, root: Kernel.Term): Term {
    let [term, frames] = [root, null as Frame | null];
    const bound: Term[] = [];
    while (term.args.length > 0) {
      const around = this.copy(term);
      const place = term.args.findIndex(({ holes }, i) => holes > 0 && !holdsContext(around.op, i));
      const index = place + Number(around.op.hint >= 0 && around.op.hint <= place);
      if (index === around.op.scope) bound.push(...around.op.binders.map((i) => around.args[i]));
      [term, frames] = [term.args[place], { node: around, index, outer: frames }];
    }
    return node(op, [this.copy(term), ...bound], undefined, frames);
  }

  private isCyclic({ sort }: Kernel.Term): boolean {
    return this.theory.grammar.recursion?.sort.name === sort;
  }

  private opOf({ op, sort }: Kernel.Term): Op {
    if (op !== undefined) return present(this.constructors.get(op));
    return present(this.theory.grammars.findLast(({ sorts }) => sorts.has(sort))).sort(sort).op;
  }

  /** Every cycle passes through the cyclic sort, so each infinite term of that gets an equation. */
  private infinite(root: Kernel.Term): Term {
    const equations = new RecursiveEquations(present(this.theory.grammar.recursion).variable);
    const variables = new Map([[root, equations.variable()]]);
    const part = (term: Kernel.Term): Term =>
      !term.isInfinite
        ? this.copy(term)
        : this.isCyclic(term)
          ? memoize(variables, term, () => equations.variable())
          : this.built(term, part);
    for (const [term, name] of variables) equations.define(name, this.built(term, part));
    return present(equations.close(present(variables.get(root))), 'a term that can be cyclic');
  }

  private built(term: Kernel.Term, copy: (part: Kernel.Term) => Term): Term {
    const op = this.opOf(term);
    const [keys, args] = [term.keys.map(copy), term.args.map(copy)];
    // Only the kernel spells a name with a number.
    const text = typeof term.text === 'number' ? `#${term.text}` : term.text;
    if (text !== undefined) return leaf(op, op.kind === 'integer' ? BigInt(text) : text);
    if (op.kind === 'row') return row(op, keys, args);
    if (op.kind === 'map')
      return keys.reduce((map, key, i) => extendMap(map, key, args[i]) ?? map, emptyMap(op));
    return node(op, op.hint < 0 ? args : args.toSpliced(op.hint, 0, ABSENT));
  }
}
