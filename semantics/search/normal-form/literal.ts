import type { Derivation } from '../../kernel/derivation';
import { LimitError, limits, present } from '../../kernel/errors';
import { goalOf } from '../../kernel/plain/goals';
import type { Prover } from '../../kernel/plain/prover';
import type { CompiledRule } from '../../kernel/rules/compile';
import { canRun } from '../../kernel/rules/premise-order';
import type { JudgmentInfo } from '../../kernel/syntax/grammar';
import { KeyTable } from '../../kernel/terms/keys';
import { node, UNKNOWN, type Term } from '../../kernel/terms/term';
import { Congruence, identity, type Proof } from './congruence';
import { needed, type Laws } from './laws';
import type { Consequence, Equivalence, Relation } from './relation';
import { binderOf } from './soup';

/**
 * Lists a term's congruence class by applying the axioms as they are written. This is slow, and
 * serves rule sets whose congruence has no known normal form. No axiom is used to grow a term.
 */
export class LiteralEquivalence implements Equivalence {
  private readonly keys = [new KeyTable(false), new KeyTable(true)];
  readonly congruence: Congruence | undefined;
  private readonly directions: [mode: string, axioms: CompiledRule[]][];

  constructor(
    private readonly tracer: Prover,
    private readonly laws: Laws | undefined,
    private budget = Infinity,
  ) {
    this.congruence = laws && new Congruence(laws);
    this.directions = (laws?.symmetry ? ['io', 'oi'] : ['io']).map((mode) => [
      mode,
      laws?.axioms.filter((rule) => canRun(tracer.calculus, rule, mode)) ?? [],
    ]);
  }

  key(term: Term, asState: boolean): string {
    const members = this.classOf(term).map(({ to }) => to);
    const smallest = Math.min(...members.map(({ size }) => size));
    return members
      .filter(({ size }) => size === smallest)
      .map((member) => this.keys[Number(asState)].key(member))
      .sort()[0];
  }

  derivation(left: Term, right: Term): Derivation | undefined {
    const proof = this.proof(left, right);
    return proof && (proof.tree ?? this.laws?.reflexivity) && this.congruence?.treeOf(proof);
  }

  proof(left: Term, right: Term): Proof | undefined {
    const direct = this.laws?.axiom(left, right);
    if (direct) return { from: left, to: right, tree: direct };
    const [keys] = this.keys;
    const ours = new Map(this.classOf(left).map((proof) => [keys.key(proof.to), proof]));
    const reached = ours.get(keys.key(right));
    if (reached || !this.congruence || !this.laws?.symmetry) return reached;
    for (const theirs of this.classOf(right)) {
      const meeting = ours.get(keys.key(theirs.to));
      if (meeting && (!meeting.tree || this.laws.transitivity))
        return this.congruence.chain(meeting, this.congruence.reverse(theirs));
    }
    return undefined;
  }

  classOf(term: Term): Proof[] {
    const { congruence, laws } = this;
    if (!congruence || !laws || !term.op.sorts.has(laws.soups.parallel.sort))
      return [identity(term)];
    const found = new Map([[this.keys[0].key(term), identity(term)]]);
    for (const proof of found.values()) {
      if (found.size > limits.congruenceClass)
        throw new LimitError(
          'too-large',
          `these rules have no normal form, and a process has more than ${limits.congruenceClass} arrangements`,
        );
      if (--this.budget < 0)
        throw new LimitError(
          'too-large',
          'these rules have no normal form, and there are too many arrangements to try',
        );
      if (proof.tree && !laws.transitivity) continue;
      for (const step of this.neighbours(laws.soups.distinct(proof.to))) {
        const key = this.keys[0].key(step.to);
        if (!found.has(key)) found.set(key, congruence.chain(proof, step));
      }
    }
    return [...found.values()];
  }

  /** What one axiom, used once and anywhere, makes of a term. */
  neighbours(term: Term): Proof[] {
    return this.laws && this.congruence ? this.steps(term, this.laws, this.congruence) : [];
  }

  private steps(term: Term, laws: Laws, congruence: Congruence): Proof[] {
    const here = this.directions.flatMap(([mode, rules]) => {
      const { answers } = this.tracer.solve(
        goalOf(laws.congruence, mode, mode === 'io' ? [term, UNKNOWN] : [UNKNOWN, term], rules),
      );
      const proofs = answers.map(({ args: [from, to], tree }): Proof =>
        mode === 'io' ? { from, to, tree } : congruence.reverse({ from, to, tree }),
      );
      return proofs.filter(({ to }) => to.size <= term.size);
    });
    const inside = (part: Term): Proof[] => this.steps(part, laws, congruence);
    if (laws.inside.restriction.get(term.op))
      return [
        ...here,
        ...inside(term.args[term.op.scope]).map((proof) => congruence.under(binderOf(term), proof)),
      ];
    if (term.op !== laws.soups.parallel || !laws.inside.parallel || !laws.reflexivity) return here;
    const [left, right] = term.args;
    return [
      ...here,
      ...inside(left).map((proof) => congruence.beside(proof, identity(right))),
      ...inside(right).map((proof) => congruence.beside(identity(left), proof)),
    ];
  }
}

/** Runs a judgment's rules as they stand, on every arrangement that its congruence rule allows. */
export class LiteralRelation implements Relation {
  /** `tracer` must lack the rules that have a congruence as a premise. */
  constructor(
    private readonly judgment: JudgmentInfo,
    private readonly tracer: Prover,
    private readonly equivalence: LiteralEquivalence,
    private readonly closure: CompiledRule | undefined,
  ) {}

  consequences(term: Term): Consequence[] {
    const { judgment, equivalence, tracer } = this;
    const unknowns = judgment.form.slots.slice(1).map(() => UNKNOWN);
    const rewrites = judgment.form.slots.at(1)?.sort === judgment.form.slots[0].sort;
    return (this.closure ? equivalence.classOf(term) : [identity(term)]).flatMap((into) =>
      tracer
        .ask(judgment, [into.to, ...unknowns])
        .answers.map(({ args, tree: found, bindings }): Consequence => {
          const tree = present(found);
          const outputs = args.slice(1);
          const derivation = (target = outputs[0]): Derivation => {
            const outOf = rewrites ? equivalence.proof(outputs[0], target) : undefined;
            if (!into.tree && !outOf?.tree) return tree;
            const sides = [into, ...(outOf ? [outOf] : [])].map((proof) =>
              present(equivalence.congruence).treeOf(proof),
            );
            return {
              rule: needed(this.closure, 'congruence'),
              conclusion: node(judgment.op, rewrites ? [term, target] : [term, ...outputs]),
              premises: sides.toSpliced(1, 0, tree),
            };
          };
          return {
            rule: present(tracer.calculus.rule(innermostStep(tree).rule)),
            bindings,
            outputs,
            derivation,
          };
        }),
    );
  }
}

/** Follows the premises that are themselves steps from one term to another. */
function innermostStep(tree: Derivation): Derivation {
  const isStep = ({ conclusion }: Derivation): boolean =>
    conclusion.args.length === tree.conclusion.args.length && conclusion.args[0].id === 0;
  let current = tree;
  for (let inner = current.premises.find(isStep); inner; inner = inner.premises.find(isStep))
    current = inner;
  return current;
}
