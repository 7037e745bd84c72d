import type { Derivation } from '../kernel/derivation';
import { InputError } from '../kernel/errors';
import type { Failure, Result } from '../kernel/plain/goals';
import type { Calculus } from '../kernel/rules/calculus';
import { aboutRule, compileRule, RuleError } from '../kernel/rules/compile';
import type { Tables } from '../kernel/rules/conditions';
import { instructionsFor } from '../kernel/rules/premise-order';
import type { Grammar, JudgmentInfo } from '../kernel/syntax/grammar';
import { equal } from '../kernel/terms/equality';
import { UNKNOWN, type Term } from '../kernel/terms/term';
import { infer } from './inference/infer';
import { Laws } from './normal-form/laws';
import { LiteralEquivalence, LiteralRelation } from './normal-form/literal';
import { NormalEquivalence, NormalRelation } from './normal-form/normal-form';
import { redexRule, type RedexRule } from './normal-form/redex-rules';
import { Redexes } from './normal-form/redexes';
import type { Equivalence, Relation } from './normal-form/relation';
import { Soups } from './normal-form/soup';
import { FastProver, type FastOptions } from './prover';

export interface Solution {
  readonly args: readonly Term[];
  readonly tree: Derivation | undefined;
}

export interface Solutions {
  readonly solutions: readonly Solution[];
  readonly failure?: Failure;
  /** Subterms whose type nothing determined, so that a default was taken. */
  readonly defaulted?: readonly Term[];
}

export interface EngineOptions {
  /** Told of each rule that search applies. */
  readonly onApply?: FastOptions['onApply'];
  readonly remember?: FastOptions['remember'];
  readonly vouches?: FastOptions['vouches'];
  /** Where the congruence has no normal form: how many arrangements may be listed in all. */
  readonly arrangements?: number;
}

/** A calculus, ready to run: it picks the strategy that each judgment declares. */
export class Engine {
  readonly grammar: Grammar;
  /** Without trees, and with them. */
  readonly prover: FastProver;
  readonly tracer: FastProver;
  private readonly tables = new Map<string, ReadonlyMap<string, Term>>();
  private readonly relations = new Map<JudgmentInfo, Relation>();
  private structure:
    { laws: Laws | undefined; equivalence: NormalEquivalence | LiteralEquivalence } | undefined;

  constructor(
    readonly calculus: Calculus,
    private readonly options: EngineOptions = {},
  ) {
    this.grammar = calculus.grammar;
    this.prover = this.proverFor(calculus, false);
    this.tracer = this.proverFor(calculus, true);
  }

  /** Sets what the `lookup` conditions find. */
  declare(tables: Tables): void {
    this.tables.clear();
    for (const [name, table] of tables) this.tables.set(name, table);
  }

  isDeclared(name: string): boolean {
    for (const table of this.tables.values()) if (table.has(name)) return true;
    return false;
  }

  get laws(): Laws | undefined {
    return this.structured().laws;
  }

  get equivalence(): Equivalence {
    return this.structured().equivalence;
  }

  /** Throws an error that names the first rule that cannot be read or run. */
  validate(): void {
    const { calculus, grammar } = this;
    const rules = calculus.rules.map((rule) => compileRule(grammar, rule));
    const { laws } = this.structured();
    const understood = laws?.understood();
    for (const rule of rules) {
      const { judgment } = rule;
      if (laws?.mentionsCongruence(rule)) {
        if (!understood?.has(rule))
          throw new RuleError(
            rule.name,
            `search cannot run a premise about the congruence, except in the usual closure rules`,
          );
      } else
        for (const mode of judgment === laws?.congruence ? ['ii'] : judgment.data.modes)
          instructionsFor(calculus, rule, mode);
    }
    for (const { op } of grammar.sorts.values())
      if (op.kind === 'context') calculus.contextRules(op);
    for (const judgment of grammar.judgments.values())
      if (judgment.data.structural) this.relation(judgment);
  }

  /** Solves a judgment in which outputs may be `_`. */
  solve(goal: Term, trees: boolean): Solutions {
    const judgment = this.grammar.judgment(goal.op.name);
    const { args } = goal;
    const [mode] = judgment.data.modes;
    const congruence = judgment.name === this.grammar.language.structure?.congruence;
    const missing = args.findIndex((arg, i) => arg === UNKNOWN && mode[i] === 'i');
    if (missing >= 0)
      throw new InputError(
        'goal',
        `${judgment.form.slots[missing].sort.data.description} is needed in place of \`_\`: it is an input of this judgment`,
      );
    if (congruence) {
      const tree = this.equivalence.derivation(args[0], args[1]);
      return { solutions: tree ? [{ args, tree }] : [] };
    }
    if (judgment.data.structural) return { solutions: this.solveStructural(judgment, args, trees) };
    const prover = trees ? this.tracer : this.prover;
    prover.runner.supply.labels = 0;
    const summary = ({ answers, failure }: Result): Solutions => ({ solutions: answers, failure });
    if (!judgment.data.subsumption) return summary(prover.ask(judgment, args));
    const { results, defaulted } = infer(prover, args[0], [
      { judgment, subject: args[1], type: args.at(2) },
    ]);
    return { ...summary(results[0]), defaulted };
  }

  /** A judgment of the form `input relation outputs`, closed under congruence if it says so. */
  relation(judgment: JudgmentInfo): Relation {
    const relation =
      this.relations.get(judgment) ??
      this.normalRelation(judgment) ??
      this.literalRelation(judgment);
    this.relations.set(judgment, relation);
    return relation;
  }

  /** The search of normal forms, where the rules allow it. */
  redexes(judgment: JudgmentInfo): Redexes | undefined {
    const relation = this.relation(judgment);
    return relation instanceof NormalRelation ? relation.redexes : undefined;
  }

  private proverFor(calculus: Calculus, trees: boolean): FastProver {
    const prover = new FastProver(calculus, {
      trees,
      tables: this.tables,
      onApply: this.options.onApply,
      vouches: this.options.vouches,
      onSlowPath: () => undefined,
      remember: trees ? undefined : this.options.remember,
    });

    return prover;
  }

  private structured(): NonNullable<Engine['structure']> {
    if (this.structure === undefined) {
      const { structure } = this.grammar.language;
      const laws =
        structure &&
        new Laws(
          this.tracer,
          new Soups(this.grammar, structure),
          this.grammar.judgment(structure.congruence),
        );
      this.structure = {
        laws,
        equivalence: laws?.giveNormalForm()
          ? new NormalEquivalence(laws)
          : new LiteralEquivalence(this.tracer, laws, this.options.arrangements),
      };
    }
    return this.structure;
  }

  private normalRelation(judgment: JudgmentInfo): Relation | undefined {
    const { laws, equivalence } = this.structured();
    if (!judgment.data.structural || !laws || !(equivalence instanceof NormalEquivalence))
      return undefined;
    const closure = laws.closureOf(judgment);
    const closing = [closure.parallel, closure.congruence, ...closure.restriction.values()];
    const shapes: RedexRule[] = [];
    for (const rule of this.calculus
      .rulesOf(judgment)
      .filter((other) => !closing.includes(other))) {
      const shape = aboutRule(rule.name, () => redexRule(this.prover, laws.soups, rule));
      if (shape === undefined) return undefined;
      shapes.push(shape);
    }
    if (closing.includes(undefined)) return undefined;
    return new NormalRelation(
      judgment,
      new Redexes(this.prover, laws.soups, shapes),
      laws,
      closure,
      equivalence,
      this.tracer,
    );
  }

  private literalRelation(judgment: JudgmentInfo): Relation {
    const laws = judgment.data.structural ? this.structured().laws : undefined;
    const closing = this.calculus
      .rulesOf(judgment)
      .filter((rule) => laws?.mentionsCongruence(rule))
      .map((rule) => rule.data);
    const tracer =
      closing.length > 0 ? this.proverFor(this.calculus.without(closing), true) : this.tracer;
    return new LiteralRelation(
      judgment,
      tracer,
      new LiteralEquivalence(this.tracer, laws, this.options.arrangements),
      laws?.closureOf(judgment).congruence,
    );
  }

  private solveStructural(
    judgment: JudgmentInfo,
    [source, ...wanted]: readonly Term[],
    trees: boolean,
  ): Solution[] {
    const rewrites = this.structured().laws?.rewrites(judgment) ?? false;
    const upToCongruence = this.structured().laws?.closureOf(judgment).congruence !== undefined;
    const same = (a: Term, b: Term): boolean =>
      equal(a, b) ||
      (rewrites &&
        upToCongruence &&
        this.equivalence.key(a, false) === this.equivalence.key(b, false));
    const solutions: Solution[] = [];
    for (const consequence of this.relation(judgment).consequences(source)) {
      if (!wanted.every((arg, i) => arg === UNKNOWN || same(arg, consequence.outputs[i]))) continue;
      const outputs = wanted.map((arg, i) => (arg === UNKNOWN ? consequence.outputs[i] : arg));
      if (solutions.some(({ args }) => outputs.every((output, i) => same(output, args[i + 1]))))
        continue;
      solutions.push({
        args: [source, ...outputs],
        tree: trees ? consequence.derivation(outputs[0]) : undefined,
      });
    }
    return solutions;
  }
}
