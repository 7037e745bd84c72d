// Compiles the patterns of a rule set into a decision tree for each constructor, which grows as it is
// used. A term's summary follows from its constructor and the roles of its arguments, so the rules are
// asked once for each summary. It serves any rules: what a sieve cannot decide is asked of each term.
import type { TermClass } from '../../../rules/format';
import { present } from '../../core/errors';
import { remembered } from '../../core/remembered';
import { admitsOp, type Bindings } from '../../core/rules/pattern';
import type { CompiledRule } from '../../core/rules/rule';
import { equal } from '../../core/terms/equality';
import type { Op, Term } from '../../core/terms/term';
import type { Calculus } from '../../language/calculus';
import type { FastProver } from '../prover';
import { certainly, compileContraction, type Contraction } from './contraction';
import { passes, type Sieve, sievesIn, Sifting } from './sieve';
import { type Sought, soughtBy } from './sought';

/** What the rules can tell of a term, short of its names and of what they only pass along. */
export class Summary {
  /** Its role in each opening where it has stood. */
  readonly roles: number[] = [];
  /** A bit for each class that it is in. */
  classes = 0;
  /** Whether a rule may apply to it, or in a context position inside it. */
  live = false;
  /** The one argument that is live, if no rule applies to the term itself. */
  onward: Opening | undefined = undefined;
  /** The one rule that may apply here or inside, if it is a contraction. */
  contraction: Contraction | undefined = undefined;

  /** The rules that may apply to the term itself, and the arguments that are live. */
  rules: readonly CompiledRule[] = [];
  inside: readonly number[] = [];

  constructor(readonly owner: Summaries) {}
}

/** An argument of a constructor that some pattern looks at. */
export interface Opening {
  readonly id: number;
  readonly index: number;
  readonly sieves: readonly Sieve[];
  /** Whether a frame has its hole here. */
  readonly isHole: boolean;
  /** A role is a number for what the sieves find. */
  readonly roles: Map<string, number>;
}

/** A node of a decision tree, which branches on the role of the next argument. */
class Decision {
  readonly next: Decision[] = [];
  summary: Summary | undefined = undefined;
}

interface Tree {
  readonly openings: readonly Opening[];
  readonly constants: readonly Term[];
  readonly root: Decision;
}

/** Deeper terms are summarised from the leaves up. */
const DEEPEST = 200;
/** So many classes have a bit. */
const MOST_CLASSES = 30;

function isInterned(kept: Bindings): boolean {
  return kept.every((value) => value?.id !== 0);
}

export class Summaries {
  private readonly trees: Tree[] = [];
  private readonly byId: Summary[] = [];
  private readonly classes: TermClass[] = [];
  /** The patterns that decide classes and frames, each with whether its sieve does. */
  private readonly deciders: (readonly [Sieve, isExact: () => boolean])[] = [];
  private readonly sieves = new Map<Op, Sieve[]>();
  private readonly holes = new Map<Op, number[]>();
  private readonly contractions = new Map<Sought, ReturnType<typeof compileContraction>>();
  private openings = 0;

  constructor(
    private readonly calculus: Calculus,
    private readonly sought: readonly Sought[],
    private readonly context: Op,
  ) {
    const { grammar } = calculus;
    for (const { sifting } of sought) this.register(sifting.sieve);
    for (const { pattern, index } of calculus.contextRules(context).frames) {
      const anything = {
        ...pattern.args[index],
        op: present(grammar.formOf(pattern.op)).slots[index].sort.op,
      };
      const { sieve, exact } = new Sifting(grammar, undefined, {
        ...pattern,
        args: pattern.args.with(index, anything),
      });
      remembered(this.holes, pattern.op, () => []).push(index);
      this.deciders.push([sieve, () => exact]);
      this.register(sieve);
    }
  }

  /** The prover is asked whatever is not yet known. No answer that is shared depends on its tables. */
  of(term: Term, prover: FastProver): Summary {
    return this.known(term) ?? this.summarise(term, prover, 0);
  }

  /** Whether a term that has been summarised is in a class. */
  membership(termClass: TermClass, term: Term): boolean | undefined {
    const summary = this.known(term);
    const bit = summary ? this.classes.indexOf(termClass) : -1;
    return summary && bit >= 0 && bit < MOST_CLASSES
      ? (summary.classes & (1 << bit)) !== 0
      : undefined;
  }

  roleOf(opening: Opening, term: Term, summary: Summary, prover: FastProver): number {
    return summary.roles[opening.id] ?? this.findRole(opening, term, summary, prover);
  }

  private known(term: Term): Summary | undefined {
    if (term.id > 0) return this.byId[term.id];
    const summary = term.summary as Summary | undefined;
    return summary?.owner === this ? summary : undefined;
  }

  private summarise(term: Term, prover: FastProver, depth: number): Summary {
    if (term.id > 0) return (this.byId[term.id] = this.describe(term, prover, false));
    if (depth === DEEPEST) this.summariseInside(term, prover);
    const { openings, constants, root } = this.treeOf(term.op);
    let decision = root;
    for (let k = 0; k < openings.length; k++) {
      const arg = term.args[openings[k].index];
      const role = this.roleOf(
        openings[k],
        arg,
        this.known(arg) ?? this.summarise(arg, prover, depth + 1),
        prover,
      );
      decision = decision.next[role] ??= new Decision();
    }
    if (constants.length > 0)
      decision = decision.next[1 + constants.findIndex((each) => equal(each, term))] ??=
        new Decision();
    if (decision.summary) return (term.summary = decision.summary);
    const exact = this.isDecided(term, prover);
    const summary = this.describe(term, prover, exact);
    if (exact) decision.summary = summary;
    return (term.summary = summary);
  }

  private summariseInside(root: Term, prover: FastProver): void {
    const stack = [root];
    while (stack.length > 0) {
      const term = stack[stack.length - 1];
      const open = this.treeOf(term.op).openings.find(
        ({ index }) => term.args[index].id === 0 && !this.known(term.args[index]),
      );
      if (open) stack.push(term.args[open.index]);
      else if (stack.pop() !== root) this.summarise(term, prover, 0);
    }
  }

  private findRole(
    { id, sieves, isHole, roles }: Opening,
    term: Term,
    summary: Summary,
    prover: FastProver,
  ): number {
    const found = sieves.map((sieve) => {
      const kept: Bindings = [];
      return passes(sieve, term, kept, prover) && kept.map((value) => value?.id).join();
    });
    const key = `${isHole && summary.live} ${found.join(' ')}`;
    return (summary.roles[id] = remembered(roles, key, () => roles.size));
  }

  /** Whether the roles of its arguments settle which classes a term is in and which frames it fits. */
  private isDecided(term: Term, prover: FastProver): boolean {
    return (
      !this.calculus.grammar.sorts.get(term.op.sort)?.data.interned &&
      this.deciders.every(([sieve, isExact]) => {
        const kept: Bindings = [];
        return !passes(sieve, term, kept, prover) || (isExact() && isInterned(kept));
      })
    );
  }

  /** Asks the rules about one term. Unless the result is `shared`, it holds for that term alone. */
  private describe(term: Term, prover: FastProver, shared: boolean): Summary {
    const summary = new Summary(this);
    this.classes.slice(0, MOST_CLASSES).forEach((termClass, bit) => {
      if (term.op.sorts.has(termClass.sort) && prover.belongs(termClass, term))
        summary.classes |= 1 << bit;
    });
    const near = this.sought.filter(({ source }) => admitsOp(source, term.op));
    const attempts = near.map((sought) => this.attempt(sought, term, prover));
    const here = attempts.flat();
    const inside = this.holes.has(term.op)
      ? prover
          .positionsFor(this.sought[0].outer.judgment)
          .openParts(term, this.context)
          .filter((index) => this.of(term.args[index], prover).live)
      : [];
    summary.rules = near.filter((_, i) => attempts[i].length > 0).map(({ outer }) => outer);
    summary.inside = inside;
    summary.live = here.length + inside.length > 0;
    if (here.length + inside.length !== 1 || term.id > 0) return summary;
    if (here.length > 0) summary.contraction = here[0];
    // A name that is free in the hole must be free in the whole.
    else if (shared && inside[0] !== term.op.scope)
      summary.onward = this.treeOf(term.op).openings.find(({ index }) => index === inside[0]);
    return summary;
  }

  /** Nothing if the rule cannot apply; otherwise its contraction, if it has one. */
  private attempt(sought: Sought, term: Term, prover: FastProver): (Contraction | undefined)[] {
    const { rule, sifting, stages } = sought;
    const kept: Bindings = rule.metavariables.map(() => undefined);
    if (!passes(sifting.sieve, term, kept, prover)) return [];
    const branches = isInterned(kept)
      ? certainly(prover, rule, stages().early, kept, [])
      : undefined;
    if (branches?.length === 0) return [];
    if (branches?.length !== 1 || branches[0].inner) return [undefined];
    const compiled = remembered(this.contractions, sought, () =>
      compileContraction(this.calculus, sought),
    );
    return [compiled?.(branches[0].bindings)];
  }

  private register(root: Sieve): void {
    for (const sieve of sievesIn(root)) {
      if (sieve.kind === 'node') remembered(this.sieves, sieve.op, () => []).push(sieve);
      else if (sieve.kind === 'constant')
        remembered(this.sieves, sieve.term.op, () => []).push(sieve);
      else if (sieve.kind === 'meta' && sieve.source.termClass)
        this.registerClass(sieve.source.termClass);
    }
  }

  private registerClass(termClass: TermClass): void {
    const { calculus } = this;
    if (this.classes.includes(termClass) || calculus.grammar.sort(termClass.sort).data.interned)
      return;
    this.classes.push(termClass);
    for (const rule of calculus.classRules(termClass)) {
      const { sifting, stages } = soughtBy(calculus, rule, 0, 'i');
      this.deciders.push([sifting.sieve, () => sifting.exact && stages().late.length === 0]);
      this.register(sifting.sieve);
    }
  }

  private treeOf(op: Op): Tree {
    return (this.trees[op.id] ??= this.plant(op));
  }

  private plant(op: Op): Tree {
    const all = this.sieves.get(op) ?? [];
    const rows = all.flatMap((sieve) => (sieve.kind === 'node' ? [sieve.args] : []));
    const openings = Array.from(
      { length: Math.max(0, ...rows.map(({ length }) => length)) },
      (_, index) => ({
        index,
        sieves: rows
          .flatMap((args) => args.slice(index, index + 1))
          .filter(({ kind }) => kind !== 'any'),
        isHole: this.holes.get(op)?.includes(index) === true,
      }),
    )
      .filter(({ sieves, isHole }) => isHole || sieves.length > 0)
      .map(({ index, sieves, isHole }) => ({
        id: this.openings++,
        index,
        sieves,
        isHole,
        roles: new Map(),
      }));
    const constants = all.flatMap((sieve) => (sieve.kind === 'constant' ? [sieve.term] : []));
    return { openings, constants, root: new Decision() };
  }
}
