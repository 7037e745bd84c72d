// Answers one question about a state space. Each state is tested as the search finds it.
//
// `find` and `always` stop at the first state that settles them, which is a nearest one, since the
// search is breadth-first. `eventually` does not go on from a state that meets the condition, so any
// run that ends or loops among the others is a witness. An end shows at once. Loops are looked for
// whenever the states have grown fourfold, and at the end.
//
// A witness rests on decided states alone. Without one, the answer is open unless the search has
// covered and decided all that matters.
import { withRoom } from '../../search/vectors';
import { Exploration, type ExploreOptions } from '../exploration';
import type { Machine } from '../machine';
import type { Outcome } from '../outcome';
import type { Search } from '../search';
import { stepsOf } from '../space';
import { type Account, accountOf } from '../story/account';
import { Running, stepsAlong } from '../schedules/running';
import { type AvoidingRun, regionOf } from './avoiding-runs';
import type { Condition } from './condition';
import { Evaluator } from './evaluator';
import type { Question, QuestionKind } from './question';
import { type Starved, starvedBy } from './starvation';

/** A run that settles a question. Its schedule leads to `state`, and for a loop once round from there. */
export interface Witness extends Account {
  /** It reaches a state that decides; or it ends, or loops, without meeting the condition. */
  kind: 'state' | 'end' | 'loop';
  schedule: string;
  /** The rules of the steps to `state`. */
  trace: string[];
  /** Where steps have labels: those of `trace`, then those of `cycle`. */
  labels?: string[];
  state: string;
  /** For an end. */
  outcome?: Outcome;
  cycle?: string[];
  /** For a loop: those that could move on it and never do. */
  starves?: Starved[];
  /** For a loop: true if no run from there can meet the condition any more. */
  isTrap?: boolean;
}

export interface AnswerResult {
  question: QuestionKind;
  condition: string;
  /** Null if a limit or an undecided condition leaves it open. */
  holds: boolean | null;
  /** Whether `holds` is known. */
  complete: boolean;
  witness: Witness | null;
  /** Whether orders that cannot change the answer were skipped. A witness may then not be a shortest. */
  reduced: boolean;
  /** Those that were searched. */
  states: number;
  transitions: number;
  notes: string[];
}

export interface InquiryOptions extends ExploreOptions {
  /** Go on after a witness, so that a drawing has all the states. */
  readonly inFull?: boolean;
}

const [FAILS, MEETS, UNDECIDED] = [0, 1, 2];
const FIRST_LOOP_CHECK = 256;

export class Inquiry {
  readonly exploration: Exploration;
  /** The states of the witness, once there is one. */
  run: AvoidingRun | undefined;
  private readonly search: Search;
  private readonly evaluator: Evaluator;
  private truths = new Int32Array(1024);
  private tested = 0;
  private undecided: { count: number; readonly why: string } | undefined;
  /** States that are known to have no step. */
  private readonly ends = new Set<number>();
  private nextCheck = FIRST_LOOP_CHECK;

  constructor(
    private readonly machine: Machine,
    private readonly question: Question,
    condition: Condition,
    private readonly options: InquiryOptions,
  ) {
    const { watch, isLocal } = (this.evaluator = new Evaluator(condition));
    const stopsAtMeeting = question.kind === 'eventually' && !options.inFull;
    this.exploration = new Exploration(machine, options, {
      watch,
      obstacle: isLocal
        ? undefined
        : 'any step could change this condition, which is about the whole state',
      isLeaf: stopsAtMeeting ? (state): boolean => this.meets(state) : undefined,
    });
    this.search = this.exploration.search;
  }

  get done(): boolean {
    return this.run !== undefined && !this.options.inFull
      ? true
      : this.search.done && this.tested === this.search.states;
  }

  meets(state: number): boolean {
    return state < this.tested && this.truths[state] === MEETS;
  }

  /** Expands up to `count` more states. If it throws `Stopped`, what it has found still stands. */
  advance(count = Infinity): this {
    const { search } = this;
    this.testNewStates();
    for (let left = count; left > 0 && !this.done; left--) {
      const finals = search.finals.length;
      search.advance(1);
      this.testNewStates();
      if (this.question.kind !== 'eventually' || this.run) continue;
      const isEnd = search.finals.length > finals && this.confirmsEnd(search.expanded - 1);
      const isDue = search.expanded >= this.nextCheck;
      if (isDue) this.nextCheck *= 4;
      if (isDue || search.done || (isEnd && !this.undecided))
        this.run = regionOf(search.edges, (state) => this.truths[state] === FAILS).run((state) =>
          this.ends.has(state),
        );
    }
    return this;
  }

  result(): AnswerResult {
    const { search, exploration, question, run, undecided } = this;
    const witness = run && this.witnessOf(run);
    const doubt = run ? undefined : this.doubt();
    const isNearest = !undecided && !search.mayMissSteps;
    const { states, transitions } = search;
    return {
      question: question.kind,
      condition: question.text,
      holds: doubt ? null : (question.kind === 'find') === (run !== undefined),
      complete: doubt === undefined,
      witness: witness ?? null,
      reduced: exploration.hasSkipped,
      states,
      transitions,
      notes: [
        ...exploration.notesOnSearch(),
        ...(exploration.reduced && !exploration.hasSkipped
          ? ['--reduce left no step out: each order that came up could change the answer']
          : []),
        ...(witness?.kind === 'state' && !isNearest
          ? [`there may be a shorter way: ${undecided?.why ?? search.shortfall}`]
          : []),
        ...(doubt ? [`incomplete: ${doubt}`] : []),
      ],
    };
  }

  private testNewStates(): void {
    const { search, question } = this;
    const sought = question.kind === 'eventually' ? undefined : question.kind === 'find';
    while (this.tested < search.states && (!this.run || this.options.inFull)) {
      const state = this.tested;
      const truth = this.evaluator.truthAt(search, state);
      if (state === this.truths.length) this.truths = withRoom(this.truths, state + 1);
      this.truths[this.tested++] = truth === true ? MEETS : truth === false ? FAILS : UNDECIDED;
      if (typeof truth !== 'boolean') (this.undecided ??= { count: 0, why: truth.why }).count++;
      else if (truth === sought) this.run ??= { path: search.pathTo(state) };
    }
  }

  private confirmsEnd(state: number): boolean {
    const { machine, search } = this;
    const isEnd =
      !search.mayMissSteps ||
      !stepsOf(machine.engine, machine.system, search.exampleAt(state)).incompleteness;
    if (isEnd) this.ends.add(state);
    return isEnd && this.truths[state] === FAILS;
  }

  /** Why there could be a witness, although none was found. */
  private doubt(): string | undefined {
    const { search, undecided, tested } = this;
    const ofCondition =
      undecided &&
      `the condition is undecided in ${undecided.count} of the states: ${undecided.why}`;
    const shortfall = this.exploration.shortfall();
    if (this.question.kind !== 'eventually' || tested < search.states || search.mayMissSteps)
      return shortfall ?? ofCondition;
    if (!shortfall && !undecided) return undefined;
    const region = regionOf(search.edges, (state) => !this.meets(state));
    // The state at which a search stopped may have more steps.
    if (shortfall && region.states.some((state) => state >= search.expanded - 1)) return shortfall;
    return region.run((state) => this.ends.has(state)) && (ofCondition ?? shortfall);
  }

  private witnessOf({ path, cycle, isClosed }: AvoidingRun): Witness {
    const { machine, search } = this;
    const wayIn = path.length - 1;
    const round = cycle ? [...cycle.slice(1), cycle[0]] : [];
    const laps = (count: number): ReturnType<Search['choicesThrough']> =>
      search.choicesThrough([...path, ...Array.from({ length: count }, () => round).flat()]);
    const choices = laps(1);
    const [rules, labels]: string[][] = [[], []];
    for (const { rule, label } of stepsAlong(machine, { choices })) {
      rules.push(rule.name);
      if (label) labels.push(machine.stateText(label));
    }
    const arrival = new Running(
      machine,
      { choices: choices.slice(0, wayIn) },
      { isTold: this.options.brief },
    ).advance();
    const kind = cycle ? 'loop' : this.question.kind === 'eventually' ? 'end' : 'state';
    const marked = kind === 'end' ? [] : [cycle ? wayIn + 1 : wayIn];
    return {
      kind,
      ...accountOf(machine, choices, this.options.brief ? marked : undefined),
      trace: rules.slice(0, wayIn),
      ...(labels.length > 0 && { labels }),
      state: machine.stateText(arrival.execution.term),
      ...(kind === 'end' && { outcome: arrival.outcome() }),
      ...(cycle && {
        cycle: rules.slice(wayIn),
        starves: starvedBy(machine, wayIn, laps),
        isTrap: isClosed && search.shortfall === undefined,
      }),
    };
  }
}
