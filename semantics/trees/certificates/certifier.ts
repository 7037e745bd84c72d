// Turns derivations into a certificate. Nothing here is trusted: the kernel judges the result.
//
// A derivation shows only conclusions. For each node the checker finds the values of the rule's
// metavariables, and says which subtree serves which premise. Then what a tree leaves unsaid is
// added: a subtree for each value of a class, such as that `v` is a value, and for each context.
// A subtree that spells a bound name in its own way is respelled, and a `Repeat` becomes an edge
// back to its ancestor. Equal nodes stand once.
import { componentsOf } from '../../core/components';
import type { Derivation } from '../../core/derivation';
import { LimitError, limits, present } from '../../core/errors';
import { FAMILY, type JudgmentInfo } from '../../core/grammar';
import { memoize } from '../../core/memoize';
import { namingFor } from '../../core/rules/binders';
import { Matcher } from '../../core/rules/match';
import type { Bindings } from '../../core/rules/pattern';
import { hasSubtrees } from '../../core/rules/premise-instances';
import { equal } from '../../core/terms/equality';
import { values } from '../../core/terms/name-map';
import { labelsOf, node, type Term } from '../../core/terms/term';
import { type Task, trampoline } from '../../core/trampoline';
import { exchanging, type Respelling } from '../../engine/new-names';
import type { Certificate, CertificateNode } from '../../kernel/format';
import { FORMAT_VERSION } from '../../language/input/version';
import type { Checker, RuleUse, Subtree } from '../checker/checker';
import { isRepeat, type Lineage, repeated } from '../checker/repeats';
import { definingJudgment } from './kernel-rules';
import { TermTable } from './term-table';

/** A node of a derivation that no instance of its rule fits. */
export class NotAnInstance extends Error {
  constructor(
    readonly tree: Derivation,
    message: string,
  ) {
    super(message);
  }
}

/** A node whose premises are being certified. It gets its number early if one of them comes back to it. */
interface Ancestor extends Lineage<Ancestor> {
  readonly claim: Term;
  number?: number;
}

/** A derivation where it is used. */
interface Use {
  readonly tree: Derivation;
  /** How the free names of its conclusion are spelled there. */
  readonly renaming: Respelling;
  readonly above?: Ancestor;
  /** The node that was given, of which this may be an unsaid part. */
  readonly origin: Derivation;
}

/** A renaming that does to the free names of `term` what these two do, one after the other. */
function composed(term: Term, first: Respelling, second: Respelling): Respelling {
  if (first.length + second.length === 0) return first;
  const [before, after] = [first, second].map(exchanging);
  return values(term.free)
    .map((name) => [name, after(before(name))] as const)
    .filter(([from, to]) => !equal(from, to));
}

export class Certifier {
  private readonly nodes: CertificateNode[] = [];
  private readonly origins: Derivation[] = [];
  private readonly roots: number[] = [];
  private readonly table: TermTable;
  private readonly byTree = new WeakMap<Derivation, number>();
  private readonly byText = new Map<string, number>();
  private readonly memberships = new Map<string, number | undefined>();
  private repeats = 0;

  /** `isGiven` tells the nodes at which a fault is to be reported. */
  constructor(
    private readonly checker: Checker,
    private readonly isGiven: (tree: Derivation) => boolean = () => true,
  ) {
    this.table = new TermTable(checker.theory.grammar);
  }

  add(tree: Derivation): this {
    this.roots.push(trampoline(this.certify({ tree, renaming: [], origin: tree })));
    return this;
  }

  /** `origins` has for each node the one that was given, from which it comes. */
  finish(kind: Certificate['certificate']): { certificate: Certificate; origins: Derivation[] } {
    const { nodes } = this;
    const order = [...nodes.keys()];
    // The nodes of a cycle must stand together.
    if (this.repeats > 0) {
      const component = componentsOf({
        count: nodes.length,
        degree: (node) => nodes[node].premises.length,
        successor: (node, index) => nodes[node].premises[index],
      });
      order.sort((a, b) => component[a] - component[b]);
    }
    const numbers = new Map(order.map((old, number) => [old, number]));
    const renumbered = (old: readonly number[]): number[] =>
      old.map((each) => present(numbers.get(each)));
    const certificate: Certificate = {
      certificate: kind,
      version: FORMAT_VERSION,
      terms: this.table.entries,
      nodes: order.map((old) => ({ ...nodes[old], premises: renumbered(nodes[old].premises) })),
      roots: renumbered(this.roots),
    };
    return { certificate, origins: order.map((old) => this.origins[old]) };
  }

  private *certify({ tree, renaming, above, origin }: Use): Task<number> {
    const { checker, table, repeats } = this;
    const known = renaming.length === 0 ? this.byTree.get(tree) : undefined;
    if (known !== undefined) return known;
    const respell = exchanging(renaming);
    const claim = respell(tree.conclusion);
    if (isRepeat(checker.theory, tree.rule)) return this.ancestorNumber(tree, claim, above);
    const written = tree.premises.map(({ conclusion }) => respell(conclusion));
    const checked = checker.check(tree.rule, claim, written, true);
    if ('fault' in checked) throw new NotAnInstance(origin, checked.fault);

    const self: Ancestor = { claim, above };
    const [values, unsaid] = this.valuesOf(checked);
    const conclusion = claim.args.map((arg) => table.numberOf(arg));
    const rank = ({ key }: Subtree): number => (key ? table.numberOf(key) : 0);
    const premises: number[] = [];
    for (const subtree of checked.subtrees.toSorted(
      (a, b) => a.place - b.place || rank(a) - rank(b),
    )) {
      const below = tree.premises[subtree.index];
      premises.push(
        yield this.certify({
          tree: below,
          renaming: composed(below.conclusion, renaming, subtree.renaming),
          above: self,
          origin: this.isGiven(below) ? below : origin,
        }),
      );
    }
    for (const [judgment, term] of unsaid)
      premises.push(yield this.membership(judgment, term, origin));
    const number = this.numberOf(
      { rule: tree.rule, judgment: claim.op.name, conclusion, values, premises },
      self,
      origin,
    );
    if (renaming.length === 0 && repeats === this.repeats) this.byTree.set(tree, number);
    return number;
  }

  /** The values as a node lists them, and those that must be shown to be in a class or to be contexts. */
  private valuesOf({
    rule,
    bindings,
  }: RuleUse): [CertificateNode['values'], [JudgmentInfo, Term][]] {
    const {
      table,
      checker: { theory },
    } = this;
    const listed: CertificateNode['values'] = {};
    const unsaid: [JudgmentInfo, Term][] = [];
    for (const [slot, { name, pattern }] of rule.metavariables.entries()) {
      const value = bindings[slot];
      if (value === undefined) continue;
      const isFamily = value.op === FAMILY;
      const members = isFamily ? value.args : [present(theory.builder.build(pattern, bindings))];
      listed[name] = isFamily
        ? members.map((member, i) => [table.numberOf(labelsOf(value)[i]), table.numberOf(member)])
        : table.numberOf(members[0]);
      const defining = definingJudgment(rule, slot);
      if (defining !== undefined)
        for (const member of members) unsaid.push([theory.judgment(defining), member]);
    }
    return [listed, unsaid];
  }

  /** The node for a judgment about one term, which the search derives. */
  private *membership(judgment: JudgmentInfo, term: Term, origin: Derivation): Task<number> {
    const { memberships, checker } = this;
    const key = `${judgment.name} ${this.table.numberOf(term)}`;
    const known = memberships.get(key);
    if (known !== undefined) return known;
    const conclusion = node(judgment.op, [term]);
    const frame = this.frameOf(judgment, term);
    const tree = frame || memberships.has(key) ? undefined : checker.derived(conclusion);
    memberships.set(key, undefined);
    let number: number;
    if (frame) {
      // A context may be deeper than any tree that the search builds, so it goes a frame at a time.
      const [values, unsaid] = this.valuesOf(frame);
      const inner = frame.rule.premises.map(
        ({ judgment: own, args: [arg] }): [JudgmentInfo, Term] => [
          own,
          present(checker.theory.builder.build(arg, frame.bindings)),
        ],
      );
      const premises: number[] = [];
      for (const each of [...inner, ...unsaid])
        premises.push(yield this.membership(...each, origin));
      const framed = {
        rule: frame.rule.name,
        judgment: judgment.name,
        conclusion: [this.table.numberOf(term)],
        values,
        premises,
      };
      number = this.numberOf(framed, {}, origin);
    } else if (tree) number = yield this.certify({ tree, renaming: [], origin });
    else throw new NotAnInstance(origin, `${checker.quote(conclusion)} has no derivation`);
    memberships.set(key, number);
    return number;
  }

  /** If the judgment defines contexts: the rule for the outermost frame of this one, if it asks only for memberships. */
  private frameOf(judgment: JudgmentInfo, term: Term): RuleUse | undefined {
    const { theory, prover } = this.checker;
    const context = theory.contextSortOf(judgment);
    for (const { rule, pattern, index } of context ? theory.contextRules(context.op).frames : []) {
      if (pattern !== rule.conclusion[0] || rule.judgment !== judgment) continue;
      if (
        !rule.premises.every(
          (each) => hasSubtrees(each) && each.kind === 'holds' && each.args.length === 1,
        )
      )
        continue;
      if (pattern.op !== term.op || !this.table.hasHole(term.args[index])) continue;
      const matcher = new Matcher(theory.builder, prover, {
        ...namingFor(rule, [term]),
        separate: [],
      });
      const [bindings] = matcher.solutions([[pattern, term]], []) as (Bindings | undefined)[];
      if (bindings) return { rule, bindings };
    }
    return undefined;
  }

  private ancestorNumber(tree: Derivation, claim: Term, above: Ancestor | undefined): number {
    const ancestor = repeated(this.checker.theory, tree, claim, above);
    if (typeof ancestor === 'string') throw new NotAnInstance(tree, ancestor);
    this.repeats++;
    return (ancestor.number ??= this.nodes.length++);
  }

  private numberOf(
    node: CertificateNode,
    { number }: Pick<Ancestor, 'number'>,
    origin: Derivation,
  ): number {
    if (this.nodes.length > limits.certificateNodes)
      throw new LimitError(
        'too-large',
        `the certificate would have more than ${limits.certificateNodes} nodes`,
      );
    const place = number ?? memoize(this.byText, JSON.stringify(node), () => this.nodes.length);
    this.nodes[place] ??= node;
    this.origins[place] ??= origin;
    return place;
  }
}
