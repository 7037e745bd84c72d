// For one random calculus, asks ggv questions through the library and compares each answer with the
// brute-force enumeration. Every question goes to the plain and the fast search, under the rules as
// they were drawn and under a rewording of them, with the bound names of the question respelled.
import type { Either } from 'fp-ts/lib/Either.js';
import * as ggv from '../../semantics';
import { ruleSetOf } from '../../semantics/api/rule-option';
import { setMonitor, Stopped } from '../../semantics/core/checkpoint';
import { node, UNKNOWN } from '../../semantics/core/terms/term';
import type { Rule } from '../../semantics/kernel/format';
import { type Claim, Instance } from '../../semantics/kernel/instance';
import { readTable } from '../../semantics/kernel/table';
import { namesIn, type Term, Terms } from '../../semantics/kernel/terms';
import { print } from '../../semantics/language/notation/layout';
import type { Theory } from '../../semantics/language/theory';
import { kernelRules } from '../../semantics/trees/certificates/kernel-rules';
import { KernelTerms } from '../../semantics/trees/certificates/kernel-terms';
import { Dice } from '../language/random-calculus';
import { BruteForce, OutOfBudget, unlessWrong } from './brute-force';
import { randomRules, reworded, shuffled, textOf } from './random-rules';

export function emptyTally() {
  return {
    calculi: 0,
    refused: 0,
    goals: 0,
    tooLarge: 0,
    unsettled: 0,
    yes: 0,
    no: 0,
    notKnown: 0,
    runs: 0,
    hypothesesMet: 0,
  };
}

type Tally = ReturnType<typeof emptyTally>;

/** Among them are the names that the search would think of first. */
const NAMES = ['a', 'x', 'y', 'x1', 'x2', 'x3', 'x4', 'y1', 'b', 'c'];
/** For a calculus with a second sort of names. Both sorts take them. */
const SHARED_NAMES = ['k', 'x', 'k1', 'x1', 'x2', 'k2', 'x3', 'k3', 'y', 'a'];
const LABELS = ['p', 'l1', 'q', 'l2', 'l3', 'l4', 'l5', 'l6', 'l7', 'l8'];
const GOALS = 12;
/** A disagreement counts if it stays with the largest pool, since a smaller one can run out of names. */
const POOLS = [
  { size: 5, budget: 10_000 },
  { size: 7, budget: 200_000 },
  { size: 10, budget: 2_000_000 },
];
const MOST_NEW_NAMES = 5;
const MOST_CHECKPOINTS = 2;

class Disagreement extends Error {}

function demand(holds: boolean, otherwise: () => string): void {
  if (!holds) throw new Disagreement(otherwise());
}

/** Undefined if ggv says that it does not know. */
function asked<T>(about: string, work: () => Either<ggv.Problem, T>): T | undefined {
  let left = MOST_CHECKPOINTS;
  setMonitor(() => {
    if (--left < 0) throw new Stopped('it took too long');
  });
  const result = work();
  setMonitor(() => undefined);
  if (result._tag === 'Right') return result.right;
  demand(result.left.kind === 'limit', () => `${about}\n${result.left.message}`);
  return undefined;
}

class Examination {
  private readonly terms: Terms;
  private readonly copies: KernelTerms;
  private readonly rules: Rule[];
  /** The names and labels of each sort. A goal has the first two free. */
  private readonly atoms = new Map<string, Term[]>();

  constructor(
    private readonly theory: Theory,
    private readonly wordings: readonly ggv.RuleText[],
    private readonly dice: Dice,
    private readonly tally: Tally,
  ) {
    this.terms = new Terms(kernelRules(theory));
    this.copies = new KernelTerms(theory);
    this.rules = theory.rules.map(({ name }) => this.terms.rules.rule(name)!);
    const { sorts } = this.terms.rules;
    const names = shuffled(sorts.has('kind') ? SHARED_NAMES : NAMES, dice);
    const spellings = {
      variable: names,
      kind: [...names.slice(2, 4), ...names.toSpliced(2, 2)],
      tag: LABELS,
    };
    for (const [sort, texts] of Object.entries(spellings))
      this.atoms.set(
        sort,
        sorts.has(sort) ? texts.map((text) => this.terms.token(sort, text)) : [],
      );
  }

  /** Parts that fit the conclusion of one of the judgment's rules, or nearly so. */
  goal(judgment: string, depth = 2): Claim | undefined {
    const { dice, terms } = this;
    const own = this.rules.filter(({ conclusion }) => conclusion.judgment === judgment);
    const { conclusion, metavariables } = dice.pick(own.length > 0 ? own : this.rules);
    const values = metavariables.map(({ name, sort, judgment: defining }) => {
      const value = () => {
        if (name.startsWith('E'))
          return (
            (depth > 0 && this.goal('context', depth - 1)?.args[0]) ||
            terms.node('hole of term', [])
          );
        const member = defining && depth > 0 && !dice.oneIn(4) && this.goal(defining, depth - 1);
        return member ? member.args[0] : this.term(sort, dice.below(depth + 1));
      };
      const labels = name.endsWith('_') ? this.atoms.get('tag')!.slice(0, 2) : [null];
      return [name, new Map(labels.map((label) => [label, value()]))] as const;
    });
    const used = { i: new Map(), o: new Map() };
    return unlessWrong(() =>
      new Instance(terms, new Map(values)).claim(conclusion, new Map(), used),
    );
  }

  private term(sort: string, depth: number): Term {
    const { dice, terms } = this;
    const { kind, key, of = '' } = terms.rules.sorts.get(sort)!;
    const anyOf = (own: string) => this.atoms.get(own)![dice.below(2)];
    if (kind === 'name' || kind === 'label') return anyOf(sort);
    if (sort === 'term' && (depth === 0 || dice.oneIn(5)) && !dice.oneIn(4))
      return anyOf('variable');
    if (kind !== 'node') {
      const atoms = this.atoms.get(key ?? of)!;
      const keys = atoms
        .slice(0, 2)
        .filter((_, i) => (kind === 'row' && i === 0) || !dice.oneIn(3));
      if (kind === 'set') return terms.make({ sort }, keys);
      return terms.make(
        { sort },
        keys.map(() => this.term(of, Math.min(1, depth))),
        keys,
      );
    }
    const forms = [...terms.rules.constructors].filter(
      ([, form]) => form.sort === sort && !form.builtin,
    );
    const leaves = forms.filter(([, { parts }]) => parts.length === 0);
    const [op, { parts, binders }] = dice.pick(depth <= 0 && leaves.length > 0 ? leaves : forms);
    const args = parts.map((part) => this.term(part, Math.max(0, depth - 1)));
    const names = this.atoms.get('variable')!;
    if (binders.length > 1) args[binders[1]] = names[Number(args[binders[0]] === names[0])];
    return terms.node(op, args);
  }

  /** With other bound names, which often hide a name in use. */
  private respelled(root: Term, term = this.terms.canonical(root)): Term {
    const { terms, dice } = this;
    if (term.binderDepth === 0) return term;
    const { binders = [], scope = -1 } = terms.formOf(term) ?? {};
    const args = [...term.args];
    for (const place of binders) {
      const taken = args[scope].free | namesIn(binders.map((each) => args[each]));
      const spellings = terms.listed(taken).map(({ text }) => text);
      const free = this.atoms
        .get(args[place].sort)!
        .filter(({ text }) => !spellings.includes(text));
      const name = dice.pick(free.slice(0, dice.oneIn(2) ? 2 : undefined));
      [args[scope], args[place]] = [terms.substitute(args[scope], name, args[place]), name];
    }
    return terms.make(
      term,
      args.map((arg) => this.respelled(root, arg)),
      term.keys,
    );
  }

  private modeOf(claim: Claim): string {
    return this.terms.judgmentOf(claim).mode;
  }

  private inputsOf(claim: Claim): Term[] {
    return claim.args.filter((_, i) => this.modeOf(claim)[i] === 'i');
  }

  private show(term: Term): string {
    return print(this.copies.copy(term));
  }

  private text(claim: Claim, isOpen = false): string {
    const args = claim.args.map((arg, i) =>
      isOpen && this.modeOf(claim)[i] === 'o' ? UNKNOWN : this.copies.copy(this.respelled(arg)),
    );
    return print(node(this.theory.judgment(claim.judgment).op, args));
  }

  /** The same for two claims that differ only in the names that their inputs lack. */
  private shapeOf(claim: Claim): number {
    const { terms } = this;
    const least = (term: Term, [name, ...rest]: Term[], numbers: number[]): number =>
      name === undefined
        ? terms.canonical(term).id
        : Math.min(
            ...numbers.map((number, i) =>
              least(
                terms.substitute(term, terms.token(name.sort, `?${number}`), name),
                rest,
                numbers.toSpliced(i, 1),
              ),
            ),
          );
    const output = claim.args.at(-1)!;
    const names = terms.listed(output.free & ~namesIn(this.inputsOf(claim)));
    if (names.length > MOST_NEW_NAMES) throw new OutOfBudget();
    return least(output, names, [...names.keys()]);
  }

  private rootsOf(certificate?: ggv.Certificate): Claim[] {
    if (certificate === undefined) return [];
    const table = readTable(this.terms, certificate.terms);
    return certificate.roots.map((root) => ({
      judgment: certificate.nodes[root].judgment,
      args: certificate.nodes[root].conclusion.map((term) => table[term]),
    }));
  }

  private *settings() {
    for (const rules of this.wordings)
      for (const plain of [true, false])
        yield {
          options: { rules, plain, certificate: true },
          where: `under ${rules.file}${plain ? ', --plain' : ''}`,
        };
  }

  examine(goal: Claim): void {
    this.tally.goals++;
    const seed = this.dice.below(2 ** 30);
    for (const { size, budget } of POOLS) {
      const enumeration = new BruteForce(
        this.terms,
        this.rules,
        [...this.atoms.values()].flatMap((atoms) => atoms.slice(0, size)),
        budget,
      );
      try {
        const answers = enumeration.answers(goal.judgment, this.inputsOf(goal));
        const claims = answers.map(({ claim }) => claim);
        this.compareAnswers(goal, claims);
        const keys = new Set(claims.map(({ args }) => enumeration.keyOf(args)));
        for (const claim of this.nearby(goal, claims, new Dice(seed)))
          this.compareVerdict(claim, keys.has(enumeration.keyOf(claim.args)));
        if (goal.judgment === 'step' && claims.length > 0) this.compareRuns(goal.args[0]);
        return;
      } catch (error) {
        if (error instanceof OutOfBudget)
          return void this.tally[size === POOLS[0].size ? 'tooLarge' : 'unsettled']++;
        if (!(error instanceof Disagreement) || size === POOLS.at(-1)!.size) throw error;
      }
    }
  }

  /** Some answers, and the same with one name of an output put for another. */
  private nearby(goal: Claim, claims: readonly Claim[], dice: Dice): Claim[] {
    if (!this.modeOf(goal).includes('o')) return [];
    return [goal, ...shuffled(claims, dice).slice(0, 2)].flatMap((claim) => {
      const output = claim.args.at(-1)!;
      const changed = this.terms.listed(output.free).flatMap((name) => {
        const other = unlessWrong(() =>
          this.terms.substitute(output, this.atoms.get(name.sort)![dice.below(3)], name),
        );
        const args = other && claim.args.with(-1, other);
        const isTerm = args && unlessWrong(() => [this.terms.distinguish(namesIn(args))]);
        return isTerm ? { ...claim, args } : [];
      });
      return [claim, ...shuffled(changed, dice).slice(0, 2)];
    });
  }

  private compareAnswers(goal: Claim, claims: readonly Claim[]): void {
    const expected = new Set(claims.map((claim) => this.shapeOf(claim)));
    const compare = (
      about: string,
      certificate: ggv.Certificate | undefined,
      isComplete: boolean,
    ) => {
      const found = this.rootsOf(certificate);
      const shapes = new Set(found.map((claim) => this.shapeOf(claim)));
      for (const claim of found)
        demand(expected.has(this.shapeOf(claim)), () => `${about}\ngives ${this.text(claim)}`);
      for (const claim of isComplete ? claims : [])
        demand(shapes.has(this.shapeOf(claim)), () => `${about}\nmisses ${this.text(claim)}`);
      this.tally[!isComplete ? 'notKnown' : found.length > 0 ? 'yes' : 'no']++;
    };
    for (const { options, where } of this.settings()) {
      const text = this.text(goal, true);
      const about = `derive ${text} ${where}`;
      const brief = this.dice.oneIn(2);
      const derived = asked(about, () => ggv.derive(text, { ...options, brief }));
      const isComplete = derived?.notes.every((note) => !note.includes('other answers')) ?? false;
      compare(about, derived?.certificate, isComplete);
      for (const tree of derived?.holds
        ? [derived.certificate!, ...derived.derivations.slice(0, 2)]
        : []) {
        const verdict = asked(`verify, ${about}`, () =>
          ggv.verify(tree, { rules: options.rules, brief }),
        );
        demand(verdict?.ok !== false, () => `${about}\nverify says ${JSON.stringify(verdict)}`);
      }
      if (goal.judgment !== 'step') continue;
      const program = this.show(this.respelled(goal.args[0]));
      const steps = asked(`step ${program} ${where}`, () => ggv.step(program, options));
      compare(`step ${program} ${where}`, steps?.certificate, steps?.complete ?? false);
    }
  }

  private compareVerdict(claim: Claim, holds: boolean): void {
    for (const { options, where } of this.settings()) {
      const text = this.text(claim);
      const derived = asked(`derive ${text} ${where}`, () => ggv.derive(text, options));
      demand(derived?.holds !== !holds, () => `derive ${text} ${where}\nshould say ${holds}`);
      this.tally[!derived ? 'notKnown' : holds ? 'yes' : 'no']++;
    }
  }

  /** The kernel accepts a run, and all complete explorations find the same graph. */
  private compareRuns(start: Term): void {
    const sizes = new Map<string, string>();
    for (const { options, where } of this.settings()) {
      const { rules, plain } = options;
      const program = this.show(this.respelled(start));
      const seed = this.dice.below(100);
      asked(`run ${program} --seed ${seed} ${where}`, () =>
        ggv.run(program, { ...options, seed, maxSteps: 4 }),
      );
      const about = `explore ${program} ${where}`;
      const graph = asked(about, () => ggv.explore(program, { rules, plain, maxStates: 25 }));
      if (graph?.complete)
        sizes.set(`${graph.states} states, ${graph.outcomes.length} final`, about);
      this.tally.runs++;
    }
    demand(sizes.size <= 1, () => [...sizes].map((each) => each.join(' for ')).join('\n'));
  }
}

/** The first disagreement in the calculus of this seed, with its rules. */
export function disagreementIn(seed: number, tally: Tally): string | undefined {
  const dice = new Dice(seed);
  const calculus = randomRules(dice, seed % 4 === 3);
  const wordings = [
    { file: 'drawn.rules', text: textOf(calculus) },
    { file: 'reworded.rules', text: textOf(reworded(calculus, dice)) },
  ];
  try {
    const refusals = wordings.flatMap((rules) => {
      const loaded = ggv.rules({ rules, onWarning: () => undefined });
      return loaded._tag === 'Left' ? [loaded.left] : [];
    });
    const [refusal] = refusals;
    demand(refusals.length !== 1 && refusal?.code !== 'fault', () => refusal.message);
    tally[refusal ? 'refused' : 'calculi']++;
    if (refusal) return undefined;
    const theory = ruleSetOf({ rules: wordings[0] }).theory();
    const examination = new Examination(theory, wordings, dice, tally);
    for (let i = 0; i < GOALS; i++) {
      const goal = examination.goal(calculus.judgments[i % calculus.judgments.length]);
      if (goal && calculus.judgments.includes(goal.judgment)) examination.examine(goal);
    }
    const hunt = asked('falsify', () => ggv.falsify({ rules: wordings[0], seed, inputs: 3 }));
    for (const result of hunt?.results ?? []) {
      demand(result.holds !== false, () => `falsify refutes ${JSON.stringify(result)}`);
      tally.hypothesesMet += result.met;
    }
    return undefined;
  } catch (error) {
    if (!(error instanceof Disagreement)) throw error;
    const files = wordings.map(({ file, text }) => `-- ${file}\n${text}`);
    return [`seed ${seed}: ${error.message}`, ...files].join('\n\n');
  }
}
