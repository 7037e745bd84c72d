// Checks a certificate against the rules in force; start reading here. It reads the table of terms
// (table.ts), and checks that each node is an instance of its rule (node.ts), that only coinductive
// nodes lie on a cycle, and that the steps of a run link up. It never matches, unifies or searches.
//
// What no finite tree can show is handed back. An obligation is a negated premise, and an assumption
// is a declaration of a program. The roots hold if there is no fault and all of these do.
import {
  type Certificate,
  type CertificateNode,
  demand,
  found,
  Malformed,
  type Rule,
  type Rules,
  Wrong,
} from './format';
import { addValue, type Claim, type Values } from './instance';
import { checkNode, type Denial, isSame, type Proved } from './node';
import { readTable } from './table';
import { type Term, Terms } from './terms';

export interface Obligation extends Denial {
  readonly node: number;
}

export interface Verdict {
  readonly faults: { readonly node: number; readonly message: string }[];
  readonly obligations: Obligation[];
  readonly assumptions: (Claim & { readonly node: number })[];
  /** The conclusion of each node. */
  readonly claims: readonly Claim[];
}

function entryOf<T>(list: readonly T[], number: number, where: string): T {
  if (list[number] === undefined) throw new Malformed(`${where}: there is no number ${number}`);
  return list[number];
}

class Checker {
  readonly verdict: Verdict;
  private readonly terms: Terms;
  private readonly table: Term[];
  /** A node has no new names until it is checked. */
  private readonly proved: Proved[];
  private readonly declared = new Map<string, Term>();

  constructor(
    private readonly rules: Rules,
    private readonly certificate: Certificate,
  ) {
    this.terms = new Terms(rules);
    this.table = readTable(this.terms, certificate.terms);
    const claims = certificate.nodes.map(({ judgment, conclusion, premises }, i) => {
      for (const premise of premises) entryOf(certificate.nodes, premise, `nodes[${i}].premises`);
      return {
        judgment,
        args: conclusion.map((term) => entryOf(this.table, term, `nodes[${i}].conclusion`)),
      };
    });
    this.proved = claims.map((claim) => ({ claim, fresh: 0n, escaped: 0n }));
    this.verdict = { faults: [], obligations: [], assumptions: [], claims };
  }

  checkAll(onNode?: () => void): void {
    const { nodes, roots, certificate } = this.certificate;
    for (const [i, node] of nodes.entries()) {
      onNode?.();
      this.at(i, () => this.checkNode(node, i));
    }
    this.checkCycles();
    for (const [i, root] of roots.entries()) {
      entryOf(nodes, root, 'roots');
      if (certificate === 'run' && i > 0) this.at(root, () => this.checkLink(roots[i - 1], root));
    }
  }

  private at(node: number, check: () => void): void {
    try {
      check();
    } catch (error) {
      if (!(error instanceof Wrong)) throw error;
      this.verdict.faults.push({ node, message: error.message });
    }
  }

  private valuesOf({ values: written }: CertificateNode, rule: Rule, number: number): Values {
    const values: Values = new Map();
    const term = (index: number): Term => entryOf(this.table, index, `nodes[${number}].values`);
    for (const [name, value] of Object.entries(written)) {
      const known = rule.metavariables.find((each) => each.name === name);
      const { sort } = found(known, `the rule has no metavariable ${name}`);
      for (const [label, member] of typeof value === 'number' ? [[null, value] as const] : value) {
        this.terms.fit([term(member)], [sort]);
        addValue(values, name, label === null ? null : term(label), term(member));
      }
    }
    return values;
  }

  private checkNode(node: CertificateNode, number: number): void {
    const rule = found(this.rules.rule(node.rule), 'there is no such rule');
    const values = this.valuesOf(node, rule, number);
    const subtrees = node.premises.map((premise) => this.proved[premise]);
    const checked = checkNode(this.terms, rule, this.proved[number].claim, values, subtrees);
    this.proved[number] = checked;
    for (const claim of checked.lookups) this.assume(claim, number);
    for (const denial of checked.denials)
      this.verdict.obligations.push({ ...denial, node: number });
  }

  private assume(claim: Claim, node: number): void {
    const key = `${claim.args[0].id} ${claim.judgment}`;
    const earlier = this.declared.get(key);
    demand(!earlier || this.terms.equal(earlier, claim.args[1]), 'a name is declared in two ways');
    if (!earlier) this.verdict.assumptions.push({ ...claim, node });
    this.declared.set(key, claim.args[1]);
  }

  /**
   * A premise is an earlier node, except in a cycle. Each node of a cycle lies between some node and
   * a later premise of it, so it is enough that all such nodes are coinductive.
   */
  private checkCycles(): void {
    let reach = -1;
    for (const [i, { premises }] of this.certificate.nodes.entries()) {
      reach = premises.reduce((furthest, premise) => Math.max(furthest, premise), reach);
      if (reach < i) continue;
      this.at(i, () => {
        const { claim, fresh, escaped } = this.proved[i];
        const { coinductive } = this.terms.judgmentOf(claim);
        demand(coinductive, 'it lies on a cycle, and its judgment is not coinductive');
        demand(
          coinductive === 'always' || claim.args.some(({ isInfinite }) => isInfinite),
          'it lies on a cycle, and is about no infinite term',
        );
        demand(!(fresh | escaped), 'it lies on a cycle, and has a new name');
      });
    }
  }

  /** From the right, each input is the last unclaimed output of its sort, or else stays as it is. */
  private checkLink(from: number, to: number): void {
    const [before, { judgment, args }] = [this.proved[from].claim, this.proved[to].claim];
    const { parts, mode } = this.terms.judgmentOf(before);
    const outputs = [...parts.keys()].filter((i) => mode[i] === 'o');
    const next = [...args];
    for (const i of [...parts.keys()].filter((i) => mode[i] === 'i').reverse()) {
      const k = outputs.findLastIndex((output) => parts[output] === parts[i]);
      next[i] = before.args[k < 0 ? i : outputs.splice(k, 1)[0]] ?? args[i];
    }
    demand(
      isSame(this.terms, { judgment: before.judgment, args: next }, { judgment, args }),
      'this step does not start where the one before it ends',
    );
  }
}

/** Throws `Malformed` if the certificate refers to what it does not have, or to no term. `onNode` may throw to stop it. */
export function check(rules: Rules, certificate: Certificate, onNode?: () => void): Verdict {
  const checker = new Checker(rules, certificate);
  checker.checkAll(onNode);
  return checker.verdict;
}
