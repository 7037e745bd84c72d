// What a hunt has found out about each statement.
import { checkpoint, INTERVAL, Stopped, until } from '../core/checkpoint';
import { hasCode, present } from '../core/errors';
import { replayable } from './runs/schedules';
import { type Described, Doubt, isRefutation, type Refutation, type Verdict } from './statement';

export interface Finding<Lang extends string = string> {
  statement: string;
  /**
   * True means only that no counterexample was found. Null: a witness was sought and not found, or
   * search could not decide the instances that it met.
   */
  holds: boolean | null;
  /** The statement claims that there is a witness. */
  seeksWitness?: true;
  /** The inputs tried, and how many of them met the hypotheses. */
  tried: number;
  met: number;
  /** Of those, how many search could not decide; and one that lacked a value for an existential. */
  undecided?: number;
  suspect?: string;
  /** The inputs of which search could not tell whether they meet the hypotheses. */
  unchecked?: number;
  /** The smallest instance of those two kinds, with the reason. */
  smallestUndecided?: string;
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
  /** `run` replays those steps by it. It is for the counterexample, or else for `scheduleFor`. */
  schedule?: string;
  scheduleFor?: { text: string; lang?: Lang };
  /** For a statement in a rule file: the values of its metavariables. */
  bindings?: Record<string, string>;
  /** For an input that was drawn from the rules and the grammar: its source, such as `mutation`. */
  foundBy?: string;
  seed: number;
}

type Test = () => Iterable<Verdict>;

/** A counterexample that comes at the last moment still gets a little time. */
const [SHRINK_MS, LAST_SHRINK_MS] = [4000, 300];

const WEIGHTS = { hypothesis: 1, conclusion: 2, existential: 4 };

function weightOf(verdict: true | undefined | Doubt): number {
  return verdict instanceof Doubt ? WEIGHTS[verdict.about] : verdict ? 3 : 0;
}

/** The first refutation, or else the verdict that says most. */
function firstVerdict(test: Test, onDoubt?: (doubt: Doubt) => void): Verdict {
  let best: true | undefined | Doubt;
  try {
    for (const verdict of test()) {
      if (isRefutation(verdict)) return verdict;
      if (verdict instanceof Doubt) onDoubt?.(verdict);
      if (weightOf(verdict) > weightOf(best)) best = verdict;
    }
  } catch (error) {
    // An input on which inference cannot tell, or that is too large, says nothing either way.
    if (!hasCode(error, 'not-known') && !hasCode(error, 'too-large')) throw error;
  }
  return best;
}

export class Findings {
  private readonly byName = new Map<string, Finding>();
  /** The size of what each finding shows as `suspect` and as `smallestUndecided`. */
  private readonly sizes = new Map<string, number>();
  /** What cut a shrinking short. It waits until the counterexample has been recorded. */
  private stopped: Stopped | undefined;

  constructor(
    statements: readonly Described[],
    seed: number,
    private readonly deadline: number,
  ) {
    for (const { name, seeksWitness, caveat } of statements)
      this.byName.set(name, {
        statement: name,
        holds: seeksWitness ? null : true,
        ...(seeksWitness && { seeksWitness }),
        tried: 0,
        met: 0,
        ...(caveat && { caveat }),
        seed,
      });
  }

  all(): Finding[] {
    return [...this.byName.values()];
  }

  of({ name }: Described): Finding {
    return present(this.byName.get(name));
  }

  /** Those of the statements that have neither a counterexample nor a witness yet. */
  open<T extends Described>(statements: readonly T[]): T[] {
    return statements.filter((statement) => this.of(statement).explanation === undefined);
  }

  /** Counts one input, and gives the verdict on it. */
  judge(statement: Described, test: Test): Verdict {
    const verdict = firstVerdict(test, (doubt) => this.note(statement, doubt));
    const finding = this.of(statement);
    const about = verdict instanceof Doubt ? verdict.about : undefined;
    finding.tried++;
    if (about === 'hypothesis') finding.unchecked = (finding.unchecked ?? 0) + 1;
    else if (verdict !== undefined) finding.met++;
    if (about && about !== 'hypothesis') finding.undecided = (finding.undecided ?? 0) + 1;
    const decided = finding.met - (finding.undecided ?? 0);
    const isOpen = finding.suspect ?? (decided === 0 && (finding.undecided ?? finding.unchecked));
    if (!statement.seeksWitness) finding.holds = isOpen ? null : true;
    return verdict;
  }

  /** The same, for a caller who cares only for a refutation. */
  count(statement: Described, test: Test): Refutation | undefined {
    const verdict = this.judge(statement, test);
    return isRefutation(verdict) ? verdict : undefined;
  }

  /** Greedily, for as long as the time allows. */
  shrink<T>(
    start: [T, Refutation],
    smaller: (input: T) => Iterable<T>,
    test: (input: T) => Iterable<Verdict>,
  ): [T, Refutation] {
    let best = start;
    const improves = (candidate: T): boolean => {
      checkpoint(INTERVAL);
      const verdict = firstVerdict(() => test(candidate));
      if (isRefutation(verdict)) best = [candidate, verdict];
      return isRefutation(verdict);
    };
    const now = Date.now();
    try {
      until(Math.min(now + SHRINK_MS, Math.max(this.deadline, now + LAST_SHRINK_MS)), () => {
        for (let improved = true; improved;) {
          improved = false;
          for (const candidate of smaller(best[0])) if ((improved = improves(candidate))) break;
        }
      });
    } catch (error) {
      if (!(error instanceof Stopped)) throw error;
      this.stopped = error;
    }
    return best;
  }

  private note(statement: Described, { about, size, text }: Doubt): void {
    const isSuspect = about === 'existential' && !statement.seeksWitness;
    const field = isSuspect ? 'suspect' : 'smallestUndecided';
    const key = `${field} ${statement.name}`;
    if (size >= (this.sizes.get(key) ?? Infinity)) return;
    this.of(statement)[field] = text();
    this.sizes.set(key, size);
  }

  /** Without a program, the source is the judgment that shows it. */
  record(
    statement: Described,
    { message, judgment, way: wayOf, bindings }: Refutation,
    program?: Refutation['program'],
  ): void {
    const source = program?.text ?? judgment ?? '';
    const way = wayOf?.();
    const { trace, schedule } = way ? replayable(way) : { trace: undefined, schedule: undefined };
    const finding = this.of(statement);
    delete finding.suspect;
    delete finding.smallestUndecided;
    Object.assign(
      finding,
      statement.seeksWitness
        ? { holds: true, witness: source }
        : { holds: false, counterexample: source },
      { lang: program?.lang, explanation: message, judgment, trace: trace && [...trace] },
      schedule && { schedule: schedule.text },
      schedule && schedule.program.text !== program?.text && { scheduleFor: schedule.program },
      bindings && { bindings: { ...bindings } },
    );
    if (this.stopped) throw this.stopped;
  }
}

export interface HuntResult<Lang extends string = string> {
  results: Finding<Lang>[];
  seed: number;
  asPrinted: boolean;
  /** Well-typed programs generated; damaged copies of them; those checked only at their nearest states. */
  programs: number;
  damaged: number;
  truncated: number;
  states: number;
  /** Inputs that were drawn from the rules and the grammar, if any were. */
  drawn?: number;
  unfiredRules: string[];
  /** Those of them that the inputs could have fired, and that bear on the statements. */
  untestedRules?: string[];
}
