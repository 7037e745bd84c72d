// Chooses the types for one use of an operation (operations.ts), given the type of its result or of
// one operand. Asked for a use of `request e` whose result has type `end!`, it finds that `e` must
// have type `AP end?`.
//
// The rule is read statically, as the writer needs: a comparison such as `T ≲ U` or `T ▷ U`, or a
// join, is first tried as an equation. Any other condition is put to the engine once its inputs are
// known, or else met by a random derivation, which can work back from an output. The types that are
// still open are drawn at random. A choice is not taken back: if a condition fails, all starts again.
import type { Pattern } from '../../core/rules/pattern';
import { inputsOf, outputsOf, type Premise, premiseAt } from '../../core/rules/rule';
import { leaf, type Term, UNKNOWN } from '../../core/terms/term';
import type { Prover } from '../../engine/prover';
import { RandomDerivation } from '../../falsify/drawing/derivations';
import { RuleSketch } from '../../falsify/drawing/instance';
import { type Hole, resolved, type Sketch, sketchOf } from '../../falsify/drawing/sketch';
import type { TermSource } from '../../falsify/drawing/terms';
import type { Theory } from '../../language/theory';
import { grammar } from '../reading/grammar';
import { addedTo, type Operation, type Shares, sharesOf } from './operations';
import type { Variable } from './programs';
import { isStatic, UN } from './types';

export interface Operand {
  readonly premise?: Premise;
  /** The name that stands for it in the form. */
  readonly placeholder: string;
  readonly type: Term;
  readonly bound: readonly Variable[];
  /** None, if it is closed. */
  readonly shares: Shares;
  /** The rule is only for values here. */
  readonly isValue: boolean;
}

export interface OperationUse {
  readonly operation: Operation;
  readonly form: Term;
  readonly result: Term;
  readonly operands: readonly Operand[];
  /** The shares that may hold linear variables. */
  readonly linearShares: Shares;
}

/** A type for the operand of this premise, or without a premise for the result. */
export interface Demand {
  readonly type: Term;
  readonly premise?: Premise;
}

/** Where the choices come from. */
export interface Supplies {
  readonly theory: Theory;
  readonly prover: Prover;
  readonly terms: TermSource;
  readonly type: () => Term;
  readonly session: () => Term;
  /** A subtype or a supertype. */
  readonly relative: (type: Term) => Term;
  /** In percent: how often the two sides of a comparison are not made equal. */
  readonly differing: number;
  readonly variable: (type: Term) => Variable;
}

const ORDERS = ['subtype', 'consistentSubtype', 'positiveSubtype', 'negativeSubtype'];
const COMPARISONS = [...ORDERS, 'consistent', 'matches', 'join', 'meet', 'joinAll'];
const MULTIPLICITIES = ['multiplicity', 'multiplicityAtMost'];
const ATTEMPTS = 4;
const DERIVATION_SIZE = 6;
const VARIABLE = grammar.sort('Variable').op;

export const PLACEHOLDERS = /\boperand\d+\b/g;

function holesIn(sketch: Sketch): Hole[] {
  const inner = resolved(sketch);
  if (inner.is === 'whole') return [];
  return inner.is === 'hole' ? [inner] : inner.args.flatMap(holesIn);
}

class Attempt {
  private readonly derivation: RandomDerivation;
  private readonly instance: RuleSketch;
  private placeholders = 0;

  constructor(
    private readonly operation: Operation,
    private readonly supplies: Supplies,
  ) {
    this.derivation = new RandomDerivation(supplies.theory, supplies.terms);
    this.instance = new RuleSketch(this.derivation);
  }

  fits({ type, premise }: Demand): boolean {
    return this.instance.fit(premise?.args[2] ?? this.operation.result, sketchOf(type));
  }

  meetsConditions(): boolean {
    const { random } = this.supplies.terms;
    const { conditions } = this.operation;
    const equate = ({ judgment: { name }, kind, args }: Premise): void => {
      // Now and then the two sides differ, which shows a comparison that is the wrong way round.
      const differs = ORDERS.includes(name) && random.chance(this.supplies.differing);
      if (kind === 'holds' && COMPARISONS.includes(name) && !differs) this.equate(name, args);
    };
    const single = conditions.filter(({ kind }) => kind !== 'each');
    single.forEach(equate);
    const ranged = this.atEachLabel(conditions.filter(({ kind }) => kind === 'each'));
    ranged.forEach(equate);
    const waiting = [...single, ...ranged];
    while (waiting.length > 0) {
      const ranks = waiting.map((premise) => this.rankOf(premise));
      const [next] = waiting.splice(ranks.indexOf(Math.min(...ranks)), 1);
      if (!this.meet(next)) return false;
    }
    return true;
  }

  use(): OperationUse {
    const { operation, instance } = this;
    const operands = this.atEachLabel(operation.operands).flatMap((premise) =>
      this.operandOf(premise),
    );
    const form = instance.sketch(operation.form);
    // An operand that no premise types can be anything.
    for (const hole of holesIn(form).filter(({ sort }) => sort.name === 'Expression')) {
      const placeholder = this.placeholderAt(hole);
      const type = this.supplies.type();
      operands.push({ placeholder, type, bound: [], shares: [], isValue: false });
    }
    const restricted = operation.restrictions
      .filter(({ multiplicity }) => this.termOf(multiplicity) === UN)
      .flatMap(({ shares }) => shares);
    return {
      operation,
      form: this.filled(form),
      result: this.termOf(operation.result),
      operands,
      linearShares: operation.shares.filter((share) => !restricted.includes(share)),
    };
  }

  private atEachLabel(premises: readonly Premise[]): Premise[] {
    return premises.flatMap((premise) =>
      premise.kind === 'each'
        ? this.instance.term(premise.labels).args.map((label) => premiseAt(premise, label))
        : premise,
    );
  }

  private operandOf(premise: Premise): Operand[] {
    const [environment, subject, type] = premise.args;
    const hole = resolved(this.instance.sketch(subject));
    if (hole.is !== 'hole') return [];
    const bound = addedTo(environment).map(([name, its]): Variable => {
      const variable = this.supplies.variable(this.termOf(its));
      this.instance.fit(name, sketchOf(leaf(name.op, variable.name)));
      // Two operands may have one binder.
      const binder = this.termOf(name);
      return binder.kind === 'name' ? { ...variable, name: binder.text } : variable;
    });
    return [
      {
        premise,
        placeholder: this.placeholderAt(hole),
        type: this.termOf(type),
        bound,
        shares: sharesOf(this.operation.rule, environment),
        isValue: subject.kind === 'meta' && subject.termClass !== undefined,
      },
    ];
  }

  private placeholderAt(hole: Hole): string {
    const placeholder = `operand${++this.placeholders}`;
    this.derivation.unifier.unify(hole, sketchOf(leaf(VARIABLE, placeholder)));
    return placeholder;
  }

  /** A pattern is fitted to what is known, so that a row takes its labels from there. */
  private equate(judgment: string, args: readonly Pattern[]): void {
    const { instance, derivation } = this;
    const [first, ...others] = args.toSorted(
      (a, b) => Number(b.kind === 'meta') - Number(a.kind === 'meta'),
    );
    const common = instance.sketch(first);
    const fits = (other: Pattern): boolean => {
      if (judgment !== 'joinAll') return instance.fit(other, common);
      const types = resolved(instance.sketch(other));
      return (
        types.is === 'branching' &&
        types.args.every((type) => derivation.unifier.unify(type, common))
      );
    };
    derivation.unifier.attempt(() => others.every(fits));
  }

  private isKnown(source: Pattern): boolean {
    return holesIn(this.instance.sketch(source)).length === 0;
  }

  /** First what needs no choice, then what computes something, and last what only tests. */
  private rankOf({ judgment: { data, name }, args, kind }: Premise): number {
    if (data.builtin) return kind === 'holds' ? 0 : 4;
    if (inputsOf(args, data.modes[0]).every((arg) => this.isKnown(arg))) return 1;
    const isTest =
      kind === 'fails' || MULTIPLICITIES.includes(name) || !data.modes[0].includes('o');
    return isTest ? 3 : 2;
  }

  private meet(premise: Premise): boolean {
    const { instance, derivation } = this;
    const { prover, terms, relative } = this.supplies;
    const { judgment, args, kind } = premise;
    const { builtin, modes, role } = judgment.data;
    if (builtin) return derivation.meet(instance, [premise], 0);
    const [mode] = modes;
    const isOpen = kind === 'holds' && !inputsOf(args, mode).every((arg) => this.isKnown(arg));
    const hasOutput = outputsOf(args, mode).some((arg) => this.isKnown(arg));
    if (isOpen && ORDERS.includes(judgment.name)) {
      const [known, other] = this.isKnown(args[1]) ? args.toReversed() : args;
      derivation.unifier.attempt(() => instance.fit(other, sketchOf(relative(this.termOf(known)))));
    } else if (isOpen && judgment.name === 'dual') {
      // Duality is its own inverse, on recursive types too, which a derivation cannot take apart.
      if (hasOutput) return this.meet({ ...premise, args: args.toReversed() });
    } else if (isOpen && ![...COMPARISONS, ...MULTIPLICITIES].includes(judgment.name)) {
      if (hasOutput || (role !== 'bookkeeping' && terms.random.chance(50)))
        return derivation.meet(instance, [premise], DERIVATION_SIZE);
    }
    const { answers } = prover.ask(
      judgment,
      args.map((arg, i) => (mode[i] === 'i' || this.isKnown(arg) ? this.termOf(arg) : UNKNOWN)),
    );
    if (kind === 'fails') return answers.length === 0;
    return answers.some((answer) =>
      derivation.unifier.attempt(() =>
        args.every((arg, i) => mode[i] === 'i' || instance.fit(arg, sketchOf(answer.args[i]))),
      ),
    );
  }

  private termOf(source: Pattern): Term {
    if (source.kind !== 'computed') return this.filled(this.instance.sketch(source));
    for (const arg of source.args) this.termOf(arg);
    return this.instance.term(source);
  }

  private filled(sketch: Sketch): Term {
    const { terms, type, session } = this.supplies;
    for (const hole of holesIn(sketch)) {
      const draw = { Type: type, Session: session }[hole.sort.name];
      if (draw && !hole.filling) this.derivation.unifier.unify(hole, sketchOf(draw()));
    }
    return terms.completed(sketch, 1, { dialect: undefined, scope: [] });
  }
}

/** Undefined if none was found. A use at dynamic types is the last resort. */
export function useOf(
  operation: Operation,
  supplies: Supplies,
  demand?: Demand,
): OperationUse | undefined {
  let dynamic: OperationUse | undefined;
  for (let attempts = 0; attempts < ATTEMPTS; attempts++) {
    const attempt = new Attempt(operation, supplies);
    if (demand && !attempt.fits(demand)) break;
    if (!attempt.meetsConditions()) continue;
    const use = attempt.use();
    if (demand && !demand.premise && use.result !== demand.type) continue;
    if ([use.result, ...use.operands.map(({ type }) => type)].every(isStatic)) return use;
    dynamic = use;
  }
  return dynamic;
}
