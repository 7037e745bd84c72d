import type { Derivation } from '../../kernel/derivation';
import { LimitError, limits, present } from '../../kernel/errors';
import type { Prover } from '../../kernel/plain/prover';
import { partsOf, type Bindings, type Pattern } from '../../kernel/rules/pattern';
import type { JudgmentInfo } from '../../kernel/syntax/grammar';
import { equal } from '../../kernel/terms/equality';
import { substitute } from '../../kernel/terms/substitution';
import { node, textOf, UNKNOWN, type Term } from '../../kernel/terms/term';
import { Codec } from './codec';
import { Congruence, type Proof } from './congruence';
import { needed, type Closure, type Laws } from './laws';
import { keptBinders, type Firing, type Redex, type Redexes } from './redexes';
import type { Consequence, Equivalence, Relation } from './relation';
import { restrict, type Binder, type Soup } from './soup';

function checkSize({ binders, parts }: Soup): void {
  if (binders.length + parts.length > limits.derivedProcesses)
    throw new LimitError(
      'too-large',
      `no tree is built for more than ${limits.derivedProcesses} processes and binders`,
    );
}

/** Decides congruence by comparing normal forms. */
export class NormalEquivalence implements Equivalence {
  readonly congruence: Congruence;
  private readonly codecs: Codec[];

  constructor(private readonly laws: Laws) {
    this.congruence = new Congruence(laws);
    this.codecs = [false, true].map(
      (ignoreOrder) => new Codec(laws.soups, () => true, ignoreOrder),
    );
  }

  key(term: Term, asState: boolean): string {
    return this.codecs[Number(asState)].encode(this.laws.soups.flatten(term)).code.join();
  }

  derivation(left: Term, right: Term): Derivation | undefined {
    const proof = this.proof(left, right);
    return (
      proof && { ...this.congruence.treeOf(proof), conclusion: this.laws.statement(left, right) }
    );
  }

  proof(left: Term, right: Term): Proof | undefined {
    const { soups } = this.laws;
    const { congruence } = this;
    if (equal(left, right)) return { from: left, to: right };
    const direct = this.laws.axiom(left, right);
    if (direct) return { from: left, to: right, tree: direct };
    const [from, to] = [soups.distinct(left), soups.distinct(right)];
    const [first, second] = [soups.flatten(from), soups.flatten(to)];
    const [a, b] = [first, second].map((soup) => this.codecs[0].encode(soup));
    if (a.code.join() !== b.code.join()) return undefined;
    checkSize(first);

    // Give the right side the names of the left, by way of the canonical numbering.
    const unused = first.binders.filter(({ names }) => a.numberOf(textOf(names[0])) === undefined);
    const byNumber = new Map(
      first.binders.flatMap(({ names }) => names.map((name) => [a.numberOf(textOf(name)), name])),
    );
    const renaming = second.binders.flatMap(({ op, names }) => {
      const twin =
        b.numberOf(textOf(names[0])) === undefined
          ? unused.splice(
              unused.findIndex((binder) => binder.op === op),
              1,
            )[0]
          : undefined;
      return names
        .map(textOf)
        .map((text, side): [string, Term] => [
          text,
          twin?.names[side] ?? present(byNumber.get(b.numberOf(text))),
        ]);
    });
    return congruence.between(from, this.renamed(to, new Map(renaming)));
  }

  private renamed(term: Term, names: Map<string, Term>): Term {
    const { soups } = this.laws;
    if (term.op !== soups.parallel && !soups.isRestriction(term))
      return substitute(term, [...names]);
    return node(
      term.op,
      term.args.map((arg) => this.renamed(arg, names)),
    );
  }
}

/** Searches the normal form, and on request justifies a result by the structural rules. */
export class NormalRelation implements Relation {
  private readonly rewrites: boolean;
  private readonly fired = new WeakMap<Bindings, Firing>();

  constructor(
    private readonly judgment: JudgmentInfo,
    readonly redexes: Redexes,
    private readonly laws: Laws,
    private readonly closure: Closure,
    private readonly equivalence: NormalEquivalence,
    private readonly tracer: Prover,
  ) {
    this.rewrites = laws.rewrites(judgment);
  }

  consequences(term: Term): Consequence[] {
    const { redexes } = this;
    const { soups } = redexes;
    const soup = soups.flatten(term, redexes.prover.runner.supply.inUse);
    return redexes.find(soup).flatMap((redex): Consequence[] => {
      // A part that steps alone gives the very same result in every soup, which helps caches.
      const firing = this.fired.get(redex.bindings) ?? redexes.fire(soup, redex);
      if (firing && redex.shape.final.length === 0) this.fired.set(redex.bindings, firing);
      if (firing === undefined) return [];
      const [result] = firing.outputs;
      const outputs = this.rewrites
        ? [soups.assemble(redexes.after(soup, redex, redexes.products(soup, redex, result)))]
        : firing.outputs;
      const derivation = (target = outputs[0]): Derivation =>
        this.justify(term, soup, redex, firing.outputs, target);
      return [
        {
          rule: redex.rule,
          bindings: firing.bindings,
          outputs,
          consumed: redex.parts.map((index) => soup.parts[index]),
          derivation,
        },
      ];
    });
  }

  private justify(
    source: Term,
    soup: Soup,
    redex: Redex,
    outputs: readonly Term[],
    target: Term,
  ): Derivation {
    const { closure, equivalence, judgment, rewrites } = this;
    const { soups } = this.laws;
    checkSize(soup);
    let tree = this.core(soup, redex, outputs);
    const wrap = (rule: string, around: (inner: Term) => Term): void => {
      const args = tree.conclusion.args.map((arg, i) => (i === 0 || rewrites ? around(arg) : arg));
      tree = { rule, conclusion: node(judgment.op, args), premises: [tree] };
    };
    const others = soup.parts.filter((_, index) => !redex.parts.includes(index));
    if (others.length > 0)
      wrap(needed(closure.parallel, 'composition'), (inner) =>
        soups.compose(inner, soups.assemble({ binders: [], parts: others })),
      );
    for (const binder of keptBinders(soup, redex).reverse())
      wrap(needed(closure.restriction.get(binder.op), 'restriction'), (inner) =>
        restrict(binder, inner),
      );

    const [before, after] = tree.conclusion.args;
    const conclusion = node(judgment.op, rewrites ? [source, target] : [source, ...outputs]);
    const [into, outOf] = [
      equivalence.proof(source, before),
      rewrites ? equivalence.proof(after, target) : undefined,
    ];
    if (!into?.tree && !outOf?.tree) return { ...tree, conclusion };
    const sides = [into, ...(rewrites ? [outOf] : [])].map((proof) =>
      equivalence.congruence.treeOf(present(proof, 'congruent terms')),
    );
    return {
      rule: needed(closure.congruence, 'congruence'),
      conclusion,
      premises: sides.toSpliced(1, 0, tree),
    };
  }

  /** The rule itself, on the redex laid out as the rule has it. */
  private core(soup: Soup, { shape, parts, binders }: Redex, outputs: readonly Term[]): Derivation {
    const { soups } = this.laws;
    const remaining: { parts: number[]; binders: Binder[] } = {
      parts: [...parts],
      binders: [...binders],
    };
    const layOut = (source: Pattern): Term => {
      const [{ op }, args] = [source, partsOf(source)];
      if (op === soups.parallel) return soups.compose(layOut(args[0]), layOut(args[1]));
      if (!soups.restrictions.includes(op)) return soup.parts[present(remaining.parts.shift())];
      return restrict(present(remaining.binders.shift()), layOut(args[op.scope]));
    };
    const { answers } = this.tracer.ask(
      this.judgment,
      [layOut(shape.rule.conclusion[0]), ...outputs.map(() => UNKNOWN)],
      [shape.rule],
    );
    return present(
      answers.find(({ args }) => outputs.every((output, i) => equal(output, args[i + 1])))?.tree,
      'the same step again',
    );
  }
}
