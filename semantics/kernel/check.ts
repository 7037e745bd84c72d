// Checks a certificate against the rules in force; start reading here. For each node it fills in
// the rule with the node's values (instance.ts), compares the result with the node's conclusion and
// with those of its premises (terms.ts), decides the built-in conditions, and checks that names are
// kept apart (names.ts). It never matches, unifies or searches.
//
// What no finite tree can show is handed back. An obligation is a negated premise, which must have
// no derivation whatever its open metavariables stand for. An assumption is a declaration of a
// program that a rule has looked up. The roots hold if there is no fault and all of these do.
import {
  type Certificate,
  type CertificateNode,
  demand,
  found,
  type Judgment,
  Malformed,
  type Premise,
  type Rule,
  type Rules,
  Wrong,
} from './format';
import { addValue, type Claim, type Fixed, Instance, type Values } from './instance';
import { checkNames, type Line, type NewNames, type Roles, rolesIn } from './names';
import { readTable } from './table';
import { type Term, Terms } from './terms';

export interface Obligation {
  readonly node: number;
  /** Which of its rule's premises. */
  readonly premise: number;
  readonly fixed: Fixed;
  /** A metavariable that has no value here is open. */
  readonly values: Values;
}

export interface Verdict {
  readonly faults: { readonly node: number; readonly message: string }[];
  readonly obligations: Obligation[];
  readonly assumptions: (Claim & { readonly node: number })[];
  /** The conclusion of each node. */
  readonly claims: readonly Claim[];
}

const NO_NAMES: NewNames = { fresh: 0n, escaped: 0n };

function entryOf<T>(list: readonly T[], number: number, where: string): T {
  if (list[number] === undefined) throw new Malformed(`${where}: there is no number ${number}`);
  return list[number];
}

class Checker {
  readonly verdict: Verdict;
  private readonly terms: Terms;
  private readonly table: Term[];
  private readonly claims: Claim[];
  private readonly news: NewNames[] = [];
  private readonly roles = new Map<string, Roles>();
  private readonly declared = new Map<string, Term>();

  constructor(
    private readonly rules: Rules,
    private readonly certificate: Certificate,
  ) {
    this.terms = new Terms(rules);
    this.table = readTable(this.terms, certificate.terms);
    this.claims = certificate.nodes.map(({ rule, conclusion, premises }, i) => {
      for (const premise of premises) entryOf(certificate.nodes, premise, `nodes[${i}].premises`);
      return {
        judgment: rules.rule(rule)?.conclusion.judgment ?? '',
        args: conclusion.map((term) => entryOf(this.table, term, `nodes[${i}].conclusion`)),
      };
    });
    this.verdict = { faults: [], obligations: [], assumptions: [], claims: this.claims };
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

  private judgmentOf({ judgment }: { judgment: string }): Judgment {
    return found(this.rules.judgments.get(judgment), 'there is no such rule');
  }

  private isSame(first: Claim, second: Claim): boolean {
    return (
      first.judgment === second.judgment &&
      first.args.length === second.args.length &&
      first.args.every((arg, i) => this.terms.equal(arg, second.args[i]))
    );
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
    const instance = new Instance(this.terms, values);
    // A value that only negated premises have is left out of `used`, and so stays open.
    const used: Values = new Map();
    const fill = (formula: Premise, fixed: Fixed): Line => {
      const sides: Line['used'] = { i: new Map(), o: new Map() };
      const claim = instance.claim(formula, fixed, sides);
      for (const [name, members] of [...sides.i, ...sides.o])
        for (const [label, value] of members) addValue(used, name, label, value);
      return { claim, used: sides };
    };
    let subtrees = 0;
    const subtree = (claim: Claim): NewNames => {
      const premise = found(node.premises[subtrees++], `its premise ${subtrees} is missing`);
      const isRight = this.isSame(claim, this.claims[premise]);
      demand(isRight, `its premise ${subtrees} is not the one that the rule asks for`);
      return premise < number ? (this.news[premise] ?? NO_NAMES) : NO_NAMES;
    };

    const conclusion = fill(rule.conclusion, new Map());
    const isRight = this.isSame(conclusion.claim, this.claims[number]);
    demand(isRight, 'its conclusion is not the one that the rule gives');
    const lines: (Line & NewNames)[] = [];
    const negated: [premise: number, fixed: Fixed][] = [];
    for (const [place, premise] of rule.premises.entries()) {
      const { builtin } = this.judgmentOf(premise);
      for (const [fixed, isClaimed] of this.rangeOf(premise, instance, used)) {
        if (builtin === 'unequal' && isClaimed) instance.fill(premise.args[0], fixed, used);
        if (!isClaimed || builtin === 'unequal') negated.push([place, fixed]);
        else if (!builtin) {
          const line = fill(premise, fixed);
          lines.push({ ...line, ...subtree(line.claim) });
        } else {
          const { claim } = fill(premise, fixed);
          if (builtin === 'lookup') this.assume(claim, number);
          else demand(this.holds(claim), `its side condition ${place + 1} fails`);
        }
      }
    }
    for (const { name, judgment, isFresh } of rule.metavariables)
      for (const [label, value] of values.get(name) ?? []) {
        if (isFresh) addValue(used, name, label, value);
        if (judgment !== undefined) subtree({ judgment, args: [value] });
      }
    demand(subtrees === node.premises.length, 'it has more premises than the rule');
    for (const [premise, fixed] of negated)
      this.checkNegated(rule.premises[premise], { node: number, premise, fixed, values: used });

    const roles = this.roles.get(node.rule) ?? rolesIn(this.rules, rule);
    this.roles.set(node.rule, roles);
    this.news[number] = checkNames(this.terms, rule, roles, used, conclusion, lines);
  }

  /** Each instance that a premise stands for, and whether it is claimed to hold or not to. */
  private rangeOf(premise: Premise, instance: Instance, used: Values): [Fixed, boolean][] {
    const { each, justFor, negated } = premise;
    if (each === undefined) return [[new Map(), !negated]];
    const { keys, args } = instance.fill(each.in, new Map(), used);
    const chosen = justFor && new Set(instance.fill(justFor, new Map(), used).args);
    const all = new Set(args);
    demand(!chosen || [...chosen].every((label) => all.has(label)), 'a label is out of its range');
    return args.map((member, i) => {
      const entry = keys.length > 0 ? [keys[i], member] : [member];
      return [new Map(each.names.map((name, k) => [name, entry[k]])), chosen?.has(member) ?? true];
    });
  }

  private holds(claim: Claim): boolean {
    const { builtin } = this.judgmentOf(claim);
    const [first, second, third] = claim.args;
    const isIn = (member: Term): boolean => second.args.some((each) => equal(each, member));
    const equal = (a: Term, b: Term | undefined): boolean => !!b && this.terms.equal(a, b);
    if (builtin === 'member') return isIn(first);
    if (builtin === 'subset') return first.args.every(isIn);
    if (builtin === 'entry') return equal(second, third.args[third.keys.indexOf(first)]);
    return equal(first, second) === (builtin === 'equal');
  }

  /** Decides a built-in condition that has nothing open, and hands back any other. */
  private checkNegated(premise: Premise, obligation: Obligation): void {
    const { builtin } = this.judgmentOf(premise);
    const { fixed, values } = obligation;
    const isInequality = builtin === 'unequal' && !premise.negated && !premise.justFor;
    let claim: Claim | undefined;
    try {
      if (builtin && builtin !== 'lookup' && !(builtin === 'unequal' && premise.justFor))
        claim = new Instance(this.terms, values).claim(premise, fixed, { i: values, o: values });
    } catch (error) {
      if (!(error instanceof Wrong)) throw error;
    }
    if (claim === undefined) this.verdict.obligations.push(obligation);
    else
      demand(
        this.holds(claim) === isInequality,
        `its side condition ${obligation.premise + 1} fails`,
      );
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
        const { coinductive } = this.judgmentOf(this.claims[i]);
        demand(coinductive, 'it lies on a cycle, and its judgment is not coinductive');
        demand(
          coinductive === 'always' || this.claims[i].args.some(({ isInfinite }) => isInfinite),
          'it lies on a cycle, and is about no infinite term',
        );
        const { fresh, escaped } = this.news[i] ?? NO_NAMES;
        demand(!(fresh | escaped), 'it lies on a cycle, and has a new name');
      });
    }
  }

  /** From the right, each input is the last unclaimed output of its sort, or else stays as it is. */
  private checkLink(from: number, to: number): void {
    const [before, { judgment, args }] = [this.claims[from], this.claims[to]];
    const { parts, mode } = this.judgmentOf(before);
    const outputs = [...parts.keys()].filter((i) => mode[i] === 'o');
    const next = [...args];
    for (const i of [...parts.keys()].filter((i) => mode[i] === 'i').reverse()) {
      const k = outputs.findLastIndex((output) => parts[output] === parts[i]);
      next[i] = before.args[k < 0 ? i : outputs.splice(k, 1)[0]] ?? args[i];
    }
    demand(
      this.isSame({ judgment: before.judgment, args: next }, { judgment, args }),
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
