import type { Derivation } from '../../kernel/derivation';
import { InputError } from '../../kernel/errors';
import type { Prover } from '../../kernel/plain/prover';
import type { CompiledRule } from '../../kernel/rules/compile';
import type { Equation } from '../../kernel/rules/match';
import type { JudgmentInfo } from '../../kernel/syntax/grammar';
import { leaf, makeOp, node, type Op, type Term } from '../../kernel/terms/term';
import { restrict, type Binder, type Soups } from './soup';

/** The rules that carry a judgment through the structure. Any of them may be missing. */
export interface Closure {
  readonly parallel: CompiledRule | undefined;
  readonly restriction: ReadonlyMap<Op, CompiledRule | undefined>;
  readonly congruence: CompiledRule | undefined;
}

/**
 * Finds out which rules play which structural role. It goes by what a rule can derive about
 * opaque terms, never by its name, so an edited rule is taken for what it now says.
 */
export class Laws {
  readonly reflexivity: CompiledRule | undefined;
  readonly symmetry: CompiledRule | undefined;
  readonly transitivity: CompiledRule | undefined;
  readonly inside: Omit<Closure, 'congruence'>;
  /** The rules of the congruence that have no premise about it. */
  readonly axioms: readonly CompiledRule[];
  private readonly opaque: Term[];
  private names = 0;

  constructor(
    private readonly tracer: Prover,
    readonly soups: Soups,
    readonly congruence: JudgmentInfo,
  ) {
    const { sort, sorts } = soups.parallel;
    this.opaque = [0, 1, 2, 3].map((i) =>
      leaf(makeOp('opaque', 'atom', { sort, sorts }), String(i)),
    );
    const [P, Q, R, S] = this.opaque;
    const same = (left: Term, right: Term): Term => this.statement(left, right);
    this.reflexivity = this.ruleFor(same(P, P), []);
    this.symmetry = this.ruleFor(same(Q, P), [same(P, Q)]);
    this.transitivity = this.ruleFor(same(P, R), [same(P, Q), same(Q, R)]);
    this.inside = {
      parallel: this.ruleFor(same(soups.compose(P, R), soups.compose(Q, S)), [
        same(P, Q),
        same(R, S),
      ]),
      restriction: this.underBinders((wrap) => this.ruleFor(same(wrap(P), wrap(Q)), [same(P, Q)])),
    };
    const rules = tracer.calculus.rulesOf(congruence);
    this.axioms = rules.filter(
      (rule) => rule !== this.reflexivity && !this.mentionsCongruence(rule),
    );
  }

  statement(left: Term, right: Term): Term {
    return node(this.congruence.op, [left, right]);
  }

  mentionsCongruence(rule: CompiledRule): boolean {
    return rule.premises.some((premise) => premise.judgment === this.congruence);
  }

  /** The rules with a premise about the congruence that search knows how to use. */
  understood(): Set<CompiledRule | undefined> {
    const closures = [...this.tracer.calculus.grammar.judgments.values()]
      .filter(({ data }) => data.structural)
      .map((judgment) => this.closureOf(judgment).congruence);
    return new Set([
      this.symmetry,
      this.transitivity,
      this.inside.parallel,
      ...this.inside.restriction.values(),
      ...closures,
    ]);
  }

  /** One use of an axiom, from left to right. */
  axiom(left: Term, right: Term): Derivation | undefined {
    return this.tracer.ask(this.congruence, [left, right], this.axioms).answers.at(0)?.tree;
  }

  /** Whether the congruence is exactly that of the normal form: every law, and nothing else. */
  giveNormalForm(): boolean {
    const { soups } = this;
    const [P, Q, R] = this.opaque;
    const par = (left: Term, right: Term): Term => soups.compose(left, right);
    const laws: [Term, Term][] = [
      [par(P, Q), par(Q, P)],
      [par(P, par(Q, R)), par(par(P, Q), R)],
      [par(P, soups.unit), P],
    ];
    for (const op of soups.restrictions) {
      const binder = this.binder(op);
      if (binder.names.length > 2) return false;
      const body = this.using([binder]);
      if (binder.names.length === 2)
        laws.push([
          restrict(binder, body),
          restrict({ op, names: binder.names.toReversed() }, body),
        ]);
      laws.push([par(restrict(binder, body), Q), restrict(binder, par(body, Q))]);
      for (const other of soups.restrictions.map((second) => this.binder(second))) {
        const both = this.using([binder, other]);
        laws.push([
          restrict(binder, restrict(other, both)),
          restrict(other, restrict(binder, both)),
        ]);
      }
    }
    const used = laws.map(
      ([left, right]) => (this.axiom(left, right) ?? this.axiom(right, left))?.rule,
    );
    const closure = [
      this.reflexivity,
      this.symmetry,
      this.transitivity,
      this.inside.parallel,
      ...this.inside.restriction.values(),
    ];
    return (
      !used.includes(undefined) &&
      !closure.includes(undefined) &&
      this.axioms.every((rule) => used.includes(rule.name))
    );
  }

  closureOf(judgment: JudgmentInfo): Closure {
    const [P, Q, R, S] = this.opaque;
    const rewrites = this.rewrites(judgment);
    const others = judgment.form.slots
      .slice(1)
      .map(({ sort }) =>
        leaf(makeOp('opaque', 'atom', { sort: sort.name, sorts: sort.within }), ''),
      );
    const about = (source: Term, target: Term): Term =>
      node(judgment.op, rewrites ? [source, target] : [source, ...others]);
    const through = (wrap: (inner: Term) => Term): CompiledRule | undefined =>
      this.ruleFor(about(wrap(P), wrap(Q)), [about(P, Q)]);
    return {
      parallel: through((inner) => this.soups.compose(inner, R)),
      restriction: this.underBinders(through),
      congruence: this.ruleFor(about(R, S), [
        this.statement(R, P),
        about(P, Q),
        ...(rewrites ? [this.statement(Q, S)] : []),
      ]),
    };
  }

  /** Whether the judgment relates a structured term to another. */
  rewrites({ form: { slots } }: JudgmentInfo): boolean {
    return slots.length === 2 && slots[1].sort === slots[0].sort;
  }

  /** An opaque term in which these names occur, so that their order matters. */
  private using(binders: Binder[]): Term {
    const { sort, sorts } = this.soups.parallel;
    return node(
      makeOp('opaque', 'node', { sort, sorts }),
      binders.flatMap(({ names }) => names),
    );
  }

  private binder(op: Op): Binder {
    const slots = this.tracer.calculus.grammar.formOf(op)?.slots ?? [];
    return {
      op,
      names: op.binders.map((position) => leaf(slots[position].sort.op, `n${++this.names}`)),
    };
  }

  private underBinders(
    find: (wrap: (inner: Term) => Term) => CompiledRule | undefined,
  ): Map<Op, CompiledRule | undefined> {
    const binders = this.soups.restrictions.map((op) => this.binder(op));
    return new Map(binders.map((binder) => [binder.op, find((inner) => restrict(binder, inner))]));
  }

  private ruleFor(conclusion: Term, premises: Term[]): CompiledRule | undefined {
    const { calculus } = this.tracer;
    return calculus.rulesOf(calculus.grammar.judgment(conclusion.op.name)).find((rule) => {
      const fits =
        rule.premises.length === premises.length &&
        rule.premises.every(
          ({ kind, judgment }, i) => kind === 'holds' && judgment.op === premises[i].op,
        );
      if (!fits) return false;
      const patterns = [rule.conclusion, ...rule.premises.map((premise) => premise.args)];
      const equations = [conclusion, ...premises].flatMap(({ args }, i) =>
        args.map((arg, k): Equation => [patterns[i][k], arg]),
      );
      return this.tracer.matcherFor(rule).solutions(equations, []).length > 0;
    });
  }
}

/** A rule that a derivation cannot do without. */
export function needed(rule: CompiledRule | undefined, role: string): string {
  if (rule === undefined)
    throw new InputError('rule', `no derivation can be shown: these rules lack one for ${role}`);
  return rule.name;
}
