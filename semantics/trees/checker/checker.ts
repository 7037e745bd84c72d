// Decides whether one node of a derivation is an instance of the rule that it names, up to the
// names of bound variables. Whether its premises are right in turn is a question about their nodes.
//
// 1. The rule's conclusion is matched against the node's. Binders stay unmatched for now, because a
//    premise may spell a bound name differently: `⊢ λx:bool. x : bool → bool` follows from
//    `y:bool ⊢ y : bool`.
// 2. The rule's premises are matched, in order, against the conclusions of the subtrees. Those of a
//    family, which is one premise over a range of labels or entries, may come in any order.
// 3. Binders that no premise has named are given names.
// 4. The side conditions are checked, then the hints (hints.ts), then that fresh names are fresh.
//
// Matching can succeed in several ways, and the node is right if one of them passes every step.
// What a tree has no subtree for, such as that a term is a value or that a negated premise has no
// derivation, is left to the plain search. If that cannot tell, the checker throws "not known"
// rather than call the node wrong.
import type { Derivation } from '../../core/derivation';
import { present } from '../../core/errors';
import { memoize } from '../../core/memoize';
import type { Tables } from '../../core/rules/conditions';
import { equationsOf, Matcher, type Progress } from '../../core/rules/match';
import {
  bindersIn,
  type Bindings,
  type Pattern,
  slotOf,
  slotsOf,
  withValue,
} from '../../core/rules/pattern';
import { extentOf, hasSubtrees, instancesOf } from '../../core/rules/premise-instances';
import type { CompiledRule, Premise } from '../../core/rules/rule';
import { mentions } from '../../core/terms/collections';
import { equal } from '../../core/terms/equality';
import { values } from '../../core/terms/name-map';
import { leaf, node, type Op, type Term, textOf, UNKNOWN } from '../../core/terms/term';
import { Engine } from '../../engine/engine';
import { type Attempt, notKnown } from '../../engine/goals';
import { PremiseOrder } from '../../engine/premise-order';
import { Application, branchOf } from '../../engine/premises';
import type { Prover } from '../../engine/prover';
import { premiseText } from '../../engine/why-not';
import { print } from '../../language/notation/layout';
import { aboutRule } from '../../language/rules/compile';
import type { Theory } from '../../language/theory';
import { Hints } from './hints';
import { isRepeat, type Lineage, repeatFault } from './repeats';

/** A partial match of a rule against a node. */
interface Match extends Progress {
  /** For each subtree, the arguments of the premise that it has been taken for. */
  readonly taken: readonly (readonly Pattern[] | undefined)[];
}

/** What is wrong with a node, or else its premises with the hints that they inherit. */
export type Checked = { readonly fault: string } | { readonly premises: () => Term[] };

export class Checker {
  /** Declarations that a tree relies on and that could not be looked up. */
  readonly assumed = new Map<string, Term>();
  readonly plain: Prover;
  readonly late: Matcher;
  private readonly hints: Hints;
  private readonly freshLabels = new Set<Term>();
  private complaint = '';

  /** Without `tables`, what a tree says about declarations is taken as an assumption. */
  constructor(
    readonly theory: Theory,
    private readonly tables?: Tables,
    /** How a term is to appear in a complaint. */
    private readonly display = (term: Term): Term => term,
  ) {
    const engine = new Engine(theory);
    engine.declare(tables ?? new Map());
    this.plain = engine.prover;
    this.late = new Matcher(theory.builder, this.plain, {
      ignoresHints: true,
      lateBinders: true,
    });
    this.hints = new Hints(theory, new Matcher(theory.builder, this.plain));
  }

  /** The first wrong node of a tree that search built. */
  faultIn(tree: Derivation): { node: Derivation; fault: string } | undefined {
    const stack: [Derivation, Lineage | undefined][] = [[tree, undefined]];
    for (let top = stack.pop(); top; top = stack.pop()) {
      const [each, lineage] = top;
      const { rule, conclusion, premises } = each;
      const checked = isRepeat(this.theory, rule)
        ? undefined
        : this.check(
            rule,
            conclusion,
            premises.map((premise) => premise.conclusion),
          );
      const fault = checked
        ? 'fault' in checked && checked.fault
        : repeatFault(this.theory, each, conclusion, lineage);
      if (fault) return { node: each, fault };
      for (const premise of premises.toReversed())
        stack.push([premise, { claim: conclusion, above: lineage }]);
    }
    return undefined;
  }

  /** Checks one node, leaving aside whether its premises are right. */
  check(name: string, conclusion: Term, premises: readonly Term[]): Checked {
    const rule = this.theory.rule(name);
    if (rule === undefined) return { fault: 'there is no such rule' };
    const start =
      conclusion.op === rule.judgment.op
        ? this.late.advance(equationsOf(rule.conclusion, conclusion.args), [])
        : [];
    if (start.length === 0)
      return {
        fault: `the conclusion is not of the form \`${this.theory.grammar.ascii(rule.data.conclusion)}\``,
      };

    let matches: Match[] = start.map((match) => ({
      ...match,
      taken: premises.map(() => undefined),
    }));
    for (const premise of rule.premises.filter(hasSubtrees)) {
      matches = matches.flatMap((match) =>
        this.withExtent(rule, conclusion, premise, match.bindings).flatMap((bindings) =>
          this.consume(premise, premises, { ...match, bindings }),
        ),
      );
      if (matches.length === 0) return { fault: this.complaint };
    }
    const whole = matches.filter(({ taken }) => !taken.includes(undefined));
    if (whole.length === 0)
      return {
        fault: `the rule has no premise \`${this.show(premises[matches[0].taken.indexOf(undefined)])}\``,
      };

    const faults: string[] = [];
    for (const match of whole) {
      for (const progress of this.withBinderNames(rule, match, [conclusion, ...premises])) {
        const fault = this.conclude(rule, conclusion, progress);
        if (fault === undefined)
          return { premises: () => this.hints.handDown(rule, conclusion, premises, match.taken) };
        faults.push(fault);
      }
    }
    return { fault: faults.at(0) ?? this.mismatch(rule, whole[0].bindings) };
  }

  /** If the node does not show what a family of premises ranges over, other premises compute it. */
  withExtent(rule: CompiledRule, conclusion: Term, premise: Premise, start: Bindings): Bindings[] {
    const extent = extentOf(premise);
    const unknown = extent ? slotsOf(extent).filter((slot) => !start[slot]) : [];
    if (unknown.length === 0) return [start];
    const helps = ({ judgment: { data }, args }: Premise): boolean =>
      data.builtin
        ? data.builtin !== 'lookup'
        : args.flatMap(slotsOf).some((slot) => unknown.includes(slot));
    const computing = rule.premises.filter(
      (each) => each.kind === 'filter' || (each.kind === 'holds' && helps(each)),
    );
    const { remaining } = new PremiseOrder(this.theory, rule, boundIn(start), computing).advance();
    const ready = computing.filter((each) => !remaining.includes(each));
    const { met } = this.run(rule, conclusion, ready, start);
    return met.length === 0
      ? [start]
      : met.map((found) =>
          unknown.reduce(
            (bindings, slot) => (found[slot] ? withValue(bindings, slot, found[slot]) : bindings),
            start,
          ),
        );
  }

  /** Accounts for the subtrees of one premise. Those of a family may come in any order. */
  private consume(premise: Premise, subtrees: readonly Term[], start: Match): Match[] {
    const instances = instancesOf(this.theory.builder, premise, start.bindings);
    if (instances === undefined)
      return this.complain('the labels that its premises range over are not determined');
    const first = start.taken.filter(Boolean).length;
    let matches = [start];
    for (const args of instances) {
      matches = matches.flatMap(({ bindings, pending, taken }) => {
        for (let i = first; i < Math.min(first + instances.length, subtrees.length); i++) {
          if (taken[i] || subtrees[i].op !== premise.judgment.op) continue;
          const found = this.late.advance(
            [...equationsOf(args, subtrees[i].args), ...pending],
            bindings,
          );
          if (found.length > 0)
            return found.map((each) => ({ ...each, taken: taken.with(i, args) }));
        }
        const written =
          typeof premise.source === 'string'
            ? ` (\`${this.theory.grammar.ascii(premise.source)}\`)`
            : '';
        const wanted = this.instance(premise.judgment.op, args, bindings) + written;
        const next = subtrees.find((_, i) => !taken[i]);
        return this.complain(
          next
            ? `the rule asks for the premise ${wanted}, which \`${this.show(next)}\` does not match`
            : `the premise ${wanted} is missing`,
        );
      });
    }
    return matches;
  }

  /** Names the binders that no premise has named: apart from all else, as written, or as a free name. */
  private *withBinderNames(
    rule: CompiledRule,
    { pending, bindings }: Progress,
    statements: readonly Term[],
  ): Generator<Progress> {
    const matcher = (apartFrom?: readonly Term[]): Matcher =>
      new Matcher(this.theory.builder, this.plain, { ignoresHints: true, apartFrom });
    yield* matcher(statements).advance(pending, bindings);
    if (!rule.mayCapture) return;
    yield* matcher().advance(pending, bindings);
    const free = values(statements[0].free);
    let named = [bindings];
    for (const binder of new Set(bindersIn(rule.conclusion).map(slotOf))) {
      if (binder === undefined || bindings[binder]) continue;
      const names = free.filter(({ op }) => op === rule.metavariables[binder].sort.op);
      named = named.flatMap((each) => [
        each,
        ...names.map((name) => withValue(each, binder, name)),
      ]);
    }
    for (const each of named.slice(1)) yield* matcher().advance(pending, each);
  }

  /** What is wrong once the subtrees fit: a side condition, the conclusion, a hint or a fresh name. */
  private conclude(
    rule: CompiledRule,
    conclusion: Term,
    { bindings, pending }: Progress,
  ): string | undefined {
    const met = this.sideConditions(rule, conclusion, this.withUnusedNames(rule, bindings));
    if (met.length === 0) return this.complaint;
    const complete = met.flatMap((each) => this.late.solutions(pending, each));
    if (complete.length === 0) return this.mismatch(rule, met[0]);
    const hinted = complete.filter((each) => this.hints.agree(rule, conclusion, each));
    if (hinted.length === 0)
      return `the conclusion has a hint that does not fit: the rule needs ${this.instance(rule.judgment.op, rule.conclusion, complete[0])}`;
    const stale = hinted.map((each) => this.staleName(rule, each, conclusion));
    if (!stale.includes(undefined))
      return `\`${textOf(present(stale[0]))}\` must be fresh, and a label also positive`;
    for (const value of freshValues(rule, hinted[stale.indexOf(undefined)]))
      if (value.kind === 'atom') this.freshLabels.add(value);
    return undefined;
  }

  /** The ways in which some premises of a rule hold, by the plain search; or how far they got. */
  run(
    rule: CompiledRule,
    conclusion: Term,
    premises: readonly Premise[],
    start: Bindings,
  ): { met: Bindings[]; attempt: Attempt | undefined } {
    const { theory, plain } = this;
    const instructions = aboutRule(rule.name, () =>
      new PremiseOrder(theory, rule, boundIn(start), premises).finish([]),
    );
    const application = new Application(rule, conclusion.args);
    const met =
      instructions.length === 0
        ? [branchOf(start)]
        : plain.run(plain.runner.follow(application, instructions, [branchOf(start)]));
    if (met.length === 0 && application.incompleteness) throw notKnown(application.incompleteness);
    return { met: met.map(({ bindings }) => bindings), attempt: application.attempt };
  }

  private sideConditions(rule: CompiledRule, conclusion: Term, start: Bindings): Bindings[] {
    const { theory } = this;
    const all = rule.premises.filter(
      (premise) => !hasSubtrees(premise) || premise.kind === 'filter',
    );
    const assumed = all.filter(
      ({ kind, judgment }) =>
        !this.tables && kind === 'holds' && judgment.data.builtin === 'lookup',
    );
    const { met, attempt } = this.run(
      rule,
      conclusion,
      all.filter((premise) => !assumed.includes(premise)),
      start,
    );
    const premise =
      met.length === 0 ? attempt?.premise : assumed.find((each) => !this.assume(each, met[0]));
    const bindings = met.at(0) ?? attempt?.bindings ?? start;
    if (premise === undefined)
      return met.length > 0 ? met : this.complain(this.mismatch(rule, start));
    return this.complain(
      `the side condition \`${premiseText(theory, premise)}\` fails: ${this.instance(premise.judgment.op, premise.args, bindings)}${premise.kind === 'fails' ? ' holds' : ''}`,
    );
  }

  /** False if the tree has already said something else of this name. */
  private assume({ judgment, args }: Premise, bindings: Bindings): boolean {
    const claim = this.theory.builder.buildAll(args, bindings);
    if (claim === undefined) return false;
    const statement = memoize(this.assumed, `${judgment.name} ${textOf(claim[0])}`, () =>
      node(judgment.op, claim),
    );
    return equal(statement.args[1], claim[1]);
  }

  /** A fresh name that the node does not show can be any name at all. */
  private withUnusedNames(rule: CompiledRule, bindings: Bindings): Bindings {
    const extended = bindings.slice();
    for (const slot of rule.fresh)
      extended[slot] ??= leaf(rule.metavariables[slot].sort.op, `#${slot}`);
    return extended;
  }

  private staleName(rule: CompiledRule, bindings: Bindings, conclusion: Term): Term | undefined {
    const inputs = conclusion.args.filter((_, i) => rule.judgment.data.modes[0][i] === 'i');
    return freshValues(rule, bindings).find((value, i, all) =>
      value.kind === 'name'
        ? inputs.some((input) => mentions(input, value.text))
        : textOf(value).startsWith('~') || this.freshLabels.has(value) || all.indexOf(value) < i,
    );
  }

  mismatch(rule: CompiledRule, bindings: Bindings): string {
    return `the conclusion does not fit: the rule concludes \`${this.theory.grammar.ascii(rule.data.conclusion)}\`, here ${this.instance(rule.judgment.op, rule.conclusion, bindings)}`;
  }

  private complain(complaint: string): never[] {
    this.complaint = complaint;
    return [];
  }

  instance(judgment: Op, args: readonly Pattern[], bindings: Bindings): string {
    return `\`${this.show(
      node(
        judgment,
        args.map((arg) => this.theory.builder.build(arg, bindings, undefined, true) ?? UNKNOWN),
      ),
    )}\``;
  }

  show(term: Term): string {
    const text = print(this.display(term));
    return text.length > 160 ? `${text.slice(0, 100)} ... ${text.slice(-50)}` : text;
  }
}

function boundIn(bindings: Bindings): number[] {
  return bindings.flatMap((value, slot) => (value ? [slot] : []));
}

function freshValues(rule: CompiledRule, bindings: Bindings): Term[] {
  return rule.fresh.flatMap((slot) =>
    bindings[slot]?.kind === 'row' ? bindings[slot].args : (bindings[slot] ?? []),
  );
}
