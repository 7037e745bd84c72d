// Finds how one node of a derivation is an instance of the rule that it names: the values of the
// metavariables, and which subtree serves which premise. Where there is no way, it says what is
// wrong. It is not trusted. Its findings go into a certificate, and the kernel has the last word.
//
// 1. The rule's conclusion is matched against the node's, with bound names apart from it.
// 2. The rule's premises are matched, in order, against the conclusions of the subtrees, which may
//    spell the bound names in their own way (respellings.ts). Those of a family, which is one
//    premise over a range of labels or entries, may come in any order.
// 3. The side conditions are checked, then the hints (hints.ts), then that names are kept apart.
//
// Each step can succeed in several ways, which are tried depth first. If the search cannot tell
// whether a side condition holds, the checker throws "not known" rather than call the node wrong.
import { depthFirst } from '../../core/depth-first';
import type { Derivation } from '../../core/derivation';
import { present } from '../../core/errors';
import { namingFor } from '../../core/rules/binders';
import { type BrokenConvention, brokenConvention, partsAt } from '../../core/rules/bound-names';
import { type Equation, equationsOf, Matcher, type Progress } from '../../core/rules/match';
import {
  type Bindings,
  type Pattern,
  slotsOf,
  subpatterns,
  withValue,
} from '../../core/rules/pattern';
import {
  extentOf,
  hasSubtrees,
  instancesOf,
  type PremiseInstance,
} from '../../core/rules/premise-instances';
import type { CompiledRule, Premise } from '../../core/rules/rule';
import { setHas } from '../../core/terms/collections';
import { freshName, originalName } from '../../core/terms/substitution';
import { leaf, node, type Op, type Term, UNKNOWN } from '../../core/terms/term';
import type { Engine } from '../../engine/engine';
import { type Attempt, notKnown } from '../../engine/goals';
import { atomsLike, exchanging, occursIn, type Respelling } from '../../engine/new-names';
import { PremiseOrder } from '../../engine/premise-order';
import { Application, branchOf } from '../../engine/premises';
import type { Prover } from '../../engine/prover';
import { premiseText } from '../../engine/why-not';
import { print } from '../../language/notation/layout';
import { aboutRule } from '../../language/rules/compile';
import type { Theory } from '../../language/theory';
import { Hints } from './hints';
import { boundNamesOf, respellingsFor } from './respellings';

export interface RuleUse {
  readonly rule: CompiledRule;
  readonly bindings: Bindings;
}

/** The subtree at `index` serves the premise at `place`, for this `key` of its range, once it is respelled. */
export interface Subtree {
  readonly index: number;
  readonly place: number;
  readonly key: Term | undefined;
  readonly args: readonly Pattern[];
  readonly renaming: Respelling;
}

export interface RightNode extends RuleUse {
  readonly subtrees: readonly Subtree[];
}

export interface WrongNode {
  readonly fault: string;
}

/** A partial match of a rule against a node. */
interface Match extends Progress {
  readonly subtrees: readonly Subtree[];
}

/** One node, while it is being checked. */
interface Written {
  readonly rule: CompiledRule;
  readonly conclusion: Term;
  readonly premises: readonly Term[];
  readonly matcher: Matcher;
  readonly complaints: Complaints;
}

/** Keeps the first complaint of those that got furthest, and bounds the ways that are tried. */
export class Complaints {
  private best: [progress: number, words: () => string] | undefined;
  private tries = 20_000;

  note(progress: number, words: () => string): void {
    if (this.best === undefined || progress > this.best[0]) this.best = [progress, words];
  }

  /** Counts one more way. False once the node has had its share. */
  mayTry(): boolean {
    return this.best === undefined || --this.tries > 0;
  }

  get wrong(): WrongNode {
    const fault = present(this.best)[1]();
    if (this.tries > 0) return { fault };
    throw notKnown({
      kind: 'gap',
      message: `a node can be read in too many ways to try them all; in the first, ${fault}`,
      remedy: 'spelling its bound names as its conclusion does would settle it',
    });
  }
}

const BROKEN: Record<BrokenConvention['how'], string> = {
  'is captured': 'is free where the rule would bind it',
  escapes: 'would escape from its binder',
  'is bound twice': 'stands for two bound names',
  'is not fresh': 'must be fresh',
};

export class Checker {
  readonly theory: Theory;
  readonly prover: Prover;
  readonly hints: Hints;

  /** With `assumes`, what a tree says about declarations is taken on trust, and left to the kernel to list. */
  constructor(
    readonly engine: Engine,
    private readonly assumes = false,
    /** How a term is to appear in a complaint. */
    private readonly display = (term: Term): Term => term,
  ) {
    ({ theory: this.theory, prover: this.prover } = engine);
    this.hints = new Hints(this.theory, this.prover);
  }

  /** Checks one node, leaving aside whether its premises are right. For the kernel, no two binders keep one spelling. */
  check(
    name: string,
    conclusion: Term,
    premises: readonly Term[],
    isForKernel = false,
  ): RightNode | WrongNode {
    const named = this.theory.rule(name);
    if (named === undefined) return { fault: 'there is no such rule' };
    const { names } = named;
    const rule =
      isForKernel && names.separate.length > 0
        ? { ...named, names: { ...names, separate: [] } }
        : named;
    const found = this.instanceOf(rule, conclusion, premises, conclusion.args);
    if ('fault' in found || !this.mayConfuse(found, conclusion, premises)) return found;
    const apart = this.instanceOf(rule, conclusion, premises, [...conclusion.args, ...premises]);
    return 'fault' in apart ? found : apart;
  }

  /** Whether a node is right if its binders are taken just as they are written, and may hide other names. */
  isRightAsWritten(rule: CompiledRule, conclusion: Term, premises: readonly Term[]): boolean {
    const { apart, given } = rule.names;
    const bound = apart.filter((slot) => rule.metavariables[slot].sort.op.kind === 'name');
    const names = {
      ...rule.names,
      apart: apart.filter((slot) => !bound.includes(slot)),
      given: [...given, ...bound],
    };
    return (
      bound.length > 0 &&
      !('fault' in this.instanceOf({ ...rule, names }, conclusion, premises, conclusion.args))
    );
  }

  /** A tree that the search finds for a judgment, by one of `rules` if they are given. */
  derived(statement: Term, rules?: readonly CompiledRule[]): Derivation | undefined {
    const { engine, theory } = this;
    const judgment = theory.judgment(statement.op.name);
    const { answers, incompleteness } =
      rules || statement.args.length === 1 || !engine.grammar.judgments.has(judgment.name)
        ? engine.tracer.ask(judgment, statement.args, rules)
        : engine.solve(statement, true);
    if (answers.length === 0 && incompleteness) throw notKnown(incompleteness);
    const tree = answers.at(0)?.tree;
    return tree && { ...tree, conclusion: statement };
  }

  matcherFor(rule: CompiledRule, conclusion: Term, inUse = conclusion.args): Matcher {
    const naming = namingFor(rule, inUse, conclusion.args);
    return new Matcher(this.theory.builder, this.prover, { ...naming, ignoresHints: true });
  }

  /** Whether a premise makes a name that happens to be spelled like one which the rule binds. */
  private mayConfuse(
    { rule, bindings, subtrees }: RightNode,
    conclusion: Term,
    premises: readonly Term[],
  ): boolean {
    return boundNamesOf(rule, bindings, conclusion).some((name) =>
      subtrees.some(({ index }) => {
        const { op, args } = premises[index];
        const has = (letter: 'i' | 'o'): boolean =>
          occursIn(name, partsAt(this.theory.judgment(op.name), args, letter));
        return has('o') && !has('i');
      }),
    );
  }

  private instanceOf(
    rule: CompiledRule,
    conclusion: Term,
    premises: readonly Term[],
    inUse: readonly Term[],
  ): RightNode | WrongNode {
    const matcher = this.matcherFor(rule, conclusion, inUse);
    const node = { rule, conclusion, premises, matcher, complaints: new Complaints() };
    const form = (): string => this.theory.grammar.ascii(rule.data.conclusion);
    node.complaints.note(-1, () => {
      // Where the rule computes its result, it helps to see what that is.
      const computes =
        conclusion.op === rule.judgment.op &&
        subpatterns(rule.conclusion).some(({ kind }) => kind === 'computed');
      const [given] = computes ? matcher.solutions(partsAt(rule.judgment, equations, 'i'), []) : [];
      return given ? this.mismatch(rule, given) : `the conclusion is not of the form \`${form()}\``;
    });
    const equations = equationsOf(rule.conclusion, conclusion.args);
    const wanted = rule.premises.filter(hasSubtrees);
    for (const start of conclusion.op === rule.judgment.op
      ? this.starts(node, equations, wanted)
      : [])
      for (const match of this.consume(node, wanted, { ...start, subtrees: [] })) {
        const bindings = this.conclude(node, match);
        if (bindings) return { rule, bindings, subtrees: match.subtrees };
      }
    return node.complaints.wrong;
  }

  /** A lone premise says at once where the hole of a context is, which saves trying every place. */
  private *starts(
    { rule, premises, matcher }: Written,
    equations: Equation[],
    wanted: readonly Premise[],
  ): Generator<Progress> {
    const [only] = wanted;
    const isLone =
      wanted.length === 1 && only.kind === 'holds' && premises.at(0)?.op === only.judgment.op;
    if (isLone && rule.names.apart.length > 0 && !this.theory.opensBinders(rule))
      yield* matcher.advance([...equationsOf(only.args, premises[0].args), ...equations], []);
    yield* matcher.advance(equations, []);
  }

  /** Accounts for the subtrees of each premise in turn. */
  private *consume(
    node: Written,
    [premise, ...rest]: readonly Premise[],
    start: Match,
  ): Generator<Match> {
    if (premise === undefined) return yield* [start];
    for (const bindings of this.withExtent(node.rule, node.conclusion, premise, start.bindings)) {
      const instances = instancesOf(this.theory.builder, premise, bindings);
      if (instances === undefined)
        node.complaints.note(
          start.subtrees.length,
          () => 'the labels that its premises range over are not determined',
        );
      const first = start.subtrees.length;
      const range = [...node.premises.keys()].slice(first, first + (instances?.length ?? 0));
      const step = (match: Match, depth: number): Iterable<Match> =>
        this.served(node, premise, present(instances)[depth], range, match);
      for (const match of instances
        ? depthFirst({ ...start, bindings }, instances.length, step)
        : [])
        yield* this.consume(node, rest, match);
    }
  }

  /** The ways in which one of the subtrees in `range` can serve one instance of a premise. */
  private *served(
    node: Written,
    premise: Premise,
    { key, args }: PremiseInstance,
    range: readonly number[],
    { bindings, pending, subtrees }: Match,
  ): Generator<Match> {
    const { rule, conclusion, premises, matcher, complaints } = node;
    const used = new Set(subtrees.map(({ index }) => index));
    const tried: Term[] = [];
    const bound = boundNamesOf(rule, bindings, conclusion);
    for (const index of range) {
      const written = premises[index];
      if (used.has(index) || written.op !== premise.judgment.op || setHas(tried, written)) continue;
      for (const renaming of respellingsFor(this.theory.builder, args, bindings, bound, written)) {
        const equations = equationsOf(args, exchanging(renaming)(written).args);
        const found = matcher.advance([...equations, ...pending], bindings);
        for (const each of found)
          yield {
            ...each,
            subtrees: [...subtrees, { index, place: premise.place, key, args, renaming }],
          };
        if (found.length > 0) tried.push(written);
        if ((found.length > 0 || renaming.length > 0) && !complaints.mayTry()) return;
      }
    }
    if (tried.length > 0) return;
    complaints.note(subtrees.length, () => {
      const text =
        typeof premise.source === 'string'
          ? ` (\`${this.theory.grammar.ascii(premise.source)}\`)`
          : '';
      const wanted = this.instance(premise.judgment.op, args, bindings) + text;
      const next = premises.find((_, i) => !used.has(i));
      return next
        ? `the rule asks for the premise ${wanted}, which ${this.quote(next)} does not match`
        : `the premise ${wanted} is missing`;
    });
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
    const { remaining } = new PremiseOrder(
      this.theory,
      rule,
      this.boundIn(rule, start),
      computing,
    ).advance();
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

  /** Once the subtrees fit: the values that also meet the side conditions, the conclusion, the hints and the convention. */
  private conclude(
    { rule, conclusion, premises, matcher, complaints }: Written,
    { bindings, pending, subtrees }: Match,
  ): Bindings | undefined {
    const complain = (stage: number, words: () => string): undefined =>
      void complaints.note(subtrees.length + stage, words);
    const extra = premises.find((_, i) => !subtrees.some(({ index }) => index === i));
    if (extra) return complain(0, () => `the rule has no premise ${this.quote(extra)}`);
    const conditions = rule.premises.filter(
      (premise) =>
        (!hasSubtrees(premise) || premise.kind === 'filter') &&
        !(this.assumes && premise.kind === 'holds' && premise.judgment.data.builtin === 'lookup'),
    );
    for (const start of this.withUnshownNames(rule, bindings, conclusion.args)) {
      const { met, attempt } = this.run(rule, conclusion, conditions, start);
      const failed = attempt?.premise;
      if (met.length === 0)
        complain(1, () =>
          failed
            ? `the side condition \`${premiseText(this.theory, failed)}\` fails: ${this.instance(failed.judgment.op, failed.args, attempt.bindings)}${failed.kind === 'fails' ? ' holds' : ''}`
            : this.mismatch(rule, start),
        );
      const complete = met.flatMap((each) => matcher.solutions(pending, each));
      if (met.length > 0 && complete.length === 0) complain(2, () => this.mismatch(rule, met[0]));
      for (const each of complete) {
        const broken = brokenConvention(rule, each, conclusion.args);
        if (!this.hints.agree(rule, conclusion, each))
          complain(
            3,
            () =>
              `the conclusion has a hint that does not fit: the rule needs ${this.instance(rule.judgment.op, rule.conclusion, each)}`,
          );
        else if (broken)
          complain(4, () => `\`${originalName(broken.name)}\` ${BROKEN[broken.how]}`);
        else return each;
      }
    }
    return undefined;
  }

  /** A name that nothing has shown yet may be one that is in no use, or else one of `among` or of the values so far. */
  *withUnshownNames(
    { fresh, names, metavariables }: CompiledRule,
    start: Bindings,
    among: readonly Term[],
  ): Generator<Bindings> {
    const slots = [...new Set([...fresh, ...names.arbitrary])].filter(
      (slot) => !start[slot] && !metavariables[slot].range && metavariables[slot].sort.data.token,
    );
    function* named(bindings: Bindings, level: number): Generator<Bindings> {
      const { op } = metavariables[slots[level]].sort;
      const inUse = [...among, ...bindings.flatMap((value) => value ?? [])];
      const isTaken = (text: string): boolean => occursIn(leaf(op, text), inUse);
      const unused = leaf(op, freshName(metavariables[slots[level]].name, isTaken));
      for (const name of [unused, ...atomsLike(unused, inUse)])
        yield withValue(bindings, slots[level], name);
    }
    yield* depthFirst(start, slots.length, named);
  }

  /** The ways in which some premises of a rule hold, by search; or how far they got. */
  run(
    rule: CompiledRule,
    conclusion: Term,
    premises: readonly Premise[],
    start: Bindings,
  ): { met: Bindings[]; attempt: Attempt | undefined } {
    const { theory, prover } = this;
    if (premises.length === 0) return { met: [start], attempt: undefined };
    const instructions = aboutRule(rule.name, () =>
      new PremiseOrder(theory, rule, this.boundIn(rule, start), premises).finish([]),
    );
    const application = new Application(rule, conclusion.args);
    application.isGoal = true;
    const met = prover.run(prover.runner.follow(application, instructions, [branchOf(start)]));
    if (met.length === 0 && application.incompleteness) throw notKnown(application.incompleteness);
    return { met: met.map(({ bindings }) => bindings), attempt: application.attempt };
  }

  /** A family over no labels has all its members. */
  private boundIn({ metavariables }: CompiledRule, bindings: Bindings): number[] {
    return metavariables.flatMap(({ range }, slot) =>
      (bindings[slot] ?? (range && this.theory.builder.build(range, bindings)?.args.length === 0))
        ? [slot]
        : [],
    );
  }

  mismatch(rule: CompiledRule, bindings: Bindings): string {
    return `the conclusion does not fit: the rule concludes \`${this.theory.grammar.ascii(rule.data.conclusion)}\`, here ${this.instance(rule.judgment.op, rule.conclusion, bindings)}`;
  }

  instance(judgment: Op, args: readonly Pattern[], bindings: Bindings): string {
    const { builder } = this.theory;
    return this.quote(
      node(
        judgment,
        args.map((arg) => builder.build(arg, bindings, undefined, true) ?? UNKNOWN),
      ),
    );
  }

  quote(term: Term): string {
    const text = print(this.display(term));
    return `\`${text.length > 160 ? `${text.slice(0, 100)} ... ${text.slice(-50)}` : text}\``;
  }
}
