import { limits, present } from '../../core/errors';
import { lazy } from '../../core/memoize';
import { mapEach } from '../../core/terms/collections';
import { type Descent, rewrite } from '../../core/terms/rewrite';
import { isInfinite, leaf, node, type Term, withArgs } from '../../core/terms/term';
import { finiteForm, needsFiniteForm } from '../../language/notation/finite-form';
import { grammar } from './grammar';

const TYPE_NAME = grammar.op('typeName');
const DUAL = present(
  grammar.productionsOf(grammar.sort('Session')).prefixes.find(({ data }) => data.calls === 'dual')
    ?.op,
);

/** Writes types by the names that a program gave them. What it makes is for printing only. */
export class Aliases {
  private readonly standIns = lazy(() => {
    // `type Id = int` must not rename every int.
    const named = [...this.types].filter(([, type]) => type.args.length > 0);
    const alias = (name: string): Term =>
      node(TYPE_NAME, [leaf(grammar.sort('TypeName').op, name)]);
    const found = new Map<Term, { name: string; standIn: Term }>();
    for (const [name, type] of named)
      if (!found.has(type)) found.set(type, { name, standIn: alias(name) });
    for (const [name, type] of named) {
      const dual = type.op.sorts.has('Session') ? this.dualOf(type) : undefined;
      if (dual && !found.has(dual)) found.set(dual, { name, standIn: node(DUAL, [alias(name)]) });
    }
    return found;
  });

  constructor(
    readonly types: ReadonlyMap<string, Term> = new Map(),
    private readonly dualOf: (type: Term) => Term | undefined = () => undefined,
  ) {}

  /** For a part of the program that writes these names. They go first, and of the others only protocols stay. */
  near(written: readonly string[]): Aliases {
    const near = written.flatMap((name) =>
      this.types.has(name) ? [[name, present(this.types.get(name))] as const] : [],
    );
    return new Aliases(
      new Map([...near, ...[...this.types].filter(([, type]) => type.op.sorts.has('Session'))]),
      this.dualOf,
    );
  }

  get isEmpty(): boolean {
    return this.types.size === 0;
  }

  /** Those without which a type could not be written as the program has it. */
  get recursive(): Aliases {
    return new Aliases(
      new Map([...this.types].filter(([, type]) => isInfinite(type))),
      this.dualOf,
    );
  }

  typeOf(name: string): Term | undefined {
    return this.types.get(name);
  }

  nameOf(type: Term): string | undefined {
    const alias = this.standIns().get(type);
    return alias?.standIn.op === DUAL ? `(dualof ${alias.name})` : alias?.name;
  }

  /** The names that it uses are added to `used`. */
  apply(root: Term, used?: Set<string>): Term {
    if (this.isEmpty || root.size > limits.printedNodes) return root;
    const scopeOf = (): null => null;
    const standIn = (term: Term): Term | undefined => {
      const alias = this.standIns().get(term);
      if (alias) used?.add(alias.name);
      return alias?.standIn;
    };
    return rewrite(root, null, (term): Term | Descent<null> => {
      if (term.kind === 'map')
        return mapEach(term, ({ name, value }) => [name, this.apply(value, used)]);
      const alias = standIn(term);
      if (alias) return alias;
      if (needsFiniteForm(grammar, term))
        return finiteForm(grammar, term, { standIn, isTaken: (name) => this.types.has(name) });
      return term.args.length > 0 ? { term, scopeOf } : term;
    });
  }

  /** The declarations of these names, and of those that they need, in the program's order. */
  declarationsOf(names: ReadonlySet<string>): [name: string, type: Term][] {
    const needed = new Set(names);
    const bodies = new Map<string, Term>();
    for (const name of needed) {
      const type = present(this.types.get(name));
      bodies.set(
        name,
        withArgs(
          type,
          type.args.map((part) => this.apply(part, needed)),
        ),
      );
    }
    return [...this.types.keys()]
      .filter((name) => needed.has(name))
      .map((name) => [name, present(bodies.get(name))]);
  }
}
