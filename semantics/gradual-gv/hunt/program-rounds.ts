// Programs of Gradual GV: a generated one, now and then a damaged copy, a tangled one, and some with
// a patch's new forms.
import { until } from '../../core/checkpoint';
import { Random } from '../../explore/random';
import { sizeIn } from '../../falsify/drawn-rounds';
import type { Findings } from '../../falsify/findings';
import type { Refutation, Verdict } from '../../falsify/statement';
import { drawnProgram } from '../generator/drawn-programs';
import { repertoireOf } from '../generator/repertoire';
import { damaged, smallerPrograms } from '../generator/variations';
import { mainOf, type ProgramSyntax } from '../reading/program';
import type { Facts } from './facts';
import {
  inputFor,
  inputOf,
  novelInput,
  parseInput,
  type ProgramText,
  tangledInput,
  withMain,
} from './inputs';
import { Subject } from './subject';
import type { GradualSuite } from './suite';
import type { ProgramStatement } from './verdicts';

/** One program in so many has a protocol that loops. */
const LOOPING = 8;
/** Under the paper's rules, one round in so many has a tangled program. Under a rule file, each has. */
const TANGLED = 3;
/** So many programs in a round are about what a patch adds. */
const NOVEL = 3;

export class ProgramRounds {
  readonly counts = { programs: 0, damaged: 0, truncated: 0, states: 0 };

  constructor(
    private readonly suite: GradualSuite,
    private readonly findings: Findings,
    private readonly asPrinted: boolean,
  ) {}

  play(round: number, random: Random, facts: Facts): void {
    const { rules } = facts;
    const test = (input: ProgramText | undefined): Subject | undefined => {
      this.counts.programs += Number(input !== undefined);
      return input && this.tryProgram(input, facts);
    };
    // The further programs have a stream of their own, so that they leave the first as it is.
    const further = new Random(random.peek(2 ** 31));
    const subject = test(inputFor(rules, random, round % LOOPING === 0));
    if (subject && random.chance(25)) this.tryDamaged(subject, random);
    if (rules.file || round % TANGLED === 1) test(tangledInput(rules, further));
    for (let i = 0; i < NOVEL; i++) test(novelInput(rules, further));
    for (const lang of repertoireOf(rules).uncovered)
      test(drawnProgram(this.suite.drawer, lang, further, sizeIn(round, further)));
  }

  /** Damage shows rules that accept too much, and reaches the definition of errors. */
  private tryDamaged(subject: Subject, random: Random): void {
    const states = subject.counts().states > 0 ? subject.states() : [];
    const crowded = states.filter(({ steps }) =>
      steps.some(({ step }) => step.rule.judgment.data.structural),
    );
    const state =
      subject.program.hasDeclarations || random.chance(40)
        ? undefined
        : random.pick(crowded.length > 0 ? crowded : states);
    const program = state ? { ...subject.program, lang: 'ggvi' as const } : subject.program;
    const body = damaged(state?.term ?? mainOf(program).body, random);
    if (this.tryProgram(inputOf(withMain(program, body)), subject.facts)) this.counts.damaged++;
  }

  private tryProgram(input: ProgramText, facts: Facts): Subject | undefined {
    const { findings, asPrinted } = this;
    const program = parseInput(input, facts.engine);
    if (program === undefined) return undefined;
    let subject = new Subject(program, facts);
    const first = subject;
    for (const statement of findings.open(this.suite.ofPrograms)) {
      const refutation = findings.count(statement, () =>
        statement.test(subject.rewound(), facts, asPrinted),
      );
      if (refutation === undefined) continue;
      until(Infinity, () => this.report(statement, subject, refutation));
      // Shrinking declared other programs to the engine.
      subject = new Subject(program, facts);
    }
    const { states, isTruncated } = first.counts();
    this.counts.states += states;
    this.counts.truncated += Number(isTruncated);
    return first;
  }

  private report(statement: ProgramStatement, subject: Subject, refutation: Refutation): void {
    const { findings, asPrinted } = this;
    const { program, facts } = subject;
    const wellTyped = subject.passesCheck();
    // A candidate is tested as its own text reads, so that what is printed is what failed.
    const test = (candidate: ProgramSyntax): Iterable<Verdict> => {
      const read = parseInput(inputOf(candidate), facts.engine);
      const shrunk = read && new Subject(read, facts);
      return shrunk && (!wellTyped || shrunk.passesCheck())
        ? statement.test(shrunk, facts, asPrinted)
        : [];
    };
    const [smallest, shown] = findings.shrink([program, refutation], smallerPrograms, test);
    const text = (shown.program as ProgramText | undefined) ?? inputOf(smallest);
    const tested = parseInput(text, facts.engine);
    if (tested) new Subject(tested, facts).confirm(shown);
    findings.record(statement, shown, text);
  }
}
