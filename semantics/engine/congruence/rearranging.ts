// One step of rewriting by the congruence: applies each axiom as it is written, at the root of a
// term and at every position that the congruence reaches. With a rule of symmetry, an axiom is also
// applied from right to left. The proof of a step is built only if it is asked for.
import { present } from '../../core/errors';
import { memoize } from '../../core/memoize';
import { admitsOp, type Pattern } from '../../core/rules/pattern';
import type { CompiledRule } from '../../core/rules/rule';
import { type Term, UNKNOWN, withArg } from '../../core/terms/term';
import { goalOf } from '../goals';
import { canRun } from '../premise-order';
import type { Prover } from '../prover';
import { largerSide } from './growth';
import { sameFreeNames } from './instances';
import type { Proof, Proofs } from './proofs';

/** What one axiom, used once and anywhere, makes of a term. */
export interface Rearrangement {
  readonly to: Term;
  readonly axiom: CompiledRule;
  readonly proof: () => Proof;
}

/** An axiom read from one side to the other. */
interface Direction {
  readonly axiom: CompiledRule;
  readonly mode: 'io' | 'oi';
  readonly source: Pattern;
  /** False if the other side has a metavariable that could be anything. */
  readonly runs: boolean;
  readonly grows: boolean;
}

export class Rearranger {
  private readonly directions: readonly Direction[];

  /** With `mayCapture`, also by the instances that `@avoids-capture` keeps steps from using. */
  constructor(
    private readonly proofs: Proofs,
    private readonly prover: Prover,
    private readonly mayCapture = false,
  ) {
    const { axioms, symmetry, theory } = proofs.roles;
    this.directions = axioms.flatMap((axiom) =>
      (symmetry ? [0, 1] : [0]).map((side): Direction => {
        const mode = side === 0 ? 'io' : 'oi';
        const runs = canRun(theory, axiom, mode);
        return {
          axiom,
          mode,
          source: axiom.conclusion[side],
          runs,
          grows: largerSide(axiom) === 1 - side,
        };
      }),
    );
  }

  /**
   * Those that make the term no larger, or with `growing` those of these axioms that do. `missed`
   * is told of each axiom that applies in a way that is left out. The arrangements of one term
   * share most subterms, so a listing passes the same `seen` for all of them.
   */
  neighbours(
    term: Term,
    growing?: readonly CompiledRule[],
    missed?: (axiom: CompiledRule) => void,
    seen = new Map<Term, Rearrangement[]>(),
  ): Rearrangement[] {
    const { proofs } = this;
    const found = this.directions.flatMap((direction) =>
      this.atRoot(term, direction, growing, missed),
    );
    term.args.forEach((arg, position) => {
      if (!proofs.roles.liftingAt(term.op, position)) return;
      for (const { to, axiom, proof } of memoize(seen, arg, () =>
        this.neighbours(arg, growing, missed, seen),
      )) {
        const lifted = (): Proof =>
          proofs.inside(
            term,
            term.args.map((_, i) => (i === position ? proof() : undefined)),
          );
        found.push({ to: withArg(term, position, to), axiom, proof: lifted });
      }
    });
    return found;
  }

  private atRoot(
    term: Term,
    direction: Direction,
    growing?: readonly CompiledRule[],
    missed?: (axiom: CompiledRule) => void,
  ): Rearrangement[] {
    const { proofs, prover } = this;
    const { axiom, mode, source, runs, grows } = direction;
    if (!admitsOp(source, term.op) || (growing && !growing.includes(axiom))) return [];
    if (!runs || (grows && !growing)) {
      if (missed && prover.matcherFor(axiom).advance([[source, term]], []).length > 0)
        missed(axiom);
      return [];
    }
    const args = mode === 'io' ? [term, UNKNOWN] : [UNKNOWN, term];
    const { answers, incompleteness } = prover.solve(goalOf(axiom.judgment, mode, args, [axiom]));
    const results = answers
      .filter(({ args }) => this.mayCapture || !axiom.data.avoidsCapture || sameFreeNames(args))
      .map((answer) => answer.args[mode.indexOf('o')]);
    const wanted = results.filter(({ size }) => size > term.size === (growing !== undefined));
    const isPartial = !axiom.data.avoidsCapture && answers.some(({ made }) => made);
    if (incompleteness || isPartial || (!growing && wanted.length < results.length))
      missed?.(axiom);
    return wanted.map((to) => ({
      to,
      axiom,
      proof: () => present(proofs.law(term, to, [axiom]), 'the same axiom again'),
    }));
  }
}
