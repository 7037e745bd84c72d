// Checks a brief tree (../abridge.ts) by taking it for the full tree that it stands for. This file
// reads the tree and looks after its names; completion.ts completes each node.
//
// There are two passes. The first reads every conclusion and, from the leaves up, fills in each `…`
// from the premises. The second goes down from the root, and hands each premise the entries of the
// environment that it does not show. In a brief tree a bound name may hide such an entry. The rules
// do not allow that, so the name is renamed in the whole subtree.
//
// A node may also stand for a chain of rules (chains.ts). A congruence is shown without its
// derivation. The caller may propose one, which is then checked; failing that, the plain search
// decides.
import type { Derivation } from '../../core/derivation';
import { present } from '../../core/errors';
import { extendMap, mapEntries, mapEntry, mentions } from '../../core/terms/collections';
import { equal } from '../../core/terms/equality';
import { freshName, respelled } from '../../core/terms/substitution';
import { type Term, textOf, withArgs } from '../../core/terms/term';
import { type NameSorts, resolveNames } from '../../language/notation/scope';
import type { PlacedTree } from '../tree-json';
import { isCarried, isCarrying } from './chains';
import type { Checked, Checker } from './checker';
import { Completion, type Shown } from './completion';
import { type Conclusions, namesIn } from './conclusions';
import { hasElision, withoutElisions } from './elisions';
import { isEnvironment, Sharing } from './sharing';
import { type Method, type TreePlace, premisesAt } from './trees';

export interface BriefOptions {
  /** Entries that the environment at the root has without showing them. */
  readonly given?: Term;

  /** Finds a tree for a congruence more quickly than the plain search. The checker judges that tree. */
  readonly propose?: (statement: Term) => Derivation | undefined;
}

export class InBrief implements Method {
  /** Each conclusion as it is written, with its elisions filled in where the premises allow. */
  private readonly written = new Map<PlacedTree, Term>();
  /** At each node, the bound names that hide another, with the new names that the full tree needs. */
  private readonly hiding = new Map<PlacedTree, ReadonlyMap<string, string>>();
  private readonly sharing: Sharing;
  private readonly completion: Completion;

  constructor(
    private readonly conclusions: Conclusions,
    private readonly checker: Checker,
    private readonly options: BriefOptions,
  ) {
    this.sharing = new Sharing(checker.plain);
    this.completion = new Completion(checker, this.sharing, (statement) => this.holds(statement));
  }

  claimAt(place: TreePlace, parent: Term | undefined): Term {
    if (place.parent === undefined) this.readAll(place);
    const { declared } = this.conclusions;
    const outer = parent ? parent.args.find(isEnvironment) : this.options.given;
    const claim = this.resolved(place, parent ? namesIn(parent, declared) : declared);
    const unsaid = outer ? mapEntries(parent ? this.sharing.part(outer, () => false) : outer) : [];
    const widened = (map: Term): Term =>
      unsaid.reduce((result, { name, value }) => extendMap(result, name, value) ?? result, map);
    return withArgs(
      claim,
      claim.args.map((arg) => (arg.op === outer?.op ? widened(arg) : arg)),
    );
  }

  check(place: TreePlace, claim: Term, below: readonly TreePlace[]): Checked {
    const rule = this.checker.theory.rule(place.node.rule);
    if (rule === undefined) return this.checker.check(place.node.rule, claim, []);
    const isUnfilled = ({ node }: TreePlace): boolean =>
      hasElision(present(this.written.get(node)));
    // The fault is that of the node where an elision was first left open.
    if (below.some(isUnfilled)) return { premises: () => [] };
    if (isUnfilled(place)) return { fault: 'no premise shows what `…` stands for' };

    const outer = namesIn(claim, this.conclusions.declared);
    const shown = below.map((each): Shown => ({
      op: present(this.written.get(each.node)).op,
      under: (binders): Term => {
        this.hiding.set(each.node, this.hidingUnder(binders, claim, this.hiding.get(place.node)));
        return this.resolved(each, (name) => {
          const binder = binders.find((other) => textOf(other) === name);
          // A name that the conclusion does not have free is a binder under another name.
          return (
            (
              binder ??
              (mentions(claim, this.hiding.get(each.node)?.get(name) ?? name)
                ? undefined
                : binders.at(0))
            )?.op ?? outer(this.hiding.get(each.node)?.get(name) ?? name)
          );
        });
      },
    }));
    const checked = this.completion.check(rule, claim, shown);
    if (
      !('fault' in checked) ||
      shown.length !== 1 ||
      !isCarrying(rule) ||
      claim.op !== rule.judgment.op
    )
      return checked;
    const premise = shown[0].under([]);
    return isCarried(this.checker, rule, claim, premise) ? { premises: () => [premise] } : checked;
  }

  private resolved({ node, parent }: TreePlace, known: NameSorts): Term {
    const statement = resolveNames(
      this.checker.theory.grammar,
      present(this.written.get(node)),
      known,
    );
    const hiding = this.hiding.get(node) ?? (parent && this.hiding.get(parent.node));
    if (hiding) this.hiding.set(node, hiding);
    return respelled(statement, hiding ?? new Map());
  }

  /** A binder may have the name of a shared entry, which it then hides. The rules want it renamed. */
  private hidingUnder(
    binders: readonly Term[],
    claim: Term,
    outer?: ReadonlyMap<string, string>,
  ): ReadonlyMap<string, string> {
    const hiding = new Map(outer);
    const map = claim.args.find(isEnvironment);
    const isTaken = (name: string): boolean =>
      mentions(claim, name) ||
      binders.some((binder) => textOf(binder) === name) ||
      [...hiding.values()].includes(name);
    for (const binder of binders) {
      const hidden = map && mapEntry(map, binder);
      hiding.delete(textOf(binder));
      if (hidden && this.sharing.isShared(map, hidden))
        hiding.set(textOf(binder), freshName(textOf(binder), isTaken));
    }
    return hiding;
  }

  private readAll(root: TreePlace): void {
    const { conclusions, written } = this;
    const { theory } = this.checker;
    const order = [root];
    for (const place of order) {
      written.set(
        place.node,
        conclusions.read(place, conclusions.declared, {
          elisions: true,
        }),
      );
      for (const below of premisesAt(place)) order.push(below);
    }
    for (const { node } of order.reverse()) {
      const [rule, statement] = [theory.rule(node.rule), present(written.get(node))];
      const premises = node.premises.map((premise) => present(written.get(premise)));
      written.set(node, (rule && withoutElisions(theory, rule, statement, premises)) ?? statement);
    }
  }

  private holds(statement: Term): boolean {
    const { checker } = this;
    const tree = this.options.propose?.(statement);
    if (tree && equal(tree.conclusion, statement) && !checker.faultIn(tree)) return true;
    return checker.plain.holds(checker.theory.grammar.judgment(statement.op.name), statement.args);
  }
}
