import { Search, spaceFor, type Bounds } from '../explore/search';
import { SoupSpace } from '../explore/soup-space';
import { stepsTo } from '../explore/trails';
import { Stopped } from '../kernel/checkpoint';
import { hasCode, InputError } from '../kernel/errors';
import { IllTyped } from '../kernel/input/problem';
import { node } from '../kernel/terms/term';
import { FastEngine } from '../search/engine';
import type { Configuration } from './configuration';
import { agreesWith } from './engines';
import { type Incident } from './incidents';
import { dynamics, outcomeOf, type Outcome } from './outcome';
import { isProcess, mainOf } from './reading/program';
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
  notes: string[];
}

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

/** The search of every interleaving of a program. */
export class Exploration {
  readonly search: Search;
  readonly reduced: boolean;
  private readonly notes: string[] = [];

  constructor(
    readonly configuration: Configuration,
    private readonly rules: RuleSet,
    private readonly options: ExploreOptions,
  ) {
    const { engine, initial, isConstant } = configuration;
    const obstacle = options.reduce ? obstacleToReduction(configuration, rules) : undefined;
    const space = spaceFor(engine, dynamics, initial, {
      isConstant,
      reduce: options.reduce === true && obstacle === undefined,
    });
    const unreduced =
      obstacle ??
      (options.reduce && !(space instanceof SoupSpace)
        ? 'the rules for errors need the slow path'
        : undefined);
    if (unreduced) this.notes.push(`searched in full, without reduction: ${unreduced}`);
    this.reduced = options.reduce === true && unreduced === undefined;
    this.search = new Search(space, options);
  }

  outcome(state: number): Outcome & { trace: string[] } {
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
    return {
      ...outcomeOf(this.configuration, visited.term(), incidents),
      trace: steps.map(({ rule }) => rule.name),
    };
  }

  result(): ExploreResult {
    const { search, reduced } = this;
    const { stopped, states, transitions, errors, finals } = search;
    const outcomes: ExploreResult['outcomes'] = [];
    let interleavings: string | null = null;
    let error: ExploreResult['outcomes'][number] | undefined;
    try {
      if (errors.length > 0) error = this.outcome(errors[0]);
      for (const state of finals) outcomes.push(this.outcome(state));
      interleavings = search.interleavings();
    } catch (cause) {
      if (!(cause instanceof Stopped)) throw cause;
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
      notes: [
        ...this.notes,
        ...this.configuration.engine.slowPaths,
        ...(shortfall === undefined ? [] : [`incomplete: ${shortfall}${advice}`]),
      ],
    };
  }
}
