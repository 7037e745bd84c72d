import { Random } from '../explore/random';
import { allTuples, TypeSource } from '../gradual-gv/generator/types';
import { mainOf, type Program } from '../gradual-gv/reading/program';
import type { Lang, RuleSet } from '../gradual-gv/reading/rule-set';
import { Stopped } from '../kernel/checkpoint';
import { hasCode, InputError } from '../kernel/errors';
import { suggestion } from '../kernel/input/suggestion';
import type { Term } from '../kernel/terms/term';
import { Facts } from './facts';
import { generateInput, type Input, inputOf, parseInput, withMain } from './inputs';
import type { ProgramStatement, Refutation, Statement, TypeStatement, Verdict } from './statement';
import { statements } from './statements';
import { Subject } from './subject';
import { damaged, shrinks, smallerPrograms } from './variations';

export interface FalsifyOptions {
  /** One statement, such as `theorem-2`; all of them if absent. */
  statement?: string;
  seed?: number;
  /** How long to hunt in all: 20 by default, or as long as `inputs` takes. */
  seconds?: number;
  /** Stop after so many generated programs. */
  inputs?: number;
  /** Test the paper's wording where it has a correction. The default under the printed rules. */
  asPrinted?: boolean;
}

export interface Finding {
  statement: string;
  /** True means only that no counterexample was found. Null: a witness was sought and not found. */
  holds: boolean | null;
  /** The inputs tried, and how many of them met the hypotheses. */
  tried: number;
  met: number;
  /** For a statement about types: every tuple of types up to this size was among them. */
  exhaustiveTo?: number;
  /** What the test of this statement leaves out. */
  caveat?: string;
  /** A program in `lang`, or else a judgment. */
  counterexample?: string;
  witness?: string;
  lang?: Lang;
  /** What goes wrong, a judgment that shows it, and the steps that lead there. */
  explanation?: string;
  judgment?: string;
  trace?: string[];
  seed: number;
}

export interface FalsifyResult {
  results: Finding[];
  seed: number;
  asPrinted: boolean;
  /** Well-typed programs generated; damaged copies of them; those checked only at their nearest states. */
  programs: number;
  damaged: number;
  truncated: number;
  states: number;
  unfiredRules: string[];
}

/** Caches grow with every input, so the engines are replaced now and then. */
const ROUNDS_PER_ENGINE = 100;
const EARLY_ROUNDS = 3;
/** One program in so many has a protocol that loops. */
const LOOPING = 8;
const SHRINK_MS = 4000;
/** For each length of tuple: how many are enumerated in a round, while small and afterwards. */
const ENUMERATED = [
  [4, 1],
  [48, 4],
  [8, 1],
];

/** The hunt, a round at a time: one generated program, and some tuples of types. */
export class Hunt {
  rounds = 0;
  /** What cut a shrinking short. It waits until the counterexample has been recorded. */
  private stopped: Stopped | undefined;
  private readonly seed: number;
  private readonly asPrinted: boolean;
  private readonly random: Random;
  private readonly findings = new Map<Statement, Finding>();
  private readonly fired = new Set<string>();
  private readonly tuples = [1, 2, 3].map(allTuples);
  private readonly counts = { programs: 0, damaged: 0, truncated: 0, states: 0 };
  private readonly deadline: number;
  private facts: Facts;

  constructor(
    private readonly rules: RuleSet,
    private readonly options: FalsifyOptions,
  ) {
    const { statement: name, seconds = options.inputs === undefined ? 20 : Infinity } = options;
    const chosen = statements.filter((statement) => name === undefined || statement.name === name);
    if (chosen.length === 0)
      throw new InputError(
        'usage',
        `there is no statement \`${name ?? ''}\`${
          suggestion(
            name ?? '',
            statements.map((each) => each.name),
          ) || '; --list shows them'
        }`,
      );
    this.seed = options.seed ?? Math.floor(Math.random() * 1e6);
    this.asPrinted = options.asPrinted ?? rules.name === 'printed';
    this.random = new Random(this.seed);
    this.facts = new Facts(rules, this.fired);
    this.deadline = Date.now() + 1000 * seconds;
    for (const statement of chosen)
      this.findings.set(statement, {
        statement: statement.name,
        holds: statement.seeksWitness ? null : true,
        tried: 0,
        met: 0,
        ...(statement.caveat && { caveat: statement.caveat }),
        seed: this.seed,
      });
  }

  get done(): boolean {
    return (
      this.open().length === 0 ||
      Date.now() >= this.deadline ||
      this.rounds >= (this.options.inputs ?? Infinity)
    );
  }

  /** Whether some statement has a counterexample. */
  get refuted(): boolean {
    return [...this.findings.values()].some(({ holds }) => holds === false);
  }

  round(): void {
    if (++this.rounds % ROUNDS_PER_ENGINE === 0) this.facts = new Facts(this.rules, this.fired);
    // Each round has a generator of its own, so that its inputs do not depend on what is still open.
    const [forTypes, forPrograms] = [0, 1].map(() => new Random(this.random.below(2 ** 31)));
    const programs = this.open().some(({ types }) => types === undefined);
    // Small types soon run out of surprises, and programs do not.
    if (!programs || this.rounds < 100 || this.rounds % (this.rounds < 10_000 ? 4 : 32) === 0)
      for (const length of [1, 2, 3]) this.tryTuples(length, forTypes);
    if (programs) this.tryPrograms(forPrograms);
  }

  result(): FalsifyResult {
    const unfiredRules = this.rules.rules
      .map(({ name }) => name)
      .filter((name) => !this.fired.has(name));
    return {
      results: [...this.findings.values()],
      seed: this.seed,
      asPrinted: this.asPrinted,
      ...this.counts,
      unfiredRules,
    };
  }

  private open(): Statement[] {
    return [...this.findings]
      .filter(([, finding]) => finding.explanation === undefined)
      .map(([statement]) => statement);
  }

  private tryTuples(length: number, random: Random): void {
    const about = (): TypeStatement[] =>
      this.open().filter((statement): statement is TypeStatement => statement.types === length);
    const source = new TypeSource(random);
    const related = Array.from({ length: length === 3 ? 4 : 2 }, () =>
      source.type(2 + random.below(6)),
    ).map((type) => Array.from({ length }, () => source.relative(type)));
    let open = about();
    if (open.length === 0) return;
    const [early, late] = ENUMERATED[length - 1];
    for (
      let i = 0;
      i < ((this.findings.get(open[0])?.exhaustiveTo ?? 0) < 5 - length ? early : late);
      i++
    ) {
      const [tuple, size] = this.tuples[length - 1].next().value as [Term[], number];
      for (const statement of open)
        Object.assign(this.findings.get(statement) ?? {}, { exhaustiveTo: size - 1 });
      if (this.tryTypes(open, tuple) && (open = about()).length === 0) return;
    }
    // Recursive types join in after the first rounds, which the smallest types have to themselves.
    for (let i = 0; this.rounds > EARLY_ROUNDS && i < length; i++) {
      const type = source.recursive(1 + random.below(3));
      related.push(Array.from({ length }, () => source.relative(type)));
    }
    for (const tuple of related) if (this.tryTypes(open, tuple)) open = about();
  }

  /** True if some statement was refuted. */
  private tryTypes(open: readonly TypeStatement[], tuple: Term[]): boolean {
    const refuted = open.filter((statement) => {
      const test = (types: Term[]): Iterable<Verdict> =>
        statement.test(types, this.facts, this.asPrinted);
      if (!this.count(statement, () => test(tuple))) return false;
      const smaller = (types: Term[]): Term[][] =>
        types.flatMap((type, i) =>
          [...shrinks(type, ({ op }) => op.sorts.has('Type'))].map((other) => types.with(i, other)),
        );
      const [, refutation] = this.shrink(tuple, smaller, test);
      return this.record(statement, refutation.judgment ?? '', refutation);
    });
    return refuted.length > 0;
  }

  private tryPrograms(random: Random): void {
    const input = generateInput(random, undefined, this.rounds % LOOPING === 0);
    this.counts.programs++;
    const subject = this.tryProgram(input);
    if (subject === undefined || !random.chance(25)) return;
    // Damage shows rules that accept too much, and reaches the definition of errors.
    const crowded = subject.explored.filter(({ steps }) =>
      steps.some(({ step }) => step.rule.judgment.data.structural),
    );
    const state =
      subject.program.hasDeclarations || random.chance(40)
        ? undefined
        : random.pick(crowded.length > 0 ? crowded : subject.explored);
    const program = state ? { ...subject.program, lang: 'ggvi' as const } : subject.program;
    if (
      this.tryProgram(
        inputOf(withMain(program, damaged(state?.term ?? mainOf(program).body, random))),
      )
    )
      this.counts.damaged++;
  }

  private tryProgram(input: Input): Subject | undefined {
    const program = parseInput(input, this.facts.engine);
    if (program === undefined) return undefined;
    let subject = new Subject(program, this.facts);
    const first = subject;
    for (const statement of this.open().filter(
      (each): each is ProgramStatement => each.types === undefined,
    )) {
      if (
        !this.count(statement, () => statement.test(subject.rewound(), this.facts, this.asPrinted))
      )
        continue;
      const wellTyped = subject.passesCheck();
      // A candidate is tested as its own text reads, so that what is printed is what failed.
      const test = (candidate: Program): Iterable<Verdict> => {
        const read =
          candidate === program ? program : parseInput(inputOf(candidate), this.facts.engine);
        const shrunk = read && new Subject(read, this.facts);
        return shrunk && (!wellTyped || shrunk.passesCheck())
          ? statement.test(shrunk, this.facts, this.asPrinted)
          : [];
      };

      const [smallest, refutation] = this.shrink(program, smallerPrograms, test, () =>
        statement.test(subject.rewound(), this.facts, this.asPrinted),
      );
      this.record(statement, inputOf(smallest).text, refutation, input.lang);
      // Shrinking declared other programs to the engine.
      subject = new Subject(program, this.facts);
    }
    this.counts.states += first.explored.length;
    this.counts.truncated += Number(first.truncated);
    return first;
  }

  /** Counts one input, and says whether it refutes the statement. */
  private count(statement: Statement, test: () => Iterable<Verdict>): boolean {
    const verdict = firstVerdict(test);
    const finding = this.findings.get(statement);
    if (finding)
      Object.assign(finding, {
        tried: finding.tried + 1,
        met: finding.met + Number(verdict !== undefined),
      });
    return typeof verdict === 'object';
  }

  /** Greedily, for as long as the time allows. */
  private shrink<T>(
    start: T,
    smaller: (input: T) => Iterable<T>,
    test: (input: T) => Iterable<Verdict>,
    original = (): Iterable<Verdict> => test(start),
  ): [T, Refutation] {
    let best: [T, Refutation] = [start, firstVerdict(original) as Refutation];
    const until = Math.min(Date.now() + SHRINK_MS, Math.max(this.deadline, Date.now() + 300));
    for (let improved = true; improved;) {
      improved = false;
      for (const candidate of smaller(best[0])) {
        if (Date.now() > until) return best;
        let verdict: Verdict;
        try {
          verdict = firstVerdict(() => test(candidate));
        } catch (error) {
          if (!(error instanceof Stopped)) throw error;
          this.stopped = error;
          return best;
        }
        if (typeof verdict !== 'object') continue;
        [best, improved] = [[candidate, verdict], true];
        break;
      }
    }
    return best;
  }

  private record(
    statement: Statement,
    source: string,
    { message, judgment, trace }: Refutation,
    lang?: Lang,
  ): true {
    const found = statement.seeksWitness
      ? { holds: true, witness: source }
      : { holds: false, counterexample: source };
    Object.assign(this.findings.get(statement) ?? {}, found, {
      lang,
      explanation: message,
      judgment,
      trace: trace && [...trace],
    });
    if (this.stopped) throw this.stopped;
    return true;
  }
}

/** The first refutation, or else whether any instance met the hypotheses. */
function firstVerdict(test: () => Iterable<Verdict>): Verdict {
  let met: Verdict;
  try {
    for (const verdict of test()) {
      if (typeof verdict === 'object') return verdict;
      met ??= verdict;
    }
  } catch (error) {
    // An input on which inference cannot tell, or that is too large, says nothing either way.
    if (!hasCode(error, 'not-known') && !hasCode(error, 'too-large')) throw error;
  }
  return met;
}

export function hunt(rules: RuleSet, options: FalsifyOptions): FalsifyResult {
  const running = new Hunt(rules, options);
  while (!running.done) running.round();
  return running.result();
}
