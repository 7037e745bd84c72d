import { type Bounds, Search, spaceFor } from '../explore/search';
import { SoupSpace } from '../explore/soup-space';
import { stepsTo } from '../explore/trails';
import { Stopped } from '../kernel/checkpoint';
import { hasCode, InputError } from '../kernel/errors';
import { IllTyped } from '../kernel/input/problem';
import { isInfinite, node, subterms, type Term, UNKNOWN } from '../kernel/terms/term';
import { FastEngine } from '../search/engine';
import type { Configuration } from './configuration';
import { idleThreads, type Loop, whatGrew, whatWouldGrow } from './endless';
import { agreesWith } from './engines';
import { explainIncident, type Incident } from './incidents';
import { dynamics, type Outcome, outcomeOf, stateText } from './outcome';
import { isProcess, mainOf, type Program } from './reading/program';
import { grammar, namedRules, type RuleSet } from './reading/rule-set';
import { typeProgram } from './typing';

export interface ExploreOptions extends Bounds {
  readonly reduce?: boolean;
}

export interface ExploreResult {
  complete: boolean;
  /** Whether orders that cannot change the outcome were skipped; the counts are then smaller. */
  reduced: boolean;
  states: number;
  transitions: number;
  /** A number, or "infinite"; null if the search is incomplete. */
  interleavings: string | null;
  errorStates: number;
  /** One for each final state, with the rules of a shortest trace to it. */
  outcomes: (Outcome & { trace: string[] })[];
  /** If there are error states: the nearest one. */
  firstError?: { state: string; rule: string; trace: string[] };
  /** If a run can go on for ever: the nearest loops that cannot be left, or else one that can. */
  loops?: Loop[];
  notes: string[];
}

const MOST_LOOPS = 5;
/** Without recursive types a program seldom loops, so its cells are collected early only if they pile up. */
const MOST_LITTER = 16;
/** Growth is measured at this state at the latest, since the way there is replayed. */
const MEASURED_STATE = 20_000;

/** Why the argument for skipping interleavings does not cover this program, if it does not. */
function obstacleToReduction(
  { engine, program }: Configuration,
  rules: RuleSet,
): string | undefined {
  if (!(engine instanceof FastEngine)) return 'the plain search takes no shortcut';
  const behind = ['processStep', 'processTyping'].map((name) => grammar.judgment(name));
  if (!agreesWith(namedRules(), rules, program.lang, behind))
    return 'the rules are not the repaired ones';
  try {
    const { type } = typeProgram(program, engine);
    const unrestricted =
      isProcess(mainOf(program).body) ||
      (type &&
        engine.prover.holds(grammar.judgment('multiplicity'), [node(grammar.op('un'), []), type]));
    return unrestricted ? undefined : 'the program has a linear type';
  } catch (error) {
    if (error instanceof IllTyped || error instanceof InputError || hasCode(error, 'not-known'))
      return 'the program is not known to be well typed';
    throw error;
  }
}

function hasRecursiveTypes({ definitions }: Program): boolean {
  return definitions.some(
    ({ signature = UNKNOWN, body }) =>
      isInfinite(signature) || [...subterms(body)].some(isInfinite),
  );
}

/** The search of every interleaving of a program. */
export class Exploration {
  readonly search: Search;
  readonly reduced: boolean;
  private readonly notes = new Set<string>();

  constructor(
    readonly configuration: Configuration,
    private readonly rules: RuleSet,
    private readonly options: ExploreOptions,
  ) {
    const { engine, initial, isConstant } = configuration;
    const obstacle = options.reduce ? obstacleToReduction(configuration, rules) : undefined;
    const reduce = options.reduce === true && obstacle === undefined;
    const mostLitter = hasRecursiveTypes(configuration.program) ? 1 : MOST_LITTER;
    const space = spaceFor(engine, dynamics, initial, { isConstant, reduce, mostLitter });
    const unreduced =
      obstacle ??
      (options.reduce && !(space instanceof SoupSpace)
        ? 'the rules for errors need the slow path'
        : undefined);
    if (unreduced) this.notes.add(`searched in full, without reduction: ${unreduced}`);
    this.reduced = options.reduce === true && unreduced === undefined;
    this.search = new Search(space, options);
  }

  outcome(state: number): Outcome & { trace: string[] } {
    const { term, incidents, trace } = this.wayTo(state);
    return { ...outcomeOf(this.configuration, term, incidents), trace };
  }

  private wayTo(state: number): { term: Term; incidents: Incident[]; trace: string[] } {
    const visited = this.search.visit(state);
    const steps = stepsTo(visited);
    const incidents = steps
      .filter(({ rule }) => rule.data.explain)
      .map(({ rule, bindings, from, to }): Incident => ({
        rule,
        bindings,
        before: () => from.term(),
        after: () => to.term(),
      }));
    return { term: visited.term(), incidents, trace: steps.map(({ rule }) => rule.name) };
  }

  private loops(): Loop[] {
    const { search, configuration } = this;
    const { circuits, closed } = search.circuits(MOST_LOOPS);
    if (closed > MOST_LOOPS)
      this.notes.add(`only ${MOST_LOOPS} of the ${closed} loops that cannot be left are shown`);
    return circuits.map(({ states, cycle, isClosed }) => {
      const { term, incidents, trace } = this.wayTo(cycle[0]);
      const terms = states.map((state) => (): Term => search.visit(state).term());
      return {
        trace,
        cycle: cycle.map(
          (state, i) => search.ruleBetween(state, cycle[(i + 1) % cycle.length]).name,
        ),
        state: stateText(configuration, term),
        canBeLeft: !isClosed,
        explanations: [
          ...incidents.map((incident) => explainIncident(configuration, incident)),
          ...(isClosed ? idleThreads(configuration, terms, this.reduced) : []),
        ],
      };
    });
  }

  /** Why the states have no end, if that shows. */
  private growth(): string | undefined {
    const { search, configuration } = this;
    const last = search.visit(Math.min(search.states - 1, MEASURED_STATE)).term();
    return (
      whatGrew(configuration.initial, last) ??
      (search.isAtBound ? whatWouldGrow(configuration) : undefined)
    );
  }

  result(): ExploreResult {
    const { search, reduced } = this;
    const { stopped, states, transitions, errors, finals } = search;
    const outcomes: ExploreResult['outcomes'] = [];
    let interleavings: string | null = null;
    let error: ExploreResult['outcomes'][number] | undefined;
    let loops: Loop[] | undefined;
    let growth: string | undefined;
    try {
      if (errors.length > 0) error = this.outcome(errors[0]);
      for (const state of finals) outcomes.push(this.outcome(state));
      interleavings = search.interleavings();
      if (interleavings === 'infinite') loops = this.loops();
      if (stopped !== undefined) growth = this.growth();
    } catch (cause) {
      if (!(cause instanceof Stopped)) throw cause;
      if (outcomes.length < finals.length || stopped === undefined)
        search.stopped = `${cause.message} when ${outcomes.length} of the ${finals.length} final states found had been traced`;
    }
    const { shortfall } = search;
    const advice =
      this.options.reduce ||
      stopped === undefined ||
      !(this.configuration.engine instanceof FastEngine) ||
      this.rules !== namedRules()
        ? ''
        : '; --reduce skips the orders that cannot change the outcome';
    return {
      complete: shortfall === undefined,
      reduced,
      states,
      transitions,
      interleavings,
      errorStates: errors.length,
      outcomes,
      ...(error && {
        firstError: {
          state: error.state,
          rule: error.explanations[0].rule ?? '',
          trace: error.trace,
        },
      }),
      ...(loops && { loops }),
      notes: [
        ...this.notes,
        ...this.configuration.engine.slowPaths,
        ...(shortfall === undefined
          ? []
          : [`incomplete: ${shortfall}${growth ? `; ${growth}` : ''}${advice}`]),
      ],
    };
  }
}
