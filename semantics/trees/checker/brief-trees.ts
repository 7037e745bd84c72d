// Checks a brief tree (../abridge.ts) by taking it for the full tree that it stands for. This file
// reads the tree and looks after its names; completion.ts completes each node.
//
// There are two passes. The first reads every conclusion and, from the leaves up, fills in each `…`
// from the premises. The second goes down from the root, and hands each premise the entries of the
// environment that it does not show. In a brief tree a bound name may hide such an entry. The rules
// do not allow that, so the name is renamed in the whole subtree.
//
// A node may also stand for a chain of rules (chains.ts). A congruence is shown without its
// derivation, which the search supplies.
import type { Derivation } from '../../core/derivation';
import { present } from '../../core/errors';
import { extendMap, mapEntries, mentions } from '../../core/terms/collections';
import { originalName, respelled } from '../../core/terms/substitution';
import { type Op, type Term, textOf, withArgs } from '../../core/terms/term';
import { asPermutation } from '../../engine/new-names';
import { type NameSorts, resolveNames } from '../../language/notation/scope';
import type { PlacedTree } from '../tree-json';
import { chainBetween, isCarrying } from './chains';
import type { Checker, WrongNode } from './checker';
import { Completion, type Shown } from './completion';
import { type Conclusions, namesIn } from './conclusions';
import { hasElision, withoutElisions } from './elisions';
import { isEnvironment, Sharing } from './sharing';
import { type Completed, type Method, premisesAt, type TreePlace, UNFILLED } from './trees';

/** For the names of a written tree that the full one spells otherwise: how it does. */
type Spellings = ReadonlyMap<string, string>;

export class InBrief implements Method {
  /** Each conclusion as it is written, with its elisions filled in where the premises allow. */
  private readonly written = new Map<PlacedTree, Term>();
  private readonly spellings = new Map<PlacedTree, Spellings>();
  private readonly sharing: Sharing;
  private readonly completion: Completion;

  /** `given` has the entries that the environment at the root has without showing them. */
  constructor(
    private readonly conclusions: Conclusions,
    private readonly checker: Checker,
    private readonly given: Term | undefined,
  ) {
    this.sharing = new Sharing(checker.prover);
    this.completion = new Completion(checker, this.sharing);
  }

  claimAt(place: TreePlace, parent: Term | undefined): Term {
    if (place.parent === undefined) this.readAll(place);
    const { declared } = this.conclusions;
    const outer = parent ? parent.args.find(isEnvironment) : this.given;
    const claim = this.resolved(
      place,
      parent ? namesIn(parent, declared) : declared,
      this.spellingsAt(place),
    );
    const unsaid = outer ? mapEntries(parent ? this.sharing.part(outer, () => false) : outer) : [];
    const widened = (map: Term): Term =>
      unsaid.reduce((result, { name, value }) => extendMap(result, name, value) ?? result, map);
    return withArgs(
      claim,
      claim.args.map((arg) => (arg.op === outer?.op ? widened(arg) : arg)),
    );
  }

  check(place: TreePlace, claim: Term, below: readonly TreePlace[]): Completed | WrongNode {
    const rule = this.checker.theory.rule(place.node.rule);
    if (rule === undefined) return { fault: 'there is no such rule' };
    const isUnfilled = ({ node }: TreePlace): boolean =>
      hasElision(present(this.written.get(node)));
    // The fault is that of the node where an elision was first left open.
    if (below.some(isUnfilled)) return { claims: [], tree: undefined };
    if (isUnfilled(place)) return { fault: UNFILLED };

    const shown = below.map((each) => this.shown(each, claim));
    const completed = this.completion.check(rule, claim, shown);
    if (
      !('fault' in completed) ||
      shown.length !== 1 ||
      !isCarrying(rule) ||
      claim.op !== rule.judgment.op
    )
      return completed;
    const premise = shown[0].under([]);
    const links = chainBetween(this.checker, rule, claim, premise);
    if (links === undefined) return completed;
    return {
      claims: [premise],
      tree: ([inner]) =>
        links.reduce<Derivation>((tree, link) => ({ ...link, premises: [tree] }), inner),
    };
  }

  private shown(place: TreePlace, claim: Term): Shown {
    const outer = namesIn(claim, this.conclusions.declared);
    const inherited = this.spellingsAt(place);
    // A binder that has the name of an entry hides it. The rules want the binder renamed.
    const under = (binders: readonly Term[]): Map<string, string> =>
      new Map([
        ...inherited,
        ...binders.map((name) => [originalName(name), textOf(name)] as const),
      ]);
    return {
      op: present(this.written.get(place.node)).op,
      under: (binders): Term => {
        const spellings = under(binders);
        const sortOf = (written: string): Op | undefined => {
          const name = spellings.get(written) ?? written;
          const binder = binders.find((other) => textOf(other) === name);
          // A name that the conclusion does not have free is a binder under another name.
          return (binder ?? (mentions(claim, name) ? undefined : binders.at(0)))?.op ?? outer(name);
        };
        return this.resolved(place, sortOf, spellings);
      },
      settle: (binders, renaming): void => {
        const spellings = under(binders);
        const moves = new Map(
          asPermutation(renaming).map((pair) => [textOf(pair[0]), textOf(pair[1])]),
        );
        const moved = [...spellings].map(
          ([name, text]) => [name, moves.get(text) ?? text] as const,
        );
        const all = [...new Map([...moves, ...moved])].filter(([name, text]) => name !== text);
        this.spellings.set(place.node, new Map(all));
      },
    };
  }

  private spellingsAt({ node, parent }: TreePlace): Spellings {
    const spellings =
      this.spellings.get(node) ??
      (parent && this.spellings.get(parent.node)) ??
      new Map<string, string>();
    this.spellings.set(node, spellings);
    return spellings;
  }

  private resolved({ node }: TreePlace, known: NameSorts, spellings: Spellings): Term {
    const written = present(this.written.get(node));
    return respelled(resolveNames(this.checker.theory.grammar, written, known), spellings);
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
}
