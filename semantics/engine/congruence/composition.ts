// The constructors that a grammar declares as the structure of its processes: parallel composition,
// its unit, and the restrictions. Which laws they obey is up to the rules.
import type { Structure } from '../../../rules/format';
import { InputError, present } from '../../core/errors';
import type { Grammar, SortInfo } from '../../core/grammar';
import type { Pattern } from '../../core/rules/pattern';
import { mentions } from '../../core/terms/collections';
import { equal } from '../../core/terms/equality';
import { renameApart } from '../../core/terms/substitution';
import { node, type Op, type Term, textOf, withArg, withArgs } from '../../core/terms/term';
import { type Task, trampoline } from '../../core/trampoline';
import { readTerm } from '../../language/notation/read';

export class Composition {
  readonly parallel: Op;
  readonly restrictions: readonly Op[];
  readonly sort: SortInfo;
  private unitRead: Term | undefined = undefined;

  constructor(
    protected readonly grammar: Grammar,
    private readonly structure: Structure,
  ) {
    this.parallel = grammar.op(structure.parallel);
    this.sort = grammar.sort(this.parallel.sort);
    this.restrictions = structure.restrictions.map((name) => grammar.op(name));
    const slots = present(grammar.formOf(this.parallel)).slots;
    if (slots.length !== 2 || slots.some(({ sort }) => sort !== this.sort))
      throw new InputError(
        'grammar',
        `the composition ${structure.parallel} must have two parts of its own sort`,
      );
    const unbinding = this.restrictions.find(
      ({ scope, sort }) => scope < 0 || sort !== this.sort.name,
    );
    if (unbinding)
      throw new InputError(
        'grammar',
        `the restriction ${unbinding.name} must bind names in ${this.sort.data.description}`,
      );
  }

  get unit(): Term {
    return (this.unitRead ??= readTerm(this.grammar, this.structure.unit, [this.sort.name]));
  }

  compose(left: Term, right: Term): Term {
    return node(this.parallel, [left, right]);
  }

  isUnit(term: Term): boolean {
    return equal(term, this.unit);
  }

  isRestriction({ op }: Term | Pattern): boolean {
    return this.restrictions.includes(op);
  }

  /** What a pattern has inside its compositions and restrictions. */
  leavesOf(source: Pattern): Pattern[] {
    if (source.kind !== 'node') return [source];
    if (source.op === this.parallel) return source.args.flatMap((arg) => this.leavesOf(arg));
    return this.isRestriction(source) ? this.leavesOf(source.args[source.op.scope]) : [source];
  }

  /** The same term with restricted names that differ from each other and from all in use. */
  distinct(root: Term, inUse: (name: string) => boolean = () => false): Term {
    const seen = new Set<string>();
    const clashes = (name: string): boolean =>
      seen.has(name) || mentions(root, name) || inUse(name);
    const { parallel } = this;
    const isRestriction = (term: Term): boolean => this.isRestriction(term);
    function* visit(term: Term): Task<Term> {
      if (term.op === parallel) {
        const args = [yield visit(term.args[0]), yield visit(term.args[1])];
        return args.every((arg, i) => arg === term.args[i]) ? term : withArgs(term, args);
      }
      if (!isRestriction(term)) return term;
      const renamed = renameApart(term, clashes);
      for (const position of term.op.binders) seen.add(textOf(renamed.args[position]));
      const body = yield visit(renamed.args[term.op.scope]);
      return body === renamed.args[term.op.scope] ? renamed : withArg(renamed, term.op.scope, body);
    }
    return trampoline(visit(root));
  }
}
