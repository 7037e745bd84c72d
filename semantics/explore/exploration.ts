// Turns the search of a state space into what `explore` reports, for any calculus.
//
// search.ts finds the states, as numbers. This file replays a shortest path to each final state, so
// that it has the names that a user would see, and has the machine classify it as an outcome. It
// does the same for the nearest error state and for loops. For `<1 + 1> | <2 + 2 + 2>` the result
// has 6 states, 3 interleavings and one outcome.
//
// `complete` is set only if no limit was reached and no step may have been missed. `--reduce` is
// used only on soups (soup-space.ts); otherwise the search is a full one, and a note
// says why.
import { Stopped } from '../core/checkpoint';
import type { Term } from '../core/terms/term';
import { FastEngine } from '../search/engine';
import { withoutDormantRules } from './dormant-rules';
import type { Incident, Machine, NumberOf } from './machine';
import type { Loop, Outcome } from './outcome';
import { Running } from './schedules/running';
import { type Bounds, Search, spaceFor, type Strategy } from './search';
import { SoupSpace, type Watch } from './soup-space';
import type { Space } from './space';
import { type Account, accountOf, LARGEST_TOLD } from './story/account';
import { type Parting, partingsIn } from './story/partings';
import { stepsTo } from './trails';

export interface ExploreOptions extends Bounds {
  readonly reduce?: boolean;
  /** Tell the stories of the first traces, and where they part. */
  readonly brief?: boolean;
}

/** An outcome with the rules of a shortest trace to it, and the labels of those steps if they have any. */
export type TracedOutcome = Outcome & Account & { trace: string[]; labels?: string[] };

export interface ExploreResult {
  complete: boolean;
  /** Whether orders that cannot change the outcome were skipped; the counts are then smaller. */
  reduced: boolean;
  states: number;
  transitions: number;
  /** A number, or "infinite"; null if the search is incomplete. */
  interleavings: string | null;
  errorStates: number;
  /** One for each final state. */
  outcomes: TracedOutcome[];
  /** If there are error states: the nearest one. */
  firstError?: Account & { state: string; rule: string; trace: string[] };
  /** With stories: where the run to the first outcome parts from those to the next few. */
  partings?: Parting[];
  /** If a run can go on for ever: the nearest loops that cannot be left, or else one that can. */
  loops?: Loop[];
  notes: string[];
}

/** What a question asks of the search. */
interface Purpose {
  readonly watch: Watch;
  /** Why no order of steps may be skipped, if none may. */
  readonly obstacle: string | undefined;
  readonly isLeaf: Strategy['isLeaf'];
}

const [MOST_LOOPS, MOST_STORIES] = [5, 10];
/** Growth is measured at this state at the latest, since the way there is replayed. */
const MEASURED_STATE = 20_000;

function whyNotReduced({ engine, system }: Machine): string {
  if (!(engine instanceof FastEngine)) return 'the plain search takes no shortcut';
  return engine.prover.isClosed(system.step)
    ? 'these rules need the slow path'
    : 'this calculus has no processes, whose steps could be independent';
}

export class Exploration {
  readonly search: Search;
  readonly reduced: boolean;
  private readonly mayReduce: boolean;
  private readonly space: Space;
  private readonly notes = new Set<string>();

  constructor(
    readonly machine: Machine,
    private readonly options: ExploreOptions,
    purpose?: Purpose,
  ) {
    const { system, initial, isConstant } = machine;
    const { engine } = withoutDormantRules(machine.engine, system, initial, true);
    const { watch, obstacle, isLeaf } = purpose ?? {};
    const reduce = options.reduce === true && obstacle === undefined;
    const mostGarbage = reduce ? machine.mostGarbage() : undefined;
    this.space = spaceFor(engine, system, initial, { isConstant, reduce, mostGarbage, watch });
    const isOfSoups = this.space instanceof SoupSpace;
    this.mayReduce = isOfSoups && obstacle === undefined;
    this.reduced = reduce && this.mayReduce;
    if (options.reduce && !this.reduced)
      this.notes.add(
        `searched in full, without reduction: ${isOfSoups ? obstacle : whyNotReduced(machine)}`,
      );
    for (const note of this.notes) machine.engine.onNote?.(note);
    const mustNotPutOff = this.reduced
      ? (): boolean => purpose !== undefined || !machine.isErrorFree()
      : undefined;
    this.search = new Search(this.space, { ...options, mustNotPutOff, isLeaf });
  }

  /** For a question. */
  get hasSkipped(): boolean {
    return this.space instanceof SoupSpace && this.space.hasSkipped;
  }

  notesOnSearch(): string[] {
    return [...this.notes, ...this.machine.engine.slowPaths];
  }

  /** Why the search did not cover everything, with what would help. */
  shortfall(growth?: string): string | undefined {
    const { shortfall, stopped } = this.search;
    const advice =
      this.options.reduce || stopped === undefined || !this.mayReduce
        ? ''
        : '; --reduce skips the orders that cannot change the outcome';
    return shortfall && `${shortfall}${growth ? `; ${growth}` : ''}${advice}`;
  }

  outcome(state: number, numberOf?: NumberOf): TracedOutcome {
    const { term, incidents, trace, labels } = this.wayTo(state);
    return {
      ...this.machine.outcomeOf(term, incidents, numberOf),
      trace,
      ...(labels.length > 0 && { labels }),
    };
  }

  /** Of the way to the first of some states, and on through the others. */
  private accountOf(
    states: readonly number[],
    hasStory = false,
    marked: readonly number[] = [],
  ): Account {
    const isSmall = (): boolean => this.search.visit(states[0]).term().size <= LARGEST_TOLD;
    return accountOf(
      this.machine,
      this.search.choicesThrough(states),
      hasStory && isSmall() ? marked : undefined,
    );
  }

  private numbersAt(state: number, { story }: Account): NumberOf | undefined {
    const choices = story && this.search.choicesThrough([state]);
    return choices && new Running(this.machine, { choices }, { isTold: true }).advance().numberOf();
  }

  private wayTo(state: number): {
    term: Term;
    incidents: Incident[];
    trace: string[];
    labels: string[];
  } {
    const visited = this.search.visit(state);
    const steps = stepsTo(visited);
    const incidents = steps
      .filter(({ rule }) => rule.data.explain)
      .map(({ from, to, ...step }): Incident => ({
        ...step,
        before: () => from.term(),
        after: () => to.term(),
      }));
    return {
      term: visited.term(),
      incidents,
      trace: steps.map(({ rule }) => rule.name),
      labels: steps.flatMap(({ label }) => (label ? this.machine.stateText(label) : [])),
    };
  }

  private loops(): Loop[] {
    const { search, machine } = this;
    const { circuits, closed } = search.circuits(MOST_LOOPS);
    if (closed > MOST_LOOPS)
      this.notes.add(`only ${MOST_LOOPS} of the ${closed} loops that cannot be left are shown`);
    return circuits.map(({ states, cycle, isClosed }) => {
      const { term, incidents, trace, labels } = this.wayTo(cycle[0]);
      const round = cycle.map((state, i) =>
        search.stepBetween(state, cycle[(i + 1) % cycle.length]),
      );
      labels.push(...round.flatMap(({ label }) => (label ? machine.stateText(label) : [])));
      const account = this.accountOf([...cycle, cycle[0]], this.options.brief, [trace.length + 1]);
      const terms = states.map((state) => (): Term => search.visit(state).term());
      return {
        trace,
        cycle: round.map(({ rule }) => rule.name),
        ...(labels.length > 0 && { labels }),
        state: machine.stateText(term),
        canBeLeft: !isClosed,
        explanations: [
          ...incidents.map((incident) => machine.explain(incident)),
          ...(isClosed
            ? machine.idle(
                terms,
                this.reduced && machine.isErrorFree(),
                this.numbersAt(cycle[0], account),
              )
            : []),
        ],
        ...account,
      };
    });
  }

  /** Why the states have no end, if that shows. */
  private growth(): string | undefined {
    const { search, machine } = this;
    const last = search.visit(Math.min(search.states - 1, MEASURED_STATE)).term();
    return machine.growth(last, search.isAtBound);
  }

  /** With `absorbsStop`, being stopped on the way gives a partial result and no exception. */
  result({ absorbsStop = false } = {}): ExploreResult {
    const { search, reduced } = this;
    const { stopped, states, transitions, errors, finals } = search;
    const { brief } = this.options;
    const outcomes: TracedOutcome[] = [];
    let interleavings: string | null = null;
    let firstError: ExploreResult['firstError'];
    let partings: Parting[] = [];
    let loops: Loop[] | undefined;
    let growth: string | undefined;
    try {
      if (errors.length > 0) {
        const { state, explanations, trace } = this.outcome(errors[0]);
        const rule = explanations[0].rule ?? '';
        firstError = { state, rule, trace, ...this.accountOf([errors[0]], brief) };
      }
      if (brief && search.shortfall === undefined) partings = partingsIn(search);
      for (const [i, state] of finals.entries()) {
        const marked = partings.flatMap(({ outcomes, steps }) => steps[outcomes.indexOf(i)] ?? []);
        const account = this.accountOf([state], brief && i < MOST_STORIES, marked);
        outcomes.push({ ...this.outcome(state, this.numbersAt(state, account)), ...account });
      }
      interleavings = search.interleavings();
      if (interleavings === 'infinite') loops = this.loops();
      if (stopped !== undefined) growth = this.growth();
    } catch (cause) {
      if (!(cause instanceof Stopped && absorbsStop)) throw cause;
      if (outcomes.length < finals.length || stopped === undefined)
        search.stopped = `${cause.message} when ${outcomes.length} of the ${finals.length} final states found had been traced`;
    }
    const shortfall = this.shortfall(growth);
    return {
      complete: shortfall === undefined,
      reduced,
      states,
      transitions,
      interleavings,
      errorStates: errors.length,
      outcomes,
      ...(firstError && { firstError }),
      ...(partings.length > 0 && { partings }),
      ...(loops && { loops }),
      notes: [
        ...this.notesOnSearch(),
        ...(shortfall === undefined ? [] : [`incomplete: ${shortfall}`]),
      ],
    };
  }
}
